(** The estimate is a (1/2 - epsilon)-approximation with probability 9/10.

    It can fail in two ways, each with probability 1/20: the colouring spoils a share epsilon of a
    best cut, or the mean of the roots strays by epsilon/24. *)

From Dicut Require Export Proofs.Multipass.MachineLaw Proofs.Sampling.FanOut Proofs.Coloring.Score.

Lemma approximates_iff epsilon best estimate :
  approximates epsilon best estimate = true <-> ((1 # 2) - epsilon) * best <= estimate <= best.
Proof. unfold approximates. now rewrite andb_true_iff, !Qle_bool_iff. Qed.

Lemma shrunk_estimate epsilon best target estimate :
  0 < epsilon <= 1 -> 1 # 4 <= best ->
  (1 # 2) * (1 - epsilon) * best - (1 # 16) * epsilon <= target <= best ->
  Qabs (estimate - target) <= (1 # 24) * epsilon ->
  ((1 # 2) - epsilon) * best <= (1 - (1 # 6) * epsilon) * estimate <= best.
Proof.
  intros Hepsilon Hbest Htarget Hclose%Qabs_Qle_condition.
  assert (epsilon <= 4 * epsilon * best) by nra.
  assert (0 <= epsilon * (epsilon * best)) by nra.
  assert (Hlow : ((1 # 2) - (11 # 12) * epsilon) * best <= estimate) by lra.
  assert (Hhigh : estimate <= (1 + (1 # 6) * epsilon) * best) by lra.
  apply (Qmult_le_l _ _ (1 - (1 # 6) * epsilon)) in Hlow, Hhigh; lra.
Qed.

Lemma cut_of_kept G chi x :
  cut_edges (drop_monochromatic G chi) x == cut_edges G x - spoiled G chi x.
Proof.
  unfold cut_edges, spoiled, drop_monochromatic. rewrite sum_filter, <- sum_sub.
  apply sum_ext. intros e _. rewrite indicator_not. ring.
Qed.

Section Accuracy.
  Variables (G : graph) (x : assignment) (epsilon : Q).
  Hypotheses (Hloopless : loopless G) (Hedge : G <> []) (Hepsilon : 0 < epsilon <= 1).
  Hypotheses (Hx : fractional x) (Hbest : value G x == max_value G).

  Definition spoils (chi : coloring) : bool := Qle_bool (epsilon * cut_edges G x) (spoiled G chi x).

  Lemma seldom_spoils n k :
    vertices_below n G -> 20 <= of_nat k * epsilon ->
    probability (color_seed k n) (fun drawn => spoils (hash_color k drawn)) <= 1 # 20.
  Proof.
    intros Hn Hk.
    assert (Hcolors : (0 < k)%nat) by (destruct k; [rewrite of_nat_0 in Hk; lra | lia]).
    assert (Hcut : 0 < cut_edges G x).
    { rewrite <- size_value, Hbest. pose proof (length_pos G Hedge).
      pose proof (quarter_bound_holds G Hloopless Hedge). nra. }
    set (chance := probability _ _). pose proof (probability_range _ _ : 0 <= chance <= 1).
    assert (Hmarkov : epsilon * cut_edges G x * chance <= / of_nat k * cut_edges G x).
    { unfold cut_edges at 2. rewrite <- (monochromatic_weight k Hcolors n) by assumption.
      apply markov.
      - intros drawn _. apply sum_nonneg. intros e _.
        apply Qmult_le_0_compat; [apply indicator_range | now apply edge_value_range].
      - intros drawn _. apply Qle_bool_iff. }
    pose proof (of_nat_pos k Hcolors). assert (of_nat k * / of_nat k == 1) by (field; lra).
    assert (epsilon * chance <= / of_nat k) by (apply (Qmult_le_l _ _ _ Hcut); lra).
    assert (of_nat k * epsilon * chance <= 1) by nra. nra.
  Qed.

  Variables (D R : nat) (chi : coloring).
  Hypothesis HD : 16 <= of_nat D * (epsilon * epsilon).
  Hypothesis HR : 2880 <= of_nat R * (epsilon * epsilon).
  Hypothesis Hgood : spoils chi = false.
  Let kept := drop_monochromatic G chi.
  Let share := size kept / size G.
  Let center := value kept (mean_pos G chi 0 D).

  Lemma target_range :
    (1 # 2) * (1 - epsilon) * max_value G - (1 # 16) * epsilon <= share * center <= max_value G.
  Proof.
    pose proof (length_pos G Hedge) as Hm. set (q := mean_pos G chi 0 D) in *.
    assert (Hcut : size G * (share * center) == cut_edges kept q)
      by (rewrite <- size_value; unfold share, center; field; lra).
    split; apply (Qmult_le_l _ _ _ Hm); rewrite Hcut; unfold kept.
    - unfold q.
      rewrite <- (mean_pos_cuts_half G chi x 0 ((1 # 4) * epsilon) D) by (assumption || lra).
      unfold spoils in Hgood.
      destruct (Qle_bool_spec (epsilon * cut_edges G x) (spoiled G chi x)) as [| H];
        [discriminate |]. rewrite cut_of_kept. rewrite <- size_value, Hbest in *. lra.
    - pose proof (mean_pos_fractional G chi 0 D : fractional q) as Hq.
      assert (0 <= spoiled G chi q).
      { apply sum_nonneg. intros e _.
        apply Qmult_le_0_compat; [apply indicator_range | now apply edge_value_range]. }
      rewrite cut_of_kept, <- size_value. pose proof (value_le_max_value G q Hloopless Hq). nra.
  Qed.

  Lemma share_range : 0 <= share <= 1.
  Proof.
    pose proof (length_pos G Hedge). pose proof (of_nat_nonneg (length kept)).
    split; [apply Qle_shift_div_l | apply Qle_shift_div_r]; try lra.
    unfold kept, drop_monochromatic. rewrite <- sum_indicator, (sum_le_const _ 1); [lra |].
    intros. apply indicator_range.
  Qed.

  Lemma accurate_under_good_coloring shrink :
    shrink == (1 # 6) * epsilon ->
    19 # 20 <= probability (multipass_estimate G chi 0 D R shrink)
      (approximates epsilon (max_value G)).
  Proof.
    intros Hshrink.
    assert (Hroots : (0 < R)%nat) by (destruct R; [rewrite of_nat_0 in HR; lra | lia]).
    set (X := sampled_mean G chi 0 D R kept).
    set (succeeds := fun a => approximates epsilon (max_value G) (share * ((1 - shrink) * a))).
    assert (Hsquare : of_nat R * expect X (fun a => (a - center) * (a - center)) <= 1 # 4).
    { unfold center, value.
      setoid_rewrite <- (mean_ext _ _ kept (fun e _ => expected_edge G chi 0 D e)).
      apply (sample_mean_moments _ R Hroots (sampled_edge_in_unit G chi 0 D) kept). }
    assert (Hchebyshev : (1 # 24) * epsilon * ((1 # 24) * epsilon) * probability X
      (fun a => negb (succeeds a))
                         <= expect X (fun a => (a - center) * (a - center))).
    { apply (second_moment_bound X (fun a => a)); [lra |]. intros a _ Hfails.
      apply Qnot_lt_le. intros Hclose. apply negb_true_iff, not_true_iff_false in Hfails.
      apply Hfails, approximates_iff.
      setoid_replace (share * ((1 - shrink) * a)) with ((1 - (1 # 6) * epsilon) * (share * a))
        by (rewrite Hshrink; ring).
      apply (shrunk_estimate _ _ (share * center)); auto using target_range, quarter_bound_holds.
      setoid_replace (share * a - share * center) with (share * (a - center)) by ring.
      pose proof share_range. pose proof (Qabs_nonneg (a - center)).
      rewrite Qabs_Qmult, (Qabs_pos share); nra. }
    rewrite probability_not in Hchebyshev.
    apply (Qmult_le_l _ _ _ (of_nat_pos R Hroots)) in Hchebyshev.
    assert (19 # 20 <= probability X succeeds) by (pose proof (probability_range X succeeds); nra).
    unfold multipass_estimate. now rewrite probability_bind.
  Qed.
End Accuracy.

Lemma multipass_accuracy j n G :
  (0 < j)%nat -> loopless G -> vertices_below n G ->
  9 # 10 <= probability (run (multipass_algorithm (parameters_at j) n) G)
                        (approximates (/ of_nat j) (max_value G)).
Proof.
  intros Hj Hloopless Hn. unfold probability at 1.
  rewrite (multipass_law (parameters_at j) n G ltac:(cbn [colors parameters_at]; lia) _),
    expect_bind.
  cbn [colors fan_out root_count slack shrink parameters_at].
  destruct G as [| e rest].
  { apply expect_ge_const. intros drawn _. change (9 # 10 <= indicator (approximates (/ of_nat j) 0
      (0 / 0 * ((1 - / (6 * of_nat j)) * (0 / 0))))).
    rewrite (proj2 (approximates_iff _ _ _)); [easy | change (0 / 0) with 0; lra]. }
  set (G := e :: rest) in *. assert (Hedge : G <> []) by discriminate.
  pose proof (of_nat_le _ _ Hj : 1 <= of_nat j) as Hone.
  assert (Hinverse : of_nat j * / of_nat j == 1) by (field; lra).
  assert (Hepsilon : 0 < / of_nat j <= 1) by nra.
  destruct (best_cut G) as (x & Hx%boolean_fractional & Hbest).
  set (bad := fun drawn => spoils G x (/ of_nat j) (hash_color (20 * j) drawn)).
  assert (Hbad : probability (color_seed (20 * j) n) bad <= 1 # 20).
  { apply seldom_spoils; auto. rewrite of_nat_mul. change (of_nat 20) with 20. lra. }
  rewrite <- (expect_le _ (fun drawn => (19 # 20) - indicator (bad drawn))).
  - rewrite expect_sub, expect_const. unfold probability in Hbad. lra.
  - intros drawn _. destruct (bad drawn) eqn:Hgood; cbn [indicator].
    + apply Qle_trans with 0; [lra | apply probability_range].
    + apply Qle_trans with (19 # 20); [lra |].
      apply (accurate_under_good_coloring G x); auto; rewrite ?of_nat_mul;
        change (of_nat 16) with 16; change (of_nat 180) with 180;
        try (apply Qle_lteq; right); field; lra.
Qed.
