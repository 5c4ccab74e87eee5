from fractions import Fraction
from itertools import product
from statistics import NormalDist

import numpy as np
import pytest

from dicut_reference import biases, layered_sampling
from dicut_reference.graphs import Graph
from dicut_reference.layered_sampling import Draw, Layers
from dicut_spec.errors import InputError
from dicut_streaming.edges import ArraySource
from dicut_streaming.methods.registry import build
from dicut_streaming.methods.snapshot import layers, sampled
from dicut_streaming.methods.snapshot.layers import WeightedEdges
from dicut_streaming.methods.snapshot.thinning import ThinnedEdges
from dicut_streaming.methods.snapshot.weighted import variance, weighted_bounds
from dicut_streaming.parts.enclosure import HELD_WHOLE, TOO_SMALL
from dicut_streaming.parts.hashing import keyed_all, polynomial
from dicut_streaming.parts.method import Bounds
from dicut_streaming.parts.settings import Settings
from dicut_verification.instances.families import copies, random_regular
from support.baselines import bounds_of, finished, most_misses, skewed

BOTH = ["snapshot-bounded", "snapshot-general"]


def reference_sample(method, edges, class_degree):
    """The weight, the two biases and their noise of each counted edge, on the method's draws."""
    graph, top, threshold = Graph.of(edges), method.top(), method.store.threshold
    scores = method.scores(np.array(graph.vertices, np.uint64)).tolist()
    firsts = [next(a for a in range(40) if score < threshold << a) for score in scores]
    depths = [0] * len(edges)
    if top:
        words = keyed_all(np.arange(len(edges), dtype=np.uint64), method.edge_key).tolist()
        depths = [32 - (word >> 32).bit_length() for word in words]
    draw = Draw(dict(zip(graph.vertices, firsts, strict=True)), depths)
    plan = Layers(Fraction(threshold, 2**32), top, class_degree)

    def noise(v, edge):
        layer = draw.first_layers[v]
        others = len(list(layered_sampling.other_edges(graph, draw, v, edge, layer)))
        return ((1 - 0.5**layer) / max(others, 1)) ** 0.5

    return [
        [
            weight,
            *(layered_sampling.seen_bias(graph, draw, v, edge) for v in graph.edges[edge]),
            *(noise(v, edge) for v in graph.edges[edge]),
        ]
        for edge in range(len(edges))
        if (weight := layered_sampling.weight(graph, plan, draw, edge))
    ]


@pytest.mark.parametrize("name", BOTH)
@pytest.mark.parametrize(("seed", "rate", "class_degree"), [(0, 0.4, 1), (1, 0.2, 2), (2, 0.25, 3)])
def test_weights_and_biases_are_the_references(monkeypatch, name, seed, rate, class_degree):
    samples = []
    monkeypatch.setattr(layers, "CLASS_DEGREE", class_degree)
    monkeypatch.setattr(sampled, "weighted_bounds", lambda sample, *_: samples.append(sample))
    edges = skewed(200, 50, seed)
    method = finished(name, edges, seed, batch_edges=64, sample_rate=rate)
    found = np.vstack([samples[0].weights, samples[0].biases, samples[0].bias_noise]).T
    expected = np.array(reference_sample(method, edges, class_degree), float)
    assert len(expected) > 0
    assert sorted(found.round(9).tolist()) == sorted(expected.round(9).tolist())


def test_the_bounded_hash_is_a_cubic_polynomial():
    a, b, c, d = polynomial(5, "snapshot vertices", 4).tolist()
    keys = [0, 1, 77, 2**63 + 5]
    scores = build("snapshot-bounded", Settings(5)).scores(np.array(keys, np.uint64))
    assert scores.tolist() == [(a * v**3 + b * v**2 + c * v + d) % (2**61 - 1) >> 29 for v in keys]


@pytest.mark.parametrize(("name", "steps"), [("snapshot-bounded", 6), ("snapshot-general", 8)])
def test_the_rate_falls_with_the_length_of_the_stream(monkeypatch, name, steps):
    # 5√400 = 100 edges: a quarter of them.
    monkeypatch.setattr(sampled, "HELD_PER_ROOT", 5)
    edges = copies([(0, 1)], 400)
    assert finished(name, edges[:25]).store.rate == 1
    assert finished(name, edges[:26]).store.rate < 1
    whole = finished(name, edges, batch_edges=30)
    assert whole.store.steps == steps + (name == "snapshot-general")
    merged, other = build(name, Settings(0)), build(name, Settings(0))
    for method, batch in zip((merged, other), ArraySource(edges, 200).batches(), strict=True):
        method.update(batch)
    merged.merge(other)
    assert np.array_equal(merged.store.held, whole.store.held)


def test_the_variance_estimate_is_unbiased_over_every_sample():
    edges, terms = np.array([(0, 1), (1, 0), (1, 2), (2, 3)]), np.array([1.0, 2.0, 3.0, 5.0])
    vertex_rates, edge_rates = np.array([0.5, 0.2, 0.4, 1.0]), np.array([0.5, 1, 0.25, 1])
    rates = np.append(vertex_rates, edge_rates)
    mean_estimate = true_variance = 0.0
    for outcome in map(np.array, product([False, True], repeat=8)):
        chance = np.where(outcome, rates, 1 - rates).prod()
        kept = outcome[edges].all(axis=1) & outcome[4:]
        ends = edges[kept].T
        sample = WeightedEdges(ends, 0 * ends, 0 * ends, vertex_rates[ends], edge_rates[kept])
        weighted = sample.weights * terms[kept]
        true_variance += chance * (weighted.sum() - terms.sum()) ** 2
        mean_estimate += chance * variance(sample, weighted) if kept.any() else 0
    assert mean_estimate == pytest.approx(true_variance)


def matching(count, tail_biases, noise=0.0):
    """Disjoint edges, each seen with probability ½, whose heads have the bias −1."""
    ends = np.arange(2 * count).reshape(2, count)
    seen = np.vstack([np.resize(tail_biases, count), -np.ones(count)])
    return WeightedEdges(ends, seen, noise + 0 * ends, np.ones((2, count)), np.full(count, 0.5))


def test_the_margins_on_a_worked_example():
    z, spread = NormalDist().inv_cdf(0.95), 0.5 / 1000
    bounds = weighted_bounds(matching(1000, [0, 1], noise=0.2), 2000, 0.9)
    assert (bounds.estimate, bounds.interval, bounds.notes) == (
        pytest.approx(0.75),
        "empirical",
        (),
    )
    assert bounds.lower == pytest.approx(0.75 - z * 0.25 * spread**0.5 - 0.75 * z * z * spread)
    noise = 0.125**2 * spread + 2 * 2000 * (0.2 / 4000) ** 2
    assert bounds.upper == pytest.approx(0.875 + z * noise**0.5 + 0.125 * z * z * spread)


def test_a_total_is_plainly_short_only_beyond_its_own_margin():
    # 2000·(1 + 1.645·√0.0005) = 2073.6.
    full, inside, outside = (
        weighted_bounds(matching(1000, [0]), m, 0.9, "a note") for m in (2000, 2073, 2074)
    )
    assert full == inside != outside
    assert full.notes == ("a note",)
    assert weighted_bounds(matching(0, [0]), 9, 0.9, "a note").notes == ("a note", TOO_SMALL)


def test_edges_that_the_sample_plainly_missed_count_as_unknown():
    full, nearly, short = (weighted_bounds(matching(1000, [0]), m, 0.9) for m in (2000, 2060, 2500))
    assert nearly == full
    assert short.lower == pytest.approx(full.lower - 0.2 * 0.5)
    assert short.upper == pytest.approx(full.upper + 0.2 * 0.25)
    assert short.notes == (TOO_SMALL,)


@pytest.mark.parametrize("name", BOTH)
@pytest.mark.parametrize("rate", [1e-6, 1e-12])
def test_an_empty_sample_gives_the_trivial_interval(name, rate):
    bounds = bounds_of(name, [(0, 1), (1, 2)], sample_rate=rate)
    assert bounds == Bounds(0.25, 0.25, 1, "empirical", (TOO_SMALL,))


def test_a_rate_that_does_not_fit_is_lowered_with_a_note():
    bounds = bounds_of("snapshot-bounded", copies([(0, 1)], 500), sample_rate=1, memory=10_000)
    assert bounds.notes[0] == "to fit in --memory, --sample-rate was lowered to 0.5"


def test_a_degree_above_the_promise_is_refused_by_name():
    star = [(7, leaf) for leaf in range(10, 14)]
    assert bounds_of("snapshot-bounded", star, max_degree=4).notes == (HELD_WHOLE,)
    with pytest.raises(InputError, match="vertex 7 is above --max-degree 3"):
        bounds_of("snapshot-bounded", star, max_degree=3)


@pytest.mark.parametrize(("degree", "warned"), [(8, False), (9, True)])
def test_without_a_promise_large_degrees_get_a_note(degree, warned):
    notes = bounds_of("snapshot-bounded", copies([(0, 1)] * degree, 30), sample_rate=0.5).notes
    warning = (
        "some degrees are above 8, and a hub that was not sampled can mislead this method: "
        "snapshot-general needs no bound"
    )
    assert (warning in notes) == warned
    assert bounds_of("snapshot-bounded", [(0, 1)] * degree).notes == (HELD_WHOLE,)


def test_a_rate_that_fits_gets_no_note_and_neither_does_one_that_was_not_asked_for():
    edges = copies([(0, 1)], 500)
    for settings in ({"sample_rate": 0.9}, {"memory": 10_000}):
        notes = bounds_of("snapshot-bounded", edges, **settings).notes
        assert not any("lowered" in note for note in notes)


def test_the_share_of_edges_held_is_summed_over_the_layers():
    # Depths 0, 1 and 2 or more have the chances ½, ¼ and ¼, and an end sees them at ¼, ½ and 1.
    method = build("snapshot-general", Settings(0, sample_rate=0.25))
    assert method._held_share() == pytest.approx(7 / 16 / 2 + 3 / 4 / 4 + 1 / 4)


def test_no_vertex_is_sampled_at_a_rate_above_one():
    # At the rate 3/8 the top layer is 2, where doubling twice would give 3/2.
    ends, depths = np.array([[0] * 40, [1] * 40], np.uint64), np.full(40, 2, np.uint64)
    sample = layers.weigh(ends, depths, np.zeros_like, 3 * 2**29, top=2)
    assert sample.weights.tolist() == [4] * 40


def test_the_top_layer_is_the_first_that_samples_every_vertex():
    for threshold in (1, 2, 3, 2**31 - 1, 2**31, 2**32 - 1):
        top = layers.top_layer(threshold)
        assert threshold << top >= 2**32 > threshold << (top - 1)


def store_of(scores, capacity=4):
    store = ThinnedEdges(capacity, first_rate=100 / 2**32)
    batch = next(ArraySource([(score, 1000) for score in scores]).batches())
    store.absorb(batch, batch.tails << np.uint64(8))
    return store


def test_a_store_steps_down_only_until_its_edges_fit():
    # The thresholds are 100, 70, 50 and 35, and a score must lie below.
    for scores, threshold, held in [
        ([100, 99, 1, 2, 3], 100, [99, 1, 2, 3]),
        ([70, 69, 1, 2, 3], 70, [69, 1, 2, 3]),
        ([49, 48, 1, 2, 3], 35, [1, 2, 3]),
    ]:
        store = store_of(scores)
        assert (store.threshold, store.held[:, 0].tolist()) == (threshold, held)
        assert len(store.rows) <= 4


def test_merged_stores_take_the_lower_threshold_and_leave_the_other_as_it_was():
    low, high, other = store_of([70, 69, 1], 2), store_of([80, 5]), store_of([80, 5])
    high.merge(low)
    assert (high.threshold, high.held[:, 0].tolist()) == (70, [5, 69, 1])
    high.merge(other)
    assert (high.held[:, 0].tolist(), other.held[:, 0].tolist()) == ([5, 69, 1, 5], [80, 5])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "edges"),
    [
        ("snapshot-bounded", random_regular(6000, 3, np.random.default_rng(0))),
        ("snapshot-bounded", np.repeat(random_regular(3000, 4, np.random.default_rng(0)), 2, 0)),
        ("snapshot-general", random_regular(6000, 3, np.random.default_rng(0))),
        ("snapshot-general", skewed(8000, 1500)),
        ("snapshot-general", np.array([(0, 1)] * 5400 + [(1, 0)] * 600)),
    ],
)
def test_the_interval_holds_the_rules_value_and_the_ceiling(name, edges):
    graph = Graph.of(edges)
    value, ceiling = biases.oblivious_value(graph), (1 + biases.total_bias(graph)) / 2
    runs = [bounds_of(name, edges, seed, sample_rate=0.3, confidence=0.9) for seed in range(200)]
    assert sum(run.lower > value or run.upper < ceiling for run in runs) <= most_misses(200, 0.1)
    assert np.median([value - run.lower for run in runs]) < 0.06
