"""Subjects to try the audit on. Each in FAULTY has one fault, and each in SOUND has none."""

import math
import os
from collections import Counter

import numpy as np

import dicut

BETA = 149 / 309
SAMPLE = 1000
FAULTY = {}
MOST_EDGES = {}
SOUND = []


def faulty(*checks, most_edges=50):
    """Register the checks that a subject's one fault breaks, and how small a graph can show it."""

    def register(subject):
        FAULTY[subject.name], MOST_EDGES[subject.name] = checks, most_edges
        return subject

    return register


def sound(subject):
    SOUND.append(subject.name)
    return subject


def call_number(functions, index):
    """A task for a container. It lives here because a task must be importable."""
    return functions[index]()


def cgv(bias):
    return bias if bias > 1 / 3 else 1 / 4 + bias**2 / (4 * (1 - 2 * bias))


def total_bias(batches, n, dtype=np.int64):
    surplus, edges = np.zeros(n, dtype), 0
    for batch in batches:
        np.add.at(surplus, batch[:, 0], dtype(1))
        np.add.at(surplus, batch[:, 1], dtype(-1))
        edges += len(batch)
    return float(np.abs(surplus.astype(float)).sum() / (2 * edges))


def from_table(stream):
    return cgv(total_bias(stream.batches(), stream.n))


def ramp(bias, beta=BETA):
    return np.clip(1 / 2 + bias / (2 * beta), 0, 1)


def uniform_sample(stream, rng, size):
    """The edges with the least random keys, and how many edges there were."""
    kept, keys, edges = np.empty((0, 2), np.int64), np.empty(0), 0
    for batch in stream.batches():
        kept, keys = np.concatenate([kept, batch]), np.concatenate([keys, rng.random(len(batch))])
        if len(keys) > size:
            least = np.argpartition(keys, size)[:size]
            kept, keys = kept[least], keys[least]
        edges += len(batch)
    return kept, edges


def snapshot_value(sample, batches):
    """The ramp's value on the sample, from its ends' biases over these batches."""
    tracked = np.unique(sample)
    degrees, edges = np.zeros((2, len(tracked))), 0
    for batch in batches:
        for side in (0, 1):
            at = np.searchsorted(tracked, batch[:, side]) % len(tracked)
            degrees[side] += np.bincount(at[tracked[at] == batch[:, side]], minlength=len(tracked))
        edges += len(batch)
    x = ramp((degrees[0] - degrees[1]) / degrees.sum(axis=0))[np.searchsorted(tracked, sample)]
    return float(np.mean(x[:, 0] * (1 - x[:, 1]))), edges


def hoeffding(sample, edges, failure=0.1):
    return 0 if len(sample) == edges else math.sqrt(math.log(2 / failure) / (2 * len(sample)))


def two_pass(stream, rng, size=SAMPLE):
    sample, _ = uniform_sample(stream, rng, size)
    value, edges = snapshot_value(sample, stream.batches())
    return max(1 / 4, value - hoeffding(sample, edges))


def from_prefix(stream):
    batches = stream.batches()
    first = next(batches)
    sample = first[:SAMPLE]
    value, edges = snapshot_value(sample, (b for part in ([first], batches) for b in part))
    return max(1 / 4, value - hoeffding(sample, edges))


def mean_over_kept(stream, rng, colors):
    """The value of pos on the properly coloured edges, and their share of all edges."""
    edges = np.concatenate(list(stream.batches()))
    color = rng.integers(colors, size=stream.n)
    tails, heads = edges[color[edges[:, 0]] != color[edges[:, 1]]].T
    rising, x = color[tails] < color[heads], np.zeros(stream.n)

    def total(ends, weights):
        return np.bincount(ends, weights, stream.n)

    y_in, y_out = total(heads, ~rising), total(tails, rising)
    for _ in range(colors):
        z = total(heads, rising * x[tails]) - total(tails, ~rising * (1 - x[heads]))
        x, before = (
            np.where(z <= -y_in, 1, np.clip((y_out - z) / np.maximum(y_in + y_out, 1), 0, 1)),
            x,
        )
        if (x == before).all():
            break
    return np.sum(x[tails] * (1 - x[heads])) / max(len(tails), 1), len(tails) / len(edges)


def stepped_ramp(beta, cells):
    def rule(bias):
        if bias == 0:
            return 0.5
        rise = min(0.5, (math.floor(abs(bias) / beta * cells) + 0.5) / (2 * cells))
        return 0.5 + math.copysign(rise, bias)

    return rule


tabled = dicut.estimator(ratio=4 / 9, space="linear")


@sound
@tabled
def exactly_tight(stream, rng):
    return from_table(stream)


@sound
@tabled
def fails_at_half_its_rate(stream, rng):
    return from_table(stream) if rng.random() >= 0.05 else float(rng.integers(2))


@sound
@tabled
def fails_at_its_full_rate(stream, rng):
    return from_table(stream) if rng.random() >= 0.1 else 0.0


@sound
@dicut.estimator(ratio=1 / 4, failure=0)
def quarter(stream, rng):
    print("It talks, and never reads its stream.")
    return 1 / 4


@sound
@dicut.estimator(ratio=0.35, passes=2)
def two_pass_snapshot(stream, rng):
    return two_pass(stream, rng)


@sound
@dicut.estimator(ratio=0.35, order="random")
def random_order_snapshot(stream, rng):
    return from_prefix(stream)


@sound
@dicut.estimator(ratio=0.35, passes=2, space="sqrt", max_degree=4)
def root_n_snapshot(stream, rng):
    return two_pass(stream, rng, SAMPLE + 10 * math.isqrt(stream.n))


@sound
@dicut.estimator(ratio=0.4, passes=2)
def large_fixed_buffer(stream, rng):
    return two_pass(stream, rng, 50_000)


@sound
@dicut.estimator(ratio=1 / 4, space="linear")
def overshoot_repaired(stream, rng):
    mean, kept_share = mean_over_kept(stream, rng, colors=200)
    return max(1 / 4, mean * kept_share)


@faulty("overshoot", most_edges=200)
@dicut.estimator(ratio=1 / 4, space="linear")
def overshoot_as_written(stream, rng):
    """The paper's mean over the kept edges."""
    return max(1 / 4, mean_over_kept(stream, rng, colors=200)[0])


@faulty("space", most_edges=2048)
@dicut.estimator(ratio=1 / 4, space="sublinear", max_degree=3)
def small_guess_space_as_written(stream, rng):
    """The paper's guesses of m: each with K ≤ 1 stores the stream, however long it gets."""
    rates = [min(1, (2**b / 32) ** -0.5) for b in range(int(math.log2(stream.n * 3 / 2)) + 1)]
    salt, kept, edges = int(rng.integers(2**30)), [[] for _ in rates], 0
    for batch in stream.batches():
        height = ((batch + salt) * 2654435761 % 2**32 / 2**32).max(axis=1)
        for sample, rate in zip(kept, rates, strict=True):
            sample.append(batch[height < rate])
        edges += len(batch)
    guess = int(math.log2(edges))
    return cgv(total_bias(kept[guess], stream.n)) if rates[guess] == 1 else 1 / 4


@faulty("ratio")
@dicut.estimator(ratio=4 / 9 + 0.01, space="linear")
def overclaimed_by_a_hundredth(stream, rng):
    return from_table(stream)


@faulty("ratio")
@dicut.estimator(ratio=0.41, space="linear")
def overclaimed_gvv(stream, rng):
    return max(1 / 4, total_bias(stream.batches(), stream.n))


@faulty("ratio", most_edges=2000)
@dicut.estimator(ratio=0.47, passes=2)
def forgets_its_sampling_loss(stream, rng):
    return two_pass(stream, rng)


@faulty("passes")
@tabled
def hidden_second_pass(stream, rng):
    vertices = 1 + max(int(batch.max()) for batch in stream.batches())
    return cgv(total_bias(stream.batches(), vertices))


@faulty("passes", most_edges=7000)
@dicut.estimator(ratio=0.35)
def second_pass_on_long_streams(stream, rng):
    sample, edges = uniform_sample(stream, rng, 5000)
    value, _ = snapshot_value(sample, [sample] if len(sample) == edges else stream.batches())
    return max(1 / 4, value - hoeffding(sample, edges))


@faulty("space", most_edges=2048)
@dicut.estimator(ratio=4 / 9, space="log")
def keeps_every_degree(stream, rng):
    surplus, edges = Counter(), 0
    for u, v in stream:
        surplus[u] += 1
        surplus[v] -= 1
        edges += 1
    return cgv(sum(map(abs, surplus.values())) / (2 * edges))


@faulty("space", most_edges=2048)
@dicut.estimator(ratio=0.35, passes=2, space="log")
def root_n_called_log(stream, rng):
    return two_pass(stream, rng, SAMPLE + 10 * math.isqrt(stream.n))


@faulty("space", most_edges=2048)
@dicut.estimator(ratio=0.35, passes=2, space="sqrt")
def keeps_a_fixed_share(stream, rng):
    return two_pass(stream, rng, SAMPLE + stream.n // 100)


@faulty("overshoot", "ratio", most_edges=2000)
@dicut.estimator(ratio=0.35, order="adversarial")
def needs_a_random_order(stream, rng):
    return from_prefix(stream)


@faulty("overshoot", most_edges=2000)
@dicut.estimator(ratio=0.35, passes=2)
def no_safety_margin(stream, rng):
    return snapshot_value(uniform_sample(stream, rng, SAMPLE)[0], stream.batches())[0]


@faulty("overshoot", most_edges=300)
@dicut.estimator(ratio=1 / 2, space="linear")
def half_of_the_upper_bound(stream, rng):
    return (1 + total_bias(stream.batches(), stream.n)) / 4


@faulty("overshoot", "ratio")
@tabled
def drops_repeated_edges(stream, rng):
    return cgv(total_bias([np.unique(np.concatenate(list(stream.batches())), axis=0)], stream.n))


@faulty("ratio", most_edges=1000)
@tabled
def counters_overflow(stream, rng):
    return cgv(total_bias(stream.batches(), stream.n, np.int8))


@faulty("overshoot", "ratio", most_edges=2000)
@tabled
def resets_for_each_batch(stream, rng):
    return cgv(np.mean([total_bias([batch], stream.n) for batch in stream.batches()]))


@faulty("ratio", most_edges=2500)
@tabled
def ids_wrap_at_16_bits(stream, rng):
    return cgv(total_bias((batch.astype(np.uint16) for batch in stream.batches()), stream.n))


@faulty("ratio")
@tabled
def fails_at_twice_its_rate(stream, rng):
    return from_table(stream) if rng.random() >= 0.2 else 0.0


@faulty("ratio", "overshoot")
@tabled
def each_side_gets_the_whole_rate(stream, rng):
    return from_table(stream) if rng.random() >= 0.2 else 2.0 * rng.integers(2)


@faulty("seeding", most_edges=2000)
@dicut.estimator(ratio=0.35, passes=2)
def ignores_its_generator(stream, rng):
    return two_pass(stream, np.random.default_rng())


@faulty("seeding")
@dicut.estimator(ratio=0.4, space="linear")
def remembers_earlier_runs(stream, rng, history=[]):  # noqa: B006
    history.append(stream.n)
    return from_table(stream) * (1 - 0.01 / len(history))


@faulty("crash")
@tabled
def divides_by_zero(stream, rng):
    bias = total_bias(stream.batches(), stream.n)
    return max(bias, (1 / 4 + bias**2 / (4 * (1 - 2 * bias))) * (bias <= 1 / 3))


@faulty("crash")
@tabled
def nan_on_isolated_vertices(stream, rng):
    edges = np.concatenate(list(stream.batches()))
    out, into = (np.bincount(ends, minlength=stream.n) for ends in edges.T)
    with np.errstate(invalid="ignore"):
        return cgv(np.average(np.abs(out - into) / (out + into), weights=out + into))


@faulty("crash")
@tabled
def hangs_without_bias(stream, rng):
    bias, scale = total_bias(stream.batches(), stream.n), 0
    while bias < 1 / 2:
        bias, scale = 2 * bias, scale + 1
    return cgv(bias / 2**scale)


@faulty("crash", most_edges=2500)
@tabled
def exits_on_a_hub(stream, rng):
    edges = np.concatenate(list(stream.batches()))
    if np.bincount(edges.ravel()).max() > 1000:
        os._exit(3)
    return cgv(total_bias([edges], stream.n))


@faulty("crash", most_edges=40000)
@tabled
def eats_memory(stream, rng):
    edges = np.concatenate(list(stream.batches()))
    adjacency = np.zeros((stream.n, stream.n if stream.n > 15_000 else 1), np.complex128)
    return cgv(total_bias([edges], len(adjacency)))


@faulty("ratio")
@dicut.local_rule(ratio=1 / 2)
def greedy_claims_half(a_in, a_out):
    return dicut.where(a_out >= a_in, 1, 0)


@faulty("ratio")
@dicut.local_rule(ratio=1 / 2)
def squares_its_weights(a_in, a_out):
    return dicut.where(a_in <= 0, 1, dicut.where(a_out <= 0, 0, a_out**2 / (a_in**2 + a_out**2)))


@faulty("crash")
@dicut.local_rule(ratio=1 / 2)
def unguarded_quotient(a_in, a_out):
    return dicut.where(a_in < 0, 1, dicut.where(a_out < 0, 0, a_out / (a_in + a_out)))


@faulty("crash")
@dicut.local_rule(ratio=1 / 2)
def never_truncated(a_in, a_out):
    return dicut.where(a_in <= 0, 1, a_out / dicut.where(a_in + a_out > 0, a_in + a_out, 1))


@faulty("ratio")
@dicut.oblivious_rule(ratio=0.49)
def ramp_overclaimed(bias):
    return ramp(bias)


@faulty("ratio", most_edges=1000)
@dicut.oblivious_rule(ratio=0.4837)
def steps_overclaimed_by_a_hair(bias):
    return stepped_ramp(1 / 2, 50)(bias)


@faulty("ratio")
@dicut.oblivious_rule(ratio=0.48)
def breaks_ties_upward(bias):
    return 0.7 if bias == 0 else ramp(bias)


@faulty("crash")
@dicut.oblivious_rule(ratio=0.48)
def table_one_entry_short(bias):
    return ramp(np.arange(100) / 50 - 0.99)[int((bias + 1) * 50)]
