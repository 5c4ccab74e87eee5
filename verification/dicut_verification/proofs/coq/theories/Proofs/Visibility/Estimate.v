(** Theorem 6.10. The estimate misses only if an edge is drawn twice, or two balls meet, or
    independent draws miss. Each has a chance of at most delta / 3. *)

From Dicut Require Import Proofs.Visibility.Unbiased Proofs.Balls.Overlap.
From Dicut Require Import Proofs.RandomOrder.Reservoir.

Lemma type_distance_respects types seen seen' law :
  Forall2 isomorphic seen seen' -> type_distance types seen law == type_distance types seen' law.
Proof.
  intros H. apply Qmult_inj_l; [easy|]. apply sum_ext. intros T _.
  rewrite <- !(mean_map indicator (fun V => same_type V T)).
  replace (map _ seen') with (map (fun V => same_type V T) seen); [reflexivity|].
  induction H; simpl; f_equal; auto using same_type_respects.
Qed.

(** Each listed type that can occur is off by at most s on average, and the others by 0. *)
Lemma independent_draws law catalogue types t s :
  (forall V, In V (support law) -> exists C, In C catalogue /\ isomorphic V C) ->
  distinct_types types -> (0 < t)%nat -> 0 <= s -> 1 <= of_nat t * (s * s) ->
  expect (repeat_random t law) (fun seen => type_distance types seen law) <= size catalogue * s.
Proof.
  intros Hcatalogue Hdistinct Ht Hs Henough.
  set (occurs := fun T => existsb (fun C => same_type C T) catalogue).
  assert (Hcount : sum (fun T => indicator (occurs T) * s) types <= size catalogue * s).
  { rewrite sum_scale_r, sum_indicator. apply Qmult_le_compat_r; [|easy]. apply of_nat_le.
    rewrite <- (Nat.mul_1_r (length catalogue)). apply count_exists_le. auto. }
  unfold type_distance. rewrite expect_scale, expect_sum.
  pose proof (Qmult_le_0_compat _ _ (of_nat_nonneg (length catalogue)) Hs).
  set (total := sum _ types) at 1.
  enough (total <= sum (fun T => indicator (occurs T) * s) types) by lra.
  apply sum_le. intros T _. unfold probability. set (hit := fun V => indicator (same_type V T)).
  setoid_rewrite <- (expect_repeat_mean law hit t Ht).
  apply mean_deviation; [pose proof (indicator_range (occurs T)); nra|].
  apply (Qmult_le_l _ _ _ (of_nat_pos t Ht)). rewrite variance_repeat_mean by easy.
  eapply Qle_trans; [apply (variance_range _ _ 0 (indicator (occurs T)))|].
  - intros V (C & HC & HV)%Hcatalogue. unfold hit. rewrite (same_type_respects T V C HV).
    destruct (same_type C T) eqn:E; [|split; [apply Qle_refl|apply indicator_range]].
    now replace (occurs T) with true by (symmetry; apply existsb_exists; eauto).
  - destruct (occurs T); cbn [indicator]; lra.
Qed.

Section Graph.
  Variables (radius d : nat) (G : graph) (chi : coloring).
  Hypothesis radius_pos : (1 <= radius)%nat.
  Hypothesis bounded : degree_bounded d G.
  Hypothesis some_edge : G <> [].

  Let draws t := repeat_random t (choose (0, 0)%nat G).
  Let overlap t := probability (draws t) (fun roots => negb (disjoint_balls radius G roots)).
  Let law := graph_visible_distribution radius G chi.
  Let Delta := of_nat (overlap_bound d radius).

  Lemma overlap_chance t : size G * overlap t <= Delta * of_nat t * (of_nat t - 1) * (1 # 2).
  Proof.
    induction t as [|t IH]; [change (overlap 0%nat) with 0; rewrite of_nat_0; lra|].
    unfold overlap at 1, probability, draws.
    rewrite expect_repeat_S, expect_choose, length_mean, of_nat_S by easy.
    pose proof (length_pos G some_edge) as Hm.
    eapply Qle_trans; [apply (sum_le_const _ (of_nat t * (Delta / size G) + overlap t))|].
    - intros e He. set (meets := fun e' => meet (edge_ball G radius e) (edge_ball G radius e')).
      apply Qle_trans with (expect (draws t) (fun roots =>
        sum (fun e' => indicator (meets e')) roots
        + indicator (negb (disjoint_balls radius G roots)))).
      + apply expect_le. intros roots _. cbn [disjoint_balls].
        generalize (disjoint_balls radius G roots). intros apart.
        induction roots as [|e' roots IHroots]; cbn [forallb sum andb]; [lra|]. fold (meets e').
        destruct (meets e'), (forallb _ roots), apart; cbn [negb andb indicator] in *; lra.
      + rewrite expect_add. apply Qplus_le_l. unfold draws. rewrite expect_repeat_sum.
        rewrite expect_choose, !(Qmult_comm (of_nat t)) by easy.
        apply Qmult_le_compat_r; [|apply of_nat_nonneg]. apply Qle_shift_div_l; [easy|].
        rewrite Qmult_comm, length_mean, sum_indicator.
        now apply of_nat_le, few_overlapping_balls_holds.
    - assert (size G * (of_nat t * (Delta / size G)) == of_nat t * Delta) by (field; lra). lra.
  Qed.

  Lemma visible_is_small V : In V (support law) ->
    (length (edges_of V) <= 2 * S d ^ pred radius * d)%nat /\ color_of V = chi.
  Proof.
    intros (e & _ & (stream & E%support_shuffle & ->%support_ret)%support_bind)%support_bind.
    split; [|easy]. set (around := inside (edge_ball G radius e)).
    apply (visible_length radius e d G stream (filter (fun x => negb (around x)) G) bounded).
    rewrite <- E. change (edges_of _) with (filter around G). clearbody around. clear.
    induction G as [|x H IH]; [easy|]. simpl.
    destruct (around x); simpl; rewrite <- ?Permutation_middle; now apply perm_skip.
  Qed.

  Lemma nearly_independent t (good : list rooted -> bool) : (t <= length G)%nat ->
    (forall seen seen', Forall2 isomorphic seen seen' -> good seen = good seen') ->
    probability (repeat_random t law) good - overlap t
    <= probability (shuffle G) (fun stream => good (root_types radius chi t stream))
       + repeats (length G) 0 t.
  Proof.
    intros Ht Hgood.
    set (see := fun e => visible_distribution radius (edge_type false G chi radius e)).
    unfold overlap, probability, draws.
    rewrite <- (each_of_repeat (choose (0, 0)%nat G) law see)
      by (intros; symmetry; apply expect_bind).
    rewrite <- expect_sub.
    apply (shuffle_prefix _ G t some_edge G []); [now rewrite app_nil_r|easy|..].
    - intros; apply indicator_range.
    - intros roots. pose proof (probability_range (each see roots) good) as H.
      pose proof (indicator_range (negb (disjoint_balls radius G roots))).
      unfold probability in H. lra.
    - intros roots rest <- E.
      destruct (disjoint_balls radius G roots) eqn:Hapart; cbn [negb indicator].
      + rewrite (independent_visible_types_holds radius G chi roots rest
          (fun s => indicator (good s)));
          [fold see; lra|easy..|]. now intros seen seen' ->%Hgood.
      + pose proof (probability_range (each see roots) good) as H. unfold probability in H.
        apply Qle_trans with 0; [lra|apply expect_ge_const; intros; apply indicator_range].
  Qed.

  Lemma collisions_are_rare t delta : (0 < t)%nat -> 0 < delta ->
    3 * Delta * of_nat t * (of_nat t - 1) / (2 * delta) <= size G - 1 ->
    overlap t + repeats (length G) 0 t <= (2 # 3) * delta.
  Proof.
    intros Ht%of_nat_le Hdelta Hlong. change (of_nat 1) with 1 in Ht.
    apply (Qmult_le_l _ _ (2 * delta)) in Hlong; [|lra]. rewrite Qmult_div_r in Hlong by lra.
    pose proof (length_pos G some_edge) as Hm. apply (Qmult_le_l _ _ _ Hm).
    unfold repeats. rewrite Qmult_plus_distr_r, Qmult_div_r, of_nat_0 by lra.
    assert (HDelta : 1 <= Delta).
    { apply (of_nat_le 1). destruct G as [|e H]; [easy|].
      pose proof (degree_positive _ d e bounded (in_eq _ _)).
      pose proof (Nat.pow_nonzero d (2 * radius + 4)). unfold overlap_bound. lia. }
    pose proof (overlap_chance t).
    assert (0 <= (Delta - 1) * (of_nat t * (of_nat t - 1)))
      by (repeat apply Qmult_le_0_compat; lra).
    lra.
  Qed.
End Graph.

Theorem visible_distribution_estimate_holds : visible_distribution_estimate.
Proof.
  intros radius Hradius. split; [intros; now apply roots_unbiased|].
  split; [|intros d G seen rest root; apply visible_length].
  intros k d epsilon delta Hepsilon Hdelta.
  destruct (finitely_many_types (2 * S d ^ pred radius * d) k) as [catalogue Hcatalogue].
  pose proof (of_nat_nonneg (length catalogue)) as HK.
  set (s := epsilon * delta / (3 * (size catalogue + 1))).
  assert (Hs : 0 < s) by (apply Qlt_shift_div_l; nra).
  assert (Hs' : 3 * (size catalogue + 1) * s == epsilon * delta) by (apply Qmult_div_r; lra).
  clearbody s. destruct (enough_steps 1 (s * s)) as (least & Hleast & Henough); [nra|].
  exists least. intros t G chi types [Ht Htm] bounded colors Hlong Hdistinct.
  assert (some_edge : G <> []) by (destruct G; [simpl in Htm; lia|easy]).
  set (law := graph_visible_distribution radius G chi).
  set (good := fun seen => Qle_bool (type_distance types seen law) epsilon).
  assert (Hmiss : epsilon * probability (repeat_random t law) (fun seen => negb (good seen))
                  <= size catalogue * s).
  { eapply Qle_trans; [|apply (independent_draws law catalogue types t s);
      try (easy || lia || lra)].
    - apply markov; intros seen _.
      + apply Qmult_le_0_compat; [easy|]. apply sum_nonneg. intros; apply Qabs_nonneg.
      + unfold good. rewrite negb_true_iff, <- not_true_iff_false, Qle_bool_iff. clear. lra.
    - intros V [Hsmall Hchi]%(visible_is_small radius d); [|easy].
      apply Hcatalogue; now rewrite ?Hchi.
    - apply of_nat_le in Ht. clear - Ht Henough. nra. }
  rewrite probability_not in Hmiss. rewrite probability_not.
  assert (Hnear := nearly_independent radius G chi Hradius some_edge t good Htm).
  lapply Hnear; [clear Hnear; intros Hnear|].
  - apply (collisions_are_rare radius d G) in Hlong; try (easy || lia). fold law in Hnear.
    assert (1 - probability (repeat_random t law) good <= (1 # 3) * delta);
      [|unfold good in *; lra].
    apply (Qmult_le_l _ _ _ Hepsilon). clear - Hmiss Hs Hs'. lra.
  - intros seen seen' H. unfold good. now rewrite (type_distance_respects _ _ _ _ H).
Qed.

(** Sixteen disjoint edges are long enough for two roots, at delta = 1/2. *)
Example visible_distribution_estimate_instance :
  let G := map (fun i => (2 * i, 2 * i + 1))%nat (seq 0 16) in
  degree_bounded 1 G /\ colors_up_to 2 alternating /\ (2 <= length G)%nat
  /\ 3 * of_nat (overlap_bound 1 1) * 2 * (2 - 1) / (2 * (1 # 2)) <= size G - 1
  /\ distinct_types [edge_type false G alternating 1 (0, 1)%nat].
Proof.
  split; [|split; [exact alternating_range|repeat split]].
  - intros v. do 32 (destruct v as [|v]; [apply le_n|]). apply Nat.le_0_l.
  - simpl. lia.
  - easy.
  - intros T. apply (count_le_length _ [_]).
Qed.
