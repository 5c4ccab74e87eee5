(** The layered sample of Saxena, Singer, Sudan and Velusamy (2023). *)

From Dicut.Definitions Require Export Graph.

Section Layers.
  (** Layers 0 to [top]. Layer 0 samples vertices at the rate theta. *)
  Variables (theta : Q) (top C : nat).

  Definition vertex_rate (layer : nat) : Q := Qmin 1 (theta * of_nat (2 ^ layer)).
  Definition edge_rate (layer : nat) : Q := / of_nat (2 ^ layer).

  (** Vertex v is sampled from layer [nth v firsts] on, and edge i up to layer [nth i depths]. *)
  Variables (G : graph) (firsts depths : list nat).

  (** The edges at v, other than edge i, that a layer samples. *)
  Definition other_edges (v : vertex) (i layer : nat) : list nat :=
    filter (fun j => let (tail, head) := nth j G (0, 0) in
                     negb (j =? i) && ((tail =? v) || (head =? v))
                     && (layer <=? nth j depths 0))%nat
           (seq 0 (length G)).

  (** The last layer that holds C of them, or 0 if none does. *)
  Definition degree_class (v : vertex) (i : nat) : nat :=
    list_max (filter (fun layer => C <=? length (other_edges v i layer))%nat (seq 0 (S top))).

  Definition layered_weight (i : nat) : Q :=
    let (u, v) := nth i G (0, 0)%nat in
    let a := degree_class u i in
    let b := degree_class v i in
    indicator ((nth u firsts 0 <=? a) && (nth v firsts 0 <=? b) && (min a b <=? nth i depths 0))%nat
    / (vertex_rate a * vertex_rate b * edge_rate (min a b)).
End Layers.
