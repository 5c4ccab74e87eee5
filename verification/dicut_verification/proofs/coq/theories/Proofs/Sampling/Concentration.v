(** Samples are typical, so P is close to pos: Lemmas 7.17 and 7.26, and Claims 7.20 to 7.22. *)

From Dicut Require Export Proofs.Sampling.Moments Proofs.Hoeffding.Inequality Proofs.Pos.Half.
From Dicut Require Import Statements.Sampling.

Lemma tail_exponent n t : 0 <= 2 * of_nat n * (t * t).
Proof. pose proof (of_nat_nonneg n). pose proof (square_nonneg t). nra. Qed.

Lemma small_le chance larger c n t :
  exponentially_small larger c (2 * of_nat n * (t * t)) -> chance <= larger ->
  exponentially_small chance c (2 * of_nat n * (t * t)).
Proof. intros H. now apply (small_weaken _ _ _ _ _ H (tail_exponent n t)). Qed.

Lemma plain_sample_tail {A} (f : A -> Q) items n t :
  items <> [] -> (forall a, 0 <= f a <= 1) -> (0 < n)%nat -> 0 < t ->
  exponentially_small (miss_chance (drawn <- sample n items ;; Ret (mean f drawn)) (mean f items) t)
                      2 (2 * of_nat n * (t * t)).
Proof.
  destruct items as [| a items]; [easy |]. intros Hitems Hf Hn Ht.
  eapply small_le; [| apply Qle_lteq; right; apply probability_bind].
  apply (average_tail _ f); auto. intros drawn Hfar%Qle_bool_iff. now rewrite expect_choose.
Qed.

Lemma neighbor_sample_concentration_free :
  forall G chi alpha D v lower t,
  lower = in_low G chi v \/ lower = out_low G chi v -> lower <> [] -> (0 < D)%nat -> 0 < t ->
  let p := pos G chi alpha in
  exponentially_small (miss_chance (drawn <- sample D lower ;; Ret (mean p drawn)) (mean p lower) t)
                      2 (2 * of_nat D * (t * t)).
Proof.
  intros G chi alpha D v lower t _ Hlower. apply plain_sample_tail, pos_fractional. assumption.
Qed.

Lemma edge_sample_concentration_free :
  forall G x R t, G <> [] -> fractional x -> (0 < R)%nat -> 0 < t ->
  exponentially_small (miss_chance (drawn <- sample R G ;; Ret (value drawn x)) (value G x) t)
                      2 (2 * of_nat R * (t * t)).
Proof. intros G x R t Hedge Hx. apply plain_sample_tail; auto using edge_value_range. Qed.

(** A sample of estimates, each with a bias of at most b. *)
Lemma biased_sample_tail {A} (estimate : A -> random Q) target items n b t event :
  (forall a, in_unit (estimate a)) -> (0 < n)%nat -> 0 < t ->
  (forall a, In a items -> Qabs (expected (estimate a) - target a) <= b) ->
  (forall q, event q = true -> items <> [] /\ b + t <= Qabs (q - mean target items)) ->
  exponentially_small (probability (sample_mean estimate n items) event) 2 (2 * of_nat n * (t * t)).
Proof.
  intros Hunit Hn Ht Hbias Hevent. destruct items as [| first rest].
  { apply small_zero; [lra |]. apply expect_eq_const. intros q _. specialize (Hevent q).
    destruct (event q); [now destruct Hevent | reflexivity]. }
  set (items := first :: rest) in *. assert (Hitems : items <> []) by discriminate.
  destruct (sample_mean_repeats estimate n Hunit items Hitems) as (one & Hone & Hcenter & Hlaw).
  assert (Hclose : - b <= expected one - mean target items <= b).
  { rewrite Hcenter, <- mean_sub.
    split; [rewrite <- (mean_const (- b) items Hitems) | rewrite <- (mean_const b items Hitems)];
      apply mean_le; now intros a ?%Hbias%Qabs_Qle_condition. }
  eapply small_le; [| apply Qle_lteq; right; apply Hlaw].
  apply (average_tail one (fun q => q) n t (fun values => event (average values))); auto.
  intros values [_ Hfar]%Hevent. fold (average values) (expected one).
  revert Hfar. do 2 apply Qabs_case; lra.
Qed.

Section Vertex.
  Variables (G : graph) (chi : coloring) (alpha : Q) (D : nat) (b t : Q).
  Hypotheses (HD : (0 < D)%nat) (Ht : 0 < t).
  Let P := sampled_pos G chi alpha D.
  Let p := pos G chi alpha.

  (** The sample of one side strays. An empty side never does. *)
  Definition strays (lower : list vertex) (q : Q) : bool :=
    match lower with [] => false | _ => Qle_bool (b + t) (Qabs (q - mean p lower)) end.

  Lemma seldom_strays lower :
    biased_at_most b G chi alpha D lower ->
    exponentially_small (probability (sample_mean P D lower) (strays lower)) 2
      (2 * of_nat D * (t * t)).
  Proof.
    intros Hbias. apply (biased_sample_tail P p lower D b); auto; [apply sampled_pos_in_unit |].
    intros q. destruct lower; [easy | now intros ?%Qle_bool_iff].
  Qed.

  Lemma within_bound lower q :
    strays lower q = false ->
    size lower == 0
    \/ - ((b + t) * size lower) < size lower * (q - mean p lower) < (b + t) * size lower.
  Proof.
    destruct lower as [| u rest]; [now left |]. right. unfold strays in H.
    destruct (Qle_bool_spec (b + t) (Qabs (q - mean p (u :: rest))))
      as [| Hclose%Qabs_Qlt_condition];
      [discriminate |]. pose proof (length_pos (u :: rest) ltac:(easy)). nra.
  Qed.

  Lemma side_tail lower event :
    lower <> [] -> biased_at_most b G chi alpha D lower ->
    (forall total, event total = true -> (b + t) * size lower <= Qabs (total - sum p lower)) ->
    exponentially_small (probability (scaled_sum D P lower) event) 2 (2 * of_nat D * (t * t)).
  Proof.
    intros Hlower%length_pos Hbias Hevent. apply (small_le _ _ _ _ _ (seldom_strays lower Hbias)).
    unfold probability at 1. rewrite expect_scaled_sum. apply probability_le.
    intros q _ Hfar%Hevent.
    destruct (strays lower q) eqn:Hnear; [reflexivity | exfalso]. apply within_bound in Hnear.
    rewrite <- length_mean in Hfar. revert Hfar. apply Qabs_case; lra.
  Qed.

  Lemma difference_tail v :
    0 < low G chi v -> biased_at_most b G chi alpha D (in_low G chi v ++ out_low G chi v) ->
    exponentially_small
      (miss_chance (sampled_difference G chi D P v) (z_in G chi p v - z_out G chi p v)
                                     ((b + t) * low G chi v)) 4 (2 * of_nat D * (t * t)).
  Proof.
    intros Hlow Hbias. eapply (small_union _ _ _ 2 2 _ (tail_exponent D t));
      [| apply (seldom_strays (in_low G chi v)) | apply (seldom_strays (out_low G chi v))];
      [| intros u Hu; auto with datatypes ..].
    unfold miss_chance, probability. rewrite expect_difference, <- expect_independent_add.
    apply expect_le. intros x _. apply expect_le. intros y _.
    destruct (Qle_bool_spec ((b + t) * low G chi v) (Qabs (size (in_low G chi v) * x
      - (size (out_low G chi v) - size (out_low G chi v) * y) -
        (z_in G chi p v - z_out G chi p v))))
      as [Hfar |], (strays _ x) eqn:Hx, (strays _ y) eqn:Hy; try easy. exfalso.
    apply within_bound in Hx, Hy. rewrite difference_of_means in Hfar. unfold low in *.
    destruct Hx as [Hx | Hx], Hy as [Hy | Hy]; rewrite ?Hx, ?Hy in Hfar; revert Hfar;
      apply Qabs_case; lra.
  Qed.
End Vertex.

Lemma sampled_z_accuracy_free :
  forall G chi alpha D v b t, (0 < D)%nat -> 0 < t ->
  let into := in_low G chi v in
  let out_of := out_low G chi v in
  let Z_in := scaled_sum D (sampled_pos G chi alpha D) into in
  let Z_out := total <- scaled_sum D (sampled_pos G chi alpha D) out_of ;;
  Ret (size out_of - total) in
  (into <> [] -> biased_at_most b G chi alpha D into ->
   exponentially_small (miss_chance Z_in (z_in G chi (pos G chi alpha) v) ((b + t) * size into))
                       2 (2 * of_nat D * (t * t))) /\
  (out_of <> [] -> biased_at_most b G chi alpha D out_of ->
   exponentially_small (miss_chance Z_out (z_out G chi (pos G chi alpha) v) ((b + t) * size out_of))
                       2 (2 * of_nat D * (t * t))).
Proof.
  intros G chi alpha D v b t HD Ht. cbv zeta. split; intros Hlower Hbias.
  - apply (side_tail G chi alpha D b); auto. intros total. apply Qle_bool_iff.
  - eapply small_le; [| apply Qle_lteq; right; apply probability_bind].
    apply (side_tail G chi alpha D b); auto. intros total. rewrite Qle_bool_iff. unfold z_out.
    rewrite sum_sub, sum_const. do 2 apply Qabs_case; lra.
Qed.

Lemma sampled_z_difference_free :
  forall G chi alpha D v b t, 0 < low G chi v -> (0 < D)%nat -> 0 < t ->
  biased_at_most b G chi alpha D (in_low G chi v ++ out_low G chi v) ->
  let Z := sampled_difference G chi D (sampled_pos G chi alpha D) v in
  let z := z_in G chi (pos G chi alpha) v - z_out G chi (pos G chi alpha) v in
  exponentially_small (miss_chance Z z ((b + t) * low G chi v)) 4 (2 * of_nat D * (t * t)).
Proof. intros G chi alpha D v b t Hlow HD Ht. now apply difference_tail. Qed.

Lemma sampled_pos_accuracy_free :
  forall G chi alpha D v b t, 0 < alpha -> (0 < D)%nat -> 0 <= b -> 0 < t ->
  biased_at_most b G chi alpha D (in_low G chi v ++ out_low G chi v) ->
  exponentially_small
    (miss_chance (sampled_pos G chi alpha D v) (pos G chi alpha v) ((b + t) / alpha))
                      4 (2 * of_nat D * (t * t)).
Proof.
  intros G chi alpha D v b t Halpha HD Hb Ht Hbias.
  set (Z := sampled_difference G chi D (sampled_pos G chi alpha D) v).
  set (z := z_in G chi (pos G chi alpha) v - z_out G chi (pos G chi alpha) v).
  set (placed := fun s => cutoff s (y_in G chi alpha v) (y_out G chi alpha v)).
  assert (Hchance : miss_chance (sampled_pos G chi alpha D v) (pos G chi alpha v) ((b + t) / alpha)
                    == probability Z
                      (fun s => Qle_bool ((b + t) / alpha) (Qabs (placed s - placed z)))).
  { unfold miss_chance, probability. rewrite (sampled_pos_equation G chi alpha D v _), pos_equation.
    exact (expect_map Z placed _). }
  assert (Hdistance : 0 < (b + t) / alpha) by (apply Qlt_shift_div_l; lra).
  destruct (Qlt_le_dec 0 (low G chi v)) as [Hlow | Hlow].
  - apply (small_le _ _ _ _ _ (difference_tail G chi alpha D b t HD Ht v Hlow Hbias)).
    rewrite Hchance. apply probability_le. intros s _. rewrite !Qle_bool_iff. intros Hfar.
    pose proof (width_bound G chi alpha v) as Hwidth.
    eapply Qle_trans; [| apply (cutoff_slope s z (y_in G chi alpha v) (y_out G chi alpha v)); nra].
    setoid_replace ((b + t) * low G chi v) with ((b + t) / alpha * (alpha * low G chi v))
      by (field; lra).
    apply Qmult_le_compat_nonneg; split; assumption || nra.
  - apply small_zero; [lra |]. rewrite Hchance. unfold low in Hlow. rewrite <- of_nat_add in Hlow.
    apply (of_nat_le_iff _ 0) in Hlow. unfold Z, z, sampled_difference, z_in, z_out.
    destruct (in_low G chi v), (out_low G chi v); try (cbn in Hlow; lia).
    change (indicator (Qle_bool ((b + t) / alpha) (Qabs (placed 0 - placed 0))) == 0).
    destruct (Qle_bool_spec ((b + t) / alpha) (Qabs (placed 0 - placed 0))) as [H |];
      [| reflexivity].
    rewrite Qabs_pos in H; lra.
Qed.
