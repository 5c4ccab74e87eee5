(** The machine's output has the law of the algorithm that sees the whole graph. *)

From Dicut Require Export Definitions.Multipass Proofs.Multipass.TreeLaw.
From Dicut Require Export Proofs.Machines.Runs Proofs.Coloring.Collision.

Lemma feed_as_fold {state} (M : machine state) pass s edges :
  same_law (feed M pass s edges) (fold_random (step M pass) s edges).
Proof.
  revert s. induction edges as [| e edges IH]; intros s; [reflexivity |].
  apply bind_ext. intros next _. apply IH.
Qed.

Lemma read_write_level level : read_level (write_level level) = level.
Proof.
  unfold read_level, write_level. rewrite unpack_pack, map_map. rewrite <- (map_id level) at 2.
  apply map_ext. intros [v [? []] [? []]]. unfold read_call, write_call. cbn [tl].
  now rewrite unpack_pack.
Qed.

Lemma read_write_multipass s : read_multipass (write_multipass s) = s.
Proof.
  destruct s as [? ? [] []]. unfold read_multipass, write_multipass. rewrite unpack_pack.
  cbn -[read_level write_level write_edges].
  now rewrite read_write_edges, read_write_level, map_map, (map_ext _ _ read_write_level), map_id.
Qed.

Lemma ends_law G chi alpha D edges :
  same_law (ends <- each (sampled_pos G chi alpha D) (write_edges edges) ;;
  Ret (edge_estimates ends))
           (each (sampled_edge G chi alpha D) edges).
Proof.
  unfold sampled_edge. generalize (sampled_pos G chi alpha D). intros P.
  induction edges as [| e edges IH]; [reflexivity |]. cbn [write_edges flat_map app each].
  do 2 same_draw. rewrite <- IH. same_draws.
Qed.

Section Law.
  Variables (p : parameters) (n : nat) (G : graph).
  Let M := multipass_machine p n.
  Let chi drawn := hash_color (colors p) drawn.
  Let kept drawn := drop_monochromatic G (chi drawn).

  Lemma root_pass drawn t :
    same_law (fold_random (root_step p) (MultipassState drawn 0 empty_reservoir t) G)
             (edges <- sample (root_count p) (kept drawn) ;;
              Ret (MultipassState drawn (length G) (Reservoir (length (kept drawn)) edges) t)).
  Proof.
    rewrite (fold_both (fun count r => MultipassState drawn count r t) _
      (fun count _ => Ret (S count))
               (fun r e => if negb (monochromatic (chi drawn) e) then offer (root_count p) r e else
                 Ret r)).
    - rewrite fold_count, Nat.add_0_r. cbn [bind].
      rewrite (fold_filter _ (fun e => e) (offer (root_count p))), map_id.
      rewrite (reservoir_sampling_holds _ _ _). same_draws.
    - intros count r e. unfold root_step, chi. cbn [seed]. now destruct monochromatic.
  Qed.

  Lemma state_after count :
    same_law (after M G (S count))
             (drawn <- color_seed (colors p) n ;; edges <- sample (root_count p) (kept drawn) ;;
              t <- tree_passes G (chi drawn) (fan_out p) count (plant (write_edges edges)) ;;
              Ret (MultipassState drawn (length G) (Reservoir (length (kept drawn)) edges) t)).
  Proof.
    induction count as [| count IH].
    - cbn [after]. unfold M at 1. cbn [init multipass_machine].
      generalize (color_seed (colors p) n).
      intros seeds. same_draw. rewrite feed_as_fold. cbn [M step multipass_machine].
      rewrite root_pass. same_draws.
    - change (after M G (S (S count)))
        with (s <- after M G (S count) ;; last <- feed M (S count) s G ;;
        end_pass M (S count) last).
      rewrite IH. generalize (color_seed (colors p) n). intros seeds.
      rewrite bind_assoc. apply bind_ext. intros drawn _.
      rewrite bind_assoc. apply bind_ext. intros edges _.
      rewrite tree_passes_last. same_draw. rewrite feed_as_fold.
      rewrite (fold_inside (MultipassState drawn _ _) _ (tree_step (chi drawn) (fan_out p)))
        by reflexivity.
      same_draws.
  Qed.

  Lemma multipass_law :
    (0 < colors p)%nat ->
    same_law (run (multipass_algorithm p n) G)
             (drawn <- color_seed (colors p) n ;;
              multipass_estimate G (chi drawn) (slack p) (fan_out p) (root_count p) (shrink p)).
  Proof.
    intros Hcolors. transitivity (run M G); [intros f; apply encoded_run, read_write_multipass |].
    unfold run. change (passes M) with (S (colors p)). rewrite state_after.
    rewrite bind_assoc. apply bind_ext. intros drawn _. unfold multipass_estimate, sampled_mean.
    same_draw. rewrite <- ends_law.
    rewrite <- (each_ext (sampled_levels G (chi drawn) (slack p) (fan_out p) (colors p)))
      by (intros; now apply enough_levels, hash_color_range).
    rewrite <- tree_law. same_draws.
  Qed.
End Law.
