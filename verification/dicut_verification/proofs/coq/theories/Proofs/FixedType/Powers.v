(** Natural powers of rationals. *)
From Dicut.Definitions Require Export VertexSampling.
From Dicut.Proofs Require Export Probability.Independence.

#[export] Instance power_proper : Proper (Qeq ==> eq ==> Qeq) power.
Proof.
  intros x y Hxy n ? <-. induction n as [|n IH]; simpl; [reflexivity | now rewrite IH, Hxy].
Qed.

Lemma power_add x a b : power x (a + b) == power x a * power x b.
Proof. induction a as [|a IH]; simpl; rewrite ?IH; ring. Qed.

Lemma power_double x a : power x (2 * a) == power x a * power x a.
Proof. rewrite <- power_add. simpl. now rewrite Nat.add_0_r. Qed.

Lemma power_mul x y n : power (x * y) n == power x n * power y n.
Proof. induction n as [|n IH]; simpl; rewrite ?IH; ring. Qed.

Lemma power_inv x n : power (/ x) n == / power x n.
Proof. induction n as [|n IH]; simpl; [reflexivity | now rewrite IH, Qinv_mult_distr]. Qed.

Lemma power_of_nat x n : power (of_nat x) n == of_nat (x ^ n).
Proof. induction n as [|n IH]; simpl; [reflexivity | now rewrite IH, of_nat_mul]. Qed.

Lemma power_one n : power 1 n == 1.
Proof. induction n as [|n IH]; simpl; now rewrite ?IH. Qed.

Lemma power_positive x n : 0 < x -> 0 < power x n.
Proof. intros Hx. induction n; simpl; nra. Qed.

Lemma power_le x y n : 0 <= x <= y -> 0 <= power x n <= power y n.
Proof. intros Hxy. induction n; simpl; nra. Qed.

Lemma power_lt x y n : 0 <= x < y -> (0 < n)%nat -> power x n < power y n.
Proof.
  intros Hxy Hn. destruct n as [|n]; [lia|]. simpl.
  assert (0 <= power x n <= power y n) by (apply power_le; lra).
  assert (0 < power y n) by (apply power_positive; lra). nra.
Qed.

Lemma power_falls p a b : 0 < p <= 1 -> (a <= b)%nat -> power p b <= power p a.
Proof.
  intros [Hpositive Hone]. induction 1 as [|b _ IH]; simpl; [lra|].
  pose proof (power_positive p b Hpositive). nra.
Qed.
