(** Propositions 6.7 and 6.8: disjoint balls are ordered, and so seen, independently. *)

From Dicut Require Export Proofs.Visibility.Neighborhood Proofs.Visibility.Types.

(** Programs that agree in law, up to a relation, also agree when each is run independently. *)
Lemma each_congruent {K B} (R : B -> B -> Prop) (p q : K -> random B) keys :
  (forall b, R b b) ->
  (forall key f, In key keys -> (forall b b', R b b' -> f b == f b') ->
                 expect (p key) f == expect (q key) f) ->
  forall f, (forall bs bs', Forall2 R bs bs' -> f bs == f bs') ->
  expect (each p keys) f == expect (each q keys) f.
Proof.
  intros Hrefl. assert (Hrefls : forall bs, Forall2 R bs bs) by (induction bs; auto).
  induction keys as [|key keys IH]; intros H f Hf; [reflexivity|].
  rewrite !expect_each_cons, H.
  - apply expect_ext. intros b _. apply IH; auto using in_cons.
  - now left.
  - intros b b' Hb. apply expect_ext. auto.
Qed.

Section Graph.
  Variables (radius : nat) (G : graph).
  Let around e := inside (edge_ball G radius e).

  Lemma around_root e : around e e = true.
  Proof. apply inside_spec, root_in_ball. Qed.

  Lemma disjoint_parts roots : disjoint_balls radius G roots = true ->
    ForallOrdPairs (fun e e' => forall x, around e x && around e' x = false) roots.
  Proof.
    induction roots as [|e roots IH]; [constructor|]. intros [H Hroots]%andb_prop.
    constructor; [|auto]. rewrite forallb_forall in H. apply Forall_forall. intros e' He'%H x.
    apply not_true_is_false. intros [[? _]%inside_spec [? _]%inside_spec]%andb_prop.
    rewrite (proj2 (meet_spec _ _)) in He'; [easy|eauto].
  Qed.

  Lemma root_alone roots e :
    disjoint_balls radius G roots = true -> In e roots -> filter (around e) roots = [e].
  Proof.
    intros H%disjoint_parts. induction H as [|a roots Ha _ IH]; [easy|].
    rewrite Forall_forall in Ha.
    intros [->|He]; cbn [filter].
    - rewrite around_root, filter_none; [easy|]. intros x Hx. specialize (Ha x Hx x).
      now rewrite (around_root x), andb_true_r in Ha.
    - specialize (Ha e He a). rewrite around_root in Ha. cbn [andb] in Ha. rewrite Ha. auto.
  Qed.

  (** VisDist may as well put the root first. *)
  Lemma root_first chi e others f : on_types f -> Permutation G (e :: others) ->
    expect (visible_distribution radius (edge_type false G chi radius e)) f
    == expect (shuffle (filter (around e) others))
              (fun later => f (visible_type radius chi e (e :: later))).
  Proof.
    intros Hf E%(filter_permutation (around e)). cbn [filter] in E. rewrite around_root in E.
    unfold visible_distribution. rewrite expect_map.
    etransitivity; [apply (shuffle_permutation _ _ E)|].
    cbn [shuffle]. rewrite expect_bind. apply expect_ext. intros later _.
    apply expect_eq_const. intros stream (i & _ & ->%support_ret)%support_pick.
    apply Hf, isomorphic_reordered. unfold insert_at. cbn [edge_type root_of].
    rewrite visible_root_anywhere, firstn_skipn. symmetry. apply (visible_root_anywhere _ _ []).
  Qed.
End Graph.

Theorem independent_orderings_holds : independent_orderings.
Proof.
  intros radius G roots f H%disjoint_parts. unfold induced.
  rewrite (shuffle_parts (fun e => inside (edge_ball G radius e)) (fun _ order => order) G roots H).
  apply (each_congruent eq); [easy|intros; apply expect_bind|].
  intros bs bs' E. replace bs' with bs; [reflexivity|]. induction E; congruence.
Qed.

Theorem independent_visible_types_holds : independent_visible_types.
Proof.
  intros radius G chi roots rest f Hradius E Hdisjoint Hf.
  set (around := fun e => inside (edge_ball G radius e)).
  set (seen := fun e later => visible_type radius chi e (e :: later)).
  rewrite (expect_ext _ _ (fun later => f (map (fun e => seen e (filter (around e) later)) roots))).
  - rewrite (shuffle_parts around seen) by now apply disjoint_parts.
    apply (each_congruent isomorphic); [apply isomorphic_refl| |easy]. intros e g He Hg.
    pose proof (root_alone radius G roots e Hdisjoint He) as Halone.
    apply in_split in He as (before & behind & ->).
    rewrite expect_map, (root_first radius G chi e ((before ++ behind) ++ rest)); [|easy|].
    + rewrite filter_app. replace (filter _ (before ++ behind)) with (@nil edge); [reflexivity|].
      apply (f_equal (@length _)) in Halone. rewrite filter_app in *. cbn [filter] in Halone.
      rewrite around_root, <- Permutation_middle in Halone. now destruct (_ ++ _) in Halone |- *.
    + now rewrite E, <- Permutation_middle.
  - intros later Hlater%support_shuffle. unfold root_types.
    rewrite firstn_app, Nat.sub_diag, firstn_all, app_nil_r. erewrite map_ext_in; [reflexivity|].
    intros e He. unfold seen, visible_type. f_equal.
    rewrite <- (visible_local radius e G); [|easy|intros x; now rewrite E, Hlater].
    unfold induced. now rewrite filter_app, root_alone.
Qed.

(** Two paths of two edges. *)
Example independent_orderings_instance :
  disjoint_balls 1 [(0, 1); (1, 2); (3, 4); (4, 5)]%nat [(0, 1); (3, 4)]%nat = true.
Proof. reflexivity. Qed.

Example independent_visible_types_instance :
  let G := [(0, 1); (3, 4); (1, 2); (4, 5)]%nat in
  Permutation G (firstn 2 G ++ skipn 2 G) /\ disjoint_balls 1 G (firstn 2 G) = true
  /\ forall Ts Ts', Forall2 isomorphic Ts Ts' -> sum local Ts == sum local Ts'.
Proof.
  repeat split; [reflexivity|]. induction 1 as [|T T' Ts Ts' H _ IH]; [reflexivity|].
  cbn [sum]. now rewrite IH, (local_respects_isomorphism T T' H).
Qed.
