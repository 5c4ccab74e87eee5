(** P obeys the paper's recursion, and lies in [0, 1]. *)

From Dicut Require Export Definitions.SampledPos Proofs.Probability.SameLaw Proofs.Pos.Recursion.

(** Every value that the program can take is in [0, 1]. *)
Definition in_unit (p : random Q) : Prop := forall q, In q (support p) -> 0 <= q <= 1.

Lemma scaled_sum_ext D estimate estimate' lower :
  (forall u, In u lower -> same_law (estimate u) (estimate' u)) ->
  same_law (scaled_sum D estimate lower) (scaled_sum D estimate' lower).
Proof.
  intros H. apply bind_ext. intros drawn [_ Hdrawn]%support_sample.
  now rewrite (each_ext estimate estimate') by auto.
Qed.

Section Sampling.
  Variables (G : graph) (chi : coloring) (alpha : Q) (D : nat).
  Let P := sampled_pos G chi alpha D.

  Lemma sampled_position_lower estimate estimate' v :
    (forall u, (chi u < chi v)%nat -> same_law (estimate u) (estimate' u)) ->
    same_law (sampled_position G chi alpha D estimate v)
      (sampled_position G chi alpha D estimate' v).
  Proof.
    intros H. unfold sampled_position, sampled_difference.
    rewrite (scaled_sum_ext D estimate estimate') by (intros u [_ ?]%in_low_iff; auto). same_draw.
    now rewrite (scaled_sum_ext D estimate estimate') by (intros u [_ ?]%out_low_iff; auto).
  Qed.

  Lemma levels_irrelevant least d d' v :
    (forall u, least <= chi u)%nat -> (chi v < least + d)%nat -> (chi v < least + d')%nat ->
    same_law (sampled_levels G chi alpha D d v) (sampled_levels G chi alpha D d' v).
  Proof.
    intros Hleast. revert d' v.
    induction d as [| d IH]; intros [| d'] v Hd Hd'; specialize (Hleast v); try lia.
    apply sampled_position_lower. intros u Hu. apply IH; lia.
  Qed.

  Lemma enough_levels d v : (chi v < d)%nat -> same_law (sampled_levels G chi alpha D d v) (P v).
  Proof. intros H. apply (levels_irrelevant 0); intros; lia. Qed.

  Lemma sampled_pos_equation v : same_law (P v) (sampled_position G chi alpha D P v).
  Proof. apply sampled_position_lower. intros u. apply enough_levels. Qed.

  Lemma sampled_pos_in_unit v : in_unit (P v).
  Proof. intros q (z & _ & ->%support_ret)%support_bind. apply cutoff_range. Qed.

  Lemma sampled_edge_in_unit e : in_unit (sampled_edge G chi alpha D e).
  Proof.
    intros q (a & Ha & (b & Hb & ->%support_ret)%support_bind)%support_bind.
    apply sampled_pos_in_unit in Ha, Hb. nra.
  Qed.

  (** The mean of P is itself a fractional cut. *)
  Definition mean_pos (v : vertex) : Q := expected (P v).

  Lemma mean_pos_fractional : fractional mean_pos.
  Proof. intros v. apply expect_range, sampled_pos_in_unit. Qed.

  Lemma expected_edge e : expected (sampled_edge G chi alpha D e) == edge_value mean_pos e.
  Proof.
    unfold edge_value, mean_pos, expected, sampled_edge. fold P.
    generalize (P (fst e)) (P (snd e)). intros tail head.
    rewrite expect_bind. setoid_rewrite expect_map.
    now rewrite (expect_product _ _ (fun q => q) (fun q => 1 - q)), expect_sub, expect_const.
  Qed.
End Sampling.
