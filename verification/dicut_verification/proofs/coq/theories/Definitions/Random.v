(** Finite sums, and random programs with their exact expectations. *)

From Coq Require Export List Bool Arith QArith Qabs Qminmax.
Export ListNotations.
Open Scope Q_scope.

(** * Sums over lists *)

Definition of_nat (n : nat) : Q := inject_Z (Z.of_nat n).

Definition indicator (b : bool) : Q := if b then 1 else 0.

Fixpoint sum {A} (f : A -> Q) (items : list A) : Q :=
  match items with
  | [] => 0
  | item :: rest => f item + sum f rest
  end.

(** The mean of the empty list is 0, as x / 0 = 0 in Coq. *)
Definition mean {A} (f : A -> Q) (items : list A) : Q := sum f items / of_nat (length items).

(** * Random programs *)

(** [Pick n next] draws i uniformly from the n + 1 numbers 0, ..., n, and goes on as [next i].
    So every program ends, and its law is a probability distribution. *)
Inductive random (A : Type) : Type :=
| Ret (result : A)
| Pick (n : nat) (next : nat -> random A).
Arguments Ret {A}.
Arguments Pick {A}.

Fixpoint bind {A B} (p : random A) (after : A -> random B) : random B :=
  match p with
  | Ret a => after a
  | Pick n next => Pick n (fun i => bind (next i) after)
  end.

Notation "x <- p ;; q" := (bind p (fun x => q))
  (at level 61, p at next level, right associativity).

(** [Qred] only puts a fraction in lowest terms. *)
Fixpoint expect {A} (p : random A) (f : A -> Q) : Q :=
  match p with
  | Ret a => f a
  | Pick n next => Qred (mean (fun i => expect (next i) f) (seq 0 (S n)))
  end.

Definition probability {A} (p : random A) (event : A -> bool) : Q :=
  expect p (fun a => indicator (event a)).

Definition variance {A} (p : random A) (f : A -> Q) : Q :=
  let center := expect p f in expect p (fun a => (f a - center) * (f a - center)).

(** Every result that has a positive probability, once for each way to reach it. *)
Fixpoint support {A} (p : random A) : list A :=
  match p with
  | Ret a => [a]
  | Pick n next => flat_map (fun i => support (next i)) (seq 0 (S n))
  end.

(** One run, on given choices. Each is reduced to its range, and a missing one is 0. *)
Fixpoint replay {A} (p : random A) (choices : list nat) : A :=
  match p with
  | Ret a => a
  | Pick n next => replay (next (hd 0 choices mod S n)%nat) (tl choices)
  end.

(** * Common programs *)

(** Uniform on 0, ..., n - 1, for n >= 1. *)
Definition below (n : nat) : random nat := Pick (pred n) Ret.

(** A uniform entry of a list, or [default] if it is empty. *)
Definition choose {A} (default : A) (items : list A) : random A :=
  Pick (pred (length items)) (fun i => Ret (nth i items default)).

(** Run [program] on each item, independently. *)
Fixpoint each {A B} (program : A -> random B) (items : list A) : random (list B) :=
  match items with
  | [] => Ret []
  | item :: rest => b <- program item ;; bs <- each program rest ;; Ret (b :: bs)
  end.

(** [n] independent runs of [p]. *)
Fixpoint repeat_random {A} (n : nat) (p : random A) : random (list A) :=
  match n with
  | O => Ret []
  | S n' => a <- p ;; rest <- repeat_random n' p ;; Ret (a :: rest)
  end.

Definition insert_at {A} (i : nat) (item : A) (items : list A) : list A :=
  firstn i items ++ item :: skipn i items.

(** A uniformly random order: shuffle the rest, and put the first item in a uniform place. *)
Fixpoint shuffle {A} (items : list A) : random (list A) :=
  match items with
  | [] => Ret []
  | item :: rest =>
      order <- shuffle rest ;; Pick (length order) (fun i => Ret (insert_at i item order))
  end.
