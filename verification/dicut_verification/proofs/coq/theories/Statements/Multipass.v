(** The multi-pass theorem (Theorems 1.3 and 7.1), and how P is streamed (Section 7.4). *)

From Dicut.Definitions Require Import Multipass.

(** Theorem 7.1. On every graph, in every order, the algorithm makes at most 200/epsilon passes,
    never holds more than epsilon^(-10^5/epsilon) words of log(n + m) bits, and with probability
    at least 9/10 outputs a number between (1/2 - epsilon) maxval and maxval.

    The paper's words have log n bits, which cannot count a multigraph's edges. The algorithm is
    Algorithm 7 with its output scaled by the share of edges kept, the hash [hash_color], and this
    project's constants, [parameters_for]. The paper's own constants do not meet this space
    bound. *)
Definition multipass_formal : Prop :=
  forall epsilon, 0 < epsilon < 1 # 100 ->
  exists words : nat, of_nat words <= (/ epsilon) ^ Qfloor (100000 / epsilon) /\
  forall n, let M := multipass_algorithm (parameters_for epsilon) n in
  of_nat (passes M) <= 200 / epsilon /\
  forall G, loopless G -> vertices_below n G ->
  runs_in_space M G (words * S (Nat.log2 (n + length G))) /\
  9 # 10 <= probability (run M G) (approximates epsilon (max_value G)).

(** Theorem 1.3. For every epsilon > 0 some algorithm approximates maxval within 1/2 - epsilon,
    with probability at least 9/10, on every graph in every order, in at most 20/epsilon + 21 passes
    and O(log n) bits. Unlike the paper, it asks that m be at most some power n^c. *)
Definition multipass_theorem : Prop :=
  forall epsilon (c : nat), 0 < epsilon ->
  exists constant : nat, forall n, exists M : streaming_algorithm,
  of_nat (passes M) <= 20 / epsilon + 21 /\
  forall G, loopless G -> vertices_below n G -> (length G <= n ^ c)%nat ->
  runs_in_space M G (constant * S (Nat.log2 n)) /\
  9 # 10 <= probability (run M G) (approximates epsilon (max_value G)).

(** Lemma 7.29, for any list of items, and so for any part of a vertex's edges. After one pass
    the counter is exact, and the D slots are independent uniform samples, or empty if the
    list is. *)
Definition reservoir_sampling : Prop :=
  forall (A : Type) (D : nat) (items : list A),
  same_law (fold_random (offer D) empty_reservoir items)
           (drawn <- sample D items ;; Ret (Reservoir (length items) drawn)).

(** Lemma 7.28. With colours from 1 up, at a vertex of colour at most a, the machine that makes a
    passes has exactly the law of P(v), and never holds more than (10 D)^a numbers. Each is at
    most n + m, where the paper says log n bits. The colouring is given, as in the paper. *)
Definition sampled_pos_streams : Prop :=
  forall G n chi alpha D a v,
  vertices_below n G -> (v < n)%nat -> (forall u, 1 <= chi u)%nat -> (chi v <= a)%nat ->
  (0 < D)%nat ->
  let M := pos_machine chi alpha D a v in
  same_law (run M G) (sampled_pos G chi alpha D v) /\
  always M G (fun t => (length (tree_numbers t) <= (10 * D) ^ a)%nat /\
                       forall x, In x (tree_numbers t) -> (x <= n + length G)%nat).
