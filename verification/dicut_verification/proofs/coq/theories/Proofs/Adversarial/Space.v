(** The state has O((n/s) log n) bits, and s is a fixed root of n. *)
From Dicut.Proofs Require Export Coloring.Collision Adversarial.State Balls.Lists.
Local Open Scope nat_scope.

Lemma firstn_incl {A} limit (items : list A) : incl (firstn limit items) items.
Proof. intros a Ha. rewrite <- (firstn_skipn limit items). apply in_or_app. now left. Qed.

(** The state's size, in words of log n bits. *)
Definition words (p : parameters) (d n : nat) : nat :=
  2 * (Nat.log2 (colors p) + Nat.log2 d + 6 + block_count (block_size p) n)
  + 4 * (exact_limit p + sample_cap p).

Lemma space_in_words p d n G :
  block_size p <= n -> vertices_below n G -> degree_bounded d G ->
  runs_in_space (block_sampling p n) G (words p d n * S (Nat.log2 n)).
Proof.
  intros Hs Hn Hd. apply reachable_states. intros seed tossed seen rest Hseed Htossed HG.
  assert (Hseen : vertices_below n seen) by (intros u v He; apply Hn; subst; auto with datatypes).
  unfold write_memory. rewrite bits_pack.
  cbn [map list_sum fold_right length memory_after hash_seed coins edge_count first_edges sample].
  rewrite (color_seed_bits _ _ _ Hseed).
  assert (Hcoins : bits tossed <= block_count (block_size p) n * S (Nat.log2 n)).
  { apply support_repeat in Htossed as [Hlength Hcoins]. apply bits_bounded; [lia|].
    rewrite Forall_forall in Hcoins. intros x (i & Hi & ->%support_ret)%Hcoins%support_pick. lia. }
  assert (Hcount : bits [length seen] <= Nat.log2 n + Nat.log2 d + 2).
  { assert (Hedges : length seen <= n * d).
    { rewrite <- (edges_at_most G n d Hn Hd), HG, app_length. lia. }
    apply Nat.log2_le_mono in Hedges. pose proof (Nat.log2_mul_above n d). unfold bits. simpl.
    lia. }
  rewrite Hcoins, Hcount, (bits_edges _ (exact_limit p) n), (bits_edges _ (sample_cap p) n).
  - unfold words. lia.
  - apply firstn_le_length.
  - intros u v He%firstn_incl%filter_In. now apply Hseen.
  - apply firstn_le_length.
  - intros u v He%firstn_incl. now apply Hseen.
Qed.

Lemma square_below_power t : S t * S t <= 4 * 2 ^ t.
Proof. induction t as [|t IH]; [simpl; lia|]. pose proof (Nat.pow_gt_lin_r 2 t). simpl. lia. Qed.

Section Root.
  Variables degree n : nat.
  Hypothesis degree_positive : 0 < degree.
  Hypothesis some_vertex : 1 <= n.
  Let t := Nat.log2 n / degree.

  Lemma log_by_root : S (Nat.log2 n) <= degree * S t.
  Proof. apply Nat.mul_succ_div_gt. lia. Qed.

  Lemma root_bounds : (2 ^ t) ^ degree <= n <= 2 ^ degree * (2 ^ t) ^ degree.
  Proof.
    destruct (Nat.log2_spec n some_vertex) as [Hlow Hhigh%Nat.lt_le_incl].
    pose proof log_by_root. pose proof (Nat.mul_div_le (Nat.log2 n) degree) as Hfloor.
    fold t in Hfloor. rewrite <- Nat.pow_mul_r, <- Nat.pow_add_r. split.
    - etransitivity; [|exact Hlow]. apply Nat.pow_le_mono_r; lia.
    - etransitivity; [exact Hhigh|]. apply Nat.pow_le_mono_r; lia.
  Qed.

  (** Half of the saving s = 2^t pays for the length of a word. *)
  Lemma sublinear count c : 2 ^ t * count <= c * n ->
    (count * S (Nat.log2 n)) ^ (2 * degree) * n
    <= (8 * (c * degree) * (c * degree)) ^ degree * n ^ (2 * degree).
  Proof.
    intros Hcount. set (space := count * _). destruct root_bounds as [_ Hroot].
    pose proof (Nat.pow_nonzero 2 t) as Hs.
    assert (Hspace : 2 ^ t * space <= c * n * (degree * S t)).
    { unfold space. now rewrite Nat.mul_assoc, Hcount, log_by_root. }
    assert (Hsquare : space * space * (2 * 2 ^ t) <= 8 * (c * degree) * (c * degree) * (n * n)).
    { apply (Nat.mul_le_mono_pos_l _ _ (2 ^ t)); [lia|].
      transitivity (2 * ((2 ^ t * space) * (2 ^ t * space))); [lia|]. rewrite Hspace.
      transitivity (2 * (c * n * degree) * (c * n * degree) * (S t * S t)); [lia|].
      rewrite square_below_power. lia. }
    apply (Nat.pow_le_mono_l _ _ degree) in Hsquare.
    rewrite (Nat.pow_mul_l _ (n * n)), (Nat.pow_mul_l (space * space)),
      (Nat.pow_mul_l 2) in Hsquare.
    rewrite !(Nat.pow_mul_r _ 2), !Nat.pow_2_r, <- Hsquare. now apply Nat.mul_le_mono_l.
  Qed.
End Root.

Lemma block_size_bounds k t d n : 1 <= n ->
  let s := block_size (sized_parameters k t d n) in s * s ^ S (cone_bound d k) <= n /\ 0 < s <= n.
Proof.
  intros Hn s. destruct (root_bounds (cone_bound d k + 2) n) as [Hroot _]; [lia | easy |].
  change (s ^ (cone_bound d k + 2) <= n) in Hroot. rewrite Nat.add_comm in Hroot.
  change (s * s ^ S (cone_bound d k) <= n) in Hroot.
  assert (s <> 0) by now apply Nat.pow_nonzero.
  pose proof (Nat.pow_nonzero s (S (cone_bound d k))). nia.
Qed.

Lemma few_words k t d : exists c, forall n, 1 <= n ->
  let p := sized_parameters k t d n in block_size p * words p d n <= c * n.
Proof.
  set (a := cone_bound d k). set (fixed := Nat.log2 k + Nat.log2 d + 6).
  set (short := 15 * (t * t) * (a * (a * d))).
  exists (2 * fixed + 4 * short + (2 + 120 * d) * 2). intros n Hn p.
  destruct (block_size_bounds k t d n Hn) as (Hroot & Hpositive & Hs).
  fold p a in Hroot, Hpositive, Hs.
  set (s := block_size p) in *.
  assert (Hblocks : s * block_count s n <= 2 * n).
  { unfold block_count. pose proof (Nat.mul_div_le n s). lia. }
  change (words p d n)
    with (2 * (fixed + block_count s n) + 4 * (short * s ^ S a + 30 * d * block_count s n)).
  clearbody s fixed short.
  transitivity (2 * fixed * s + 4 * short * (s * s ^ S a) + (2 + 120 * d) * (s * block_count s n));
    [lia|].
  rewrite Hroot, Hblocks, Hs. lia.
Qed.

Lemma sublinear_space k t d : exists q C, forall n, 1 <= n ->
  (words (sized_parameters k t d n) d n * S (Nat.log2 n)) ^ (q + 1) <= C * n ^ q.
Proof.
  destruct (few_words k t d) as [c Hwords]. set (degree := cone_bound d k + 2).
  exists (2 * degree - 1), ((8 * (c * degree) * (c * degree)) ^ degree). intros n Hn.
  apply (Nat.mul_le_mono_pos_r _ _ n Hn).
  rewrite <- (Nat.mul_assoc _ (n ^ _)), (Nat.mul_comm (n ^ _)), <- Nat.pow_succ_r', Nat.add_1_r.
  replace (S (2 * degree - 1)) with (2 * degree) by lia.
  apply sublinear; [lia | easy | now apply Hwords].
Qed.
