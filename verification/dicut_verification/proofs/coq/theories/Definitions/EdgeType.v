(** What an edge sees around itself, up to renaming (Sections 4.3 and 4.4). *)
From Coq Require Import Permutation.
From Dicut.Definitions Require Export Ball.

(** Definition 4.3. A type is held as any one of its members. *)
Record rooted : Type := { edges_of : graph; color_of : coloring; root_of : edge }.

Definition vertices_of (T : rooted) : list vertex := vertices (root_of T :: edges_of T).

Definition rename (phi : nat -> nat) (e : edge) : edge := (phi (fst e), phi (snd e)).

Definition injective_on (vs : list vertex) (phi : nat -> nat) : Prop :=
  forall u v, In u vs -> In v vs -> phi u = phi v -> u = v.

(** Definition 4.4. *)
Definition isomorphic (T T' : rooted) : Prop :=
  exists phi, injective_on (vertices_of T) phi
    /\ Permutation (map (rename phi) (edges_of T)) (edges_of T')
    /\ (forall v, In v (vertices_of T) -> color_of T' (phi v) = color_of T v)
    /\ rename phi (root_of T) = root_of T'.

(** Every one-to-one map from vs into ws. *)
Fixpoint injections (vs ws : list vertex) : list (nat -> nat) :=
  match vs with
  | [] => [fun v => v]
  | v :: rest =>
      flat_map (fun w => map (fun phi u => if (u =? v)%nat then w else phi u)
                           (injections rest (remove Nat.eq_dec w ws))) ws
  end.

Definition edge_eq_dec (e e' : edge) : {e = e'} + {e <> e'}.
Proof. decide equality; apply Nat.eq_dec. Defined.

Definition same_multiset (G H : graph) : bool :=
  forallb (fun e => count_occ edge_eq_dec G e =? count_occ edge_eq_dec H e)%nat (G ++ H).

(** Decides [isomorphic], by trying every map: see [same_type_spec] in Proofs/Types/Deciding.v. *)
Definition same_type (T T' : rooted) : bool :=
  existsb (fun phi =>
      if edge_eq_dec (rename phi (root_of T)) (root_of T')
      then same_multiset (map (rename phi) (edges_of T)) (edges_of T')
           && forallb (fun v => color_of T' (phi v) =? color_of T v)%nat (vertices_of T)
      else false)
    (injections (vertices_of T) (vertices_of T')).

(** The subgraph that the ball induces. Trimming drops the edges with both ends on its rim. *)
Definition neighborhood (trimmed : bool) (G : graph) (radius : nat) (e : edge) : graph :=
  let around := induced G (edge_ball G radius e) in
  if trimmed then filter (touches (edge_ball G (pred radius) e)) around else around.

(** Definition 4.5. *)
Definition edge_type (trimmed : bool) (G : graph) (chi : coloring) (radius : nat) (e : edge) :=
  {| edges_of := neighborhood trimmed G radius e; color_of := chi; root_of := e |}.

(** Definition 4.8: the share of the edges that have the type T. *)
Definition type_mass (G : graph) (chi : coloring) (radius : nat) (T : rooted) : Q :=
  mean (fun e => indicator (same_type (edge_type false G chi radius e) T)) G.

(** Local(T): the chance that the root is cut, when pos runs inside T at alpha = 0. *)
Definition local (T : rooted) : Q := edge_value (pos (edges_of T) (color_of T) 0) (root_of T).

(** The paper's colours are 1, ..., k. *)
Definition colors_up_to (k : nat) (chi : coloring) : Prop := forall v, (1 <= chi v <= k)%nat.
