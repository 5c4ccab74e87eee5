(** Layered sampling weights every edge fairly. *)

From Dicut.Definitions Require Import Layers.

(** Each vertex draws its first layer, and each edge its depth, independently, by any programs that
    sample layer a at the rates min(1, theta 2^a) and 2^(-a). Then every edge has mean weight 1. *)
Definition layered_weights : Prop :=
  forall theta top C G n (first depth : random nat) i,
  0 < theta -> loopless G -> vertices_below n G -> (i < length G)%nat ->
  (forall a, (a <= top)%nat -> probability first (fun l => l <=? a)%nat == vertex_rate theta a) ->
  (forall a, (a <= top)%nat -> probability depth (fun l => a <=? l)%nat == edge_rate a) ->
  expect (repeat_random (length G) depth) (fun depths =>
  expect (repeat_random n first) (fun firsts => layered_weight theta top C G firsts depths i)) == 1.
