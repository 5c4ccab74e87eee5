(** pos at a vertex depends only on the edges that touch its cone, and not on their order. *)
From Dicut.Proofs Require Export Pos.Cutoff Cones.Size.

Definition same_edges_at (G H : graph) (v : vertex) : Prop :=
  Permutation (filter (incident v) G) (filter (incident v) H).

Lemma same_neighbors G H v : same_edges_at G H v ->
  Permutation (in_neighbors G v) (in_neighbors H v)
  /\ Permutation (out_neighbors G v) (out_neighbors H v).
Proof.
  intros Hsame. split; apply Permutation_map;
    rewrite <- (filter_absorb _ (incident v) G), <- (filter_absorb _ (incident v) H);
    try (now apply filter_permutation); intros e _ He%Nat.eqb_eq; apply incident_spec; auto.
Qed.

Lemma flat_map_permutation {A B} (f g : A -> list B) items others :
  Permutation items others -> (forall a, In a items -> Permutation (f a) (g a)) ->
  Permutation (flat_map f items) (flat_map g others).
Proof.
  intros Hitems Hfg. rewrite <- Hitems. clear Hitems.
  induction items; simpl; auto using Permutation_app with datatypes.
Qed.

Section TwoGraphs.
  Variables (G H : graph) (chi : coloring).

  Lemma same_lower_neighbors v :
    same_edges_at G H v -> Permutation (lower_neighbors G chi v) (lower_neighbors H chi v).
  Proof. intros [Hin Hout]%same_neighbors. apply Permutation_app; now apply filter_permutation. Qed.

  Lemma position_local alpha x y v :
    same_edges_at G H v -> (forall u, In u (lower_neighbors G chi v) -> x u == y u) ->
    position G chi alpha x v == position H chi alpha y v.
  Proof.
    intros [Hin Hout]%same_neighbors Hxy. unfold position.
    apply (eq_subrelation _ (R := Qeq)), cutoff_proper.
    - unfold z_in, z_out, in_low, out_low.
      rewrite <- (sum_permutation _ _ _ (filter_permutation _ _ _ Hin)).
      rewrite <- (sum_permutation _ _ _ (filter_permutation _ _ _ Hout)).
      apply Qminus_comp; apply sum_ext; intros u Hu; rewrite Hxy; try reflexivity;
        apply in_or_app; auto.
    - unfold y_in, in_high, in_low.
      now rewrite !(Permutation_length (filter_permutation _ _ _ Hin)).
    - unfold y_out, out_high, out_low.
      now rewrite !(Permutation_length (filter_permutation _ _ _ Hout)).
  Qed.

  Lemma local_to_depth alpha depth v :
    (forall w, In w (cone_to_depth G chi depth v) -> same_edges_at G H w) ->
    Permutation (cone_to_depth G chi depth v) (cone_to_depth H chi depth v)
    /\ pos_at_depth G chi alpha depth v == pos_at_depth H chi alpha depth v.
  Proof.
    revert v. induction depth as [|depth IH]; intros v Hsame;
      pose proof (Hsame v (or_introl eq_refl)) as Hv.
    - split; [easy | now apply position_local].
    - assert (Hbelow : forall u, In u (lower_neighbors G chi v) ->
                forall w, In w (cone_to_depth G chi depth u) -> same_edges_at G H w).
      { intros u Hu w Hw. apply Hsame. right. apply in_flat_map. eauto. }
      split.
      + apply perm_skip, flat_map_permutation; [now apply same_lower_neighbors|].
        intros u Hu. now apply IH, Hbelow.
      + apply position_local; [easy|]. intros u Hu. now apply IH, Hbelow.
  Qed.

  Lemma cone_local v : (forall w, In w (cone G chi v) -> same_edges_at G H w) ->
    Permutation (cone G chi v) (cone H chi v).
  Proof. intros Hsame. now apply (local_to_depth 0). Qed.

  Lemma pos_local alpha v : (forall w, In w (cone G chi v) -> same_edges_at G H w) ->
    pos G chi alpha v == pos H chi alpha v.
  Proof. intros Hsame. now apply local_to_depth. Qed.

  Lemma edge_local e : (forall w, In w (edge_cone G chi e) -> same_edges_at G H w) ->
    Permutation (edge_cone G chi e) (edge_cone H chi e) /\ score G chi e == score H chi e.
  Proof.
    intros Hsame. split.
    - apply Permutation_app; apply cone_local; intros w Hw; apply Hsame, in_or_app; auto.
    - unfold score, edge_value. destruct (monochromatic chi e); [reflexivity|].
      rewrite !pos_local; [reflexivity | |]; intros w Hw; apply Hsame, in_or_app; auto.
  Qed.

  (** Any graph that has the region of e, and no other edge at its cone, treats e as G does. *)
  Lemma region_local e : Permutation (region G chi e) (filter (touches (edge_cone G chi e)) H) ->
    Permutation (edge_cone G chi e) (edge_cone H chi e) /\ score G chi e == score H chi e.
  Proof.
    intros Hregion. apply edge_local. intros w Hw. unfold same_edges_at.
    apply (filter_permutation (incident w)) in Hregion. unfold region in Hregion.
    rewrite !filter_absorb in Hregion; [easy | |];
      intros x _ [<-|<-]%incident_spec; apply touches_spec; auto.
  Qed.

  Lemma order_irrelevant e : Permutation G H ->
    Permutation (edge_cone G chi e) (edge_cone H chi e) /\ score G chi e == score H chi e.
  Proof. intros HGH. now apply region_local, filter_permutation. Qed.
End TwoGraphs.
