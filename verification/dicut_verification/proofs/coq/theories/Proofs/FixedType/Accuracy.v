(** Lemma 5.1, from the moments, the rate and the stopping rule. *)
From Dicut.Proofs Require Import FixedType.Stopping.

Section Accuracy.
  Variables (d radius : nat) (epsilon delta : Q) (T : rooted) (G : graph) (chi : coloring).
  Variable family : random (list vertex).
  Hypothesis d_positive : (1 <= d)%nat.
  Hypothesis some_radius : (1 <= radius)%nat.
  Hypothesis epsilon_positive : 0 < epsilon.
  Hypothesis delta_positive : 0 < delta.
  Hypothesis bounded : degree_bounded d G.
  Let a := type_size T.
  Let accurate := close_to (type_mass G chi radius T) epsilon.
  Let misses p sampled := negb (accurate (Some (type_estimate G chi radius T p sampled))).

  Lemma miss_chance p : G <> [] -> 0 < p <= 1 -> independent_sample (2 * a) p (vertices G) family ->
    probability family (misses p) <= failure_bound d radius epsilon p a (length G).
  Proof.
    intros Hedges Hp Hindependent. eapply Qle_trans; [now apply (estimate_tail G chi d)|]. fold a.
    pose proof (power_positive p a (proj1 Hp)). pose proof (length_pos G Hedges).
    enough (0 <= failure_bound d radius epsilon p a (length G)) by nra.
    apply Qle_shift_div_l; [now repeat apply Qmult_lt_0_compat|]. rewrite Qmult_0_l.
    apply of_nat_nonneg.
  Qed.

  Lemma answer_chance n guess :
    let p := rate d radius epsilon delta guess a in
    vertices_below n G -> (guess <= length G < 2 * guess)%nat ->
    least_vertices d radius epsilon delta a <= of_nat n ->
    independent_sample (2 * a) p (vertices G) family ->
    1 - delta <= probability family (fun sampled =>
      accurate (fixed_type d radius epsilon delta n guess chi T G sampled)).
  Proof.
    intros p Hn Hguess Hmany Hindependent. pose proof (type_size_positive T) as Ha.
    assert (Hedges : G <> []) by (intros ->; simpl in Hguess; lia).
    assert (Hp : 0 < p <= 1) by now apply rate_range.
    set (full := fun sampled => is_full d radius epsilon delta n guess T sampled G).
    eapply Qle_trans;
      [|apply probability_le with (event := fun sampled => negb
        (misses p sampled || full sampled))].
    2: { intros sampled _ [Hclose%negb_false_iff Hroom]%negb_true_iff%orb_false_iff.
         now rewrite unstopped. }
    rewrite probability_not. pose proof (union_bound family (misses p) full) as Hunion.
    enough (probability family (misses p) + probability family full <= delta) by lra.
    unfold full, is_full. destruct (Qle_bool _ 1) eqn:Hthin; cbn [negb andb].
    - apply Qle_bool_iff, (rate_when_small _ _ _ _ _ a) in Hthin; try easy. fold p in Hthin.
      assert (Hexact : probability family (misses p) <= 0).
      { eapply Qle_trans; [now apply (estimate_tail G chi d)|].
        set (bound := failure_bound _ _ _ _ _ _). rewrite Hthin, power_one. lra. }
      unfold probability at 2. rewrite expect_const. simpl. lra.
    - apply not_true_iff_false in Hthin. rewrite Qle_bool_iff in Hthin. apply Qnot_le_lt in Hthin.
      setoid_replace delta with (delta / 2 + delta / 2) by field. apply Qplus_le_compat.
      + eapply Qle_trans; [now apply miss_chance | now apply miss_unlikely].
      + now apply (cap_unlikely d radius epsilon delta guess).
  Qed.
End Accuracy.

Theorem fixed_type_accuracy_holds : fixed_type_accuracy.
Proof.
  intros d radius epsilon delta T Hd Hradius Hepsilon Hdelta a.
  pose proof (type_size_positive T) as Ha. split; [|split].
  - intros G chi p family Hbounded Hedges Hp Hindependent X Y mass.
    split; [now apply estimate_mean|]. split; [|now apply miss_chance].
    eapply Qle_trans; [now apply (count_variance G chi d radius T p)|]. fold X a.
    pose proof (power_positive p a (proj1 Hp)).
    enough (0 <= variance_factor d radius * expect family X) by nra.
    apply Qmult_le_0_compat; [|apply expect_ge_const; intros]; apply of_nat_nonneg.
  - intros n G chi guess family p Hn Hbounded Hguess Hmany Hindependent.
    split; [|now apply answer_chance]. intros Hthin.
    split; [now apply miss_unlikely | now apply (cap_unlikely d radius epsilon delta guess)].
  - destruct (few_stored d radius epsilon delta T) as [C Hstored]; try easy.
    exists C. intros n G guess sampled Hn Hbounded. cbv zeta.
    rewrite (proj1 (sketch_spec _ _)). now apply Hstored.
Qed.

(** Here K < 1, so the rate is 1 and the sample is every vertex. *)
Example fixed_type_accuracy_instance :
  let T := edge_type false path alternating 1 (0, 1)%nat in
  exists n, 1 - (1 # 2) <= probability (Ret (vertices path)) (fun sampled =>
    close_to (type_mass path alternating 1 T) (1 # 2)
      (fixed_type 2 1 (1 # 2) (1 # 2) n 2 alternating T path sampled)).
Proof.
  intros T. destruct (of_nat_above (least_vertices 2 1 (1 # 2) (1 # 2) (type_size T))) as
    (n & _ & Hn).
  destruct (fixed_type_accuracy_holds 2%nat 1%nat (1 # 2) (1 # 2) T) as (_ & Hanswer & _); auto;
    try lra.
  exists (n + 4)%nat. apply Hanswer.
  - intros u v He%path_vertices. lia.
  - apply path_bounded.
  - simpl. lia.
  - eapply Qle_trans; [exact Hn | apply of_nat_le; lia].
  - intros us _ Hus%all_sampled_spec _. unfold probability. rewrite expect_ret, Hus.
    setoid_replace (rate 2 1 (1 # 2) (1 # 2) 2 (type_size T)) with 1 by now vm_compute.
    now rewrite power_one.
Qed.
