(** The inequalities between the paper's constants. *)

From Dicut Require Export Definitions.PaperConstants Proofs.Hoeffding.Exponential.
From Coq Require Import Qpower.

(** exp(-y) <= 1 / (1 + y) is all that the paper's fan-out needs. *)
Lemma tail_at_most chance c n t q :
  exponentially_small chance c (2 * n * (t * t)) -> 0 <= c -> 0 <= q -> 1 <= n * (t * t) * q ->
  chance <= (1 # 2) * c * q.
Proof.
  intros H Hc Hq Hlarge. specialize (H 1%nat).
  change (chance * (1 + 2 * n * (t * t) * 1) <= c) in H.
  apply (fun H => Qmult_le_compat_r _ _ q H Hq) in H. destruct (Qlt_le_dec chance 0); [nra |].
  assert (0 <= chance * q /\ chance <= chance * (n * (t * t) * q)) by nra. lra.
Qed.

Section Setting.
  Context {epsilon : Q} {k D : nat} {chi : coloring} (Hsetting : paper_setting epsilon k D chi).
  Notation power n := (epsilon ^ Z.of_nat n).

  Lemma power_positive n : 0 < power n.
  Proof. apply Qpower_0_lt, Hsetting. Qed.

  Lemma power_add a b : power (a + b) == power a * power b.
  Proof. destruct Hsetting as [? _]. rewrite Nat2Z.inj_add. apply Qpower_plus. lra. Qed.

  Lemma power_gap a b : (a < b)%nat -> 100 * power b < power a.
  Proof.
    destruct Hsetting as [? _]. induction 1 as [| b _ IH]; rewrite power_S.
    - pose proof (power_positive a). nra.
    - pose proof (power_positive b). nra.
  Qed.

  Lemma power_falls a b : (a <= b)%nat -> power b <= power a.
  Proof.
    intros [H%power_gap | ->]%Nat.lt_eq_cases; [pose proof (power_positive b) |]; lra.
  Qed.

  Lemma some_color : (0 < k)%nat.
  Proof. destruct Hsetting as (_ & _ & H). specialize (H O). lia. Qed.

  Lemma fan_out_large a b :
    (a + a + b <= 100 * k)%nat -> 1 <= of_nat D * (power a * power a) * power b.
  Proof.
    intros H%power_falls. rewrite !power_add in H. destruct Hsetting as (_ & HD & _).
    unfold paper_fan_out in HD. pose proof (power_positive (100 * k)).
    set (x := power (100 * k)) in *.
    assert (x * / x == 1) by (field; lra). assert (1 <= of_nat D * x) by nra.
    pose proof (Qmult_le_compat_r _ _ _ H (of_nat_nonneg D)). lra.
  Qed.

  Lemma some_sample : (0 < D)%nat.
  Proof.
    pose proof (fan_out_large 0 0 (Nat.le_0_l _)) as H. revert H. generalize D.
    intros [| n]; [rewrite of_nat_0; lra | lia].
  Qed.

  Lemma tolerance_positive a : 0 < tolerance epsilon k a.
  Proof. apply power_positive. Qed.

  Lemma tolerance_rises a b : (a <= b)%nat -> tolerance epsilon k a <= tolerance epsilon k b.
  Proof. intros H. apply power_falls. lia. Qed.

  Lemma tolerance_step a :
    (1 <= a <= k)%nat ->
    100 * tolerance epsilon k (a - 1) < tolerance epsilon k a * epsilon ^ 5
    /\ 100 * tolerance epsilon k (a - 1) < tolerance epsilon k a.
  Proof.
    intros H. unfold tolerance. change (epsilon ^ 5) with (power 5). rewrite <- power_add.
    split; apply power_gap; lia.
  Qed.

  (** A tail at t = delta_a, or at 8 delta_a, is at most half its factor times delta_a. *)
  Lemma tolerable_tail chance c a t :
    exponentially_small chance c (2 * of_nat D * (t * t)) -> 0 <= c -> tolerance epsilon k a <= t ->
    chance <= (1 # 2) * c * tolerance epsilon k a.
  Proof.
    intros H Hc Ht. pose proof (tolerance_positive a). set (delta := tolerance epsilon k a) in *.
    apply (tail_at_most _ _ _ _ _ H Hc); [lra |].
    assert (1 <= of_nat D * (delta * delta) * delta)
      by (apply fan_out_large; pose proof some_color; lia).
    assert (Hsquare : delta * delta <= t * t) by nra. pose proof (of_nat_nonneg D).
    apply (fun H => Qmult_le_compat_r _ _ (of_nat D * delta) H ltac:(nra)) in Hsquare. lra.
  Qed.
End Setting.
