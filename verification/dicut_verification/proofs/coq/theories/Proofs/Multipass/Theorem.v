(** The multi-pass theorem: accuracy, passes and space at the constants for epsilon. *)

From Dicut Require Export Proofs.Multipass.Accuracy Proofs.Multipass.Space.
From Dicut Require Import Statements.Multipass.
From Coq Require Import Qpower.

Lemma inverse_accuracy epsilon :
  0 < epsilon ->
  exists j, parameters_for epsilon = parameters_at j /\ (0 < j)%nat
            /\ / epsilon <= of_nat j <= / epsilon + 1.
Proof.
  intros Hinverse%Qinv_lt_0_compat. exists (Z.to_nat (Qceiling (/ epsilon))).
  pose proof (Qle_ceiling (/ epsilon)). pose proof (Qceiling_lt (/ epsilon)) as Hbelow.
  unfold Z.sub in Hbelow. rewrite inject_Z_plus in Hbelow.
  change (inject_Z (- (1))) with (- (1)) in Hbelow.
  assert (0 < Qceiling (/ epsilon))%Z by (rewrite Zlt_Qlt; change (inject_Z 0) with 0; lra).
  unfold of_nat. rewrite Z2Nat.id by lia. repeat split; lia || lra.
Qed.

Lemma guarantees epsilon j n G :
  0 < epsilon -> (0 < j)%nat -> / epsilon <= of_nat j -> loopless G -> vertices_below n G ->
  let M := multipass_algorithm (parameters_at j) n in
  runs_in_space M G (multipass_words (parameters_at j) * S (Nat.log2 (n + length G)))
  /\ 9 # 10 <= probability (run M G) (approximates epsilon (max_value G)).
Proof.
  intros Hepsilon Hj Hlarge Hloopless Hn. split.
  - apply multipass_space; [assumption | cbn [colors fan_out root_count parameters_at]; nia ..].
  - apply (Qle_trans _ _ _ (multipass_accuracy j n G Hj Hloopless Hn)), probability_le.
    intros estimate _. rewrite !approximates_iff. pose proof (max_value_range G).
    assert (/ of_nat j <= epsilon); [| nra].
    apply Qle_shift_inv_r; [now apply of_nat_pos |].
    assert (epsilon * / epsilon == 1) by (field; lra). nra.
Qed.

Lemma passes_at j n :
  of_nat (passes (multipass_algorithm (parameters_at j) n)) == 20 * of_nat j + 1.
Proof. change (passes _) with (S (20 * j)). now rewrite of_nat_S, of_nat_mul. Qed.

(** The number of roots exceeds each of the other factors. *)
Lemma words_as_power j :
  (0 < j)%nat ->
  (multipass_words (parameters_at j) <= root_count (parameters_at j) ^ (4 + 20 * j))%nat.
Proof.
  intros Hj. unfold multipass_words. cbn [colors fan_out root_count parameters_at].
  assert (j <= j * j)%nat by nia. set (R := (180 * _)%nat). rewrite Nat.pow_add_r.
  replace (R ^ 4)%nat with (R * R * R * R)%nat by (cbn [Nat.pow]; ring).
  do 4 (apply Nat.mul_le_mono; [| try apply Nat.pow_le_mono_l; unfold R; lia]). unfold R. lia.
Qed.

Lemma power_bound base bound exponent :
  of_nat base <= bound -> of_nat (base ^ exponent) <= bound ^ Z.of_nat exponent.
Proof.
  intros H. induction exponent as [| exponent IH]; [easy |].
  rewrite Nat.pow_succ_r', of_nat_mul, Nat2Z.inj_succ, <- Z.add_1_l, Qpower_plus' by lia.
  change (bound ^ 1) with bound.
  pose proof (of_nat_nonneg base). pose proof (of_nat_nonneg (base ^ exponent)). nra.
Qed.

Lemma words_bound x j :
  100 <= x -> (0 < j)%nat -> of_nat j <= x + 1 ->
  of_nat (multipass_words (parameters_at j)) <= x ^ Qfloor (100000 * x).
Proof.
  intros Hx Hj Hsmall. rewrite (of_nat_le _ _ (words_as_power j Hj)), (power_bound _ (x ^ 4)).
  - rewrite <- Qpower_mult. apply Qpower_le_compat_l; [| lra].
    rewrite <- (Qfloor_Z (4 * _)). apply Qfloor_resp_le. rewrite inject_Z_mult.
    change (4 * of_nat (4 + 20 * j) <= 100000 * x). rewrite of_nat_add, of_nat_mul.
    change (of_nat 4) with 4. change (of_nat 20) with 20. lra.
  - cbn [root_count parameters_at]. rewrite !of_nat_mul.
    change (180 * (16 * (of_nat j * of_nat j)) <= x * x * (x * x)). pose proof (of_nat_nonneg j).
    assert (of_nat j * of_nat j <= 2 * (x * x)) by nra. assert (10000 <= x * x) by nra. nra.
Qed.

Theorem multipass_formal_holds : multipass_formal.
Proof.
  intros epsilon [Hepsilon Hsmall].
  destruct (inverse_accuracy epsilon Hepsilon) as (j & -> & Hj & ? & ?).
  assert (100 <= / epsilon) by (apply Qle_shift_inv_l; lra).
  exists (multipass_words (parameters_at j)). split; [now apply words_bound |].
  intros n. split; [rewrite passes_at; unfold Qdiv; lra | intros G; now apply guarantees].
Qed.

Lemma word_of_polynomial n m c :
  (m <= n ^ c -> S (Nat.log2 (n + m)) <= (c + 3) * S (Nat.log2 n))%nat.
Proof.
  intros Hm. set (digits := S (Nat.log2 n)).
  assert (Hn : (n <= 2 ^ digits)%nat)
    by (destruct n; [lia | apply Nat.lt_le_incl, Nat.log2_spec; lia]).
  rewrite (Nat.pow_le_mono_l _ _ c Hn), <- Nat.pow_mul_r in Hm.
  pose proof (Nat.pow_le_mono_r 2 digits (digits * c + digits)).
  pose proof (Nat.pow_le_mono_r 2 (digits * c) (digits * c + digits)).
  rewrite (Nat.log2_le_mono _ (2 ^ S (digits * c + digits))) by (rewrite Nat.pow_succ_r'; lia).
  rewrite Nat.log2_pow2; unfold digits; lia.
Qed.

Theorem multipass_theorem_holds : multipass_theorem.
Proof.
  intros epsilon c Hepsilon.
  destruct (inverse_accuracy epsilon Hepsilon) as (j & _ & Hj & Hlarge & ?).
  exists (multipass_words (parameters_at j) * (c + 3))%nat. intros n.
  exists (multipass_algorithm (parameters_at j) n). split; [rewrite passes_at; unfold Qdiv; lra |].
  intros G Hloopless Hn Hm%word_of_polynomial.
  destruct (guarantees epsilon j n G Hepsilon Hj Hlarge Hloopless Hn) as [Hspace Haccurate].
  split; [| exact Haccurate]. revert Hspace. apply always_weaken. intros s ->.
  rewrite <- Nat.mul_assoc. now apply Nat.mul_le_mono_l.
Qed.

Lemma triangle_below : vertices_below 3 triangle.
Proof. intros u v [H | [H | [H | []]]]; inversion H; lia. Qed.

Example multipass_formal_instance :
  0 < (1 # 200) < (1 # 100) /\ loopless triangle /\ vertices_below 3 triangle.
Proof. split; [easy | auto using triangle_loopless, triangle_below]. Qed.

Example multipass_theorem_instance :
  0 < 1 # 10 /\ loopless triangle /\ vertices_below 3 triangle /\ (length triangle <= 3 ^ 1)%nat.
Proof. split; [easy | auto using triangle_loopless, triangle_below]. Qed.
