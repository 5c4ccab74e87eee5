(** Rewriting random programs up to their law. *)

From Dicut Require Export Definitions.Laws Proofs.Probability.Independence.

Global Instance same_law_equivalence {A} : Equivalence (@same_law A).
Proof.
  split; [easy | intros p q H f; now rewrite (H f) | intros p q r H H' f; now rewrite (H f)].
Qed.

Lemma bind_ext {A B} (p : random A) (k k' : A -> random B) :
  (forall a, In a (support p) -> same_law (k a) (k' a)) -> same_law (bind p k) (bind p k').
Proof. intros H f. rewrite !expect_bind. apply expect_ext. intros a Ha. now apply H. Qed.

Global Instance bind_same_law {A B} :
  Proper (same_law ==> pointwise_relation A same_law ==> same_law) (@bind A B).
Proof.
  intros p q H k k' Hk f. rewrite (bind_ext p k k' (fun a _ => Hk a) f), !expect_bind. apply H.
Qed.

Lemma bind_assoc {A B C} (p : random A) (k : A -> random B) (l : B -> random C) :
  same_law (bind (bind p k) l) (a <- p ;; bind (k a) l).
Proof. intros f. rewrite !expect_bind. now setoid_rewrite expect_bind. Qed.

Lemma bind_ret {A} (p : random A) : same_law (a <- p ;; Ret a) p.
Proof. intros f. now rewrite expect_bind. Qed.

Lemma bind_swap {A B C} (p : random A) (q : random B) (k : A -> B -> random C) :
  same_law (a <- p ;; b <- q ;; k a b) (b <- q ;; a <- p ;; k a b).
Proof. intros f. rewrite !expect_bind. setoid_rewrite expect_bind. apply expect_swap. Qed.

(** Lay both programs out as plain sequences, and step past the draws with which both begin. *)
Ltac flatten := repeat first [rewrite bind_assoc | progress cbn [bind]].
Ltac same_draw := flatten; apply bind_ext; intros ? ?; flatten.
Ltac same_draws := flatten; repeat same_draw; try reflexivity.

Section Each.
  Context {A B : Type}.
  Implicit Type program : A -> random B.

  Lemma each_ext program program' l :
    (forall a, In a l -> same_law (program a) (program' a)) ->
    same_law (each program l) (each program' l).
  Proof.
    induction l as [| a l IH]; intros H; [reflexivity |]. cbn [each].
    rewrite (H a) by now left. same_draw. rewrite IH by auto with datatypes. reflexivity.
  Qed.

  Lemma each_ret (g : A -> B) l : each (fun a => Ret (g a)) l = Ret (map g l).
  Proof. induction l as [| a l IH]; cbn; [| rewrite IH]; reflexivity. Qed.

  Lemma each_map {C} program (g : C -> A) l :
    each program (map g l) = each (fun c => program (g c)) l.
  Proof. induction l as [| a l IH]; cbn; [| rewrite IH]; reflexivity. Qed.

  Lemma each_app program l l' :
    same_law (each program (l ++ l')) (bs <- each program l ;; bs' <- each program l' ;;
    Ret (bs ++ bs')).
  Proof.
    induction l as [| a l IH]; cbn [each app bind]; [symmetry; apply bind_ret |].
    same_draw. rewrite IH. same_draws.
  Qed.

  Lemma each_length program l bs : In bs (support (each program l)) -> length bs = length l.
  Proof. intros H%support_each. induction H; cbn; congruence. Qed.

  Lemma each_forall program (P : B -> Prop) l bs :
    (forall a b, In a l -> In b (support (program a)) -> P b) ->
    In bs (support (each program l)) -> forall b, In b bs -> P b.
  Proof.
    intros HP H%support_each. apply Forall_forall. induction H; constructor; eauto with datatypes.
  Qed.
End Each.

(** Two rounds of independent runs are one round of two-step runs. *)
Lemma each_each {A B C} (first : A -> random B) (second : B -> random C) l :
  same_law (bind (each first l) (each second)) (each (fun a => bind (first a) second) l).
Proof.
  induction l as [| a l IH]; [reflexivity |]. cbn [each]. same_draw.
  setoid_rewrite <- IH. setoid_rewrite bind_assoc. cbn [bind each]. apply bind_swap.
Qed.

Lemma each_after_repeat {A B} (p : random A) (second : A -> random B) n :
  same_law (bind (repeat_random n p) (each second)) (repeat_random n (bind p second)).
Proof. rewrite !repeat_as_each. apply each_each. Qed.

Lemma repeat_ext {A} (p q : random A) n :
  same_law p q -> same_law (repeat_random n p) (repeat_random n q).
Proof. intros H. rewrite !repeat_as_each. now apply each_ext. Qed.

Section Folds.
  Context {S E : Type}.
  Implicit Type step : S -> E -> random S.

  Lemma fold_app step s l l' :
    same_law (fold_random step s (l ++ l')) (s' <- fold_random step s l ;; fold_random step s' l').
  Proof.
    revert s. induction l as [| e l IH]; intros s; cbn [fold_random app]; same_draws. apply IH.
  Qed.

  (** A state that is a wrapper round a smaller one. *)
  Lemma fold_inside {T} (wrap : T -> S) step inner t l :
    (forall t e, same_law (step (wrap t) e) (t' <- inner t e ;; Ret (wrap t'))) ->
    same_law (fold_random step (wrap t) l) (t' <- fold_random inner t l ;; Ret (wrap t')).
  Proof.
    intros H. revert t. induction l as [| e l IH]; intros t; [reflexivity |].
    cbn [fold_random]. rewrite H. same_draw. apply IH.
  Qed.

  (** Two processes that share a pass have the product law. *)
  Lemma fold_both {T U} (wrap : T -> U -> S) step first second t u l :
    (forall t u e, same_law (step (wrap t u) e)
                            (t' <- first t e ;; u' <- second u e ;; Ret (wrap t' u'))) ->
    same_law (fold_random step (wrap t u) l)
             (t' <- fold_random first t l ;; u' <- fold_random second u l ;; Ret (wrap t' u')).
  Proof.
    intros H. revert t u. induction l as [| e l IH]; intros t u; [reflexivity |].
    cbn [fold_random]. rewrite H. same_draw. setoid_rewrite bind_assoc. cbn [bind].
    rewrite (bind_swap (fold_random first _ l)). same_draw. apply IH.
  Qed.

  Lemma fold_filter {F} (keep : F -> bool) (g : F -> E) step s l :
    same_law (fold_random (fun s e => if keep e then step s (g e) else Ret s) s l)
             (fold_random step s (map g (filter keep l))).
  Proof.
    revert s. induction l as [| e l IH]; intros s; [reflexivity |]. cbn [fold_random filter].
    destruct (keep e); cbn [map fold_random bind]; [same_draw |]; apply IH.
  Qed.
End Folds.

Lemma fold_count {E} (l : list E) n :
  fold_random (fun n _ => Ret (S n)) n l = Ret (length l + n)%nat.
Proof. revert n. induction l as [| e l IH]; intros n; cbn; [| rewrite IH]; auto. Qed.

(** So have any number. *)
Lemma fold_each {S E} (step : S -> E -> random S) states l :
  same_law (fold_random (fun states e => each (fun s => step s e) states) states l)
           (each (fun s => fold_random step s l) states).
Proof.
  revert states. induction l as [| e l IH]; intros states; cbn [fold_random].
  - now rewrite (each_ret (fun s => s)), map_id.
  - setoid_rewrite IH. apply each_each.
Qed.

Lemma support_sample {A} count (items drawn : list A) :
  In drawn (support (sample count items)) -> (length drawn <= count)%nat /\ incl drawn items.
Proof.
  destruct items as [| a items]; [intros [<- | []]; split; [cbn; lia | easy] |].
  intros [-> H]%support_repeat. split; [lia |]. rewrite Forall_forall in H.
  intros b Hb%H. now apply support_choose in Hb.
Qed.
