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
