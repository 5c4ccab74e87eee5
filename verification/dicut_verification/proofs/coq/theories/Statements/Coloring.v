(** Random colourings (Section 4.1). *)
From Dicut.Definitions Require Export Coloring.

(** Proposition 4.1. If the colours of any two vertices are uniform on 1, ..., k and independent,
    then a share delta of the edges is monochromatic with probability at most 1/(delta k). *)
Definition random_coloring : Prop :=
  forall (G : graph) (k : nat) (family : random coloring) (delta : Q),
  loopless G -> (2 <= k)%nat -> 0 < delta ->
  (forall chi v, In chi (support family) -> In v (vertices G) -> (1 <= chi v <= k)%nat) ->
  (forall u v i j, In u (vertices G) -> In v (vertices G) -> u <> v ->
     (1 <= i <= k)%nat -> (1 <= j <= k)%nat ->
     probability family (fun chi => (chi u =? i) && (chi v =? j))%nat == / (of_nat k * of_nat k)) ->
  probability family (fun chi => Qle_bool delta (monochromatic_share G chi))
  <= / (delta * of_nat k).
