(** A shuffle orders disjoint parts of a list uniformly and independently. *)

From Dicut Require Export Proofs.Probability.Shuffle Proofs.Probability.Independence.

Section Parts.
  Context {A : Type}.
  Implicit Types (l : list A) (keep : A -> bool).

  Lemma picks_filter keep l : forall h : A -> list A -> Q,
    sum (fun p => indicator (keep (fst p)) * h (fst p) (filter keep (snd p))) (picks l)
    == sum (fun p => h (fst p) (snd p)) (picks (filter keep l)).
  Proof.
    induction l as [|a l IH]; intros h; [reflexivity|].
    simpl. rewrite sum_map. simpl. destruct (keep a); simpl.
    - rewrite sum_map, (IH (fun b r => h b (a :: r))). simpl. ring.
    - rewrite IH. ring.
  Qed.

  Lemma picks_filter_other keep l : forall p,
    In p (picks l) -> keep (fst p) = false -> filter keep (snd p) = filter keep l.
  Proof.
    induction l as [|a l IH]; simpl; [easy|]. intros p [<-|(q & <- & Hq)%in_map_iff]; simpl.
    - now intros ->.
    - intros H. now rewrite (IH q).
  Qed.

  (** Putting an item of the part first, on average, leaves the part's order uniform. *)
  Lemma first_in_part keep l (f : list A -> Q) :
    sum (fun p => indicator (keep (fst p))
                  * (expect (shuffle (filter keep (snd p))) (fun order => f (fst p :: order))
                     - expect (shuffle (filter keep l)) f)) (picks l) == 0.
  Proof.
    rewrite (picks_filter keep l (fun a rest =>
      expect (shuffle rest) (fun order => f (a :: order)) - expect (shuffle (filter keep l)) f)).
    rewrite sum_sub, <- expect_shuffle_first, sum_const, <- (map_length fst), picks_items. ring.
  Qed.

  Theorem shuffle_two_parts one other l (h : list A -> list A -> Q) :
    (forall a, In a l -> one a && other a = false) ->
    expect (shuffle l) (fun order => h (filter one order) (filter other order))
    == expect (shuffle (filter one l)) (fun x =>
         expect (shuffle (filter other l)) (fun y => h x y)).
  Proof.
    remember (length l) as n eqn:Hn. revert l h Hn.
    induction n as [|n IH]; intros l h Hn Hdisjoint; [now destruct l|].
    apply (cancel_S n). rewrite Hn, expect_shuffle_first.
    pose proof (first_in_part one l (fun x => expect (shuffle (filter other l)) (fun y => h x y)))
      as Hone.
    pose proof (first_in_part other l (fun y => expect (shuffle (filter one l)) (fun x => h x y)))
      as Hother.
    rewrite <- (picks_items l) at 2. rewrite map_length, <- sum_const.
    assert (Hzero : forall x a b c, a == 0 -> b == 0 -> x == c + a + b -> x == c) by (intros; lra).
    apply (Hzero _ _ _ _ Hone Hother). rewrite <- !sum_add. apply sum_ext. intros p Hp.
    pose proof (picks_permutation l p Hp) as Hperm.
    assert (Hin : incl (fst p :: snd p) l) by (intros a; now apply Permutation_in).
    apply Permutation_length in Hperm. cbn [length filter] in *.
    rewrite (IH (snd p) (fun x y => h (if one (fst p) then fst p :: x else x)
                                      (if other (fst p) then fst p :: y else y)));
      [|lia|intros a Ha; apply Hdisjoint, Hin; now right].
    specialize (Hdisjoint (fst p) (Hin _ (or_introl eq_refl))).
    destruct (one (fst p)) eqn:E, (other (fst p)) eqn:E'; [easy|..]; cbn [indicator];
      rewrite ?(picks_filter_other one l p Hp E), ?(picks_filter_other other l p Hp E');
      rewrite ?(expect_swap _ (shuffle (filter one l))).
    all: ring.
  Qed.

  Corollary shuffle_part keep l (f : list A -> Q) :
    expect (shuffle l) (fun order => f (filter keep order)) == expect (shuffle (filter keep l)) f.
  Proof.
    rewrite (shuffle_two_parts keep (fun _ => false) l (fun x _ => f x))
      by (intros; apply andb_false_r).
    apply expect_ext. intros; apply expect_const.
  Qed.

  (** Any number of parts, each passed through a function of its own. *)
  Theorem shuffle_parts {K B} (part : K -> A -> bool) (g : K -> list A -> B) l keys :
    ForallOrdPairs (fun key key' => forall a, part key a && part key' a = false) keys ->
    forall f,
    expect (shuffle l) (fun order => f (map (fun key => g key (filter (part key) order)) keys))
    == expect (each (fun key => order <- shuffle (filter (part key) l) ;; Ret (g key order)) keys)
              f.
  Proof.
    induction 1 as [|key keys Hkey _ IH]; intros f; [apply (expect_const _ (f []))|].
    set (others := fun order => map (fun key => g key (filter (part key) order)) keys).
    set (outside := fun a => negb (part key a)).
    assert (Hothers : forall order, others (filter outside order) = others order).
    { intros order. apply map_ext_in. intros key' Hkey'. f_equal. rewrite Forall_forall in Hkey.
      induction order as [|a order IHorder]; [easy|]. specialize (Hkey key' Hkey' a).
      unfold outside in *. simpl. destruct (part key a); simpl in *; now rewrite ?Hkey, IHorder. }
    rewrite (expect_ext _ _
      (fun order => f (g key (filter (part key) order) :: others (filter outside order))))
      by (intros; now rewrite Hothers).
    rewrite (shuffle_two_parts (part key) outside l (fun x y => f (g key x :: others y)))
      by (intros; apply andb_negb_r).
    rewrite expect_each_cons, expect_map. apply expect_ext. intros x _.
    rewrite <- IH, <- shuffle_part. apply expect_ext. intros order _. now rewrite Hothers.
  Qed.
End Parts.
