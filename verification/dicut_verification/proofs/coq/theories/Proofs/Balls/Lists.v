(** Counting and filtering in lists of vertices and edges. *)
From Coq Require Export Lia Morphisms Permutation.
From Dicut.Definitions Require Export Ball.
Local Open Scope nat_scope.

(** These let an inequality rewrite inside sums and products. *)
#[export] Instance successor_monotone : Proper (le ==> le) S := le_n_S.
#[export] Instance add_monotone : Proper (le ==> le ==> le) Nat.add.
Proof. intros a b Hab c d Hcd. now apply Nat.add_le_mono. Qed.
#[export] Instance mul_monotone : Proper (le ==> le ==> le) Nat.mul.
Proof. intros a b Hab c d Hcd. now apply Nat.mul_le_mono. Qed.

Lemma member_spec v vs : member v vs = true <-> In v vs.
Proof.
  unfold member. rewrite existsb_exists. split.
  - intros (u & Hu & ->%Nat.eqb_eq). exact Hu.
  - intros Hv. exists v. split; [exact Hv | apply Nat.eqb_refl].
Qed.

Lemma touches_spec vs e : touches vs e = true <-> In (fst e) vs \/ In (snd e) vs.
Proof. unfold touches. now rewrite orb_true_iff, !member_spec. Qed.

Lemma inside_spec vs e : inside vs e = true <-> In (fst e) vs /\ In (snd e) vs.
Proof. unfold inside. now rewrite andb_true_iff, !member_spec. Qed.

Lemma incident_spec v e : incident v e = true <-> fst e = v \/ snd e = v.
Proof. unfold incident. now rewrite orb_true_iff, !Nat.eqb_eq. Qed.

Lemma meet_spec us vs : meet us vs = true <-> exists v, In v us /\ In v vs.
Proof. unfold meet. rewrite existsb_exists. now setoid_rewrite member_spec. Qed.

Lemma flat_map_length_le {A B} (f : A -> list B) items bound :
  (forall a, In a items -> length (f a) <= bound) ->
  length (flat_map f items) <= length items * bound.
Proof.
  induction items as [|a items IH]; intros Hf; simpl; [lia|].
  rewrite app_length. apply Nat.add_le_mono; auto with datatypes.
Qed.

Lemma nodup_length_le vs : length (nodup Nat.eq_dec vs) <= length vs.
Proof. apply NoDup_incl_length; [apply NoDup_nodup | intros v; apply nodup_In]. Qed.

Section Filters.
  Context {A : Type}.
  Implicit Types (p q r : A -> bool) (items : list A).

  Lemma count_le_length p items : length (filter p items) <= length items.
  Proof. induction items as [|a items IH]; simpl; [|destruct (p a); simpl]; lia. Qed.

  Lemma count_cover p q r items :
    (forall a, In a items -> p a = true -> q a = true \/ r a = true) ->
    length (filter p items) <= length (filter q items) + length (filter r items).
  Proof.
    induction items as [|a items IH]; intros Hcover; simpl; [lia|].
    specialize (IH (fun b Hb => Hcover b (or_intror Hb))).
    specialize (Hcover a (or_introl eq_refl)).
    destruct (p a), (q a), (r a); simpl; try lia; now destruct Hcover.
  Qed.

  Lemma filter_none p items : (forall a, In a items -> p a = false) -> filter p items = [].
  Proof.
    induction items as [|a items IH]; intros Hp; simpl; [easy|].
    rewrite Hp; auto with datatypes.
  Qed.

  Lemma count_monotone p q items :
    (forall a, In a items -> p a = true -> q a = true) ->
    length (filter p items) <= length (filter q items).
  Proof.
    intros Hpq. rewrite (count_cover p q (fun _ => false)) by auto.
    rewrite (filter_none (fun _ => false)) by easy. simpl. lia.
  Qed.

  (** The union bound, for counts. *)
  Lemma count_exists_le {B} (related : B -> A -> bool) keys items bound :
    (forall b, In b keys -> length (filter (related b) items) <= bound) ->
    length (filter (fun a => existsb (fun b => related b a) keys) items) <= length keys * bound.
  Proof.
    induction keys as [|b keys IH]; intros Hbound; simpl; [now rewrite filter_none|].
    etransitivity; [apply count_cover; intros a _; apply orb_prop|].
    apply Nat.add_le_mono; auto with datatypes.
  Qed.

  Lemma filter_absorb p q items :
    (forall a, In a items -> p a = true -> q a = true) ->
    filter p (filter q items) = filter p items.
  Proof.
    induction items as [|a items IH]; intros Hpq; simpl; [easy|].
    rewrite <- IH by auto with datatypes. specialize (Hpq a (or_introl eq_refl)).
    destruct (q a); simpl; [easy|]. destruct (p a); [now discriminate Hpq | easy].
  Qed.

  Lemma filter_permutation p items others :
    Permutation items others -> Permutation (filter p items) (filter p others).
  Proof.
    induction 1 as [|a|a b|]; simpl; [easy | | | etransitivity; eassumption].
    - destruct (p a); auto.
    - destruct (p a), (p b); auto using perm_swap.
  Qed.
End Filters.

Lemma in_neighbors_spec G u v : In u (in_neighbors G v) <-> In (u, v) G.
Proof.
  unfold in_neighbors. rewrite in_map_iff. setoid_rewrite filter_In. setoid_rewrite Nat.eqb_eq.
  split; [now intros ([a b] & <- & He & <-) | now exists (u, v)].
Qed.

Lemma out_neighbors_spec G u v : In u (out_neighbors G v) <-> In (v, u) G.
Proof.
  unfold out_neighbors. rewrite in_map_iff. setoid_rewrite filter_In. setoid_rewrite Nat.eqb_eq.
  split; [now intros ([a b] & <- & He & <-) | now exists (v, u)].
Qed.

Lemma neighbors_spec G u v : In u (neighbors G v) <-> In (u, v) G \/ In (v, u) G.
Proof. unfold neighbors. now rewrite in_app_iff, in_neighbors_spec, out_neighbors_spec. Qed.

Lemma neighbors_length G v : length (neighbors G v) = degree G v.
Proof. apply app_length. Qed.

Lemma incident_count G v : length (filter (incident v) G) <= degree G v.
Proof.
  unfold degree, in_neighbors, out_neighbors. rewrite !map_length.
  apply count_cover. intros e _ Hv%orb_prop. tauto.
Qed.

Lemma touching_count G d vs : degree_bounded d G -> length (filter (touches vs) G) <= length vs * d.
Proof.
  intros Hd. etransitivity; [|apply (count_exists_le incident vs G)].
  - apply count_monotone. intros e _ He%touches_spec. apply existsb_exists.
    setoid_rewrite incident_spec. destruct He; eauto.
  - intros v _. now rewrite incident_count.
Qed.

Lemma edges_at_most G n d : vertices_below n G -> degree_bounded d G -> length G <= n * d.
Proof.
  intros Hn Hd. rewrite <- (seq_length n 0), <- (touching_count G d _ Hd).
  transitivity (length (filter (fun _ => true) G)); [clear; induction G; simpl; lia|].
  apply count_monotone. intros [u v] He%Hn _. apply touches_spec. rewrite !in_seq. simpl. lia.
Qed.
