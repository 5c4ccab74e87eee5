(** Hoeffding's inequality (Section 3.3). *)

From Dicut.Definitions Require Import Tails.

(** Proposition 3.13. A sum X of independent terms, each in its own interval [a, b], misses its mean
    by t or more with probability at most 2 exp(-2 t^2 / sum of (b - a)^2). The terms take finitely
    many rational values, with rational probabilities. *)
Definition hoeffding : Prop :=
  forall (terms : list bounded_term) t,
  (forall i x, In i terms -> In x (support (term i)) -> least i <= x <= greatest i) -> 0 < t ->
  let X := values <- each term terms ;; Ret (sum (fun x => x) values) in
  let spread := sum (fun i => (greatest i - least i) * (greatest i - least i)) terms in
  exponentially_small (miss_chance X (expected X) t) 2 (2 * (t * t) / spread).
