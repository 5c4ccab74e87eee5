(** On trimmed types M is triangular with a positive diagonal, so back substitution inverts it. *)

From Dicut Require Import Proofs.Visibility.Neighborhood Proofs.Visibility.Types.

Section Root.
  Variables (radius : nat) (chi : coloring) (root : edge).
  Let typed G := Build_rooted G chi root.
  Let column G := visible_distribution radius (typed G).
  Let whole (G : graph) V := (length (edges_of V) =? length G)%nat.

  Lemma column_support G V : trimmed radius (typed G) -> In V (support (column G)) ->
    exists H, V = typed H /\ trimmed radius (typed H) /\ part_of H G.
  Proof.
    intros [Hroot _] (stream & E%support_shuffle & ->%support_ret)%support_bind. simpl in *.
    exists (visible_neighborhood radius root stream). split; [easy|]. split; [split|]; simpl.
    - rewrite E in Hroot. apply in_split in Hroot as (a & b & ->).
      rewrite visible_root_anywhere. now left.
    - apply visible_near.
    - destruct (visible_part radius root stream) as [missed E']. exists missed. now rewrite <- E'.
  Qed.

  (** While edges are missing, one of them touches the ball of those that were kept. *)
  Lemma order_that_shows_all G n : trimmed radius (typed G) -> forall kept rest,
    length rest = n -> Permutation G (kept ++ rest) ->
    exists later, Permutation rest later
      /\ fold_left (notice radius root) later kept = kept ++ later.
  Proof.
    intros [_ Hnear]. simpl in Hnear. induction n as [|n IH]; intros kept rest Hn E.
    { exists []. destruct rest; [now rewrite app_nil_r|easy]. }
    destruct (find (touches (edge_ball kept (pred radius) root)) rest) as [e|] eqn:Hfind.
    - apply find_some in Hfind as [(a & b & ->)%in_split He].
      rewrite <- Permutation_middle in Hn.
      destruct (IH (kept ++ [e]) (a ++ b)) as (later & Hlater & Hall); [now injection Hn|..].
      { rewrite E, <- app_assoc. apply Permutation_app_head. now rewrite <- Permutation_middle. }
      exists (e :: later). split; [now rewrite <- Permutation_middle, Hlater|].
      simpl. unfold notice at 2. now rewrite He, Hall, <- app_assoc.
    - destruct rest as [|e rest]; [easy|]. exfalso.
      apply (eq_true_false_abs (touches (edge_ball kept (pred radius) root) e));
        [|apply (find_none _ _ Hfind); now left].
      eapply touches_incl; [|apply Hnear; rewrite E; apply in_elt].
      apply edge_ball_covered. intros x Hx Ht. rewrite E in Hx.
      apply in_app_or in Hx as [|Hx%(find_none _ _ Hfind)]; [now left|congruence].
  Qed.

  Lemma diagonal_positive G : trimmed radius (typed G) -> 0 < probability (column G) (whole G).
  Proof.
    intros Htrimmed.
    destruct (order_that_shows_all G _ Htrimmed [] G eq_refl) as (s & E & Hall); [easy|].
    unfold probability, column, visible_distribution. rewrite expect_map. cbn [typed edges_of].
    set (shown := fun stream => indicator _).
    pose proof (shuffle_least_chance G shown s (fun _ => proj1 (indicator_range _))
                  (proj2 (support_shuffle _ _) E)) as H.
    replace (shown s) with 1 in H; [pose proof (of_nat_nonneg (fact (length G))); nra|].
    unfold shown, whole. simpl. unfold visible_neighborhood.
    now rewrite Hall, (Permutation_length E), Nat.eqb_refl.
  Qed.

  Lemma whole_or_smaller H G : part_of H G ->
    whole G (typed H) = true /\ Permutation H G
    \/ whole G (typed H) = false /\ (length H < length G)%nat.
  Proof.
    intros Hpart. pose proof (part_length _ _ Hpart). unfold whole. simpl.
    destruct (Nat.eqb_spec (length H) (length G)); [auto using part_whole|right; lia].
  Qed.

  Lemma inverse_within_S fuel f G :
    inverse_within radius (S fuel) f (typed G)
    = (f (typed G)
       - expect (column G) (fun V => if whole G V then 0 else inverse_within radius fuel f V))
      / probability (column G) (whole G).
  Proof. reflexivity. Qed.

  Lemma column_permutation G H g : Permutation G H -> expect (column G) g == expect (column H) g.
  Proof.
    intros E. unfold column, visible_distribution. rewrite !expect_map. now apply shuffle_permutation.
  Qed.

  Variable f : rooted -> Q.
  Hypothesis f_on_types : on_types f.

  Lemma inverse_invariant fuel : forall fuel' G G', trimmed radius (typed G) ->
    Permutation G G' -> (length G < fuel)%nat -> (length G < fuel')%nat ->
    inverse_within radius fuel f (typed G) == inverse_within radius fuel' f (typed G').
  Proof.
    induction fuel as [|fuel IH]; intros [|fuel'] G G' Htrimmed E Hfuel Hfuel'; try lia.
    rewrite !inverse_within_S.
    replace (whole G') with (whole G) by (unfold whole; now rewrite (Permutation_length E)).
    unfold probability. rewrite <- !(column_permutation G G') by easy.
    apply Qdiv_comp; [|reflexivity].
    apply Qminus_comp; [now apply f_on_types, isomorphic_reordered|].
    apply expect_ext. intros V (H & -> & HH & [[-> _]|[-> ?]]%whole_or_smaller)%column_support;
      [reflexivity|apply IH; (easy || lia)|easy].
  Qed.

  (** The mean of g over a column: its diagonal entry, and the smaller types. *)
  Lemma column_split G g smaller : trimmed radius (typed G) ->
    (forall H, trimmed radius (typed H) -> Permutation H G -> g (typed H) == g (typed G)) ->
    (forall H, trimmed radius (typed H) -> (length H < length G)%nat ->
       g (typed H) == smaller (typed H)) ->
    (expect (column G) g - expect (column G) (fun V => if whole G V then 0 else smaller V))
    / probability (column G) (whole G) == g (typed G).
  Proof.
    intros Htrimmed Hsame Hsmaller. pose proof (diagonal_positive G Htrimmed).
    rewrite <- expect_sub, (expect_ext _ _ (fun V => indicator (whole G V) * g (typed G))).
    - rewrite expect_scale_r. fold (probability (column G) (whole G)). field. lra.
    - intros V (K & -> & HK & [[-> E]|[-> E]]%whole_or_smaller)%column_support;
        [..|easy]; cbn [indicator].
      + rewrite Hsame by easy. ring.
      + rewrite Hsmaller by easy. ring.
  Qed.

  Lemma matrix_after_inverse G : trimmed radius (typed G) ->
    expect (column G) (inverse_column radius f) == f (typed G).
  Proof.
    intros Htrimmed. pose proof (diagonal_positive G Htrimmed) as Hp.
    lapply (column_split G (inverse_column radius f) (inverse_within radius (length G) f) Htrimmed).
    - intros Hsplit. lapply Hsplit.
      + unfold inverse_column at 2. cbn [typed edges_of]. fold (typed G). rewrite inverse_within_S.
        intros E%Qmult_inj_r; [lra|]. apply Qnot_eq_sym, Qlt_not_eq. now apply Qinv_lt_0_compat.
      + intros H HH Hlt. apply inverse_invariant; simpl; (easy || lia).
    - intros H HH E. apply inverse_invariant; simpl; rewrite ?E; (easy || lia).
  Qed.

  Lemma inverse_after_matrix fuel : forall G, trimmed radius (typed G) -> (length G < fuel)%nat ->
    inverse_within radius fuel (fun V => expect (visible_distribution radius V) f) (typed G)
    == f (typed G).
  Proof.
    induction fuel as [|fuel IH]; intros G Htrimmed Hfuel; [lia|].
    rewrite inverse_within_S. apply (column_split G f); [easy|..].
    - intros H _ E. now apply f_on_types, isomorphic_reordered.
    - intros H HH Hlt. rewrite IH; (easy || lia).
  Qed.
End Root.

Theorem visibility_matrix_invertible_holds : visibility_matrix_invertible.
Proof.
  intros radius [G chi root] Htrimmed. split; [|split].
  - eapply Qlt_le_trans; [now apply (diagonal_positive radius chi root G)|]. apply probability_le.
    intros V (H & -> & _ & Hpart)%column_support; [|easy].
    intros E%Nat.eqb_eq. now apply same_type_spec, isomorphic_reordered, part_whole.
  - intros V (H & -> & HH & Hpart)%column_support; [|easy]. split; [easy|]. split; [easy|].
    destruct (whole_or_smaller chi root H G Hpart) as [[_ E]|[_ E]];
      auto using isomorphic_reordered.
  - intros f Hf. split; [now apply matrix_after_inverse|now apply inverse_after_matrix, le_n].
Qed.

Example visibility_matrix_invertible_instance :
  trimmed 2 (Build_rooted path alternating (0, 1)%nat) /\ on_types local.
Proof.
  split; [|exact local_respects_isomorphism]. split; [now left|]. now intros e [<-|[<-|[<-|[]]]].
Qed.
