(** The machine's memory, as a function of its coins and of the edges seen so far. *)
From Dicut.Definitions Require Export BlockSampling.
From Dicut.Proofs Require Export Machines.Runs.

Lemma read_write_memory m : read_memory (write_memory m) = m.
Proof.
  unfold read_memory, write_memory. rewrite unpack_pack. simpl. rewrite !read_write_edges.
  now destruct m.
Qed.

Lemma firstn_twice {A} limit (items more : list A) :
  firstn limit (firstn limit items ++ more) = firstn limit (items ++ more).
Proof.
  revert items. induction limit as [|limit IH]; intros [|a items]; simpl; now rewrite ?IH.
Qed.

Section Machine.
  Variables (p : parameters) (n : nat).

  Definition memory_after (seed tossed : list nat) (seen : graph) : memory := {|
    hash_seed := seed;
    coins := tossed;
    edge_count := length seen;
    first_edges := firstn (exact_limit p) seen;
    sample := firstn (sample_cap p) (filter (stored (block_size p) tossed) seen)
  |}.

  Definition block_coins : random (list nat) :=
    repeat_random (block_count (block_size p) n) (below (block_size p)).

  Lemma reading seed tossed seen :
    fold_left (read_edge p) seen (Build_memory seed tossed O [] []) = memory_after seed tossed seen.
  Proof.
    induction seen as [|e seen IH] using rev_ind; unfold memory_after.
    - simpl. now rewrite !firstn_nil.
    - rewrite fold_left_app, IH, filter_app, last_length. cbn [fold_left]. unfold read_edge.
      cbn -[filter]. now rewrite !firstn_twice.
  Qed.

  Lemma run_law G event :
    probability (run (block_sampling p n) G) event
    == expect (color_seed (colors p) n) (fun seed =>
         probability block_coins (fun tossed => event (answer p (memory_after seed tossed G)))).
  Proof.
    unfold probability, block_sampling. rewrite encoded_run by apply read_write_memory.
    rewrite (deterministic_run _ (read_edge p)) by easy. cbn [init output block_machine].
    unfold start. rewrite expect_bind. apply expect_ext. intros seed _.
    rewrite expect_map. apply expect_ext. intros tossed _. now rewrite reading.
  Qed.

  Lemma reachable_states G (P : list nat -> Prop) :
    (forall seed tossed seen rest,
       In seed (support (color_seed (colors p) n)) -> In tossed (support block_coins) ->
       G = seen ++ rest -> P (write_memory (memory_after seed tossed seen))) ->
    always (block_sampling p n) G P.
  Proof.
    intros HP. apply encoded_always; [apply read_write_memory|].
    apply (deterministic_always _ (read_edge p)); try easy.
    intros m seen rest (seed & Hseed & Hm)%support_bind HG.
    apply support_bind in Hm as (tossed & Htossed & ->%support_ret). rewrite reading. eauto.
  Qed.
End Machine.
