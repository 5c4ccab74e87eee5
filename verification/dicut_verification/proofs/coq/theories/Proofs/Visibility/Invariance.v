(** Proposition 6.4: balls, and so visible neighbourhoods, commute with a renaming. *)

From Dicut Require Export Proofs.Visibility.Neighborhood.

Section Renaming.
  Variables (vs : list vertex) (phi : nat -> nat) (root : edge).
  Let listed (e : edge) := In (fst e) vs /\ In (snd e) vs.
  Hypothesis one_to_one : injective_on vs phi.
  Hypothesis root_listed : listed root.

  Lemma renamed_ball G r : (forall e, In e G -> listed e) -> forall v, In v vs ->
    incl (ball G r v) vs /\ same_set (ball (map (rename phi) G) r (phi v)) (map phi (ball G r v)).
  Proof.
    intros ends. induction r as [|r IH]; intros v Hv; [split; [now intros w [<-|[]]|easy]|].
    pose proof (neighbors_listed G vs ends v) as Hnext. split; intros w.
    - intros [<-|(u & Hu%Hnext & Hw)]%ball_first_step; [easy|now apply (IH u)].
    - rewrite in_map_iff. setoid_rewrite ball_first_step. unfold neighbors at 1.
      destruct (renamed_neighbors G phi vs ends one_to_one v Hv) as [Hin Hout].
      setoid_rewrite Hin. setoid_rewrite Hout. setoid_rewrite <- map_app. split.
      + intros [<-|(? & (u & <- & Hu)%in_map_iff & Hw)]; [eauto|].
        apply (IH u (Hnext u Hu)), in_map_iff in Hw as (x & <- & Hx). eauto 6.
      + intros (x & <- & [<-|(u & Hu & Hx)]); [auto|]. right. exists (phi u).
        split; [now apply in_map|]. now apply (IH u (Hnext u Hu)), in_map.
  Qed.

  Lemma renamed_edge_ball G r w : (forall e, In e G -> listed e) -> In w vs ->
    In (phi w) (edge_ball (map (rename phi) G) r (rename phi root)) <-> In w (edge_ball G r root).
  Proof.
    intros ends Hw. rewrite !edge_ball_spec. cbn [rename fst snd].
    enough (H : forall v, In v vs ->
      In (phi w) (ball (map (rename phi) G) r (phi v)) <-> In w (ball G r v)).
    { now rewrite !H by apply root_listed. }
    intros v [Hlisted Hsame]%(renamed_ball G r ends). rewrite (Hsame (phi w)).
    split; [|apply in_map]. intros (x & E & Hx)%in_map_iff. rewrite <- (one_to_one x w); auto.
  Qed.

  Lemma renamed_visible radius stream : (forall e, In e stream -> listed e) ->
    visible_neighborhood radius (rename phi root) (map (rename phi) stream)
    = map (rename phi) (visible_neighborhood radius root stream).
  Proof.
    induction stream as [|e stream IH] using rev_ind; intros ends; [easy|].
    rewrite map_app. cbn [map]. rewrite !visible_snoc, IH by auto using in_or_app. cbv zeta.
    set (kept := visible_neighborhood radius root stream).
    assert (Hkept : forall x, In x kept -> listed x).
    { intros x Hx%(part_incl _ _ (visible_part _ _ _)). auto using in_or_app. }
    replace (touches _ (rename phi e)) with (touches (edge_ball kept (pred radius) root) e).
    - destruct (touches _ e); [now rewrite map_app|easy].
    - apply eq_true_iff_eq. rewrite !touches_spec. cbn [rename fst snd].
      now rewrite !renamed_edge_ball by (easy || apply ends, in_elt).
  Qed.
End Renaming.

Theorem visible_type_invariance_holds : visible_type_invariance.
Proof.
  intros radius stream root chi chi' phi one_to_one colors. exists phi.
  pose proof (rooted_ends (Build_rooted stream chi root)) as ends.
  assert (Hsub : incl (vertices_of (visible_type radius chi root stream))
                      (vertices (root :: stream))).
  { intros v (e & He & Hv)%vertices_spec. apply vertices_spec. exists e. split; [|easy].
    destruct He as [|He]; [now left|right].
    now apply (part_incl _ _ (visible_part radius root _)). }
  repeat split; [intros u v ? ?; auto| |auto].
  cbn [visible_type edges_of]. rewrite (renamed_visible _ phi root one_to_one); [easy|..];
    intros; apply ends; simpl; auto.
Qed.

Example visible_type_invariance_instance :
  isomorphic (visible_type 2 S (1, 2)%nat path)
             (visible_type 2 (fun v => v) (2, 3)%nat (map (rename S) path)).
Proof.
  apply (visible_type_invariance_holds 2%nat path (1, 2)%nat); [now intros u v _ _ [=]|easy].
Qed.
