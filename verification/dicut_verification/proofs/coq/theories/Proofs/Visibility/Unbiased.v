(** Theorem 6.10, first part: wherever a root stands, its visible type has the graph's law. *)

From Dicut Require Export Proofs.Visibility.Independence Proofs.Probability.ShufflePositions.

Lemma split_at {A} (default : A) l : forall i,
  (i < length l)%nat -> firstn i l ++ nth i l default :: skipn (S i) l = l.
Proof.
  induction l as [|a l IH]; intros [|i] Hi; try easy. simpl in *. f_equal. apply IH. lia.
Qed.

Lemma sum_firstn {A} (default : A) f t : forall l, (t <= length l)%nat ->
  sum f (firstn t l) = sum (fun i => f (nth i l default)) (seq 0 t).
Proof.
  induction t as [|t IH]; intros [|a l] Ht; try easy.
  rewrite sum_seq_first. simpl in *. now rewrite IH by lia.
Qed.

Section Graph.
  Variables (radius : nat) (G : graph) (chi : coloring) (f : rooted -> Q).
  Hypothesis radius_pos : (1 <= radius)%nat.
  Hypothesis f_on_types : on_types f.

  Let as_first e later := f (visible_type radius chi e (e :: later)).

  Lemma first_root e others : Permutation G (e :: others) ->
    expect (shuffle others) (as_first e)
    == expect (visible_distribution radius (edge_type false G chi radius e)) f.
  Proof.
    intros E. rewrite (root_first radius G chi e others), <- shuffle_part by easy.
    apply expect_ext. intros later Hlater%support_shuffle. unfold as_first, visible_type.
    rewrite <- (visible_local radius e G (e :: later)); [|easy|intros x; now rewrite E, Hlater].
    unfold induced. cbn [filter]. now rewrite around_root.
  Qed.

  Lemma root_at i : (i < length G)%nat ->
    expect (shuffle G) (fun stream => f (visible_type radius chi (nth i stream (0, 0)%nat) stream))
    == expect (graph_visible_distribution radius G chi) f.
  Proof.
    intros Hi. assert (HG : G <> []) by now destruct G.
    rewrite (expect_ext _ _
      (fun stream => as_first (nth i stream (0, 0)%nat) (remove_at i stream))).
    - apply (Qmult_inj_l _ _ (size G)); [pose proof (length_pos G HG); lra|].
      unfold graph_visible_distribution.
      rewrite shuffle_position, expect_bind, expect_choose, length_mean by easy.
      rewrite <- (picks_items G) at 2. rewrite sum_map. apply sum_ext.
      intros p Hp%picks_permutation. now apply first_root.
    - intros stream E%support_shuffle. rewrite E in Hi. apply f_on_types, isomorphic_reordered.
      rewrite <- (split_at (0, 0)%nat stream i Hi) at 2.
      rewrite visible_root_anywhere. symmetry. apply (visible_root_anywhere _ _ []).
  Qed.

  Theorem roots_unbiased t : (1 <= t <= length G)%nat ->
    expect (shuffle G) (fun stream => mean f (root_types radius chi t stream))
    == expect (graph_visible_distribution radius G chi) f.
  Proof.
    intros Ht. rewrite (expect_ext _ _ (fun stream =>
      mean (fun i => f (visible_type radius chi (nth i stream (0, 0)%nat) stream)) (seq 0 t))).
    - rewrite expect_mean, <- (mean_const (expect _ f) (seq 0 t)) by now destruct t.
      apply mean_ext. intros i Hi%in_seq. apply root_at. lia.
    - intros stream E%support_shuffle. rewrite E in Ht. unfold root_types. rewrite mean_map.
      unfold mean. now rewrite (sum_firstn (0, 0)%nat), firstn_length_le, seq_length.
  Qed.
End Graph.
