"""Thousands of small graphs: each cut, bound and certificate against brute force."""

import json
import math
from collections import Counter
from itertools import islice

import numpy as np
import pytest

from dicut_reference.certificates.checking import Claim, check_certificate
from dicut_streaming.edges import ArraySource
from dicut_streaming.solving.by_passes import peeling
from dicut_streaming.solving.by_passes.finishing import finish
from dicut_streaming.solving.certificates.writing import certificate_text
from dicut_streaming.solving.combined import best_cut
from dicut_streaming.solving.ledger import Ledger, PieceBound, Standing
from dicut_streaming.solving.proving import Prover
from dicut_streaming.solving.reductions.core import find_core
from dicut_streaming.solving.reductions.roof import roof_dual
from dicut_streaming.solving.room import Room
from dicut_streaming.solving.signed import cut_size
from dicut_verification.oracles.brute_force import brute_force
from support.solving import clique, force, labelled, mixed_graphs, random_graph


def dense_graphs(count):
    """With a core, and some with heavy repeats."""
    for seed in range(count):
        rng, vertices = np.random.default_rng(seed), 7 + seed % 9
        edges = random_graph(seed, vertices, vertices * (3 + seed % 4), symmetric=0.9)
        yield edges.repeat(rng.integers(1, 30, len(edges)), axis=0) if seed % 3 else edges


def assert_certified(found, best):
    text = certificate_text(found)
    claim = check_certificate(text, labelled(found.edges))
    assert claim == Claim(len(found.edges), found.size, found.certified)
    assert cut_size(found.edges, found.sides) == found.size <= best <= found.upper
    return json.loads(text)


@pytest.mark.slow
@pytest.mark.parametrize("seconds", [0, 600])
def test_the_whole_solver(seconds):
    for edges in mixed_graphs(1000 + seconds, 14):
        found = best_cut(edges, seconds, spare=10**8)
        assert_certified(found, brute_force(edges).size)
        assert found.size == found.certified or not seconds


@pytest.mark.slow
@pytest.mark.parametrize(
    ("way", "count", "parts"),
    [
        ("cliques", 300, {"cliques", "diagonal"}),
        ("branch", 300, {"pair", "enumerate", "diagonal"}),
        ("cycles", 150, {"cycles"}),
    ],
)
def test_every_bound_on_the_way(monkeypatch, way, count, parts):
    force(monkeypatch, way)
    seen = Counter()
    for edges in dense_graphs(count):
        best, found = brute_force(edges).size, Standing(edges, np.random.default_rng(0))
        found.apply(roof_dual(edges))
        ledger = found.ledger = Ledger(find_core(edges, found.roof, math.inf), edges)
        for news in islice(Prover(ledger, lambda: 600, Room(), seed=0).steps(), 5000):
            if isinstance(news, PieceBound):
                steps = [
                    s for each in assert_certified(found, best)["pieces"] for s in each["proof"]
                ]
                seen.update({name for s in steps for name in (s["rule"], *filter(s.get, s))})
        assert way == "cycles" or ledger.size == found.certified == best
    assert min(seen[part] for part in parts) >= 10


@pytest.mark.slow
def test_by_passes(monkeypatch):
    monkeypatch.setattr(peeling, "_MOST_IDLE_ROUNDS", 5)
    seen = Counter()
    for seed in range(1000):
        rng = np.random.default_rng(seed)
        edges = random_graph(seed, 14, 5 + seed % 40, symmetric=rng.random())
        # Edges that mostly lead to the odd vertices give the passes something to peel.
        turned = (edges[:, 0] % 2 == 1) & (rng.random(len(edges)) < 0.9)
        edges[turned] = edges[turned, ::-1]
        if seed % 3 == 0:
            # A clique that shares two vertices with the rest, and that nothing reduces.
            edges = np.vstack([edges.repeat(3, axis=0), edges.max() - 1 + clique(6)])
        memory = max(2000, int(1000 * len(edges) * rng.uniform(0.1, 1.1)))
        peeled = peeling.peel(ArraySource(edges, 16), memory, math.inf, seed)
        answer, best = finish(peeled, 600 * (seed % 5 > 0)), brute_force(edges).size
        claim = check_certificate("".join(answer.certificate()), labelled(edges))
        assert claim == Claim(len(edges), answer.size, answer.certified)
        assert answer.size <= best <= answer.upper <= answer.certified
        assert answer.lp_bound in (None, roof_dual(edges).bound)
        if peeled.core and seed % 5:
            assert answer.size == (answer.upper if peeled.by_dual else answer.certified)
            is_mixed = peeled.rounds.any() and answer.evidence().pieces
            seen["by dual" if peeled.by_dual else "mixed" if is_mixed else "plain"] += 1
    assert min(seen[kind] for kind in ("by dual", "mixed", "plain")) >= 10, seen
