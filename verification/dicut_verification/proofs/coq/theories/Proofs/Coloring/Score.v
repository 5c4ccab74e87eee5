(** Under a random colouring, the mean score of the edges is usually close to half the best cut. *)
From Dicut.Definitions Require Export Cone.
From Dicut.Proofs Require Export Coloring.Collision Pos.Half.

Lemma score_range G chi e : 0 <= score G chi e <= 1.
Proof.
  unfold score. destruct (monochromatic chi e); [lra | apply edge_value_range, pos_fractional].
Qed.

Lemma mean_score_at_most G chi : loopless G -> mean (score G chi) G <= max_value G.
Proof.
  intros Hloops. eapply Qle_trans; [|apply value_le_max_value, (pos_fractional G chi 0); easy].
  apply mean_le. intros e _. unfold score.
  destruct (monochromatic chi e); [apply edge_value_range, pos_fractional | lra].
Qed.

(** What the cut x loses when the monochromatic edges are dropped. *)
Definition spoiled (G : graph) (chi : coloring) (x : assignment) : Q :=
  sum (fun e => indicator (monochromatic chi e) * edge_value x e) G.

Lemma total_score_at_least G chi x :
  fractional x -> cut_edges G x - spoiled G chi x <= 2 * sum (score G chi) G.
Proof.
  intros Hx. pose proof (pos_cuts_half G chi 0 x (Qle_refl 0) Hx) as Hhalf. cbv zeta in Hhalf.
  assert (Hkept : cut_edges (drop_monochromatic G chi) x == cut_edges G x - spoiled G chi x).
  { unfold cut_edges, drop_monochromatic, spoiled. rewrite sum_filter, <- sum_sub.
    apply sum_ext. intros e _. rewrite indicator_not. ring. }
  assert (Hscore : cut_edges (drop_monochromatic G chi) (pos G chi 0) == sum (score G chi) G).
  { unfold cut_edges, drop_monochromatic, score. rewrite sum_filter.
    apply sum_ext. intros e _. destruct (monochromatic chi e); simpl; ring. }
  lra.
Qed.

Definition bad_coloring (G : graph) (delta : Q) (chi : coloring) : bool :=
  negb (Qle_bool ((1 - delta) * (1 # 2) * max_value G) (mean (score G chi) G)).

(** Markov's inequality, on the monochromatic edges of one best cut. *)
Lemma bad_coloring_chance G n k delta :
  (0 < k)%nat -> vertices_below n G -> loopless G -> G <> [] ->
  of_nat k * delta
  * probability (color_seed k n) (fun seed => bad_coloring G delta (hash_color k seed)) <= 1.
Proof.
  intros Hk Hn Hloops Hedges. destruct (best_cut G) as (x & Hx%boolean_fractional & Hbest).
  pose proof (length_pos G Hedges) as Hm. pose proof (of_nat_pos k Hk) as Hcolors.
  assert (Hcut : cut_edges G x == size G * max_value G) by now rewrite <- Hbest, size_value.
  assert (Hpositive : 0 < cut_edges G x).
  { assert (1 # 4 <= max_value G) by now apply quarter_bound_holds. nra. }
  set (chance := probability _ _).
  assert (Hmarkov : delta * cut_edges G x * chance <= / of_nat k * cut_edges G x).
  { unfold cut_edges at 2. rewrite <- (monochromatic_weight k Hk n G _ Hn Hloops). apply markov.
    - intros seed _. apply sum_nonneg. intros e _.
      apply Qmult_le_0_compat; [apply indicator_range | now apply edge_value_range].
    - intros seed _ Hbad%negb_true_iff%not_true_iff_false. rewrite Qle_bool_iff in Hbad.
      apply Qnot_le_lt, (Qmult_lt_l _ _ _ Hm) in Hbad. rewrite length_mean in Hbad.
      pose proof (total_score_at_least G (hash_color k seed) x Hx) as Htotal.
      unfold spoiled in Htotal. rewrite Hcut in *. lra. }
  apply (Qmult_le_l _ _ (/ of_nat k * cut_edges G x)).
  - pose proof (Qinv_lt_0_compat _ Hcolors). nra.
  - rewrite Qmult_1_r. eapply Qle_trans; [|exact Hmarkov]. apply Qle_lteq. right. field. lra.
Qed.
