(** The algorithm for one pass in a random order (Section 6). *)

From Dicut.Definitions Require Export Cone Coloring Machine.

Definition same_edge (e e' : edge) : bool := (fst e =? fst e')%nat && (snd e =? snd e')%nat.

(** A root edge, and the edges that are stored for it, itself among them. *)
Notation slot := (nat * nat * list (nat * nat))%type (only parsing).

Section Colored.
  Variable chi : coloring.

  (** * What a root sees *)

  (** Store an edge if it touches the root's cone in the edges stored so far. *)
  Definition grow (root : edge) (stored : graph) (e : edge) : graph :=
    if touches (edge_cone stored chi root) e then e :: stored else stored.

  Definition visible (root : edge) (later : graph) : graph := fold_left (grow root) later [root].

  (** Each edge of the stream as a root, with what it sees of the edges after it. *)
  Fixpoint rootings (stream : graph) : list slot :=
    match stream with
    | [] => []
    | e :: later => (e, visible e later) :: rootings later
    end.

  (** What each copy of the root sees. *)
  Definition views (root : edge) (stream : graph) : list graph :=
    map snd (filter (fun s => same_edge root (fst s)) (rootings stream)).

  (** What a uniform copy of the root sees, when H arrives in a uniform order. *)
  Definition view (root : edge) (H : graph) : random graph :=
    stream <- shuffle H ;; choose [] (views root stream).

  (** * Undoing what it misses

      The weight of H is chosen so that the mean weight of a view of H is the root's score in H.
      A view is all of H or has fewer edges, so this solves a triangular system, as the paper's
      inverse of M does. A weight may be negative. *)
  Fixpoint weight_within (fuel : nat) (root : edge) (H : graph) : Q :=
    match fuel with
    | O => 0
    | S less =>
        let whole (V : graph) := (length V =? length H)%nat in
        let partial :=
          expect (view root H) (fun V => if whole V then 0 else weight_within less root V) in
        (score H chi root - partial) / probability (view root H) whole
    end.

  Definition weight (root : edge) (H : graph) : Q := weight_within (S (length H)) root H.

  Definition slot_weight (s : slot) : Q := weight (fst s) (snd s).

  (** Reservoir sampling: after [count] edges, the next becomes the root with chance
      1 / (count + 1). *)
  Definition offer (count : nat) (e : edge) (s : slot) : random slot :=
    Pick count (fun i => Ret (if (i =? 0)%nat then (e, [e]) else (fst s, grow (fst s) (snd s) e))).
End Colored.

(** * The machine *)

Record memory : Type := { seed : list nat; count : nat; prefix : graph; slots : list slot }.

(** The first edge replaces it. *)
Definition empty_slot : slot := ((0, 0)%nat, []).

(** k colours, t roots, and names below n. A stream of at most [budget] edges is answered exactly.
    Otherwise the answer is the mean weight, less [shift] so that it seldom overshoots. *)
Definition random_order_machine (k t budget : nat) (shift : Q) (n : nat) : machine memory := {|
  passes := 1;
  init := r <- color_seed k n ;; Ret (Build_memory r 0 [] (repeat empty_slot t));
  step := fun _ s e =>
    next <- each (offer (hash_color k (seed s)) (count s) e) (slots s) ;;
    Ret (Build_memory (seed s) (S (count s)) (firstn budget (prefix s ++ [e])) next);
  end_pass := fun _ s => Ret s;
  output := fun s =>
    if (count s <=? budget)%nat then max_value (prefix s)
    else mean (slot_weight (hash_color k (seed s))) (slots s) - shift
|}.

Definition write_slot (s : slot) : list nat := write_edges (fst s :: snd s).

Definition read_slot (words : list nat) : slot :=
  (hd (0, 0)%nat (read_edges words), tl (read_edges words)).

Definition write_memory (s : memory) : list nat :=
  pack (seed s :: [count s] :: write_edges (prefix s) :: map write_slot (slots s)).

Definition read_memory (words : list nat) : memory :=
  match unpack words with
  | r :: [c] :: first :: rest => Build_memory r c (read_edges first) (map read_slot rest)
  | _ => Build_memory [] 0 [] []
  end.

Definition random_order_algorithm (k t budget : nat) (shift : Q) (n : nat) : streaming_algorithm :=
  encoded write_memory read_memory (random_order_machine k t budget shift n).
