(** On every run, the tree of calls stays small, and so do its numbers. *)

From Dicut Require Export Definitions.CallTree Proofs.Probability.SameLaw.
From Dicut Require Export Proofs.Balls.Lists.
Local Open Scope nat_scope.

Lemma support_offer {A} D (r r' : reservoir A) item :
  length (slots r) <= D -> In r' (support (offer D r item)) ->
  offered r' = S (offered r) /\ length (slots r') <= D /\ incl (slots r') (item :: slots r).
Proof.
  intros Hlength (new & Hnew & ->%support_ret)%support_bind. cbn [offered slots].
  split; [reflexivity | split].
  - rewrite (each_length _ _ _ Hnew). destruct (slots r); [now rewrite repeat_length | assumption].
  - refine (each_forall _ _ _ _ _ Hnew). intros old b Hold (i & _ & ->%support_ret)%support_bind.
    destruct (i =? 0); [now left |]. destruct (slots r); [left | now right].
    symmetry. exact (repeat_spec _ _ _ Hold).
Qed.

Section Size.
  (** n vertices and m edges; [planted] calls at the top, of colour at most [top]. *)
  Variables (chi : coloring) (n m D planted top : nat).

  Definition side_ok (seen : nat) (v : vertex) (s : side) : Prop :=
    higher s <= seen /\ offered (lower s) <= seen /\ length (slots (lower s)) <= D
    /\ forall u, In u (slots (lower s)) -> u < n /\ chi u < chi v.

  Definition call_ok (depth seen : nat) (c : call) : Prop :=
    subject c < n /\ chi (subject c) + depth <= top
    /\ side_ok seen (subject c) (into c) /\ side_ok seen (subject c) (out_of c).

  Definition level_ok (depth seen : nat) (level : list call) : Prop :=
    length level <= planted * (2 * D) ^ depth /\ forall c, In c level -> call_ok depth seen c.

  Fixpoint levels_ok (levels : list (list call)) : Prop :=
    match levels with
    | [] => True
    | level :: above => level_ok (length above) m level /\ levels_ok above
    end.

  Definition tree_ok (depth seen : nat) (t : tree) : Prop :=
    length (finished t) = depth /\ level_ok depth seen (active t) /\ levels_ok (finished t).

  Lemma side_ok_later seen later v s : seen <= later -> side_ok seen v s -> side_ok later v s.
  Proof. unfold side_ok. intuition lia || eapply H4; eauto. Qed.

  Lemma tree_ok_later depth seen later t :
    seen <= later -> tree_ok depth seen t -> tree_ok depth later t.
  Proof.
    intros Hlater (Hdepth & [Hlength Hcalls] & Habove). split; [| split; [split |]]; auto.
    intros c (? & ? & ? & ?)%Hcalls. unfold call_ok. eauto 6 using side_ok_later.
  Qed.

  Lemma all_levels_ok depth seen t :
    seen <= m -> tree_ok depth seen t -> levels_ok (active t :: finished t).
  Proof. intros Hseen (<- & ? & ?)%(tree_ok_later _ _ m _ Hseen). now split. Qed.

  Lemma see_neighbor_ok seen v s u (touches : bool) s' :
    u < n -> side_ok seen v s ->
    In s' (support (if touches then see_neighbor chi D v s u else Ret s)) ->
    side_ok (S seen) v s'.
  Proof.
    intros Hu Hs. pose proof (side_ok_later seen (S seen) v s ltac:(lia) Hs) as Hsame.
    destruct touches; [| now intros ->%support_ret]. destruct Hs as (? & ? & Hlength & Hslots).
    unfold see_neighbor. destruct (Nat.ltb_spec (chi u) (chi v)); [| destruct (chi v <? chi u)].
    - intros (r & (? & ? & Hincl)%(support_offer _ _ _ _ Hlength) & ->%support_ret)%support_bind.
      do 3 (split; [cbn; lia |]). intros w [<- | ?]%Hincl; auto.
    - intros ->%support_ret. now do 3 (split; [cbn; lia |]).
    - now intros ->%support_ret.
  Qed.

  Lemma tree_step_ok depth seen t e t' :
    fst e < n -> snd e < n -> tree_ok depth seen t -> In t' (support (tree_step chi D t e)) ->
    tree_ok depth (S seen) t'.
  Proof.
    intros Htail Hhead (Hdepth & [Hlength Hcalls] & Habove)
      (level & Hlevel & ->%support_ret)%support_bind.
    split; [| split; [split |]]; auto; cbn [active]; [now rewrite (each_length _ _ _ Hlevel) |].
    refine (each_forall _ _ _ _ _ Hlevel). intros c c' (? & ? & ? & ?)%Hcalls.
    intros (a & Ha & (b & Hb & ->%support_ret)%support_bind)%support_bind.
    apply (see_neighbor_ok seen) in Ha, Hb; easy.
  Qed.

  Lemma new_level_ok depth seen vs :
    length vs <= planted * (2 * D) ^ depth ->
    (forall v, In v vs -> v < n /\ chi v + depth <= top) ->
    level_ok depth seen (map new_call vs).
  Proof.
    intros Hlength Hvs. split; [now rewrite map_length |]. intros c (v & <- & [? ?]%Hvs)%in_map_iff.
    repeat split; cbn in *; lia.
  Qed.

  Lemma plant_ok seen vs :
    length vs <= planted -> (forall v, In v vs -> v < n /\ chi v <= top) ->
    tree_ok 0 seen (plant vs).
  Proof.
    intros Hlength Hvs. split; [| split]; try easy.
    apply new_level_ok; [cbn; lia | intros v ?%Hvs; lia].
  Qed.

  Lemma grow_ok depth t : tree_ok depth m t -> tree_ok (S depth) 0 (grow t).
  Proof.
    intros Ht. pose proof (all_levels_ok _ _ _ (le_n m) Ht).
    destruct Ht as (<- & [Hlength Hcalls] & _).
    split; [| split]; try easy. apply new_level_ok.
    - rewrite (flat_map_length_le _ _ (2 * D)), Hlength; [cbn [Nat.pow]; lia |].
      intros c (_ & _ & (_ & _ & ? & _) & (_ & _ & ? & _))%Hcalls. unfold children.
      rewrite app_length. lia.
    - intros u (c & (_ & ? & (_ & _ & _ & Hin) & (_ & _ & _ & Hout))%Hcalls & Hu)%in_flat_map.
      apply in_app_iff in Hu as [?%Hin | ?%Hout]; lia.
  Qed.

  Lemma side_numbers_ok v s :
    side_ok m v s -> length (side_numbers s) <= 2 + D /\ forall x, In x (side_numbers s) ->
    x <= n + m.
  Proof.
    intros (? & ? & ? & Hslots). split; [cbn; lia |]. intros x [<- | [<- | ?%Hslots]]; lia.
  Qed.

  Lemma levels_ok_in levels level :
    levels_ok levels -> In level levels ->
    exists depth, depth < length levels /\ level_ok depth m level.
  Proof.
    induction levels as [| first above IH]; [easy |]. intros [Hfirst Habove] [<- | Hin].
    - exists (length above). auto.
    - destruct (IH Habove Hin) as (depth & ? & ?). exists depth. cbn. auto.
  Qed.
End Size.
