(** Growing the tree of calls level by level has the law of the recursive P. *)

From Dicut Require Export Proofs.Multipass.Reservoir Proofs.Sampling.Recursion.

Lemma split_at_length {A} (l l' : list A) :
  firstn (length l) (l ++ l') = l /\ skipn (length l) (l ++ l') = l'.
Proof. induction l as [| a l [IH IH']]; cbn; [| rewrite IH]; auto. Qed.

Section Tree.
  Variables (G : graph) (chi : coloring) (alpha : Q) (D : nat).

  Definition surveyed_side (high low drawn : list vertex) : side :=
    Side (length high) (Reservoir (length low) drawn).

  (** What a call holds after its pass. *)
  Definition survey (v : vertex) : random call :=
    from_in <- sample D (in_low G chi v) ;; from_out <- sample D (out_low G chi v) ;;
    Ret (Call v (surveyed_side (in_high G chi v) (in_low G chi v) from_in)
                (surveyed_side (out_high G chi v) (out_low G chi v) from_out)).

  Lemma side_law v neighbors :
    let low := filter (fun u => chi u <? chi v)%nat neighbors in
    let high := filter (fun u => chi v <? chi u)%nat neighbors in
    same_law (fold_random (see_neighbor chi D v) (Side 0 empty_reservoir) neighbors)
             (drawn <- sample D low ;; Ret (surveyed_side high low drawn)).
  Proof.
    cbv zeta.
    rewrite (fold_both Side _ (fun h u => if (chi v <? chi u)%nat then Ret (S h) else Ret h)
                              (fun r u => if (chi u <? chi v)%nat then offer D r u else Ret r)).
    - rewrite (fold_filter _ (fun u => u) (fun h _ => Ret (S h))), fold_count. cbn [bind].
      rewrite (fold_filter _ (fun u => u) (offer D)), !map_id, Nat.add_0_r.
      rewrite (reservoir_sampling_holds _ D _). same_draws.
    - intros h r u. unfold see_neighbor.
      destruct (Nat.ltb_spec (chi u) (chi v)), (Nat.ltb_spec (chi v) (chi u)); easy || lia.
  Qed.

  Lemma call_law v : same_law (fold_random (see_edge chi D) (new_call v) G) (survey v).
  Proof.
    unfold new_call.
    rewrite (fold_both (Call v) _
               (fun s e => if (snd e =? v)%nat then see_neighbor chi D v s (fst e) else Ret s)
               (fun s e => if (fst e =? v)%nat then see_neighbor chi D v s (snd e) else Ret s))
      by reflexivity.
    unfold survey. rewrite (fold_filter _ fst (see_neighbor chi D v)), side_law. same_draw.
    rewrite (fold_filter _ snd (see_neighbor chi D v)), side_law. same_draws.
  Qed.

  Lemma pass_law vs above :
    same_law (fold_random (tree_step chi D) (Tree (map new_call vs) above) G)
             (level <- each survey vs ;; Ret (Tree level above)).
  Proof.
    rewrite (fold_inside (fun level => Tree level above) _
               (fun level e => each (fun c => see_edge chi D c e) level)) by reflexivity.
    rewrite fold_each, each_map. now rewrite (each_ext _ survey) by (intros; apply call_law).
  Qed.

  (** A call may take its two samples before it estimates either. *)
  Lemma one_call estimate v {B} (k : Q -> random B) :
    same_law (bind (sampled_position G chi alpha D estimate v) k)
             (c <- survey v ;; from_in <- each estimate (slots (lower (into c))) ;;
              from_out <- each estimate (slots (lower (out_of c))) ;;
              k (place alpha c from_in from_out)).
  Proof.
    unfold sampled_position, sampled_difference, scaled_sum, survey. same_draw.
    cbn [into out_of lower slots surveyed_side].
    rewrite (bind_swap (sample D _)). same_draws.
  Qed.

  Lemma level_law estimate vs :
    same_law (each (sampled_position G chi alpha D estimate) vs)
             (level <- each survey vs ;; estimates <- each estimate (flat_map children level) ;;
              Ret (place_level alpha level estimates)).
  Proof.
    induction vs as [| v vs IH]; [reflexivity |]. cbn [each].
    rewrite one_call, (bind_assoc (survey v)). apply bind_ext. intros c _.
    setoid_rewrite IH. setoid_rewrite (bind_assoc (each survey vs)).
    setoid_rewrite <- (bind_swap (each survey vs)). rewrite <- (bind_swap (each survey vs)).
    same_draw. cbn [flat_map]. unfold children at 2. rewrite <- app_assoc, each_app. flatten.
    apply bind_ext. intros from_in Hin%each_length. rewrite each_app. flatten.
    apply bind_ext. intros from_out Hout%each_length. same_draw.
    cbn [place_level]. rewrite <- Hin, <- Hout.
    now do 2 rewrite (proj1 (split_at_length _ _)), (proj2 (split_at_length _ _)).
  Qed.

  Fixpoint tree_passes (count : nat) (t : tree) : random tree :=
    match count with
    | O => Ret t
    | S rest => seen <- fold_random (tree_step chi D) t G ;; tree_passes rest (grow seen)
    end.

  Lemma tree_passes_last count t :
    same_law (tree_passes (S count) t)
             (t' <- tree_passes count t ;; seen <- fold_random (tree_step chi D) t' G ;;
             Ret (grow seen)).
  Proof.
    revert t. induction count as [| count IH]; intros t; [reflexivity |].
    cbn [tree_passes]. same_draw. apply IH.
  Qed.

  Lemma tree_law_below count vs above :
    same_law (t <- tree_passes count (Tree (map new_call vs) above) ;; Ret (tree_estimates alpha t))
             (estimates <- each (sampled_levels G chi alpha D count) vs ;;
              Ret (fold_left (fun estimates level => place_level alpha level estimates) above
                estimates)).
  Proof.
    revert vs above.
    induction count as [| count IH]; intros vs above; cbn [tree_passes sampled_levels].
    - rewrite (each_ret (fun _ => 1 # 2)). unfold tree_estimates. cbn. now rewrite map_map.
    - rewrite pass_law, level_law. same_draw. unfold grow. rewrite IH. same_draws.
  Qed.

  Lemma tree_law count vs :
    same_law (t <- tree_passes count (plant vs) ;; Ret (tree_estimates alpha t))
             (each (sampled_levels G chi alpha D count) vs).
  Proof. unfold plant. rewrite tree_law_below. apply bind_ret. Qed.
End Tree.
