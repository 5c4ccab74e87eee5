(** pos is a 1/2-approximation (Section 7.1). Losses count edges, so they are m times the
    paper's. *)

From Dicut.Definitions Require Import Telescope.

(** Lemma 7.9. On every properly coloured graph, with any number of colours, pos earns at least
    1/2 - alpha of the best cut, and no more than all of it. The second part is the sharper bound
    that its proof gives. *)
Definition pos_half_approximation : Prop :=
  forall G chi alpha, proper G chi -> 0 <= alpha ->
  ((1 # 2) - alpha) * max_value G <= value G (pos G chi alpha) <= max_value G
  /\ 2 * max_value G - alpha <= 4 * value G (pos G chi alpha).

(** Lemma 7.11. What a step loses depends only on the neighbours of the vertex w that moves.
    The paper takes x to be Boolean; here it is any assignment. *)
Definition piece : Prop :=
  forall G chi alpha order j w x,
  proper G chi -> color_order G chi order -> nth_error order j = Some w ->
  let p := pos G chi alpha in
  let x_in := sum x (in_high G chi w) in
  let x_out := sum (fun u => 1 - x u) (out_high G chi w) in
  step_loss G chi alpha order j x
    == (x w - p w) * (z_out G chi p w - z_in G chi p w + x_out - x_in).

(** Lemma 7.12. A step loses at most a_in a_out / (a_in + a_out) edges if both stakes are
    positive, and none otherwise. The paper says so of a best cut; here x is any Boolean one. *)
Definition piece_opt : Prop :=
  forall G chi alpha order j w x,
  proper G chi -> 0 <= alpha -> color_order G chi order -> nth_error order j = Some w ->
  boolean x ->
  step_loss G chi alpha order j x <= piece_opt_bound (a_in G chi alpha w) (a_out G chi alpha w).

(** Lemma 7.13. In one step, the assignments that start at all 0 and at all 1 together gain twice
    what a Boolean x loses, less alpha for each edge from w to a lower colour. *)
Definition telescope_step : Prop :=
  forall G chi alpha order j w x,
  proper G chi -> 0 <= alpha -> color_order G chi order -> nth_error order j = Some w ->
  boolean x ->
  let loss := step_loss G chi alpha order j in
  2 * loss x - alpha * low G chi w <= - loss (fun _ => 0) - loss (fun _ => 1).

(** Not in the paper. With colours from 1 up, d + 1 simultaneous steps from 1/2 put the lowest
    d + 1 colours at pos. The second part says that this pos obeys Algorithm 4's equation. *)
Definition pos_at_depth : Prop :=
  forall G chi alpha v, (forall u, 1 <= chi u)%nat ->
  (forall d, (chi v <= d + 1)%nat -> pos_at_depth G chi alpha d v = pos G chi alpha v)
  /\ pos G chi alpha v = position G chi alpha (pos G chi alpha) v.
