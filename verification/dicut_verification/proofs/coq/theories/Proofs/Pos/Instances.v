(** The hypotheses of the results on cuts and on pos can be met: a directed triangle. *)

From Dicut Require Export Proofs.Pos.Half.

Definition triangle : graph := [(0, 1); (1, 2); (2, 0)]%nat.
Definition first_alone : assignment := fun v => if (v =? 0)%nat then 1 else 0.

Lemma triangle_proper : proper triangle S.
Proof. intros u v [H | [H | [H | []]]]; inversion H; lia. Qed.

Lemma triangle_loopless : loopless triangle.
Proof. exact (proper_loopless _ _ triangle_proper). Qed.

Lemma triangle_order : color_order triangle S [0; 1; 2]%nat.
Proof.
  split; [| split]; [repeat constructor; cbn; lia | intros v; cbn; lia | repeat constructor].
Qed.

Lemma first_alone_boolean : boolean first_alone.
Proof. intros [| v]; [now right | now left]. Qed.

Example rounding_instance : loopless triangle /\ fractional (pos triangle S 0).
Proof. split; [apply triangle_loopless | apply pos_fractional]. Qed.

Example quarter_bound_instance : loopless triangle /\ triangle <> [] /\ max_value triangle == 1 # 3.
Proof. split; [apply triangle_loopless | easy]. Qed.

Example pos_half_approximation_instance :
  proper triangle S /\ 0 <= 0 /\ value triangle (pos triangle S 0) == 1 # 4.
Proof. split; [apply triangle_proper | easy]. Qed.

Example piece_instance :
  proper triangle S /\ color_order triangle S [0; 1; 2]%nat
  /\ nth_error [0; 1; 2]%nat 1 = Some 1%nat.
Proof. auto using triangle_proper, triangle_order. Qed.

Example piece_opt_instance :
  proper triangle S /\ 0 <= 1 # 10 /\ color_order triangle S [0; 1; 2]%nat
  /\ nth_error [0; 1; 2]%nat 1 = Some 1%nat /\ boolean first_alone.
Proof.
  split; [apply triangle_proper | split; [easy | auto using triangle_order, first_alone_boolean]].
Qed.

Example telescope_step_instance :
  proper triangle S /\ 0 <= 1 # 10 /\ color_order triangle S [0; 1; 2]%nat
  /\ nth_error [0; 1; 2]%nat 1 = Some 1%nat /\ boolean first_alone.
Proof. exact piece_opt_instance. Qed.

Example pos_at_depth_instance :
  (forall u, 1 <= S u)%nat /\ pos_at_depth triangle S 0 2 2%nat = 1.
Proof. split; [lia | reflexivity]. Qed.
