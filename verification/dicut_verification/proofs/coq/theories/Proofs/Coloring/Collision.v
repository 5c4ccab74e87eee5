(** Under the seeded colouring, two vertices collide with probability exactly 1/k. *)
From Dicut.Definitions Require Export Coloring Graph.
From Dicut.Proofs Require Export Probability.Independence Machines.Bits.

Lemma hash_color_range k seed v : (0 < k)%nat -> (hash_color k seed v < k)%nat.
Proof. intros Hk. apply Nat.mod_upper_bound. lia. Qed.

Lemma color_seed_bits k n seed :
  In seed (support (color_seed k n)) -> (bits seed <= S (Nat.log2 n) * S (Nat.log2 k))%nat.
Proof.
  intros [Hlength Hseed]%support_repeat. apply bits_bounded; [lia|].
  rewrite Forall_forall in Hseed. intros x (i & Hi & ->%support_ret)%Hseed%support_pick. lia.
Qed.

Section Collision.
  Variable k : nat.
  Hypothesis some_color : (0 < k)%nat.

  Lemma sum_rotated (f : nat -> Q) shift :
    sum (fun r => f ((shift + r) mod k)%nat) (seq 0 k) == sum f (seq 0 k).
  Proof.
    induction shift as [|shift IH].
    - apply sum_ext. intros r Hr%in_seq. now rewrite Nat.mod_small by lia.
    - pose proof (sum_seq_last (fun r => f ((shift + r) mod k)%nat) k) as Hsplit.
      rewrite sum_seq_first, IH, Nat.add_0_r in Hsplit.
      replace (shift + k)%nat with (shift + 1 * k)%nat in Hsplit by lia.
      rewrite Nat.mod_add in Hsplit by lia.
      rewrite (sum_ext _ (fun r => f ((shift + S r) mod k)%nat)); [lra|].
      intros r _. now rewrite Nat.add_succ_comm.
  Qed.

  Lemma uniform_hits shift target :
    probability (below k) (fun r => (shift + r) mod k =? target mod k)%nat == / of_nat k.
  Proof.
    unfold probability. rewrite expect_below by easy. unfold mean.
    rewrite (sum_rotated (fun c => indicator (c =? target mod k)%nat)), seq_length.
    rewrite (sum_single _ _ (target mod k)%nat), Nat.eqb_refl.
    - apply Qmult_1_l.
    - apply seq_NoDup.
    - apply in_seq. pose proof (Nat.mod_upper_bound target k). lia.
    - now intros c _ ->%Nat.eqb_neq.
  Qed.

  (** The offsets a and b stand for the digits already read. *)
  Lemma digit_sums_collide digits : forall u v a b,
    (u < 2 ^ digits)%nat -> (v < 2 ^ digits)%nat -> u <> v ->
    probability (repeat_random digits (below k))
      (fun seed => (a + digit_sum seed u) mod k =? (b + digit_sum seed v) mod k)%nat == / of_nat k.
  Proof.
    induction digits as [|digits IH]; intros u v a b Hu Hv Huv; [simpl in *; lia|].
    unfold probability. rewrite expect_repeat_S. cbn [digit_sum].
    pose proof (Nat.div2_odd u) as Eu. pose proof (Nat.div2_odd v) as Ev.
    rewrite Nat.pow_succ_r' in Hu, Hv.
    destruct (Nat.eq_dec (Nat.div2 u) (Nat.div2 v)) as [Hsame|Hdiffer].
    - rewrite expect_swap. apply expect_eq_const. intros seed _. rewrite Hsame.
      set (rest := digit_sum seed (Nat.div2 v)).
      destruct (Nat.odd u), (Nat.odd v); simpl in Eu, Ev; try lia.
      + rewrite <- (uniform_hits (a + rest) (b + rest)). apply expect_ext. intros r _.
        now rewrite (Nat.add_comm r), Nat.add_assoc.
      + rewrite <- (uniform_hits (b + rest) (a + rest)). apply expect_ext. intros r _.
        now rewrite Nat.eqb_sym, (Nat.add_comm r), Nat.add_assoc.
    - apply expect_eq_const. intros r _. etransitivity.
      + apply expect_ext. intros seed _. rewrite !Nat.add_assoc. reflexivity.
      + apply IH; lia.
  Qed.

  Lemma collision n u v : (u < n)%nat -> (v < n)%nat -> u <> v ->
    probability (color_seed k n) (fun seed => monochromatic (hash_color k seed) (u, v))
    == / of_nat k.
  Proof.
    intros Hu Hv Huv. pose proof (Nat.log2_spec n) as Hn.
    apply (digit_sums_collide _ u v O O); lia.
  Qed.

  (** So the monochromatic edges carry, on average, 1/k of any weight. *)
  Lemma monochromatic_weight n G (weight : edge -> Q) : vertices_below n G -> loopless G ->
    expect (color_seed k n)
      (fun seed => sum (fun e => indicator (monochromatic (hash_color k seed) e) * weight e) G)
    == / of_nat k * sum weight G.
  Proof.
    intros Hn Hloops. rewrite expect_sum, <- sum_scale. apply sum_ext. intros [u v] He.
    rewrite expect_scale_r, <- (collision n u v); [reflexivity | | | auto]; now apply Hn in He.
  Qed.
End Collision.
