(** The weights are unbiased, and bounded by a constant that depends only on a region's size. *)

From Dicut Require Export Proofs.RandomOrder.Views Proofs.Coloring.Score.

Section Root.
  Variables (chi : coloring) (root : edge).

  Definition whole (H V : graph) : bool := (length V =? length H)%nat.

  Lemma weight_within_S fuel H :
    weight_within chi (S fuel) root H
    = (score H chi root
       - expect (view chi root H) (fun V => if whole H V then 0 else weight_within chi fuel root V))
      / probability (view chi root H) (whole H).
  Proof. reflexivity. Qed.

  Lemma view_permutation H H' f :
    Permutation H H' -> expect (view chi root H) f == expect (view chi root H') f.
  Proof. intros E. unfold view. rewrite !expect_bind. now apply shuffle_permutation. Qed.

  (** Neither the order of H nor spare fuel matters. *)
  Lemma weight_within_invariant fuel : forall fuel' H H',
    Permutation H H' -> (length H < fuel)%nat -> (length H < fuel')%nat ->
    weight_within chi fuel root H == weight_within chi fuel' root H'.
  Proof.
    induction fuel as [|fuel IH]; intros [|fuel'] H H' E Hfuel Hfuel'; try lia.
    rewrite !weight_within_S. unfold probability, whole.
    rewrite <- (Permutation_length E), <- !(view_permutation H H') by easy.
    rewrite (proj2 (order_irrelevant H H' chi root E)).
    apply Qdiv_comp; [|reflexivity]. apply Qminus_comp; [reflexivity|].
    apply expect_ext. intros V HV%view_part%part_length.
    destruct (Nat.eqb_spec (length V) (length H)); [reflexivity|]. apply IH; [easy|lia..].
  Qed.

  Lemma whole_least_chance H V h :
    In V (support (view chi root H)) -> whole H V = true -> (length H <= h)%nat ->
    1 <= of_nat (fact h * S h) * probability (view chi root H) (whole H).
  Proof.
    intros (stream & Hstream & (i & Hi & ->%support_ret)%support_pick)%support_bind Hwhole Hh.
    set (seen := views chi root stream) in *.
    assert (Hseen : (length seen <= length H)%nat).
    { apply support_shuffle in Hstream. rewrite Hstream. apply views_length. }
    assert (Hcopy : 1 <= of_nat (S (pred (length seen))) * probability (choose [] seen) (whole H)).
    { unfold probability, choose. rewrite expect_pick. rewrite <- (seq_length (S _) 0) at 1.
      rewrite length_mean. eapply Qle_trans; [|apply (sum_term_le _ _ i)].
      - cbv beta. rewrite expect_ret, Hwhole. apply Qle_refl.
      - intros; apply indicator_range.
      - apply in_seq. lia. }
    pose proof (shuffle_least_chance H
      (fun s => probability (choose [] (views chi root s)) (whole H))
      stream (fun _ => proj1 (probability_range _ _)) Hstream) as Horder.
    rewrite <- probability_bind in Horder. fold seen (view chi root H) in Horder.
    assert (Hsize : (fact (length H) * S (pred (length seen)) <= fact h * S h)%nat).
    { apply Nat.mul_le_mono; [now apply fact_le|lia]. }
    apply of_nat_le in Hsize. rewrite of_nat_mul in Hsize.
    pose proof (probability_range (view chi root H) (whole H)).
    pose proof (of_nat_nonneg (S (pred (length seen)))). nra.
  Qed.

  Theorem weight_unbiased G : In root G ->
    expect (view chi root (region G chi root)) (weight chi root) == score G chi root.
  Proof.
    intros (V & HV & Hwhole%Nat.eqb_eq)%(whole_view chi).
    rewrite (proj2 (region_suffices chi G root)). set (H := region G chi root) in *.
    pose proof (whole_least_chance H V _ HV Hwhole (le_n _)) as Hchance. clear V HV Hwhole.
    rewrite (expect_ext _ _ (fun V => indicator (whole H V) * weight chi root H
      + if whole H V then 0 else weight_within chi (length H) root V)).
    - rewrite expect_add, expect_scale_r. fold (probability (view chi root H) (whole H)).
      unfold weight. rewrite weight_within_S. field. intros E. rewrite E in Hchance. lra.
    - intros V HV%view_part. pose proof (part_length _ _ HV). unfold whole, weight.
      destruct (Nat.eqb_spec (length V) (length H)); cbn [indicator].
      + rewrite (weight_within_invariant _ (S (length H)) V H); [ring|now apply part_whole|lia..].
      + rewrite (weight_within_invariant _ (length H) V V); [ring|easy|lia..].
  Qed.
End Root.

Lemma weight_within_bounded h fuel : exists W, 0 <= W /\
  forall chi root H, (length H <= h)%nat -> - W <= weight_within chi fuel root H <= W.
Proof.
  induction fuel as [|fuel (W & HW & IH)]; [exists 0; simpl; split; intros; lra|].
  pose proof (of_nat_nonneg (fact h * S h)) as HN.
  exists (of_nat (fact h * S h) * (1 + W)). split; [nra|]. intros chi root H Hh.
  rewrite weight_within_S. set (partial := expect _ _).
  assert (Hpartial : - W <= partial <= W).
  { apply expect_range. intros V HV%view_part%part_length.
    destruct (whole H V); [lra|apply IH; lia]. }
  pose proof (score_range H chi root) as Hscore.
  destruct (find (whole H) (support (view chi root H))) as [V|] eqn:Hfind.
  - apply find_some in Hfind as [HV Hwhole].
    pose proof (whole_least_chance chi root H V h HV Hwhole Hh) as Hchance.
    set (p := probability _ _) in *. set (N := of_nat _) in *.
    assert (0 < p) by nra. assert (1 + W <= N * p * (1 + W)) by nra.
    split; [apply Qle_shift_div_l|apply Qle_shift_div_r]; lra.
  - unfold probability. rewrite (expect_eq_const _ _ 0).
    + unfold Qdiv. change (/ 0) with 0. nra.
    + intros V HV. now rewrite (find_none _ _ Hfind V HV).
Qed.

Theorem weight_bounded h : exists W,
  forall chi root H, (length H <= h)%nat -> - W <= weight chi root H <= W.
Proof.
  destruct (weight_within_bounded h (S h)) as (W & HW & Hbound).
  exists W. intros chi root H Hh. specialize (Hbound chi root H Hh).
  unfold weight. rewrite (weight_within_invariant chi root _ (S h) H H); [lra|easy|lia..].
Qed.
