(** Cones: the part of a coloured graph on which pos at a vertex, or at an edge, depends. *)
From Dicut.Definitions Require Export Random Pos.

Definition member (v : nat) (vs : list nat) : bool := existsb (Nat.eqb v) vs.

Definition incident (v : nat) (e : nat * nat) : bool := (fst e =? v)%nat || (snd e =? v)%nat.

(** The edge has an end among the vertices. *)
Definition touches (vs : list nat) (e : nat * nat) : bool := member (fst e) vs || member (snd e) vs.

Section ColoredGraph.
  Variables (G : list (nat * nat)) (chi : nat -> nat).

  Definition lower_neighbors (v : nat) : list nat := in_low G chi v ++ out_low G chi v.

  Fixpoint cone_to_depth (depth v : nat) : list nat :=
    v :: match depth with
         | O => []
         | S less => flat_map (cone_to_depth less) (lower_neighbors v)
         end.

  (** The vertices that v reaches along falling colours, once for each path. *)
  Definition cone (v : nat) : list nat := cone_to_depth (chi v) v.

  Definition edge_cone (e : nat * nat) : list nat := cone (fst e) ++ cone (snd e).

  (** The edges that touch the cone of e, in the order of G. *)
  Definition region (e : nat * nat) : list (nat * nat) := filter (touches (edge_cone e)) G.

  (** The chance that pos cuts e, at alpha = 0. A monochromatic edge scores 0. *)
  Definition score (e : nat * nat) : Q :=
    if monochromatic chi e then 0 else edge_value (pos G chi 0) e.
End ColoredGraph.

(** No edge's cone is longer, with degrees at most d and colours below k. *)
Definition cone_bound (d k : nat) : nat := 2 * S d ^ pred k.
