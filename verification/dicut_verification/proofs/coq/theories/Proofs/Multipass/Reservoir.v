(** Reservoir sampling gives independent uniform samples (Lemma 7.29). *)

From Dicut Require Export Definitions.CallTree Proofs.Probability.SameLaw.
From Dicut Require Import Statements.Multipass.

Section Reservoir.
  Context {A : Type}.

  Definition replace_slot (count : nat) (item old : A) : random A :=
    i <- below count ;; Ret (if (i =? 0)%nat then item else old).

  Lemma expect_replace_slot n item old f :
    of_nat (S n) * expect (replace_slot (S n) item old) f == f item + of_nat n * f old.
  Proof.
    unfold replace_slot. rewrite expect_map, expect_below by lia.
    rewrite <- (seq_length (S n) 0) at 1. rewrite length_mean, sum_seq_first. cbn [Nat.eqb].
    now rewrite sum_const, seq_length.
  Qed.

  Lemma slot_stays_uniform (a item : A) items :
    same_law (bind (choose a (a :: items)) (replace_slot (S (length (a :: items))) item))
             (choose a ((a :: items) ++ [item])).
  Proof.
    intros f. rewrite expect_bind, !expect_choose by easy. set (seen := a :: items).
    apply (Qmult_inj_l _ _ (of_nat (S (length seen))));
      [pose proof (of_nat_S_pos (length seen)); lra |].
    rewrite <- mean_scale. setoid_rewrite expect_replace_slot.
    rewrite mean_add, mean_scale, mean_const, length_mean by easy.
    rewrite <- (last_length seen item), length_mean, sum_app. cbn [sum].
    change (fun x => f x) with f. ring.
  Qed.

  Lemma offer_to_sample D items (item : A) :
    same_law (drawn <- sample D items ;; offer D (Reservoir (length items) drawn) item)
             (drawn <- sample D (items ++ [item]) ;; Ret (Reservoir (S (length items)) drawn)).
  Proof.
    destruct items as [| a items]; cbn [sample app].
    - unfold offer. cbn [bind slots offered length]. apply bind_same_law; [| reflexivity].
      induction D as [| D IH]; [reflexivity |]. cbn [repeat each repeat_random].
      apply bind_same_law; [intros f; reflexivity | intros b; now rewrite IH].
    - change (a :: items ++ [item]) with ((a :: items) ++ [item]).
      rewrite <- (repeat_ext _ _ D (slot_stays_uniform a item items)), <- each_after_repeat,
        bind_assoc.
      apply bind_ext. intros drawn [<- _]%support_repeat. now destruct drawn.
  Qed.
End Reservoir.

Theorem reservoir_sampling_holds : reservoir_sampling.
Proof.
  intros A D items. induction items as [| item items IH] using rev_ind; [reflexivity |].
  rewrite fold_app, IH, last_length, <- offer_to_sample, bind_assoc.
  apply bind_ext. intros drawn _. apply bind_ret.
Qed.

Example reservoir_sampling_instance :
  expect (fold_random (offer 1) empty_reservoir [1; 2; 6]) (fun r => average (slots r)) == 3.
Proof. reflexivity. Qed.
