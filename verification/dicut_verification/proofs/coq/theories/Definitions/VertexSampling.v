(** Algorithm 2, with its errata repaired: the mass of one type, from a sample of the vertices. *)
From Coq Require Import Qround.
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
  length (filter (fun e => captures K radius e
    && same_type (edge_type false (held K) chi radius e) T)
            (held K)).

Definition all_sampled (sampled vs : list vertex) : bool := forallb (fun v => member v sampled) vs.

Fixpoint power (x : Q) (n : nat) : Q := match n with O => 1 | S less => x * power x less end.

(** Any [wise] of the vertices vs join the sample independently, each with probability p. *)
Definition independent_sample (wise : nat) (p : Q) (vs : list vertex) (family : random
  (list vertex)) :=
  forall us, NoDup us -> incl us vs -> (length us <= wise)%nat ->
  probability family (fun sampled => all_sampled sampled us) == power p (length us).

(** The paper's a(T). *)
Definition type_size (T : rooted) : nat := length (vertices_of T).

(** The paper's Y, rescaled by the rate p that was really used. *)
Definition type_estimate (G : graph) chi radius (T : rooted) (p : Q) (sampled : list vertex) : Q :=
  of_nat (type_count (sketch_of sampled G) chi radius T) / (power p (type_size T) * size G).

(** Whether the sampled ends of these edges number n^(1 - 1/(2a)) or more. *)
Definition sampled_ends (sampled : list vertex) (seen : graph) : list vertex :=
  filter (fun v => member v sampled) (vertices seen).
Definition reaches_cap (n a : nat) (sampled : list vertex) (seen : graph) : bool :=
  (n ^ (2 * a - 1) <=? length (sampled_ends sampled seen) ^ (2 * a))%nat.

(** The edges seen, up to and including the first after which [stop] holds. *)
Fixpoint read_until (stop : graph -> bool) (seen stream : graph) : graph :=
  match stream with
  | [] => seen
  | e :: rest => if stop (seen ++ [e]) then seen ++ [e] else read_until stop (seen ++ [e]) rest
  end.

Section Constants.
  Variables (d radius : nat) (epsilon delta : Q).

  Definition variance_factor : Q := of_nat (d * overlap_bound d radius).

  (** K^a, for this guess of m. *)
  Definition thinning (guess : nat) : Q :=
    epsilon * epsilon * delta * of_nat guess / (2 * variance_factor).

  (** p = 2^-floor(log2 K), or 1 where K < 1. *)
  Definition rate (guess a : nat) : Q :=
    / of_nat (2 ^ (Nat.log2 (Z.to_nat (Qfloor (thinning guess))) / a)).

  Definition failure_bound (p : Q) (a m : nat) : Q :=
    variance_factor / (epsilon * epsilon * power p a * of_nat m).

  Definition least_vertices (a : nat) : Q := power (4 / delta) (2 * a) * power (4 / thinning 1) 2.

  Variables (n guess : nat) (chi : coloring) (T : rooted) (G : graph) (sampled : list vertex).

  Definition is_full (seen : graph) : bool :=
    negb (Qle_bool (thinning guess) 1) && reaches_cap n (type_size T) sampled seen.

  (** It gives up at the cap, or once twice the guessed number of edges have passed. *)
  Definition edges_read : graph := read_until is_full [] (firstn (2 * guess) G).

  Definition fixed_type : option Q :=
    if (2 * guess <=? length G)%nat || is_full edges_read then None
    else Some (type_estimate edges_read chi radius T (rate guess (type_size T)) sampled).
End Constants.

Definition close_to (target epsilon : Q) (answer : option Q) : bool :=
  match answer with Some y => Qle_bool (Qabs (y - target)) epsilon | None => false end.
