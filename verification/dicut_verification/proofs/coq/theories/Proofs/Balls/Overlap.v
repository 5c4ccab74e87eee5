(** Propositions 3.5 and 4.7: balls are small, and each meets few others. *)
From Dicut Require Export Statements.Balls.
From Dicut.Proofs.Balls Require Export Distance Examples.
Local Open Scope nat_scope.

Theorem ball_size_holds : ball_size.
Proof. intros G d radius v Hd Htwo. now apply Nat.lt_le_incl, ball_length_strict. Qed.

Example ball_size_instance : length (ball path 1 1) <= 2 * 2 ^ 1.
Proof. now apply ball_size_holds; [apply path_bounded|]. Qed.

Lemma ball_distinct G r v : NoDup (ball G r v).
Proof. destruct r; [repeat constructor; easy | apply NoDup_nodup]. Qed.

Lemma ball_in_matching G r v : degree_bounded 1 G -> incl (ball G r v) (v :: neighbors G v).
Proof.
  intros Hd. induction r as [|r IH]; intros w; [intros ->%ball_zero; now left|].
  intros [->|(u & [->|Hu%neighbors_symmetric]%IH & Hw)]%ball_last_step;
    [now left | now right | left].
  specialize (Hd u). rewrite <- neighbors_length in Hd.
  destruct (neighbors G u) as [|x [|y rest]]; simpl in *; lia.
Qed.

Lemma ball_length_any_degree G d r v : degree_bounded d G -> 1 <= d ->
length (ball G r v) <= 2 * d ^ r.
Proof.
  intros Hd Hpositive.
  destruct (Nat.eq_dec d 1) as [->|Hmore]; [|apply ball_size_holds; [easy | lia]].
  rewrite (NoDup_incl_length (ball_distinct G r v) (ball_in_matching G r v Hd)), Nat.pow_1_l.
  simpl. rewrite neighbors_length. apply le_n_S, Hd.
Qed.

Lemma degree_positive G d e : degree_bounded d G -> In e G -> 1 <= d.
Proof.
  destruct e as [u v]. intros Hd He. rewrite <- (Hd u), <- neighbors_length.
  assert (Hv : In v (neighbors G u)) by (apply neighbors_spec; auto).
  destruct (neighbors G u); [easy | simpl; lia].
Qed.

Theorem few_overlapping_balls_holds : few_overlapping_balls.
Proof.
  intros G d r [u v] Hd He. pose proof (degree_positive _ _ _ Hd He) as Hpositive.
  transitivity (length (filter (touches (ball G (S r + r) u)) G)).
  - apply count_monotone. intros e' _ (w & Hw & Hw')%meet_spec.
    assert (Hnear : In w (ball G (S r) u)).
    { apply edge_ball_spec in Hw as [Hw|Hw]; [revert Hw; apply ball_monotone; lia|].
      apply ball_first_step. right. exists v. rewrite neighbors_spec. auto. }
    apply edge_ball_touches in Hw'. rewrite touches_spec in *.
    destruct Hw'; eauto using ball_triangle.
  - rewrite (touching_count _ _ _ Hd), (ball_length_any_degree _ _ _ _ Hd Hpositive).
    unfold overlap_bound. rewrite <- (Nat.pow_le_mono_r d (S (S r + r)) (2 * r + 4)) by lia.
    rewrite Nat.pow_succ_r'. lia.
Qed.

Example few_overlapping_balls_instance : length (overlapping path 1 (0, 1)) <= overlap_bound 2 1.
Proof. apply few_overlapping_balls_holds; [apply path_bounded | now left]. Qed.
