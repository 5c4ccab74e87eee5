(** Balls and induced subgraphs (Sections 3.2 and 4.3). A set of vertices is a list. *)
From Dicut.Definitions Require Export Cone.

(** The far end of every edge at v, whichever way it points, with repeats. *)
Definition neighbors (G : graph) (v : vertex) : list vertex :=
  in_neighbors G v ++ out_neighbors G v.

(** The vertices within [radius] steps of v, each once. *)
Fixpoint ball (G : graph) (radius : nat) (v : vertex) : list vertex :=
  match radius with
  | O => [v]
  | S less => nodup Nat.eq_dec (v :: flat_map (ball G less) (neighbors G v))
  end.

Definition edge_ball (G : graph) (radius : nat) (e : edge) : list vertex :=
  nodup Nat.eq_dec (ball G radius (fst e) ++ ball G radius (snd e)).

Definition inside (vs : list vertex) (e : edge) : bool := member (fst e) vs && member (snd e) vs.

(** G[vs]: every copy of every edge with both ends among the vertices. *)
Definition induced (G : graph) (vs : list vertex) : graph := filter (inside vs) G.

Definition same_set (us vs : list vertex) : Prop := forall v, In v us <-> In v vs.

Definition meet (us vs : list vertex) : bool := existsb (fun u => member u vs) us.

(** The paper's Delta. *)
Definition overlap_bound (d radius : nat) : nat := 2 * d ^ (2 * radius + 4).

Definition overlapping (G : graph) (radius : nat) (e : edge) : graph :=
  filter (fun e' => meet (edge_ball G radius e) (edge_ball G radius e')) G.
