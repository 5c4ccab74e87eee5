(** Reasoning about runs: invariants, encoded states, and machines that toss coins only once. *)
From Dicut.Proofs Require Export Probability.Independence Machines.Bits.

Lemma always_weaken {state} (M : machine state) stream (P P' : state -> Prop) :
  (forall s, P s -> P' s) -> always M stream P -> always M stream P'.
Proof. intros Hweaker [Hbetween Hwithin]. split; eauto. Qed.

Lemma feed_app {state} (M : machine state) pass s seen rest f :
  expect (feed M pass s (seen ++ rest)) f
  == expect (feed M pass s seen) (fun next => expect (feed M pass next rest) f).
Proof.
  revert s. induction seen as [|e seen IH]; intros s; [reflexivity|].
  simpl. rewrite !expect_bind. apply expect_ext. intros next _. apply IH.
Qed.

(** [holds pass seen s] may speak of the pass, and of the edges seen so far in it. *)
Section Invariant.
  Context {state : Type} (M : machine state) (stream : list (nat * nat)).
  Variable holds : nat -> list (nat * nat) -> state -> Prop.
  Hypothesis at_start : forall s, In s (support (init M)) -> holds O [] s.
  Hypothesis at_step : forall pass seen e rest s next,
    (pass < passes M)%nat -> stream = seen ++ e :: rest -> holds pass seen s ->
    In next (support (step M pass s e)) -> holds pass (seen ++ [e]) next.
  Hypothesis at_end : forall pass s next,
    (pass < passes M)%nat -> holds pass stream s ->
    In next (support (end_pass M pass s)) -> holds (S pass) [] next.

  Lemma feed_invariant pass edges : (pass < passes M)%nat -> forall seen rest s last,
    stream = seen ++ edges ++ rest -> holds pass seen s ->
    In last (support (feed M pass s edges)) -> holds pass (seen ++ edges) last.
  Proof.
    intros Hpass. induction edges as [|e edges IH]; intros seen rest s last Hstream Hs.
    - intros ->%support_ret. now rewrite app_nil_r.
    - intros (next & Hnext & Hlast)%support_bind.
      change (e :: edges) with ([e] ++ edges). rewrite app_assoc.
      apply (IH _ rest next); [now rewrite <- app_assoc | eapply at_step; eauto | easy].
  Qed.

  Lemma after_invariant count s :
    (count <= passes M)%nat -> In s (support (after M stream count)) -> holds count [] s.
  Proof.
    revert s. induction count as [|pass IH]; intros s Hcount; [apply at_start|].
    intros (first & Hfirst & (last & Hlast & Hs)%support_bind)%support_bind.
    apply (at_end pass last); [easy | | easy].
    apply (feed_invariant pass stream Hcount [] [] first);
      [apply app_nil_end | apply IH; [lia | easy] | easy].
  Qed.

  Lemma always_by_invariant (P : state -> Prop) :
    (forall pass seen rest s,
       (pass <= passes M)%nat -> stream = seen ++ rest -> holds pass seen s -> P s) ->
    always M stream P.
  Proof.
    intros HP. split.
    - intros count s Hcount Hs. apply (HP count [] stream); auto using after_invariant.
    - intros pass seen rest first s Hpass Hstream Hfirst Hs. apply (HP pass seen rest); [lia|easy|].
      apply (feed_invariant pass seen Hpass [] rest first);
        [easy | apply after_invariant; [lia | easy] | easy].
  Qed.
End Invariant.

Section Encoded.
  Context {state : Type} (write : state -> list nat) (read : list nat -> state) (M : machine state).
  Hypothesis read_write : forall s, read (write s) = s.
  Let M' := encoded write read M.

  Lemma encoded_feed pass edges s f :
    expect (feed M' pass (write s) edges) f == expect (feed M pass s edges) (fun t => f (write t)).
  Proof.
    revert s. induction edges as [|e edges IH]; intros s; [reflexivity|].
    simpl. rewrite read_write, !expect_bind. apply expect_ext. intros next _. apply IH.
  Qed.

  Lemma encoded_after stream count f :
    expect (after M' stream count) f == expect (after M stream count) (fun t => f (write t)).
  Proof.
    revert f. induction count as [|pass IH]; intros f; [apply expect_map|].
    simpl. rewrite !expect_bind, IH. apply expect_ext. intros s _.
    rewrite !expect_bind, encoded_feed. apply expect_ext. intros last _.
    rewrite read_write. apply expect_map.
  Qed.

  Lemma encoded_run stream f : expect (run M' stream) f == expect (run M stream) f.
  Proof.
    unfold run. rewrite !expect_map, encoded_after. apply expect_ext.
    intros s _. simpl. now rewrite read_write.
  Qed.

  Lemma encoded_feed_support pass edges s words :
    In words (support (feed M' pass (write s) edges)) ->
    exists t, words = write t /\ In t (support (feed M pass s edges)).
  Proof.
    revert s. induction edges as [|e edges IH]; intros s.
    - intros ->%support_ret. exists s. simpl. auto.
    - simpl. rewrite read_write.
      intros (w & (next & Hnext & ->%support_ret)%support_bind & (t & -> & Ht)%IH)%support_bind.
      exists t. rewrite support_bind. eauto.
  Qed.

  Lemma encoded_after_support stream count words :
    In words (support (after M' stream count)) ->
    exists t, words = write t /\ In t (support (after M stream count)).
  Proof.
    revert words. induction count as [|pass IH]; intros words.
    - intros (t & Ht & ->%support_ret)%support_bind. eauto.
    - intros (w & (s & -> & Hs)%IH & (w' & Hw' & Hwords)%support_bind)%support_bind.
      apply encoded_feed_support in Hw' as (last & -> & Hlast).
      apply support_bind in Hwords as (t & Ht & ->%support_ret). rewrite read_write in Ht.
      exists t. split; [easy|]. apply support_bind. exists s. rewrite support_bind. eauto.
  Qed.

  Lemma encoded_always stream (P : list nat -> Prop) :
    always M stream (fun s => P (write s)) -> always M' stream P.
  Proof.
    intros [Hbetween Hwithin]. split.
    - intros count words Hcount (s & -> & Hs)%encoded_after_support. eauto.
    - intros pass seen rest w words Hpass Hstream (first & -> & Hfirst)%encoded_after_support.
      intros (s & -> & Hs)%encoded_feed_support. eauto.
  Qed.
End Encoded.

(** One pass, with all the coins tossed before it. *)
Section Deterministic.
  Context {state : Type} (M : machine state) (move : state -> nat * nat -> state).
  Hypothesis one_pass : passes M = 1%nat.
  Hypothesis step_moves : forall s e, step M O s e = Ret (move s e).
  Hypothesis end_idles : forall s, end_pass M O s = Ret s.

  Lemma deterministic_feed s edges : feed M O s edges = Ret (fold_left move edges s).
  Proof.
    revert s. induction edges as [|e edges IH]; intros s; [easy|].
    simpl. rewrite step_moves. apply IH.
  Qed.

  Lemma deterministic_run stream f :
    expect (run M stream) f == expect (init M) (fun s => f (output M (fold_left move stream s))).
  Proof.
    unfold run. rewrite one_pass, expect_map. simpl. rewrite expect_bind. apply expect_ext.
    intros s _. rewrite deterministic_feed. simpl. now rewrite end_idles.
  Qed.

  Lemma deterministic_always stream (P : state -> Prop) :
    (forall s seen rest,
       In s (support (init M)) -> stream = seen ++ rest -> P (fold_left move seen s)) ->
    always M stream P.
  Proof.
    intros HP. split; rewrite one_pass.
    - intros [|[|count]] s Hcount; [intros Hs; now apply (HP s [] stream) | | lia].
      intros (first & Hfirst & Hs)%support_bind. revert Hs.
      rewrite deterministic_feed. simpl. rewrite end_idles. intros ->%support_ret.
      apply (HP first stream []); auto using app_nil_end.
    - intros [|pass] seen rest first s Hpass Hstream Hfirst; [|lia].
      rewrite deterministic_feed. intros ->%support_ret. eauto.
  Qed.
End Deterministic.
