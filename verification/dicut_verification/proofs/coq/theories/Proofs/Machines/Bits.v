(** The size of a state in bits, and the encodings of lists and edges. *)
From Dicut.Proofs.Balls Require Import Lists.
From Dicut.Definitions Require Export Machine.
Local Open Scope nat_scope.

Lemma bits_cons x s : bits (x :: s) = S (Nat.log2 x) + bits s.
Proof. reflexivity. Qed.

Lemma bits_app s t : bits (s ++ t) = bits s + bits t.
Proof. unfold bits. now rewrite map_app, list_sum_app. Qed.

Lemma bits_bounded s words largest :
  length s <= words -> (forall x, In x s -> x <= largest) ->
  bits s <= words * S (Nat.log2 largest).
Proof.
  intros Hwords Hlargest. rewrite <- Hwords. clear Hwords.
  induction s as [|x s IH]; [easy|].
  rewrite bits_cons, IH, (Nat.log2_le_mono x largest) by auto with datatypes. simpl. lia.
Qed.

Lemma unpack_pack rows : unpack (pack rows) = rows.
Proof.
  induction rows as [|row rows IH]; [easy|]. simpl.
  induction row as [|x row IHrow]; simpl; [now rewrite IH | now rewrite IHrow].
Qed.

Lemma bits_pack rows : bits (pack rows) <= 2 * list_sum (map bits rows) + length rows.
Proof.
  assert (Hrow : forall row, bits (map S row) <= 2 * bits row).
  { induction row as [|x row IH]; [easy|]. cbn [map]. rewrite !bits_cons.
    pose proof (Nat.log2_succ_le x). lia. }
  induction rows as [|row rows IH]; [easy|]. simpl pack. rewrite !bits_app.
  specialize (Hrow row). change (bits [0]) with 1. simpl in *. lia.
Qed.

Lemma read_write_edges edges : read_edges (write_edges edges) = edges.
Proof. induction edges as [|[u v] edges IH]; simpl; congruence. Qed.

Lemma bits_edges edges count n :
  length edges <= count -> (forall u v, In (u, v) edges -> u < n /\ v < n) ->
  bits (write_edges edges) <= 2 * count * S (Nat.log2 n).
Proof.
  intros Hcount Hn. apply bits_bounded.
  - rewrite <- Hcount. clear. induction edges; simpl; lia.
  - intros x ([u v] & He%Hn & Hx)%in_flat_map. simpl in Hx. lia.
Qed.
