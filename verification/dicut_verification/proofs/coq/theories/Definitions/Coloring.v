(** A random colouring with a short seed, under which two vertices collide with chance 1/k. *)
From Dicut.Definitions Require Export Graph.

(** The sum of the seed's entries at the places where v has a binary digit 1. *)
Fixpoint digit_sum (seed : list nat) (v : nat) : nat :=
  match seed with
  | [] => O
  | r :: rest => (if Nat.odd v then r else O) + digit_sum rest (Nat.div2 v)
  end.

(** The colours are 0, ..., k - 1. *)
Definition hash_color (k : nat) (seed : list nat) (v : nat) : nat := digit_sum seed v mod k.

(** A uniform colour for each binary digit of a vertex below n. *)
Definition color_seed (k n : nat) : random (list nat) := repeat_random (S (Nat.log2 n)) (below k).

Definition monochromatic_share (G : graph) (chi : coloring) : Q :=
  mean (fun e => indicator (monochromatic chi e)) G.
