(** Proposition 3.9. The distance is the excess on one of the 2^|S| sets of outcomes, and
    Hoeffding's inequality bounds the excess on each. *)

From Dicut Require Import Proofs.Distributions.Replacement Proofs.Hoeffding.Inequality.
From Dicut Require Import Proofs.Balls.Lists.

Fixpoint subsets (l : list nat) : list (list nat) :=
  match l with
  | [] => [[]]
  | a :: rest => map (cons a) (subsets rest) ++ subsets rest
  end.

Lemma subsets_length l : length (subsets l) = (2 ^ length l)%nat.
Proof. induction l; simpl; rewrite ?app_length, ?map_length; lia. Qed.

Lemma filter_in_subsets keep l : In (filter keep l) (subsets l).
Proof. induction l as [|a l IH]; simpl; [|destruct (keep a)]; auto using in_or_app, in_map. Qed.

Definition within (chosen : list nat) (s : nat) : Q := indicator (member s chosen).

Lemma distance_is_an_excess outcomes X Y : distribution outcomes X -> distribution outcomes Y ->
  exists chosen, In chosen (subsets outcomes)
    /\ total_variation outcomes X Y
       == expectation outcomes Y (within chosen) - expectation outcomes X (within chosen).
Proof.
  intros [_ HX] [_ HY]. set (chosen := filter (fun s => Qle_bool (X s) (Y s)) outcomes).
  exists chosen. split; [apply filter_in_subsets|].
  unfold total_variation, l1_distance, expectation.
  rewrite (sum_ext _ (fun s => 2 * (Y s * within chosen s - X s * within chosen s) + (X s - Y s))).
  - rewrite sum_add, sum_scale, !sum_sub. lra.
  - intros s Hs. unfold within. replace (member s chosen) with (Qle_bool (X s) (Y s)).
    + destruct (Qle_bool_spec (X s) (Y s)); cbn [indicator]; apply Qabs_case; lra.
    + apply eq_true_iff_eq. unfold chosen. rewrite member_spec, filter_In. tauto.
Qed.

Lemma expectation_of_empirical outcomes samples f : NoDup outcomes -> incl samples outcomes ->
  expectation outcomes (empirical Nat.eq_dec samples) f == mean f samples.
Proof.
  intros Hdistinct Hall. unfold expectation, empirical, mean.
  rewrite <- (sum_ext _ _ samples
    (fun a Ha => sum_at_outcome Nat.eq_dec _ f a Hdistinct (Hall a Ha))).
  unfold Qdiv. rewrite (sum_swap _ samples), <- sum_scale_r. apply sum_ext. intros s _.
  rewrite sum_scale_r. ring.
Qed.

Lemma excess_tail (X : random nat) chosen t epsilon : (0 < t)%nat -> 0 < epsilon ->
  exponentially_small
    (probability (repeat_random t X) (fun samples =>
       Qle_bool epsilon (mean (within chosen) samples - expect X (within chosen))))
    1 (2 * of_nat t * (epsilon * epsilon)).
Proof.
  intros Ht%of_nat_pos Hepsilon. assert (Hgap : 0 < of_nat t * epsilon) by nra.
  eapply small_weaken.
  - apply (upper_tail (fun _ => X) (fun _ => 1) (repeat tt t) _ Hgap (within chosen) (fun _ => 0)).
    intros _ a _ _. apply indicator_range.
  - now apply exponent_nonneg.
  - rewrite sum_const, repeat_length. field. lra.
  - rewrite <- repeat_as_each. apply probability_le. intros samples [Hlength _]%support_repeat.
    rewrite !Qle_bool_iff, expect_repeat_sum, <- length_mean, Hlength. nra.
Qed.

Theorem empirical_convergence_holds : empirical_convergence.
Proof.
  intros outcomes X t epsilon Hdistinct Hall Ht Hepsilon error N.
  set (growth := _ ^ Z.of_nat N).
  assert (Hgrowth : 0 <= growth).
  { apply Qpower.Qpower_0_le, compound_base. pose proof (of_nat_pos t Ht). nra. }
  set (exceeds := fun chosen samples =>
    Qle_bool epsilon (mean (within chosen) samples - expect X (within chosen))).
  apply Qle_trans with
    (sum (fun chosen => probability (repeat_random t X) (exceeds chosen)) (subsets outcomes)
     * growth).
  - apply Qmult_le_compat_r; [|easy]. eapply Qle_trans; [|apply union_bound_list].
    apply probability_le. intros samples [Hlength Hsamples]%support_repeat Hfar%Qle_bool_iff.
    assert (Hlisted : incl samples outcomes) by (rewrite Forall_forall in Hsamples; intros a; auto).
    destruct (distance_is_an_excess outcomes (mass Nat.eq_dec X) (empirical Nat.eq_dec samples))
      as (chosen & Hchosen & E); [now apply mass_distribution|split|].
    + intros s _. apply (mean_range _ 1); [easy|intros; apply indicator_range].
    + rewrite <- (mean_const 1 samples) by (intros ->; simpl in Hlength; lia).
      rewrite <- (expectation_of_empirical outcomes) by easy. apply sum_ext. intros; ring.
    + apply existsb_exists. exists chosen. split; [easy|]. apply Qle_bool_iff.
      now rewrite <- (expectation_of_empirical outcomes),
        <- (expectation_of_mass Nat.eq_dec X outcomes), <- E.
  - rewrite <- sum_scale_r, <- subsets_length, <- (Qmult_1_r (of_nat _)). apply sum_le_const.
    intros chosen _. now apply excess_tail.
Qed.

Example empirical_convergence_instance :
  NoDup (seq 0 3) /\ incl (support (below 3)) (seq 0 3) /\ (0 < 10)%nat /\ 0 < 1 # 2.
Proof. repeat split; [apply seq_NoDup|apply incl_refl|lia]. Qed.
