(** From the vertices to the edges and the value: Claim 7.19, and Lemmas 7.24, 7.25 and 7.27. *)

From Dicut Require Export Proofs.Sampling.Concentration.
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

Lemma sampled_pos_mean_free :
  forall G chi alpha D u delta,
  accurate_at delta G chi alpha D u -> biased_at_most (2 * delta) G chi alpha D [u].
Proof.
  intros G chi alpha D u delta Haccurate ? [<- | []].
  apply bias_from_miss; [apply sampled_pos_in_unit | apply pos_fractional | assumption].
Qed.

Lemma sampled_edge_accuracy_free :
  forall G chi alpha D u v delta,
  accurate_at delta G chi alpha D u -> accurate_at delta G chi alpha D v ->
  miss_chance (sampled_edge G chi alpha D (u, v)) (edge_value (pos G chi alpha) (u, v)) (2 * delta)
  <= 2 * delta.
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
  assert (- delta < x * (q - y) < delta) by nra.
  assert (- delta < (1 - q) * (x - p) < delta) by nra.
  revert Hfar. apply Qabs_case; lra.
Qed.

Lemma sampled_edge_mean_free :
  forall G chi alpha D u v delta,
  accurate_at delta G chi alpha D u -> accurate_at delta G chi alpha D v ->
  Qabs (expected (sampled_edge G chi alpha D (u, v)) - edge_value (pos G chi alpha) (u, v))
  <= 4 * delta.
Proof.
  intros G chi alpha D u v delta Hu Hv. apply Qle_trans with (2 * (2 * delta)); [| lra].
  apply bias_from_miss; [apply sampled_edge_in_unit | apply edge_value_range, pos_fractional |].
  now apply sampled_edge_accuracy_free.
Qed.

Lemma sampled_value_accuracy_free :
  forall G chi alpha D R b t, proper G chi -> G <> [] -> 0 <= alpha -> (0 < R)%nat -> 0 < t ->
  let p := pos G chi alpha in
  (forall e, In e G -> Qabs (expected (sampled_edge G chi alpha D e) - edge_value p e) <= b) ->
  exponentially_small (miss_chance (sampled_mean G chi alpha D R G) (value G p) (b + t))
                      2 (2 * of_nat R * (t * t)) /\
  forall estimate s, Qabs (estimate - value G p) < b + t -> b + t <= (1 # 4) * s -> s <= 1 ->
  ((1 # 2) - alpha - (3 # 2) * s) * max_value G <= (1 - s) * estimate <= max_value G.
Proof.
  intros G chi alpha D R b t Hproper Hedge Halpha HR Ht p Hbias. split.
  - apply (biased_sample_tail _ (edge_value p) G R b); auto using sampled_edge_in_unit.
    now intros q ?%Qle_bool_iff.
  - intros estimate s Hclose%Qabs_Qlt_condition Hsmall Hs.
    pose proof (pos_half_approximation_holds G chi alpha Hproper Halpha) as [Hhalf _].
    fold p in Hhalf.
    pose proof (quarter_bound_holds G (proper_loopless _ _ Hproper) Hedge).
    assert (0 <= (1 # 4) * s <= s * max_value G) by nra.
    assert (Hlow : ((1 # 2) - alpha - s) * max_value G <= estimate) by lra.
    assert (Hhigh : estimate <= (1 + s) * max_value G) by lra.
    apply (fun H => Qmult_le_compat_r _ _ (1 - s) H ltac:(lra)) in Hlow, Hhigh.
    assert (0 <= alpha * (s * max_value G) /\ 0 <= s * (s * max_value G)) by nra. lra.
Qed.
