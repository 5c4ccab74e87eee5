(** Visible types (Section 6). Two programs have one law if every f has one mean under both. *)

From Coq Require Import Permutation.
From Dicut.Definitions Require Export Visibility.

(** Proposition 6.4. Renaming the vertices of the stream and of the root, with their colours, keeps
    the visible type. *)
Definition visible_type_invariance : Prop :=
  forall radius stream root (chi chi' : coloring) phi,
  injective_on (vertices (root :: stream)) phi ->
  (forall v, In v (vertices (root :: stream)) -> chi' (phi v) = chi v) ->
  isomorphic (visible_type radius chi root stream)
             (visible_type radius chi' (rename phi root) (map (rename phi) stream)).

(** Proposition 6.5. The edges with an end outside the root's ball play no part. *)
Definition visible_type_locality : Prop :=
  forall radius G stream root, (1 <= radius)%nat -> Permutation G stream ->
  visible_neighborhood radius root (induced stream (edge_ball G radius root))
  = visible_neighborhood radius root stream.

(** Proposition 6.7. One uniform order of the edges induces independent uniform orders on disjoint
    balls. The balls have radius l, where the paper has l - 1 by a slip; any radius will do. *)
Definition independent_orderings : Prop :=
  forall radius G roots (f : list graph -> Q), disjoint_balls radius G roots = true ->
  expect (shuffle G) (fun stream => f (map (fun e => induced stream (edge_ball G radius e)) roots))
  == expect (each (fun e => shuffle (induced G (edge_ball G radius e))) roots) f.

(** Proposition 6.8. Put roots with disjoint balls first, and the rest in a uniform order. Then
    the roots' visible types are independent, and each follows VisDist of that root's type. *)
Definition independent_visible_types : Prop :=
  forall radius G chi roots rest (f : list rooted -> Q),
  (1 <= radius)%nat -> Permutation G (roots ++ rest) -> disjoint_balls radius G roots = true ->
  (forall Ts Ts', Forall2 isomorphic Ts Ts' -> f Ts == f Ts') ->
  expect (shuffle rest) (fun later => f (root_types radius chi (length roots) (roots ++ later)))
  == expect (each (fun e => visible_distribution radius (edge_type false G chi radius e)) roots) f.

(** Theorem 6.10, for the paper's Algorithm 3, with the erratum that m must be large. For every
    t <= m its output is unbiased. From some t on, which depends only on k, l, d, epsilon and delta,
    it is within epsilon of the graph's visible distribution, except with probability delta. The
    distance is over any list of distinct types, so over all of them. After any part of the stream,
    a root stores a number of edges that depends only on d and l. The colouring need not be
    proper. Nothing is claimed of the distance on a shorter stream, which is to be stored whole. *)
Definition visible_distribution_estimate : Prop :=
  forall radius, (1 <= radius)%nat ->
  (forall G chi t f, (1 <= t <= length G)%nat -> on_types f ->
     expect (shuffle G) (fun stream => mean f (root_types radius chi t stream))
     == expect (graph_visible_distribution radius G chi) f)
  /\ (forall k d epsilon delta, 0 < epsilon -> 0 < delta ->
      exists least, forall t G chi types,
      (least <= t <= length G)%nat -> degree_bounded d G -> colors_up_to k chi ->
      3 * of_nat (overlap_bound d radius) * of_nat t * (of_nat t - 1) / (2 * delta) <= size G - 1 ->
      distinct_types types ->
      probability (shuffle G) (fun stream => negb (Qle_bool
        (type_distance types (root_types radius chi t stream)
                       (graph_visible_distribution radius G chi)) epsilon)) <= delta)
  /\ (forall d G seen rest root, degree_bounded d G -> Permutation G (seen ++ rest) ->
        (length (visible_neighborhood radius root seen) <= 2 * S d ^ pred radius * d)%nat).

(** The claim in the proof of Theorem 4.12, for trimmed types, as the errata require. Some order
    shows all of T. Whatever an order shows is a trimmed part of T, and is T or has fewer edges.
    [inverse_column] inverts M from both sides; a matrix is given by its action on functions. *)
Definition visibility_matrix_invertible : Prop :=
  forall radius T, trimmed radius T ->
  0 < probability (visible_distribution radius T) (fun V => same_type V T)
  /\ (forall V, In V (support (visible_distribution radius T)) ->
        trimmed radius V
        /\ (exists missed, Permutation (edges_of T) (edges_of V ++ missed))
        /\ (isomorphic V T \/ (length (edges_of V) < length (edges_of T))%nat))
  /\ forall f, on_types f ->
       expect (visible_distribution radius T) (inverse_column radius f) == f T
       /\ inverse_column radius (fun V => expect (visible_distribution radius V) f) T == f T.
