from copy import deepcopy

import numpy as np
import pytest

from dicut_reference import biases
from dicut_reference.graphs import Graph
from dicut_spec.errors import InputError
from dicut_streaming.edges import ArraySource
from dicut_streaming.methods.registry import build
from dicut_streaming.parts.confidence import lower_mean, upper_mean
from dicut_streaming.parts.enclosure import HELD_WHOLE, TOO_SMALL
from dicut_streaming.parts.sampling import EdgeSample
from dicut_streaming.parts.settings import Settings
from support.baselines import bounds_of, finished, most_misses, skewed

EDGES = skewed(1500, 300)
GRAPH = Graph.of(EDGES)


def roots_of(name, count):
    if name == "snapshot-random":
        return EDGES[:count].tolist()
    sample = EdgeSample(count, seed=0)
    sample.absorb(next(ArraySource(EDGES).batches()))
    return sample.edges().tolist()


@pytest.mark.parametrize(("name", "passes"), [("snapshot-random", 1), ("snapshot-two-pass", 2)])
def test_the_roots_get_the_reference_values_of_the_whole_graph(name, passes):
    x, roots = biases.oblivious_assignment(GRAPH), roots_of(name, 900)
    cut = np.array([float(x[u] * (1 - x[v])) for u, v in roots])
    tilt = np.array([float(sum(abs(biases.bias(GRAPH, v)) for v in root)) / 4 for root in roots])
    method = finished(name, EDGES, batch_edges=333, roots=900, confidence=0.9)
    bounds = method.bounds()
    assert method.passes == passes
    assert bounds.estimate == pytest.approx(cut.mean())
    assert bounds.lower == pytest.approx(lower_mean(cut, 0.05))
    assert bounds.upper == pytest.approx(0.5 + upper_mean(tilt, 0.05, 0.5))
    assert (bounds.interval, bounds.notes) == ("proved", ())


@pytest.mark.parametrize("name", ["snapshot-random", "snapshot-two-pass"])
@pytest.mark.parametrize("roots", [1500, 1501])
def test_a_whole_stream_gives_the_exact_bounds(name, roots):
    bounds = bounds_of(name, EDGES, roots=roots)
    assert bounds.lower == pytest.approx(float(biases.oblivious_value(GRAPH)))
    assert bounds.upper == pytest.approx(float(1 + biases.total_bias(GRAPH)) / 2)
    assert bounds.notes == (HELD_WHOLE,)


def test_merged_degrees_add_to_those_already_counted():
    method = build("snapshot-two-pass", Settings(0))
    [batch] = ArraySource([(0, 1), (0, 2)]).batches()
    method.update(batch)
    method.end_pass()
    other = deepcopy(method)
    method.update(batch)
    other.update(batch.after(1))
    method.merge(other)
    assert method.snapshot.degrees.tolist() == [[3, 0, 0], [0, 1, 2]]


def test_few_roots_are_said_to_be_too_few():
    assert bounds_of("snapshot-two-pass", EDGES, roots=20).notes == (TOO_SMALL,)


def test_roots_beyond_the_budget_are_refused():
    assert bounds_of("snapshot-random", EDGES, roots=128, memory=10_000).interval == "proved"
    with pytest.raises(InputError, match=r"^--roots 129 does not fit in --memory, .* for 128$"):
        bounds_of("snapshot-random", EDGES, roots=129, memory=10_000)


def test_a_sorted_stream_gets_a_warning_and_bounds_that_hold_in_any_order():
    easy = [(2 * v, 2 * v + 1) for v in range(400)]
    hard = [(1000, 1001), (1001, 1000)] * 300
    bounds = bounds_of("snapshot-random", easy + hard, roots=300)
    assert (bounds.estimate, bounds.lower, bounds.upper) == (1, pytest.approx(0.3), 1)
    [warning] = bounds.notes
    assert warning.startswith("the input looks sorted (the ids of the edges rise")
    assert warning.endswith("pass --shuffle")
    assert "does no harm" in bounds_of("snapshot-random", easy).notes[0]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["snapshot-random", "snapshot-two-pass"])
def test_the_interval_holds_the_rules_value_and_the_ceiling(name):
    value, ceiling = biases.oblivious_value(GRAPH), (1 + biases.total_bias(GRAPH)) / 2
    misses = 0
    for seed in range(300):
        order = np.random.default_rng(seed).permutation(EDGES)
        bounds = bounds_of(name, order, seed, roots=200, confidence=0.9)
        misses += bounds.lower > value or bounds.upper < ceiling
    assert misses <= most_misses(300, 0.1)
