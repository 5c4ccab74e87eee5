(** The mean, the variance and the tail of the count of one type, at any rate. *)
From Dicut.Proofs Require Export FixedType.Count FixedType.Powers Balls.Overlap Types.Deciding.

Lemma same_set_length us vs : NoDup us -> NoDup vs -> same_set us vs -> length us = length vs.
Proof. intros Hus Hvs Hsame. now apply Permutation_length, NoDup_Permutation. Qed.

Lemma isomorphic_size T T' : isomorphic T T' -> type_size T = type_size T'.
Proof.
  intros (phi & Hinjective & Hedges & _ & Hroot). unfold type_size. rewrite <- (map_length phi).
  apply same_set_length; [|apply NoDup_nodup | now apply renamed_vertices].
  assert (Hdistinct : NoDup (vertices_of T)) by apply NoDup_nodup.
  induction Hdistinct as [|v vs Hfresh _ IH]; constructor.
  - intros (u & Hsame & Hu)%in_map_iff. apply Hinjective in Hsame; simpl; auto. congruence.
  - apply IH. intros x y Hx Hy. apply Hinjective; now right.
Qed.

Lemma neighborhood_vertices G chi r e :
  same_set (vertices_of (edge_type false G chi r e)) (edge_ball G r e).
Proof.
  intros w. unfold vertices_of. rewrite vertices_spec. cbn [edge_type root_of edges_of]. split.
  - intros (x & [<-|[_ Hx%inside_spec]%filter_In] & [<-|<-]); try tauto;
      apply edge_ball_spec; auto using ball_center.
  - intros Hw. assert (Hend : exists v, (fst e = v \/ snd e = v) /\ In w (ball G r v)
                                        /\ incl (ball G r v) (edge_ball G r e)).
    { unfold incl. setoid_rewrite edge_ball_spec. apply edge_ball_spec in Hw as [Hw|Hw]; eauto 7. }
    destruct Hend as (v & Hv & Hnear & Hball).
    destruct r as [|r]; [apply ball_zero in Hnear as <-; exists e; simpl; auto|].
    apply ball_last_step in Hnear as [<-|(u & Hu & Hedge%neighbors_spec)]; [exists e; simpl; auto|].
    apply (ball_monotone _ _ (S r)), Hball in Hu; [|lia].
    destruct Hedge; [exists (w, u) | exists (u, w)]; (split; [right | simpl; auto]);
      apply filter_In; now rewrite inside_spec.
Qed.

Lemma edge_ball_vertices G r e : In e G -> incl (edge_ball G r e) (vertices G).
Proof.
  intros He w (x & Hx & Hw)%(neighborhood_vertices G S)%vertices_spec. apply vertices_spec.
  exists x. now destruct Hx as [<-|Hx%filter_In].
Qed.

Lemma disjoint_union us vs : NoDup us -> NoDup vs -> meet us vs = false -> NoDup (us ++ vs).
Proof.
  intros Hus Hvs. induction Hus as [|u us Hfresh _ IH]; [easy|].
  intros [Hu%not_true_iff_false Hrest]%orb_false_iff. rewrite member_spec in Hu.
  constructor; [rewrite in_app_iff; tauto | auto].
Qed.

Section Moments.
  Variables (G : graph) (chi : coloring) (d radius : nat) (T : rooted) (p : Q).
  Variable family : random (list vertex).
  Let a := type_size T.
  Hypothesis some_radius : (1 <= radius)%nat.
  Hypothesis bounded : degree_bounded d G.
  Hypothesis p_range : 0 < p <= 1.
  Hypothesis independent : independent_sample (2 * a) p (vertices G) family.

  Let typed : graph := filter (fun e => same_type (edge_type false G chi radius e) T) G.
  Let caught e sampled := indicator (all_sampled sampled (edge_ball G radius e)).
  Let X sampled := of_nat (type_count (sketch_of sampled G) chi radius T).

  Lemma typed_ball e :
    In e typed -> length (edge_ball G radius e) = a /\ incl (edge_ball G radius e) (vertices G).
  Proof.
    intros [He Hsize%same_type_spec%isomorphic_size]%filter_In.
    split; [|now apply edge_ball_vertices].
    unfold a. rewrite <- Hsize. symmetry.
    apply same_set_length; [apply NoDup_nodup | apply NoDup_nodup | apply neighborhood_vertices].
  Qed.

  Lemma count_as_sum sampled : X sampled == sum (fun e => caught e sampled) typed.
  Proof.
    unfold X, typed. rewrite fixed_type_count_holds, <- sum_indicator, sum_filter by easy.
    apply sum_ext. intros e _. rewrite indicator_and. apply Qmult_comm.
  Qed.

  Lemma caught_chance e : In e typed -> expect family (caught e) == power p a.
  Proof.
    intros [Hsize Hball]%typed_ball. rewrite <- Hsize.
    apply independent; [apply NoDup_nodup | easy | lia].
  Qed.

  Lemma count_mean : expect family X == size typed * power p a.
  Proof.
    rewrite (expect_ext _ _ _ (fun sampled _ => count_as_sum sampled)), expect_sum, <- sum_const.
    apply sum_ext, caught_chance.
  Qed.

  Lemma caught_covariance e e' : In e typed -> In e' typed ->
    expect family (fun sampled => caught e sampled * caught e' sampled) - power p a * power p a
    <= indicator (meet (edge_ball G radius e) (edge_ball G radius e')) * (power p a *
      (1 - power p a)).
  Proof.
    intros [Hsize Hball]%typed_ball [Hsize' Hball']%typed_ball. unfold caught.
    assert (Hus : NoDup (edge_ball G radius e)) by apply NoDup_nodup.
    assert (Hvs : NoDup (edge_ball G radius e')) by apply NoDup_nodup.
    set (us := edge_ball G radius e) in *. set (vs := edge_ball G radius e') in *.
    set (both := nodup Nat.eq_dec (us ++ vs)).
    assert (Hboth : expect family (fun s => indicator (all_sampled s us) * indicator
      (all_sampled s vs))
                    == power p (length both)).
    { rewrite <- (independent both).
      - apply expect_ext. intros s _. rewrite <- indicator_and.
        replace (all_sampled s both) with (all_sampled s us && all_sampled s vs); [reflexivity|].
        apply eq_true_iff_eq. rewrite andb_true_iff, !all_sampled_spec. unfold incl, both.
        setoid_rewrite nodup_In. setoid_rewrite in_app_iff. intuition.
      - apply NoDup_nodup.
      - intros v [Hv|Hv]%nodup_In%in_app_or; auto.
      - unfold both. rewrite nodup_length_le, app_length. lia. }
    rewrite Hboth. destruct (meet us vs) eqn:Hmeet; simpl indicator.
    - enough (power p (length both) <= power p a) by lra. apply power_falls; [easy|].
      rewrite <- Hsize. apply NoDup_incl_length; [easy|]. intros v Hv. apply nodup_In, in_or_app.
      auto.
    - unfold both. rewrite nodup_fixed_point by now apply disjoint_union.
      rewrite app_length, Hsize, Hsize', power_add. lra.
  Qed.

  Lemma capture_range : 0 < power p a <= 1.
  Proof. split; [now apply power_positive | apply (power_falls p 0); [easy | lia]]. Qed.

  Lemma count_variance :
    variance family X <= (1 - power p a) * (variance_factor d radius * expect family X).
  Proof.
    rewrite count_mean, (variance_ext _ _ _ (fun sampled _ => count_as_sum sampled)), variance_sum.
    apply Qle_trans with (size typed * (variance_factor d radius * (power p a *
      (1 - power p a)))); [|lra].
    apply sum_le_const. intros e He. eapply Qle_trans.
    { apply sum_le. intros e' He'. eapply Qle_trans; [|exact (caught_covariance e e' He He')].
      rewrite !caught_chance by easy. apply Qle_refl. }
    rewrite sum_scale_r. apply Qmult_le_compat_r; [|destruct capture_range; nra].
    apply filter_In in He as [He _].
    apply Qle_trans with (size (overlapping G radius e)).
    - unfold typed, overlapping. rewrite sum_filter, <- sum_indicator. apply sum_le.
      intros e' _. destruct (same_type _ _), (meet _ _); simpl; lra.
    - apply of_nat_le. rewrite (few_overlapping_balls_holds G d radius e bounded He).
      pose proof (degree_positive G d e bounded He). nia.
  Qed.

  Hypothesis some_edge : G <> [].
  Let mass := type_mass G chi radius T.
  Let Y := type_estimate G chi radius T p.

  Lemma count_mean_by_mass : expect family X == mass * (power p a * size G).
  Proof.
    pose proof (length_pos G some_edge). unfold mass, type_mass, mean.
    rewrite count_mean, sum_indicator. fold typed. field. lra.
  Qed.

  Lemma estimate_mean : expect family Y == mass.
  Proof.
    pose proof (length_pos G some_edge). destruct capture_range.
    change Y with (fun sampled => X sampled * / (power p a * size G)).
    rewrite expect_scale_r, count_mean_by_mass. field. lra.
  Qed.

  (** The factor 1 - p^a is beyond the paper. It shows that Y is exact at p = 1. *)
  Lemma estimate_tail epsilon : 0 < epsilon ->
    probability family (fun sampled => negb (close_to mass epsilon (Some (Y sampled))))
    <= (1 - power p a) * failure_bound d radius epsilon p a (length G).
  Proof.
    intros Hepsilon. pose proof (length_pos G some_edge) as Hm. destruct capture_range as [Hp Hone].
    set (scale := power p a * size G). assert (Hscale : 0 < scale) by (unfold scale; nra).
    assert (Hmass : 0 <= mass <= 1) by (apply mean_range; [lra | intros; apply indicator_range]).
    assert (Hfactor : 0 <= variance_factor d radius) by apply of_nat_nonneg.
    assert (Herror : 0 < scale * epsilon) by nra.
    apply (Qmult_le_l _ _ (scale * epsilon * (scale * epsilon))); [nra|].
    eapply Qle_trans; [apply (chebyshev _ X); [lra|] | eapply Qle_trans; [apply count_variance|]].
    - intros sampled _ Hfar%negb_true_iff%not_true_iff_false. unfold close_to in Hfar.
      rewrite Qle_bool_iff in Hfar.
      setoid_replace (X sampled - expect family X) with (scale * (Y sampled - mass)).
      + rewrite Qabs_Qmult, (Qabs_pos scale) by lra. apply Qmult_le_l; lra.
      + rewrite count_mean_by_mass. change (Y sampled) with (X sampled / scale). fold scale.
        field. lra.
    - rewrite count_mean_by_mass. fold scale.
      apply Qle_trans with ((1 - power p a) * variance_factor d radius * scale).
      + assert (0 <= (1 - power p a) * variance_factor d radius * scale)
          by (apply Qmult_le_0_compat; nra).
        nra.
      + apply Qle_lteq. right. unfold failure_bound, scale. field. lra.
  Qed.
End Moments.
