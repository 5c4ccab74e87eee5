(** Algorithm 2: the count of one type in a sample of the vertices. *)
From Dicut.Definitions Require Export EdgeType.

(** The edges among the sampled vertices, and those vertices' true degrees. *)
Record sketch : Type := { held : graph; degs : vertex -> nat }.

Definition take_edge (sampled : list vertex) (so_far : sketch) (e : edge) : sketch := {|
  held := held so_far ++ induced [e] sampled;
  degs := fun w => (degs so_far w + if member w sampled then degree [e] w else 0)%nat
|}.

Definition sketch_of (sampled : list vertex) (stream : graph) : sketch :=
  fold_left (take_edge sampled) stream {| held := []; degs := fun _ => O |}.

(** No vertex within radius - 1 of the edge has lost an edge. *)
Definition captures (K : sketch) (radius : nat) (e : edge) : bool :=
  forallb (fun w => degs K w =? degree (held K) w)%nat (edge_ball (held K) (pred radius) e).

(** The paper's X. *)
Definition type_count (K : sketch) (chi : coloring) (radius : nat) (T : rooted) : nat :=
  length (filter (fun e => captures K radius e && same_type (edge_type false (held K) chi radius e) T)
            (held K)).

Definition all_sampled (sampled vs : list vertex) : bool := forallb (fun v => member v sampled) vs.
