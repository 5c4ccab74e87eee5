(** From types to the value of the best cut (Section 4.4). *)
From Dicut.Definitions Require Export EdgeType.

(** Theorem 4.9. Local lies in [0, 1] and depends only on the type. Its mean over the radius-k
    types of the edges, induced or trimmed, is the value of pos, which lies between maxval/2 and
    maxval. The paper's bound on the degrees is not needed. *)
Definition types_determine_value : Prop :=
  (forall T, 0 <= local T <= 1) /\
  (forall T T', isomorphic T T' -> local T == local T') /\
  forall (G : graph) (chi : coloring) (k : nat) (trimmed : bool),
  proper G chi -> colors_up_to k chi ->
  let average := mean (fun e => local (edge_type trimmed G chi k e)) G in
  average == value G (pos G chi 0) /\ (1 # 2) * max_value G <= average <= max_value G.

(** Corollary 4.10. [types] is any list that holds the type of each edge exactly once, such as the
    paper's list of all types. If weights on it sum to 1, and are within epsilon of the true
    distribution in total variation, then their mean of Local, less epsilon, lies between
    maxval/2 - 2 epsilon and maxval. The paper's bound on the degrees is not needed. *)
Definition value_from_close_types : Prop :=
  forall (G : graph) (chi : coloring) (k : nat) (types : list rooted)
    (weight : rooted -> Q) epsilon,
  proper G chi -> colors_up_to k chi -> G <> [] ->
  (forall e, In e G -> length (filter (same_type (edge_type false G chi k e)) types) = 1%nat) ->
  sum weight types == 1 ->
  (1 # 2) * sum (fun T => Qabs (weight T - type_mass G chi k T)) types <= epsilon ->
  let output := sum (fun T => weight T * local T) types - epsilon in
  (1 # 2) * max_value G - 2 * epsilon <= output <= max_value G.
