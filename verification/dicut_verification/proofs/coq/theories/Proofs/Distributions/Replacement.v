(** Proposition 3.12. Drawing with replacement gives each sequence almost all of the mass that
    drawing without it does. *)

From Dicut Require Export Statements.Distributions Proofs.Probability.Independence.

Section Masses.
  Context {A : Type} (equal : forall a b : A, {a = b} + {a <> b}).

  Lemma sum_at_outcome outcomes (f : A -> Q) a : NoDup outcomes -> In a outcomes ->
    sum (fun s => indicator (if equal a s then true else false) * f s) outcomes == f a.
  Proof.
    intros Hdistinct Ha. rewrite (sum_single _ _ a Hdistinct Ha).
    - destruct (equal a a); [simpl; ring|easy].
    - intros b _ Hb. destruct (equal a b); [congruence|simpl; ring].
  Qed.

  Lemma expectation_of_mass p outcomes f : NoDup outcomes -> incl (support p) outcomes ->
    expectation outcomes (mass equal p) f == expect p f.
  Proof.
    intros Hdistinct Hall. unfold expectation, mass, probability.
    setoid_rewrite <- expect_scale_r. rewrite <- expect_sum.
    apply expect_ext. intros a Ha. apply sum_at_outcome; auto.
  Qed.

  Lemma mass_distribution p outcomes :
    NoDup outcomes -> incl (support p) outcomes -> distribution outcomes (mass equal p).
  Proof.
    intros Hdistinct Hall. split; [intros; apply probability_range|].
    rewrite <- (expect_const p 1), <- (expectation_of_mass p outcomes) by easy.
    apply sum_ext. intros; ring.
  Qed.

  Lemma distance_by_domination p q loss : 0 <= loss ->
    (forall s, (1 - loss) * mass equal p s <= mass equal q s) -> law_distance equal p q <= loss.
  Proof.
    intros Hloss H. unfold law_distance, total_variation. set (outcomes := nodup _ _).
    assert (Hall : incl (support p ++ support q) outcomes) by (intros a; apply nodup_In).
    apply incl_app_inv in Hall as [Hp Hq].
    apply mass_distribution in Hp as [Hp Hp1], Hq as [_ Hq1]; try apply NoDup_nodup.
    assert (Hsum : l1_distance outcomes (mass equal p) (mass equal q)
                   <= sum (fun s => mass equal q s + (2 * loss - 1) * mass equal p s) outcomes).
    { apply sum_le. intros s Hs%Hp. specialize (H s). apply Qabs_case; nra. }
    rewrite sum_add, sum_scale, Hp1, Hq1 in Hsum. lra.
  Qed.
End Masses.

Lemma remove_at_permutation {A} (default : A) items : forall i,
  (i < length items)%nat -> Permutation items (nth i items default :: remove_at i items).
Proof.
  induction items as [|a items IH]; intros [|i] Hi; try easy.
  rewrite (IH i) at 1 by (simpl in Hi; lia). apply perm_swap.
Qed.

(** A bound on the chance that t more draws from n copies repeat one, when j have been drawn. *)
Definition repeats (n j t : nat) : Q := of_nat t * (of_nat j + (of_nat t - 1) * (1 # 2)) / of_nat n.

Lemma repeats_none n j : repeats n j 0 == 0.
Proof. unfold repeats, Qdiv. rewrite of_nat_0. ring. Qed.

Lemma repeats_step n j t :
  0 < of_nat n -> of_nat n * repeats n j (S t) == of_nat n * repeats n (S j) t + of_nat j.
Proof. intros H. unfold repeats. rewrite !of_nat_S. field. lra. Qed.

Lemma repeats_nonneg n j t : 0 <= repeats n j t.
Proof.
  destruct t as [|t]; [now rewrite repeats_none|].
  apply Qmult_le_0_compat; [|apply Qinv_le_0_compat, of_nat_nonneg].
  rewrite of_nat_S. pose proof (of_nat_nonneg j). pose proof (of_nat_nonneg t). nra.
Qed.

Section Drawing.
  Variable all : list nat.
  Hypothesis some_item : all <> [].
  Let N := of_nat (length all).

  Lemma domination t : forall items used f,
    Permutation all (items ++ used) -> (t <= length items)%nat -> (forall l, 0 <= f l) ->
    (1 - repeats (length all) (length used) t) * expect (without_replacement t items) f
    <= expect (with_replacement t all) f.
  Proof.
    assert (HN : 0 < N) by now apply length_pos.
    induction t as [|t IH]; intros items used f E Ht Hf.
    { rewrite repeats_none. change ((1 - 0) * f [] <= f []). lra. }
    set (free := fun a => expect (with_replacement t all) (fun rest => f (a :: rest))).
    set (bound := expect (without_replacement (S t) items) f).
    assert (Hbound : 0 <= bound) by (apply expect_ge_const; auto).
    assert (Hfree : N * expect (with_replacement (S t) all) f == sum free items + sum free used).
    { unfold with_replacement, N. rewrite expect_repeat_S, expect_choose, length_mean by easy.
      now rewrite <- sum_app, <- (sum_permutation _ _ _ E). }
    assert (Hused : 0 <= sum free used) by (apply sum_nonneg; intros; apply expect_ge_const; auto).
    assert (Hitems : (1 - repeats (length all) (S (length used)) t)
                     * (of_nat (length items) * bound)
                     <= sum free items).
    { unfold bound. cbn [without_replacement]. rewrite expect_bind, expect_below by lia.
      rewrite <- (seq_length (length items) 0) at 1. rewrite length_mean, <- sum_scale.
      rewrite <- (sum_nth free O). apply sum_le. intros i [_ Hi]%in_seq. rewrite expect_map.
      pose proof (remove_at_permutation O items i Hi) as Hi'.
      apply (IH _ (nth i items O :: used)); [|rewrite Hi' in Ht; simpl in Ht; lia|auto].
      rewrite E, <- Permutation_middle. now apply (Permutation_app_tail used Hi'). }
    assert (Hsize : of_nat (length items) == N - of_nat (length used)).
    { unfold N. rewrite (Permutation_length E), app_length, of_nat_add. ring. }
    pose proof (repeats_step _ (length used) t HN) as Hstep. fold N in Hstep.
    apply (Qmult_le_l _ _ N HN). rewrite Hfree. rewrite Hsize in Hitems.
    apply (Qmult_comp bound bound (Qeq_refl _)) in Hstep.
    pose proof (Qmult_le_0_compat _ _ (repeats_nonneg (length all) (S (length used)) t)
                  (Qmult_le_0_compat _ _ (of_nat_nonneg (length used)) Hbound)). lra.
  Qed.
End Drawing.

Theorem replacement_distance_holds : replacement_distance.
Proof.
  intros items t Ht. destruct (list_eq_dec Nat.eq_dec items []) as [->|Hitems].
  { now apply Nat.le_0_r in Ht as ->. }
  apply Qle_trans with (repeats (length items) 0 t).
  - apply distance_by_domination; [now apply repeats_nonneg|]. intros s.
    apply (domination items Hitems t items []); [now rewrite app_nil_r|easy|].
    intros; apply indicator_range.
  - apply length_pos in Hitems. apply Qle_lteq. right. unfold repeats. rewrite of_nat_0. field. lra.
Qed.

(** The bound is met with equality here. *)
Example replacement_distance_instance :
  law_distance (list_eq_dec Nat.eq_dec) (without_replacement 2 [1; 2; 3]%nat)
               (with_replacement 2 [1; 2; 3]%nat) <= 2 * (2 - 1) / (2 * 3).
Proof. apply (replacement_distance_holds [1; 2; 3]%nat 2%nat). simpl. lia. Qed.
