(** P(v) can be streamed in one pass for each colour (Lemma 7.28). *)

From Dicut Require Export Proofs.Multipass.Theorem.
From Dicut Require Import Statements.Multipass.
Local Open Scope nat_scope.

Lemma pos_machine_law G chi alpha D a v :
  same_law (run (pos_machine chi alpha D a v) G) (sampled_levels G chi alpha D a v).
Proof.
  assert (Hafter : forall count,
    same_law (after (pos_machine chi alpha D a v) G count) (tree_passes G chi D count (plant [v]))).
  { induction count as [| count IH]; [reflexivity |]. rewrite tree_passes_last. cbn [after].
    rewrite IH. apply bind_ext. intros t _. now rewrite feed_as_fold. }
  unfold run. rewrite Hafter. cbn [passes output pos_machine].
  transitivity (estimates <- each (sampled_levels G chi alpha D a) [v] ;; Ret (hd 0%Q estimates)).
  - rewrite <- tree_law. same_draws.
  - cbn [each]. rewrite bind_assoc. apply bind_ret.
Qed.

Section Words.
  Variables (chi : coloring) (n m D a : nat).
  Hypotheses (HD : 0 < D) (Hcolors : forall u, 1 <= chi u).

  Lemma call_numbers_ok depth c :
    call_ok chi n D a depth m c ->
    length (call_numbers c) <= 7 * D /\ forall x, In x (call_numbers c) -> x <= n + m.
  Proof.
    intros (? & _ & [? Hin]%side_numbers_ok & [? Hout]%side_numbers_ok). unfold call_numbers. split.
    - cbn [length]. rewrite app_length. lia.
    - intros x [<- | [? | ?]%in_app_iff]; auto. lia.
  Qed.

  (** The colours run out after a levels, so a deeper level is empty. *)
  Lemma count_numbers levels :
    levels_ok chi n m D 1 a levels ->
    length (flat_map (flat_map call_numbers) levels) <= (10 * D) ^ min (length levels) a.
  Proof.
    induction levels as [| level above IH]; [cbn; lia |]. intros [[Hlength Hcalls] Habove%IH].
    cbn [flat_map length]. rewrite app_length. destruct (le_lt_dec a (length above)).
    - destruct level as [| c level]; [now rewrite Nat.min_r in * by lia |].
      destruct (Hcalls c (or_introl eq_refl)) as (_ & ? & _). specialize (Hcolors (subject c)). lia.
    - rewrite Nat.min_l in * by lia. rewrite (Nat.pow_le_mono_l _ (10 * D)) in Hlength by lia.
      rewrite (flat_map_length_le _ level (7 * D)) by (intros c ?%Hcalls%call_numbers_ok; easy).
      rewrite Nat.pow_succ_r', Hlength, Habove. nia.
  Qed.
End Words.

Theorem sampled_pos_streams_holds : sampled_pos_streams.
Proof.
  intros G n chi alpha D a v Hn Hv Hcolors Ha HD. split.
  { rewrite pos_machine_law. apply (levels_irrelevant G chi alpha D 1); [assumption | lia | lia]. }
  apply (always_by_invariant _ _
    (fun pass seen => tree_ok chi n (length G) D 1 a pass (length seen))).
  - intros t ->%support_ret. apply plant_ok; [reflexivity | now intros u [<- | []]].
  - intros pass seen [u w] rest t next _ Hstream. rewrite last_length.
    apply tree_step_ok; apply (Hn u w); rewrite Hstream; apply in_elt.
  - intros pass t next _ Ht ->%support_ret. now apply grow_ok.
  - intros pass seen rest t _ Hstream Ht.
    apply all_levels_ok in Ht; [| rewrite Hstream, app_length; lia]. split.
    + etransitivity;
        [exact (count_numbers _ _ _ _ _ HD Hcolors _ Ht) | apply Nat.pow_le_mono_r; lia].
    + intros x (level & Hlevel & (c & Hc & Hx)%in_flat_map)%in_flat_map.
      destruct (levels_ok_in _ _ _ _ _ _ _ _ Ht Hlevel) as (depth & _ & _ & Hcalls).
      apply Hcalls, call_numbers_ok in Hc as [_ Hsmall]; auto.
Qed.

Example sampled_pos_streams_instance :
  vertices_below 3 triangle /\ 2 < 3 /\ (forall u, 1 <= S u) /\ S 2 <= 3 /\ 0 < 1.
Proof. split; [apply triangle_below | repeat split; lia]. Qed.
