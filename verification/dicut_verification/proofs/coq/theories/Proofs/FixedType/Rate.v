(** At the paper's rate, a miss and a full sample are both unlikely. *)
From Coq Require Import Qround.
From Dicut.Proofs Require Export FixedType.Moments.

Lemma type_size_positive T : (0 < type_size T)%nat.
Proof.
  destruct (rooted_ends T (root_of T)) as [Hend _]; [now left|].
  unfold type_size. destruct (vertices_of T); [easy | simpl; lia].
Qed.

Lemma vertex_count G n :
  vertices_below n G -> (length (vertices G) <= n /\ length (vertices G) <= 2 * length G)%nat.
Proof.
  intros Hn. split.
  - rewrite <- (seq_length n 0). apply NoDup_incl_length; [apply NoDup_nodup|].
    intros w ([u v] & He%Hn & Hw)%vertices_spec. apply in_seq. simpl in Hw. lia.
  - unfold vertices. rewrite nodup_length_le, app_length, !map_length. lia.
Qed.

Lemma floor_bounds x : 0 <= x ->
of_nat (Z.to_nat (Qfloor x)) <= x < of_nat (S (Z.to_nat (Qfloor x))).
Proof.
  intros Hx%Qfloor_resp_le. unfold of_nat. rewrite Nat2Z.inj_succ, Z2Nat.id by exact Hx.
  split; [apply Qfloor_le | apply Qlt_floor].
Qed.

Section Rate.
  Variables (d radius : nat) (epsilon delta : Q) (guess a : nat).
  Hypothesis d_positive : (1 <= d)%nat.
  Hypothesis epsilon_positive : 0 < epsilon.
  Hypothesis delta_positive : 0 < delta.
  Hypothesis a_positive : (0 < a)%nat.
  Let thin := thinning d radius epsilon delta.
  Let p := rate d radius epsilon delta guess a.

  Lemma factor_positive : 0 < variance_factor d radius.
  Proof.
    apply of_nat_pos. unfold overlap_bound. pose proof (Nat.pow_nonzero d (2 * radius + 4)). nia.
  Qed.

  Lemma unit_thinning : 0 < thin 1 /\ thin guess == thin 1 * of_nat guess.
  Proof.
    pose proof factor_positive. unfold thin, thinning. change (of_nat 1) with 1.
    split; [|field; lra].
    apply Qlt_shift_div_l; [lra|]. assert (0 < epsilon * epsilon) by nra. nra.
  Qed.

  Lemma rate_range : 0 < p <= 1.
  Proof.
    unfold p, rate. set (j := (_ / a)%nat).
    assert (1 <= of_nat (2 ^ j)) by (apply (of_nat_le 1); pose proof (Nat.pow_nonzero 2 j); lia).
    split; [apply Qinv_lt_0_compat | apply Qle_shift_inv_r]; lra.
  Qed.

  Lemma rate_when_small : thin guess <= 1 -> p == 1.
  Proof.
    intros Hsmall%Qfloor_resp_le. change (Qfloor 1) with 1%Z in Hsmall. unfold p, rate. fold thin.
    now rewrite (proj2 (Nat.log2_null _)), Nat.div_0_l by lia.
  Qed.

  Hypothesis thinned : 1 < thin guess.

  Lemma rate_bounds : 1 <= thin guess * power p a <= power 2 a.
  Proof.
    destruct (floor_bounds (thin guess)) as [Hlow Hhigh]; [lra|].
    unfold p, rate. fold thin. set (whole := Z.to_nat _) in *. set (j := (_ / a)%nat).
    assert (Hwhole : (0 < whole)%nat)
      by (destruct whole; [change (of_nat 1) with 1 in Hhigh; lra | lia]).
    destruct (Nat.log2_spec whole Hwhole) as [Hbelow Habove].
    pose proof (Nat.mul_div_le (Nat.log2 whole) a) as Hfloor.
    pose proof (Nat.mul_succ_div_gt (Nat.log2 whole) a) as Hceiling. fold j in Hfloor, Hceiling.
    rewrite power_inv, power_of_nat, (power_of_nat 2), <- Nat.pow_mul_r.
    assert (0 < of_nat (2 ^ (j * a))) by now apply of_nat_pos, Nat.neq_0_lt_0, Nat.pow_nonzero.
    split; [apply Qle_shift_div_l | apply Qle_shift_div_r]; try easy.
    - rewrite Qmult_1_l. eapply Qle_trans; [apply of_nat_le | exact Hlow].
      etransitivity; [|exact Hbelow]. apply Nat.pow_le_mono_r; lia.
    - rewrite <- of_nat_mul, <- Nat.pow_add_r. eapply Qle_trans; [apply Qlt_le_weak, Hhigh|].
      apply of_nat_le. etransitivity; [exact Habove|]. apply Nat.pow_le_mono_r; lia.
  Qed.

  Variables (G : graph) (n : nat).
  Hypothesis right_guess : (guess <= length G < 2 * guess)%nat.

  Lemma miss_unlikely : failure_bound d radius epsilon p a (length G) <= delta / 2.
  Proof.
    pose proof factor_positive as Hfactor. destruct rate_bounds as [Hrate _].
    pose proof (power_positive p a (proj1 rate_range)) as Hp.
    assert (Hguess : 0 < of_nat guess <= size G)
      by (split; [apply of_nat_pos | apply of_nat_le]; lia).
    assert (Hscale : 0 < epsilon * epsilon * power p a) by (apply Qmult_lt_0_compat; nra).
    apply Qle_shift_div_r; [nra|].
    apply Qle_trans with (variance_factor d radius * (thin guess * power p a)); [nra|].
    apply Qle_trans with (delta / 2 * (epsilon * epsilon * power p a * of_nat guess)).
    - apply Qle_lteq. right. unfold thin, thinning. field. lra.
    - apply Qmult_le_l; [apply Qlt_shift_div_l; lra | now apply Qmult_le_l].
  Qed.

  Hypothesis in_range : vertices_below n G.
  Hypothesis many_vertices : least_vertices d radius epsilon delta a <= of_nat n.
  Let typical := size (vertices G) * p.

  Lemma typical_power : 0 <= power typical a <= power 2 a * (4 / thin 1) * of_nat (n ^ (a - 1)).
  Proof.
    destruct (vertex_count G n in_range) as [Hn Hm]. destruct unit_thinning as [Hunit Hthin].
    destruct rate_bounds as [_ Hrate]. pose proof (power_positive p a (proj1 rate_range)) as Hp.
    unfold typical. rewrite power_mul, power_of_nat.
    split; [apply Qmult_le_0_compat; [apply of_nat_nonneg | lra]|].
    apply Qle_trans with (of_nat (4 * guess * n ^ (a - 1)) * power p a).
    - apply Qmult_le_r, of_nat_le; [easy|]. replace a with (S (a - 1)) at 1 by lia.
      apply Nat.mul_le_mono; [lia | now apply Nat.pow_le_mono_l].
    - apply Qle_trans with (thin guess * power p a * (4 / thin 1) * of_nat (n ^ (a - 1))).
      + apply Qle_lteq. right. rewrite !of_nat_mul, Hthin. change (of_nat 4) with 4. field. lra.
      + apply Qmult_le_compat_r; [|apply of_nat_nonneg].
        apply Qmult_le_compat_r; [easy | apply Qle_shift_div_l; lra].
  Qed.

  Lemma cap_is_far : power (2 / delta * typical) (2 * a) <= of_nat (n ^ (2 * a - 1)).
  Proof.
    pose proof typical_power as Htypical. set (bound := power 2 a * _ * _) in Htypical.
    apply Qle_trans with (power (2 / delta) (2 * a) * (bound * bound)).
    { rewrite power_mul, (power_double typical). apply Qmult_le_l; [|nra].
      apply power_positive, Qlt_shift_div_l; lra. }
    replace (2 * a - 1)%nat with (S (a - 1 + (a - 1))) by lia. rewrite Nat.pow_succ_r', of_nat_mul.
    eapply Qle_trans; [|apply Qmult_le_compat_r; [exact many_vertices | apply of_nat_nonneg]].
    apply Qle_lteq. right. unfold least_vertices, bound. fold thin.
    setoid_replace (4 / delta) with (2 / delta * 2) by (field; lra).
    rewrite (power_mul (2 / delta)), (power_double 2), Nat.pow_add_r, of_nat_mul.
    change (power (4 / thin 1) 2) with (4 / thin 1 * (4 / thin 1 * 1)). ring.
  Qed.

  Lemma cap_unlikely family : independent_sample (2 * a) p (vertices G) family ->
    probability family (fun sampled => reaches_cap n a sampled G) <= delta / 2.
  Proof.
    intros Hindependent. assert (Htypical : 0 < typical).
    { apply Qmult_lt_0_compat; [apply length_pos | apply rate_range].
      destruct G as [|e rest]; [simpl in right_guess; lia|]. intros Hnone.
      apply (in_nil (a := fst e)). rewrite <- Hnone. apply vertices_spec. exists e. simpl. auto. }
    assert (Hlimit : 0 < 2 / delta * typical)
      by (apply Qmult_lt_0_compat; [apply Qlt_shift_div_l|]; lra).
    apply (Qmult_le_l _ _ _ Hlimit).
    eapply Qle_trans; [apply (markov _ (fun sampled => size (sampled_ends sampled G)))|].
    - intros sampled _. apply of_nat_nonneg.
    - intros sampled _ Hfull%Nat.leb_le%of_nat_le. apply Qnot_lt_le. intros Hless.
      pose proof (power_lt _ _ (2 * a) (conj (of_nat_nonneg _) Hless) ltac:(lia)) as Hpower.
      rewrite power_of_nat in Hpower. pose proof cap_is_far. lra.
    - setoid_replace (2 / delta * typical * (delta / 2)) with typical by (field; lra).
      unfold sampled_ends. setoid_rewrite <- sum_indicator. rewrite expect_sum.
      apply sum_le_const. intros v Hv. apply Qle_lteq. right. rewrite <- (Qmult_1_r p).
      rewrite <- (Hindependent [v]); [|now repeat constructor | now intros u [<-|[]] | simpl; lia].
      apply expect_ext. intros sampled _. simpl. now rewrite andb_true_r.
  Qed.
End Rate.
