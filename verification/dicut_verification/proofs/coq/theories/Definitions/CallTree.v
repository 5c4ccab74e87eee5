(** P as a streaming algorithm (Section 7.4): each pass finds one more level of its calls. *)

From Dicut.Definitions Require Export Machine SampledPos.

(** * Reservoir sampling *)

Record reservoir (A : Type) : Type := Reservoir { offered : nat; slots : list A }.
Arguments Reservoir {A}.
Arguments offered {A}.
Arguments slots {A}.

Definition empty_reservoir {A} : reservoir A := Reservoir 0 [].

(** The i-th item replaces each of the D slots independently, with probability 1/i. *)
Definition offer {A} (D : nat) (r : reservoir A) (item : A) : random (reservoir A) :=
  let count := S (offered r) in
  let held := match slots r with [] => repeat item D | _ => slots r end in
  new <- each (fun old => i <- below count ;; Ret (if (i =? 0)%nat then item else old)) held ;;
  Ret (Reservoir count new).

(** * One call of P *)

(** What a call learns of the edges into, or out of, its vertex: the number that go to higher
    colours, and the number and a sample of those that go to lower ones. *)
Record side : Type := Side { higher : nat; lower : reservoir vertex }.
Record call : Type := Call { subject : vertex; into : side; out_of : side }.

Definition new_call (v : vertex) : call := Call v (Side 0 empty_reservoir) (Side 0 empty_reservoir).
Definition children (c : call) : list vertex := slots (lower (into c)) ++ slots (lower (out_of c)).

Section Seeing.
  Variables (chi : coloring) (D : nat).

  Definition see_neighbor (v : vertex) (s : side) (u : vertex) : random side :=
    if (chi u <? chi v)%nat then r <- offer D (lower s) u ;; Ret (Side (higher s) r)
    else if (chi v <? chi u)%nat then Ret (Side (S (higher s)) (lower s))
    else Ret s.

  Definition see_edge (c : call) (e : edge) : random call :=
    let v := subject c in
    into' <- (if (snd e =? v)%nat then see_neighbor v (into c) (fst e) else Ret (into c)) ;;
    out_of' <- (if (fst e =? v)%nat then see_neighbor v (out_of c) (snd e) else Ret (out_of c)) ;;
    Ret (Call v into' out_of').
End Seeing.

(** P at a call's vertex, from the estimates at its children on each side. *)
Definition place (alpha : Q) (c : call) (from_in from_out : list Q) : Q :=
  let count s := of_nat (offered (lower s)) in
  let y s := y_value (of_nat (higher s)) (count s) alpha in
  let z_in := count (into c) * average from_in in
  let z_out := count (out_of c) - count (out_of c) * average from_out in
  cutoff (z_in - z_out) (y (into c)) (y (out_of c)).

(** The same for a level of calls. Each takes its children's estimates from the front. *)
Fixpoint place_level (alpha : Q) (level : list call) (estimates : list Q) : list Q :=
  match level with
  | [] => []
  | c :: others =>
      let ins := length (slots (lower (into c))) in
      let outs := length (slots (lower (out_of c))) in
      let later := skipn ins estimates in
      place alpha c (firstn ins estimates) (firstn outs later)
      :: place_level alpha others (skipn outs later)
  end.

(** * The tree of calls *)

(** The calls that watch this pass, and the finished levels above them, deepest first. *)
Record tree : Type := Tree { active : list call; finished : list (list call) }.

Definition plant (vs : list vertex) : tree := Tree (map new_call vs) [].

Definition tree_step (chi : coloring) (D : nat) (t : tree) (e : edge) : random tree :=
  calls <- each (fun c => see_edge chi D c e) (active t) ;; Ret (Tree calls (finished t)).

Definition grow (t : tree) : tree :=
  Tree (map new_call (flat_map children (active t))) (active t :: finished t).

(** The estimates at the vertices that were planted. After enough passes no call is active, and
    the 1/2 is not used. *)
Definition tree_estimates (alpha : Q) (t : tree) : list Q :=
  fold_left (fun estimates level => place_level alpha level estimates) (finished t)
            (map (fun _ => 1 # 2) (active t)).

(** P(v), in a given number of passes, under a colouring that is given. *)
Definition pos_machine (chi : coloring) (alpha : Q) (D count : nat) (v : vertex) :
  machine tree := {|
  passes := count;
  init := Ret (plant [v]);
  step := fun _ => tree_step chi D;
  end_pass := fun _ t => Ret (grow t);
  output := fun t => hd 0 (tree_estimates alpha t)
|}.

(** Every number in a tree. *)
Definition side_numbers (s : side) : list nat := higher s :: offered (lower s) :: slots (lower s).
Definition call_numbers (c : call) : list nat :=
  subject c :: side_numbers (into c) ++ side_numbers (out_of c).
Definition tree_numbers (t : tree) : list nat :=
  flat_map (flat_map call_numbers) (active t :: finished t).
