(** Sums and means over lists. [setoid_rewrite] works under their binders. *)

From Coq Require Export Lia Lqa Setoid Morphisms Permutation.
From Dicut Require Export Definitions.Random.

(** * Naturals and indicators as rationals *)

Lemma of_nat_0 : of_nat 0 == 0.
Proof. reflexivity. Qed.

Lemma of_nat_add a b : of_nat (a + b) == of_nat a + of_nat b.
Proof. unfold of_nat. now rewrite Nat2Z.inj_add, inject_Z_plus. Qed.

Lemma of_nat_S n : of_nat (S n) == of_nat n + 1.
Proof. now rewrite <- Nat.add_1_r, of_nat_add. Qed.

Lemma of_nat_mul a b : of_nat (a * b) == of_nat a * of_nat b.
Proof. unfold of_nat. now rewrite Nat2Z.inj_mul, inject_Z_mult. Qed.

Lemma of_nat_le_iff a b : of_nat a <= of_nat b <-> (a <= b)%nat.
Proof. unfold of_nat. rewrite <- Zle_Qle. lia. Qed.

Lemma of_nat_le a b : (a <= b)%nat -> of_nat a <= of_nat b.
Proof. apply of_nat_le_iff. Qed.

Lemma of_nat_nonneg n : 0 <= of_nat n.
Proof. apply (of_nat_le 0). lia. Qed.

Lemma of_nat_pos n : (0 < n)%nat -> 0 < of_nat n.
Proof. intros H. apply of_nat_le in H. change (of_nat 1) with 1 in H. lra. Qed.

Lemma of_nat_S_pos n : 0 < of_nat (S n).
Proof. apply of_nat_pos. lia. Qed.

Lemma of_nat_above q : exists n, (0 < n)%nat /\ q <= of_nat n.
Proof.
  destruct (Qarchimedean q) as [p Hp]. exists (Pos.to_nat p). split; [lia|].
  unfold of_nat. rewrite positive_nat_Z. now apply Qlt_le_weak.
Qed.

Lemma enough_steps target stride :
  0 < stride -> exists n, (0 < n)%nat /\ target <= of_nat n * stride.
Proof.
  intros H. destruct (of_nat_above (target / stride)) as (n & Hn & Habove). exists n.
  split; [easy|].
  apply (Qmult_le_r _ _ stride H) in Habove. now rewrite Qmult_comm, Qmult_div_r in Habove by lra.
Qed.

Lemma indicator_range b : 0 <= indicator b <= 1.
Proof. destruct b; simpl; lra. Qed.

Lemma indicator_and a b : indicator (a && b) == indicator a * indicator b.
Proof. destruct a, b; simpl; lra. Qed.

Lemma indicator_not b : indicator (negb b) == 1 - indicator b.
Proof. destruct b; simpl; lra. Qed.

Lemma square_nonneg x : 0 <= x * x.
Proof. nra. Qed.

(** * Sums *)

Section Sums.
  Context {A : Type}.
  Implicit Types (f g : A -> Q) (l : list A).

  Lemma sum_le f g l : (forall a, In a l -> f a <= g a) -> sum f l <= sum g l.
  Proof.
    induction l as [|a l IH]; simpl; intros H; [lra|]. apply Qplus_le_compat; auto.
  Qed.

  Lemma sum_ext f g l : (forall a, In a l -> f a == g a) -> sum f l == sum g l.
  Proof. intros H. apply Qle_antisym; apply sum_le; intros a Ha; rewrite (H a Ha); lra. Qed.

  Global Instance sum_proper : Proper (pointwise_relation A Qeq ==> eq ==> Qeq) sum.
  Proof. intros f g H l _ <-. apply sum_ext. intros; apply H. Qed.

  Lemma sum_app f l l' : sum f (l ++ l') == sum f l + sum f l'.
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_add f g l : sum (fun a => f a + g a) l == sum f l + sum g l.
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_sub f g l : sum (fun a => f a - g a) l == sum f l - sum g l.
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_scale c f l : sum (fun a => c * f a) l == c * sum f l.
  Proof. induction l as [|a l IH]; simpl; [|rewrite IH]; ring. Qed.

  Lemma sum_scale_r c f l : sum (fun a => f a * c) l == sum f l * c.
  Proof. induction l as [|a l IH]; simpl; [|rewrite IH]; ring. Qed.

  Lemma sum_const c l : sum (fun _ => c) l == of_nat (length l) * c.
  Proof.
    induction l as [|a l IH]; cbn [sum length]; [rewrite of_nat_0|rewrite IH, of_nat_S]; ring.
  Qed.

  Lemma sum_zero f l : (forall a, In a l -> f a == 0) -> sum f l == 0.
  Proof. intros H. rewrite (sum_ext _ _ _ H), sum_const. ring. Qed.

  Lemma sum_nonneg f l : (forall a, In a l -> 0 <= f a) -> 0 <= sum f l.
  Proof. intros H. apply sum_le in H. rewrite sum_const in H. lra. Qed.

  Lemma sum_le_const f c l : (forall a, In a l -> f a <= c) -> sum f l <= of_nat (length l) * c.
  Proof. intros H. rewrite <- sum_const. now apply sum_le. Qed.

  Lemma sum_term_le f l a : (forall b, In b l -> 0 <= f b) -> In a l -> f a <= sum f l.
  Proof.
    induction l as [|b l IH]; simpl; intros H Ha; [easy|].
    assert (0 <= f b) by auto. assert (0 <= sum f l) by (apply sum_nonneg; auto).
    destruct Ha as [->|Ha]; [lra|]. assert (f a <= sum f l) by auto. lra.
  Qed.

  Lemma sum_abs f l : Qabs (sum f l) <= sum (fun a => Qabs (f a)) l.
  Proof.
    induction l as [|a l IH]; cbn [sum]; [apply Qle_refl|].
    pose proof (Qabs_triangle (f a) (sum f l)). lra.
  Qed.

  Lemma sum_permutation f l l' : Permutation l l' -> sum f l == sum f l'.
  Proof. induction 1; simpl; lra. Qed.

  Lemma sum_filter f keep l : sum f (filter keep l) == sum (fun a => indicator (keep a) * f a) l.
  Proof. induction l as [|a l IH]; simpl; [|destruct (keep a); simpl]; lra. Qed.

  Lemma sum_indicator keep l :
    sum (fun a => indicator (keep a)) l == of_nat (length (filter keep l)).
  Proof.
    induction l as [|a l IH]; simpl; [reflexivity|].
    destruct (keep a); cbn [length indicator]; rewrite ?of_nat_S; lra.
  Qed.

  (** A sum with one term that is not 0. *)
  Lemma sum_single f l a :
    NoDup l -> In a l -> (forall b, In b l -> b <> a -> f b == 0) -> sum f l == f a.
  Proof.
    induction 1 as [|b l Hb _ IH]; simpl; intros Ha H; [easy|]. destruct Ha as [->|Ha].
    - rewrite sum_zero; [ring|]. intros b Hin. apply H; [auto|congruence].
    - rewrite IH, (H b); auto; [ring|congruence].
  Qed.
End Sums.

Lemma sum_map {A B} (f : B -> Q) (g : A -> B) l : sum f (map g l) = sum (fun a => f (g a)) l.
Proof. induction l; simpl; congruence. Qed.

Lemma sum_flat_map {A B} (f : B -> Q) (g : A -> list B) l :
  sum f (flat_map g l) == sum (fun a => sum f (g a)) l.
Proof. induction l; simpl; rewrite ?sum_app; lra. Qed.

Lemma sum_swap {A B} (f : A -> B -> Q) l l' :
  sum (fun a => sum (fun b => f a b) l') l == sum (fun b => sum (fun a => f a b) l) l'.
Proof.
  induction l as [|a l IH]; simpl; [now rewrite sum_zero|now rewrite sum_add, IH].
Qed.

Lemma sum_product {A B} (f : A -> Q) (g : B -> Q) l l' :
  sum f l * sum g l' == sum (fun a => sum (fun b => f a * g b) l') l.
Proof. setoid_rewrite sum_scale. now rewrite sum_scale_r. Qed.

Lemma sum_seq_first f n : sum f (seq 0 (S n)) = f O + sum (fun i => f (S i)) (seq 0 n).
Proof. simpl. now rewrite <- seq_shift, sum_map. Qed.

Lemma sum_seq_last f n : sum f (seq 0 (S n)) == sum f (seq 0 n) + f n.
Proof. rewrite seq_S, sum_app. simpl. ring. Qed.

Lemma sum_nth {A} (f : A -> Q) default l :
  sum (fun i => f (nth i l default)) (seq 0 (length l)) = sum f l.
Proof.
  induction l as [|a l IH]; [reflexivity|]. cbn [length]. rewrite sum_seq_first. simpl.
  now rewrite IH.
Qed.

(** * Means *)

Section Means.
  Context {A : Type}.
  Implicit Types (f g : A -> Q) (l : list A).

  Lemma length_pos l : l <> [] -> 0 < of_nat (length l).
  Proof. destruct l; [easy|]. intros _. apply of_nat_S_pos. Qed.

  Lemma length_mean f l : of_nat (length l) * mean f l == sum f l.
  Proof.
    unfold mean. destruct l as [|a l]; [reflexivity|].
    pose proof (length_pos (a :: l) ltac:(easy)). field. lra.
  Qed.

  Lemma mean_le f g l : (forall a, In a l -> f a <= g a) -> mean f l <= mean g l.
  Proof.
    intros H. apply Qmult_le_compat_r; [now apply sum_le|apply Qinv_le_0_compat, of_nat_nonneg].
  Qed.

  Lemma mean_ext f g l : (forall a, In a l -> f a == g a) -> mean f l == mean g l.
  Proof. intros H. unfold mean. now rewrite (sum_ext _ _ _ H). Qed.

  Global Instance mean_proper : Proper (pointwise_relation A Qeq ==> eq ==> Qeq) mean.
  Proof. intros f g H l _ <-. apply mean_ext. intros; apply H. Qed.

  Lemma mean_add f g l : mean (fun a => f a + g a) l == mean f l + mean g l.
  Proof. unfold mean, Qdiv. rewrite sum_add. ring. Qed.

  Lemma mean_sub f g l : mean (fun a => f a - g a) l == mean f l - mean g l.
  Proof. unfold mean, Qdiv. rewrite sum_sub. ring. Qed.

  Lemma mean_scale c f l : mean (fun a => c * f a) l == c * mean f l.
  Proof. unfold mean, Qdiv. rewrite sum_scale. ring. Qed.

  Lemma mean_const c l : l <> [] -> mean (fun _ => c) l == c.
  Proof. intros H%length_pos. unfold mean. rewrite sum_const. field. lra. Qed.

  Lemma mean_permutation f l l' : Permutation l l' -> mean f l == mean f l'.
  Proof. intros H. unfold mean. now rewrite (sum_permutation _ _ _ H), (Permutation_length H). Qed.

  Lemma mean_range f c l : 0 <= c -> (forall a, In a l -> 0 <= f a <= c) -> 0 <= mean f l <= c.
  Proof.
    intros Hc H. destruct l as [|a l]; [split; [apply Qle_refl|exact Hc]|].
    rewrite <- (mean_const 0 (a :: l)), <- (mean_const c (a :: l)) by easy.
    split; apply mean_le, H.
  Qed.
End Means.

Lemma mean_map {A B} (f : B -> Q) (g : A -> B) l : mean f (map g l) = mean (fun a => f (g a)) l.
Proof. unfold mean. now rewrite sum_map, map_length. Qed.
