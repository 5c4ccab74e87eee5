(** The streaming model of all three theorems.

    A machine sees the edges one at a time, in one or more passes, and carries nothing but its
    state from one edge to the next. Its coins are fresh, so any it needs again must be in the
    state. Space is the size of the state in bits. Time, and scratch space within one step or
    within [output], are not counted. *)
From Dicut.Definitions Require Export Random.

Record machine (state : Type) : Type := {
  passes : nat;
  init : random state;
  (** From the number of the pass (counted from 0), the state and an edge, to the next state. *)
  step : nat -> state -> nat * nat -> random state;
  (** Runs once at the end of each pass. *)
  end_pass : nat -> state -> random state;
  output : state -> Q
}.
Arguments passes {state}.
Arguments init {state}.
Arguments step {state}.
Arguments end_pass {state}.
Arguments output {state}.

Section Running.
  Context {state : Type} (M : machine state).

  Fixpoint feed (pass : nat) (s : state) (edges : list (nat * nat)) : random state :=
    match edges with
    | [] => Ret s
    | e :: rest => next <- step M pass s e ;; feed pass next rest
    end.

  (** The state after [count] whole passes over the stream, each in the same order. *)
  Fixpoint after (stream : list (nat * nat)) (count : nat) : random state :=
    match count with
    | O => init M
    | S pass => s <- after stream pass ;; last <- feed pass s stream ;; end_pass M pass last
    end.

  Definition run (stream : list (nat * nat)) : random Q :=
    s <- after stream (passes M) ;; Ret (output M s).

  (** On every run, the state has the property: between passes, and after every edge. *)
  Definition always (stream : list (nat * nat)) (property : state -> Prop) : Prop :=
    (forall count s, (count <= passes M)%nat -> In s (support (after stream count)) -> property s)
    /\ (forall pass seen rest first s,
          (pass < passes M)%nat -> stream = seen ++ rest ->
          In first (support (after stream pass)) -> In s (support (feed pass first seen)) ->
          property s).
End Running.

(** * Space *)

(** The theorems are about machines whose state is a list of numbers. *)
Definition streaming_algorithm : Type := machine (list nat).

(** The binary digits of all its numbers. Marking where each number ends at most doubles this. *)
Definition bits (s : list nat) : nat := list_sum (map (fun x => S (Nat.log2 x)) s).

Definition runs_in_space (M : streaming_algorithm) (stream : list (nat * nat)) (space : nat) :=
  always M stream (fun s => (bits s <= space)%nat).

(** * Accuracy *)

Definition approximates (epsilon best estimate : Q) : bool :=
  Qle_bool (((1 # 2) - epsilon) * best) estimate && Qle_bool estimate best.

(** * Writing a structured state as numbers *)

(** The same machine, with its state written out after each move and read back for the next. *)
Definition encoded {state} (write : state -> list nat) (read : list nat -> state)
    (M : machine state) : streaming_algorithm := {|
  passes := passes M;
  init := s <- init M ;; Ret (write s);
  step := fun pass words e => s <- step M pass (read words) e ;; Ret (write s);
  end_pass := fun pass words => s <- end_pass M pass (read words) ;; Ret (write s);
  output := fun words => output M (read words)
|}.

(** Several lists as one: each number goes up by 1, and a 0 ends each list. *)
Definition pack (rows : list (list nat)) : list nat := flat_map (fun row => map S row ++ [O]) rows.

Fixpoint unpack (words : list nat) : list (list nat) :=
  match words with
  | [] => []
  | O :: rest => [] :: unpack rest
  | S x :: rest => let rows := unpack rest in (x :: hd [] rows) :: tl rows
  end.

Definition write_edges (edges : list (nat * nat)) : list nat :=
  flat_map (fun e => [fst e; snd e]) edges.

Fixpoint read_edges (words : list nat) : list (nat * nat) :=
  match words with
  | u :: v :: rest => (u, v) :: read_edges rest
  | _ => []
  end.
