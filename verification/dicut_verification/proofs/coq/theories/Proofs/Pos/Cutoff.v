(** The arithmetic of one vertex: where cutoff puts it, and what that gains and loses. *)

From Dicut Require Export Definitions.Telescope Proofs.Probability.Sums.

Lemma Qle_bool_spec a b : BoolSpec (a <= b) (b < a) (Qle_bool a b).
Proof.
  destruct (Qle_bool a b) eqn:H; constructor; [now apply Qle_bool_iff |].
  apply Qnot_le_lt. rewrite <- Qle_bool_iff. congruence.
Qed.

Lemma cutoff_cases z y_in y_out :
  let p := cutoff z y_in y_out in
  (z <= - y_in /\ p == 1)
  \/ (- y_in < z <= y_out /\ p * (y_in + y_out) == y_out - z)
  \/ (- y_in < z /\ y_out < z /\ p == 0).
Proof.
  unfold cutoff. destruct (Qle_bool_spec z (- y_in)); [now left |].
  right. destruct (Qle_bool_spec z y_out); [left | now right].
  split; [easy |]. rewrite Qred_correct. field. lra.
Qed.

Lemma cutoff_range z y_in y_out : 0 <= cutoff z y_in y_out <= 1.
Proof. destruct (cutoff_cases z y_in y_out) as [? | [? | ?]]; nra. Qed.

(** The result is in lowest terms, so equal arguments give the very same fraction. *)
Global Instance cutoff_proper : Proper (Qeq ==> Qeq ==> Qeq ==> eq) cutoff.
Proof.
  intros z z' Hz a a' Ha b b' Hb. unfold cutoff.
  destruct (Qle_bool_spec z (- a)), (Qle_bool_spec z' (- a')); try lra; [reflexivity |].
  destruct (Qle_bool_spec z b), (Qle_bool_spec z' b'); try lra; [| reflexivity].
  apply Qred_complete. now rewrite Hz, Ha, Hb.
Qed.

Lemma y_value_bounds high low alpha :
  0 <= high -> 0 <= low -> 0 <= alpha ->
  high <= y_value high low alpha <= high + alpha * low /\ alpha * low <= y_value high low alpha.
Proof.
  intros. unfold y_value. destruct (Q.max_spec high (alpha * low)) as [[? ->] | [? ->]]; nra.
Qed.

Section Vertex.
  Variables z y_in y_out : Q.
  Let p := cutoff z y_in y_out.
  Let a_in := y_in + z.
  Let a_out := y_out - z.

  Lemma piece_opt_bound_cases :
    let bound := piece_opt_bound a_in a_out in
    (a_in <= 0 /\ p == 1 /\ bound == 0)
    \/ (0 < a_in /\ 0 <= a_out /\ p * a_in == bound /\ (1 - p) * a_out == bound)
    \/ (a_out < 0 /\ p == 0 /\ bound == 0).
  Proof.
    pose proof (cutoff_cases z y_in y_out) as Hcases. fold p in Hcases. cbv zeta in *.
    unfold piece_opt_bound.
    destruct (Qle_bool_spec a_in 0), (Qle_bool_spec a_out 0); cbn [orb]; unfold a_in, a_out in *;
      destruct Hcases as [? | [[? Hp] | ?]]; try lra; right; left.
    - assert (p == 0) as -> by nra. lra.
    - assert (p == (y_out - z) / (y_in + y_out)) as -> by (rewrite <- Hp; field; lra).
      repeat split; try lra; field; lra.
  Qed.

  (** [slope] is what the vertex gains by standing at 1 and not at 0. *)
  Lemma loss_le_bound x slope :
    0 <= x <= 1 -> - a_in <= slope <= a_out -> (x - p) * slope <= piece_opt_bound a_in a_out.
  Proof.
    intros Hx Hslope. pose proof (cutoff_range z y_in y_out : 0 <= p <= 1).
    destruct piece_opt_bound_cases as [(? & -> & ->) | [(? & ? & ? & ?) | (? & -> & ->)]];
      [nra | | nra].
    destruct (Qlt_le_dec slope 0).
    - assert ((x - p) * slope <= - p * slope) by nra. assert (- p * slope <= p * a_in) by nra. lra.
    - assert ((x - p) * slope <= (1 - p) * slope) by nra.
      assert ((1 - p) * slope <= (1 - p) * a_out) by nra. lra.
  Qed.

  Lemma bound_le_gain :
    0 <= y_in + y_out -> 2 * piece_opt_bound a_in a_out <= p * a_out + (1 - p) * a_in.
  Proof.
    intros Hy. assert (0 <= a_in + a_out) by (unfold a_in, a_out; lra).
    destruct piece_opt_bound_cases as [(? & -> & ->) | [(? & ? & ? & ?) | (? & -> & ->)]];
      [lra | | lra].
    assert (0 <= (2 * p - 1) * (2 * p - 1) * (a_in + a_out))
      by (apply Qmult_le_0_compat; [apply square_nonneg | assumption]).
    assert (Hsplit : a_out - a_in == (2 * p - 1) * (a_in + a_out)) by lra.
    assert (0 <= (2 * p - 1) * (a_out - a_in)) by (rewrite Hsplit; lra). lra.
  Qed.
End Vertex.

Global Instance piece_opt_bound_proper : Proper (Qeq ==> Qeq ==> Qeq) piece_opt_bound.
Proof.
  intros a a' Ha b b' Hb. unfold piece_opt_bound.
  rewrite (Qleb_comp _ _ Ha 0 0), (Qleb_comp _ _ Hb 0 0)
    by reflexivity.
  destruct (_ || _); [reflexivity | now rewrite Ha, Hb].
Qed.

(** cutoff falls with slope at most 1 / (y_in + y_out). *)
Lemma cutoff_slope s t y_in y_out :
  0 <= y_in + y_out ->
  Qabs (cutoff s y_in y_out - cutoff t y_in y_out) * (y_in + y_out) <= Qabs (s - t).
Proof.
  intros Hy. pose proof (Qle_Qabs (s - t)). pose proof (Qle_Qabs (- (s - t))) as Hopp.
  rewrite Qabs_opp in Hopp. apply Qabs_case; intros _;
    destruct (cutoff_cases s y_in y_out) as [[? ->] | [? | (? & ? & ->)]],
             (cutoff_cases t y_in y_out) as [[? Ht] | [? | (? & ? & Ht)]]; rewrite ?Ht; lra.
Qed.
