(** pos does not depend on the names of the vertices, so Local is a function of the type. *)
From Dicut.Proofs Require Export Types.Deciding Cones.Locality.

Lemma filter_of_map {A B} (f : A -> B) p q items :
  (forall a, In a items -> p (f a) = q a) -> filter p (map f items) = map f (filter q items).
Proof.
  induction items as [|a items IH]; intros Hpq; simpl; [easy|].
  rewrite Hpq, IH by auto with datatypes. now destruct (q a).
Qed.

Section Renaming.
  Variables (G : graph) (chi chi' : coloring) (phi : nat -> nat) (vs : list vertex).
  Hypothesis ends : forall e, In e G -> In (fst e) vs /\ In (snd e) vs.
  Hypothesis one_to_one : injective_on vs phi.
  Hypothesis keeps_colors : forall v, In v vs -> chi' (phi v) = chi v.
  Let G' := map (rename phi) G.

  Lemma neighbors_listed v : incl (neighbors G v) vs.
  Proof. now intros u [Hu%ends|Hu%ends]%neighbors_spec. Qed.

  Lemma renamed_neighbors v : In v vs ->
    in_neighbors G' (phi v) = map phi (in_neighbors G v)
    /\ out_neighbors G' (phi v) = map phi (out_neighbors G v).
  Proof.
    intros Hv. assert (Htest : forall u, In u vs -> (phi u =? phi v)%nat = (u =? v)%nat).
    { intros u Hu. apply eq_true_iff_eq. rewrite !Nat.eqb_eq. split; [auto | congruence]. }
    unfold in_neighbors, out_neighbors, G'.
    split; (erewrite filter_of_map; [rewrite !map_map; reflexivity|]);
      intros e He%ends; now apply Htest.
  Qed.

  Lemma renamed_position alpha x y v : In v vs -> (forall u, In u vs -> y (phi u) == x u) ->
    position G' chi' alpha y (phi v) = position G chi alpha x v.
  Proof.
    intros Hv Hxy. destruct (renamed_neighbors v Hv) as [Hin Hout].
    assert (Hpart : forall (test : nat -> nat -> bool) us, incl us vs ->
              filter (fun u => test (chi' u) (chi' (phi v))) (map phi us)
              = map phi (filter (fun u => test (chi u) (chi v)) us)).
    { intros test us Hus. apply filter_of_map. intros u Hu. now rewrite !keeps_colors by auto. }
    destruct (incl_app_inv _ _ (neighbors_listed v)) as [Htails Hheads].
    unfold position, z_in, z_out, y_in, y_out, in_low, in_high, out_low, out_high.
    rewrite Hin, Hout, !(Hpart Nat.ltb), !(Hpart (fun a b => b <? a)%nat) by easy.
    rewrite !map_length, !sum_map. apply cutoff_proper; try reflexivity.
    apply Qminus_comp; apply sum_ext; intros u [Hu _]%filter_In; now rewrite Hxy by auto.
  Qed.

  Lemma renamed_pos alpha v : In v vs -> pos G' chi' alpha (phi v) = pos G chi alpha v.
  Proof.
    intros Hv. unfold pos. rewrite keeps_colors by easy. generalize (chi v) as depth.
    intros depth. revert v Hv. induction depth as [|depth IH]; intros v Hv.
    - now apply renamed_position.
    - apply renamed_position; [easy|]. intros u Hu. now rewrite IH.
  Qed.
End Renaming.

Lemma local_respects_isomorphism T T' : isomorphic T T' -> local T == local T'.
Proof.
  intros (phi & Hinjective & Hedges & Hcolors & Hroot).
  assert (Hpos : forall v, In v (vertices_of T) ->
            pos (edges_of T) (color_of T) 0 v == pos (edges_of T') (color_of T') 0 (phi v)).
  { intros v Hv. rewrite <- (renamed_pos _ _ (color_of T') phi (vertices_of T)); try easy.
    - apply pos_local. intros w _. now apply filter_permutation.
    - intros e He. apply rooted_ends. now right. }
  destruct (rooted_ends T (root_of T)) as [Hu Hv]; [now left|].
  unfold local, edge_value. now rewrite <- Hroot, !Hpos.
Qed.
