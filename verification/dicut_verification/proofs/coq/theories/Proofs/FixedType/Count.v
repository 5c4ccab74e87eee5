(** Claim 5.2: the sketch counts exactly the edges whose ball was sampled. *)
From Dicut Require Export Statements.VertexSampling.
From Dicut.Proofs Require Export Balls.Capture.
Local Open Scope nat_scope.

Lemma degree_app G H w : degree (G ++ H) w = degree G w + degree H w.
Proof.
  unfold degree, in_neighbors, out_neighbors. rewrite !map_length, !filter_app, !app_length. lia.
Qed.

Lemma sketch_spec sampled G :
  held (sketch_of sampled G) = induced G sampled
  /\ forall w, In w sampled -> degs (sketch_of sampled G) w = degree G w.
Proof.
  unfold sketch_of. induction G as [|e G [Hheld Hdegs]] using rev_ind; [easy|].
  rewrite fold_left_app. cbn [fold_left take_edge held degs]. split.
  - rewrite Hheld. symmetry. apply filter_app.
  - intros w Hw. now rewrite degree_app, Hdegs, (proj2 (member_spec _ _) Hw).
Qed.

Lemma all_sampled_spec sampled vs : all_sampled sampled vs = true <-> incl vs sampled.
Proof. unfold all_sampled. rewrite forallb_forall. now setoid_rewrite member_spec. Qed.

Lemma captures_spec G sampled r u v : In u sampled -> In v sampled ->
  captures (sketch_of sampled G) (S r) (u, v) = all_sampled sampled (edge_ball G (S r) (u, v)).
Proof.
  intros Hu Hv. destruct (sketch_spec sampled G) as [Hheld Hdegs].
  destruct (edge_ball_captured_holds G S sampled (S r) u v Hu Hv) as (_ & Hiff & _); [lia|].
  replace (S r - 1) with r in Hiff by lia. apply eq_true_iff_eq. unfold captures.
  rewrite all_sampled_spec, Hiff, forallb_forall, Hheld. cbn [pred].
  assert (Hinside : incl (edge_ball (induced G sampled) r (u, v)) sampled).
  { intros w [Hw|Hw]%edge_ball_spec; revert Hw; now apply sampled_ball_inside. }
  split; intros Hall w Hw; specialize (Hall w Hw); rewrite Nat.eqb_eq, Hdegs in * by auto; easy.
Qed.

Theorem fixed_type_count_holds : fixed_type_count.
Proof.
  intros G chi sampled [|r] T Hr; [lia|]. unfold type_count.
  rewrite (proj1 (sketch_spec sampled G)). f_equal.
  rewrite <- (filter_absorb _ (inside sampled) G).
  - apply filter_ext_in. intros [u v] [_ [Hu Hv]%inside_spec]%filter_In.
    rewrite captures_spec by easy. destruct (all_sampled _ _) eqn:Hball; [|easy].
    now rewrite captured_type by now apply all_sampled_spec.
  - intros e _ [Hball%all_sampled_spec _]%andb_prop. apply inside_spec.
    split; apply Hball, edge_ball_spec; auto using ball_center.
Qed.

Example fixed_type_count_instance :
  type_count (sketch_of [0; 1; 2] path) alternating 1 (edge_type false path alternating 1
    (0, 1)) = 1.
Proof. rewrite fixed_type_count_holds by easy. now vm_compute. Qed.
