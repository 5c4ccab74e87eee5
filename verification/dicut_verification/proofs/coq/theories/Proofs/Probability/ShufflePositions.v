(** Any one place of a shuffle is uniform, and its first places are nearly independent draws. *)

From Dicut Require Export Proofs.Probability.ShuffleParts Proofs.Distributions.Replacement.

Section Positions.
  Context {A : Type} (default : A).

  Lemma picks_swap (l : list A) : forall h : A -> A -> list A -> Q,
    sum (fun p => sum (fun q => h (fst p) (fst q) (snd q)) (picks (snd p))) (picks l)
    == sum (fun p => sum (fun q => h (fst q) (fst p) (snd q)) (picks (snd p))) (picks l).
  Proof.
    induction l as [|a l IH]; intros h; [reflexivity|].
    simpl. rewrite !sum_map. simpl. rewrite !sum_add, !Qplus_assoc. apply Qplus_comp; [ring|].
    etransitivity; [|etransitivity; [apply (IH (fun x y r => h x y (a :: r)))|]];
      apply sum_ext; intros; now rewrite sum_map.
  Qed.

  Lemma shuffle_position i : forall l (h : A -> list A -> Q), (i < length l)%nat ->
    of_nat (length l)
    * expect (shuffle l) (fun order => h (nth i order default) (remove_at i order))
    == sum (fun p => expect (shuffle (snd p)) (h (fst p))) (picks l).
  Proof.
    induction i as [|i IH]; intros l h Hi; rewrite expect_shuffle_first; [reflexivity|].
    assert (Hlength : forall p, In p (picks l) -> pred (length l) = length (snd p)).
    { now intros p ->%picks_permutation%Permutation_length. }
    apply (Qmult_inj_l _ _ (of_nat (pred (length l))));
      [apply Qnot_eq_sym, Qlt_not_eq, of_nat_pos; lia|].
    rewrite <- !sum_scale. etransitivity; [|etransitivity].
    2: apply (picks_swap l (fun a b r => expect (shuffle r) (fun order => h b (a :: order)))).
    all: apply sum_ext; intros p Hp%Hlength; rewrite Hp.
    - apply (IH (snd p) (fun b r => h b (fst p :: r))). lia.
    - now rewrite expect_shuffle_first.
  Qed.

  (** [g] bounds from below what [f] is worth once the first t places are known. *)
  Lemma shuffle_prefix all t : all <> [] -> forall items used (f g : list A -> Q),
    Permutation all (items ++ used) -> (t <= length items)%nat ->
    (forall order, 0 <= f order) -> (forall first, g first <= 1) ->
    (forall first rest, length first = t -> Permutation items (first ++ rest) ->
       g first <= expect (shuffle rest) (fun later => f (first ++ later))) ->
    expect (repeat_random t (choose default all)) g
    <= expect (shuffle items) f + repeats (length all) (length used) t.
  Proof.
    intros Hall. pose proof (length_pos all Hall) as HN.
    induction t as [|t IH]; intros items used f g E Ht Hf Hg Hfirst.
    { rewrite repeats_none, Qplus_0_r. now apply (Hfirst [] items). }
    apply (Qmult_le_l _ _ _ HN). rewrite expect_repeat_S, expect_choose, length_mean by easy.
    set (free := fun a => expect _ (fun rest => g (a :: rest))).
    set (loss := repeats (length all) (S (length used)) t).
    assert (Hused : sum free used <= of_nat (length used) * 1).
    { apply sum_le_const. intros. now apply expect_le_const. }
    assert (Hitems : sum free items <= sum (fun p =>
      expect (shuffle (snd p)) (fun order => f (fst p :: order)) + loss) (picks items)).
    { rewrite <- (picks_items items) at 1. rewrite sum_map. apply sum_le.
      intros p Hp%picks_permutation. apply (IH (snd p) (fst p :: used)); auto.
      - now rewrite E, Hp, <- Permutation_middle.
      - rewrite Hp in Ht. simpl in Ht. lia.
      - intros first rest <- Hrest. apply (Hfirst (fst p :: first)); [easy|now rewrite Hp, Hrest]. }
    rewrite sum_add, <- expect_shuffle_first, sum_const, <- (map_length fst), picks_items in Hitems.
    rewrite (sum_permutation _ _ _ E), sum_app, Qmult_plus_distr_r, repeats_step by easy. fold loss.
    rewrite (Permutation_length E), app_length, of_nat_add.
    assert (0 <= loss) by apply repeats_nonneg.
    assert (0 <= expect (shuffle items) f) by now apply expect_ge_const.
    pose proof (of_nat_nonneg (length used)). nra.
  Qed.
End Positions.
