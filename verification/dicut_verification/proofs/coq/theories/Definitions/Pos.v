(** The fractional cut pos of a coloured graph (Section 7.1). *)

From Dicut.Definitions Require Export Graph.

(** Falls from 1 to 0 as z rises. The order of the cases settles y_in = y_out = 0. *)
Definition cutoff (z y_in y_out : Q) : Q :=
  if Qle_bool z (- y_in) then 1
  else if Qle_bool z y_out then Qred ((y_out - z) / (y_in + y_out))
  else 0.

(** Equation 7.3, from the numbers of edges to higher and to lower colours. *)
Definition y_value (high low alpha : Q) : Q := Qmax high (alpha * low).

Section ColoredGraph.
  Variables (G : graph) (chi : coloring).

  (** Equation 7.2: the far ends of the four parts of v's edges. A monochromatic edge is in none. *)
  Definition in_low (v : vertex) := filter (fun u => chi u <? chi v)%nat (in_neighbors G v).
  Definition in_high (v : vertex) := filter (fun u => chi v <? chi u)%nat (in_neighbors G v).
  Definition out_low (v : vertex) := filter (fun u => chi u <? chi v)%nat (out_neighbors G v).
  Definition out_high (v : vertex) := filter (fun u => chi v <? chi u)%nat (out_neighbors G v).
  Definition low (v : vertex) : Q := size (in_low v) + size (out_low v).

  (** z at v, when its lower neighbours stand at x. *)
  Definition z_in (x : assignment) (v : vertex) : Q := sum x (in_low v).
  Definition z_out (x : assignment) (v : vertex) : Q := sum (fun u => 1 - x u) (out_low v).

  Variable alpha : Q.

  Definition y_in (v : vertex) : Q := y_value (size (in_high v)) (size (in_low v)) alpha.
  Definition y_out (v : vertex) : Q := y_value (size (out_high v)) (size (out_low v)) alpha.

  (** Where v goes, when its lower neighbours stand at x. *)
  Definition position (x : assignment) (v : vertex) : Q :=
    cutoff (z_in x v - z_out x v) (y_in v) (y_out v).

  (** From 1/2 everywhere, step all vertices at once, depth + 1 times. *)
  Fixpoint pos_at_depth (depth : nat) : assignment :=
    position (match depth with O => fun _ => 1 # 2 | S lower => pos_at_depth lower end).

  (** Algorithm 4. Colours fall along the recursion, so it never reaches the 1/2, and
      pos v = position pos v: see [pos_equation] in Proofs/Pos/Recursion.v. *)
  Definition pos (v : vertex) : Q := pos_at_depth (chi v) v.

  (** Equation 7.6. *)
  Definition a_in (v : vertex) : Q := y_in v + z_in pos v - z_out pos v.
  Definition a_out (v : vertex) : Q := y_out v + z_out pos v - z_in pos v.
End ColoredGraph.
