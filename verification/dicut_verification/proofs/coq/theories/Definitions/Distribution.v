(** Finite distributions, as rational masses on a list of outcomes (Section 3.3). *)

From Dicut.Definitions Require Export Random.

Section Outcomes.
  Context {A : Type} (outcomes : list A).

  Definition distribution (X : A -> Q) : Prop :=
    (forall s, In s outcomes -> 0 <= X s) /\ sum X outcomes == 1.

  Definition l1_distance (X Y : A -> Q) : Q := sum (fun s => Qabs (X s - Y s)) outcomes.

  (** Equation 3.7. *)
  Definition total_variation (X Y : A -> Q) : Q := (1 # 2) * l1_distance X Y.

  Definition expectation (X f : A -> Q) : Q := sum (fun s => X s * f s) outcomes.

  Definition chance (X : A -> Q) (event : A -> bool) : Q :=
    expectation X (fun s => indicator (event s)).

  (** Draw s from X, and then an outcome from F s. *)
  Definition compose_kernel {B} (F : A -> B -> Q) (X : A -> Q) (t : B) : Q :=
    expectation X (fun s => F s t).

  Definition normalize (Y : A -> Q) (s : A) : Q := Y s / sum Y outcomes.

  Definition differ (X Y : A -> Q) : bool :=
    negb (forallb (fun s => Qeq_bool (X s) (Y s)) outcomes).
End Outcomes.

(** * The distributions of random programs *)

Section Programs.
  Context {A : Type} (equal : forall a b : A, {a = b} + {a <> b}).

  Definition mass (p : random A) (s : A) : Q :=
    probability p (fun a => if equal a s then true else false).

  Definition empirical (samples : list A) (s : A) : Q :=
    mean (fun a => indicator (if equal a s then true else false)) samples.

  Definition law_distance (p q : random A) : Q :=
    total_variation (nodup equal (support p ++ support q)) (mass p) (mass q).
End Programs.

Definition with_replacement (t : nat) (items : list nat) : random (list nat) :=
  repeat_random t (choose O items).

Definition remove_at {A} (i : nat) (items : list A) : list A := firstn i items ++ skipn (S i) items.

Fixpoint without_replacement (t : nat) (items : list nat) : random (list nat) :=
  match t with
  | O => Ret []
  | S fewer =>
      i <- below (length items) ;;
      rest <- without_replacement fewer (remove_at i items) ;;
      Ret (nth i items O :: rest)
  end.
