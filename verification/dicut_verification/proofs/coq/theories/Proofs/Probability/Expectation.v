(** The laws of expectation. [setoid_rewrite] works under [expect]'s binder. *)

From Dicut Require Export Proofs.Probability.Sums.

Lemma expect_ret {A} (a : A) f : expect (Ret a) f = f a.
Proof. reflexivity. Qed.

Lemma expect_pick {A} n (next : nat -> random A) f :
  expect (Pick n next) f == mean (fun i => expect (next i) f) (seq 0 (S n)).
Proof. apply Qred_correct. Qed.

Lemma support_pick {A} n (next : nat -> random A) a :
  In a (support (Pick n next)) <-> exists i, (i <= n)%nat /\ In a (support (next i)).
Proof.
  cbn [support]. rewrite in_flat_map. setoid_rewrite in_seq.
  split; intros (i & ? & ?); exists i; split; auto; lia.
Qed.

Lemma support_ret {A} (a b : A) : In b (support (Ret a)) <-> b = a.
Proof. simpl. intuition. Qed.

Lemma support_bind {A B} (p : random A) (after : A -> random B) b :
  In b (support (bind p after)) <-> exists a, In a (support p) /\ In b (support (after a)).
Proof.
  induction p as [a|n next IH]; cbn [bind].
  - setoid_rewrite support_ret. split; [eauto|now intros (? & -> & ?)].
  - setoid_rewrite support_pick. setoid_rewrite IH. firstorder.
Qed.

Lemma replay_in_support {A} (p : random A) choices : In (replay p choices) (support p).
Proof.
  revert choices. induction p as [a|n next IH]; intros choices; [now left|].
  apply support_pick. eexists. split; [|apply IH]. now apply Nat.lt_succ_r, Nat.mod_upper_bound.
Qed.

Section Laws.
  Context {A : Type}.
  Implicit Types (p : random A) (f g : A -> Q).

  Lemma expect_le p f g : (forall a, In a (support p) -> f a <= g a) -> expect p f <= expect p g.
  Proof.
    induction p as [a|n next IH]; intros H; [apply H; now left|].
    rewrite !expect_pick. apply mean_le. intros i Hi%in_seq. apply IH. intros a Ha.
    apply H, support_pick. exists i. split; [lia|easy].
  Qed.

  Lemma expect_ext p f g : (forall a, In a (support p) -> f a == g a) -> expect p f == expect p g.
  Proof. intros H. apply Qle_antisym; apply expect_le; intros a Ha; rewrite (H a Ha); lra. Qed.

  Global Instance expect_proper : Proper (eq ==> pointwise_relation A Qeq ==> Qeq) expect.
  Proof. intros p _ <- f g H. apply expect_ext. intros; apply H. Qed.

  Lemma expect_const p c : expect p (fun _ => c) == c.
  Proof.
    induction p as [a|n next IH]; [reflexivity|].
    rewrite expect_pick. setoid_rewrite IH. now apply mean_const.
  Qed.

  Lemma expect_add p f g : expect p (fun a => f a + g a) == expect p f + expect p g.
  Proof.
    induction p as [a|n next IH]; [reflexivity|].
    rewrite !expect_pick. setoid_rewrite IH. apply mean_add.
  Qed.

  Lemma expect_scale p c f : expect p (fun a => c * f a) == c * expect p f.
  Proof.
    induction p as [a|n next IH]; [reflexivity|].
    rewrite !expect_pick. setoid_rewrite IH. apply mean_scale.
  Qed.

  Lemma expect_scale_r p c f : expect p (fun a => f a * c) == expect p f * c.
  Proof. rewrite Qmult_comm, <- expect_scale. apply expect_ext. intros; ring. Qed.

  Lemma expect_sub p f g : expect p (fun a => f a - g a) == expect p f - expect p g.
  Proof.
    rewrite (expect_ext p _ (fun a => f a + -1 * g a)) by (intros; ring).
    rewrite expect_add, expect_scale. ring.
  Qed.

  Lemma expect_le_const p f c : (forall a, In a (support p) -> f a <= c) -> expect p f <= c.
  Proof. intros H%expect_le. now rewrite expect_const in H. Qed.

  Lemma expect_ge_const p f c : (forall a, In a (support p) -> c <= f a) -> c <= expect p f.
  Proof. intros H%expect_le. now rewrite expect_const in H. Qed.

  Lemma expect_eq_const p f c : (forall a, In a (support p) -> f a == c) -> expect p f == c.
  Proof. intros H%expect_ext. now rewrite expect_const in H. Qed.

  Lemma expect_range p f low high :
    (forall a, In a (support p) -> low <= f a <= high) -> low <= expect p f <= high.
  Proof. intros H. split; [apply expect_ge_const|apply expect_le_const]; apply H. Qed.

  Lemma expect_abs p f : Qabs (expect p f) <= expect p (fun a => Qabs (f a)).
  Proof.
    apply Qabs_Qle_condition. split; [|apply expect_le; intros; apply Qle_Qabs].
    assert (H : expect p (fun a => -1 * Qabs (f a)) <= expect p f).
    { apply expect_le. intros a _. apply Qabs_case; lra. }
    rewrite expect_scale in H. lra.
  Qed.

  Lemma expect_sum {I} p (f : I -> A -> Q) l :
    expect p (fun a => sum (fun i => f i a) l) == sum (fun i => expect p (f i)) l.
  Proof.
    induction l as [|i l IH]; cbn [sum]; [apply expect_const|now rewrite expect_add, IH].
  Qed.

  Lemma expect_mean {I} p (f : I -> A -> Q) l :
    expect p (fun a => mean (fun i => f i a) l) == mean (fun i => expect p (f i)) l.
  Proof. unfold mean, Qdiv. now rewrite expect_scale_r, expect_sum. Qed.

  Lemma expect_bind {B} p (after : A -> random B) (f : B -> Q) :
    expect (bind p after) f == expect p (fun a => expect (after a) f).
  Proof.
    induction p as [a|n next IH]; [reflexivity|]. cbn [bind].
    rewrite !expect_pick. now setoid_rewrite IH.
  Qed.

  Lemma expect_map {B} p (g : A -> B) (f : B -> Q) :
    expect (a <- p ;; Ret (g a)) f == expect p (fun a => f (g a)).
  Proof. now rewrite expect_bind. Qed.

  Lemma probability_range p event : 0 <= probability p event <= 1.
  Proof. apply expect_range. intros; apply indicator_range. Qed.

  Lemma probability_le p (event wider : A -> bool) :
    (forall a, In a (support p) -> event a = true -> wider a = true) ->
    probability p event <= probability p wider.
  Proof.
    intros H. apply expect_le. intros a Ha. specialize (H a Ha).
    destruct (event a); [rewrite H by easy; lra|apply indicator_range].
  Qed.

  Lemma probability_not p event :
    probability p (fun a => negb (event a)) == 1 - probability p event.
  Proof.
    unfold probability. setoid_rewrite indicator_not. now rewrite expect_sub, expect_const.
  Qed.

  Lemma probability_bind {B} p (after : A -> random B) event :
    probability (bind p after) event == expect p (fun a => probability (after a) event).
  Proof. apply expect_bind. Qed.
End Laws.

(** Fubini's theorem. *)
Lemma expect_swap {A B} (p : random A) (q : random B) (f : A -> B -> Q) :
  expect p (fun a => expect q (fun b => f a b)) == expect q (fun b => expect p (fun a => f a b)).
Proof.
  induction p as [a|n next IH]; [reflexivity|].
  setoid_rewrite expect_pick. setoid_rewrite IH. now rewrite expect_mean.
Qed.

Lemma expect_product {A B} (p : random A) (q : random B) f g :
  expect p (fun a => expect q (fun b => f a * g b)) == expect p f * expect q g.
Proof. setoid_rewrite expect_scale. apply expect_scale_r. Qed.

Lemma expect_below n f : (0 < n)%nat -> expect (below n) f == mean f (seq 0 n).
Proof. intros H. destruct n; [lia|]. apply expect_pick. Qed.

Lemma support_below n i : (0 < n)%nat -> In i (support (below n)) <-> (i < n)%nat.
Proof.
  intros H. unfold below. rewrite support_pick. setoid_rewrite support_ret.
  split; [intros (j & ? & ->)|exists i]; lia.
Qed.

Lemma expect_choose {A} (default : A) l f : l <> [] -> expect (choose default l) f == mean f l.
Proof.
  intros H. unfold choose. rewrite expect_pick.
  replace (S (pred (length l))) with (length l) by now destruct l.
  unfold mean. cbn [expect]. now rewrite sum_nth, seq_length.
Qed.

Lemma support_choose {A} (default : A) l a : l <> [] -> In a (support (choose default l)) -> In a l.
Proof.
  intros H (i & Hi & ->%support_ret)%support_pick. apply nth_In. destruct l; [easy|simpl in *; lia].
Qed.

Global Arguments expect : simpl never.
