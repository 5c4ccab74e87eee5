(** After any stream, the machine's slots are independent uniform draws from its rootings. *)

From Dicut Require Export Proofs.Machines.Runs Proofs.RandomOrder.Views.

Lemma rootings_snoc chi seen e :
  rootings chi (seen ++ [e])
  = map (fun s => (fst s, grow chi (fst s) (snd s) e)) (rootings chi seen) ++ [(e, [e])].
Proof.
  induction seen as [|a seen IH]; [reflexivity|].
  simpl. rewrite IH. unfold visible. now rewrite fold_left_app.
Qed.

Definition reservoir chi (seen : graph) : random slot := choose empty_slot (rootings chi seen).

Lemma expect_offer chi c e s f :
  of_nat (S c) * expect (offer chi c e s) f
  == f (e, [e]) + of_nat c * f (fst s, grow chi (fst s) (snd s) e).
Proof.
  unfold offer. rewrite expect_pick. rewrite <- (seq_length (S c) 0) at 1.
  rewrite length_mean, sum_seq_first. cbn [Nat.eqb]. now rewrite sum_const, seq_length.
Qed.

Lemma expect_reservoir chi seen f :
  size seen * expect (reservoir chi seen) f == sum f (rootings chi seen).
Proof.
  destruct seen as [|e seen]; [apply Qmult_0_l|].
  unfold reservoir. now rewrite expect_choose, <- (rootings_length chi), length_mean.
Qed.

Lemma reservoir_step chi seen e f :
  expect (reservoir chi seen) (fun s => expect (offer chi (length seen) e s) f)
  == expect (reservoir chi (seen ++ [e])) f.
Proof.
  pose proof (of_nat_S_pos (length seen)).
  apply (Qmult_inj_l _ _ (of_nat (S (length seen)))); [lra|].
  rewrite <- expect_scale. setoid_rewrite expect_offer.
  rewrite expect_add, expect_const, expect_scale, <- (last_length seen e), !expect_reservoir.
  rewrite rootings_snoc, sum_app, sum_map. simpl. ring.
Qed.

(** A step that takes the law p to the law q does so for independent copies too. *)
Lemma each_of_repeat {A B} (p : random A) (q : random B) (move : A -> random B) t :
  (forall f, expect p (fun a => expect (move a) f) == expect q f) ->
  forall f, expect (repeat_random t p) (fun l => expect (each move l) f)
            == expect (repeat_random t q) f.
Proof.
  intros H. induction t as [|t IH]; intros f; [reflexivity|].
  rewrite !expect_repeat_S, <- H. apply expect_ext. intros a _.
  setoid_rewrite expect_each_cons. rewrite expect_swap. apply expect_ext. intros b _. apply IH.
Qed.

Lemma firstn_snoc {A} n (l : list A) a : firstn n (firstn n l ++ [a]) = firstn n (l ++ [a]).
Proof. revert l. induction n as [|n IH]; intros [|b l]; simpl; now rewrite ?IH. Qed.

Lemma read_write_memory s : read_memory (write_memory s) = s.
Proof.
  destruct s as [r c first held]. unfold read_memory, write_memory. rewrite unpack_pack.
  cbn [seed count prefix slots]. rewrite read_write_edges, map_map. f_equal.
  rewrite <- (map_id held) at 2. apply map_ext. intros [root stored].
  unfold read_slot, write_slot. now rewrite read_write_edges.
Qed.

Section Machine.
  Variables (k t budget : nat) (shift : Q) (n : nat).
  Let M := random_order_machine k t budget shift n.

  Lemma feed_law r seen : forall f,
    expect (feed M 0 (Build_memory r 0 [] (repeat empty_slot t)) seen) f
    == expect (repeat_random t (reservoir (hash_color k r) seen))
              (fun held => f (Build_memory r (length seen) (firstn budget seen) held)).
  Proof.
    induction seen as [|e seen IH] using rev_ind; intros f.
    - cbn [feed length]. rewrite expect_ret, firstn_nil. symmetry. apply expect_eq_const.
      intros held [<- H]%support_repeat. rewrite <- Forall_eq_repeat; [reflexivity|].
      eapply Forall_impl; [|exact H]. now intros s [|[]].
    - rewrite feed_app, IH, <- (each_of_repeat _ _ _ t (reservoir_step _ seen e)).
      apply expect_ext. intros held _. cbn [feed]. rewrite expect_bind.
      cbn [step M random_order_machine seed count prefix slots].
      now rewrite expect_map, firstn_snoc, last_length.
  Qed.

  Lemma run_law stream f :
    expect (run (random_order_algorithm k t budget shift n) stream) f
    == expect (color_seed k n) (fun r =>
         expect (repeat_random t (reservoir (hash_color k r) stream)) (fun held =>
           f (output M (Build_memory r (length stream) (firstn budget stream) held)))).
  Proof.
    unfold random_order_algorithm. rewrite encoded_run by apply read_write_memory. fold M.
    unfold run. rewrite expect_map. change (passes M) with 1%nat. cbn [after].
    rewrite expect_bind. change (init M) with
      (r <- color_seed k n ;; Ret (Build_memory r 0 [] (repeat empty_slot t))).
    rewrite expect_map. apply expect_ext. intros r _. now rewrite expect_bind, feed_law.
  Qed.
End Machine.
