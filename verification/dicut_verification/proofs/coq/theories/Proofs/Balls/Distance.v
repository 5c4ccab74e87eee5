(** Balls behave as those of a metric, and bounded degrees make them small. *)
From Dicut.Proofs.Balls Require Export Lists.
Local Open Scope nat_scope.

Section Graph.
  Variable G : graph.

  Lemma neighbors_symmetric u v : In u (neighbors G v) -> In v (neighbors G u).
  Proof. rewrite !neighbors_spec. tauto. Qed.

  Lemma ball_zero v w : In w (ball G 0 v) <-> v = w.
  Proof. simpl. tauto. Qed.

  Lemma ball_first_step r v w :
    In w (ball G (S r) v) <-> v = w \/ exists u, In u (neighbors G v) /\ In w (ball G r u).
  Proof. cbn [ball]. rewrite nodup_In. cbn [In]. now rewrite in_flat_map. Qed.

  Lemma ball_center r v : In v (ball G r v).
  Proof. destruct r; [apply ball_zero | apply ball_first_step]; auto. Qed.

  Lemma ball_monotone r r' v w : r <= r' -> In w (ball G r v) -> In w (ball G r' v).
  Proof.
    revert r' v. induction r as [|r IH]; intros r' v Hr.
    - intros ->%ball_zero. apply ball_center.
    - destruct r'; [lia|]. rewrite !ball_first_step.
      intros [->|(u & Hu & Hw)]; [now left | right; exists u; auto with arith].
  Qed.

  Lemma ball_triangle r r' u v w :
    In v (ball G r u) -> In w (ball G r' v) -> In w (ball G (r + r') u).
  Proof.
    revert u. induction r as [|r IH]; intros u; [now intros ->%ball_zero|].
    intros [->|(x & Hx & Hv)]%ball_first_step Hw.
    - apply (ball_monotone r'); [lia | exact Hw].
    - apply ball_first_step. eauto.
  Qed.

  Lemma ball_extend r v u w : In u (ball G r v) -> In w (neighbors G u) -> In w (ball G (S r) v).
  Proof.
    intros Hu Hw. rewrite <- Nat.add_1_r. apply (ball_triangle _ _ _ _ _ Hu).
    apply ball_first_step. eauto using ball_center.
  Qed.

  Lemma ball_symmetric r v w : In w (ball G r v) -> In v (ball G r w).
  Proof.
    revert v. induction r as [|r IH]; intros v; [now rewrite !ball_zero|].
    intros [->|(u & Hu & Hw)]%ball_first_step; [apply ball_center|].
    eauto using ball_extend, neighbors_symmetric.
  Qed.

  Lemma ball_last_step r v w :
    In w (ball G (S r) v) -> v = w \/ exists u, In u (ball G r v) /\ In w (neighbors G u).
  Proof.
    intros [->|(u & Hu & Hv)]%ball_symmetric%ball_first_step;
      eauto 6 using ball_symmetric, neighbors_symmetric.
  Qed.

  Lemma edge_ball_spec r e w :
    In w (edge_ball G r e) <-> In w (ball G r (fst e)) \/ In w (ball G r (snd e)).
  Proof. unfold edge_ball. now rewrite nodup_In, in_app_iff. Qed.

  (** An edge whose ball holds w touches the ball of w. *)
  Lemma edge_ball_touches r e w : In w (edge_ball G r e) -> touches (ball G r w) e = true.
  Proof. rewrite edge_ball_spec, touches_spec. intuition auto using ball_symmetric. Qed.

  Variable d : nat.
  Hypothesis bounded : degree_bounded d G.

  Lemma ball_length_step r v bound :
    (forall u, length (ball G r u) <= bound) -> length (ball G (S r) v) <= S (d * bound).
  Proof.
    intros Hbound. cbn [ball]. rewrite nodup_length_le. cbn [length]. apply le_n_S.
    rewrite (flat_map_length_le _ _ bound), neighbors_length by auto.
    apply Nat.mul_le_mono_r, bounded.
  Qed.

  Lemma ball_length r v : length (ball G r v) <= S d ^ r.
  Proof.
    revert v. induction r as [|r IH]; intros v; [easy|].
    rewrite (ball_length_step _ _ _ IH). pose proof (Nat.pow_nonzero (S d) r). simpl. lia.
  Qed.

  Lemma ball_length_strict r v : 2 <= d -> length (ball G r v) < 2 * d ^ r.
  Proof.
    intros Hd. revert v. induction r as [|r IH]; intros v; [simpl; lia|].
    assert (Hstep : length (ball G (S r) v) <= S (d * (2 * d ^ r - 1))).
    { apply ball_length_step. intros u. specialize (IH u). lia. }
    specialize (IH v). rewrite Nat.pow_succ_r'. nia.
  Qed.
End Graph.

Lemma ball_subgraph G H r v : incl H G -> incl (ball H r v) (ball G r v).
Proof.
  intros HG. revert v. induction r as [|r IH]; intros v w; [easy|].
  rewrite !ball_first_step. setoid_rewrite neighbors_spec.
  intros [->|(u & Hu & Hw%IH)]; [now left | right; exists u; intuition].
Qed.
