(** For a fixed colouring, the mean weight of the slots is close to the mean score.

    Given the stream, the slots are independent. Their common mean is an average of one term for
    each edge, and over the order of the stream two terms are independent unless regions meet. *)

From Dicut Require Export Proofs.RandomOrder.Weights Proofs.RandomOrder.Reservoir.

(** Replacing each term by the mean over all copies of its root keeps the sum. *)
Lemma sum_by_root (f : slot -> Q) (l : list slot) :
  sum f l == sum (fun s => mean f (filter (fun s' => same_edge (fst s) (fst s')) l)) l.
Proof.
  set (copies := fun e => filter (fun s' : slot => same_edge e (fst s')) l).
  transitivity (sum (fun s : slot => sum (fun s' =>
    indicator (same_edge (fst s') (fst s)) * (f s' / size (copies (fst s')))) l) l).
  - rewrite sum_swap. apply sum_ext. intros s Hs. rewrite sum_scale_r, sum_indicator.
    assert (0 < size (copies (fst s))); [|unfold copies in *; field; lra].
    apply length_pos. intros E. apply (in_nil (a := s)). rewrite <- E. apply filter_In.
    now destruct (same_edge_spec (fst s) (fst s)).
  - apply sum_ext. intros s _. unfold mean, Qdiv. rewrite sum_filter, <- sum_scale_r.
    apply sum_ext. intros s' _. unfold copies.
    destruct (same_edge_spec (fst s') (fst s)) as [E|], (same_edge_spec (fst s) (fst s'));
      try congruence; rewrite ?E; simpl; ring.
Qed.

Section ColoredGraph.
  Variables (G : graph) (chi : coloring) (d k : nat) (W : Q).
  Hypothesis bounded : degree_bounded d G.
  Hypothesis colors : forall v, (chi v < k)%nat.
  Hypothesis some_edge : G <> [].

  Let h := (cone_bound d k * d)%nat.
  Hypothesis weights : forall root H, (length H <= h)%nat -> - W <= weight chi root H <= W.

  Let near e := touches (edge_cone G chi e).

  Definition term (e : edge) (stream : graph) : Q := mean (weight chi e) (views chi e stream).

  Lemma mean_slot_weight stream : Permutation G stream ->
    expect (reservoir chi stream) (slot_weight chi) == mean (fun e => term e stream) G.
  Proof.
    intros E. apply (Qmult_inj_l _ _ (size G)); [pose proof (length_pos G some_edge); lra|].
    rewrite length_mean, (sum_permutation _ _ _ E), (Permutation_length E), expect_reservoir.
    rewrite sum_by_root. rewrite <- (rootings_roots chi stream) at 2. rewrite sum_map.
    apply sum_ext. intros s _. unfold term, views. rewrite mean_map. apply mean_ext.
    intros s' [_ H]%filter_In. now destruct (same_edge_spec (fst s) (fst s')) as [->|].
  Qed.

  Lemma view_weight_range e V stream :
    Permutation G stream -> In V (views chi e stream) -> - W <= weight chi e V <= W.
  Proof.
    intros E HV. apply weights. rewrite (views_within_region chi G e V stream).
    - now apply region_length.
    - exists []. now rewrite app_nil_r.
    - easy.
  Qed.

  Lemma term_range e stream : In e G -> Permutation G stream -> - W <= term e stream <= W.
  Proof.
    intros He E. rewrite E in He. apply (views_not_empty chi) in He.
    unfold term. rewrite <- (expect_choose []) by easy. apply expect_range.
    intros V HV%support_choose; [|easy]. now apply (view_weight_range e V stream).
  Qed.

  Lemma term_local e stream :
    In stream (support (shuffle G)) -> term e stream = term e (filter (near e) stream).
  Proof.
    intros E%support_shuffle. unfold term, near. rewrite views_local; [easy|].
    intros x. now rewrite E.
  Qed.

  Lemma term_in_region e : In e G -> expect (shuffle (filter (near e) G)) (term e) == score G chi e.
  Proof.
    intros He. rewrite <- weight_unbiased, expect_view by auto using root_in_region. reflexivity.
  Qed.

  Lemma term_unbiased e : In e G -> expect (shuffle G) (term e) == score G chi e.
  Proof.
    intros He. rewrite <- term_in_region, <- shuffle_part by easy.
    apply expect_ext. intros stream H. now rewrite term_local.
  Qed.

  Lemma term_covariance e e' : In e G -> In e' G ->
    expect (shuffle G) (fun stream => term e stream * term e' stream)
    - expect (shuffle G) (term e) * expect (shuffle G) (term e')
    <= indicator (existsb (near e') (region G chi e)) * (W * W).
  Proof.
    intros He He'. rewrite !term_unbiased by easy.
    destruct (existsb _ _) eqn:Hmeet; cbn [indicator].
    - assert (expect (shuffle G) (fun stream => term e stream * term e' stream) <= W * W).
      { apply expect_le_const. intros stream E%support_shuffle.
        pose proof (term_range e stream He E). pose proof (term_range e' stream He' E). nra. }
      pose proof (score_range G chi e). pose proof (score_range G chi e'). nra.
    - rewrite (expect_ext _ _
        (fun stream => term e (filter (near e) stream) * term e' (filter (near e') stream)))
        by (intros; now rewrite <- !term_local).
      rewrite (shuffle_two_parts (near e) (near e') G (fun x y => term e x * term e' y)).
      + rewrite expect_product, !term_in_region by easy. lra.
      + intros x Hx. apply not_true_is_false. intros [H H']%andb_true_iff.
        apply not_true_iff_false in Hmeet. apply Hmeet, existsb_exists.
        exists x. split; [now apply filter_In|easy].
  Qed.

  Lemma order_error :
    size G * variance (shuffle G) (fun stream => mean (fun e => term e stream) G)
    <= of_nat (h * (2 * h)) * (W * W).
  Proof.
    pose proof (length_pos G some_edge) as Hm. apply (Qmult_le_l _ _ (size G) Hm).
    rewrite Qmult_assoc, <- variance_scale.
    rewrite (variance_ext _ _ (fun stream => sum (fun e => term e stream) G))
      by (intros; apply length_mean).
    rewrite variance_sum. apply sum_le_const. intros e He.
    eapply Qle_trans; [apply sum_le; intros e' He'; now apply term_covariance|].
    rewrite sum_scale_r, sum_indicator. apply Qmult_le_compat_r; [|apply square_nonneg].
    now apply of_nat_le, regions_meeting.
  Qed.

  Variable t : nat.
  Hypothesis some_root : (0 < t)%nat.

  Lemma slots_error stream : Permutation G stream ->
    variance (repeat_random t (reservoir chi stream)) (mean (slot_weight chi)) <= W * W / of_nat t.
  Proof.
    intros E. apply Qle_shift_div_l; [now apply of_nat_pos|].
    rewrite Qmult_comm, variance_repeat_mean by easy.
    eapply Qle_trans; [apply (variance_range _ _ (- W) W)|lra].
    intros [e V] HV%support_choose.
    - now apply (view_weight_range e V stream), in_views.
    - destruct stream; [|easy]. now apply Permutation_sym, Permutation_nil in E.
  Qed.

  (** The slots at the end of a randomly ordered stream. *)
  Definition final_slots : random (list slot) :=
    stream <- shuffle G ;; repeat_random t (reservoir chi stream).

  Theorem mean_square_error :
    let error held := mean (slot_weight chi) held - mean (score G chi) G in
    expect final_slots (fun held => error held * error held)
    <= W * W / of_nat t + of_nat (h * (2 * h)) * (W * W) / size G.
  Proof.
    cbv zeta. pose proof order_error as Horder. rewrite Qmult_comm in Horder.
    apply Qle_shift_div_l in Horder; [|now apply length_pos].
    eapply Qle_trans; [|apply Qplus_le_r, Horder].
    assert (Hcenter : mean (score G chi) G
                      == expect (shuffle G) (fun stream => mean (fun e => term e stream) G)).
    { rewrite expect_mean. apply mean_ext. intros. now rewrite term_unbiased. }
    unfold final_slots, variance. cbv zeta.
    rewrite expect_bind, <- (expect_const (shuffle G) (W * W / of_nat t)), <- expect_add.
    apply expect_le. intros stream E%support_shuffle.
    pose proof (slots_error stream E) as Hslots. rewrite variance_moments in Hslots.
    rewrite square_error, <- Hcenter.
    rewrite expect_repeat_mean, mean_slot_weight in * by easy. lra.
  Qed.
End ColoredGraph.
