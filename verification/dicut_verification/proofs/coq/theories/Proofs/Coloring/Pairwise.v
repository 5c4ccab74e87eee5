(** Proposition 4.1: Markov's inequality on the share of monochromatic edges. *)
From Dicut Require Import Statements.Coloring.
From Dicut.Proofs Require Import Probability.Independence Graph.Neighbors Balls.Examples.

Lemma equal_by_cases k a b : (1 <= a <= k)%nat ->
  indicator (a =? b)%nat == sum (fun i => indicator ((a =? i) && (b =? i))%nat) (seq 1 k).
Proof.
  intros Ha. rewrite (sum_single _ _ a).
  - now rewrite Nat.eqb_refl, Nat.eqb_sym.
  - apply seq_NoDup.
  - apply in_seq. lia.
  - now intros i _ ->%not_eq_sym%Nat.eqb_neq.
Qed.

Theorem random_coloring_holds : random_coloring.
Proof.
  intros G k family delta Hloops Hk Hdelta Hrange Hpairs.
  assert (Hcolors : 0 < of_nat k) by (apply of_nat_pos; lia).
  pose proof (Qinv_lt_0_compat _ Hcolors) as Hinverse.
  assert (Hedge : forall e, In e G ->
            expect family (fun chi => indicator (monochromatic chi e)) == / of_nat k).
  { intros [u v] He. destruct (ends_in_vertices _ _ _ He) as [Hu Hv].
    etransitivity; [apply expect_ext; intros chi Hchi; apply (equal_by_cases k); now apply Hrange|].
    rewrite expect_sum, (sum_ext _ (fun _ => / (of_nat k * of_nat k))).
    - rewrite sum_const, seq_length. field. lra.
    - intros i Hi%in_seq. apply Hpairs; auto; lia. }
  apply (Qmult_le_l _ _ _ Hdelta). eapply Qle_trans; [apply (markov _ (monochromatic_share G))|].
  - intros chi _. apply (mean_range _ 1); [lra | intros; apply indicator_range].
  - intros chi _. apply Qle_bool_iff.
  - setoid_replace (delta * / (delta * of_nat k)) with (/ of_nat k) by (field; lra).
    unfold monochromatic_share.
    rewrite (expect_mean _ (fun e chi => indicator (monochromatic chi e))).
    apply mean_range; [lra|]. intros e ->%Hedge. lra.
Qed.

Example random_coloring_instance :
  let family := table <- repeat_random 4 (below 2) ;; Ret (fun v => S (nth v table O mod 2)) in
  probability family (fun chi => Qle_bool 1 (monochromatic_share path chi)) <= / (1 * of_nat 2).
Proof.
  apply random_coloring_holds; [apply path_loopless | easy | easy | |].
  - intros chi v (table & _ & ->%support_ret)%support_bind _. apply alternating_range.
  - intros u v i j Hu Hv Huv Hi Hj. simpl in Hu, Hv.
    assert (Hcases : ((i = 1 \/ i = 2) /\ (j = 1 \/ j = 2))%nat) by lia. clear Hi Hj.
    destruct Hu as [<-|[<-|[<-|[<-|[]]]]], Hv as [<-|[<-|[<-|[<-|[]]]]]; try (now destruct Huv);
      destruct Hcases as [[-> | ->] [-> | ->]]; vm_compute; reflexivity.
Qed.
