(** The weight of a set of blocks has mean 1, and disjoint sets have uncorrelated weights. *)
From Dicut.Definitions Require Export BlockSampling.
From Dicut.Proofs Require Export Probability.Independence Balls.Lists.

Section Weights.
  Variable s : nat.
  Hypothesis s_positive : (0 < s)%nat.
  Notation tosses count := (repeat_random count (below s)).

  Lemma coin_chance : of_nat s * probability (below s) (fun coin => coin =? 0)%nat == 1.
  Proof.
    unfold probability. rewrite expect_below by easy. unfold mean.
    rewrite seq_length, (sum_single _ _ O).
    - pose proof (of_nat_pos s s_positive). simpl. field. lra.
    - apply seq_NoDup.
    - apply in_seq. lia.
    - now intros coin _ ->%Nat.eqb_neq.
  Qed.

  Lemma block_chance count b : (b < count)%nat ->
    of_nat s * probability (tosses count) (fun coins => nth b coins O =? 0)%nat == 1.
  Proof.
    unfold probability. revert b. induction count as [|count IH]; intros b Hb; [lia|].
    rewrite expect_repeat_S. destruct b as [|b]; cbn [nth].
    - setoid_rewrite expect_const. apply coin_chance.
    - rewrite expect_const. apply IH. lia.
  Qed.

  Lemma weight_permutation needed others b coins :
    Permutation needed others -> weight s needed b coins = weight s others b coins.
  Proof.
    intros Hsame. revert b. induction coins as [|coin coins IH]; intros b; simpl; [easy|].
    rewrite IH. replace (member b others) with (member b needed); [easy|].
    apply eq_true_iff_eq. now rewrite !member_spec, Hsame.
  Qed.

  Lemma weight_zero needed coins : forall b i,
    In (b + i)%nat needed -> nth i coins O <> O -> weight s needed b coins == 0.
  Proof.
    induction coins as [|coin coins IH]; intros b [|i] Hneeded Hlost; try easy; simpl in *.
    - rewrite Nat.add_0_r in Hneeded. apply member_spec in Hneeded as ->.
      apply Nat.eqb_neq in Hlost as ->. simpl. ring.
    - rewrite (IH (S b) i); [ring | now rewrite Nat.add_succ_comm | easy].
  Qed.

  Definition shared (needed others : list nat) (b count : nat) : list nat :=
    filter (fun c => member c needed && member c others) (seq b count).

  Lemma factor_moment (one other : bool) :
    let factor (needed : bool) coin := if needed then of_nat s * indicator (coin =? 0)%nat else 1 in
    expect (below s) (fun coin => factor one coin * factor other coin)
    == if one && other then of_nat s else 1.
  Proof.
    pose proof coin_chance as Hchance. unfold probability in Hchance.
    rewrite <- expect_scale in Hchance. destruct one, other; simpl.
    - rewrite (expect_ext _ _ (fun coin => of_nat s * (of_nat s * indicator (coin =? 0)%nat))).
      + rewrite expect_scale, Hchance. ring.
      + intros [|coin] _; simpl; ring.
    - now setoid_rewrite Qmult_1_r.
    - now setoid_rewrite Qmult_1_l.
    - now rewrite expect_const.
  Qed.

  Lemma weight_moment needed others count : forall b,
    expect (tosses count) (fun coins => weight s needed b coins * weight s others b coins)
    == of_nat (s ^ length (shared needed others b count)).
  Proof.
    assert (regroup : forall x y z w, x * y * (z * w) == x * z * (y * w)) by (intros; ring).
    induction count as [|count IH]; intros b; [reflexivity|].
    rewrite expect_repeat_S. cbn [weight]. setoid_rewrite regroup.
    rewrite expect_product, IH, factor_moment. unfold shared. cbn [seq filter].
    destruct (_ && _); [symmetry; apply of_nat_mul | ring].
  Qed.

  Lemma weight_mean needed count b : expect (tosses count) (weight s needed b) == 1.
  Proof.
    assert (Hnone : forall coins c, weight s [] c coins == 1).
    { induction coins as [|coin coins IH]; intros c; simpl; now rewrite ?IH. }
    pose proof (weight_moment [] needed count b) as Hmoment.
    unfold shared in Hmoment. rewrite filter_none in Hmoment by easy.
    setoid_rewrite Hnone in Hmoment. now setoid_rewrite Qmult_1_l in Hmoment.
  Qed.

  Lemma weight_covariance needed others count a : (length needed <= a)%nat ->
    0 <= expect (tosses count) (fun coins => weight s needed O coins * weight s others O coins) - 1
    <= indicator (meet needed others) * of_nat (s ^ a).
  Proof.
    intros Ha. rewrite weight_moment. set (common := shared needed others O count).
    assert (Hcommon : forall c, In c common -> In c needed /\ In c others).
    { intros c [_ Hc%andb_prop]%filter_In. now rewrite <- !member_spec. }
    assert (Hlow : 1 <= of_nat (s ^ length common)).
    { apply (of_nat_le 1). pose proof (Nat.pow_nonzero s (length common)). lia. }
    split; [lra|]. destruct (meet needed others) eqn:Hmeet; simpl indicator.
    - enough (of_nat (s ^ length common) <= of_nat (s ^ a)) by lra.
      apply of_nat_le, Nat.pow_le_mono_r; [lia|]. rewrite <- Ha.
      apply NoDup_incl_length; [apply NoDup_filter, seq_NoDup | now intros c Hc%Hcommon].
    - destruct common as [|c rest]; [change (1 - 1 <= 0 * of_nat (s ^ a)); lra|].
      enough (meet needed others = true) by congruence.
      apply meet_spec. exists c. apply Hcommon. now left.
  Qed.
End Weights.
