(** Propositions 3.8, 3.10, 3.11, 3.14 and 3.15: each is a triangle inequality, term by term. *)

From Dicut Require Export Statements.Distributions Proofs.Probability.Sums.

Lemma abs_scale c x : 0 <= c -> Qabs (c * x) == c * Qabs x.
Proof. intros H. now rewrite Qabs_Qmult, (Qabs_pos c H). Qed.

Theorem expectation_shift_holds : expectation_shift.
Proof.
  intros A outcomes X Y f [_ HX] [_ HY] Hf.
  assert (Hcenter : expectation outcomes X f - expectation outcomes Y f
                    == sum (fun s => (X s - Y s) * (f s - (1 # 2))) outcomes).
  { rewrite (sum_ext _ (fun s => X s * f s - Y s * f s - (1 # 2) * (X s - Y s))) by (intros; ring).
    rewrite !sum_sub, sum_scale, sum_sub, HX, HY. unfold expectation. ring. }
  rewrite Hcenter. eapply Qle_trans; [apply sum_abs|].
  unfold total_variation, l1_distance. rewrite <- sum_scale. apply sum_le. intros s Hs%Hf.
  rewrite Qabs_Qmult, Qmult_comm. apply Qmult_le_compat_r; [|apply Qabs_nonneg].
  apply Qabs_Qle_condition. lra.
Qed.

Lemma l1_of_sums {A B} (inputs : list A) (outputs : list B) (F G : A -> B -> Q) :
  l1_distance outputs (fun t => sum (fun s => F s t) inputs) (fun t => sum (fun s => G s t) inputs)
  <= sum (fun s => l1_distance outputs (F s) (G s)) inputs.
Proof.
  unfold l1_distance. rewrite (sum_swap _ inputs). apply sum_le. intros t _.
  rewrite <- sum_sub. apply sum_abs.
Qed.

Lemma l1_of_multiples {A} (outcomes : list A) X a b : distribution outcomes X ->
  l1_distance outcomes (fun s => a * X s) (fun s => b * X s) == Qabs (a - b).
Proof.
  intros [Hpos Htotal]. unfold l1_distance. rewrite (sum_ext _ (fun s => X s * Qabs (a - b))).
  - rewrite sum_scale_r, Htotal. ring.
  - intros s Hs. rewrite <- abs_scale by auto. apply Qabs_wd. ring.
Qed.

Theorem data_processing_holds : data_processing.
Proof.
  intros A B inputs outputs F X Y HF. apply Qmult_le_l; [reflexivity|].
  eapply Qle_trans; [apply (l1_of_sums inputs outputs (fun s t => X s * F s t))|].
  apply sum_le. intros s Hs. rewrite l1_of_multiples by auto. apply Qle_refl.
Qed.

Lemma l1_at_most_differ {A} (outcomes : list A) X Y :
  distribution outcomes X -> distribution outcomes Y ->
  l1_distance outcomes X Y <= 2 * indicator (differ outcomes X Y).
Proof.
  intros [HX HX1] [HY HY1]. unfold differ, l1_distance.
  destruct (forallb _ _) eqn:Hsame; cbn [negb indicator].
  - rewrite sum_zero; [lra|]. intros s Hs. rewrite forallb_forall in Hsame.
    apply Hsame, Qeq_bool_eq in Hs. apply Qabs_case; lra.
  - apply Qle_trans with (sum (fun s => X s + Y s) outcomes); [|rewrite sum_add; lra].
    apply sum_le. intros s Hs. specialize (HX s Hs). specialize (HY s Hs). apply Qabs_case; lra.
Qed.

Theorem differing_kernels_holds : differing_kernels.
Proof.
  intros A B inputs outputs F G X [HX _] HFG. unfold total_variation.
  enough (l1_distance outputs (compose_kernel inputs F X) (compose_kernel inputs G X)
          <= 2 * chance inputs X (fun s => differ outputs (F s) (G s))) by lra.
  eapply Qle_trans;
    [apply (l1_of_sums inputs outputs (fun s t => X s * F s t) (fun s t => X s * G s t))|].
  unfold chance, expectation. rewrite <- sum_scale. apply sum_le. intros s Hs.
  specialize (HX s Hs). destruct (HFG s Hs) as [HF HG].
  pose proof (l1_at_most_differ outputs _ _ HF HG) as Hdiffer. unfold l1_distance in *.
  rewrite (sum_ext _ (fun t => X s * Qabs (F s t - G s t))), sum_scale; [nra|].
  intros t _. rewrite <- abs_scale by easy. apply Qabs_wd. ring.
Qed.

Theorem normalization_holds : normalization.
Proof.
  intros A outcomes X Y [_ HX] HY (s & Hs & Hnonzero). set (total := sum Y outcomes).
  assert (Htotal : 0 < total).
  { pose proof (sum_term_le Y outcomes s HY Hs). specialize (HY s Hs). unfold total. lra. }
  assert (Hscaled : distribution outcomes (normalize outcomes Y)).
  { unfold normalize. fold total. split.
    - intros a Ha%HY. apply Qle_shift_div_l; lra.
    - unfold Qdiv. rewrite sum_scale_r. fold total. field. lra. }
  split; [exact Hscaled|].
  pose proof (l1_of_multiples outcomes _ total 1 Hscaled) as Hrescale.
  pose proof (sum_abs (fun s => Y s - X s) outcomes) as Hgap. rewrite sum_sub, HX in Hgap.
  fold total (l1_distance outcomes Y X) in Hgap. rewrite <- Hrescale in Hgap.
  unfold total_variation. set (moved := l1_distance outcomes (fun s => total * _) _) in Hgap.
  enough (l1_distance outcomes X (normalize outcomes Y) <= l1_distance outcomes Y X + moved) by lra.
  unfold moved, l1_distance. rewrite <- sum_add. apply sum_le. intros a _.
  assert (total * normalize outcomes Y a == Y a) by (unfold normalize; fold total; field; lra).
  repeat apply Qabs_case; lra.
Qed.

Theorem mean_from_tail_holds : mean_from_tail.
Proof.
  intros A outcomes X f mu delta [HX HX1] Hf Hmu Hdelta Htail.
  set (far := fun s => Qle_bool delta (Qabs (f s - mu))) in *.
  assert (Hcenter : expectation outcomes X f - mu == sum (fun s => X s * (f s - mu)) outcomes).
  { rewrite (sum_ext _ (fun s => X s * f s - mu * X s)) by (intros; ring).
    rewrite sum_sub, sum_scale, HX1. unfold expectation. ring. }
  rewrite Hcenter. eapply Qle_trans; [apply sum_abs|].
  apply Qle_trans with (sum (fun s => delta * X s + X s * indicator (far s)) outcomes).
  - apply sum_le. intros s Hs. specialize (HX s Hs). specialize (Hf s Hs).
    rewrite abs_scale by easy.
    enough (Qabs (f s - mu) <= delta + indicator (far s)) by nra.
    destruct (far s) eqn:E; cbn [indicator]; [apply Qabs_case; lra|].
    apply not_true_iff_false in E. unfold far in E. rewrite Qle_bool_iff in E. lra.
  - rewrite sum_add, sum_scale, HX1. unfold chance, expectation in Htail. lra.
Qed.

(** * Instances, on two coins *)

Definition sides : list bool := [true; false].
Definition coin (heads : Q) (side : bool) : Q := if side then heads else 1 - heads.

Lemma coin_distribution heads : 0 <= heads <= 1 -> distribution sides (coin heads).
Proof. intros H. split; [intros [|] _|]; simpl; lra. Qed.

Example expectation_shift_instance :
  Qabs (expectation sides (coin (1 # 2)) indicator - expectation sides (coin (1 # 3)) indicator)
  <= total_variation sides (coin (1 # 2)) (coin (1 # 3)).
Proof. apply expectation_shift_holds; auto using indicator_range; now apply coin_distribution. Qed.

Example data_processing_instance :
  let noisy side := coin (coin (1 # 4) side) in
  total_variation sides (compose_kernel sides noisy (coin 1)) (compose_kernel sides noisy (coin 0))
  <= total_variation sides (coin 1) (coin 0).
Proof. apply data_processing_holds. intros [|] _; now apply coin_distribution. Qed.

Example differing_kernels_instance :
  let F side := coin (indicator side) in
  let G (side : bool) := coin 1 in
  let X := coin (1 # 3) in
  total_variation sides (compose_kernel sides F X) (compose_kernel sides G X)
  <= chance sides X (fun side => differ sides (F side) (G side)).
Proof.
  apply differing_kernels_holds; [|intros [|] _; split]; now apply coin_distribution.
Qed.

Example normalization_instance :
  total_variation sides (coin (1 # 3)) (normalize sides indicator)
  <= l1_distance sides indicator (coin (1 # 3)).
Proof.
  apply normalization_holds; [now apply coin_distribution|intros; apply indicator_range|].
  exists true. split; [now left|easy].
Qed.

Example mean_from_tail_instance :
  Qabs (expectation sides (coin (1 # 10)) indicator - 0) <= 2 * (1 # 10).
Proof. apply mean_from_tail_holds; auto using indicator_range; now try apply coin_distribution. Qed.
