(** The mean and the variance of a sampled sum, and of Z_in - Z_out. *)

From Dicut Require Export Proofs.Sampling.Recursion.

Section SampleMean.
  Context {A : Type} (estimate : A -> random Q) (count : nat).
  Hypotheses (Hcount : (0 < count)%nat) (Hunit : forall a, in_unit (estimate a)).

  Definition sample_mean (items : list A) : random Q :=
    drawn <- sample count items ;; estimates <- each estimate drawn ;; Ret (average estimates).

  (** It is the average of independent copies of one number in [0, 1]. *)
  Lemma sample_mean_repeats items :
    items <> [] ->
    exists one, in_unit one /\ expected one == mean (fun a => expected (estimate a)) items
      /\ forall f, expect (sample_mean items) f
                   == expect (repeat_random count one) (fun values => f (average values)).
  Proof.
    destruct items as [| a items]; [easy |]. intros Hitems.
    exists (bind (choose a (a :: items)) estimate). split; [| split].
    - intros q (b & _ & Hq)%support_bind. exact (Hunit b q Hq).
    - unfold expected. now rewrite expect_bind, expect_choose.
    - intros f. unfold sample_mean, sample.
      rewrite <- (bind_assoc _ _ _ f), expect_map. apply each_after_repeat.
  Qed.

  Lemma sample_mean_moments items :
    let center := mean (fun a => expected (estimate a)) items in
    expected (sample_mean items) == center
    /\ of_nat count * expect (sample_mean items) (fun q => (q - center) * (q - center)) <= 1 # 4.
  Proof.
    destruct items as [| a items].
    { split; [reflexivity |]. change (of_nat count * 0 <= 1 # 4). lra. }
    destruct (sample_mean_repeats (a :: items)) as (one & Hone & Hcenter & Hlaw); [easy |].
    cbv zeta. unfold expected at 1. rewrite !Hlaw. setoid_rewrite <- Hcenter. unfold expected.
    setoid_rewrite <- (expect_repeat_mean one (fun q => q) count Hcount). split; [reflexivity |].
    rewrite (variance_repeat_mean one (fun q => q) count Hcount).
    exact (variance_range one (fun q => q) 0 1 Hone).
  Qed.
End SampleMean.

Lemma expect_scaled_sum D estimate lower f :
  expect (scaled_sum D estimate lower) f
  == expect (sample_mean estimate D lower) (fun q => f (size lower * q)).
Proof. unfold scaled_sum, sample_mean. rewrite !expect_bind. now setoid_rewrite expect_map. Qed.

Section Difference.
  Variables (G : graph) (chi : coloring) (D : nat) (estimate : vertex -> random Q) (v : vertex).
  Let into := in_low G chi v.
  Let out_of := out_low G chi v.
  Let Z := sampled_difference G chi D estimate v.

  Lemma expect_difference f :
    expect Z f
    == expect (sample_mean estimate D into) (fun a =>
       expect (sample_mean estimate D out_of) (fun b =>
       f (size into * a - (size out_of - size out_of * b)))).
  Proof.
    unfold Z, sampled_difference. rewrite expect_bind, expect_scaled_sum.
    apply expect_ext. intros a _. now rewrite expect_map, expect_scaled_sum.
  Qed.

  (** z_in - z_out, in terms of the means of x on each side. *)
  Lemma difference_of_means x :
    z_in G chi x v - z_out G chi x v
    == size into * mean x into - (size out_of - size out_of * mean x out_of).
  Proof. unfold z_in, z_out. rewrite !length_mean, sum_sub, sum_const. fold into out_of. ring. Qed.

  Hypotheses (HD : (0 < D)%nat) (Hunit : forall u, in_unit (estimate u)).
  Let q := fun u => expected (estimate u).
  Let d := z_in G chi q v - z_out G chi q v.

  Lemma difference_moments :
    expect Z (fun z => z - d) == 0
    /\ of_nat D * expect Z (fun z => (z - d) * (z - d)) <= (1 # 4) * (low G chi v * low G chi v).
  Proof.
    destruct (sample_mean_moments estimate D HD Hunit into) as [Hmean_in Hin].
    destruct (sample_mean_moments estimate D HD Hunit out_of) as [Hmean_out Hout].
    fold q in Hmean_in, Hin, Hmean_out, Hout. unfold expected in Hmean_in, Hmean_out.
    set (error := fun (l : list nat) a => size l * (a - mean q l)).
    assert (Hsplit : forall a b, size into * a - (size out_of - size out_of * b) - d
                                 == error into a + error out_of b).
    { intros. unfold d, error. rewrite difference_of_means. ring. }
    assert (Hcentered : expect (sample_mean estimate D into) (error into) == 0
                        /\ expect (sample_mean estimate D out_of) (error out_of) == 0).
    { unfold error. rewrite !expect_scale, !expect_sub, !expect_const, Hmean_in, Hmean_out. lra. }
    rewrite !expect_difference. setoid_rewrite Hsplit.
    rewrite expect_independent_add, expect_independent_square. destruct Hcentered as [-> ->].
    split; [lra |]. unfold error. rewrite !variance_scale.
    assert (Hshift : forall p c, of_nat D * expect p (fun a => (a - c) * (a - c)) <= 1 # 4 ->
                                 of_nat D * variance p (fun a => a - c) <= 1 # 4).
    { intros p c H. rewrite variance_moments. pose proof (of_nat_nonneg D).
      pose proof (square_nonneg (expect p (fun a => a - c))). nra. }
    apply Hshift in Hin, Hout. unfold low. fold into out_of.
    pose proof (Qmult_le_compat_r _ _ _ Hin (square_nonneg (size into))).
    pose proof (Qmult_le_compat_r _ _ _ Hout (square_nonneg (size out_of))).
    pose proof
      (Qmult_le_0_compat _ _ (of_nat_nonneg (length into)) (of_nat_nonneg (length out_of))).
    lra.
  Qed.
End Difference.
