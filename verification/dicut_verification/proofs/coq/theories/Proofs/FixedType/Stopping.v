(** Where Algorithm 2 stops reading, and how many edges it holds by then. *)
From Dicut.Proofs Require Export FixedType.Rate.
Local Open Scope nat_scope.

Lemma read_until_all stop stream : forall seen,
  (forall part, incl part (seen ++ stream) -> stop part = false) ->
  read_until stop seen stream = seen ++ stream.
Proof.
  induction stream as [|e stream IH]; intros seen Hgo; simpl; [now rewrite app_nil_r|].
  change (e :: stream) with ([e] ++ stream) in *. rewrite app_assoc in *.
  rewrite Hgo; auto with datatypes.
Qed.

(** It reads a prefix, and at most one edge beyond a part that would not have stopped it. *)
Lemma read_until_prefix stop stream : forall seen, seen = [] \/ stop seen = false ->
  exists before last rest, read_until stop seen stream = before ++ last /\ length last <= 1
    /\ seen ++ stream = before ++ last ++ rest /\ (before = [] \/ stop before = false).
Proof.
  induction stream as [|e stream IH]; intros seen Hseen; simpl.
  - exists seen, [], []. simpl. rewrite app_nil_r. auto.
  - destruct (stop (seen ++ [e])) eqn:Hstop; [exists seen, [e], stream; auto|].
    change (e :: stream) with ([e] ++ stream). rewrite app_assoc. auto.
Qed.

Lemma cap_monotone n a sampled part G :
  incl part G -> reaches_cap n a sampled G = false -> reaches_cap n a sampled part = false.
Proof.
  unfold reaches_cap. rewrite !Nat.leb_gt. intros Hpart. apply Nat.le_lt_trans, Nat.pow_le_mono_l.
  apply NoDup_incl_length; [apply NoDup_filter, NoDup_nodup|].
  intros v. unfold sampled_ends. rewrite !filter_In, !vertices_spec. firstorder.
Qed.

Lemma edges_by_ends d sampled G :
  degree_bounded d G -> length (induced G sampled) <= length (sampled_ends sampled G) * d.
Proof.
  intros Hd. rewrite <- (touching_count G d _ Hd). apply count_monotone.
  intros e He [Hu _]%andb_prop. apply touches_spec. left. apply filter_In.
  rewrite vertices_spec. eauto.
Qed.

Section Stopping.
  Variables (d radius : nat) (epsilon delta : Q) (T : rooted).
  Hypothesis d_positive : 1 <= d.
  Hypothesis epsilon_positive : (0 < epsilon)%Q.
  Hypothesis delta_positive : (0 < delta)%Q.
  Let a := type_size T.

  Lemma unstopped n guess chi G sampled :
    length G < 2 * guess -> is_full d radius epsilon delta n guess T sampled G = false ->
    fixed_type d radius epsilon delta n guess chi T G sampled
    = Some (type_estimate G chi radius T (rate d radius epsilon delta guess a) sampled).
  Proof.
    intros Hshort Hroom. unfold fixed_type, edges_read. rewrite firstn_all2, read_until_all by
      (lia || (intros part Hpart; unfold is_full in *; destruct
        (negb _); eauto using cap_monotone)).
    simpl app. now rewrite Hroom, leb_correct_conv.
  Qed.

  Lemma few_stored : exists C, forall n G guess sampled, 1 <= n -> degree_bounded d G ->
    length (induced (edges_read d radius epsilon delta n guess T G sampled) sampled) ^ (2 * a)
    <= C * n ^ (2 * a - 1).
  Proof.
    destruct (of_nat_above (/ thinning d radius epsilon delta 1)) as (small & _ & Hsmall).
    exists ((2 * small + d + 1) ^ (2 * a)). intros n G guess sampled Hn Hd.
    set (stored := length _).
    enough (Hends : exists ends, stored <= (2 * small + d + 1) * ends /\ ends ^ (2 * a) <= n ^
      (2 * a - 1)).
    { destruct Hends as (ends & Hstored & Hends). rewrite <- Hends, <- Nat.pow_mul_l.
      now apply Nat.pow_le_mono_l. }
    assert (Hone : 1 ^ (2 * a) <= n ^ (2 * a - 1)).
    { rewrite Nat.pow_1_l. pose proof (Nat.pow_nonzero n (2 * a - 1)). lia. }
    destruct (read_until_prefix (is_full d radius epsilon delta n guess T sampled)
                (firstn (2 * guess) G) []) as
                  (before & last & rest & Hread & Hlast & Hstream & Hroom);
      [now left|]. rewrite app_nil_l in Hstream.
    assert (Hstored : stored <= length (induced before sampled) + length last).
    { unfold stored, edges_read, induced.
      now rewrite Hread, filter_app, app_length, (count_le_length _ last). }
    destruct Hroom as [->|[Hshort%negb_false_iff%Qle_bool_iff|Hroom%Nat.leb_gt]%andb_false_iff].
    - exists 1. simpl in Hstored. split; [lia | easy].
    - exists 1. split; [|easy]. assert (Hguess : guess <= small).
      { destruct (unit_thinning d radius epsilon delta guess 1) as [Hunit Hthin]; auto.
        apply of_nat_le_iff. eapply Qle_trans; [|exact Hsmall]. apply Qle_shift_inv_l; lra. }
      pose proof (firstn_le_length (2 * guess) G) as Hlength.
      rewrite Hstream, !app_length in Hlength.
      pose proof (count_le_length (inside sampled) before). unfold induced in Hstored. lia.
    - rewrite (edges_by_ends d) in Hstored.
      + destruct (length (sampled_ends sampled before)) as [|ends];
          [exists 1 | exists (S ends)]; fold a in Hroom; split; lia.
      + intros v. specialize (Hd v).
        rewrite <- (firstn_skipn (2 * guess) G), Hstream, !degree_app in Hd.
        lia.
  Qed.
End Stopping.
