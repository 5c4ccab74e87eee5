(** [same_type] decides whether two rooted graphs are isomorphic. *)
From Dicut.Definitions Require Export EdgeType.
From Dicut.Proofs Require Export Balls.Distance.
Local Open Scope nat_scope.

Lemma vertices_spec G v : In v (vertices G) <-> exists e, In e G /\ (fst e = v \/ snd e = v).
Proof. unfold vertices. rewrite nodup_In, in_app_iff, !in_map_iff. firstorder. Qed.

Lemma rooted_ends T e :
  In e (root_of T :: edges_of T) -> In (fst e) (vertices_of T) /\ In (snd e) (vertices_of T).
Proof. intros He. split; apply vertices_spec; eauto. Qed.

Lemma renamed_vertices T T' phi :
  Permutation (map (rename phi) (edges_of T)) (edges_of T') ->
  rename phi (root_of T) = root_of T' ->
  same_set (map phi (vertices_of T)) (vertices_of T').
Proof.
  intros Hedges Hroot w. unfold vertices_of. rewrite in_map_iff. setoid_rewrite vertices_spec.
  rewrite <- Hroot. setoid_rewrite <- Hedges. rewrite <- map_cons. setoid_rewrite in_map_iff. split.
  - intros (v & <- & e & He & Hv). exists (rename phi e). simpl fst. simpl snd. intuition eauto.
  - intros (e' & (e & <- & He) & [<-|<-]); [exists (fst e) | exists (snd e)]; eauto 6.
Qed.

Lemma injections_sound vs : forall ws phi,
  In phi (injections vs ws) -> injective_on vs phi /\ forall v, In v vs -> In (phi v) ws.
Proof.
  induction vs as [|v vs IH]; intros ws phi; [easy|].
  intros (w & Hw & (psi & <- & [Hinjective Hinto]%IH)%in_map_iff)%in_flat_map.
  assert (Hrest : forall u, In u (v :: vs) -> u <> v -> In u vs /\ In (psi u) ws /\ psi u <> w).
  { intros u [->|Hu] Hne; [easy|]. split; [easy | apply (in_remove Nat.eq_dec); auto]. }
  split.
  - intros a b Ha Hb. specialize (Hinjective a b). pose proof (Hrest a Ha). pose proof (Hrest b Hb).
    destruct (Nat.eqb_spec a v), (Nat.eqb_spec b v); intuition congruence.
  - intros u Hu. destruct (Nat.eqb_spec u v); [easy | now apply Hrest].
Qed.

Lemma injections_complete phi vs : NoDup vs -> forall ws,
  injective_on vs phi -> (forall v, In v vs -> In (phi v) ws) ->
  exists psi, In psi (injections vs ws) /\ forall v, In v vs -> psi v = phi v.
Proof.
  induction 1 as [|v vs Hfresh _ IH]; intros ws Hinjective Hinto; [eexists; now split; [left|]|].
  destruct (IH (remove Nat.eq_dec (phi v) ws)) as (psi & Hpsi & Hagree).
  - intros a b Ha Hb. apply Hinjective; now right.
  - intros u Hu. apply in_in_remove; [|auto with datatypes].
    intros ->%Hinjective; auto with datatypes.
  - exists (fun u => if u =? v then phi v else psi u). split.
    + apply in_flat_map. exists (phi v). rewrite in_map_iff. eauto with datatypes.
    + intros u Hu. destruct (Nat.eqb_spec u v) as [->|Hne], Hu; auto; congruence.
Qed.

Lemma same_multiset_spec G H : same_multiset G H = true <-> Permutation G H.
Proof.
  unfold same_multiset. rewrite forallb_forall, (Permutation_count_occ edge_eq_dec).
  setoid_rewrite Nat.eqb_eq. split; [|easy]. intros Hcounts e.
  destruct (in_dec edge_eq_dec e (G ++ H)) as [|Habsent]; [auto|].
  rewrite !(proj1 (count_occ_not_In _ _ _)); auto with datatypes.
Qed.

Lemma same_type_spec T T' : same_type T T' = true <-> isomorphic T T'.
Proof.
  unfold same_type. rewrite existsb_exists. split.
  - intros (phi & [Hinjective _]%injections_sound & Htest). exists phi.
    destruct (edge_eq_dec _ _); [|easy].
    rewrite andb_true_iff, same_multiset_spec, forallb_forall in Htest.
    now setoid_rewrite Nat.eqb_eq in Htest.
  - intros (phi & Hinjective & Hedges & Hcolors & Hroot).
    destruct (injections_complete phi (vertices_of T) (NoDup_nodup _ _) (vertices_of T'))
      as (psi & Hpsi & Hagree); [easy | |].
    { intros v Hv. now apply (renamed_vertices T T' phi Hedges Hroot), in_map. }
    assert (Hrename : forall e, In e (root_of T :: edges_of T) -> rename psi e = rename phi e).
    { intros e [Hu Hv]%rooted_ends. unfold rename. now rewrite !Hagree. }
    exists psi. split; [easy|]. rewrite Hrename by now left. destruct (edge_eq_dec _ _); [|easy].
    rewrite (map_ext_in _ (rename phi)) by auto with datatypes.
    rewrite andb_true_iff, same_multiset_spec, forallb_forall. split; [easy|].
    intros v Hv. rewrite Hagree by easy. now apply Nat.eqb_eq, Hcolors.
Qed.
