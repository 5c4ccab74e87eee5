"""`dicut.parts`: the built-in methods can be put together from them, to the same numbers."""

import numpy as np
import pytest

import dicut
from dicut import parts
from dicut_reference.biases import bias, oblivious_value, total_bias
from dicut_reference.cuts import max_value
from dicut_reference.graphs import Graph
from dicut_verification.audit.shared.streams import ArrayStream
from dicut_verification.instances.families import random_regular
from support.manual import ROOT

EDGES = random_regular(3000, 3, np.random.default_rng(0))
GRAPH = Graph.of(EDGES)
VARIANT = ROOT / "examples" / "variant.py"


def fed(*these):
    stream = ArrayStream(EDGES, 2000)
    parts.feed(stream, *these)
    assert (stream.passes, {part.seen for part in these}) == (1, {len(EDGES)})
    return these


def one_edge():
    return fed(parts.EdgeSample(1, seed=1))[0]


def test_snapshot_two_pass():
    [sample] = fed(parts.EdgeSample(500, seed=4))
    [degrees] = fed(parts.DegreeCounter(sample.edges()))
    x = parts.selection(degrees.biases(sample.edges()))
    terms = x[:, 0] * (1 - x[:, 1])
    built_in = dicut.estimate(EDGES, method="snapshot-two-pass", roots=500, seed=4)
    lower, upper = sample.bounds(terms, failure=0.01)
    assert lower == pytest.approx(built_in.lower)
    assert lower < oblivious_value(GRAPH) < upper


def test_a_mean_is_exact_only_if_every_edge_was_held():
    whole, nearly = fed(parts.EdgeSample(3000, seed=4), parts.EdgeSample(2999, seed=4))
    assert whole.bounds(np.arange(3000) % 2, 0.1) == (0.5, 0.5)
    lower, upper = nearly.bounds(np.arange(2999) % 2, 0.1)
    assert lower < 0.49 < 0.51 < upper


def test_the_example_meets_its_ratio_of_three_eighths():
    tight = [(0, 1)] * 2 + [(1, 0)]  # The biases are ±1/3, so every vertex tosses a coin.
    result = dicut.estimate(tight, estimator=f"{VARIANT}:three_steps", seed=1)
    assert result.estimate == pytest.approx(3 / 8 * max_value(Graph.of(tight)))


def test_gvv_and_the_vertex_sample_in_one_pass():
    sketch, sample = fed(parts.BiasSketch(8192, seed=4), parts.VertexSample("30kB", seed=4))
    lower, upper = sketch.bounds(failure=0.01)
    built_in = dicut.estimate(EDGES, method="gvv", seed=4)
    assert lower <= total_bias(GRAPH) <= upper
    assert (lower, (1 + upper) / 2) == pytest.approx((built_in.lower, built_in.upper))
    exact = [[float(bias(GRAPH, v)) for v in edge] for edge in sample.edges().tolist()]
    assert sample.biases() == pytest.approx(np.array(exact))
    built_in = dicut.estimate(EDGES, method="adversarial", memory="30kB", depth=0, seed=4)
    assert f"at rate {sample.rate:.3g}" in built_in.notes[0]
    x = sample.positions()
    assert (x[:, 0] * (1 - x[:, 1])).mean() == pytest.approx(built_in.estimate)


def test_loops_empty_batches_and_lone_vertices_do_no_harm():
    degrees, sample = parts.DegreeCounter([1, 2, 7]), parts.EdgeSample(5, np.random.default_rng(0))
    held = parts.VertexSample("10kB", 0)
    for edges in ([], [(1, 1)], [(1, 2), (1, 2), (2, 1)]):
        for part in (degrees, sample, held):
            part.update(edges)
        assert len(held.edges()) == len(held.biases()) == len(sample.edges()) == degrees.seen
    assert degrees.biases([1, 7]).tolist() == [1 / 3, 0]


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: parts.EdgeSample(0, 1), "size must be"),
        (lambda: parts.EdgeSample(1, 1).update([(0.5, 1)]), "whole numbers"),
        (lambda: parts.EdgeSample(1, 1).update([(-1, 1)]), "whole numbers"),
        (lambda: parts.EdgeSample(1, 1).update([(0, 1, 2)] * 2), r"not of shape \(2, 3\)"),
        (lambda: parts.DegreeCounter([1]).degrees([2]), "knows only"),
        (lambda: parts.BiasSketch(1, 1).bounds(0.1), "no edges"),
        (lambda: one_edge().bounds([2], 0.1), "from 0 to 1"),
        (lambda: one_edge().bounds([np.nan], 0.1), "from 0 to 1"),
        (lambda: one_edge().bounds([1], 0), "failure must be"),
        (lambda: one_edge().bounds([1, 1], 0.1), "one term for each of the 1 edges"),
        (lambda: parts.EdgeSample(1, 1).bounds([], 0.1), "no edges"),
    ],
)
def test_misuse_is_named(action, message):
    with pytest.raises(dicut.InputError, match=message):
        action()
