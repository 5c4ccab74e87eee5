(** The multi-pass algorithm (Algorithm 7), as a machine whose state is a list of numbers. *)

From Coq Require Export Qround.
From Dicut.Definitions Require Export CallTree Coloring.

(** The paper's k, D and alpha, the number of root edges, and the share taken off the output. *)
Record parameters : Type :=
  { colors : nat; fan_out : nat; root_count : nat; slack : Q; shrink : Q }.

Record multipass_state : Type :=
  MultipassState { seed : list nat; edge_count : nat; roots : reservoir edge; calls : tree }.

(** From the estimates at both ends of each root, to the estimates of the roots. *)
Fixpoint edge_estimates (ends : list Q) : list Q :=
  match ends with
  | tail :: head :: rest => tail * (1 - head) :: edge_estimates rest
  | _ => []
  end.

Section Algorithm.
  Variables (p : parameters) (n : nat).

  Definition with_calls (s : multipass_state) (t : tree) : multipass_state :=
    MultipassState (seed s) (edge_count s) (roots s) t.

  (** The first pass counts the edges, and samples the roots from those that are kept. *)
  Definition root_step (s : multipass_state) (e : edge) : random multipass_state :=
    r <- (if monochromatic (hash_color (colors p) (seed s)) e then Ret (roots s)
          else offer (root_count p) (roots s) e) ;;
    Ret (MultipassState (seed s) (S (edge_count s)) r (calls s)).

  Definition call_step (s : multipass_state) (e : edge) : random multipass_state :=
    t <- tree_step (hash_color (colors p) (seed s)) (fan_out p) (calls s) e ;; Ret (with_calls s t).

  Definition multipass_machine : machine multipass_state := {|
    passes := S (colors p);
    init := drawn <- color_seed (colors p) n ;;
            Ret (MultipassState drawn 0 empty_reservoir (plant []));
    step := fun pass => match pass with O => root_step | S _ => call_step end;
    end_pass := fun pass s =>
      Ret (with_calls s match pass with
                        | O => plant (write_edges (slots (roots s)))
                        | S _ => grow (calls s)
                        end);
    output := fun s =>
      of_nat (offered (roots s)) / of_nat (edge_count s)
      * ((1 - shrink p) * average (edge_estimates (tree_estimates (slack p) (calls s))))
  |}.
End Algorithm.

(** * The state as numbers *)

Definition write_call (c : call) : list nat :=
  subject c :: pack [side_numbers (into c); side_numbers (out_of c)].
Definition write_level (level : list call) : list nat := pack (map write_call level).
Definition write_multipass (s : multipass_state) : list nat :=
  pack (seed s :: (edge_count s :: offered (roots s) :: write_edges (slots (roots s)))
        :: map write_level (active (calls s) :: finished (calls s))).

Definition read_side (words : list nat) : side :=
  Side (nth 0 words O) (Reservoir (nth 1 words O) (skipn 2 words)).
Definition read_call (words : list nat) : call :=
  let sides := unpack (tl words) in
  Call (hd O words) (read_side (nth 0 sides [])) (read_side (nth 1 sides [])).
Definition read_level (words : list nat) : list call := map read_call (unpack words).
Definition read_multipass (words : list nat) : multipass_state :=
  let rows := unpack words in
  let counts := nth 1 rows [] in
  MultipassState (nth 0 rows []) (nth 0 counts O)
                 (Reservoir (nth 1 counts O) (read_edges (skipn 2 counts)))
                 (Tree (read_level (nth 2 rows [])) (map read_level (skipn 3 rows))).

(** The algorithm for graphs on the vertices 0, ..., n - 1. *)
Definition multipass_algorithm (p : parameters) (n : nat) : streaming_algorithm :=
  encoded write_multipass read_multipass (multipass_machine p n).

(** * The constants *)

(** For an accuracy of 1/j. The paper's are k = 200/epsilon - 1, D = R = epsilon^(-100 k),
    alpha = epsilon^5 and a shrink of 100 epsilon^5. *)
Definition parameters_at (j : nat) : parameters :=
  let D := (16 * (j * j))%nat in
  {| colors := 20 * j; fan_out := D; root_count := 180 * D; slack := 0;
    shrink := / (6 * of_nat j) |}.

Definition parameters_for (epsilon : Q) : parameters :=
  parameters_at (Z.to_nat (Qceiling (/ epsilon))).
