(** Exponential tail bounds, over the rationals. *)

From Dicut.Definitions Require Export Laws.

(** chance <= factor * exp(-y), for y >= 0. As (1 + y/N)^N rises to exp y, nothing is lost. *)
Definition exponentially_small (chance factor y : Q) : Prop :=
  forall N : nat, chance * (1 + y / of_nat N) ^ Z.of_nat N <= factor.

(** Pr[|X - target| >= distance]. *)
Definition miss_chance (X : random Q) (target distance : Q) : Q :=
  probability X (fun x => Qle_bool distance (Qabs (x - target))).

(** A random number, with the ends of an interval that is meant to hold it. *)
Record bounded_term : Type := BoundedTerm { term : random Q; least : Q; greatest : Q }.
