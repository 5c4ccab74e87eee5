(** A small graph that meets the hypotheses of the results on bounded degrees. *)
From Dicut.Proofs.Balls Require Export Lists.
Local Open Scope nat_scope.

Definition path : graph := [(0, 1); (1, 2); (2, 3)].
Definition alternating (v : vertex) : nat := S (v mod 2).

Lemma path_vertices : vertices_below 4 path.
Proof. intros u v [[= <- <-]|[[= <- <-]|[[= <- <-]|[]]]]; lia. Qed.

Lemma path_loopless : loopless path.
Proof. now intros u v [[= <- <-]|[[= <- <-]|[[= <- <-]|[]]]]. Qed.

Lemma path_bounded : degree_bounded 2 path.
Proof. intros [|[|[|[|v]]]]; cbv; lia. Qed.

Lemma path_proper : proper path alternating.
Proof. now intros u v [[= <- <-]|[[= <- <-]|[[= <- <-]|[]]]]. Qed.

Lemma alternating_range v : 1 <= alternating v <= 2.
Proof. unfold alternating. pose proof (Nat.mod_upper_bound v 2). lia. Qed.
