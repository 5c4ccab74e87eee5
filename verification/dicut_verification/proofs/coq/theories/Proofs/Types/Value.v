(** Theorem 4.9 and Corollary 4.10: the mean of Local is the value of pos. *)
From Dicut Require Import Statements.EdgeTypes.
From Dicut.Proofs Require Import Types.Renaming Coloring.Score Balls.Examples.

Lemma local_range T : 0 <= local T <= 1.
Proof. apply edge_value_range, pos_fractional. Qed.

Section ColoredGraph.
  Variables (G : graph) (chi : coloring) (k : nat).
  Hypothesis k_colors : colors_up_to k chi.

  (** The colours start at 1, which leaves one step to spare for the edges at the cone. *)
  Lemma cone_in_inner_ball v : incl (cone G chi v) (ball G (pred (chi v)) v).
  Proof.
    induction v as [v IH] using (falling_induction G chi).
    intros w [->|(u & Hu & Hw%(IH u Hu))]%cone_spec; [apply ball_center|].
    apply lower_neighbors_spec in Hu as [Hu Hlower]. pose proof (k_colors u).
    apply (ball_monotone _ (S (pred (chi u)))); [lia|]. apply ball_first_step. eauto.
  Qed.

  Lemma inner_edges_kept trimmed e w :
    In w (edge_ball G (pred k) e) -> same_edges_at G (neighborhood trimmed G k e) w.
  Proof.
    intros Hw. pose proof (k_colors w) as Hk.
    assert (Hnear : forall u, In u (w :: neighbors G w) -> In u (edge_ball G k e)).
    { replace k with (S (pred k)) by lia. intros u Hu. rewrite edge_ball_spec in *.
      destruct Hu as [<-|Hu], Hw; eauto using ball_extend, (ball_monotone G (pred k)). }
    assert (Hinduced : filter (incident w) (induced G (edge_ball G k e)) = filter (incident w) G).
    { apply filter_absorb. intros [a b] Hab Hend%incident_spec. apply inside_spec.
      split; apply Hnear; simpl in *; rewrite neighbors_spec; destruct Hend; subst; auto. }
    unfold same_edges_at, neighborhood. destruct trimmed; [rewrite filter_absorb|];
      try now rewrite Hinduced.
    intros x _ [<-|<-]%incident_spec; apply touches_spec; auto.
  Qed.

  Lemma local_is_pos trimmed e : local (edge_type trimmed G chi k e) == edge_value (pos G chi 0) e.
  Proof.
    unfold local, edge_value. cbn [edge_type edges_of color_of root_of].
    rewrite <- !(pos_local G (neighborhood trimmed G k e)); [reflexivity | |];
      intros w Hw%cone_in_inner_ball; apply inner_edges_kept, edge_ball_spec; [right | left];
      revert Hw; apply ball_monotone, Nat.pred_le_mono, k_colors.
  Qed.
End ColoredGraph.

Lemma pos_between G chi :
  proper G chi -> (1 # 2) * max_value G <= value G (pos G chi 0) <= max_value G.
Proof.
  intros Hproper. split; [|apply value_le_max_value; eauto using proper_loopless, pos_fractional].
  destruct (best_cut G) as (x & Hx & <-).
  pose proof (telescoping G chi 0 x Hproper (Qle_refl 0) Hx) as Hhalf.
  unfold value. rewrite <- mean_scale. apply Qmult_le_compat_r.
  - rewrite sum_scale. unfold cut_edges in Hhalf. lra.
  - apply Qinv_le_0_compat, of_nat_nonneg.
Qed.

Theorem types_determine_value_holds : types_determine_value.
Proof.
  split; [apply local_range|]. split; [apply local_respects_isomorphism|].
  intros G chi k trimmed Hproper Hk average.
  assert (Haverage : average == value G (pos G chi 0)).
  { apply mean_ext. intros e _. now apply local_is_pos. }
  split; [easy|]. rewrite Haverage. now apply pos_between.
Qed.

Example types_determine_value_instance :
  mean (fun e => local (edge_type true path alternating 2 e)) path <= max_value path.
Proof. apply types_determine_value_holds; [apply path_proper | exact alternating_range]. Qed.

Lemma mean_over_types G chi k types (f : rooted -> Q) :
  (forall T T', isomorphic T T' -> f T == f T') ->
  (forall e, In e G -> length (filter (same_type (edge_type false G chi k e)) types) = 1%nat) ->
  sum (fun T => type_mass G chi k T * f T) types == mean (fun e => f (edge_type false G chi k e)) G.
Proof.
  intros Hf Honce. unfold type_mass, mean.
  assert (regroup : forall x y z, x / y * z == x * z * / y) by (intros; unfold Qdiv; ring).
  setoid_rewrite regroup. rewrite sum_scale_r. apply Qmult_comp; [|reflexivity].
  setoid_rewrite <- sum_scale_r. rewrite sum_swap. apply sum_ext. intros e He.
  rewrite <- sum_filter, (sum_ext _ (fun _ => f (edge_type false G chi k e))).
  - rewrite sum_const, (Honce e He). apply Qmult_1_l.
  - intros T [_ Hsame%same_type_spec]%filter_In. symmetry. now apply Hf.
Qed.

Theorem value_from_close_types_holds : value_from_close_types.
Proof.
  intros G chi k types weight epsilon Hproper Hk Hedges Honce Hweights Hclose.
  destruct types_determine_value_holds as (_ & Hinvariant & Hvalue).
  destruct (Hvalue G chi k false Hproper Hk) as [_ Hbetween].
  rewrite <- (mean_over_types G chi k types local Hinvariant Honce) in Hbetween.
  pose proof (mean_over_types G chi k types (fun _ => 1) (fun _ _ _ => Qeq_refl 1) Honce) as Hmass.
  cbv beta in Hmass. rewrite (mean_const 1 G Hedges), sum_scale_r in Hmass.
  set (mass := type_mass G chi k) in *.
  (* Both sum to 1, so Local may be centred at 1/2. *)
  assert (Hshift : Qabs (sum (fun T => (weight T * local T - mass T * local T)
                                       - (1 # 2) * (weight T - mass T)) types) <= epsilon).
  { eapply Qle_trans; [apply sum_abs|]. eapply Qle_trans; [|exact Hclose].
    rewrite <- sum_scale. apply sum_le. intros T _. destruct (local_range T).
    apply Qabs_Qle_condition. apply (Qabs_case (weight T - mass T)); split; nra. }
  rewrite !sum_sub, sum_scale, sum_sub in Hshift. apply Qabs_Qle_condition in Hshift.
  cbv zeta. lra.
Qed.

Example value_from_close_types_instance :
  let types := map (edge_type false path alternating 2) path in
  sum (fun T => (1 # 3) * local T) types - 0 <= max_value path.
Proof.
  apply (value_from_close_types_holds path alternating 2%nat _ (fun _ => 1 # 3) 0);
    [apply path_proper | exact alternating_range | easy | | reflexivity | now vm_compute].
  intros e [<-|[<-|[<-|[]]]]; now vm_compute.
Qed.
