(** A small fan-out is enough. *)

From Dicut.Definitions Require Import SampledPos.

(** This project's result, not the paper's. With D samples on each side of each vertex, the
    estimate P(u) (1 - P(v)) of a uniform edge has a mean between maxval/2 - (alpha + 1/sqrt D)/4
    and maxval, whatever the number of colours. eta stands for any rational at least 1/sqrt D. *)
Definition fan_out_suffices : Prop :=
  forall G chi alpha D eta,
  proper G chi -> 0 <= alpha -> 0 <= eta -> 1 <= of_nat D * (eta * eta) ->
  let earned := mean (fun e => expected (sampled_edge G chi alpha D e)) G in
  (1 # 2) * max_value G - (1 # 4) * (alpha + eta) <= earned <= max_value G.
