(** Hoeffding's inequality, and its form for the average of copies of one number in [0, 1]. *)

From Dicut Require Export Proofs.Hoeffding.Weights Proofs.Pos.Cutoff.
From Dicut Require Import Statements.Hoeffding.
From Coq Require Import Qpower.

Lemma vanishing_slack a k :
  0 <= k -> (forall M, (0 < M)%nat -> k <= of_nat M -> a * (1 - k / of_nat M) <= 1) -> a <= 1.
Proof.
  intros Hk H. apply Qnot_lt_le. intros Ha.
  destruct (of_nat_above ((a * k + 1) / (a - 1))) as (M & HM & Hlarge).
  pose proof (of_nat_pos M HM).
  assert (a * k + 1 <= of_nat M * (a - 1)).
  { apply (Qmult_le_r _ _ (a - 1)) in Hlarge; [| lra].
    rewrite Qmult_comm, Qmult_div_r in Hlarge; lra. }
  specialize (H M HM ltac:(nra)). apply (Qmult_le_r _ _ (of_nat M)) in H; [| assumption].
  setoid_replace (a * (1 - k / of_nat M) * of_nat M) with (a * of_nat M - a * k) in H
    by (field; lra). lra.
Qed.

Section Sum.
  Context {I A : Type} (X : I -> random A) (width : I -> Q) (l : list I) (t : Q).
  Let spread := sum (fun i => width i * width i) l.
  Hypothesis Ht : 0 < t.

  Lemma exponent_nonneg : 0 <= 2 * (t * t) / spread.
  Proof.
    apply Qmult_le_0_compat; [nra |]. apply Qinv_le_0_compat, sum_nonneg. intros.
    apply square_nonneg.
  Qed.

  Lemma upper_tail f low :
    (forall i a, In i l -> In a (support (X i)) -> low i <= f a <= low i + width i) ->
    exponentially_small
      (probability (each X l) (fun values => Qle_bool t (sum f values - expect (each X l) (sum f))))
      1 (2 * (t * t) / spread).
  Proof.
    intros Hrange N. pose proof exponent_nonneg as Hy. set (y := 2 * (t * t) / spread) in *.
    set (chance := probability _ _). destruct (Qlt_le_dec 0 spread) as [Hspread | Hspread].
    2: { assert (Hzero : spread == 0)
           by (apply Qle_antisym; [assumption | apply sum_nonneg; intros; apply square_nonneg]).
         setoid_replace (1 + y / of_nat N) with 1
           by (unfold y, Qdiv; rewrite Hzero; change (/ 0) with 0; ring).
         rewrite Qpower_1, Qmult_1_r. apply probability_range. }
    apply (vanishing_slack _ (8 * y)); [lra |]. intros M HM Hlarge. pose proof (of_nat_pos M HM).
    set (s := 4 * t / spread). assert (Hs : 0 <= s) by (apply Qle_shift_div_l; lra).
    set (k := s * s * ((1 # 8) + / of_nat M)).
    assert (Hweight : has_weight (each X l)
              (fun values => s * sum f values - sum
                (fun i => s * expect (X i) f + k * (width i * width i)) l)).
    { apply sum_weight. intros i Hi.
      apply (has_weight_ext _ _ _ (term_weight (X i) f _ _ s M Hs HM (fun a => Hrange i a Hi))).
      intros a. unfold k. ring. }
    assert (Hslack : 8 * y / of_nat M <= 1) by (apply Qle_shift_div_r; lra).
    rewrite <- Qmult_assoc, Qmult_comm. eapply (chernoff _ _ _ _ _ Hweight).
    - apply below_exp_mult; [now apply below_exp_compound | apply below_exp_factor; lra].
    - intros values _ Hfar%Qle_bool_iff. rewrite expect_each_sum in Hfar.
      rewrite sum_add, !sum_scale.
      fold spread. pose proof (Qmult_le_compat_r _ _ _ Hfar Hs).
      assert (y - 8 * y / of_nat M == t * s - k * spread) by (unfold y, k, s; field; lra). lra.
  Qed.

  Lemma both_tails f low :
    (forall i a, In i l -> In a (support (X i)) -> low i <= f a <= low i + width i) ->
    exponentially_small
      (probability (each X l)
        (fun values => Qle_bool t (Qabs (sum f values - expect (each X l) (sum f)))))
      2 (2 * (t * t) / spread).
  Proof.
    intros Hrange. eapply (small_union _ _ _ 1 1 _ exponent_nonneg);
      [| exact (upper_tail f low Hrange) |
        apply (upper_tail (fun a => - (1) * f a) (fun i => - low i - width i))].
    - eapply Qle_trans; [| apply union_bound]. apply probability_le. intros values _.
      rewrite orb_true_iff, !Qle_bool_iff, !expect_each_sum, sum_scale.
      setoid_rewrite expect_scale. rewrite sum_scale. apply Qabs_case; lra.
    - intros i a Hi Ha. specialize (Hrange i a Hi Ha). lra.
  Qed.
End Sum.

Theorem hoeffding_holds : hoeffding.
Proof.
  intros terms t Hrange Ht X spread.
  eapply small_weaken;
    [apply (both_tails term (fun i => greatest i - least i) terms t Ht (fun x => x) least) |
                        now apply exponent_nonneg | reflexivity |].
  - intros i x Hi Hx. specialize (Hrange i x Hi Hx). lra.
  - unfold miss_chance. unfold X at 1. rewrite probability_bind. apply probability_le.
    intros values _. rewrite !Qle_bool_iff. unfold expected, X. now rewrite expect_map.
Qed.

Example hoeffding_instance :
  let coin := BoundedTerm (choose 0 [0; 1]) 0 1 in
  (forall i x, In i [coin] -> In x (support (term i)) -> least i <= x <= greatest i) /\ 0 < 1 # 2.
Proof. split; [now intros i x [<- | []] [<- | [<- | []]] | easy]. Qed.

Lemma average_tail {A} (one : random A) f n t event :
  (0 < n)%nat -> 0 < t -> (forall a, In a (support one) -> 0 <= f a <= 1) ->
  (forall values, event values = true -> t <= Qabs (mean f values - expect one f)) ->
  exponentially_small (probability (repeat_random n one) event) 2 (2 * of_nat n * (t * t)).
Proof.
  intros Hn%of_nat_pos Ht Hrange Hevent. assert (Hnt : 0 < of_nat n * t) by nra.
  eapply small_weaken;
    [apply (both_tails (fun _ => one) (fun _ => 1) (repeat tt n) _ Hnt f (fun _ => 0)) |
                        now apply exponent_nonneg | |].
  - intros _ a _. apply Hrange.
  - rewrite sum_const, repeat_length. field. lra.
  - rewrite <- repeat_as_each. apply probability_le.
    intros values [Hlength _]%support_repeat Hfar%Hevent.
    rewrite Qle_bool_iff, expect_repeat_sum, <- length_mean, Hlength.
    setoid_replace (of_nat n * mean f values - of_nat n * expect one f)
      with (of_nat n * (mean f values - expect one f)) by ring.
    rewrite Qabs_Qmult, (Qabs_pos (of_nat n)) by lra. now apply Qmult_le_l.
Qed.
