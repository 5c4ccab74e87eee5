(** Equality of laws, and independent samples. *)

From Dicut.Definitions Require Export Random.

(** Two programs have the same distribution if no function of the result tells them apart. *)
Definition same_law {A} (p q : random A) : Prop := forall f, expect p f == expect q f.

(** [count] independent uniform entries of a list, or none if it is empty. *)
Definition sample {A} (count : nat) (items : list A) : random (list A) :=
  match items with
  | [] => Ret []
  | first :: _ => repeat_random count (choose first items)
  end.

Definition average (values : list Q) : Q := mean (fun q => q) values.

(** The expectation of a random number. *)
Definition expected (p : random Q) : Q := expect p (fun q => q).

(** Take one random step for each item in turn. *)
Fixpoint fold_random {S A} (step : S -> A -> random S) (s : S) (items : list A) : random S :=
  match items with
  | [] => Ret s
  | item :: rest => next <- step s item ;; fold_random step next rest
  end.
