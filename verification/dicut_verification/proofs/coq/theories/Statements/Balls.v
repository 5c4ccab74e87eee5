(** Induced subgraphs and balls (Sections 3.2, 4.2 and 4.3). *)
From Dicut.Definitions Require Export EdgeType.
Local Open Scope nat_scope.

(** Proposition 3.4. Restricting to a set and then to a part of it leaves the same edges as
    restricting to that part at once. *)
Definition induced_twice : Prop :=
  forall (G : graph) (outer inner : list vertex),
  incl inner outer -> induced (induced G outer) inner = induced G inner.

(** Proposition 3.5. With degrees at most d >= 2, a ball has at most 2 d^radius vertices. *)
Definition ball_size : Prop :=
  forall (G : graph) (d radius : nat) (v : vertex),
  degree_bounded d G -> 2 <= d -> length (ball G radius v) <= 2 * d ^ radius.

(** Proposition 4.2. The ball of v was sampled just when it is the same in the sampled graph, and
    just when no vertex within radius - 1 of v in that graph has lost an edge. *)
Definition vertex_ball_captured : Prop :=
  forall (G : graph) (sampled : list vertex) (radius : nat) (v : vertex),
  In v sampled -> 1 <= radius ->
  let H := induced G sampled in
  let captured := incl (ball G radius v) sampled in
  (captured <-> same_set (ball H radius v) (ball G radius v)) /\
  (captured <-> forall w, In w (ball H (radius - 1) v) -> degree H w = degree G w).

(** Proposition 4.6. The same holds for the ball of an edge, which then has the very same
    neighbourhood, and so the same type, in the sampled graph. The ball of u is compared with that
    of u, where the paper has v: see the erratum ball-endpoints. *)
Definition edge_ball_captured : Prop :=
  forall (G : graph) (chi : coloring) (sampled : list vertex) (radius : nat) (u v : vertex),
  In u sampled -> In v sampled -> 1 <= radius ->
  let H := induced G sampled in
  let captured := incl (edge_ball G radius (u, v)) sampled in
  (captured <-> same_set (ball H radius u) (ball G radius u)
                /\ same_set (ball H radius v) (ball G radius v)) /\
  (captured <-> forall w, In w (edge_ball H (radius - 1) (u, v)) -> degree H w = degree G w) /\
  (captured -> edge_type false H chi radius (u, v) = edge_type false G chi radius (u, v)).

(** Proposition 4.7, with the constant from its proof. With degrees at most d, the ball of an edge
    meets the balls of at most 2 d^(2 radius + 4) edges, repeats included. *)
Definition few_overlapping_balls : Prop :=
  forall (G : graph) (d radius : nat) (e : edge),
  degree_bounded d G -> In e G -> length (overlapping G radius e) <= overlap_bound d radius.
