(** The hypotheses of the sampling lemmas can be met: at the triangle's top vertex, where P happens
    to be exact, and by some fan-out as large as the paper's. *)

From Dicut Require Import Proofs.Sampling.PaperConstants Proofs.Pos.Instances Statements.Sampling.

Definition setting_exists : Prop :=
  let chi v := S (min v 2) in
  (exists D, paper_setting (1 # 200) 3 D chi) /\ proper triangle chi
  /\ in_low triangle chi 2 <> [] /\ out_low triangle chi 2 <> [] /\ 0 < low triangle chi 2.

Lemma some_setting : setting_exists.
Proof.
  split; [| split; [| split; [discriminate | split; [discriminate | reflexivity]]]].
  - destruct (of_nat_above (paper_fan_out (1 # 200) 3)) as (D & _ & HD).
    exists D. split; [split; reflexivity | split; [exact HD | lia]].
  - intros u v [H | [H | [H | []]]]; inversion H; discriminate.
Qed.

Ltac by_evaluation := apply Qle_bool_iff; vm_compute; reflexivity.

Lemma triangle_unbiased vs : incl vs [1; 0]%nat -> biased_at_most 0 triangle S (1 # 2) 2 vs.
Proof. intros H u [<- | [<- | []]]%H; by_evaluation. Qed.

Example sampled_z_difference_instance :
  setting_exists /\ 0 < low triangle S 2
  /\ biased_at_most 0 triangle S (1 # 2) 2 (in_low triangle S 2 ++ out_low triangle S 2).
Proof. split; [exact some_setting | split; [reflexivity | apply triangle_unbiased, incl_refl]]. Qed.

Example sampled_pos_accuracy_instance :
  setting_exists
  /\ biased_at_most 0 triangle S (1 # 2) 2 (in_low triangle S 2 ++ out_low triangle S 2).
Proof. split; apply sampled_z_difference_instance. Qed.

Example sampled_pos_mean_instance : setting_exists /\ accurate_at (1 # 10) triangle S (1 # 2) 2 2.
Proof. split; [exact some_setting | by_evaluation]. Qed.

Example neighbor_sample_concentration_instance : setting_exists /\ in_low triangle S 2 <> [].
Proof. split; [exact some_setting | discriminate]. Qed.

Example sampled_z_accuracy_instance :
  setting_exists /\ (in_low triangle S 2 <> [] /\ out_low triangle S 2 <> [])
  /\ biased_at_most 0 triangle S (1 # 2) 2 (in_low triangle S 2)
  /\ biased_at_most 0 triangle S (1 # 2) 2 (out_low triangle S 2).
Proof.
  split; [exact some_setting | split; split; [discriminate | discriminate | ..]];
    apply triangle_unbiased; intros u; cbn; tauto.
Qed.

Example sampled_edge_accuracy_instance :
  setting_exists
  /\ accurate_at (1 # 10) triangle S (1 # 2) 2 1 /\ accurate_at (1 # 10) triangle S (1 # 2) 2 2.
Proof. split; [exact some_setting | split; by_evaluation]. Qed.

Example sampled_edge_mean_instance :
  setting_exists
  /\ accurate_at (1 # 10) triangle S (1 # 2) 2 1 /\ accurate_at (1 # 10) triangle S (1 # 2) 2 2.
Proof. exact sampled_edge_accuracy_instance. Qed.

Example edge_sample_concentration_instance :
  setting_exists /\ triangle <> [] /\ fractional first_alone.
Proof.
  split; [exact some_setting |].
  split; [discriminate | apply boolean_fractional, first_alone_boolean].
Qed.

Example sampled_value_accuracy_instance :
  setting_exists /\ proper triangle S /\ triangle <> []
  /\ forall e, In e triangle ->
     Qabs (expected (sampled_edge triangle S (1 # 2) 1 e) - edge_value (pos triangle S (1 # 2)) e)
     <= 0.
Proof.
  split; [exact some_setting | split; [apply triangle_proper | split; [discriminate |]]].
  intros e [<- | [<- | [<- | []]]]; by_evaluation.
Qed.
