(** Hoeffding's lemma. In the place of exp (s x) stands the weight 1 + c x, where 1 + c is exp s
    compounded in M steps of size h. *)

From Dicut Require Export Proofs.Hoeffding.Exponential.

(** The chance of a coin with bias p, once heads is given 1 + c times its weight. *)
Definition tilt (c p : Q) : Q := p * (1 + c) / (1 + c * p).

Lemma tilt_range c p : 0 <= c -> 0 <= p <= 1 -> p <= tilt c p <= 1.
Proof.
  intros Hc Hp. assert (0 <= c * p) by nra.
  split; [apply Qle_shift_div_l | apply Qle_shift_div_r]; nra.
Qed.

Lemma tilt_step h q : 0 <= h -> 0 <= q -> tilt h q <= q + (1 # 4) * h.
Proof.
  intros Hh Hq. assert (0 <= h * q) by nra. apply Qle_shift_div_r; [lra |].
  pose proof (Qmult_le_0_compat _ _ Hh (square_nonneg (q - (1 # 2)))). nra.
Qed.

Lemma step_ratio h q r x :
  0 <= h -> 0 <= q -> 0 <= x <= r -> r <= 1 ->
  below_exp ((1 + h * q) / (1 + h * r)) (h * (q - x) + h * h).
Proof.
  intros Hh Hq Hx Hr. assert (0 <= h * r /\ 0 <= h * q) as [? ?] by nra.
  eapply below_exp_weaken; [apply below_exp_factor | reflexivity |]; [apply Qle_shift_div_l; lra |].
  assert ((1 + h * q) / (1 + h * r) <= 1 + h * (q - x) + h * h); [| lra].
  apply Qle_shift_div_r; [lra |]. assert (0 <= h * (r - x)) by nra.
  assert (Hrest : 0 <= 1 + r * (q - x) + h * r) by nra.
  pose proof (Qmult_le_0_compat _ _ (square_nonneg h) Hrest). lra.
Qed.

Lemma compounded_weight h p M :
  0 <= h -> 0 <= p <= 1 ->
  let s := of_nat M * h in
  exists c, 0 <= c /\ tilt c p <= p + (1 # 4) * s
    /\ forall x, 0 <= x <= 1 ->
       below_exp ((1 + c * p) / (1 + c * x)) (s * (p - x) + (1 # 8) * (s * s) + s * h).
Proof.
  intros Hh Hp. cbv zeta. induction M as [| M (c & Hc & Htilt & Hratio)].
  - exists 0. change (of_nat 0) with 0. split; [lra | split; [apply Qle_shift_div_r; lra |]].
    intros x _. apply (below_exp_weaken _ _ _ _ (below_exp_factor 1 ltac:(lra))); [field | lra].
  - exists (c + h + c * h). pose proof (tilt_range c p Hc Hp). assert (0 <= c * h) by nra.
    assert (Hpositive : forall x, 0 <= x -> 0 <= c * x /\ 0 <= h * x /\ 0 <= c * h * x)
      by (intros; nra).
    pose proof (Hpositive p ltac:(lra)). split; [lra | split].
    + setoid_replace (tilt (c + h + c * h) p) with (tilt h (tilt c p)) by (unfold tilt; field; lra).
      pose proof (tilt_step h (tilt c p) Hh). rewrite of_nat_S. lra.
    + intros x Hx. pose proof (tilt_range c x Hc Hx). pose proof (Hpositive x ltac:(lra)).
      eapply below_exp_weaken.
      * apply below_exp_mult;
          [exact (Hratio x Hx) | apply (step_ratio h (tilt c p) (tilt c x) x); lra].
      * unfold tilt. field. lra.
      * rewrite of_nat_S. pose proof (Qmult_le_compat_r _ _ _ Htilt Hh).
        pose proof (square_nonneg h). lra.
Qed.

(** Some weight of mean 1 is at least exp (exponent a) at every outcome a. *)
Definition has_weight {A} (X : random A) (exponent : A -> Q) : Prop :=
  exists weight, expect X weight == 1
    /\ forall a, In a (support X) -> 0 < weight a /\ below_exp (/ weight a) (- exponent a).

Lemma term_weight {A} (X : random A) f low width s M :
  0 <= s -> (0 < M)%nat -> (forall a, In a (support X) -> low <= f a <= low + width) ->
  has_weight X (fun a => s * (f a - expect X f) - s * s * ((1 # 8) + / of_nat M) * (width * width)).
Proof.
  intros Hs HM%of_nat_pos Hrange. pose proof (expect_range X f _ _ Hrange) as Hmean.
  set (scaled := fun y => (y - low) * / width).
  assert (Hscaled : forall y, low <= y <= low + width ->
  0 <= scaled y <= 1 /\ y == low + width * scaled y).
  { intros y Hy. unfold scaled. destruct (Qeq_dec width 0) as [Hzero | Hwidth].
    - rewrite Hzero. change (/ 0) with 0. lra.
    - split; [split; [apply Qle_shift_div_l | apply Qle_shift_div_r] | field]; lra. }
  destruct (Hscaled _ Hmean) as [Hp Hcenter]. set (p := scaled (expect X f)) in *.
  destruct (compounded_weight (s * width / of_nat M) p M) as (c & Hc & _ & Hratio);
    [apply Qle_shift_div_l; nra | assumption |].
  assert (0 <= c * p) by nra. exists (fun a => (1 + c * scaled (f a)) * / (1 + c * p)). split.
  - unfold scaled.
    rewrite expect_scale_r, expect_add, expect_scale, expect_scale_r, expect_sub, !expect_const.
    change ((expect X f - low) * / width) with p. field. lra.
  - intros a [Hx Hvalue]%Hrange%Hscaled. set (x := scaled (f a)) in *. assert (0 <= c * x) by nra.
    split; [apply Qlt_shift_div_l; lra |].
    apply (below_exp_weaken _ _ _ _ (Hratio x Hx)); [field; lra |].
    rewrite Hvalue, Hcenter. apply Qle_lteq. right. field. lra.
Qed.

(** The weights of independent terms multiply. *)
Lemma sum_weight {I A} (X : I -> random A) f s (cost : I -> Q) l :
  (forall i, In i l -> has_weight (X i) (fun a => s * f a - cost i)) ->
  has_weight (each X l) (fun values => s * sum f values - sum cost l).
Proof.
  induction l as [| i l IH]; intros H.
  - exists (fun _ => 1). split; [reflexivity |]. intros ? [<- | []]. split; [easy |].
    apply (below_exp_weaken _ _ _ _ (below_exp_factor 1 ltac:(lra)));
      [reflexivity | cbn [sum]; lra].
  - destruct (H i (or_introl eq_refl)) as (first & Hmean & Hfirst).
    destruct IH as (rest & Hmeans & Hrest); [auto with datatypes |].
    exists (fun values => match values with [] => 1 | a :: others => first a * rest others end).
    split.
    + now rewrite expect_each_cons, expect_product, Hmean, Hmeans.
    + intros ? (a & [? Ha]%Hfirst &
        (others & [? Hothers]%Hrest & ->%support_ret)%support_bind)%support_bind.
      split; [nra |].
      apply (below_exp_weaken _ _ _ _ (below_exp_mult _ _ _ _ Ha Hothers)); [field | cbn [sum]];
        lra.
Qed.

Lemma has_weight_ext {A} (X : random A) f g :
  has_weight X f -> (forall a, f a == g a) -> has_weight X g.
Proof.
  intros (weight & Hmean & H) Hsame. exists weight. split; [assumption |]. intros a [? Ha]%H.
  split; [assumption |]. apply (below_exp_weaken _ _ _ _ Ha); [reflexivity | rewrite Hsame; lra].
Qed.

(** Chernoff's method: Markov's inequality on the weight. *)
Lemma chernoff {A} (X : random A) exponent event T y :
  has_weight X exponent -> below_exp T y ->
  (forall a, In a (support X) -> event a = true -> y <= exponent a) -> T * probability X event <= 1.
Proof.
  intros (weight & Hmean & H) HT Hevent. rewrite <- Hmean. apply markov; [intros a [? _]%H; lra |].
  intros a Ha Hlarge%(Hevent a Ha). destruct (H a Ha) as [Hpositive Hbelow].
  assert (Hratio : T * / weight a <= 1)
    by (apply below_exp_0, (below_exp_weaken _ _ _ _ (below_exp_mult _ _ _ _ HT Hbelow)); lra).
  assert (T == T * / weight a * weight a) by (field; lra). nra.
Qed.
