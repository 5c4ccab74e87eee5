(** The path from an assignment x to pos, one vertex at a time (Section 7.1). *)

From Coq Require Export Sorted.
From Dicut.Definitions Require Export Pos.

(** The paper's order pi: every vertex once, by rising colour, with ties broken in any way. *)
Definition color_order (G : graph) (chi : coloring) (order : list vertex) : Prop :=
  NoDup order /\ incl (vertices G) order /\ StronglySorted (fun u v => chi u <= chi v)%nat order.

Section Path.
  Variables (G : graph) (chi : coloring) (alpha : Q) (order : list vertex).

  (** Equation 7.10: pos on the first j vertices, and x on the rest. *)
  Definition pre (j : nat) (x : assignment) : assignment :=
    fun v => if in_dec Nat.eq_dec v (firstn j order) then pos G chi alpha v else x v.

  (** The edges lost in moving entry j of the order. Entries count from 0, so this is L_(j+1). *)
  Definition step_loss (j : nat) (x : assignment) : Q :=
    cut_edges G (pre j x) - cut_edges G (pre (S j) x).
End Path.

(** The most that a step can lose. *)
Definition piece_opt_bound (a_in a_out : Q) : Q :=
  if Qle_bool a_in 0 || Qle_bool a_out 0 then 0 else a_in * a_out / (a_in + a_out).
