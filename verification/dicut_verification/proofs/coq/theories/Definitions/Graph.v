(** Directed multigraphs, the value of an assignment, and the best cut (Section 3.2). *)

From Dicut.Definitions Require Export Random.

Notation size items := (of_nat (length items)) (only parsing).

(** A graph is the list of its edges, with repeats, in the order of the stream. *)
Notation vertex := nat (only parsing).
Notation edge := (nat * nat)%type (only parsing).
Notation graph := (list (nat * nat)) (only parsing).

Definition loopless (G : graph) : Prop := forall u v, In (u, v) G -> u <> v.

(** Every vertex is one of 0, ..., n - 1. *)
Definition vertices_below (n : nat) (G : graph) : Prop :=
  forall u v, In (u, v) G -> (u < n /\ v < n)%nat.

(** The ends of the edges, each once. *)
Definition vertices (G : graph) : list vertex := nodup Nat.eq_dec (map fst G ++ map snd G).

(** The far end of every edge into v, and of every edge out of v, with repeats. *)
Definition in_neighbors (G : graph) (v : vertex) : list vertex :=
  map fst (filter (fun e => snd e =? v)%nat G).
Definition out_neighbors (G : graph) (v : vertex) : list vertex :=
  map snd (filter (fun e => fst e =? v)%nat G).
Definition degree (G : graph) (v : vertex) : nat :=
  length (in_neighbors G v) + length (out_neighbors G v).
Definition degree_bounded (d : nat) (G : graph) : Prop := forall v, (degree G v <= d)%nat.

(** An assignment gives each vertex its chance of being on the source side. *)
Notation assignment := (nat -> Q) (only parsing).
Definition fractional (x : assignment) : Prop := forall v, 0 <= x v <= 1.
Definition boolean (x : assignment) : Prop := forall v, x v == 0 \/ x v == 1.

Definition edge_value (x : assignment) (e : edge) : Q := x (fst e) * (1 - x (snd e)).
Definition cut_edges (G : graph) (x : assignment) : Q := sum (edge_value x) G.

(** Equation 3.1. As q / 0 = 0, a graph without edges has value 0. *)
Definition value (G : graph) (x : assignment) : Q := mean (edge_value x) G.

Definition update (x : assignment) (w : vertex) (p : Q) : assignment :=
  fun v => if (v =? w)%nat then p else x v.

(** Every way to put these vertices at 0 or 1, with all others at 0. *)
Fixpoint boolean_assignments (vs : list vertex) : list assignment :=
  match vs with
  | [] => [fun _ => 0]
  | w :: rest => flat_map (fun x => [update x w 0; update x w 1]) (boolean_assignments rest)
  end.

(** Equation 3.3. *)
Definition max_value (G : graph) : Q :=
  fold_right Qmax 0 (map (value G) (boolean_assignments (vertices G))).

(** Any numbers serve as colours: only their order matters. *)
Notation coloring := (nat -> nat) (only parsing).
Definition monochromatic (chi : coloring) (e : edge) : bool := (chi (fst e) =? chi (snd e))%nat.
Definition proper (G : graph) (chi : coloring) : Prop := forall u v, In (u, v) G -> chi u <> chi v.
Definition drop_monochromatic (G : graph) (chi : coloring) : graph :=
  filter (fun e => negb (monochromatic chi e)) G.
