(** The cut is affine in each vertex, so no fractional assignment beats the best Boolean one. *)

From Dicut Require Export Proofs.Graph.Neighbors Statements.Cuts.

(** This lets [rewrite] replace one side of an inequality by a bound on it. *)
Global Instance Qle_transitive : Transitive Qle := Qle_trans.

Lemma boolean_fractional x : boolean x -> fractional x.
Proof. intros H v. destruct (H v); lra. Qed.

Lemma edge_value_range x e : fractional x -> 0 <= edge_value x e <= 1.
Proof. intros H. unfold edge_value. pose proof (H (fst e)). pose proof (H (snd e)). nra. Qed.

Lemma value_range G x : fractional x -> 0 <= value G x <= 1.
Proof. intros H. apply mean_range; [lra | intros; now apply edge_value_range]. Qed.

Lemma size_value G x : size G * value G x == cut_edges G x.
Proof. apply length_mean. Qed.

Lemma cut_edges_ext G x y :
  (forall v, In v (vertices G) -> x v == y v) -> cut_edges G x == cut_edges G y.
Proof.
  intros H. apply sum_ext. intros [u v] [Hu Hv]%ends_in_vertices.
  unfold edge_value. cbn [fst snd]. now rewrite (H u Hu), (H v Hv).
Qed.

Lemma value_le G x y : cut_edges G x <= cut_edges G y -> value G x <= value G y.
Proof. intros H. apply Qmult_le_compat_r; [exact H | apply Qinv_le_0_compat, of_nat_nonneg]. Qed.

(** What is lost when w alone moves. *)
Lemma cut_move G x y w :
  loopless G -> (forall v, v <> w -> y v == x v) ->
  cut_edges G x - cut_edges G y
  == (x w - y w) * (sum (fun u => 1 - x u) (out_neighbors G w) - sum x (in_neighbors G w)).
Proof.
  intros Hloopless Hsame. unfold cut_edges.
  rewrite sum_in_neighbors, sum_out_neighbors, <- !sum_sub, <- sum_scale.
  apply sum_ext. intros [u v] Hdiffer%Hloopless. unfold edge_value. cbn [fst snd].
  destruct (Nat.eqb_spec u w) as [Hu | Hu], (Nat.eqb_spec v w) as [Hv | Hv]; try congruence;
    rewrite ?(Hsame u Hu), ?(Hsame v Hv); subst; cbn [indicator]; ring.
Qed.

Lemma update_same x w p : update x w p w = p.
Proof. unfold update. now rewrite Nat.eqb_refl. Qed.

Lemma update_other x w p v : v <> w -> update x w p v = x v.
Proof. intros H%Nat.eqb_neq. unfold update. now rewrite H. Qed.

(** The sign says whether rounding is to raise the cut or to lower it. *)
Lemma round_vertex G sign x w :
  loopless G -> 0 <= x w <= 1 ->
  exists side, (side = 0 \/ side = 1)
  /\ sign * cut_edges G x <= sign * cut_edges G (update x w side).
Proof.
  intros Hloopless Hx.
  set (slope := sum (fun u => 1 - x u) (out_neighbors G w) - sum x (in_neighbors G w)).
  assert (Hmove : forall p, cut_edges G (update x w p) == cut_edges G x - (x w - p) * slope).
  { intros p. rewrite <- (update_same x w p) at 2. unfold slope.
    rewrite <- cut_move; [ring | assumption | intros; now rewrite update_other]. }
  destruct (Qlt_le_dec (sign * slope) 0); [exists 0 | exists 1]; rewrite Hmove; split; auto; nra.
Qed.

Lemma round_vertices G sign x vs :
  loopless G -> fractional x ->
  exists y, fractional y /\ (forall v, In v vs -> y v = 0 \/ y v = 1)
            /\ sign * cut_edges G x <= sign * cut_edges G y.
Proof.
  intros Hloopless Hx. induction vs as [| w vs (y & Hy & Hrounded & Hgain)].
  - exists x. split; [assumption | split; [easy | lra]].
  - destruct (round_vertex G sign y w Hloopless (Hy w)) as (side & Hside & Hstep).
    exists (update y w side). split; [| split; [| lra]]; intros v; unfold update;
      destruct (Nat.eqb_spec v w); auto.
    + destruct Hside; subst; lra.
    + intros [-> | Hv]; [congruence | auto].
Qed.

Lemma boolean_assignments_sound vs x : In x (boolean_assignments vs) -> boolean x.
Proof.
  revert x. induction vs as [| w vs IH]; intros x.
  - intros [<- | []] v. now left.
  - intros (y & Hy%IH & [<- | [<- | []]])%in_flat_map v; unfold update;
      destruct (v =? w)%nat; auto with qarith.
Qed.

Lemma boolean_assignments_complete vs x :
  (forall v, In v vs -> x v = 0 \/ x v = 1) ->
  exists y, In y (boolean_assignments vs) /\ forall v, In v vs -> x v == y v.
Proof.
  induction vs as [| w vs IH]; intros Hx.
  - exists (fun _ => 0). split; [now left | easy].
  - destruct IH as (y & Hy & Hsame); [auto with datatypes |].
    exists (update y w (x w)). split.
    + apply in_flat_map. exists y. destruct (Hx w) as [-> | ->]; cbn; auto.
    + intros v Hv. unfold update. destruct (Nat.eqb_spec v w) as [-> | ?]; [reflexivity |].
      destruct Hv; [congruence | auto].
Qed.

Lemma round_graph G sign x :
  loopless G -> fractional x ->
  exists y, In y (boolean_assignments (vertices G)) /\ sign * cut_edges G x <= sign * cut_edges G y.
Proof.
  intros Hloopless Hx.
  destruct (round_vertices G sign x (vertices G) Hloopless Hx) as (z & _ & Hz & Hgain).
  destruct (boolean_assignments_complete _ _ Hz) as (y & Hy & Hsame).
  exists y. now rewrite <- (cut_edges_ext G z y Hsame).
Qed.

Theorem rounding_holds : rounding.
Proof.
  intros G x Hloopless Hx.
  destruct (round_graph G (-(1)) x Hloopless Hx) as (y & Hy%boolean_assignments_sound & Hdown).
  destruct (round_graph G 1 x Hloopless Hx) as (z & Hz%boolean_assignments_sound & Hup).
  exists y, z. repeat split; auto; apply value_le; lra.
Qed.

Lemma value_le_max_value G x : loopless G -> fractional x -> value G x <= max_value G.
Proof.
  intros Hloopless Hx. destruct (round_graph G 1 x Hloopless Hx) as (y & Hy & Hup).
  apply Qle_trans with (value G y); [apply value_le; lra |]. unfold max_value.
  induction (boolean_assignments (vertices G)) as [| z rest IH]; [easy |].
  apply Q.max_le_iff. destruct Hy as [-> | Hy]; [left; lra | right; exact (IH Hy)].
Qed.

Lemma best_cut G : exists x, boolean x /\ value G x == max_value G.
Proof.
  unfold max_value. pose proof (boolean_assignments_sound (vertices G)) as Hsound.
  induction (boolean_assignments (vertices G)) as [| z rest IH]; cbn [map fold_right].
  - exists (fun _ => 0). split; [now left |]. unfold value, mean.
    rewrite sum_zero; [apply Qmult_0_l | intros; unfold edge_value; ring].
  - destruct IH as (x & Hx & Hbest); [auto with datatypes |].
    destruct (Qlt_le_dec (value G z) (value G x)); [exists x | exists z]; rewrite <- Hbest.
    + split; [assumption | rewrite Q.max_r; lra].
    + split; [auto with datatypes | rewrite Q.max_l; lra].
Qed.

Lemma max_value_range G : 0 <= max_value G <= 1.
Proof. destruct (best_cut G) as (x & Hx & <-). now apply value_range, boolean_fractional. Qed.

Theorem quarter_bound_holds : quarter_bound.
Proof.
  intros G Hloopless Hedge.
  rewrite <- (value_le_max_value G (fun _ => 1 # 2)); [| assumption | intros v; lra].
  unfold value, edge_value. rewrite mean_const by assumption. lra.
Qed.
