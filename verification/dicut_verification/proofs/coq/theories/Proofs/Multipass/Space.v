(** The multi-pass machine holds a number of words that does not depend on the graph. *)

From Dicut Require Export Proofs.Multipass.MachineLaw Proofs.Multipass.TreeSize.
Local Open Scope nat_scope.

Definition multipass_words (p : parameters) : nat :=
  140 * S (colors p) * root_count p * fan_out p * (2 * fan_out p) ^ colors p.

Lemma total_bits_le {A} (write : A -> list nat) l most :
  (forall a, In a l -> bits (write a) <= most) ->
  list_sum (map bits (map write l)) <= length l * most.
Proof.
  induction l as [| a l IH]; intros H; [reflexivity |].
  apply (Nat.add_le_mono _ most); auto with datatypes.
Qed.

Section Space.
  Variables (p : parameters) (n : nat) (G : graph).
  Hypotheses (Hn : vertices_below n G) (Hcolors : 0 < colors p).
  Hypotheses (Hfan_out : 0 < fan_out p) (Hroots : 0 < root_count p).
  Let m := length G.
  Let k := colors p.
  Let D := fan_out p.
  Let R := root_count p.
  Let word := S (Nat.log2 (n + m)).

  Record state_ok (pass seen : nat) (s : multipass_state) : Prop := {
    seed_ok : In (seed s) (support (color_seed k n));
    count_ok : offered (roots s) <= edge_count s <= match pass with O => seen | S _ => m end;
    roots_ok : length (slots (roots s)) <= R /\ incl (slots (roots s)) G;
    calls_ok : tree_ok (hash_color k (seed s)) n m D (2 * R) k (pred pass) seen (calls s)
  }.

  Lemma step_ok pass seen s e next :
    In e G -> state_ok pass seen s -> In next (support (step (multipass_machine p n) pass s e)) ->
    state_ok pass (S seen) next.
  Proof.
    intros He [Hseed Hcount [Hlength Hslots] Hcalls].
    destruct pass; intros (new & Hnew & ->%support_ret)%support_bind.
    - apply (tree_ok_later _ _ _ _ _ _ _ _ (S seen)) in Hcalls; [| lia]. destruct monochromatic.
      + apply support_ret in Hnew as ->. split; cbn [seed roots edge_count calls]; auto. lia.
      + apply support_offer in Hnew as (? & ? & Hincl); [| assumption].
        split; cbn [seed roots edge_count calls]; auto; [lia |].
        split; [assumption |]. intros root [<- | ?]%Hincl; auto.
    - split; auto. destruct e as [u v]. destruct (Hn u v He).
      now apply (tree_step_ok _ _ _ _ _ _ _ _ (calls s) (u, v)).
  Qed.

  Lemma end_ok pass s next :
    state_ok pass m s -> In next (support (end_pass (multipass_machine p n) pass s)) ->
    state_ok (S pass) 0 next.
  Proof.
    intros [Hseed Hcount [Hlength Hslots] Hcalls] ->%support_ret.
    destruct pass; split; auto; [apply plant_ok | now apply grow_ok].
    - unfold write_edges. rewrite (flat_map_length_le _ _ 2); [lia | reflexivity].
    - intros w ([u v] & ?%Hslots%Hn & Hw)%in_flat_map. split; [cbn in Hw; lia |].
      now apply Nat.lt_le_incl, hash_color_range.
  Qed.

  Lemma call_bits chi depth c : call_ok chi n D k depth m c -> bits (write_call c) <= 15 * D * word.
  Proof.
    intros (Hsubject & _ & [Hin Hin']%side_numbers_ok & [Hout Hout']%side_numbers_ok).
    unfold write_call. rewrite bits_cons, bits_pack. cbn [map list_sum fold_right length].
    rewrite (bits_bounded _ _ _ Hin Hin'), (bits_bounded _ _ _ Hout Hout').
    rewrite (Nat.log2_le_mono (subject c) (n + m)) by lia. fold word.
    assert (1 <= word <= D * word) by (unfold word, D; nia). lia.
  Qed.

  Lemma level_bits chi depth level :
    depth <= k -> level_ok chi n D (2 * R) k depth m level ->
    bits (write_level level) <= 2 * R * (2 * D) ^ k * (31 * D * word).
  Proof.
    intros Hdepth [Hlength Hcalls]. unfold write_level.
    rewrite bits_pack, map_length, (total_bits_le _ _ (15 * D * word)) by eauto using call_bits.
    rewrite <- (Nat.pow_le_mono_r (2 * D) depth k), <- Hlength by (unfold D; lia).
    assert (1 <= D * word) by (unfold word, D; nia). nia.
  Qed.

  Lemma state_bits pass seen s :
    pass <= S k -> seen <= m -> state_ok pass seen s ->
    bits (write_multipass s) <= multipass_words p * word.
  Proof.
    intros Hpass Hseen [Hseed Hcount [Hlength Hslots] Hcalls].
    pose proof (all_levels_ok _ _ _ _ _ _ _ _ _ Hseen Hcalls) as Hlevels.
    assert (Hdepth : length (active (calls s) :: finished (calls s)) <= S k)
      by (destruct Hcalls; cbn [length]; lia).
    unfold write_multipass. set (levels := active _ :: _) in *. clearbody levels.
    assert (Hlog : S (Nat.log2 n) <= word) by (apply le_n_S, Nat.log2_le_mono; lia).
    assert (Htree : list_sum (map bits (map write_level levels))
                    <= S k * (2 * R * (2 * D) ^ k * (31 * D * word))).
    { rewrite <- Hdepth. apply total_bits_le.
      intros level (depth & ? & Hlevel)%(levels_ok_in _ _ _ _ _ _ _ _ Hlevels).
      apply level_bits in Hlevel; [assumption | lia]. }
    assert (Hseed_bits : bits (seed s) <= word * S k)
      by now rewrite (color_seed_bits _ _ _ Hseed), Hlog, (Nat.log2_le_lin k (Nat.le_0_l k)).
    assert (Hroot_bits : bits (edge_count s :: offered (roots s) :: write_edges (slots (roots s)))
                         <= word + (word + 2 * R * word)).
    { rewrite !bits_cons, (bits_edges _ R n), Hlog by auto.
      rewrite (Nat.log2_le_mono (offered _) (n + m)), (Nat.log2_le_mono (edge_count _) (n + m));
        [reflexivity | destruct pass; lia ..]. }
    rewrite bits_pack. cbn [map list_sum fold_right length]. rewrite map_length.
    unfold list_sum in Htree. unfold multipass_words. fold k D R.
    assert (Hrest : 1 <= D * (2 * D) ^ k)
      by (pose proof (Nat.pow_nonzero (2 * D) k); unfold D in *; nia).
    apply (Nat.mul_le_mono_l _ _ (S k * R * word)) in Hrest.
    assert (1 <= word <= R * word) by (unfold word, R; nia).
    assert (k <= k * word <= k * (R * word)) by nia. lia.
  Qed.

  Lemma multipass_space : runs_in_space (multipass_algorithm p n) G (multipass_words p * word).
  Proof.
    apply encoded_always; [exact read_write_multipass |].
    apply (always_by_invariant _ _ (fun pass seen => state_ok pass (length seen))).
    - intros s (drawn & Hdrawn & ->%support_ret)%support_bind.
      split; [assumption | cbn; lia | split; [cbn; lia | easy] | apply plant_ok; [cbn; lia | easy]].
    - intros pass seen e rest s next _ Hstream. rewrite last_length.
      apply step_ok. rewrite Hstream. apply in_elt.
    - intros pass s next _. apply end_ok.
    - intros pass seen rest s Hpass Hstream. apply state_bits; [exact Hpass |].
      unfold m. rewrite Hstream, app_length. lia.
  Qed.
End Space.
