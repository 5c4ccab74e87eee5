(** Theorem 1.1. *)
From Dicut.Definitions Require Export BlockSampling.

(** For every epsilon > 0 and degree bound d there are constants q and C such that, for every n,
    one pass in any order and at most (C n^q)^(1/(q+1)) = O(n^(1 - 1/(q+1))) bits give, with
    probability at least 4/5, a number between (1/2 - epsilon) maxval and maxval. The list G is the
    stream, and may have parallel edges.

    The claim is the paper's, but the algorithm is not its Algorithms 1 and 2. [block_sampling]
    estimates the mean score of pos directly, not the distribution of types. It samples blocks of
    vertices with stored coins, at a rate fixed by n, where the paper hashes single vertices and
    guesses m. It stores every edge at a kept vertex, where the paper stores an induced subgraph
    and degrees. It answers a short stream exactly, in exponential time. Its q grows like
    (d + 1)^(15/epsilon). *)
Definition adversarial_theorem : Prop :=
  forall (epsilon : Q) (d : nat), 0 < epsilon ->
  exists q C : nat, forall n : nat, (1 <= n)%nat ->
  let M := block_sampling (adversarial_parameters epsilon d n) n in
  passes M = 1%nat /\
  exists space : nat, (space ^ (q + 1) <= C * n ^ q)%nat /\
  forall G : graph, vertices_below n G -> loopless G -> degree_bounded d G ->
    runs_in_space M G space /\
    4 # 5 <= probability (run M G) (approximates epsilon (max_value G)).
