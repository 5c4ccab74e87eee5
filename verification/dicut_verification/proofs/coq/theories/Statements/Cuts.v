(** Fractional and Boolean cuts (Sections 3.2 and 7.1). *)

From Dicut.Definitions Require Import Graph.

(** Proposition 3.2. Some Boolean assignment is worth at most as much as a fractional one, and
    some at least as much. *)
Definition rounding : Prop :=
  forall G x, loopless G -> fractional x ->
  exists y z, boolean y /\ boolean z /\ value G y <= value G x <= value G z.

(** The best cut of a graph with an edge holds at least a quarter of the edges. *)
Definition quarter_bound : Prop :=
  forall G, loopless G -> G <> [] -> 1 # 4 <= max_value G.
