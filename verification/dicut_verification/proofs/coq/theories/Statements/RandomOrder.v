(** Theorem 1.2. *)

From Dicut.Definitions Require Export RandomOrder.

(** For every epsilon and degree bound d there are constants with which the machine, in one pass
    over any graph on n vertices, holds O(log n) bits in every order and on every run. Over a
    uniform order and its own coins, it answers between (1/2 - epsilon) maxval and maxval with
    probability at least 4/5. Parallel edges are allowed, and the number of edges is not given.

    The paper asks only for some algorithm. This one differs from its Algorithm 3 in three ways.
    Each root is drawn by reservoir sampling and sees the edges after it, in place of the first t
    edges. A root stores its cone, in place of its ball. The inverse of M is applied to each view
    as a signed weight, and nothing is normalised. As the errata require, a short stream is
    answered exactly, and a monochromatic edge counts as uncut. *)
Definition random_order_theorem : Prop :=
  forall (epsilon : Q) (d : nat), 0 < epsilon ->
  exists (k t budget : nat) (shift : Q) (C : nat),
  forall (n : nat) (G : graph), loopless G -> vertices_below n G -> degree_bounded d G ->
    let M := random_order_algorithm k t budget shift n in
    passes M = 1%nat
    /\ (forall stream, In stream (support (shuffle G)) ->
          runs_in_space M stream (C * S (Nat.log2 n)))
    /\ 4 # 5 <= probability (stream <- shuffle G ;; run M stream)
                            (approximates epsilon (max_value G)).
