(** In every order and on every run, the machine holds O(log n) bits. *)

From Dicut Require Export Proofs.RandomOrder.Reservoir Proofs.Coloring.Collision.
Local Open Scope nat_scope.

(** The state's bits, in units of the bits of one vertex. *)
Definition space_constant (d k t budget : nat) : nat :=
  2 * (S (Nat.log2 k) + (2 + Nat.log2 d) + 2 * budget + t * (2 * S (cone_bound d k * d))) + (3 + t).

Section Machine.
  Variables (k t budget : nat) (shift : Q) (n : nat).
  Let M := random_order_machine k t budget shift n.

  Definition possible_slot (chi : coloring) (seen : graph) (s : slot) : Prop :=
    seen = [] /\ s = empty_slot \/ In s (rootings chi seen).

  Record reachable (seen : graph) (s : memory) : Prop := {
    seed_drawn : In (seed s) (support (color_seed k n));
    count_exact : count s = length seen;
    prefix_exact : prefix s = firstn budget seen;
    slots_length : length (slots s) = t;
    slots_possible : Forall (possible_slot (hash_color k (seed s)) seen) (slots s)
  }.

  Lemma offer_possible chi seen e s next :
    possible_slot chi seen s -> In next (support (offer chi (length seen) e s)) ->
    possible_slot chi (seen ++ [e]) next.
  Proof.
    intros Hs (i & Hi & ->%support_ret)%support_pick. right. rewrite rootings_snoc, in_app_iff.
    destruct i; [right; now left|]. destruct Hs as [[-> _]|Hs]; [easy|].
    left. apply in_map_iff. now exists s.
  Qed.

  Lemma step_reachable pass seen e s next :
    reachable seen s -> In next (support (step M pass s e)) -> reachable (seen ++ [e]) next.
  Proof.
    intros [Hseed Hcount Hprefix Hlength Hslots].
    intros (held & Hheld%support_each & ->%support_ret)%support_bind. rewrite Hcount in *.
    constructor; cbn [seed count prefix slots].
    - easy.
    - now rewrite last_length.
    - now rewrite Hprefix, firstn_snoc.
    - rewrite <- Hlength. clear - Hheld. induction Hheld; simpl; congruence.
    - clear - Hheld Hslots. induction Hheld; inversion Hslots; eauto using offer_possible.
  Qed.

  Lemma always_reachable stream :
    always M stream (fun s => exists seen rest, stream = seen ++ rest /\ reachable seen s).
  Proof.
    apply (always_by_invariant M stream
      (fun pass seen s => reachable (match pass with O => seen | _ => stream end) s)).
    - intros s (r & Hr & ->%support_ret)%support_bind.
      constructor; cbn [seed count prefix slots]; auto using firstn_nil, repeat_length.
      apply Forall_forall. intros s ->%repeat_spec. now left.
    - intros pass seen e rest s next ->%Nat.lt_1_r _. apply step_reachable.
    - now intros pass s next ->%Nat.lt_1_r Hs ->%support_ret.
    - intros [|pass] seen rest s _ E Hs; [now exists seen, rest|].
      exists stream, []. now rewrite app_nil_r.
  Qed.

  Variables (G : graph) (d : nat).
  Hypothesis some_color : 0 < k.
  Hypothesis names : vertices_below n G.
  Hypothesis bounded : degree_bounded d G.
  Let word := S (Nat.log2 n).

  Lemma slot_bits r seen s : part_of seen G -> possible_slot (hash_color k r) seen s ->
    bits (write_slot s) <= 2 * S (cone_bound d k * d) * word.
  Proof.
    intros Hseen [[_ ->]|Hs]; [change (bits _) with 2; unfold word; lia|].
    pose proof (in_map fst _ _ Hs) as Hroot. rewrite rootings_roots in Hroot.
    destruct s as [root V]. apply in_views in Hs. apply bits_edges; cbn [fst snd length] in *.
    - rewrite (views_within_region _ G root V seen Hseen Hs).
      apply le_n_S, region_length; [easy|]. intros v. now apply hash_color_range.
    - intros u v H. apply names, (part_incl _ _ Hseen). destruct H as [<-|H]; [easy|].
      now apply (part_incl _ _ (views_part _ _ _ _ Hs)).
  Qed.

  Lemma count_bits c : c <= length G -> bits [c] <= (2 + Nat.log2 d) * word.
  Proof.
    rewrite (edges_at_most G n d names bounded). intros H%Nat.log2_le_mono.
    pose proof (Nat.log2_mul_above n d (Nat.le_0_l _) (Nat.le_0_l _)).
    rewrite bits_cons. change (bits []) with 0. unfold word. lia.
  Qed.

  Lemma reachable_bits seen s :
    part_of seen G -> reachable seen s ->
    bits (write_memory s) <= space_constant d k t budget * word.
  Proof.
    intros Hseen [Hseed%color_seed_bits Hcount Hprefix Hlength Hslots]. fold word in Hseed.
    assert (Hcount' := count_bits _ (part_length _ _ Hseen)). rewrite <- Hcount in Hcount'.
    assert (Hprefix' : bits (write_edges (prefix s)) <= 2 * budget * word).
    { rewrite Hprefix. apply bits_edges; [apply firstn_le_length|]. intros u v H.
      apply names, (part_incl _ _ Hseen). rewrite <- (firstn_skipn budget). auto using in_or_app. }
    assert (Hslots' : list_sum (map bits (map write_slot (slots s)))
                      <= length (slots s) * (2 * S (cone_bound d k * d) * word)).
    { clear Hlength. induction Hslots as [|x l Hx _ IH]; [easy|].
      apply (Nat.add_le_mono _ _ _ _ (slot_bits _ seen x Hseen Hx) IH). }
    unfold write_memory, space_constant. rewrite bits_pack. unfold list_sum in *.
    cbn [map fold_right length]. rewrite map_length, Hlength in *.
    assert (3 + t <= (3 + t) * word) by (unfold word; lia). clearbody word. lia.
  Qed.

  Theorem random_order_space stream : Permutation G stream ->
    runs_in_space (random_order_algorithm k t budget shift n) stream
                  (space_constant d k t budget * word).
  Proof.
    intros E. apply encoded_always; [apply read_write_memory|].
    eapply always_weaken; [|apply always_reachable]. intros s (seen & rest & -> & Hs).
    apply (reachable_bits seen); [now exists rest|easy].
  Qed.
End Machine.
