(** pos obeys the paper's recursion, and does not see the monochromatic edges. *)

From Dicut Require Export Proofs.Graph.Cuts Proofs.Pos.Cutoff.
From Dicut Require Statements.Pos.

Section ColoredGraph.
  Variables (G : graph) (chi : coloring).

  Lemma in_low_iff u v : In u (in_low G chi v) <-> In (u, v) G /\ (chi u < chi v)%nat.
  Proof. unfold in_low. now rewrite filter_In, in_neighbors_iff, Nat.ltb_lt. Qed.

  Lemma out_low_iff u v : In u (out_low G chi v) <-> In (v, u) G /\ (chi u < chi v)%nat.
  Proof. unfold out_low. now rewrite filter_In, out_neighbors_iff, Nat.ltb_lt. Qed.

  Lemma in_high_iff u v : In u (in_high G chi v) <-> In (u, v) G /\ (chi v < chi u)%nat.
  Proof. unfold in_high. now rewrite filter_In, in_neighbors_iff, Nat.ltb_lt. Qed.

  Lemma out_high_iff u v : In u (out_high G chi v) <-> In (v, u) G /\ (chi v < chi u)%nat.
  Proof. unfold out_high. now rewrite filter_In, out_neighbors_iff, Nat.ltb_lt. Qed.

  Lemma low_nonneg v : 0 <= low G chi v.
  Proof. unfold low. rewrite <- of_nat_add. apply of_nat_nonneg. Qed.

  Variable alpha : Q.

  Lemma position_ext x y v :
    (forall u, In u (in_low G chi v) \/ In u (out_low G chi v) -> x u == y u) ->
    position G chi alpha x v = position G chi alpha y v.
  Proof.
    intros H. apply cutoff_proper; try reflexivity.
    apply Qminus_comp; apply sum_ext; intros u Hu; rewrite H by auto; reflexivity.
  Qed.

  Lemma position_lower x y v :
    (forall u, (chi u < chi v)%nat -> x u = y u) ->
    position G chi alpha x v = position G chi alpha y v.
  Proof.
    intros H. apply position_ext. intros u [[_ Hu]%in_low_iff | [_ Hu]%out_low_iff]; now rewrite H.
  Qed.

  (** Depth beyond the number of colours below v changes nothing. *)
  Lemma depth_irrelevant least d d' v :
    (forall u, least <= chi u)%nat -> (chi v <= least + d)%nat -> (chi v <= least + d')%nat ->
    pos_at_depth G chi alpha d v = pos_at_depth G chi alpha d' v.
  Proof.
    intros Hleast. revert d' v.
    induction d as [| d IH]; intros [| d'] v Hd Hd'; cbn [pos_at_depth];
      apply position_lower; intros u Hu; specialize (Hleast u); try lia.
    apply IH; lia.
  Qed.

  Lemma pos_at_enough_depth d v :
    (chi v <= d)%nat -> pos_at_depth G chi alpha d v = pos G chi alpha v.
  Proof. intros H. apply (depth_irrelevant 0); intros; lia. Qed.

  Lemma pos_equation v : pos G chi alpha v = position G chi alpha (pos G chi alpha) v.
  Proof.
    rewrite <- (pos_at_enough_depth (S (chi v))) by lia.
    apply position_lower. intros u Hu. apply pos_at_enough_depth. lia.
  Qed.

  Lemma pos_fractional : fractional (pos G chi alpha).
  Proof. intros v. rewrite pos_equation. apply cutoff_range. Qed.

  (** The equation has no other solution. *)
  Lemma pos_unique x :
    (forall v, x v = position G chi alpha x v) -> forall v, x v = pos G chi alpha v.
  Proof.
    intros Hx v. induction v as [v IH] using (induction_ltof1 _ chi).
    rewrite Hx, pos_equation. now apply position_lower.
  Qed.
End ColoredGraph.

Theorem pos_at_depth_holds : Statements.Pos.pos_at_depth.
Proof.
  intros G chi alpha v Hleast. split; [| apply pos_equation].
  intros d Hd. apply (depth_irrelevant G chi alpha 1); [assumption | lia | lia].
Qed.

Section Dropping.
  Variables (G : graph) (chi : coloring).
  Let kept := drop_monochromatic G chi.

  Lemma part_of_kept (near far : edge -> nat) (wanted : nat -> bool) v :
    (forall e, near e = v -> monochromatic chi e = true -> wanted (far e) = false) ->
    filter wanted (map far (filter (fun e => near e =? v)%nat kept))
    = filter wanted (map far (filter (fun e => near e =? v)%nat G)).
  Proof.
    intros H. subst kept. unfold drop_monochromatic. induction G as [| e rest IH]; [reflexivity |].
    cbn [filter]. destruct (monochromatic chi e) eqn:He; cbn [negb filter];
      destruct (Nat.eqb_spec (near e) v); cbn [map filter]; rewrite IH; auto.
    now rewrite H.
  Qed.

  Lemma parts_of_kept v :
    in_low kept chi v = in_low G chi v /\ in_high kept chi v = in_high G chi v
    /\ out_low kept chi v = out_low G chi v /\ out_high kept chi v = out_high G chi v.
  Proof.
    repeat split; apply part_of_kept; intros e <- He%Nat.eqb_eq; apply Nat.ltb_ge; lia.
  Qed.

  Lemma pos_drop_monochromatic alpha v : pos kept chi alpha v = pos G chi alpha v.
  Proof.
    apply pos_unique. intros w. rewrite pos_equation. unfold position, z_in, z_out, y_in, y_out.
    now destruct (parts_of_kept w) as (-> & -> & -> & ->).
  Qed.
End Dropping.
