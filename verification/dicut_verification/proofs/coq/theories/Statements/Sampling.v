(** How close the sampled estimates come to pos (Sections 7.2 and 7.3).

    Each statement has two parts: the bound with alpha, the fan-out D and the tolerances free, and
    then the paper's own lemma, at its constants. *)

From Dicut.Definitions Require Import SampledPos Tails PaperConstants Machine.

(** At each of these vertices, the mean of P is within b of pos. *)
Definition biased_at_most (b : Q) G chi alpha D (vs : list vertex) : Prop :=
  forall u, In u vs -> Qabs (expected (sampled_pos G chi alpha D u) - pos G chi alpha u) <= b.

(** P(u) misses pos(u) by delta or more with probability at most delta. *)
Definition accurate_at (delta : Q) G chi alpha D (u : vertex) : Prop :=
  miss_chance (sampled_pos G chi alpha D u) (pos G chi alpha u) delta <= delta.

(** Lemma 7.17. With the constants free: if the lower neighbours have bias at most b, then Pr[|P(v)
    - pos(v)| >= (b + t) / alpha] <= 4 exp(-2 D t^2). At the paper's constants: P(v) misses pos(v)
    by delta_a with probability at most delta_a, where a is the colour of v. *)
Definition sampled_pos_accuracy : Prop :=
  (forall G chi alpha D v b t, 0 < alpha -> (0 < D)%nat -> 0 <= b -> 0 < t ->
   biased_at_most b G chi alpha D (in_low G chi v ++ out_low G chi v) ->
   exponentially_small
     (miss_chance (sampled_pos G chi alpha D v) (pos G chi alpha v) ((b + t) / alpha))
                       4 (2 * of_nat D * (t * t)))
  /\
  (forall epsilon k D chi G v, paper_setting epsilon k D chi ->
   accurate_at (tolerance epsilon k (chi v)) G chi (epsilon ^ 5) D v).

(** Claim 7.19. If Pr[|P(u) - pos(u)| >= delta] <= delta, then the mean of P(u) is within 2 delta of
    pos(u). At the paper's constants, it is within 2 delta_(a-1) at every colour below a. *)
Definition sampled_pos_mean : Prop :=
  (forall G chi alpha D u delta,
   accurate_at delta G chi alpha D u -> biased_at_most (2 * delta) G chi alpha D [u])
  /\
  (forall epsilon k D chi G a vs, paper_setting epsilon k D chi ->
   (forall u, In u vs -> chi u < a)%nat ->
   biased_at_most (2 * tolerance epsilon k (a - 1)) G chi (epsilon ^ 5) D vs).

(** Claim 7.20. On either side of v, the mean of pos over D sampled lower neighbours misses its mean
    over all of them by t with probability at most 2 exp(-2 D t^2). At the paper's constants, it
    misses by delta_(a-1) with probability at most delta_(a-1), where a is the colour of v. *)
Definition neighbor_sample_concentration : Prop :=
  (forall G chi alpha D v lower t,
   lower = in_low G chi v \/ lower = out_low G chi v -> lower <> [] -> (0 < D)%nat -> 0 < t ->
   let p := pos G chi alpha in
   exponentially_small
     (miss_chance (drawn <- sample D lower ;; Ret (mean p drawn)) (mean p lower) t)
                       2 (2 * of_nat D * (t * t)))
  /\
  (forall epsilon k D chi G v lower, paper_setting epsilon k D chi ->
   lower = in_low G chi v \/ lower = out_low G chi v -> lower <> [] ->
   let p := pos G chi (epsilon ^ 5) in
   let delta := tolerance epsilon k (chi v - 1) in
   miss_chance (drawn <- sample D lower ;; Ret (mean p drawn)) (mean p lower) delta <= delta).

(** Claim 7.21. Z_in misses z_in by b + t for each of its edges with probability at most 2 exp(-2 D
    t^2), and likewise Z_out. At the paper's constants, each misses by 10 delta_(a-1) an edge with
    probability at most 2 delta_(a-1). The paper writes > for >=, and so need not exclude an empty
    part, where Z = z = 0. *)
Definition sampled_z_accuracy : Prop :=
  (forall G chi alpha D v b t, (0 < D)%nat -> 0 < t ->
   let into := in_low G chi v in
   let out_of := out_low G chi v in
   let Z_in := scaled_sum D (sampled_pos G chi alpha D) into in
   let Z_out := total <- scaled_sum D (sampled_pos G chi alpha D) out_of ;;
   Ret (size out_of - total) in
   (into <> [] -> biased_at_most b G chi alpha D into ->
    exponentially_small (miss_chance Z_in (z_in G chi (pos G chi alpha) v) ((b + t) * size into))
                        2 (2 * of_nat D * (t * t))) /\
   (out_of <> [] -> biased_at_most b G chi alpha D out_of ->
    exponentially_small
      (miss_chance Z_out (z_out G chi (pos G chi alpha) v) ((b + t) * size out_of))
                        2 (2 * of_nat D * (t * t))))
  /\
  (forall epsilon k D chi G v, paper_setting epsilon k D chi ->
   let p := pos G chi (epsilon ^ 5) in
   let P := sampled_pos G chi (epsilon ^ 5) D in
   let delta := tolerance epsilon k (chi v - 1) in
   let into := in_low G chi v in
   let out_of := out_low G chi v in
   let Z_out := total <- scaled_sum D P out_of ;; Ret (size out_of - total) in
   (into <> [] ->
    miss_chance (scaled_sum D P into) (z_in G chi p v) (10 * delta * size into) <= 2 * delta) /\
   (out_of <> [] -> miss_chance Z_out (z_out G chi p v) (10 * delta * size out_of) <= 2 * delta)).

(** Corollary 7.22. Z_in - Z_out misses z_in - z_out by b + t for each edge to a lower colour with
    probability at most 4 exp(-2 D t^2). At the paper's constants, it misses by 10 delta_(a-1) an
    edge with probability at most 4 delta_(a-1). *)
Definition sampled_z_difference : Prop :=
  (forall G chi alpha D v b t, 0 < low G chi v -> (0 < D)%nat -> 0 < t ->
   biased_at_most b G chi alpha D (in_low G chi v ++ out_low G chi v) ->
   let Z := sampled_difference G chi D (sampled_pos G chi alpha D) v in
   let z := z_in G chi (pos G chi alpha) v - z_out G chi (pos G chi alpha) v in
   exponentially_small (miss_chance Z z ((b + t) * low G chi v)) 4 (2 * of_nat D * (t * t)))
  /\
  (forall epsilon k D chi G v, paper_setting epsilon k D chi -> 0 < low G chi v ->
   let p := pos G chi (epsilon ^ 5) in
   let Z := sampled_difference G chi D (sampled_pos G chi (epsilon ^ 5) D) v in
   let delta := tolerance epsilon k (chi v - 1) in
   miss_chance Z (z_in G chi p v - z_out G chi p v) (10 * delta * low G chi v) <= 4 * delta).

(** Lemma 7.24, with 2 delta for the paper's 5 delta. If P is accurate at both ends of an edge, so
    is the edge's estimate. At the paper's constants, this holds of every edge, at delta_k. *)
Definition sampled_edge_accuracy : Prop :=
  (forall G chi alpha D u v delta,
   accurate_at delta G chi alpha D u -> accurate_at delta G chi alpha D v ->
   miss_chance (sampled_edge G chi alpha D (u, v)) (edge_value (pos G chi alpha) (u, v)) (2 * delta)
   <= 2 * delta)
  /\
  (forall epsilon k D chi G e, paper_setting epsilon k D chi ->
   let delta := tolerance epsilon k k in
   miss_chance (sampled_edge G chi (epsilon ^ 5) D e) (edge_value (pos G chi (epsilon ^ 5)) e)
               (2 * delta) <= 2 * delta).

(** Corollary 7.25. If P is accurate at both ends of an edge, the edge's estimate has a bias of at
    most 4 delta. At the paper's constants, every edge's is at most 10 delta_k < epsilon^5. *)
Definition sampled_edge_mean : Prop :=
  (forall G chi alpha D u v delta,
   accurate_at delta G chi alpha D u -> accurate_at delta G chi alpha D v ->
   Qabs (expected (sampled_edge G chi alpha D (u, v)) - edge_value (pos G chi alpha) (u, v))
   <= 4 * delta)
  /\
  (forall epsilon k D chi G e, paper_setting epsilon k D chi ->
   let alpha := epsilon ^ 5 in
   Qabs (expected (sampled_edge G chi alpha D e) - edge_value (pos G chi alpha) e)
   <= 10 * tolerance epsilon k k < epsilon ^ 5).

(** Lemma 7.26. The value of a fractional x on R sampled edges misses its value by t with
    probability at most 2 exp(-2 R t^2). On the paper's D edges, it misses by epsilon^5 with
    probability at most epsilon^20. *)
Definition edge_sample_concentration : Prop :=
  (forall G x R t, G <> [] -> fractional x -> (0 < R)%nat -> 0 < t ->
   exponentially_small (miss_chance (drawn <- sample R G ;; Ret (value drawn x)) (value G x) t)
                       2 (2 * of_nat R * (t * t)))
  /\
  (forall epsilon k D chi G x, paper_setting epsilon k D chi -> G <> [] -> fractional x ->
   miss_chance (drawn <- sample D G ;; Ret (value drawn x)) (value G x) (epsilon ^ 5)
   <= epsilon ^ 20).

(** Lemma 7.27. If no edge's estimate has a bias above b, the mean of R of them misses val(pos) by b
    + t with probability at most 2 exp(-2 R t^2). When it does not, and b + t <= s/4, shrinking it
    by the share s puts it between (1/2 - alpha - 3s/2) maxval and maxval. At the paper's constants,
    the ratio is 1/2 - 200 epsilon^5, except with probability epsilon^10. *)
Definition sampled_value_accuracy : Prop :=
  (forall G chi alpha D R b t, proper G chi -> G <> [] -> 0 <= alpha -> (0 < R)%nat -> 0 < t ->
   let p := pos G chi alpha in
   (forall e, In e G -> Qabs (expected (sampled_edge G chi alpha D e) - edge_value p e) <= b) ->
   exponentially_small (miss_chance (sampled_mean G chi alpha D R G) (value G p) (b + t))
                       2 (2 * of_nat R * (t * t)) /\
   forall estimate s, Qabs (estimate - value G p) < b + t -> b + t <= (1 # 4) * s -> s <= 1 ->
   ((1 # 2) - alpha - (3 # 2) * s) * max_value G <= (1 - s) * estimate <= max_value G)
  /\
  (forall epsilon k D chi G, paper_setting epsilon k D chi -> proper G chi -> G <> [] ->
   let Out := estimate <- sampled_mean G chi (epsilon ^ 5) D D G ;;
              Ret ((1 - 100 * epsilon ^ 5) * estimate) in
   1 - epsilon ^ 10 <= probability Out (approximates (200 * epsilon ^ 5) (max_value G))).
