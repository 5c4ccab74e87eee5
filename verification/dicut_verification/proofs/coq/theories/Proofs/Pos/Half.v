(** Summing the steps: pos is a 1/2-approximation (Lemma 7.9). *)

From Dicut Require Export Proofs.Pos.Step.
From Dicut Require Import Statements.Pos.

Lemma sorted_by_color (chi : coloring) vs :
  exists order, Permutation vs order /\ StronglySorted (fun u v => chi u <= chi v)%nat order.
Proof.
  induction vs as [| w vs (order & Hsame & Hsorted)]; [exists []; split; constructor |].
  setoid_rewrite Hsame. clear Hsame.
  induction Hsorted as [| a order Hsorted (longer & Hsame & Hlonger) Hfirst].
  - exists [w]. repeat constructor.
  - destruct (le_lt_dec (chi w) (chi a)).
    + exists (w :: a :: order). repeat constructor; auto.
      eapply Forall_impl; [| exact Hfirst]. cbn. lia.
    + exists (a :: longer). split; [rewrite <- Hsame; apply perm_swap |].
      constructor; [assumption |]. rewrite <- Hsame. constructor; [lia | assumption].
Qed.

Lemma color_order_exists G chi : exists order, color_order G chi order.
Proof.
  destruct (sorted_by_color chi (vertices G)) as (order & Hsame & Hsorted).
  exists order. split; [| split; [| assumption]].
  - rewrite <- Hsame. apply NoDup_nodup.
  - intros v. now apply Permutation_in.
Qed.

(** Each edge goes down from exactly one of its ends. *)
Lemma sum_low G chi vs :
  proper G chi -> NoDup vs -> incl (vertices G) vs -> sum (low G chi) vs == size G.
Proof.
  intros Hproper Honce Hall. unfold low, in_low, out_low. setoid_rewrite <- sum_indicator.
  rewrite (double_counting G vs (fun u v => indicator (chi u <? chi v)%nat)
                                (fun u v => indicator (chi v <? chi u)%nat)) by assumption.
  rewrite <- (Qmult_1_r (size G)), <- sum_const. apply sum_ext. intros [u v] ?%Hproper.
  cbn [fst snd].
  destruct (Nat.ltb_spec (chi u) (chi v)), (Nat.ltb_spec (chi v) (chi u)); easy || lia.
Qed.

Lemma sum_of_steps G chi alpha order x :
  color_order G chi order ->
  sum (fun j => step_loss G chi alpha order j x) (seq 0 (length order))
  == cut_edges G x - cut_edges G (pos G chi alpha).
Proof.
  intros (_ & Hall & _).
  transitivity (cut_edges G x - cut_edges G (pre G chi alpha order (length order) x)).
  - induction (length order) as [| n IH]; [symmetry; apply Qplus_opp_r |].
    rewrite sum_seq_last, IH. unfold step_loss. ring.
  - apply Qminus_comp; [reflexivity |]. apply cut_edges_ext. intros v Hv%Hall.
    unfold pre. rewrite firstn_all. now destruct in_dec.
Qed.

Lemma telescoping G chi alpha x :
  proper G chi -> 0 <= alpha -> boolean x ->
  2 * cut_edges G x - alpha * size G <= 4 * cut_edges G (pos G chi alpha).
Proof.
  intros Hproper Halpha Hx. destruct (color_order_exists G chi) as (order & Horder).
  set (loss := step_loss G chi alpha order).
  assert (Hsteps : sum (fun j => 2 * loss j x - alpha * low G chi (nth j order O))
    (seq 0 (length order))
                   <= sum (fun j => - (1) * loss j (fun _ => 0) - loss j (fun _ => 1))
                          (seq 0 (length order))).
  { apply sum_le. intros j [_ Hj]%in_seq. unfold loss.
    rewrite (telescope_step_holds G chi alpha order j (nth j order O) x); auto using nth_error_nth'.
    lra. }
  unfold loss in Hsteps. rewrite !sum_sub, !sum_scale, !sum_of_steps, sum_nth, sum_low in Hsteps
    by (assumption || apply Horder).
  assert (cut_edges G (fun _ => 0) == 0 /\ cut_edges G (fun _ => 1) == 0)
    by (split; apply sum_zero; intros; unfold edge_value; ring).
  lra.
Qed.

(** For any colouring and any fractional x, on the edges that the colouring keeps. *)
Lemma pos_cuts_half G chi alpha x :
  0 <= alpha -> fractional x ->
  let kept := drop_monochromatic G chi in
  (1 # 2) * cut_edges kept x - (1 # 4) * alpha * size kept <= cut_edges kept (pos G chi alpha).
Proof.
  intros Halpha Hx kept. pose proof (drop_monochromatic_proper G chi : proper kept chi) as Hproper.
  destruct (round_graph kept 1 x (proper_loopless _ _ Hproper) Hx)
    as (y & Hy%boolean_assignments_sound & Hup).
  pose proof (telescoping kept chi alpha y Hproper Halpha Hy).
  rewrite (cut_edges_ext kept (pos G chi alpha) (pos kept chi alpha)); [lra |].
  intros v _. unfold kept. now rewrite pos_drop_monochromatic.
Qed.

Lemma summed_steps G chi alpha :
  proper G chi -> 0 <= alpha -> 2 * max_value G - alpha <= 4 * value G (pos G chi alpha).
Proof.
  intros Hproper Halpha.
  destruct G as [| e rest]; [change (2 * 0 - alpha <= 4 * 0); lra |]. set (G := e :: rest) in *.
  assert (Hedge : G <> []) by discriminate.
  destruct (best_cut G) as (x & Hx & Hbest).
  pose proof (telescoping G chi alpha x Hproper Halpha Hx) as Hcut.
  rewrite <- !size_value, Hbest in Hcut.
  apply (Qmult_le_l _ _ _ (length_pos G Hedge)). lra.
Qed.

Theorem pos_half_approximation_holds : pos_half_approximation.
Proof.
  intros G chi alpha Hproper Halpha. pose proof (proper_loopless _ _ Hproper) as Hloopless.
  pose proof (summed_steps G chi alpha Hproper Halpha) as Hsum.
  split; [split; [| apply value_le_max_value; auto using pos_fractional] | exact Hsum].
  destruct G as [| e rest]; [change (((1 # 2) - alpha) * 0 <= 0); lra |].
  pose proof (quarter_bound_holds (e :: rest) Hloopless ltac:(discriminate)). nra.
Qed.
