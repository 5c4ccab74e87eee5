(** A root sees part of its region, whatever else the stream holds, and some order shows it all. *)

From Dicut Require Export Definitions.RandomOrder Proofs.Cones.Locality.
From Dicut Require Export Proofs.Probability.ShuffleParts.

Lemma same_edge_spec e e' : reflect (e = e') (same_edge e e').
Proof.
  destruct e as [u v], e' as [u' v']. unfold same_edge. simpl.
  destruct (Nat.eqb_spec u u'), (Nat.eqb_spec v v'); constructor; congruence.
Qed.

Lemma touches_incl vs ws e : incl vs ws -> touches vs e = true -> touches ws e = true.
Proof. rewrite !touches_spec. intuition. Qed.

(** V is a sub-multiset of H. *)
Definition part_of (V H : graph) : Prop := exists missed, Permutation H (V ++ missed).

Lemma part_length V H : part_of V H -> (length V <= length H)%nat.
Proof. intros [missed ->]. rewrite app_length. lia. Qed.

Lemma part_incl V H : part_of V H -> incl V H.
Proof. intros [missed E] e He. rewrite E. apply in_or_app. now left. Qed.

Lemma part_whole V H : part_of V H -> length V = length H -> Permutation V H.
Proof.
  intros [[|e missed] E]; rewrite E; [now rewrite app_nil_r|]. rewrite app_length. simpl. lia.
Qed.

Section Colored.
  Variable chi : coloring.

  Lemma rootings_roots stream : map fst (rootings chi stream) = stream.
  Proof. induction stream; simpl; congruence. Qed.

  Lemma rootings_length stream : length (rootings chi stream) = length stream.
  Proof. now rewrite <- (map_length fst), rootings_roots. Qed.

  Lemma views_cons root e later :
    views chi root (e :: later)
    = if same_edge root e then visible chi e later :: views chi root later
      else views chi root later.
  Proof. unfold views. simpl. now destruct (same_edge root e). Qed.

  Lemma in_views root V stream :
    In V (views chi root stream) <-> In (root, V) (rootings chi stream).
  Proof.
    unfold views. rewrite in_map_iff. setoid_rewrite filter_In. split.
    - intros ([e V'] & <- & H & E). simpl in E. now destruct (same_edge_spec root e) as [->|].
    - exists (root, V). simpl. now destruct (same_edge_spec root root).
  Qed.

  Lemma views_length root stream : (length (views chi root stream) <= length stream)%nat.
  Proof. unfold views. rewrite map_length, <- (rootings_length stream). apply count_le_length. Qed.

  Lemma views_not_empty root stream : In root stream -> views chi root stream <> [].
  Proof.
    rewrite <- (rootings_roots stream) at 1. intros ([e V] & <- & H%in_views)%in_map_iff E.
    simpl in E. now rewrite E in H.
  Qed.

  (** * A view is part of the stream *)

  Lemma grown_part root later : forall stored,
    part_of (fold_left (grow chi root) later stored) (stored ++ later).
  Proof.
    induction later as [|e later IH]; intros stored; [now exists []|].
    simpl. unfold grow at 2. destruct (touches _ e).
    - destruct (IH (e :: stored)) as [missed E]. exists missed.
      now rewrite <- E, <- Permutation_middle.
    - destruct (IH stored) as [missed E]. exists (e :: missed).
      now rewrite <- !Permutation_middle, E.
  Qed.

  Lemma views_part root V stream : In V (views chi root stream) -> part_of V stream.
  Proof.
    rewrite in_views. induction stream as [|e later IH]; [easy|]. intros [[= <- <-]|[missed E]%IH].
    - apply (grown_part e later [e]).
    - exists (e :: missed). now rewrite <- Permutation_middle, <- E.
  Qed.

  Lemma view_part root V H : In V (support (view chi root H)) -> part_of V H.
  Proof.
    intros (stream & E%support_shuffle & (i & _ & ->%support_ret)%support_pick)%support_bind.
    destruct (nth_in_or_default i (views chi root stream) []) as [[missed E']%views_part| ->].
    - exists missed. now rewrite E.
    - now exists H.
  Qed.

  Lemma expect_view root H f : In root H ->
    expect (view chi root H) f == expect (shuffle H) (fun stream => mean f (views chi root stream)).
  Proof.
    intros Hroot. unfold view. rewrite expect_bind. apply expect_ext.
    intros stream E%support_shuffle.
    apply expect_choose, views_not_empty. now rewrite <- E.
  Qed.

  (** * Only the region matters *)

  Variables (G : graph) (root : edge).
  Let near := touches (edge_cone G chi root).

  Lemma grown_local later : forall stored, incl stored G -> incl later G ->
    fold_left (grow chi root) (filter near later) stored = fold_left (grow chi root) later stored.
  Proof.
    induction later as [|e later IH]; intros stored Hstored; [easy|].
    intros [He Hlater]%incl_cons_inv. simpl. destruct (near e) eqn:E; simpl.
    - apply IH; [|easy]. unfold grow. destruct (touches _ e); auto using incl_cons.
    - unfold grow at 3. destruct (touches (edge_cone stored chi root) e) eqn:E'; [|auto].
      apply (touches_incl _ (edge_cone G chi root)) in E'; [unfold near in E; congruence|].
      apply incl_app_app; now apply cone_subgraph.
  Qed.

  Lemma views_local stream : incl stream G ->
    views chi root (filter near stream) = views chi root stream.
  Proof.
    induction stream as [|e later IH]; [easy|]. intros [He Hlater]%incl_cons_inv.
    cbn [filter]. destruct (near e) eqn:E; rewrite !views_cons, IH by easy;
      destruct (same_edge_spec root e) as [<-|]; try easy.
    - unfold visible. rewrite grown_local; auto using incl_cons, incl_nil_l.
    - unfold near in E. now rewrite root_touches in E.
  Qed.

  Lemma views_within_region V stream : part_of stream G ->
    In V (views chi root stream) -> (length V <= length (region G chi root))%nat.
  Proof.
    intros Hpart. rewrite <- views_local by now apply part_incl.
    intros H%views_part%part_length. destruct Hpart as [missed E%(filter_permutation near)].
    unfold region. fold near. rewrite E, filter_app, app_length. lia.
  Qed.

  (** * Some order shows the whole region *)

  Lemma region_suffices :
    Permutation (edge_cone G chi root) (edge_cone (region G chi root) chi root)
    /\ score G chi root == score (region G chi root) chi root.
  Proof. apply region_local. unfold region. now rewrite filter_absorb. Qed.

  (** While part of the region is missing, one of the missing edges would be stored. *)
  Lemma next_edge stored rest : Permutation (region G chi root) (stored ++ rest) -> rest <> [] ->
    exists e, In e rest /\ touches (edge_cone stored chi root) e = true.
  Proof.
    intros E Hrest. destruct (find (touches (edge_cone stored chi root)) rest) as [e|] eqn:Hfind.
    { exists e. now apply find_some. }
    destruct (region_local stored (region G chi root) chi root) as [Hcone _].
    { rewrite (filter_permutation _ _ _ E), filter_app, (filter_none _ rest (find_none _ _ Hfind)).
      now rewrite app_nil_r. }
    destruct rest as [|e rest]; [easy|]. exists e. split; [now left|].
    apply (touches_incl (edge_cone G chi root)).
    - intros v. now rewrite Hcone, <- (proj1 region_suffices).
    - assert (H : In e (region G chi root)) by (rewrite E; apply in_elt). now apply filter_In in H.
  Qed.

  Lemma greedy_order n : forall stored rest,
    length rest = n -> Permutation (region G chi root) (stored ++ rest) ->
    exists later, Permutation rest later
      /\ length (fold_left (grow chi root) later stored) = length (region G chi root).
  Proof.
    induction n as [|n IH]; intros stored rest Hn E.
    - exists []. destruct rest; [|easy]. now rewrite E, app_nil_r.
    - destruct (next_edge stored rest E) as (e & (a & b & ->)%in_split & He); [now destruct rest|].
      rewrite <- Permutation_middle in Hn. rewrite <- !Permutation_middle in E.
      destruct (IH (e :: stored) (a ++ b)) as (later & Hlater & Hall); [now injection Hn|easy|].
      exists (e :: later). split; [now rewrite <- Permutation_middle, Hlater|].
      simpl. unfold grow at 2. now rewrite He.
  Qed.

  Lemma root_in_region : In root G -> In root (region G chi root).
  Proof. intros H. apply filter_In. auto using root_touches. Qed.

  Lemma whole_view : In root G ->
    exists V, In V (support (view chi root (region G chi root)))
              /\ length V = length (region G chi root).
  Proof.
    intros (a & b & E)%root_in_region%in_split.
    destruct (greedy_order _ [root] (a ++ b) eq_refl) as (later & Hlater & Hall).
    { now rewrite E, <- Permutation_middle. }
    exists (visible chi root later). split; [|exact Hall].
    apply support_bind. exists (root :: later). split.
    - apply support_shuffle. now rewrite E, <- Permutation_middle, Hlater.
    - apply support_pick. exists O. split; [lia|]. rewrite views_cons.
      destruct (same_edge_spec root root); [now left|easy].
  Qed.
End Colored.
