(** Facts about finite distributions (Section 3.3). *)

From Dicut.Definitions Require Export Distribution Tails.

(** Proposition 3.8, over the rationals. The mean of a function into [0, 1] moves by no more than
    the distribution does. *)
Definition expectation_shift : Prop :=
  forall (A : Type) (outcomes : list A) (X Y f : A -> Q),
  distribution outcomes X -> distribution outcomes Y ->
  (forall s, In s outcomes -> 0 <= f s <= 1) ->
  Qabs (expectation outcomes X f - expectation outcomes Y f) <= total_variation outcomes X Y.

(** Proposition 3.9, with an explicit bound where the paper says that some t suffices. The
    empirical distribution of t independent draws is epsilon or more from the truth with
    probability at most 2^|S| exp(-2 t epsilon^2). The masses are rational. *)
Definition empirical_convergence : Prop :=
  forall (outcomes : list nat) (X : random nat) (t : nat) (epsilon : Q),
  NoDup outcomes -> incl (support X) outcomes -> (0 < t)%nat -> 0 < epsilon ->
  let error samples :=
    total_variation outcomes (mass Nat.eq_dec X) (empirical Nat.eq_dec samples) in
  exponentially_small
    (probability (repeat_random t X) (fun samples => Qle_bool epsilon (error samples)))
    (of_nat (2 ^ length outcomes)) (2 * of_nat t * (epsilon * epsilon)).

(** Proposition 3.10, over the rationals. One kernel cannot move two distributions apart. *)
Definition data_processing : Prop :=
  forall (A B : Type) (inputs : list A) (outputs : list B) (F : A -> B -> Q) (X Y : A -> Q),
  (forall s, In s inputs -> distribution outputs (F s)) ->
  total_variation outputs (compose_kernel inputs F X) (compose_kernel inputs F Y)
  <= total_variation inputs X Y.

(** Proposition 3.11, over the rationals. Two kernels give outputs no further apart than the
    chance of an input on which they differ. *)
Definition differing_kernels : Prop :=
  forall (A B : Type) (inputs : list A) (outputs : list B) (F G : A -> B -> Q) (X : A -> Q),
  distribution inputs X ->
  (forall s, In s inputs -> distribution outputs (F s) /\ distribution outputs (G s)) ->
  total_variation outputs (compose_kernel inputs F X) (compose_kernel inputs G X)
  <= chance inputs X (fun s => differ outputs (F s) (G s)).

(** Proposition 3.12, with an explicit bound where the paper says that some size suffices.
    t draws with and without replacement are within t (t - 1) / (2 |S|) of each other. *)
Definition replacement_distance : Prop :=
  forall (items : list nat) (t : nat), (t <= length items)%nat ->
  law_distance (list_eq_dec Nat.eq_dec) (without_replacement t items) (with_replacement t items)
  <= of_nat t * (of_nat t - 1) / (2 * of_nat (length items)).

(** Proposition 3.14, over the rationals, with the erratum that some weight is not 0. Scaled to
    sum to 1, the weights are a distribution, and as close to X as they were in l1. *)
Definition normalization : Prop :=
  forall (A : Type) (outcomes : list A) (X Y : A -> Q),
  distribution outcomes X ->
  (forall s, In s outcomes -> 0 <= Y s) -> (exists s, In s outcomes /\ ~ Y s == 0) ->
  distribution outcomes (normalize outcomes Y)
  /\ total_variation outcomes X (normalize outcomes Y) <= l1_distance outcomes Y X.

(** Proposition 3.15, for a variable f on a finite space with rational masses. If it misses mu by
    delta or more with probability at most delta, its mean is within 2 delta of mu. *)
Definition mean_from_tail : Prop :=
  forall (A : Type) (outcomes : list A) (X f : A -> Q) (mu delta : Q),
  distribution outcomes X -> (forall s, In s outcomes -> 0 <= f s <= 1) ->
  0 <= mu <= 1 -> 0 <= delta <= 1 ->
  chance outcomes X (fun s => Qle_bool delta (Qabs (f s - mu))) <= delta ->
  Qabs (expectation outcomes X f - mu) <= 2 * delta.
