(** Three things can go wrong, each with probability at most 1/15: the colouring, the cap on the
    sample, and the deviation of the estimate. *)
From Dicut.Proofs Require Export Coloring.Score Adversarial.Estimator Adversarial.State.

Definition overflows (G : graph) (s cap : nat) (tossed : list nat) : bool :=
  (cap <? length (filter (stored s tossed) G))%nat.

Lemma blocks_cover s n : (0 < s)%nat -> (n <= s * block_count s n)%nat.
Proof. intros Hs. apply Nat.lt_le_incl, Nat.mul_succ_div_gt. lia. Qed.

Lemma overflow_chance G n d s :
  (0 < s)%nat -> vertices_below n G -> degree_bounded d G ->
  probability (repeat_random (block_count s n) (below s)) (overflows G s (30 * d * block_count s n))
  <= 1 # 15.
Proof.
  intros Hs Hn Hd. set (tosses := repeat_random _ _). set (cap := (30 * d * _)%nat).
  pose proof (of_nat_pos s Hs) as Hs'.
  assert (Hkept : forall v, (v < n)%nat -> of_nat s * probability tosses
    (fun c => kept s c v) == 1).
  { intros v Hv. apply block_chance; [easy|]. apply le_n_S, Nat.div_le_mono; lia. }
  assert (Hmean : of_nat s * expect tosses (fun c => size (filter (stored s c) G)) <= size G * 2).
  { setoid_rewrite <- sum_indicator. rewrite expect_sum, <- sum_scale. apply sum_le_const.
    intros [u v] [Hu%Hkept Hv%Hkept]%Hn.
    pose proof (union_bound tosses (fun c => kept s c u) (fun c => kept s c v)) as Hunion.
    unfold probability, stored in *. simpl. nra. }
  assert (Hmarkov : of_nat (S cap) * probability tosses (overflows G s cap)
                    <= expect tosses (fun c => size (filter (stored s c) G))).
  { apply markov; intros c _; [apply of_nat_nonneg|]. intros Hover%Nat.ltb_lt.
    now apply of_nat_le. }
  assert (Hcap : 30 * size G <= of_nat s * of_nat (S cap)).
  { change 30 with (of_nat 30). rewrite <- !of_nat_mul. apply of_nat_le.
    rewrite (edges_at_most G n d Hn Hd), (blocks_cover s n Hs) at 1. unfold cap. lia. }
  pose proof (of_nat_S_pos cap). apply (Qmult_le_l _ _ _ Hs') in Hmarkov.
  apply (Qmult_le_l _ _ (of_nat s * of_nat (S cap))); [nra | lra].
Qed.

Section Accuracy.
  Variables (G : graph) (n d r : nat) (epsilon : Q).
  Hypothesis in_range : vertices_below n G.
  Hypothesis no_loops : loopless G.
  Hypothesis bounded : degree_bounded d G.
  Hypothesis epsilon_positive : 0 < epsilon.
  Hypothesis r_enough : 1 <= of_nat r * epsilon.

  Let p := sized_parameters (15 * r) (16 * r) d n.
  Let s := block_size p.
  Let succeeds seed tossed :=
    approximates epsilon (max_value G) (answer p (memory_after p seed tossed G)).

  Lemma r_positive : (0 < r)%nat.
  Proof. destruct r; [rewrite of_nat_0 in r_enough; lra | lia]. Qed.

  Lemma block_size_positive : (0 < s)%nat.
  Proof. now apply Nat.neq_0_lt_0, Nat.pow_nonzero. Qed.

  Lemma short_stream seed tossed : (length G <= exact_limit p)%nat -> succeeds seed tossed = true.
  Proof.
    intros Hshort. unfold succeeds, answer. cbn [edge_count first_edges memory_after].
    rewrite (leb_correct _ _ Hshort), firstn_all2 by easy.
    apply andb_true_iff. rewrite !Qle_bool_iff. destruct (max_value_range G). split; nra.
  Qed.

  Section LongStream.
    Hypothesis long : (exact_limit p < length G)%nat.

    Lemma some_edge : G <> [].
    Proof. intros Hempty. rewrite Hempty in long. inversion long. Qed.

    Lemma nothing_wrong seed tossed :
      let chi := hash_color (15 * r) seed in
      bad_coloring G epsilon chi = false -> overflows G s (sample_cap p) tossed = false ->
      deviates G chi s (16 * r) tossed = false -> succeeds seed tossed = true.
    Proof.
      intros chi Hgood%negb_false_iff%Qle_bool_iff Hfits%Nat.ltb_ge.
      intros Hclose%negb_false_iff%Qle_bool_iff%Qabs_Qle_condition.
      assert (Hanswer : answer p (memory_after p seed tossed G)
                        == total G chi s tossed / size G - / of_nat (16 * r)).
      { unfold answer. cbn [edge_count sample coins hash_seed memory_after].
        rewrite (leb_correct_conv _ _ long), firstn_all2 by easy.
        now rewrite <- (stored_total G chi s tossed). }
      assert (Hmargin : / of_nat (16 * r) <= epsilon * (1 # 16)).
      { pose proof r_positive. apply Qle_shift_inv_r; [apply of_nat_pos; lia|].
        rewrite of_nat_mul. change (of_nat 16) with 16. lra. }
      assert (Hquarter : epsilon * (1 # 4) <= epsilon * max_value G).
      { apply Qmult_le_l; [easy|]. apply quarter_bound_holds; auto using some_edge. }
      pose proof (mean_score_at_most G chi no_loops).
      apply andb_true_iff. rewrite !Qle_bool_iff, Hanswer. split; lra.
    Qed.

    Lemma given_coloring seed :
      (13 # 15) - indicator (bad_coloring G epsilon (hash_color (15 * r) seed))
      <= probability (block_coins p n) (succeeds seed).
    Proof.
      set (chi := hash_color _ seed). pose proof r_positive as Hr.
      destruct (bad_coloring G epsilon chi) eqn:Hgood; simpl indicator.
      { pose proof (probability_range (block_coins p n) (succeeds seed)). lra. }
      assert (Hcap : probability (block_coins p n) (overflows G s (sample_cap p)) <= 1 # 15)
        by now apply overflow_chance; [apply block_size_positive | |].
      assert (Hfar : probability (block_coins p n) (deviates G chi s (16 * r)) <= 1 # 15).
      { apply (deviation_chance G chi s block_size_positive _ d (15 * r) bounded);
          [intros v; apply hash_color_range; lia | apply score_range | lia | exact long]. }
      pose proof (union_bound (block_coins p n) (overflows G s (sample_cap p))
                    (deviates G chi s (16 * r))) as Hunion.
      eapply Qle_trans; [|apply probability_le with (event := fun tossed =>
        negb (overflows G s (sample_cap p) tossed || deviates G chi s (16 * r) tossed))].
      - rewrite probability_not. lra.
      - intros tossed _ [Hfits Hclose]%negb_true_iff%orb_false_iff. now apply nothing_wrong.
    Qed.
  End LongStream.

  Lemma success_chance :
    4 # 5 <= probability (run (block_sampling p n) G) (approximates epsilon (max_value G)).
  Proof.
    rewrite run_law. destruct (le_lt_dec (length G) (exact_limit p)) as [Hshort|Hlong].
    - apply expect_ge_const. intros seed _. apply expect_ge_const. intros tossed _.
      fold (succeeds seed tossed). now rewrite short_stream.
    - eapply Qle_trans; [|apply expect_le; intros seed _; now apply given_coloring].
      rewrite expect_sub, expect_const. pose proof r_positive as Hr.
      assert (Hk : (0 < 15 * r)%nat) by lia.
      pose proof (bad_coloring_chance G n _ epsilon Hk in_range no_loops (some_edge Hlong)) as Hbad.
      rewrite of_nat_mul in Hbad. change (of_nat 15) with 15 in Hbad.
      unfold probability in Hbad. change (colors p) with (15 * r)%nat.
      set (chance := expect _ _) in *. destruct (Qlt_le_dec chance 0); nra.
  Qed.
End Accuracy.
