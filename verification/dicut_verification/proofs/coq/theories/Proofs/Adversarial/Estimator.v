(** The sum over the stored edges is unbiased for the total score, and has a small variance. *)
From Dicut.Proofs Require Export Adversarial.Weights Cones.Locality.

Section Estimator.
  Variables (G : graph) (chi : coloring) (s : nat).
  Notation blocks H e := (map (block s) (edge_cone H chi e)).

  Lemma lost_vertex H coins e v :
    In v (edge_cone H chi e) -> kept s coins v = false -> weighted_score s H chi coins e == 0.
  Proof.
    intros Hv Hlost%Nat.eqb_neq. unfold weighted_score.
    rewrite (weight_zero s _ _ O (block s v)); [ring | now apply (in_map (block s)) | easy].
  Qed.

  (** If the true cone is kept, the sample shows it. If not, the sample's cone is not kept
      either, for otherwise it would be the true one. *)
  Lemma stored_score coins e :
    weighted_score s (filter (stored s coins) G) chi coins e == weighted_score s G chi coins e.
  Proof.
    assert (Hkept : forall H H',
      (forall v, kept s coins v = true -> same_edges_at H H' v) ->
      weighted_score s H chi coins e == 0
      \/ weighted_score s H chi coins e == weighted_score s H' chi coins e).
    { intros H H' Hsame.
      destruct (find (fun v => negb (kept s coins v)) (edge_cone H chi e)) as [v|] eqn:Hfind.
      - left. apply find_some in Hfind as [Hv Hlost%negb_true_iff]. now apply (lost_vertex _ _ _ v).
      - right. destruct (edge_local H H' chi e) as [Hcone Hscore].
        + intros v Hv. apply Hsame, negb_false_iff, (find_none _ _ Hfind v Hv).
        + unfold weighted_score.
          now rewrite Hscore, (weight_permutation s _ _ _ _ (Permutation_map _ Hcone)). }
    assert (Hsame : forall v, kept s coins v = true -> same_edges_at (filter
      (stored s coins) G) G v).
    { intros v Hv. unfold same_edges_at. rewrite filter_absorb; [easy|].
      intros x _ [<-|<-]%incident_spec; apply orb_true_iff; auto. }
    destruct (Hkept _ _ Hsame), (Hkept _ _ (fun v Hv => Permutation_sym (Hsame v Hv))); lra.
  Qed.

  Definition total (coins : list nat) : Q := sum (weighted_score s G chi coins) G.

  Lemma stored_total coins :
    let H := filter (stored s coins) G in sum (weighted_score s H chi coins) H == total coins.
  Proof.
    simpl. rewrite sum_filter. apply sum_ext. intros e _. rewrite stored_score.
    destruct (stored s coins e) eqn:Hstored; simpl; [ring|].
    apply orb_false_iff in Hstored as [Hlost _].
    rewrite (lost_vertex _ _ _ (fst e)); [ring | | easy]. apply in_or_app. left. apply cone_apex.
  Qed.

  Hypothesis s_positive : (0 < s)%nat.
  Variable count : nat.
  Notation tosses := (repeat_random count (below s)).

  Lemma weighted_score_mean e :
    expect tosses (fun coins => weighted_score s G chi coins e) == score G chi e.
  Proof. unfold weighted_score. rewrite expect_scale, weight_mean by easy. ring. Qed.

  Lemma total_mean : expect tosses total == sum (score G chi) G.
  Proof.
    unfold total. rewrite (expect_sum _ (fun e coins => weighted_score s G chi coins e)).
    apply sum_ext. intros e _. apply weighted_score_mean.
  Qed.

  Variables d k : nat.
  Hypothesis bounded : degree_bounded d G.
  Hypothesis few_colors : forall v, (chi v < k)%nat.
  Hypothesis scores : forall e, 0 <= score G chi e <= 1.
  Let a := cone_bound d k.

  Lemma cones_over_block b :
    (length (filter (fun e => member b (blocks G e)) G) <= s * (a * d))%nat.
  Proof.
    replace (s * (a * d))%nat with (length (seq (s * b) s) * (a * d))%nat by now rewrite seq_length.
    etransitivity; [|apply (count_exists_le (fun v e => member v (edge_cone G chi e)))].
    - apply count_monotone. intros e _ (v & <- & Hv)%member_spec%in_map_iff.
      apply existsb_exists. exists v. rewrite member_spec, in_seq. unfold block.
      pose proof (Nat.div_mod v s). pose proof (Nat.mod_upper_bound v s). split; [lia | easy].
    - intros v _. now apply cones_over_vertex.
  Qed.

  Lemma cones_sharing_a_block e :
    (length (filter (fun e' => meet (blocks G e) (blocks G e')) G) <= a * (s * (a * d)))%nat.
  Proof.
    etransitivity.
    - apply (count_exists_le (fun b e' => member b (blocks G e'))).
      intros b _. apply cones_over_block.
    - apply Nat.mul_le_mono_r. rewrite map_length. now apply edge_cone_length.
  Qed.

  Lemma score_covariance e e' :
    expect tosses (fun coins => weighted_score s G chi coins e * weighted_score s G chi coins e')
    - score G chi e * score G chi e'
    <= indicator (meet (blocks G e) (blocks G e')) * of_nat (s ^ a).
  Proof.
    destruct (weight_covariance s s_positive (blocks G e) (blocks G e') count a) as [Hlow Hhigh].
    { rewrite map_length. now apply edge_cone_length. }
    assert (regroup : forall x y z w, x * y * (z * w) == x * z * (y * w)) by (intros; ring).
    unfold weighted_score. setoid_rewrite regroup. rewrite expect_scale.
    assert (score G chi e * score G chi e' <= 1) by (destruct (scores e), (scores e'); nra).
    nra.
  Qed.

  Lemma total_variance : variance tosses total <= size G * of_nat (a * (a * d) * s ^ S a).
  Proof.
    unfold total. rewrite (variance_sum _ (fun e coins => weighted_score s G chi coins e)).
    apply sum_le_const. intros e _. setoid_rewrite weighted_score_mean.
    eapply Qle_trans; [apply sum_le; intros e' _; apply score_covariance|].
    rewrite sum_scale_r, sum_indicator, <- of_nat_mul. apply of_nat_le.
    rewrite cones_sharing_a_block, Nat.pow_succ_r'. lia.
  Qed.

  (** Chebyshev's inequality, on a stream that is long enough. *)
  Definition deviates (t : nat) (coins : list nat) : bool :=
    negb (Qle_bool (Qabs (total coins / size G - mean (score G chi) G)) (/ of_nat t)).

  Lemma deviation_chance t :
    (0 < t)%nat -> (15 * (t * t) * (a * (a * d)) * s ^ S a < length G)%nat ->
    probability tosses (deviates t) <= 1 # 15.
  Proof.
    intros Ht%of_nat_pos Hlong. assert (Hm : 0 < size G) by (apply of_nat_pos; lia).
    set (spread := (a * (a * d) * s ^ S a)%nat).
    assert (Hspread : 15 * (of_nat t * of_nat t) * of_nat spread <= size G).
    { change 15 with (of_nat 15). rewrite <- !of_nat_mul. apply of_nat_le. unfold spread. lia. }
    set (error := size G / of_nat t).
    assert (Herror : 0 < error) by (apply Qlt_shift_div_l; lra).
    assert (Hchebyshev : error * error * probability tosses (deviates t) <= size G * of_nat spread).
    { eapply Qle_trans; [apply (chebyshev _ total) | apply total_variance]; [lra|].
      intros coins _ Hfar%negb_true_iff%not_true_iff_false. rewrite Qle_bool_iff in Hfar.
      setoid_replace (total coins - expect tosses total)
        with (size G * (total coins / size G - mean (score G chi) G))
        by (rewrite total_mean; unfold mean; field; lra).
      rewrite Qabs_Qmult, (Qabs_pos (size G)) by lra. apply Qmult_le_l; lra. }
    apply (Qmult_le_l _ _ (error * error)); [nra|]. eapply Qle_trans; [exact Hchebyshev|].
    setoid_replace (error * error * (1 # 15))
      with (size G * (size G / (15 * (of_nat t * of_nat t)))) by (unfold error; field; lra).
    apply Qmult_le_l; [easy|]. apply Qle_shift_div_l; [nra | lra].
  Qed.
End Estimator.
