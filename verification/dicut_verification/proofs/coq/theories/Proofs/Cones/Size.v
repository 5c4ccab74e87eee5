(** The shape of a cone, and why bounded degrees make cones small and mostly disjoint. *)
From Dicut.Proofs.Balls Require Export Distance.
Local Open Scope nat_scope.

Section ColoredGraph.
  Variables (G : graph) (chi : coloring).

  Lemma lower_neighbors_spec u v :
    In u (lower_neighbors G chi v) <-> In u (neighbors G v) /\ chi u < chi v.
  Proof.
    unfold lower_neighbors, in_low, out_low.
    now rewrite <- filter_app, filter_In, Nat.ltb_lt.
  Qed.

  Lemma cone_depth_enough depth depth' v :
    chi v <= depth -> chi v <= depth' -> cone_to_depth G chi depth v = cone_to_depth G chi depth' v.
  Proof.
    assert (lowest : forall u, chi u <= 0 -> lower_neighbors G chi u = []).
    { intros u Hu. apply incl_l_nil. intros w Hw%lower_neighbors_spec. lia. }
    revert depth' v. induction depth as [|depth IH]; intros [|depth'] v H H'; simpl;
      try now rewrite ?lowest.
    f_equal. rewrite !flat_map_concat_map. f_equal. apply map_ext_in.
    intros u Hu%lower_neighbors_spec. apply IH; lia.
  Qed.

  Lemma cone_equation v : cone G chi v = v :: flat_map (cone G chi) (lower_neighbors G chi v).
  Proof.
    unfold cone at 1. rewrite (cone_depth_enough _ (S (chi v))) by lia. simpl.
    f_equal. rewrite !flat_map_concat_map. f_equal. apply map_ext_in.
    intros u Hu%lower_neighbors_spec. apply cone_depth_enough; lia.
  Qed.

  Lemma cone_spec v w :
    In w (cone G chi v) <->
    v = w \/ exists u, In u (lower_neighbors G chi v) /\ In w (cone G chi u).
  Proof. rewrite cone_equation. simpl. now rewrite in_flat_map. Qed.

  Lemma cone_apex v : In v (cone G chi v).
  Proof. apply cone_spec. now left. Qed.

  Lemma falling_induction (P : vertex -> Prop) :
    (forall v, (forall u, In u (lower_neighbors G chi v) -> P u) -> P v) -> forall v, P v.
  Proof.
    intros Hstep. apply (induction_ltof1 _ chi). intros v IH.
    apply Hstep. intros u Hu%lower_neighbors_spec. now apply IH.
  Qed.

  Lemma cone_closed v w u :
    In w (cone G chi v) -> In u (lower_neighbors G chi w) -> In u (cone G chi v).
  Proof.
    induction v as [v IH] using falling_induction.
    intros [->|(x & Hx & Hw)]%cone_spec Hu; apply cone_spec; eauto using cone_apex.
  Qed.

  Lemma cone_in_ball v : incl (cone G chi v) (ball G (chi v) v).
  Proof.
    unfold cone. generalize (chi v) as depth. intros depth. revert v.
    induction depth as [|depth IH]; intros v w; [easy|].
    intros [->|(u & Hu%lower_neighbors_spec & Hw%IH)%in_flat_map]; apply ball_first_step;
      [now left | right; now exists u].
  Qed.

  Lemma cone_vertices n v w : vertices_below n G -> v < n -> In w (cone G chi v) -> w < n.
  Proof.
    intros Hn. induction v as [v IH] using falling_induction.
    intros Hv [->|(u & Hu & Hw)]%cone_spec; [easy|]. apply (IH u Hu); [|easy].
    apply lower_neighbors_spec in Hu as [[Hu|Hu]%neighbors_spec _]; now apply Hn in Hu.
  Qed.

  Lemma root_touches e : touches (edge_cone G chi e) e = true.
  Proof. apply touches_spec. left. apply in_or_app. left. apply cone_apex. Qed.

  Variables d k : nat.
  Hypothesis bounded : degree_bounded d G.
  Hypothesis colors : forall v, chi v < k.

  Lemma cone_to_depth_length depth v : length (cone_to_depth G chi depth v) <= S d ^ depth.
  Proof.
    revert v. induction depth as [|depth IH]; intros v; [easy|].
    assert (Hlower : length (lower_neighbors G chi v) <= d).
    { unfold lower_neighbors, in_low, out_low. rewrite <- filter_app, count_le_length, app_length.
      apply bounded. }
    simpl. rewrite (flat_map_length_le _ _ (S d ^ depth)), Hlower by auto.
    pose proof (Nat.pow_nonzero (S d) depth). lia.
  Qed.

  Lemma edge_cone_length e : length (edge_cone G chi e) <= cone_bound d k.
  Proof.
    assert (Hcone : forall v, length (cone G chi v) <= S d ^ pred k).
    { intros v. unfold cone. rewrite cone_to_depth_length.
      specialize (colors v). apply Nat.pow_le_mono_r; lia. }
    unfold edge_cone, cone_bound. rewrite app_length, !Hcone. lia.
  Qed.

  Lemma region_length e : length (region G chi e) <= cone_bound d k * d.
  Proof. unfold region. now rewrite (touching_count _ _ _ bounded), edge_cone_length. Qed.

  Lemma edge_cone_in_ball e : incl (edge_cone G chi e) (edge_ball G (pred k) e).
  Proof.
    intros w Hw. apply edge_ball_spec.
    apply in_app_or in Hw as [Hw|Hw]; [left | right]; apply cone_in_ball in Hw;
      revert Hw; apply ball_monotone, Nat.lt_le_pred, colors.
  Qed.

  (** A vertex lies in the cones of few edges. *)
  Lemma cones_over_vertex w :
    length (filter (fun e => member w (edge_cone G chi e)) G) <= cone_bound d k * d.
  Proof.
    transitivity (length (filter (touches (ball G (pred k) w)) G)).
    - apply count_monotone. intros e _ Hw%member_spec%edge_cone_in_ball.
      now apply edge_ball_touches.
    - rewrite (touching_count _ _ _ bounded), (ball_length _ _ bounded). unfold cone_bound. lia.
  Qed.

  (** An edge lies in the regions of few edges. *)
  Lemma regions_over_edge x :
    length (filter (fun e => touches (edge_cone G chi e) x) G) <= 2 * (cone_bound d k * d).
  Proof.
    etransitivity; [apply count_cover; intros e _; apply orb_prop|].
    rewrite !cones_over_vertex. lia.
  Qed.

  (** A region meets the regions of few edges. *)
  Lemma regions_meeting e :
    length (filter (fun e' => existsb (touches (edge_cone G chi e')) (region G chi e)) G)
    <= (cone_bound d k * d) * (2 * (cone_bound d k * d)).
  Proof.
    etransitivity.
    - apply (count_exists_le (fun x e' => touches (edge_cone G chi e') x)).
      intros x _. apply regions_over_edge.
    - apply Nat.mul_le_mono_r, region_length.
  Qed.
End ColoredGraph.

Lemma cone_subgraph G H chi v : incl H G -> incl (cone H chi v) (cone G chi v).
Proof.
  intros HG. induction v as [v IH] using (falling_induction H chi).
  intros w [->|(u & Hu & Hw%(IH u Hu))]%cone_spec; apply cone_spec; [now left | right].
  exists u. revert Hu. rewrite !lower_neighbors_spec, !neighbors_spec. intuition.
Qed.
