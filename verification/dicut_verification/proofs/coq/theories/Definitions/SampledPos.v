(** The sampled estimate P of pos, and the estimates of the cut made from it (Sections 7.2, 7.3). *)

From Dicut.Definitions Require Export Pos Laws.

(** A sum over some neighbours, scaled up from D of them. Each gets a fresh estimate. *)
Definition scaled_sum (D : nat) (estimate : vertex -> random Q) (lower : list vertex) : random Q :=
  drawn <- sample D lower ;; estimates <- each estimate drawn ;;
  Ret (size lower * average estimates).

Section Sampling.
  Variables (G : graph) (chi : coloring) (alpha : Q) (D : nat).

  (** Z_in - Z_out. *)
  Definition sampled_difference (estimate : vertex -> random Q) (v : vertex) : random Q :=
    sum_in <- scaled_sum D estimate (in_low G chi v) ;;
    sum_out <- scaled_sum D estimate (out_low G chi v) ;;
    Ret (sum_in - (size (out_low G chi v) - sum_out)).

  Definition sampled_position (estimate : vertex -> random Q) (v : vertex) : random Q :=
    z <- sampled_difference estimate v ;; Ret (cutoff z (y_in G chi alpha v) (y_out G chi alpha v)).

  Fixpoint sampled_levels (levels : nat) : vertex -> random Q :=
    match levels with
    | O => fun _ => Ret (1 # 2)
    | S lower => sampled_position (sampled_levels lower)
    end.

  (** Algorithm 5. Colours fall along the recursion, so it never reaches the 1/2: see
      [sampled_pos_equation] in Proofs/Sampling/Recursion.v. *)
  Definition sampled_pos (v : vertex) : random Q := sampled_levels (S (chi v)) v.

  Definition sampled_edge (e : edge) : random Q :=
    tail <- sampled_pos (fst e) ;; head <- sampled_pos (snd e) ;; Ret (tail * (1 - head)).

  (** The mean of the estimates of R uniform edges, from [edges]. *)
  Definition sampled_mean (R : nat) (edges : graph) : random Q :=
    drawn <- sample R edges ;; estimates <- each sampled_edge drawn ;; Ret (average estimates).

  (** Algorithm 7 under one colouring, with the erratum's factor |E'| / |E|. *)
  Definition multipass_estimate (R : nat) (shrink : Q) : random Q :=
    let kept := drop_monochromatic G chi in
    estimate <- sampled_mean R kept ;; Ret (size kept / size G * ((1 - shrink) * estimate)).
End Sampling.
