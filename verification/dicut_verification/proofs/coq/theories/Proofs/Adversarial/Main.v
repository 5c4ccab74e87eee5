(** Theorem 1.1, from its accuracy and its space. *)
From Coq Require Import Qround.
From Dicut Require Import Statements.Adversarial.
From Dicut.Proofs Require Import Adversarial.Accuracy Adversarial.Space Balls.Examples.

Lemma ceiling_of_inverse epsilon : 0 < epsilon ->
1 <= of_nat (Z.to_nat (Qceiling (/ epsilon))) * epsilon.
Proof.
  intros Hepsilon. rewrite <- (Qmult_inv_r epsilon), Qmult_comm by lra.
  apply Qmult_le_r; [easy|]. eapply Qle_trans; [apply Qle_ceiling|].
  unfold of_nat. rewrite <- Zle_Qle. lia.
Qed.

Theorem adversarial_theorem_holds : adversarial_theorem.
Proof.
  intros epsilon d Hepsilon. unfold adversarial_parameters.
  pose proof (ceiling_of_inverse epsilon Hepsilon) as Hr. set (r := Z.to_nat _) in *.
  destruct (sublinear_space (15 * r) (16 * r) d) as (q & C & Hspace).
  exists q, C. intros n Hn. split; [reflexivity|].
  eexists. split; [exact (Hspace n Hn)|]. intros G Hrange Hloops Hd. split.
  - apply space_in_words; [now apply block_size_bounds | easy | easy].
  - now apply success_chance.
Qed.

Example adversarial_theorem_instance :
  let M := block_sampling (adversarial_parameters (1 # 10) 2 4) 4 in
  4 # 5 <= probability (run M path) (approximates (1 # 10) (max_value path)).
Proof.
  destruct (adversarial_theorem_holds (1 # 10) 2%nat eq_refl) as (q & C & Hall).
  destruct (Hall 4%nat) as (_ & space & _ & Hgraph); [lia|].
  exact (proj2 (Hgraph path path_vertices path_loopless path_bounded)).
Qed.
