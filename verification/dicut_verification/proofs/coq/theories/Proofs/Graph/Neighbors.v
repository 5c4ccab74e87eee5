(** Neighbours, and sums over them: each edge is counted once at its head and once at its tail. *)

From Dicut Require Export Definitions.Graph Proofs.Probability.Sums.

Lemma in_neighbors_iff G u v : In u (in_neighbors G v) <-> In (u, v) G.
Proof.
  unfold in_neighbors. rewrite in_map_iff. setoid_rewrite filter_In. setoid_rewrite Nat.eqb_eq.
  split; [intros ([a b] & <- & H & <-); exact H | now exists (u, v)].
Qed.

Lemma out_neighbors_iff G u v : In u (out_neighbors G v) <-> In (v, u) G.
Proof.
  unfold out_neighbors. rewrite in_map_iff. setoid_rewrite filter_In. setoid_rewrite Nat.eqb_eq.
  split; [intros ([a b] & <- & H & <-); exact H | now exists (v, u)].
Qed.

Lemma ends_in_vertices G u v : In (u, v) G -> In u (vertices G) /\ In v (vertices G).
Proof.
  intros H. unfold vertices. rewrite !nodup_In, !in_app_iff.
  split; [left; exact (in_map fst _ _ H) | right; exact (in_map snd _ _ H)].
Qed.

Lemma sum_in_neighbors G f v :
  sum f (in_neighbors G v) == sum (fun e => indicator (snd e =? v)%nat * f (fst e)) G.
Proof. unfold in_neighbors. now rewrite sum_map, sum_filter. Qed.

Lemma sum_out_neighbors G f v :
  sum f (out_neighbors G v) == sum (fun e => indicator (fst e =? v)%nat * f (snd e)) G.
Proof. unfold out_neighbors. now rewrite sum_map, sum_filter. Qed.

Lemma sum_at (f : nat -> Q) vs w :
  NoDup vs -> In w vs -> sum (fun v => indicator (w =? v)%nat * f v) vs == f w.
Proof.
  intros Hvs Hw. rewrite (sum_single _ vs w Hvs Hw).
  - rewrite Nat.eqb_refl. cbn [indicator]. ring.
  - intros v _ Hv. destruct (Nat.eqb_spec w v); [congruence | cbn [indicator]; ring].
Qed.

(** [at_head] and [at_tail] take the tail first. *)
Lemma double_counting G vs (at_head at_tail : nat -> nat -> Q) :
  NoDup vs -> incl (vertices G) vs ->
  sum (fun v => sum (fun u => at_head u v) (in_neighbors G v)
                + sum (at_tail v) (out_neighbors G v)) vs
  == sum (fun e => at_head (fst e) (snd e) + at_tail (fst e) (snd e)) G.
Proof.
  intros Hvs Hall. setoid_rewrite sum_in_neighbors. setoid_rewrite sum_out_neighbors.
  setoid_rewrite <- sum_add. rewrite sum_swap. apply sum_ext. intros [u v] He.
  destruct (ends_in_vertices _ _ _ He). cbn [fst snd].
  rewrite sum_add, (sum_at (at_head u)), (sum_at (fun w => at_tail w v)); auto. reflexivity.
Qed.

Lemma proper_loopless G chi : proper G chi -> loopless G.
Proof. intros Hproper u v He ->. now apply (Hproper v v). Qed.

Lemma drop_monochromatic_proper G chi : proper (drop_monochromatic G chi) chi.
Proof.
  intros u v [_ H]%filter_In. now apply negb_true_iff, Nat.eqb_neq in H.
Qed.
