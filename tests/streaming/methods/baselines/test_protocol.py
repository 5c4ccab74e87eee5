"""What all seven earlier methods promise, whatever they estimate."""

from copy import deepcopy

import numpy as np
import pytest

from dicut_reference import biases
from dicut_reference.cuts import max_value
from dicut_reference.graphs import Graph
from dicut_streaming.edges import ArraySource
from dicut_streaming.methods.registry import build, method_class
from dicut_streaming.parts.enclosure import enclosure
from dicut_streaming.parts.settings import Settings
from dicut_streaming.running.driver import run
from dicut_verification.instances.enumeration import distinct_multigraphs
from dicut_verification.instances.families import random_regular
from support.baselines import bounds_of, finished, skewed

EXACT_VALUES = {
    "sparsify": max_value,
    "gvv": biases.gvv_value,
    "cgv": biases.cgv_value,
    "snapshot-bounded": biases.oblivious_value,
    "snapshot-random": biases.oblivious_value,
    "snapshot-two-pass": biases.oblivious_value,
    "snapshot-general": biases.oblivious_value,
}
every_method = pytest.mark.parametrize("name", EXACT_VALUES)
# Too small for the graph, so that every method samples.
TIGHT = {"seed": 3, "memory": 10_000}
GRAPH = skewed(600, 150)


@every_method
def test_tiny_graphs_get_the_reference_value_and_keep_the_claim(name):
    heavier = [Graph.of([(0, 1)] * 3 + [(1, 0)] * 2), Graph.of([(0, 1)] * 5 + [(1, 0)] * 3)]
    for graph in [*distinct_multigraphs(3, 3), *heavier]:
        bounds, best = bounds_of(name, graph.edges), max_value(graph)
        assert bounds.estimate == pytest.approx(float(EXACT_VALUES[name](graph)), abs=1e-12)
        assert bounds.lower == pytest.approx(bounds.estimate, abs=1e-11)
        assert method_class(name).claim.ratio * best <= bounds.lower <= best <= bounds.upper
        assert bounds.interval == "proved"


@every_method
def test_the_cut_into_batches_changes_nothing(name):
    answers = {finished(name, GRAPH, batch_edges=size, **TIGHT).bounds() for size in (7, 250, 600)}
    assert len(answers) == 1


@pytest.mark.parametrize("name", [name for name in EXACT_VALUES if name != "snapshot-random"])
@pytest.mark.parametrize("memory", [10_000, 100_000])
def test_parts_merged_in_any_order_give_the_same_answer(name, memory):
    method = build(name, Settings(3, memory))
    assert method.mergeable
    batches = list(ArraySource(GRAPH, 50).batches())
    while not method.done:
        workers = [deepcopy(method) for _ in range(4)]
        for batch, worker in zip(batches, [2, 2, 0, 2, 2, 1, 2, 2, 2, 2, 0, 2], strict=True):
            workers[worker].update(batch)
        for worker in workers:
            method.merge(worker)
            assert method.nbytes <= memory
        method.end_pass()
    assert method.bounds() == bounds_of(name, GRAPH, 3, memory=memory)


@every_method
def test_a_state_restored_at_every_step_gives_the_same_answer(name):
    method = build(name, Settings(**TIGHT))

    def start_afresh(_):
        fresh = build(name, Settings(**TIGHT))
        fresh.restore(method.arrays())
        vars(method).update(vars(fresh))

    resumed = run(method, ArraySource(GRAPH, 70), save=start_afresh)
    assert resumed == bounds_of(name, GRAPH, **TIGHT)


@every_method
@pytest.mark.parametrize("shape", ["hub", "matching"])
def test_the_state_fills_its_budget_and_no_more(name, shape):
    leaves = np.arange(1, 601)
    edges = np.column_stack([0 * leaves if shape == "hub" else 1000 + leaves, leaves])
    assert 4_000 < finished(name, edges, batch_edges=100, **TIGHT).peak_bytes <= 10_000


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "least", "most"),
    [
        ("gvv", 1, 1),
        ("snapshot-random", 1, 1.3),
        ("snapshot-two-pass", 1, 1.3),
        # √16 = 4, to within the steps of the threshold and of the array's growth.
        ("snapshot-bounded", 2, 8),
        ("snapshot-general", 2, 8),
    ],
)
def test_the_state_grows_as_claimed_with_sixteen_times_the_edges(name, least, most):
    graphs = (random_regular(edges, 3, np.random.default_rng(0)) for edges in (120_000, 1_920_000))
    small, large = (finished(name, graph).peak_bytes for graph in graphs)
    assert least <= large / small <= most


def test_an_enclosure_stays_in_order_and_among_the_possible_values():
    assert enclosure(0.5, 1.5, 0.5, "proved").lower == 1
    crossed = enclosure(0.5, 0.6, 0.4, "empirical", "a note")
    assert crossed.lower == crossed.upper == pytest.approx(0.6)
    assert (crossed.interval, crossed.notes) == ("empirical", ("a note",))
    point = enclosure(0.5, 0.5, 0.5, "proved")
    assert point.lower < 0.5 < point.upper


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "memory", "exact"),
    [("cgv", 1_000_000, 0.653), ("snapshot-two-pass", 64_000_000, 0.661)],
)
def test_wiki_vote_is_estimated_to_within_three_hundredths(graphs, name, memory, exact):
    edges = np.loadtxt(graphs / "Wiki-Vote.txt", dtype=np.int64)
    for seed in range(20):
        bounds = bounds_of(name, edges, seed, memory=memory)
        assert abs(bounds.estimate - exact) <= 0.03
        assert bounds.lower <= 70932 / 103689 <= bounds.upper
