(** What a root keeps lies in its ball, and the root's own place in the stream does not matter. *)

From Dicut Require Export Statements.Visibility Proofs.Types.Renaming Proofs.RandomOrder.Views.
From Dicut Require Export Proofs.Balls.Capture.

Lemma edge_ball_subgraph G H r e : incl H G -> incl (edge_ball H r e) (edge_ball G r e).
Proof.
  intros Hsub w. rewrite !edge_ball_spec. intros [|]; [left|right]; now apply (ball_subgraph G H).
Qed.

Lemma edge_ball_step G r e w : In w (edge_ball G (S r) e) <->
  In w (edge_ball G r e) \/ exists u, In u (edge_ball G r e) /\ In w (neighbors G u).
Proof.
  setoid_rewrite edge_ball_spec. split.
  - intros [[<-|(u & ? & ?)]%ball_last_step|[<-|(u & ? & ?)]%ball_last_step];
      eauto 6 using ball_center.
  - intros [[|]|(u & [|] & ?)]; eauto using ball_extend, (ball_monotone G r (S r)).
Qed.

Lemma root_in_ball G r e : In (fst e) (edge_ball G r e) /\ In (snd e) (edge_ball G r e).
Proof. rewrite !edge_ball_spec. auto using ball_center. Qed.

Lemma touching_inside G r root e :
  In e G -> touches (edge_ball G r root) e = true -> inside (edge_ball G (S r) root) e = true.
Proof.
  destruct e as [u v]. rewrite touches_spec, inside_spec, !edge_ball_step. simpl.
  setoid_rewrite neighbors_spec. intros He [|]; eauto 7.
Qed.

(** The ball grows only along edges that touch it, and never along the root. *)
Lemma edge_ball_covered G H root r :
  (forall e, In e G -> touches (edge_ball H r root) e = true -> In e H \/ e = root) ->
  incl (edge_ball G r root) (edge_ball H r root).
Proof.
  induction r as [|r IH]; intros Hcover w; [now rewrite !edge_ball_spec|].
  assert (Hgrow : incl (edge_ball H r root) (edge_ball H (S r) root)).
  { intros v Hv. apply edge_ball_step. now left. }
  specialize (IH (fun e He Ht => Hcover e He (touches_incl _ _ e Hgrow Ht))).
  intros [Hw|(u & Hu%IH & Hw%neighbors_spec)]%edge_ball_step; [auto|].
  destruct Hw as [He|He]; apply Hcover in He as [He| <-]; try (apply touches_spec; simpl; auto).
  1, 3: apply edge_ball_step; right; exists u; rewrite neighbors_spec; auto.
  - apply (root_in_ball H (S r) (w, u)).
  - apply (root_in_ball H (S r) (u, w)).
Qed.

Section Root.
  Variables (radius : nat) (root : edge).
  Let near kept := touches (edge_ball kept (pred radius) root).

  Lemma visible_snoc stream e :
    visible_neighborhood radius root (stream ++ [e])
    = let kept := visible_neighborhood radius root stream in
      if near kept e then kept ++ [e] else kept.
  Proof. apply fold_left_app. Qed.

  Lemma near_monotone kept G e : incl kept G -> near kept e = true -> near G e = true.
  Proof. intros H. now apply touches_incl, edge_ball_subgraph. Qed.

  Lemma near_root kept : near kept root = true.
  Proof. apply touches_spec. left. apply root_in_ball. Qed.

  Lemma visible_part stream : part_of (visible_neighborhood radius root stream) stream.
  Proof.
    induction stream as [|e stream [missed E]] using rev_ind; [now exists []|].
    rewrite visible_snoc. cbv zeta. destruct (near _ e).
    - exists missed. rewrite <- !Permutation_cons_append. now apply perm_skip.
    - exists (missed ++ [e]). now rewrite app_assoc, <- E.
  Qed.

  Lemma visible_near stream e : In e (visible_neighborhood radius root stream) ->
    near (visible_neighborhood radius root stream) e = true.
  Proof.
    induction stream as [|x stream IH] using rev_ind; [easy|].
    rewrite visible_snoc. cbv zeta. destruct (near _ x) eqn:Hx; [|easy].
    intros H%in_app_or. eapply near_monotone; [apply incl_appl, incl_refl|].
    destruct H as [H|[<-|[]]]; auto.
  Qed.

  Lemma visible_length d G seen rest : degree_bounded d G -> Permutation G (seen ++ rest) ->
    (length (visible_neighborhood radius root seen) <= 2 * S d ^ pred radius * d)%nat.
  Proof.
    intros bounded E. destruct (visible_part seen) as [missed E'].
    set (kept := visible_neighborhood radius root seen) in *. rewrite E', <- app_assoc in E.
    assert (Hall : length (filter (near G) kept) = length kept).
    { apply count_all. intros e He%visible_near. revert He. apply near_monotone, part_incl.
      now exists (missed ++ rest). }
    pose proof (touching_count G d (edge_ball G (pred radius) root) bounded) as Hcount.
    rewrite (filter_permutation _ _ _ E), filter_app, app_length in Hcount. fold (near G) in Hcount.
    unfold edge_ball in Hcount at 1. rewrite nodup_length_le, app_length in Hcount.
    rewrite !(ball_length G d bounded) in Hcount. lia.
  Qed.

  Lemma visible_local G stream : (1 <= radius)%nat -> incl stream G ->
    visible_neighborhood radius root (induced stream (edge_ball G radius root))
    = visible_neighborhood radius root stream.
  Proof.
    intros Hradius. unfold induced. induction stream as [|e stream IH] using rev_ind; [easy|].
    intros [Hstream He]%incl_app_inv. rewrite filter_app. cbn [filter].
    destruct (inside _ e) eqn:Hinside; rewrite ?app_nil_r, !visible_snoc, IH by easy; [easy|].
    cbv zeta. destruct (near _ e) eqn:Hnear; [|easy].
    apply (near_monotone _ G), touching_inside in Hnear.
    - rewrite Nat.succ_pred_pos in Hnear by easy. congruence.
    - apply He. now left.
    - eapply incl_tran; [apply part_incl, visible_part|easy].
  Qed.

  Lemma visible_root_anywhere before behind :
    Permutation (visible_neighborhood radius root (before ++ root :: behind))
                (root :: visible_neighborhood radius root (before ++ behind)).
  Proof.
    induction behind as [|e behind IH] using rev_ind.
    - rewrite visible_snoc, app_nil_r. cbv zeta. now rewrite near_root, <- Permutation_cons_append.
    - rewrite app_comm_cons, !app_assoc, !visible_snoc. cbv zeta.
      set (more := visible_neighborhood _ _ (before ++ root :: behind)) in *.
      set (fewer := visible_neighborhood _ _ (before ++ behind)) in *.
      replace (near more e) with (near fewer e); [destruct (near fewer e); now rewrite IH|].
      apply eq_true_iff_eq. split.
      + apply near_monotone. intros x Hx. rewrite IH. now right.
      + apply touches_incl, edge_ball_covered. intros x Hx _. rewrite IH in Hx. destruct Hx; auto.
  Qed.
End Root.

Theorem visible_type_locality_holds : visible_type_locality.
Proof.
  intros radius G stream root Hradius E. apply visible_local; [easy|]. intros e. now rewrite E.
Qed.

Example visible_type_locality_instance :
  visible_neighborhood 1 (0, 1)%nat (induced (rev path) (edge_ball path 1 (0, 1)%nat))
  = visible_neighborhood 1 (0, 1)%nat (rev path).
Proof. now apply visible_type_locality_holds, Permutation_rev. Qed.
