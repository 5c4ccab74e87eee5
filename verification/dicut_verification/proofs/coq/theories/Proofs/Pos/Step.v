(** One step of the path from x to pos: Lemmas 7.11 to 7.13. *)

From Dicut Require Export Proofs.Pos.Recursion.
From Dicut Require Import Statements.Pos.

Lemma sum_by_color (chi : coloring) f vs v :
  (forall u, In u vs -> chi u <> chi v) ->
  sum f vs == sum f (filter (fun u => chi u <? chi v)%nat vs)
              + sum f (filter (fun u => chi v <? chi u)%nat vs).
Proof.
  intros H. rewrite !sum_filter, <- sum_add. apply sum_ext. intros u Hu%H.
  destruct (Nat.ltb_spec (chi u) (chi v)), (Nat.ltb_spec (chi v) (chi u));
    cbn [indicator]; try lia; ring.
Qed.

Lemma sum_of_shares {A} (f : A -> Q) l : (forall a, 0 <= f a <= 1) -> 0 <= sum f l <= size l.
Proof.
  intros H. split; [apply sum_nonneg | rewrite (sum_le_const f 1); [lra |]]; intros; apply H.
Qed.

Lemma sorted_around {A} (R : A -> A -> Prop) before w later :
  StronglySorted R (before ++ w :: later) ->
  (forall u, In u before -> R u w) /\ (forall u, In u later -> R w u).
Proof.
  induction before as [| a before IH]; intros [Hrest Hfirst]%StronglySorted_inv;
    rewrite Forall_forall in Hfirst; [easy |].
  destruct (IH Hrest). split; [| assumption]. intros u [<- | Hu]; [apply Hfirst, in_elt | auto].
Qed.

(** Before the step, w's lower neighbours stand at pos, and w and its higher neighbours at x. *)
Lemma pre_around G chi alpha order j w x :
  color_order G chi order -> nth_error order j = Some w ->
  let old := pre G chi alpha order j x in
  let new := pre G chi alpha order (S j) x in
  old w = x w /\ new w = pos G chi alpha w /\ (forall v, v <> w -> new v = old v)
  /\ (forall u, In u (vertices G) -> (chi u < chi w)%nat -> old u = pos G chi alpha u)
  /\ (forall u, (chi w < chi u)%nat -> old u = x u).
Proof.
  intros (Honce & Hall & Hsorted) (before & later & -> & <-)%nth_error_split.
  apply sorted_around in Hsorted as [Hbefore Hlater]. apply NoDup_remove_2 in Honce.
  unfold pre. rewrite <- Nat.add_1_r, firstn_app_2.
  rewrite <- (Nat.add_0_r (length before)), firstn_app_2. cbn [firstn]. rewrite app_nil_r.
  repeat split; intros; repeat destruct in_dec; try reflexivity; exfalso;
    rewrite ?in_app_iff in *; cbn [In] in *; try (intuition congruence).
  - apply Hall, in_app_iff in H as [? | [-> | ?%Hlater]]; [easy | lia | lia].
  - apply Hbefore in i. lia.
Qed.

Theorem piece_holds : piece.
Proof.
  intros G chi alpha order j w x Hproper Horder Hw p x_in x_out.
  destruct (pre_around G chi alpha order j w x Horder Hw) as (Hold & Hnew & Hsame & Hlow & Hhigh).
  unfold step_loss. rewrite (cut_move G _ _ w (proper_loopless _ _ Hproper))
    by (intros; now rewrite Hsame).
  rewrite Hold, Hnew. set (old := pre G chi alpha order j x) in *.
  assert (Hin : sum old (in_neighbors G w) == z_in G chi p w + x_in).
  { rewrite (sum_by_color chi _ _ w) by (intros u ?%in_neighbors_iff; auto).
    apply Qplus_comp; apply sum_ext.
    - intros u [[? _]%ends_in_vertices ?]%in_low_iff. now rewrite Hlow.
    - intros u [_ ?]%in_high_iff. now rewrite Hhigh. }
  assert (Hout : sum (fun u => 1 - old u) (out_neighbors G w) == z_out G chi p w + x_out).
  { rewrite (sum_by_color chi _ _ w) by (intros u ?%out_neighbors_iff%Hproper; auto).
    apply Qplus_comp; apply sum_ext.
    - intros u [[_ ?]%ends_in_vertices ?]%out_low_iff. now rewrite Hlow.
    - intros u [_ ?]%out_high_iff. now rewrite Hhigh. }
  rewrite Hin, Hout. unfold p. ring.
Qed.

Section Vertex.
  Variables (G : graph) (chi : coloring) (alpha : Q) (w : vertex).
  Hypothesis Halpha : 0 <= alpha.

  (** What x loses, and what all-0 and all-1 gain, when w moves to p and z_in - z_out is z. *)
  Definition local_loss (x : assignment) (z p : Q) : Q :=
    (x w - p) * (sum (fun u => 1 - x u) (out_high G chi w) - sum x (in_high G chi w) - z).
  Definition local_gain (z p : Q) : Q :=
    p * (size (out_high G chi w) - z) + (1 - p) * (size (in_high G chi w) + z).

  Let y_in := y_in G chi alpha w.
  Let y_out := y_out G chi alpha w.

  Lemma y_bounds :
    size (in_high G chi w) <= y_in <= size (in_high G chi w) + alpha * size (in_low G chi w)
    /\ size (out_high G chi w) <= y_out <= size (out_high G chi w) + alpha * size (out_low G chi w).
  Proof. split; apply y_value_bounds; auto using of_nat_nonneg. Qed.

  Lemma width_bound : alpha * low G chi w <= y_in + y_out.
  Proof. unfold low. rewrite Qmult_plus_distr_r. apply Qplus_le_compat; apply Q.le_max_r. Qed.

  Lemma local_loss_bound x z :
    fractional x -> local_loss x z (cutoff z y_in y_out) <= piece_opt_bound (y_in + z) (y_out - z).
  Proof.
    intros Hx. apply loss_le_bound; [apply Hx |]. pose proof y_bounds.
    pose proof (sum_of_shares x (in_high G chi w) Hx).
    assert (Hsink : forall u, 0 <= 1 - x u <= 1) by (intros u; specialize (Hx u); lra).
    pose proof (sum_of_shares _ (out_high G chi w) Hsink). lra.
  Qed.

  (** This holds at every z, so it serves for a sampled z too. *)
  Lemma local_gain_bound x z :
    fractional x ->
    2 * local_loss x z (cutoff z y_in y_out) - alpha * low G chi w
    <= local_gain z (cutoff z y_in y_out).
  Proof.
    intros Hx. pose proof (local_loss_bound x z Hx). pose proof y_bounds.
    pose proof (Qmult_le_0_compat _ _ Halpha (of_nat_nonneg (length (in_low G chi w)))).
    pose proof (Qmult_le_0_compat _ _ Halpha (of_nat_nonneg (length (out_low G chi w)))).
    pose proof width_bound. unfold local_gain, low in *.
    pose proof (bound_le_gain z y_in y_out ltac:(lra)). pose proof (cutoff_range z y_in y_out).
    set (p := cutoff z y_in y_out) in *.
    assert (p * (y_out - size (out_high G chi w)) <= y_out - size (out_high G chi w)) by nra.
    assert (0 <= p * (y_in - size (in_high G chi w))) by (apply Qmult_le_0_compat; lra). lra.
  Qed.
End Vertex.

Lemma step_loss_local G chi alpha order j w x :
  proper G chi -> color_order G chi order -> nth_error order j = Some w ->
  let z := z_in G chi (pos G chi alpha) w - z_out G chi (pos G chi alpha) w in
  step_loss G chi alpha order j x
  == local_loss G chi w x z (cutoff z (y_in G chi alpha w) (y_out G chi alpha w)).
Proof.
  intros Hproper Horder Hw z. rewrite (piece_holds G chi alpha order j w x Hproper Horder Hw).
  rewrite pos_equation. unfold local_loss, position, z. ring.
Qed.

Theorem piece_opt_holds : piece_opt.
Proof.
  intros G chi alpha order j w x Hproper Halpha Horder Hw Hx%boolean_fractional.
  rewrite (step_loss_local _ _ _ _ _ w), local_loss_bound by assumption.
  apply Qle_lteq. right. unfold a_in, a_out. apply piece_opt_bound_proper; ring.
Qed.

Theorem telescope_step_holds : telescope_step.
Proof.
  intros G chi alpha order j w x Hproper Halpha Horder Hw Hx%boolean_fractional. cbv zeta.
  rewrite !(step_loss_local _ _ _ _ _ w), local_gain_bound by assumption.
  unfold local_gain, local_loss. rewrite !sum_const. lra.
Qed.
