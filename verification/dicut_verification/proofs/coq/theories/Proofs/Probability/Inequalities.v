(** The union bound, and the inequalities of Markov and Chebyshev.
    An event is any test that implies the deviation, so strict and weak forms are both covered. *)

From Dicut Require Export Proofs.Probability.Expectation.

Section Inequalities.
  Context {A : Type} (p : random A).
  Implicit Types (f : A -> Q) (event : A -> bool).

  Lemma union_bound event event' :
    probability p (fun a => event a || event' a) <= probability p event + probability p event'.
  Proof.
    unfold probability. rewrite <- expect_add. apply expect_le. intros a _.
    destruct (event a), (event' a); simpl; lra.
  Qed.

  Lemma union_bound_list {I} (event : I -> A -> bool) l :
    probability p (fun a => existsb (fun i => event i a) l)
    <= sum (fun i => probability p (event i)) l.
  Proof.
    induction l as [|i l IH]; cbn [existsb sum].
    - unfold probability. rewrite expect_const. apply Qle_refl.
    - eapply Qle_trans; [apply union_bound|lra].
  Qed.

  Lemma markov f t event :
    (forall a, In a (support p) -> 0 <= f a) ->
    (forall a, In a (support p) -> event a = true -> t <= f a) ->
    t * probability p event <= expect p f.
  Proof.
    intros Hf Ht. unfold probability. rewrite <- expect_scale. apply expect_le. intros a Ha.
    specialize (Hf a Ha). specialize (Ht a Ha).
    destruct (event a); simpl; [specialize (Ht eq_refl)|]; lra.
  Qed.

  (** Chebyshev's inequality about any centre. *)
  Lemma second_moment_bound f center t event :
    0 <= t -> (forall a, In a (support p) -> event a = true -> t <= Qabs (f a - center)) ->
    t * t * probability p event <= expect p (fun a => (f a - center) * (f a - center)).
  Proof.
    intros Ht H. apply markov; [intros; apply square_nonneg|]. intros a Ha He.
    generalize (H a Ha He). generalize (f a - center). intros x. apply Qabs_case; nra.
  Qed.

  Lemma chebyshev f t event :
    0 <= t -> (forall a, In a (support p) -> event a = true -> t <= Qabs (f a - expect p f)) ->
    t * t * probability p event <= variance p f.
  Proof. apply second_moment_bound. Qed.

  Lemma square_error f c :
    expect p (fun a => (f a - c) * (f a - c))
    == expect p (fun a => f a * f a) - 2 * c * expect p f + c * c.
  Proof.
    rewrite (expect_ext p _ (fun a => f a * f a - 2 * c * f a + c * c)) by (intros; ring).
    now rewrite expect_add, expect_sub, expect_scale, expect_const.
  Qed.

  Lemma variance_moments f :
    variance p f == expect p (fun a => f a * f a) - expect p f * expect p f.
  Proof. unfold variance. rewrite square_error. ring. Qed.

  Lemma variance_nonneg f : 0 <= variance p f.
  Proof. apply expect_ge_const. intros; apply square_nonneg. Qed.

  Lemma variance_ext f g :
    (forall a, In a (support p) -> f a == g a) -> variance p f == variance p g.
  Proof.
    intros H. rewrite !variance_moments, (expect_ext p f g H).
    rewrite (expect_ext p _ (fun a => g a * g a)); [reflexivity|]. intros a Ha. now rewrite H.
  Qed.

  Lemma variance_scale c f : variance p (fun a => c * f a) == c * c * variance p f.
  Proof.
    rewrite !variance_moments, (expect_ext p _ (fun a => c * c * (f a * f a))) by (intros; ring).
    rewrite !expect_scale. ring.
  Qed.

  Lemma variance_le_square_error f c : variance p f <= expect p (fun a => (f a - c) * (f a - c)).
  Proof.
    rewrite square_error, variance_moments. pose proof (square_nonneg (expect p f - c)). lra.
  Qed.

  (** Popoviciu's inequality. *)
  Lemma variance_range f low high :
    (forall a, In a (support p) -> low <= f a <= high) ->
    variance p f <= (high - low) * (high - low) * (1 # 4).
  Proof.
    intros H. eapply Qle_trans; [apply (variance_le_square_error f ((low + high) * (1 # 2)))|].
    apply expect_le_const. intros a Ha%H.
    assert (0 <= (f a - low) * (high - f a)) by (apply Qmult_le_0_compat; lra). lra.
  Qed.

  (** E|X| <= sqrt (E X^2), without a root. *)
  Lemma expect_abs_le f s :
    0 <= s -> expect p (fun a => f a * f a) <= s * s -> expect p (fun a => Qabs (f a)) <= s.
  Proof.
    intros Hs H. pose proof (variance_nonneg (fun a => Qabs (f a))) as Hv.
    rewrite variance_moments, (expect_ext p _ (fun a => f a * f a)) in Hv
      by (intros; apply Qabs_case; intros; ring).
    nra.
  Qed.

  Lemma mean_deviation f s :
    0 <= s -> variance p f <= s * s -> expect p (fun a => Qabs (f a - expect p f)) <= s.
  Proof. apply (expect_abs_le (fun a => f a - expect p f)). Qed.

  (** The variance of a sum is the sum of all covariances. *)
  Lemma variance_sum {I} (f : I -> A -> Q) l :
    variance p (fun a => sum (fun i => f i a) l)
    == sum (fun i => sum (fun j =>
         expect p (fun a => f i a * f j a) - expect p (f i) * expect p (f j)) l) l.
  Proof.
    rewrite variance_moments, expect_sum. setoid_rewrite sum_product.
    rewrite expect_sum, <- sum_sub. apply sum_ext. intros i _. now rewrite expect_sum, sum_sub.
  Qed.
End Inequalities.
