(** The paper's constants for the sampled estimate (Section 7.2). Its alpha is epsilon^5. *)

From Dicut.Definitions Require Export Graph.

(** delta_a: both the error of P at a vertex of colour a, and the chance of exceeding it. *)
Definition tolerance (epsilon : Q) (k a : nat) : Q := epsilon ^ Z.of_nat (10 * (k + 1 - a)).

Definition paper_fan_out (epsilon : Q) (k : nat) : Q := / epsilon ^ Z.of_nat (100 * k).

(** The colours are 1 to k, and D is the paper's fan-out, rounded up by any amount. *)
Definition paper_setting (epsilon : Q) (k D : nat) (chi : coloring) : Prop :=
  0 < epsilon < 1 # 100 /\ paper_fan_out epsilon k <= of_nat D /\ forall v, (1 <= chi v <= k)%nat.
