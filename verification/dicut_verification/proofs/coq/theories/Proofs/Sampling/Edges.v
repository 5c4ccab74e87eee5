(** From the vertices to the edges and the value: Claim 7.19, and Lemmas 7.24, 7.25 and 7.27. *)

From Dicut Require Export Proofs.Sampling.Concentration Proofs.Pos.Instances.
From Dicut Require Import Statements.Sampling.

Lemma bias_from_miss X target delta :
  in_unit X -> 0 <= target <= 1 -> miss_chance X target delta <= delta ->
  Qabs (expected X - target) <= 2 * delta.
Proof.
  intros Hunit Htarget Hmiss. assert (0 <= miss_chance X target delta) by apply probability_range.
  unfold expected. rewrite <- (expect_const X target), <- expect_sub, expect_abs.
  rewrite (expect_le X _ (fun x => delta + indicator (Qle_bool delta (Qabs (x - target))))).
  - rewrite expect_add, expect_const. unfold miss_chance, probability in Hmiss. lra.
  - intros x Hx%Hunit. destruct (Qle_bool_spec delta (Qabs (x - target))); cbn [indicator]; [| lra].
    apply Qabs_case; lra.
Qed.

Theorem sampled_pos_mean_holds : sampled_pos_mean.
Proof.
  intros G chi alpha D u delta Haccurate ? [<- | []].
  apply bias_from_miss; [apply sampled_pos_in_unit | apply pos_fractional | assumption].
Qed.

Theorem sampled_edge_accuracy_holds : sampled_edge_accuracy.
Proof.
  intros G chi alpha D u v delta. unfold accurate_at, sampled_edge, edge_value. cbn [fst snd].
  generalize (sampled_pos_in_unit G chi alpha D u) (pos_fractional G chi alpha v).
  generalize (sampled_pos G chi alpha D u) (sampled_pos G chi alpha D v).
  generalize (pos G chi alpha u) (pos G chi alpha v). intros p q tail head Hunit Hq Htail Hhead.
  apply Qle_trans with (miss_chance tail p delta + miss_chance head q delta); [| lra].
  unfold miss_chance, probability. rewrite <- expect_independent_add, expect_bind.
  apply expect_le. intros x Hx%Hunit. rewrite expect_map. apply expect_le. intros y _.
  destruct (Qle_bool_spec (2 * delta) (Qabs (x * (1 - y) - p * (1 - q)))) as [Hfar |],
    (Qle_bool_spec delta (Qabs (x - p))) as [| ?%Qabs_Qlt_condition],
    (Qle_bool_spec delta (Qabs (y - q))) as [| ?%Qabs_Qlt_condition]; try easy. exfalso.
  assert (- delta < x * (q - y) < delta) by nra. assert (- delta < (1 - q) * (x - p) < delta) by nra.
  revert Hfar. apply Qabs_case; lra.
Qed.

Theorem sampled_edge_mean_holds : sampled_edge_mean.
Proof.
  intros G chi alpha D u v delta Hu Hv. apply Qle_trans with (2 * (2 * delta)); [| lra].
  apply bias_from_miss; [apply sampled_edge_in_unit | apply edge_value_range, pos_fractional |].
  now apply sampled_edge_accuracy_holds.
Qed.

Theorem sampled_value_accuracy_holds : sampled_value_accuracy.
Proof.
  intros G chi alpha D R b t Hproper Hedge Halpha HR Ht p Hbias. split.
  - apply (biased_sample_tail _ (edge_value p) G R b); auto using sampled_edge_in_unit.
    now intros q ?%Qle_bool_iff.
  - intros estimate s Hclose%Qabs_Qlt_condition Hsmall Hs.
    pose proof (pos_half_approximation_holds G chi alpha Hproper Halpha) as Hhalf. fold p in Hhalf.
    pose proof (quarter_bound_holds G (proper_loopless _ _ Hproper) Hedge).
    assert (0 <= (1 # 4) * s <= s * max_value G) by nra.
    assert (Hlow : ((1 # 2) - alpha - s) * max_value G <= estimate) by lra.
    assert (Hhigh : estimate <= (1 + s) * max_value G) by lra.
    apply (fun H => Qmult_le_compat_r _ _ (1 - s) H ltac:(lra)) in Hlow, Hhigh.
    assert (0 <= alpha * (s * max_value G) /\ 0 <= s * (s * max_value G)) by nra. lra.
Qed.

(** * Instances: at the triangle's top vertex, where P happens to be exact *)

Lemma triangle_unbiased : biased_at_most 0 triangle S (1 # 2) 2 [1; 0]%nat.
Proof. now intros u [<- | [<- | []]]. Qed.

Example sampled_pos_accuracy_instance :
  0 < 1 # 2 /\ (0 < 2)%nat /\ 0 <= 0 /\ 0 < 1 # 4
  /\ biased_at_most 0 triangle S (1 # 2) 2 (in_low triangle S 2 ++ out_low triangle S 2).
Proof. repeat split; [lia | easy | exact triangle_unbiased]. Qed.

Example sampled_pos_mean_instance : accurate_at (1 # 10) triangle S (1 # 2) 2 2.
Proof. easy. Qed.

Example neighbor_sample_concentration_instance : in_low triangle S 2 <> [] /\ (0 < 2)%nat /\ 0 < 1 # 4.
Proof. repeat split; [easy | lia]. Qed.

Example sampled_z_accuracy_instance :
  in_low triangle S 2 <> [] /\ biased_at_most 0 triangle S (1 # 2) 2 (in_low triangle S 2)
  /\ out_low triangle S 2 <> [] /\ biased_at_most 0 triangle S (1 # 2) 2 (out_low triangle S 2).
Proof. repeat split; try discriminate; now intros u [<- | []]. Qed.

Example sampled_z_difference_instance :
  0 < low triangle S 2
  /\ biased_at_most 0 triangle S (1 # 2) 2 (in_low triangle S 2 ++ out_low triangle S 2).
Proof. split; [easy | exact triangle_unbiased]. Qed.

Example sampled_edge_accuracy_instance :
  accurate_at (1 # 10) triangle S (1 # 2) 2 1 /\ accurate_at (1 # 10) triangle S (1 # 2) 2 2.
Proof. easy. Qed.

Example sampled_edge_mean_instance :
  accurate_at (1 # 10) triangle S (1 # 2) 2 1 /\ accurate_at (1 # 10) triangle S (1 # 2) 2 2.
Proof. exact sampled_edge_accuracy_instance. Qed.

Example edge_sample_concentration_instance : triangle <> [] /\ fractional first_alone.
Proof. split; [easy | apply boolean_fractional, first_alone_boolean]. Qed.

Example sampled_value_accuracy_instance :
  proper triangle S /\ triangle <> []
  /\ forall e, In e triangle ->
     Qabs (expected (sampled_edge triangle S (1 # 2) 2 e) - edge_value (pos triangle S (1 # 2)) e) <= 0.
Proof. split; [apply triangle_proper | split; [easy | now intros e [<- | [<- | [<- | []]]]]]. Qed.
