(** A fan-out of D costs at most 1 / (4 sqrt D).

    The paper compares P with pos, and the error grows with each colour. Here the telescoping
    argument is run on the mean of P, so each vertex pays only for its own sample. *)

From Dicut Require Export Proofs.Sampling.Moments Proofs.Pos.Instances.
From Dicut Require Import Statements.FanOut.

Section Surplus.
  Variables (G : graph) (chi : coloring) (x : assignment).

  (** The gain less twice the loss, when w moves from x to p and z_in - z_out is z. *)
  Definition surplus (w : vertex) (z p : Q) : Q :=
    local_gain G chi w z p - 2 * local_loss G chi w x z p.

  (** The telescoping sum, for any assignment q in the place of pos. *)
  Lemma total_surplus q :
    let kept := drop_monochromatic G chi in
    sum (fun w => surplus w (z_in G chi q w - z_out G chi q w) (q w)) (vertices G)
    == 4 * cut_edges kept q - 2 * cut_edges kept x.
  Proof.
    set (below := fun u v => indicator (chi u <? chi v)%nat).
    set (at_head := fun u w => below u w * (q u * (1 - 4 * q w + 2 * x w))
                               + below w u * (1 - q w + 2 * (x w - q w) * x u)).
    set (at_tail := fun w u => below u w * ((1 - q u) * (4 * q w - 1 - 2 * x w))
                               + below w u * (q w - 2 * (x w - q w) * (1 - x u))).
    cbv zeta. etransitivity;
      [| etransitivity; [apply (double_counting G (vertices G) at_head at_tail) |]].
    - apply sum_ext. intros w _. unfold at_head, at_tail, below. rewrite !sum_add, <- !sum_filter.
      fold (in_low G chi w) (in_high G chi w) (out_low G chi w) (out_high G chi w).
      rewrite !sum_scale_r, sum_add, (sum_sub (fun _ => q w)), !sum_scale, !sum_const.
      unfold surplus, local_gain, local_loss, z_in, z_out. ring.
    - apply NoDup_nodup.
    - apply incl_refl.
    - unfold cut_edges, drop_monochromatic. rewrite !sum_filter, <- !sum_scale, <- sum_sub.
      apply sum_ext. intros [u v] _. unfold at_head, at_tail, below, monochromatic, edge_value.
      cbn [fst snd]. destruct (Nat.ltb_spec (chi u) (chi v)), (Nat.ltb_spec (chi v) (chi u)),
        (Nat.eqb_spec (chi u) (chi v)); try lia; cbn [indicator negb]; ring.
  Qed.

  Variables (alpha eta : Q) (D : nat).
  Hypotheses (Hx : fractional x) (Halpha : 0 <= alpha) (Heta : 0 <= eta).
  Hypothesis HD : 1 <= of_nat D * (eta * eta).
  Let q := mean_pos G chi alpha D.

  Lemma fan_out_positive : (0 < D)%nat.
  Proof. destruct D; [rewrite of_nat_0 in HD; lra | lia]. Qed.

  (** Placing w by a wrong z costs a term of mean 0, and at most twice the error. *)
  Lemma surplus_of_sample w d z :
    - alpha * low G chi w - (2 * x w - 1) * (z - d) - 2 * Qabs (z - d)
    <= surplus w d (cutoff z (y_in G chi alpha w) (y_out G chi alpha w)).
  Proof.
    pose proof (local_gain_bound G chi alpha w Halpha x z Hx) as Hexact.
    pose proof (cutoff_range z (y_in G chi alpha w) (y_out G chi alpha w)).
    set (p := cutoff z _ _) in *.
    assert ((2 - 4 * p) * (z - d) <= 2 * Qabs (z - d)) by (apply Qabs_case; nra).
    unfold surplus, local_gain, local_loss in *. lra.
  Qed.

  Lemma surplus_of_mean w :
    - (alpha + eta) * low G chi w <= surplus w (z_in G chi q w - z_out G chi q w) (q w).
  Proof.
    set (d := z_in G chi q w - z_out G chi q w).
    set (Z := sampled_difference G chi D (sampled_pos G chi alpha D) w).
    set (p := fun z => cutoff z (y_in G chi alpha w) (y_out G chi alpha w)).
    destruct (difference_moments G chi D _ w fan_out_positive (sampled_pos_in_unit G chi alpha D))
      as [Hmean Hsquare].
    change (expect Z (fun z => z - d) == 0) in Hmean.
    change (of_nat D * expect Z (fun z => (z - d) * (z - d))
      <= (1 # 4) * (low G chi w * low G chi w))
      in Hsquare.
    assert (Herror : expect Z (fun z => Qabs (z - d)) <= (1 # 2) * eta * low G chi w).
    { pose proof (low_nonneg G chi w). apply expect_abs_le; [nra |].
      apply (Qmult_le_l _ _ _ (of_nat_pos D fan_out_positive)).
      pose proof (Qmult_le_compat_r _ _ _ HD (square_nonneg (low G chi w))). lra. }
    assert (Haffine : forall t, surplus w d t
      == surplus w d 0 + (surplus w d 1 - surplus w d 0) * t)
      by (intros; unfold surplus, local_gain, local_loss; ring).
    assert (Hq : q w == expect Z p).
    { unfold q, mean_pos, expected. rewrite (sampled_pos_equation G chi alpha D w _).
      exact (expect_map Z p (fun t => t)). }
    pose proof (expect_le Z _ (fun z => surplus w d (p z)) (fun z _ => surplus_of_sample w d z))
      as H.
    rewrite (expect_ext Z _ _ (fun z _ => Haffine (p z))) in H.
    rewrite expect_add, 2 expect_sub, !expect_const, !expect_scale, Hmean, <- Hq in H.
    rewrite (Haffine (q w)). lra.
  Qed.

  (** For any colouring, on the edges that it keeps. *)
  Lemma mean_pos_cuts_half :
    let kept := drop_monochromatic G chi in
    (1 # 2) * cut_edges kept x - (1 # 4) * (alpha + eta) * size G <= cut_edges kept q.
  Proof.
    pose proof (sum_le _ _ (vertices G) (fun w _ => surplus_of_mean w)) as H.
    rewrite total_surplus, sum_scale in H.
    assert (sum (low G chi) (vertices G) <= size G); [| cbv zeta; nra].
    unfold low, in_low, out_low. setoid_rewrite <- sum_indicator.
    rewrite (double_counting G _ (fun u v => indicator (chi u <? chi v)%nat)
               (fun u v => indicator (chi v <? chi u)%nat))
                 by (apply NoDup_nodup || apply incl_refl).
    rewrite (sum_le_const _ 1); [lra |]. intros [u v] _. cbn [fst snd].
    destruct (Nat.ltb_spec (chi u) (chi v)), (Nat.ltb_spec (chi v) (chi u)); easy || lia.
  Qed.
End Surplus.

Lemma nothing_to_drop G chi : proper G chi -> drop_monochromatic G chi = G.
Proof.
  induction G as [| [u v] G IH]; intros H; [reflexivity |]. cbn. unfold monochromatic at 1. cbn.
  destruct (Nat.eqb_spec (chi u) (chi v)); [now destruct (H u v (or_introl eq_refl)) |].
  cbn. f_equal. apply IH. intros a b Hab. apply H. now right.
Qed.

Theorem fan_out_suffices_holds : fan_out_suffices.
Proof.
  intros G chi alpha D eta Hproper Halpha Heta HD. cbv zeta. setoid_rewrite expected_edge.
  change (mean _ G) with (value G (mean_pos G chi alpha D)).
  split; [| apply value_le_max_value; eauto using proper_loopless, mean_pos_fractional].
  destruct G as [| e rest]; [change ((1 # 2) * 0 - (1 # 4) * (alpha + eta) <= 0); lra |].
  set (G := e :: rest) in *. destruct (best_cut G) as (x & Hx%boolean_fractional & <-).
  pose proof (mean_pos_cuts_half G chi x alpha eta D Hx Halpha Heta HD) as H. cbv zeta in H.
  rewrite nothing_to_drop, <- !size_value in H by assumption.
  apply (Qmult_le_l _ _ (size G)); [now apply length_pos | lra].
Qed.

Example fan_out_suffices_instance :
  proper triangle S /\ 0 <= 0 /\ 0 <= 1 # 2 /\ 1 <= of_nat 4 * ((1 # 2) * (1 # 2)).
Proof. split; [apply triangle_proper | easy]. Qed.
