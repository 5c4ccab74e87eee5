(** Theorem 1.2: choose the constants, and put space and accuracy together. *)

From Dicut Require Import Statements.RandomOrder.
From Dicut Require Import Proofs.RandomOrder.Accuracy Proofs.RandomOrder.Space.

Theorem random_order_theorem_holds : random_order_theorem.
Proof.
  intros epsilon d Hepsilon. set (shift := epsilon * (1 # 16)).
  assert (Hshift : 0 < shift * shift) by (unfold shift; nra).
  destruct (enough_steps 10 epsilon Hepsilon) as (k & Hk & Hcolors).
  set (h := (cone_bound d k * d)%nat). destruct (weight_bounded h) as (W & Hweights).
  destruct (enough_steps (20 * (W * W)) _ Hshift) as (t & Ht & Hroots).
  destruct (enough_steps (20 * (of_nat (h * (2 * h)) * (W * W))) _ Hshift) as (budget & _ & Hedges).
  exists k, t, budget, shift, (space_constant d k t budget).
  intros n G no_loops names bounded. split; [reflexivity|split].
  - intros stream E%support_shuffle. now apply (random_order_space k t budget shift n G).
  - destruct (le_lt_dec (length G) budget).
    + unfold shift. rewrite short_stream by easy. lra.
    + now apply long_stream with d W.
Qed.

(** A directed triangle, with one edge doubled. *)
Example random_order_theorem_instance :
  let G := [(0, 1); (0, 1); (1, 2); (2, 0)]%nat in
  0 < 1 # 10 /\ loopless G /\ vertices_below 3 G /\ degree_bounded 3 G.
Proof.
  cbv zeta. split; [reflexivity|]. split; [|split].
  - intros u v H. repeat destruct H as [[= <- <-]|H]; easy.
  - intros u v H. repeat destruct H as [[= <- <-]|H]; (lia || easy).
  - intros [|[|[|v]]]; cbv; lia.
Qed.
