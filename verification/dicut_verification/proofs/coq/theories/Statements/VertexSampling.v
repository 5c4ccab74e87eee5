(** Estimating the mass of one type from a sample of the vertices (Section 5). *)
From Dicut.Definitions Require Export VertexSampling.

(** Claim 5.2. In any order of the stream, X counts, with their repeats, the edges that have the
    type T in G and whose whole ball in G was sampled. *)
Definition fixed_type_count : Prop :=
  forall (G : graph) (chi : coloring) (sampled : list vertex) (radius : nat) (T : rooted),
  (1 <= radius)%nat ->
  type_count (sketch_of sampled G) chi radius T
  = length (filter (fun e => all_sampled sampled (edge_ball G radius e)
                             && same_type (edge_type false G chi radius e) T) G).

(** Lemma 5.1, with the errata rescaling, multiplicity, space-cap and small-guess-space applied.
    The sample is 2a-wise independent, where T has a vertices.
    1. At any rate p, Y is unbiased, the variance of X is at most d Delta times its mean, and Y
       misses by more than epsilon with probability at most [failure_bound].
    2. Let the guess lie in (m/2, m], and n be at least [least_vertices]. If K > 1, that bound at
       the paper's p is at most delta/2, and so is the chance of reaching the cap. For any K, the
       algorithm answers within epsilon with probability at least 1 - delta.
    3. Whatever the guess and the sample, it stores O(n^(1 - 1/(2a))) edges. This counts the edges
       in the sketch, not the bits of a machine. *)
Definition fixed_type_accuracy : Prop :=
  forall (d radius : nat) (epsilon delta : Q) (T : rooted),
  (1 <= d)%nat -> (1 <= radius)%nat -> 0 < epsilon -> 0 < delta ->
  let a := type_size T in
  (forall G chi p family,
     degree_bounded d G -> G <> [] -> 0 < p <= 1 ->
     independent_sample (2 * a) p (vertices G) family ->
     let X sampled := of_nat (type_count (sketch_of sampled G) chi radius T) in
     let Y := type_estimate G chi radius T p in
     let mass := type_mass G chi radius T in
     expect family Y == mass /\
     variance family X <= variance_factor d radius * expect family X /\
     probability family (fun sampled => negb (close_to mass epsilon (Some (Y sampled))))
     <= failure_bound d radius epsilon p a (length G))
  /\
  (forall n G chi guess family,
     let p := rate d radius epsilon delta guess a in
     vertices_below n G -> degree_bounded d G -> (guess <= length G < 2 * guess)%nat ->
     least_vertices d radius epsilon delta a <= of_nat n ->
     independent_sample (2 * a) p (vertices G) family ->
     (1 < thinning d radius epsilon delta guess ->
      failure_bound d radius epsilon p a (length G) <= delta / 2 /\
      probability family (fun sampled => reaches_cap n a sampled G) <= delta / 2) /\
     1 - delta <= probability family (fun sampled =>
       close_to (type_mass G chi radius T) epsilon
         (fixed_type d radius epsilon delta n guess chi T G sampled)))
  /\
  (exists C : nat, forall n G guess sampled,
     (1 <= n)%nat -> degree_bounded d G ->
     let seen := edges_read d radius epsilon delta n guess T G sampled in
     (length (held (sketch_of sampled seen)) ^ (2 * a) <= C * n ^ (2 * a - 1))%nat).
