(** The one-pass algorithm for any order of the edges (Theorem 1.1).

    It splits the vertices into blocks of s consecutive names, keeps each block with chance 1/s,
    and stores the edges that touch a kept block. An edge whose whole cone was kept has its true
    score in the stored graph, and counts with the inverse of that event's probability. *)
From Coq Require Import Qround.
From Dicut.Definitions Require Export Machine Coloring Cone.

Record parameters : Type := {
  colors : nat;
  block_size : nat;
  (** A stream no longer than this is stored, and answered exactly. *)
  exact_limit : nat;
  (** The sample takes no more edges than this. *)
  sample_cap : nat;
  (** Taken off the estimate, so that it seldom overshoots. *)
  margin : Q
}.

Record memory : Type := {
  hash_seed : list nat;
  (** One for each block, which is kept if its coin is 0. *)
  coins : list nat;
  edge_count : nat;
  first_edges : graph;
  sample : graph
}.

Section Estimator.
  Variable s : nat.

  Definition block (v : vertex) : nat := v / s.
  Definition block_count (n : nat) : nat := S (n / s).
  Definition kept (coins : list nat) (v : vertex) : bool := (nth (block v) coins O =? 0)%nat.
  Definition stored (coins : list nat) (e : edge) : bool :=
    kept coins (fst e) || kept coins (snd e).

  (** A factor s for each needed block that is kept, and 0 for each that is not. The coins are
      those of the blocks b, b + 1, ... *)
  Fixpoint weight (needed : list nat) (b : nat) (coins : list nat) : Q :=
    match coins with
    | [] => 1
    | coin :: rest =>
        (if member b needed then of_nat s * indicator (coin =? 0)%nat else 1)
        * weight needed (S b) rest
    end.

  Definition weighted_score (H : graph) (chi : coloring) (coins : list nat) (e : edge) : Q :=
    score H chi e * weight (map block (edge_cone H chi e)) O coins.
End Estimator.

Section Machine.
  Variables (p : parameters) (n : nat).

  Definition start : random memory :=
    seed <- color_seed (colors p) n ;;
    tossed <- repeat_random (block_count (block_size p) n) (below (block_size p)) ;;
    Ret {| hash_seed := seed; coins := tossed; edge_count := O; first_edges := []; sample := [] |}.

  Definition read_edge (m : memory) (e : edge) : memory := {|
    hash_seed := hash_seed m;
    coins := coins m;
    edge_count := S (edge_count m);
    first_edges := firstn (exact_limit p) (first_edges m ++ [e]);
    sample := firstn (sample_cap p) (sample m ++ filter (stored (block_size p) (coins m)) [e])
  |}.

  Definition answer (m : memory) : Q :=
    if (edge_count m <=? exact_limit p)%nat then max_value (first_edges m)
    else
      let chi := hash_color (colors p) (hash_seed m) in
      sum (weighted_score (block_size p) (sample m) chi (coins m)) (sample m)
      / of_nat (edge_count m)
      - margin p.

  Definition block_machine : machine memory := {|
    passes := 1;
    init := start;
    step := fun _ m e => Ret (read_edge m e);
    end_pass := fun _ m => Ret m;
    output := answer
  |}.

  Definition write_memory (m : memory) : list nat :=
    pack [hash_seed m; coins m; [edge_count m];
          write_edges (first_edges m); write_edges (sample m)].

  Definition read_memory (words : list nat) : memory :=
    let row i := nth i (unpack words) [] in {|
      hash_seed := row 0%nat;
      coins := row 1%nat;
      edge_count := hd O (row 2%nat);
      first_edges := read_edges (row 3%nat);
      sample := read_edges (row 4%nat)
    |}.

  Definition block_sampling : streaming_algorithm := encoded write_memory read_memory block_machine.
End Machine.

(** The sizes for k colours, a margin of 1/t, degrees at most d, and n vertices. With cones of at
    most a vertices, s is the largest power of two with s^(a + 2) <= n. *)
Definition sized_parameters (k t d n : nat) : parameters :=
  let a := cone_bound d k in
  let s := (2 ^ (Nat.log2 n / (a + 2)))%nat in {|
    colors := k;
    block_size := s;
    exact_limit := 15 * (t * t) * (a * (a * d)) * s ^ S a;
    sample_cap := 30 * d * block_count s n;
    margin := / of_nat t
  |}.

Definition adversarial_parameters (epsilon : Q) : nat -> nat -> parameters :=
  let r := Z.to_nat (Qceiling (/ epsilon)) in sized_parameters (15 * r) (16 * r).
