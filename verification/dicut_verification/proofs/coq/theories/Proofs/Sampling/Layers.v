(** An edge's classes depend only on the other edges, so its weight undoes its chance exactly. *)

From Dicut Require Export Definitions.Layers Proofs.Probability.Independence.
From Dicut Require Import Statements.Layers.

(** Entry i is independent of anything that is made from the other entries. *)
Lemma independent_entry (p : random nat) n i (g : list nat -> nat -> Q) :
  (i < n)%nat ->
  (forall l l' a, (forall j, j <> i -> nth j l O = nth j l' O) -> g l a == g l' a) ->
  expect (repeat_random n p) (fun l => g l (nth i l O))
  == expect (repeat_random n p) (fun l => expect p (g l)).
Proof.
  revert i g. induction n as [| n IH]; intros [| i] g Hi Hg; try lia; rewrite !expect_repeat_S.
  - assert (Hfirst : forall b rest a, g (b :: rest) a == g (O :: rest) a)
      by (intros; apply Hg; now intros [| j]).
    cbn [nth]. setoid_rewrite (fun b rest => expect_ext p _ _ (fun a _ => Hfirst b rest a)).
    setoid_rewrite Hfirst. rewrite expect_const. apply expect_swap.
  - apply expect_ext. intros b _. apply (IH i (fun rest => g (b :: rest))); [lia |].
    intros l l' a H. apply Hg. intros [| j] ?; [reflexivity | apply H; lia].
Qed.

Lemma two_entries (p : random nat) n u v f g :
  (u < n)%nat -> (v < n)%nat -> u <> v ->
  expect (repeat_random n p) (fun l => f (nth u l O) * g (nth v l O)) == expect p f * expect p g.
Proof.
  intros Hu Hv Hdiffer. rewrite (independent_entry p n u (fun l a => f a * g (nth v l O)) Hu)
    by (intros l l' a H; now rewrite H by auto).
  setoid_rewrite expect_scale_r.
  now rewrite expect_scale, (independent_entry p n v (fun _ => g) Hv), expect_const.
Qed.

Lemma degree_class_le top C G depths v i : (degree_class top C G depths v i <= top)%nat.
Proof. apply list_max_le, Forall_forall. intros a [?%in_seq _]%filter_In. lia. Qed.

Lemma degree_class_others top C G depths depths' v i :
  (forall j, j <> i -> nth j depths O = nth j depths' O) ->
  degree_class top C G depths v i = degree_class top C G depths' v i.
Proof.
  intros H. apply (f_equal list_max), filter_ext. intros layer. do 2 f_equal. apply filter_ext.
  intros j. destruct (nth j G _), (Nat.eqb_spec j i); [reflexivity | now rewrite H].
Qed.

Theorem layered_weights_holds : layered_weights.
Proof.
  intros theta top C G n first depth i Htheta Hloopless Hn Hi Hfirst Hdepth. unfold layered_weight.
  pose proof (nth_In G (O, O) Hi) as He. destruct (nth i G _) as [u v]. destruct (Hn u v He).
  assert (Hpower : forall a, 0 < of_nat (2 ^ a))
    by (intros a; apply of_nat_pos, Nat.neq_0_lt_0, Nat.pow_nonzero; lia).
  assert (Hvertex : forall a, 0 < vertex_rate theta a)
    by (intros a; specialize (Hpower a); apply Q.min_glb_lt; nra).
  assert (Hedge : forall a, 0 < edge_rate a) by (intros; now apply Qinv_lt_0_compat).
  set (class := fun depths w => degree_class top C G depths w i).
  set (layer := fun depths => min (class depths u) (class depths v)).
  set (g := fun depths d => indicator (layer depths <=? d)%nat * / edge_rate (layer depths)).
  rewrite (expect_ext _ _ (fun depths => g depths (nth i depths O))), independent_entry; auto.
  - apply expect_eq_const. intros depths _. unfold g. specialize (Hedge (layer depths)).
    rewrite expect_scale_r, (Hdepth (layer depths)); [field; lra |].
    apply Nat.min_le_iff. left. apply degree_class_le.
  - intros l l' d Hsame. unfold g, layer, class.
    now rewrite !(degree_class_others _ _ _ l l' _ _ Hsame).
  - intros depths _. fold (class depths u) (class depths v) (layer depths). unfold Qdiv.
    setoid_rewrite indicator_and. setoid_rewrite indicator_and at 1. rewrite 2 expect_scale_r.
    rewrite (two_entries first n u v (fun l => indicator (l <=? class depths u)%nat)
                                     (fun l => indicator (l <=? class depths v)%nat)) by auto.
    rewrite (Hfirst (class depths u)), (Hfirst (class depths v)) by apply degree_class_le.
    pose proof (Hvertex (class depths u)). pose proof (Hvertex (class depths v)).
    specialize (Hedge (layer depths)). unfold g. field. lra.
Qed.

(** Two layers, with fair coins for both draws. *)
Example layered_weights_instance :
  forall a, (a <= 1)%nat ->
  probability (below 2) (fun l => l <=? a)%nat == vertex_rate (1 # 2) a
  /\ probability (below 2) (fun l => a <=? l)%nat == edge_rate a.
Proof. intros [| [| a]] Ha; easy || lia. Qed.
