(** What one pass sees of an edge's ball, and the paper's random-order algorithm (Section 6). *)

From Dicut.Definitions Require Export EdgeType.

Section Radius.
  Variable radius : nat.

  (** Keep an edge if it touches a vertex within radius - 1 of the root, by the edges kept. *)
  Definition notice (root : edge) (kept : graph) (e : edge) : graph :=
    if touches (edge_ball kept (pred radius) root) e then kept ++ [e] else kept.

  (** Definition 6.1. *)
  Definition visible_neighborhood (root : edge) (stream : graph) : graph :=
    fold_left (notice root) stream [].

  (** Definition 6.3. *)
  Definition visible_type (chi : coloring) (root : edge) (stream : graph) : rooted :=
    {| edges_of := visible_neighborhood root stream; color_of := chi; root_of := root |}.

  (** Definition 6.6: VisDist(T), the column of M at T. *)
  Definition visible_distribution (T : rooted) : random rooted :=
    stream <- shuffle (edges_of T) ;; Ret (visible_type (color_of T) (root_of T) stream).

  (** Definition 6.9. *)
  Definition graph_visible_distribution (G : graph) (chi : coloring) : random rooted :=
    e <- choose (0, 0)%nat G ;; visible_distribution (edge_type false G chi radius e).

  (** Algorithm 3 returns the empirical distribution of these. Each root sees the whole stream. *)
  Definition root_types (chi : coloring) (t : nat) (stream : graph) : list rooted :=
    map (fun root => visible_type chi root stream) (firstn t stream).

  Fixpoint disjoint_balls (G : graph) (roots : list edge) : bool :=
    match roots with
    | [] => true
    | e :: others =>
        forallb (fun e' => negb (meet (edge_ball G radius e) (edge_ball G radius e'))) others
        && disjoint_balls G others
    end.

  (** Every edge has an end within radius - 1 of the root. *)
  Definition trimmed (T : rooted) : Prop :=
    In (root_of T) (edges_of T)
    /\ forall e, In e (edges_of T) ->
                 touches (edge_ball (edges_of T) (pred radius) (root_of T)) e = true.

  (** The sum of f over the column of M's inverse at T, by back substitution. *)
  Fixpoint inverse_within (fuel : nat) (f : rooted -> Q) (T : rooted) : Q :=
    match fuel with
    | O => 0
    | S less =>
        let whole V := (length (edges_of V) =? length (edges_of T))%nat in
        let partial V := if whole V then 0 else inverse_within less f V in
        (f T - expect (visible_distribution T) partial) / probability (visible_distribution T) whole
    end.

  Definition inverse_column (f : rooted -> Q) (T : rooted) : Q :=
    inverse_within (S (length (edges_of T))) f T.
End Radius.

(** A function of types does not tell two members of one type apart. *)
Definition on_types (f : rooted -> Q) : Prop := forall T T', isomorphic T T' -> f T == f T'.

(** No type is listed twice. *)
Definition distinct_types (types : list rooted) : Prop :=
  forall T, (length (filter (same_type T) types) <= 1)%nat.

(** The total variation distance from the empirical distribution of [seen] to [law], as far as the
    listed types go. *)
Definition type_distance (types seen : list rooted) (law : random rooted) : Q :=
  (1 # 2) * sum (fun T => Qabs (mean (fun V => indicator (same_type V T)) seen
                                - probability law (fun V => same_type V T))) types.
