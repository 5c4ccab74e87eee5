(** Comparing a rational with exp x, without the reals. All that is used of exp is that it turns
    sums into products, and that z <= exp (z - 1). *)

From Dicut Require Export Definitions.Tails Proofs.Probability.SameLaw.
From Coq Require Import Qpower.

Definition product (factors : list Q) : Q := fold_right Qmult 1 factors.

Lemma product_app l l' : product (l ++ l') == product l * product l'.
Proof. unfold product. induction l as [| z l IH]; cbn [app fold_right]; [| rewrite IH]; ring. Qed.

Lemma power_S x n : x ^ Z.of_nat (S n) == x * x ^ Z.of_nat n.
Proof. now rewrite Nat2Z.inj_succ, <- Z.add_1_l, Qpower_plus' by lia. Qed.

(** x^(n+1) lies above its tangent at y. *)
Lemma above_tangent x y n :
  0 <= x -> 0 <= y -> y ^ Z.of_nat n * (of_nat (S n) * x - of_nat n * y) <= x ^ Z.of_nat (S n).
Proof.
  intros Hx Hy. induction n as [| n IH]; [change (1 * (1 * x - 0 * y) <= x); lra |].
  rewrite (power_S x (S n)), (power_S y n), !of_nat_S in *.
  pose proof (Qmult_le_compat_r _ _ _ IH Hx).
  assert (0 <= y ^ Z.of_nat n * (of_nat n + 1) * ((x - y) * (x - y))); [| lra].
  apply Qmult_le_0_compat; [| apply square_nonneg].
  apply Qmult_le_0_compat; [now apply Qpower_0_le | pose proof (of_nat_nonneg n); lra].
Qed.

(** The geometric mean is at most the arithmetic mean. *)
Lemma product_le_power l x :
  (forall z, In z l -> 0 <= z) -> 0 <= x -> sum (fun z => z) l <= of_nat (length l) * x ->
  product l <= x ^ Z.of_nat (length l).
Proof.
  revert x. induction l as [| z l IH]; intros x Hl Hx Hsum; [easy |].
  assert (Hrest : forall z, In z l -> 0 <= z) by auto with datatypes.
  set (y := mean (fun z => z) l).
  pose proof (length_mean _ l : of_nat (length l) * y == _) as Hmean.
  assert (Hy : 0 <= y)
    by (apply Qmult_le_0_compat; [now apply sum_nonneg | apply Qinv_le_0_compat, of_nat_nonneg]).
  specialize (IH y Hrest Hy ltac:(lra)). cbn [length sum] in *.
  eapply Qle_trans; [| exact (above_tangent x y _ Hx Hy)].
  change (product (z :: l)) with (z * product l).
  pose proof (Hl z (or_introl eq_refl)). pose proof (Qpower_0_le y (Z.of_nat (length l)) Hy).
  assert (z <= of_nat (S (length l)) * x - of_nat (length l) * y) by lra. nra.
Qed.

(** a <= exp x, with a witness. *)
Definition below_exp (a x : Q) : Prop :=
  exists factors, (forall z, In z factors -> 0 <= z) /\ a == product factors
                  /\ sum (fun z => z - 1) factors <= x.

Lemma below_exp_weaken a a' x x' : below_exp a x -> a == a' -> x <= x' -> below_exp a' x'.
Proof. intros (l & ? & ? & ?) ? ?. exists l. repeat split; [assumption | lra ..]. Qed.

Lemma below_exp_factor z : 0 <= z -> below_exp z (z - 1).
Proof. intros H. exists [z]. cbn. repeat split; [now intros ? [<- | []] | lra ..]. Qed.

Lemma below_exp_mult a b x y : below_exp a x -> below_exp b y -> below_exp (a * b) (x + y).
Proof.
  intros (l & ? & Ha & ?) (l' & ? & Hb & ?). exists (l ++ l'). rewrite product_app, sum_app, Ha, Hb.
  repeat split; [intros z [? | ?]%in_app_iff; auto | lra].
Qed.

Lemma below_exp_0 a : below_exp a 0 -> a <= 1.
Proof.
  intros (l & Hl & -> & Hsum). rewrite sum_sub, sum_const in Hsum.
  rewrite <- (Qpower_1 (Z.of_nat (length l))). apply product_le_power; [assumption | lra ..].
Qed.

Lemma compound_base y N : 0 <= y -> 0 <= 1 + y / of_nat N.
Proof.
  intros Hy. pose proof (Qinv_le_0_compat _ (of_nat_nonneg N)). unfold Qdiv. nra.
Qed.

Lemma below_exp_compound y N : 0 <= y -> below_exp ((1 + y / of_nat N) ^ Z.of_nat N) y.
Proof.
  intros Hy. pose proof (compound_base y N Hy) as Hz. set (z := 1 + _) in *.
  assert (Hpower : forall n, below_exp (z ^ Z.of_nat n) (of_nat n * (z - 1))).
  { induction n as [| n IH].
    - apply (below_exp_weaken _ _ _ _ (below_exp_factor 1 ltac:(lra))); [| rewrite of_nat_0];
        easy || lra.
    - apply (below_exp_weaken _ _ _ _ (below_exp_mult _ _ _ _ (below_exp_factor z Hz) IH));
        [now rewrite power_S | rewrite of_nat_S; lra]. }
  apply (below_exp_weaken _ _ _ _ (Hpower N)); [reflexivity |].
  destruct N; [rewrite of_nat_0; lra |]. pose proof (of_nat_S_pos N).
  apply Qle_lteq. right. unfold z. field. lra.
Qed.

Lemma small_union chance first second c c' y :
  0 <= y -> chance <= first + second ->
  exponentially_small first c y -> exponentially_small second c' y ->
  exponentially_small chance (c + c') y.
Proof.
  intros Hy Hunion Hfirst Hsecond N. specialize (Hfirst N). specialize (Hsecond N).
  pose proof (Qpower_0_le _ (Z.of_nat N) (compound_base y N Hy)). nra.
Qed.

Lemma small_weaken chance larger c y y' :
  exponentially_small larger c y -> 0 <= y -> y == y' -> chance <= larger ->
  exponentially_small chance c y'.
Proof.
  intros H Hy Hsame Hchance N. specialize (H N). rewrite <- Hsame.
  pose proof (Qpower_0_le _ (Z.of_nat N) (compound_base y N Hy)). nra.
Qed.

Lemma small_zero chance c y : 0 <= c -> chance == 0 -> exponentially_small chance c y.
Proof. intros Hc H N. rewrite H. lra. Qed.
