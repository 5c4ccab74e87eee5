(** The machine fails only by a bad colouring, or by a mean weight far from the mean score. *)

From Dicut Require Export Proofs.RandomOrder.Error.

Lemma approximates_spec epsilon best estimate :
  approximates epsilon best estimate = true <-> ((1 # 2) - epsilon) * best <= estimate <= best.
Proof. unfold approximates. now rewrite andb_true_iff, !Qle_bool_iff. Qed.

Lemma max_value_permutation G H : loopless G -> Permutation G H -> max_value G == max_value H.
Proof.
  assert (Hle : forall G H, loopless H -> Permutation G H -> max_value G <= max_value H).
  { intros G' H' no_loops E. destruct (best_cut G') as (x & Hx%boolean_fractional & <-).
    unfold value. rewrite (mean_permutation _ _ _ E). now apply value_le_max_value. }
  intros no_loops E. apply Qle_antisym; apply Hle; try easy. intros u v. rewrite <- E.
  apply no_loops.
Qed.

Section Machine.
  Variables (epsilon : Q) (k t budget n : nat) (G : graph).
  Hypothesis epsilon_pos : 0 < epsilon.
  Let shift := epsilon * (1 # 16).
  Let success := probability
    (stream <- shuffle G ;; run (random_order_algorithm k t budget shift n) stream)
    (approximates epsilon (max_value G)).

  Hypothesis no_loops : loopless G.

  Lemma short_stream : (length G <= budget)%nat -> success == 1.
  Proof.
    intros Hshort. unfold success, probability. rewrite expect_bind.
    apply expect_eq_const. intros stream E%support_shuffle. rewrite E in Hshort.
    rewrite run_law. apply expect_eq_const. intros r _. apply expect_eq_const. intros held _.
    cbn [output random_order_machine count prefix]. rewrite leb_correct, firstn_all2 by easy.
    rewrite (proj2 (approximates_spec _ _ _)); [reflexivity|].
    rewrite <- (max_value_permutation G stream no_loops E). pose proof (max_value_range G). nra.
  Qed.

  Hypothesis long : (budget < length G)%nat.

  Lemma long_has_edge : G <> [].
  Proof. intros E. now rewrite E in long. Qed.

  Lemma long_stream_law :
    success == expect (color_seed k n) (fun r =>
      probability (final_slots G (hash_color k r) t) (fun held =>
        approximates epsilon (max_value G) (mean (slot_weight (hash_color k r)) held - shift))).
  Proof.
    unfold success, probability, final_slots. rewrite expect_bind.
    rewrite (expect_ext (color_seed k n) _ _ (fun r _ => expect_bind _ _ _)), expect_swap.
    apply expect_ext. intros stream E%support_shuffle. rewrite run_law.
    cbn [output random_order_machine count seed slots].
    now rewrite <- (Permutation_length E), leb_correct_conv.
  Qed.

  (** As maxval is at least 1/4, an error of twice the shift costs a ratio of epsilon / 2. *)
  Lemma close_estimate chi estimate :
    bad_coloring G epsilon chi = false -> Qabs (estimate - mean (score G chi) G) <= shift ->
    approximates epsilon (max_value G) (estimate - shift) = true.
  Proof.
    intros Hgood%negb_false_iff%Qle_bool_iff Hclose%Qabs_Qle_condition. apply approximates_spec.
    pose proof (mean_score_at_most G chi no_loops).
    pose proof (quarter_bound_holds G no_loops long_has_edge). unfold shift in *. nra.
  Qed.

  Variables (d : nat) (W : Q).
  Let h := (cone_bound d k * d)%nat.
  Hypothesis names : vertices_below n G.
  Hypothesis bounded : degree_bounded d G.
  Hypothesis weights : forall chi root H, (length H <= h)%nat -> - W <= weight chi root H <= W.
  Hypothesis some_color : (0 < k)%nat.
  Hypothesis some_root : (0 < t)%nat.
  Hypothesis enough_colors : 10 <= of_nat k * epsilon.
  Hypothesis enough_roots : 20 * (W * W) <= of_nat t * (shift * shift).
  Hypothesis enough_edges :
    20 * (of_nat (h * (2 * h)) * (W * W)) <= of_nat budget * (shift * shift).

  Lemma good_coloring_fails chi :
    (forall v, (chi v < k)%nat) -> bad_coloring G epsilon chi = false ->
    probability (final_slots G chi t) (fun held =>
      negb (approximates epsilon (max_value G) (mean (slot_weight chi) held - shift))) <= 1 # 10.
  Proof.
    intros colors Hgood. assert (Hshift : 0 < shift) by (unfold shift; lra).
    apply (Qmult_le_l _ _ (shift * shift)); [nra|].
    eapply Qle_trans;
      [apply (second_moment_bound _ (mean (slot_weight chi)) (mean (score G chi) G)); [lra|]|].
    { intros held _ Hfail. apply Qnot_lt_le. intros Hclose%Qlt_le_weak.
      now rewrite (close_estimate chi) in Hfail. }
    eapply Qle_trans;
      [apply (mean_square_error G chi d k W bounded colors long_has_edge); auto|]. fold h.
    assert (W * W / of_nat t <= shift * shift * (1 # 20)).
    { apply Qle_shift_div_r; [now apply of_nat_pos|lra]. }
    assert (of_nat (h * (2 * h)) * (W * W) / size G <= shift * shift * (1 # 20)); [|lra].
    apply Qle_shift_div_r; [apply length_pos, long_has_edge|].
    pose proof (Qmult_le_compat_r _ _ _ (of_nat_le _ _ (Nat.lt_le_incl _ _ long))
                                  (square_nonneg shift)). lra.
  Qed.

  Lemma long_stream : 4 # 5 <= success.
  Proof.
    rewrite long_stream_law.
    apply Qle_trans with (expect (color_seed k n)
      (fun r => (9 # 10) - indicator (bad_coloring G epsilon (hash_color k r)))).
    - rewrite expect_sub, expect_const.
      pose proof (bad_coloring_chance G n k epsilon some_color names no_loops long_has_edge) as H.
      unfold probability in H. clear - H enough_colors. nra.
    - apply expect_le. intros r _. destruct (bad_coloring _ _ _) eqn:Hbad; cbn [indicator].
      + eapply Qle_trans; [|apply probability_range]. lra.
      + apply good_coloring_fails in Hbad; [|intros v; now apply hash_color_range].
        rewrite probability_not in Hbad. lra.
  Qed.
End Machine.
