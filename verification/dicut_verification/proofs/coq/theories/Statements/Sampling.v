(** How close the sampled estimates come to pos (Sections 7.2 and 7.3).

    alpha, the fan-out D and the tolerances are free. The paper's lemmas are these at its own
    constants; the inequalities between those constants are not part of these statements. *)

From Dicut.Definitions Require Import SampledPos Tails.

(** At each of these vertices, the mean of P is within b of pos. *)
Definition biased_at_most (b : Q) G chi alpha D (vs : list vertex) : Prop :=
  forall u, In u vs -> Qabs (expected (sampled_pos G chi alpha D u) - pos G chi alpha u) <= b.

(** P(u) misses pos(u) by delta or more with probability at most delta. *)
Definition accurate_at (delta : Q) G chi alpha D (u : vertex) : Prop :=
  miss_chance (sampled_pos G chi alpha D u) (pos G chi alpha u) delta <= delta.

(** Lemma 7.17, one colour of its induction, with the constants free. If the lower neighbours have
    bias at most b, then Pr[|P(v) - pos(v)| >= (b + t) / alpha] <= 4 exp(-2 D t^2). *)
Definition sampled_pos_accuracy : Prop :=
  forall G chi alpha D v b t, 0 < alpha -> (0 < D)%nat -> 0 <= b -> 0 < t ->
  biased_at_most b G chi alpha D (in_low G chi v ++ out_low G chi v) ->
  exponentially_small (miss_chance (sampled_pos G chi alpha D v) (pos G chi alpha v) ((b + t) / alpha))
                      4 (2 * of_nat D * (t * t)).

(** Claim 7.19, for any delta. If Pr[|P(u) - pos(u)| >= delta] <= delta, then the mean of P(u) is
    within 2 delta of pos(u). *)
Definition sampled_pos_mean : Prop :=
  forall G chi alpha D u delta,
  accurate_at delta G chi alpha D u -> biased_at_most (2 * delta) G chi alpha D [u].

(** Claim 7.20, with the constants free. On either side of v, the mean of pos over D sampled lower
    neighbours misses its mean over all of them by t with probability at most 2 exp(-2 D t^2). *)
Definition neighbor_sample_concentration : Prop :=
  forall G chi alpha D v lower t,
  lower = in_low G chi v \/ lower = out_low G chi v -> lower <> [] -> (0 < D)%nat -> 0 < t ->
  let p := pos G chi alpha in
  exponentially_small (miss_chance (drawn <- sample D lower ;; Ret (mean p drawn)) (mean p lower) t)
                      2 (2 * of_nat D * (t * t)).

(** Claim 7.21, with the constants free. Z_in misses z_in by b + t for each of its edges with
    probability at most 2 exp(-2 D t^2), and likewise Z_out. *)
Definition sampled_z_accuracy : Prop :=
  forall G chi alpha D v b t, (0 < D)%nat -> 0 < t ->
  let into := in_low G chi v in
  let out_of := out_low G chi v in
  let Z_in := scaled_sum D (sampled_pos G chi alpha D) into in
  let Z_out := total <- scaled_sum D (sampled_pos G chi alpha D) out_of ;; Ret (size out_of - total) in
  (into <> [] -> biased_at_most b G chi alpha D into ->
   exponentially_small (miss_chance Z_in (z_in G chi (pos G chi alpha) v) ((b + t) * size into))
                       2 (2 * of_nat D * (t * t))) /\
  (out_of <> [] -> biased_at_most b G chi alpha D out_of ->
   exponentially_small (miss_chance Z_out (z_out G chi (pos G chi alpha) v) ((b + t) * size out_of))
                       2 (2 * of_nat D * (t * t))).

(** Corollary 7.22, with the constants free. Z_in - Z_out misses z_in - z_out by b + t for each edge
    to a lower colour with probability at most 4 exp(-2 D t^2). *)
Definition sampled_z_difference : Prop :=
  forall G chi alpha D v b t, 0 < low G chi v -> (0 < D)%nat -> 0 < t ->
  biased_at_most b G chi alpha D (in_low G chi v ++ out_low G chi v) ->
  let Z := sampled_difference G chi D (sampled_pos G chi alpha D) v in
  let z := z_in G chi (pos G chi alpha) v - z_out G chi (pos G chi alpha) v in
  exponentially_small (miss_chance Z z ((b + t) * low G chi v)) 4 (2 * of_nat D * (t * t)).

(** Lemma 7.24, for any delta, and with 2 delta for the paper's 5 delta. If P is accurate at both
    ends of an edge, so is the edge's estimate. *)
Definition sampled_edge_accuracy : Prop :=
  forall G chi alpha D u v delta,
  accurate_at delta G chi alpha D u -> accurate_at delta G chi alpha D v ->
  miss_chance (sampled_edge G chi alpha D (u, v)) (edge_value (pos G chi alpha) (u, v)) (2 * delta)
  <= 2 * delta.

(** Corollary 7.25, for any delta, and with 4 delta for the paper's 10 delta. If P is accurate at
    both ends of an edge, the edge's estimate has a small bias. *)
Definition sampled_edge_mean : Prop :=
  forall G chi alpha D u v delta,
  accurate_at delta G chi alpha D u -> accurate_at delta G chi alpha D v ->
  Qabs (expected (sampled_edge G chi alpha D (u, v)) - edge_value (pos G chi alpha) (u, v))
  <= 4 * delta.

(** Lemma 7.26, with the constants free, and for any fractional x in the place of pos. Its value on
    R sampled edges misses its value by t with probability at most 2 exp(-2 R t^2). *)
Definition edge_sample_concentration : Prop :=
  forall G x R t, G <> [] -> fractional x -> (0 < R)%nat -> 0 < t ->
  exponentially_small (miss_chance (drawn <- sample R G ;; Ret (value drawn x)) (value G x) t)
                      2 (2 * of_nat R * (t * t)).

(** Lemma 7.27, with the constants free. If no edge's estimate has a bias above b, the mean of R of
    them misses val(pos) by b + t with probability at most 2 exp(-2 R t^2). When it does not, and
    b + t <= s/4, shrinking it by the share s puts it between (1/2 - alpha - 3s/2) maxval and maxval. *)
Definition sampled_value_accuracy : Prop :=
  forall G chi alpha D R b t, proper G chi -> G <> [] -> 0 <= alpha -> (0 < R)%nat -> 0 < t ->
  let p := pos G chi alpha in
  (forall e, In e G -> Qabs (expected (sampled_edge G chi alpha D e) - edge_value p e) <= b) ->
  exponentially_small (miss_chance (sampled_mean G chi alpha D R G) (value G p) (b + t))
                      2 (2 * of_nat R * (t * t)) /\
  forall estimate s, Qabs (estimate - value G p) < b + t -> b + t <= (1 # 4) * s -> s <= 1 ->
  ((1 # 2) - alpha - (3 # 2) * s) * max_value G <= (1 - s) * estimate <= max_value G.
