(** The sampling lemmas at the paper's own constants, by induction on the colour. *)

From Dicut Require Export Proofs.Sampling.Edges Proofs.Sampling.Powers Definitions.Machine.
From Dicut Require Import Statements.Sampling.

Lemma miss_chance_falls X target near far :
  near <= far -> miss_chance X target far <= miss_chance X target near.
Proof. intros H. apply probability_le. intros x _. rewrite !Qle_bool_iff. lra. Qed.

Lemma accurate_at_larger small large G chi alpha D u :
  small <= large -> accurate_at small G chi alpha D u -> accurate_at large G chi alpha D u.
Proof. unfold accurate_at. intros H Hsmall. rewrite (miss_chance_falls _ _ _ _ H). lra. Qed.

Lemma lower_colors G chi v u : In u (in_low G chi v ++ out_low G chi v) -> (chi u < chi v)%nat.
Proof. now intros [[_ ?]%in_low_iff | [_ ?]%out_low_iff]%in_app_iff. Qed.

Section Setting.
  Context {epsilon : Q} {k D : nat} {chi : coloring} (Hsetting : paper_setting epsilon k D chi).
  Variable G : graph.
  Notation alpha := (epsilon ^ 5).
  Notation delta := (tolerance epsilon k).

  Lemma bias_below a vs :
    (forall u, In u vs -> (chi u < a)%nat /\ accurate_at (delta (chi u)) G chi alpha D u) ->
    biased_at_most (2 * delta (a - 1)) G chi alpha D vs.
  Proof.
    intros H u [Hlower Hu]%H. apply (sampled_pos_mean_free G chi alpha D u); [| now left].
    revert Hu. apply accurate_at_larger, (tolerance_rises Hsetting). lia.
  Qed.

  Lemma paper_accuracy v : accurate_at (delta (chi v)) G chi alpha D v.
  Proof.
    induction v as [v IH] using (induction_ltof1 _ chi).
    pose proof (power_positive Hsetting 5 : 0 < alpha) as Halpha.
    pose proof (tolerance_positive Hsetting (chi v - 1)).
    pose proof (tolerance_step Hsetting (chi v) (proj2 (proj2 Hsetting) v)).
    set (d := delta (chi v - 1)) in *. unfold accurate_at.
    rewrite (miss_chance_falls _ _ ((2 * d + 8 * d) / alpha)) by (apply Qle_shift_div_r; lra).
    apply Qle_trans with ((1 # 2) * 4 * d); [| lra].
    apply (tolerable_tail Hsetting _ _ _ (8 * d)); fold d; try lra.
    apply sampled_pos_accuracy_free; try lra; [exact (some_sample Hsetting) |].
    apply bias_below. intros u Hu%lower_colors. auto.
  Qed.

  Lemma paper_bias a vs :
    (forall u, In u vs -> chi u < a)%nat -> biased_at_most (2 * delta (a - 1)) G chi alpha D vs.
  Proof. intros H. apply bias_below. auto using paper_accuracy. Qed.

  Lemma accurate_everywhere v : accurate_at (delta k) G chi alpha D v.
  Proof.
    eapply accurate_at_larger; [| apply paper_accuracy]. apply (tolerance_rises Hsetting), Hsetting.
  Qed.

  Lemma paper_edge_bias e :
    Qabs (expected (sampled_edge G chi alpha D e) - edge_value (pos G chi alpha) e)
    <= 10 * delta k < alpha.
  Proof.
    pose proof (tolerance_positive Hsetting k).
    assert (100 * delta k < alpha) by (apply (power_gap Hsetting 5); lia). split; [| lra].
    destruct e as [u v]. apply Qle_trans with (4 * delta k); [| lra].
    apply sampled_edge_mean_free; apply accurate_everywhere.
  Qed.

  (** The tail of Claim 7.21 and its corollary, where b = 2 d and t = 8 d. *)
  Lemma ten_tolerances X target edges c a :
    let d := delta a in
    0 <= c ->
    exponentially_small (miss_chance X target ((2 * d + 8 * d) * edges)) c
      (2 * of_nat D * (8 * d * (8 * d))) ->
    miss_chance X target (10 * d * edges) <= c * d.
  Proof.
    intros d Hc H. pose proof (tolerance_positive Hsetting a : 0 < d).
    rewrite (miss_chance_falls _ _ ((2 * d + 8 * d) * edges)) by lra.
    rewrite (tolerable_tail Hsetting _ _ a _ H Hc); fold d; nra.
  Qed.
End Setting.

Theorem sampled_pos_accuracy_holds : sampled_pos_accuracy.
Proof. split; [exact sampled_pos_accuracy_free | intros; now apply paper_accuracy]. Qed.

Theorem sampled_pos_mean_holds : sampled_pos_mean.
Proof. split; [exact sampled_pos_mean_free | intros; now apply paper_bias]. Qed.

Theorem neighbor_sample_concentration_holds : neighbor_sample_concentration.
Proof.
  split; [exact neighbor_sample_concentration_free |].
  intros epsilon k D chi G v lower Hsetting Hside Hlower p delta.
  apply Qle_trans with ((1 # 2) * 2 * delta); [| lra].
  apply (tolerable_tail Hsetting _ _ _ delta); [| lra | apply Qle_refl].
  apply (neighbor_sample_concentration_free G chi _ D v); auto;
    [exact (some_sample Hsetting) | apply (tolerance_positive Hsetting)].
Qed.

Theorem sampled_z_accuracy_holds : sampled_z_accuracy.
Proof.
  split; [exact sampled_z_accuracy_free |]. intros epsilon k D chi G v Hsetting p P delta.
  pose proof (tolerance_positive Hsetting _ : 0 < delta).
  destruct (sampled_z_accuracy_free G chi (epsilon ^ 5) D v (2 * delta) (8 * delta)
              (some_sample Hsetting) ltac:(lra)) as [Hin Hout].
  split; intros Hlower; (apply (ten_tolerances Hsetting); [lra |]); [apply Hin | apply Hout];
    auto; apply (paper_bias Hsetting); intros u Hu; apply (lower_colors G); auto with datatypes.
Qed.

Theorem sampled_z_difference_holds : sampled_z_difference.
Proof.
  split; [exact sampled_z_difference_free |]. intros epsilon k D chi G v Hsetting Hlow. cbv zeta.
  pose proof (tolerance_positive Hsetting (chi v - 1)). apply (ten_tolerances Hsetting); [lra |].
  apply sampled_z_difference_free; [assumption | exact (some_sample Hsetting) | lra |].
  apply (paper_bias Hsetting), lower_colors.
Qed.

Theorem sampled_edge_accuracy_holds : sampled_edge_accuracy.
Proof.
  split; [exact sampled_edge_accuracy_free |]. intros epsilon k D chi G [u v] Hsetting.
  apply sampled_edge_accuracy_free; now apply accurate_everywhere.
Qed.

Theorem sampled_edge_mean_holds : sampled_edge_mean.
Proof. split; [exact sampled_edge_mean_free | intros; now apply paper_edge_bias]. Qed.

Theorem edge_sample_concentration_holds : edge_sample_concentration.
Proof.
  split; [exact edge_sample_concentration_free |]. intros epsilon k D chi G x Hsetting Hedge Hx.
  pose proof (power_positive Hsetting 20 : 0 < epsilon ^ 20). pose proof (some_color Hsetting).
  apply Qle_trans with ((1 # 2) * 2 * epsilon ^ 20); [| lra].
  apply (tail_at_most _ _ (of_nat D) (epsilon ^ 5)); try lra;
    [| apply (fan_out_large Hsetting 5 20); lia].
  exact (edge_sample_concentration_free G x D _ Hedge Hx (some_sample Hsetting)
    (power_positive Hsetting 5)).
Qed.

Theorem sampled_value_accuracy_holds : sampled_value_accuracy.
Proof.
  split; [exact sampled_value_accuracy_free |]. intros epsilon k D chi G Hsetting Hproper Hedge.
  pose proof (paper_edge_bias Hsetting G) as Hbias. pose proof (some_color Hsetting).
  pose proof (fan_out_large Hsetting 5 10 ltac:(lia)) as Hlarge.
  pose proof (power_positive Hsetting 5) as Halpha. pose proof (power_positive Hsetting 10).
  pose proof (power_gap Hsetting 0 5 ltac:(lia) : 100 * epsilon ^ 5 < 1).
  change (Z.of_nat 5) with 5%Z in *. change (Z.of_nat 10) with 10%Z in *.
  set (alpha := epsilon ^ 5) in *. set (failure := epsilon ^ 10) in *. clearbody alpha failure.
  destruct (sampled_value_accuracy_free G chi alpha D D alpha alpha) as [Htail Hinside];
    try assumption; [lra | exact (some_sample Hsetting) | intros e _; specialize (Hbias e); lra |].
  apply (tail_at_most _ _ _ _ failure) in Htail; [| lra | lra | assumption].
  cbv zeta. rewrite probability_bind. set (X := sampled_mean G chi alpha D D G) in *.
  apply Qle_trans with (1 - miss_chance X (value G (pos G chi alpha)) (alpha + alpha)); [lra |].
  unfold miss_chance. rewrite <- probability_not. apply probability_le. intros estimate _.
  destruct (Qle_bool_spec (alpha + alpha) (Qabs (estimate - value G (pos G chi alpha))))
    as [| Hnear];
    [discriminate | intros _].
  specialize (Hinside estimate (100 * alpha) Hnear ltac:(lra) ltac:(lra)).
  unfold approximates. rewrite andb_true_iff, !Qle_bool_iff. pose proof (max_value_range G). nra.
Qed.
