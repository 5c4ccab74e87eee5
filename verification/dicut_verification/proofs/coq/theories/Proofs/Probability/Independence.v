(** Independent runs: [each] and [repeat_random], and the mean and variance of their sums. *)

From Dicut Require Export Proofs.Probability.Inequalities.

Lemma expect_each_cons {A B} (program : A -> random B) a l f :
  expect (each program (a :: l)) f
  == expect (program a) (fun b => expect (each program l) (fun bs => f (b :: bs))).
Proof. cbn [each]. rewrite expect_bind. now setoid_rewrite expect_map. Qed.

Lemma expect_repeat_S {A} (p : random A) n f :
  expect (repeat_random (S n) p) f
  == expect p (fun a => expect (repeat_random n p) (fun rest => f (a :: rest))).
Proof. cbn [repeat_random]. rewrite expect_bind. now setoid_rewrite expect_map. Qed.

Lemma repeat_as_each {A} (p : random A) n : repeat_random n p = each (fun _ => p) (repeat tt n).
Proof. induction n as [|n IH]; simpl; [|rewrite IH]; reflexivity. Qed.

Lemma support_each {A B} (program : A -> random B) l bs :
  In bs (support (each program l)) -> Forall2 (fun a b => In b (support (program a))) l bs.
Proof.
  revert bs. induction l as [|a l IH]; cbn [each]; intros bs.
  - now intros ->%support_ret.
  - intros (b & Hb & (rest & Hrest & ->%support_ret)%support_bind)%support_bind. auto.
Qed.

Lemma support_repeat {A} (p : random A) n l :
  In l (support (repeat_random n p)) -> length l = n /\ Forall (fun a => In a (support p)) l.
Proof.
  revert l. induction n as [|n IH]; cbn [repeat_random]; intros l.
  - now intros ->%support_ret.
  - intros (b & Hb & (rest & [<- ?]%IH & ->%support_ret)%support_bind)%support_bind. auto.
Qed.

Lemma variance_map {A B} (p : random A) (g : A -> B) f :
  variance (a <- p ;; Ret (g a)) f == variance p (fun a => f (g a)).
Proof. now rewrite !variance_moments, !expect_map. Qed.

Lemma expect_independent_add {A B} (p : random A) (q : random B) f g :
  expect p (fun a => expect q (fun b => f a + g b)) == expect p f + expect q g.
Proof.
  setoid_rewrite expect_add. setoid_rewrite expect_const at 1.
  now rewrite expect_add, expect_const.
Qed.

Lemma expect_independent_square {A B} (p : random A) (q : random B) f g :
  expect p (fun a => expect q (fun b => (f a + g b) * (f a + g b)))
  == variance p f + variance q g + (expect p f + expect q g) * (expect p f + expect q g).
Proof.
  rewrite (expect_ext p _
    (fun a => f a * f a + 2 * expect q g * f a + expect q (fun b => g b * g b))).
  - rewrite !expect_add, expect_scale, expect_const, !variance_moments. ring.
  - intros a _. rewrite (expect_ext q _ (fun b => (g b - - f a) * (g b - - f a))) by (intros; ring).
    rewrite square_error. ring.
Qed.

Lemma expect_each_sum {A B} (program : A -> random B) f l :
  expect (each program l) (sum f) == sum (fun a => expect (program a) f) l.
Proof.
  induction l as [|a l IH]; [reflexivity|].
  rewrite expect_each_cons. cbn [sum]. now rewrite expect_independent_add, IH.
Qed.

Lemma variance_each_sum {A B} (program : A -> random B) f l :
  variance (each program l) (sum f) == sum (fun a => variance (program a) f) l.
Proof.
  induction l as [|a l IH]; [reflexivity|].
  rewrite variance_moments, !expect_each_cons. cbn [sum].
  rewrite expect_independent_square, expect_independent_add, IH. ring.
Qed.

Section Repeat.
  Context {A : Type} (p : random A) (f : A -> Q) (n : nat).

  Lemma expect_repeat_sum : expect (repeat_random n p) (sum f) == of_nat n * expect p f.
  Proof. now rewrite repeat_as_each, expect_each_sum, sum_const, repeat_length. Qed.

  Lemma variance_repeat_sum : variance (repeat_random n p) (sum f) == of_nat n * variance p f.
  Proof. now rewrite repeat_as_each, variance_each_sum, sum_const, repeat_length. Qed.

  Lemma mean_of_repeat l : In l (support (repeat_random n p)) -> mean f l == / of_nat n * sum f l.
  Proof. intros [<- _]%support_repeat. apply Qmult_comm. Qed.

  Lemma expect_repeat_mean : (0 < n)%nat -> expect (repeat_random n p) (mean f) == expect p f.
  Proof.
    intros H%of_nat_pos. rewrite (expect_ext _ _ _ mean_of_repeat), expect_scale, expect_repeat_sum.
    field. lra.
  Qed.

  Lemma variance_repeat_mean :
    (0 < n)%nat -> of_nat n * variance (repeat_random n p) (mean f) == variance p f.
  Proof.
    intros H%of_nat_pos.
    rewrite (variance_ext _ _ _ mean_of_repeat), variance_scale, variance_repeat_sum. field. lra.
  Qed.
End Repeat.
