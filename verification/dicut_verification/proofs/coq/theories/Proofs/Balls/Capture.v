(** Propositions 3.4, 4.2 and 4.6: what survives in the subgraph that a sample induces. *)
From Dicut Require Export Statements.Balls.
From Dicut.Proofs.Balls Require Export Distance Examples.
Local Open Scope nat_scope.

Theorem induced_twice_holds : induced_twice.
Proof.
  intros G outer inner Hinner. apply filter_absorb. intros e _. rewrite !inside_spec. intuition.
Qed.

Example induced_twice_instance : induced (induced path [0; 1; 2]) [1; 2] = [(1, 2)].
Proof. rewrite induced_twice_holds; [reflexivity | now right]. Qed.

Lemma count_all {A} (p : A -> bool) items :
  length (filter p items) = length items <-> forall a, In a items -> p a = true.
Proof.
  rewrite <- forallb_forall. induction items as [|a items IH]; simpl; [easy|].
  pose proof (count_le_length p items). destruct (p a); simpl; [rewrite <- IH | split]; easy || lia.
Qed.

Section Sample.
  Variables (G : graph) (sampled : list vertex).
  Let H := induced G sampled.

  Lemma induced_neighbors w :
    In w sampled -> neighbors H w = filter (fun u => member u sampled) (neighbors G w).
  Proof.
    intros Hw%member_spec. unfold neighbors, in_neighbors, out_neighbors, H, induced, inside.
    rewrite filter_app. clear H. f_equal; induction G as [|[a b] rest IH]; simpl; try easy.
    - destruct (Nat.eqb_spec b w) as [->|Hother%Nat.eqb_neq]; simpl.
      + rewrite Hw. destruct (member a sampled); simpl; rewrite ?Nat.eqb_refl; simpl; congruence.
      + destruct (_ && _); simpl; now rewrite ?Hother.
    - destruct (Nat.eqb_spec a w) as [->|Hother%Nat.eqb_neq]; simpl.
      + rewrite Hw. destruct (member b sampled); simpl; rewrite ?Nat.eqb_refl; simpl; congruence.
      + destruct (_ && _); simpl; now rewrite ?Hother.
  Qed.

  Lemma degree_kept w : In w sampled -> degree H w = degree G w <-> incl (neighbors G w) sampled.
  Proof.
    intros Hw. rewrite <- !neighbors_length, induced_neighbors, count_all by easy.
    now setoid_rewrite member_spec.
  Qed.

  Lemma sampled_ball_smaller r v : incl (ball H r v) (ball G r v).
  Proof. apply ball_subgraph, incl_filter. Qed.

  Lemma sampled_ball_inside r v : In v sampled -> incl (ball H r v) sampled.
  Proof.
    intros Hv w. destruct r; [now intros <-%ball_zero|].
    intros [<-|(u & _ & [Hw|Hw]%neighbors_spec)]%ball_last_step; [easy | |];
      now apply filter_In in Hw as [_ Hw%inside_spec].
  Qed.

  Lemma captured_ball r v : incl (ball G r v) sampled -> incl (ball G r v) (ball H r v).
  Proof.
    induction r as [|r IH]; intros Hball w Hw; [easy|].
    assert (Hinner : incl (ball G r v) sampled).
    { intros x Hx. apply Hball. revert Hx. apply ball_monotone. lia. }
    destruct (ball_last_step _ _ _ _ Hw) as [->|(u & Hu & Hstep)]; [apply ball_center|].
    apply (ball_extend _ _ _ u); [now apply IH|].
    rewrite induced_neighbors, filter_In, member_spec; auto.
  Qed.

  Lemma captured_iff_same_ball r v :
    In v sampled -> incl (ball G r v) sampled <-> same_set (ball H r v) (ball G r v).
  Proof.
    intros Hv. split.
    - intros Hball w. split; [apply sampled_ball_smaller | now apply captured_ball].
    - intros Hsame w Hw%Hsame. now apply (sampled_ball_inside r v).
  Qed.

  Lemma captured_iff_degrees r v : In v sampled ->
    incl (ball G (S r) v) sampled <-> forall w, In w (ball H r v) -> degree H w = degree G w.
  Proof.
    intros Hv. split.
    - intros Hball w Hw. apply degree_kept; [now apply (sampled_ball_inside r v)|].
      intros u Hu. apply Hball, (ball_extend _ _ _ w); [now apply sampled_ball_smaller | easy].
    - intros Hdegrees. enough (forall j, j <= S r -> incl (ball G j v) sampled) by auto.
      induction j as [|j IH]; intros Hj w; [now intros <-%ball_zero|].
      intros [<-|(u & Hu & Hw)]%ball_last_step; [easy|].
      specialize (IH ltac:(lia)). apply (degree_kept u); [auto | | easy].
      apply Hdegrees, (ball_monotone _ j); [lia | now apply captured_ball].
  Qed.

  Lemma edge_captured_iff r u v :
    incl (edge_ball G r (u, v)) sampled <-> incl (ball G r u) sampled /\ incl (ball G r v) sampled.
  Proof. unfold incl. setoid_rewrite edge_ball_spec. simpl. intuition. Qed.

  Lemma captured_type chi r u v :
    incl (edge_ball G r (u, v)) sampled ->
    edge_type false H chi r (u, v) = edge_type false G chi r (u, v).
  Proof.
    intros Hball. unfold edge_type, neighborhood. f_equal.
    rewrite <- (induced_twice_holds G _ _ Hball). apply filter_ext. intros e.
    apply edge_captured_iff in Hball as [Hu Hv].
    apply captured_iff_same_ball in Hu, Hv; auto using ball_center.
    apply eq_true_iff_eq. rewrite !inside_spec, !edge_ball_spec. simpl.
    now rewrite (Hu (fst e)), (Hu (snd e)), (Hv (fst e)), (Hv (snd e)).
  Qed.
End Sample.

Theorem vertex_ball_captured_holds : vertex_ball_captured.
Proof.
  intros G sampled [|r] v Hv Hr; [lia|]. replace (S r - 1) with r by lia.
  split; [now apply captured_iff_same_ball | now apply captured_iff_degrees].
Qed.

Example vertex_ball_captured_instance : same_set (ball (induced path [0; 1]) 1 0) (ball path 1 0).
Proof. apply (vertex_ball_captured_holds path [0; 1] 1 0); [now left | easy | now intros w]. Qed.

Theorem edge_ball_captured_holds : edge_ball_captured.
Proof.
  intros G chi sampled [|r] u v Hu Hv Hr; [lia|]. replace (S r - 1) with r by lia.
  cbv zeta. split; [|split]; [| |apply captured_type]; rewrite edge_captured_iff.
  - now rewrite !captured_iff_same_ball.
  - rewrite !captured_iff_degrees by easy. setoid_rewrite edge_ball_spec. simpl. intuition.
Qed.

Example edge_ball_captured_instance :
  edge_type false (induced path [0; 1; 2]) alternating 1 (0, 1)
  = edge_type false path alternating 1 (0, 1).
Proof. apply edge_ball_captured_holds; try intros w; simpl; auto; tauto. Qed.
