"""Peeling by passes: whatever it fixes, the optimum is still within reach."""

import math
import tracemalloc
from fractions import Fraction
from itertools import count, product

import numpy as np
import pytest

from dicut_reference import primal_dual
from dicut_reference.graphs import Graph
from dicut_spec.errors import InputError
from dicut_streaming.edges import ArraySource
from dicut_streaming.reading import load_graph, open_graph
from dicut_streaming.solving.by_passes import peeling
from dicut_streaming.solving.by_passes.peeling import peel
from dicut_streaming.solving.by_passes.remainder import collect

CUTS = np.array(list(product([False, True], repeat=9)))


def sizes(edges, cuts):
    return (cuts[:, edges[:, 0]] > cuts[:, edges[:, 1]]).sum(axis=1)


def small_graph(seed):
    """Edges that lean from the low vertices to the high ones, more or less."""
    rng = np.random.default_rng(seed)
    edges = rng.integers(9, size=(5 + seed % 70, 2))
    leaning = rng.random(len(edges)) < rng.random()
    edges[leaning] = np.sort(edges[leaning])
    edges = np.vstack([edges[edges[:, 0] != edges[:, 1]], [(0, 8)]])
    return np.unique(edges, return_inverse=True)[1].reshape(-1, 2)


def planted(vertices, edges, noise):
    rng = np.random.default_rng(0)
    pairs = rng.integers(vertices // 2, size=(edges, 2)) * 2 + [0, 1]
    noisy = rng.random(edges) < noise
    pairs[noisy] = rng.integers(vertices, size=(noisy.sum(), 2))
    return pairs[pairs[:, 0] != pairs[:, 1]]


def test_every_result_agrees_with_brute_force(monkeypatch):
    monkeypatch.setattr(peeling, "_MOST_IDLE_ROUNDS", 5)
    seen = set()
    for seed in range(600):
        edges = small_graph(seed)
        best = sizes(edges, CUTS).max()
        peeled = peel(ArraySource(edges, 16), (2000, 9000, 30_000)[seed % 3], math.inf, seed)
        assert sizes(edges, peeled.sides[None])[0] == peeled.size <= best <= peeled.upper
        potentials = {v: Fraction(int(p), 2**16) for v, p in enumerate(peeled.potentials)}
        graph = Graph.of(edges)
        proved = primal_dual.dual_bound(graph, primal_dual.residuals(graph, potentials))
        assert peeled.upper <= peeled.certified == math.floor(proved)
        core = peeled.core or collect([(edges[:, 0], edges[:, 1])], peeled.rounds)
        inner = CUTS[:, 9 - len(core.vertices) :]
        reached = core.offset + (inner @ core.pull + sizes(core.edges, inner)).max()
        assert max(reached, peeled.size if peeled.by_dual else 0) == best
        assert bool(peeled.notes) == (not peeled.core and peeled.size < peeled.upper)
        assert not peeled.core or 1000 * len(core.edges) <= peeled.spare + core.nbytes
        seen.add((peeled.by_dual, peeled.core is None))
    assert len(seen) == 4


def test_each_round_fixes_only_what_the_earlier_rounds_decide():
    edges = planted(3000, 9000, noise=0.5)
    peeled = peel(ArraySource(edges), 400_000, math.inf, 0)
    assert (peeled.by_dual, abs(peeled.rounds).max() > 3) == (False, True)
    rounds = peeled.rounds[np.vstack(list(peeled.numbered()))].astype(int)
    earlier = (rounds[:, ::-1] != 0) & (abs(rounds[:, ::-1]) < abs(rounds))
    gains = np.array([1, -1]) - np.where(earlier, np.sign(rounds[:, ::-1]), np.sign(rounds))
    totals = np.bincount(np.vstack(list(peeled.numbered())).ravel(), gains.ravel())
    assert (np.sign(peeled.rounds) * totals >= 0).all()


def test_a_graph_that_fits_is_the_core():
    peeled = peel(ArraySource([(5, 7), (7, 9)]), 10_000, math.inf, 0)
    assert (peeled.core.edges.tolist(), peeled.rounds.any()) == ([[0, 1], [1, 2]], False)


def test_the_dual_decides_where_no_vertex_is_dominated():
    edges = planted(200, 40_000, noise=0.5)
    peeled = peel(ArraySource(edges), 50_000, math.inf, 0)
    assert peeled.size == peeled.upper


@pytest.mark.parametrize("polls", [4, 5, 9])
def test_it_stops_when_asked_with_what_it_has(polls):
    edges, asked = planted(100, 300, noise=1), count(1)
    source = ArraySource(edges, 200)
    peeled = peel(source, 10_000, math.inf, 0, stopped=lambda: next(asked) > polls)
    assert sizes(np.vstack(list(peeled.numbered())), peeled.sides[None])[0] == peeled.size
    assert next(asked) < polls + 5
    with pytest.raises(KeyboardInterrupt):
        peel(source, 10_000, math.inf, 0, stopped=lambda: True)


def test_past_the_deadline_it_makes_two_passes_and_says_so():
    peeled = peel(ArraySource(planted(100, 300, noise=1)), 10_000, -math.inf, 0)
    assert peeled.notes[0].startswith("after 2 passes the core has up to")


@pytest.mark.parametrize("spread", [1, 2**40])
def test_it_allocates_no_more_than_its_memory(spread):
    vertices = 400_000
    memory = vertices * (60 if spread == 1 else 78)
    source, asked = ArraySource(planted(vertices, 2_000_000, 0.5) * spread, 4000), count()
    peel(ArraySource(small_graph(60) * spread), 9000, math.inf, 0)
    tracemalloc.start()
    try:
        peel(source, memory, math.inf, 0, stopped=lambda: next(asked) > 2500)
        assert tracemalloc.get_traced_memory()[1] <= memory + 500_000
    finally:
        tracemalloc.stop()


def test_every_vertex_gets_its_label_once(tmp_path):
    rows = [f"n{v % 700} {v % 13}" for v in range(3000)]
    (tmp_path / "graph.txt").write_text("\n".join([*rows, "loop loop", "Zoë 007"]), "utf-8")
    for graph in (tmp_path / "graph.txt", [(3, 10**12)], ArraySource([(2**63 + 5, 1)])):
        peeled = peel(open_graph(graph), 100_000, -math.inf, 0)
        pairs = [pair for block in peeled.labels() for pair in zip(*block, strict=True)]
        assert sorted(pairs) == list(enumerate(load_graph(graph).labels))


def test_refusals():
    pipe = ArraySource([(0, 1)])
    pipe.rereadable = False
    for source, message in [
        (pipe, "needs input that can be read again"),
        (ArraySource([(1, 1)]), "has no edges"),
        (ArraySource(planted(400, 4000, 0)), "more than 169 vertices.*keeps 60 a vertex"),
        (ArraySource(planted(160, 4000, 0) << 40), "vertices need 12,3"),
    ]:
        with pytest.raises(InputError, match=message):
            peel(source, 10_000, math.inf, 0)
