(** Isomorphism is an equivalence, and there are finitely many types of a given size. *)

From Dicut Require Export Definitions.Visibility Proofs.Types.Renaming.
Local Open Scope nat_scope.

Lemma isomorphic_reordered G H chi root :
  Permutation G H -> isomorphic (Build_rooted G chi root) (Build_rooted H chi root).
Proof.
  intros E. exists (fun v => v). repeat split; [easy| |now destruct root].
  simpl. rewrite (map_ext _ (fun e => e)), map_id; [easy|now intros []].
Qed.

Lemma isomorphic_refl T : isomorphic T T.
Proof. destruct T. now apply isomorphic_reordered. Qed.

Lemma isomorphic_trans T U V : isomorphic T U -> isomorphic U V -> isomorphic T V.
Proof.
  intros (phi & Hinj & Hedges & Hcolors & Hroot) (psi & Hinj' & Hedges' & Hcolors' & Hroot').
  assert (Himage : forall v, In v (vertices_of T) -> In (phi v) (vertices_of U)).
  { intros v Hv. now apply (renamed_vertices T U phi), in_map. }
  exists (fun v => psi (phi v)). repeat split.
  - intros u v Hu Hv E. auto.
  - now rewrite <- Hedges', <- Hedges, map_map.
  - intros v Hv. rewrite Hcolors'; auto.
  - now rewrite <- Hroot', <- Hroot.
Qed.

Lemma left_inverse vs phi : injective_on vs phi -> exists psi, forall v, In v vs -> psi (phi v) = v.
Proof.
  intros Hinj. exists (fun w => match find (fun v => phi v =? w) vs with Some v => v | _ => 0 end).
  intros v Hv. destruct (find _ vs) eqn:E.
  - apply find_some in E as [Hu E%Nat.eqb_eq]. auto.
  - apply (find_none _ _ E) in Hv. now rewrite Nat.eqb_refl in Hv.
Qed.

Lemma isomorphic_sym T U : isomorphic T U -> isomorphic U T.
Proof.
  intros (phi & [psi Hpsi]%left_inverse & Hedges & Hcolors & Hroot).
  pose proof (renamed_vertices T U phi Hedges Hroot) as Himage.
  assert (Hback : forall e, In e (root_of T :: edges_of T) -> rename psi (rename phi e) = e).
  { intros [u v] [Hu Hv]%rooted_ends. unfold rename. simpl in *. now rewrite !Hpsi. }
  exists psi. repeat split.
  - intros ? ? (u & <- & Hu)%Himage%in_map_iff (v & <- & Hv)%Himage%in_map_iff.
    rewrite !Hpsi by easy. congruence.
  - rewrite <- Hedges, map_map, (map_ext_in _ (fun e => e)), map_id; auto using in_cons.
  - intros ? (v & <- & Hv)%Himage%in_map_iff. now rewrite Hpsi, Hcolors.
  - rewrite <- Hroot. apply Hback. now left.
Qed.

Lemma same_type_respects T V V' : isomorphic V V' -> same_type V T = same_type V' T.
Proof.
  intros H. apply eq_true_iff_eq. rewrite !same_type_spec.
  split; apply isomorphic_trans; auto using isomorphic_sym.
Qed.

Lemma short_lists {A} (alphabet : list A) n :
  exists all, forall l, length l <= n -> incl l alphabet -> In l all.
Proof.
  induction n as [|n [all IH]]; [exists [[]]; intros [|]; [now left|easy]|].
  exists ([] :: flat_map (fun a => map (cons a) all) alphabet).
  intros [|a l] Hl; [now left|]. intros [Ha Hrest]%incl_cons_inv. right. apply in_flat_map.
  exists a. split; [easy|]. apply in_map, IH; [simpl in Hl; lia|easy].
Qed.

Lemma numbering vs : exists phi, forall v, In v vs -> phi v < length vs /\ nth (phi v) vs 0 = v.
Proof.
  induction vs as [|a vs [phi IH]]; [now exists (fun v => v)|].
  exists (fun v => if a =? v then 0 else S (phi v)). intros v Hv.
  destruct (Nat.eqb_spec a v); simpl; [lia|]. destruct Hv as [|Hv%IH]; lia.
Qed.

(** Number the vertices: then the edges, the colours and the root are short words. *)
Theorem finitely_many_types h k : exists catalogue, forall T,
  length (edges_of T) <= h -> colors_up_to k (color_of T) ->
  exists C, In C catalogue /\ isomorphic T C.
Proof.
  set (n := 2 * S h). set (pairs := list_prod (seq 0 n) (seq 0 n)).
  destruct (short_lists pairs h) as [graphs Hgraphs].
  destruct (short_lists (seq 0 (S k)) n) as [palettes Hpalettes].
  set (build := fun '(G, palette, root) => Build_rooted G (fun v => nth v palette 0) root).
  exists (map build (list_prod (list_prod graphs palettes) pairs)). intros T Hh Hk.
  destruct (numbering (vertices_of T)) as [phi Hphi].
  assert (Hn : length (vertices_of T) <= n).
  { unfold vertices_of, vertices. rewrite nodup_length_le, app_length, !map_length. simpl. lia. }
  assert (Hpairs : forall e, In e (root_of T :: edges_of T) -> In (rename phi e) pairs).
  { intros e [Hu%Hphi Hv%Hphi]%rooted_ends. apply in_prod; apply in_seq; lia. }
  exists (build (map (rename phi) (edges_of T), map (color_of T) (vertices_of T),
                 rename phi (root_of T))).
  split.
  - apply in_map, in_prod; [apply in_prod|now apply Hpairs; left].
    + apply Hgraphs; [now rewrite map_length|]. intros ? (e & <- & He)%in_map_iff.
      now apply Hpairs; right.
    + apply Hpalettes; [now rewrite map_length|]. intros ? (v & <- & _)%in_map_iff.
      apply in_seq. specialize (Hk v). lia.
  - exists phi. repeat split; [|easy|].
    + intros u v [_ Hu]%Hphi [_ Hv]%Hphi E. congruence.
    + intros v [Hlt Hv]%Hphi. cbn [build color_of].
      rewrite (nth_indep _ 0 (color_of T 0)), map_nth, Hv; [easy|now rewrite map_length].
Qed.
