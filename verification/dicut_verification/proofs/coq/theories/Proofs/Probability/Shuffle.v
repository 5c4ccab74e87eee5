(** A shuffle gives exactly the permutations, whatever order it starts from, and its first item
    is uniform. *)

From Dicut Require Export Proofs.Probability.Expectation.

Section Shuffle.
  Context {A : Type}.
  Implicit Types (l order : list A) (f : list A -> Q).

  (** * The support *)

  Lemma insert_at_permutation i a l : Permutation (a :: l) (insert_at i a l).
  Proof. apply Permutation_cons_app. now rewrite firstn_skipn. Qed.

  Lemma support_shuffle l order : In order (support (shuffle l)) <-> Permutation l order.
  Proof.
    revert order. induction l as [|a l IH]; intros order; cbn [shuffle].
    - rewrite support_ret. split; [now intros ->|apply Permutation_nil].
    - rewrite support_bind. split.
      + intros (rest & H%IH & (i & _ & ->%support_ret)%support_pick).
        rewrite H. apply insert_at_permutation.
      + intros H. destruct (in_split a order) as (before & behind & ->).
        { apply (Permutation_in _ H). now left. }
        exists (before ++ behind). split; [now apply IH, Permutation_cons_app_inv with a|].
        apply support_pick. exists (length before). split; [rewrite app_length; lia|]. left.
        unfold insert_at. rewrite firstn_app, skipn_app, Nat.sub_diag, firstn_all, skipn_all.
        simpl. now rewrite app_nil_r.
  Qed.

  (** * Summing over the places of one item *)

  Definition insertions (a : A) f l : Q :=
    sum (fun i => f (insert_at i a l)) (seq 0 (S (length l))).

  Lemma insertions_cons a f b l :
    insertions a f (b :: l) = f (a :: b :: l) + insertions a (fun r => f (b :: r)) l.
  Proof. unfold insertions. now rewrite sum_seq_first. Qed.

  Lemma insertions_commute a b l : forall f,
    insertions a (insertions b f) l == insertions b (insertions a f) l.
  Proof.
    induction l as [|c l IH]; intros f; [unfold insertions, insert_at; simpl; ring|].
    assert (Hsplit : forall x y,
      insertions x (fun r => insertions y f (c :: r)) l
      == insertions x (fun r => f (y :: c :: r)) l
         + insertions x (insertions y (fun r => f (c :: r))) l).
    { intros x y. unfold insertions at 1 3 4. rewrite <- sum_add. apply sum_ext.
      intros i _. now rewrite insertions_cons. }
    rewrite !insertions_cons, !Hsplit, IH. ring.
  Qed.

  Lemma expect_shuffle_cons a l f :
    of_nat (S (length l)) * expect (shuffle (a :: l)) f == expect (shuffle l) (insertions a f).
  Proof.
    cbn [shuffle]. rewrite expect_bind, <- expect_scale. apply expect_ext.
    intros order H%support_shuffle. rewrite (Permutation_length H), expect_pick.
    unfold insertions. now rewrite <- length_mean, seq_length.
  Qed.

  Lemma cancel_S n x y : of_nat (S n) * x == of_nat (S n) * y -> x == y.
  Proof. apply Qmult_inj_l. pose proof (of_nat_S_pos n). lra. Qed.

  Lemma shuffle_permutation l l' :
    Permutation l l' -> forall f, expect (shuffle l) f == expect (shuffle l') f.
  Proof.
    induction 1 as [|a l l' H IH|a b l|l l' l'' _ IH _ IH']; intros f.
    - reflexivity.
    - apply (cancel_S (length l)). rewrite expect_shuffle_cons, IH, (Permutation_length H).
      now rewrite expect_shuffle_cons.
    - apply (cancel_S (S (length l))).
      rewrite (expect_shuffle_cons b (a :: l)), (expect_shuffle_cons a (b :: l)).
      apply (cancel_S (length l)). rewrite !expect_shuffle_cons.
      apply expect_ext. intros; apply insertions_commute.
    - now rewrite IH.
  Qed.

  (** Every order has a chance of at least 1 / n!. *)
  Lemma shuffle_least_chance l : forall f order,
    (forall o, 0 <= f o) -> In order (support (shuffle l)) ->
    f order <= of_nat (fact (length l)) * expect (shuffle l) f.
  Proof.
    induction l as [|a l IH]; intros f order Hf.
    - intros ->%support_ret. change (f [] <= 1 * f []). lra.
    - intros (rest & Hrest & (i & Hi & ->%support_ret)%support_pick)%support_bind.
      change (fact (length (a :: l))) with (S (length l) * fact (length l))%nat.
      rewrite Nat.mul_comm, of_nat_mul, <- Qmult_assoc, expect_shuffle_cons.
      eapply Qle_trans; [|apply IH; [intros; apply sum_nonneg; auto|exact Hrest]].
      apply (sum_term_le (fun i => f (insert_at i a rest))); [auto|apply in_seq; lia].
  Qed.

  (** * The first item *)

  (** Each item, with the others. *)
  Fixpoint picks l : list (A * list A) :=
    match l with
    | [] => []
    | a :: rest => (a, rest) :: map (fun p => (fst p, a :: snd p)) (picks rest)
    end.

  Lemma picks_permutation l : forall p, In p (picks l) -> Permutation l (fst p :: snd p).
  Proof.
    induction l as [|a l IH]; simpl; [easy|]. intros p [<-|(q & <- & Hq%IH)%in_map_iff]; [easy|].
    simpl. rewrite Hq. apply perm_swap.
  Qed.

  Lemma picks_items l : map fst (picks l) = l.
  Proof. induction l as [|a l IH]; simpl; [easy|]. rewrite map_map. simpl. now f_equal. Qed.

  Lemma expect_shuffle_first l : forall f,
    of_nat (length l) * expect (shuffle l) f
    == sum (fun p => expect (shuffle (snd p)) (fun order => f (fst p :: order))) (picks l).
  Proof.
    induction l as [|a l IH]; intros f; [apply Qmult_0_l|].
    set (later := fun order => match order with
                               | [] => 0
                               | b :: rest => insertions a (fun r => f (b :: r)) rest
                               end).
    cbn [length picks sum fst snd]. rewrite expect_shuffle_cons, sum_map. cbn [fst snd].
    rewrite (expect_ext _ _ (fun order => f (a :: order) + later order))
      by (intros [|b rest] _; [|rewrite insertions_cons]; reflexivity).
    rewrite expect_add. apply Qplus_inj_l.
    destruct (length l) as [|n] eqn:Hn; [now destruct l|].
    apply (cancel_S n). rewrite IH, <- sum_scale. apply sum_ext.
    intros p Hp%picks_permutation%Permutation_length.
    replace n with (length (snd p)) by (simpl in Hp; lia). now rewrite expect_shuffle_cons.
  Qed.
End Shuffle.
