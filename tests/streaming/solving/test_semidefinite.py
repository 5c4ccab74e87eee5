"""The semidefinite bound: true whatever the floats hold, and as tight as is known."""

import math
from itertools import islice

import networkx as nx
import numpy as np
import pytest

from dicut_streaming.solving.bounds.enumeration import enumerated
from dicut_streaming.solving.bounds.semidefinite import cliques
from dicut_streaming.solving.bounds.semidefinite.confirming import (
    confirmed_bound,
    is_positive_definite,
)
from dicut_streaming.solving.bounds.semidefinite.descent import Lagrangian
from dicut_streaming.solving.bounds.semidefinite.lanes import RANK
from dicut_streaming.solving.bounds.semidefinite.relaxation import Relaxation
from dicut_streaming.solving.branching.tree import Tree
from dicut_streaming.solving.proofs import Bound
from dicut_streaming.solving.signed import signed_graph
from support.solving import force, random_graph


def test_a_singular_matrix_that_plain_cholesky_accepts_is_refused():
    fooled = 0
    for seed in range(100):
        factor = np.random.default_rng(seed).integers(-1000, 1000, (12, 11))
        singular = (factor @ factor.T).astype(float)
        try:
            fooled += np.linalg.cholesky(singular) is not None
        except np.linalg.LinAlgError:
            continue
        assert not is_positive_definite(singular.copy())
        assert is_positive_definite(singular + np.eye(12))
    assert fooled > 10


def test_the_bound_holds_whatever_the_solver_returns():
    graph = signed_graph(random_graph(2, 12, 50, symmetric=0.9))
    best, rng, proved = enumerated(graph)[1].weight, np.random.default_rng(0), 0
    for junk in [np.nan, np.inf, -np.inf, 1e18, -1.0, *[0.0] * 100]:
        # Of any size, and with repeated members.
        rows = rng.integers(-13, 14, (30, cliques.WIDTH)).astype(np.int32)
        dual = rng.normal(size=30) / 10 + junk, rng.normal(size=13) * 5 + junk
        found = confirmed_bound(graph, rows, *dual, np.ones(13), range(0, 10**4, 2))
        assert found is None or found.weight >= best
        proved += found is not None
    assert proved >= 100


@pytest.mark.parametrize(
    ("graph", "value"),
    [
        (nx.cycle_graph(5), (25 + 5 * math.sqrt(5)) / 8),
        (nx.petersen_graph(), 12.5),
        (nx.complete_graph(7), 49 / 4),
    ],
)
def test_the_plain_bound_has_its_known_value(graph, value):
    edges = np.array(graph.to_directed().edges).repeat(100, axis=0)
    relaxation = Relaxation(signed_graph(edges), np.random.default_rng(0), lambda: False)
    relaxation.improve(300)
    assert relaxation.bound(range(0, 10**5, 2)).weight == 2 * math.floor(100 * value)


@pytest.mark.parametrize("edges", [40, 600])
def test_the_gradient_is_that_of_the_value(edges):
    rng = np.random.default_rng(0)
    graph = signed_graph(random_graph(0, 40, edges))
    rows = np.zeros((50, cliques.WIDTH), np.int32)
    rows[:, :3] = rng.integers(1, graph.shape[0], (50, 3)) * rng.choice([-1, 1], (50, 3))
    function = Lagrangian(graph, rows, rng.random(50), penalty=0.3)
    here, step = rng.normal(size=(2, graph.shape[0] * RANK))
    rise = function.evaluate(here + 1e-5 * step)[0] - function.evaluate(here - 1e-5 * step)[0]
    assert function.evaluate(here)[1] @ step == pytest.approx(rise / 2e-5, rel=1e-5)


def test_a_tree_with_no_room_stays_at_its_root(monkeypatch):
    force(monkeypatch, "branch")
    graph = signed_graph(random_graph(1, 16, 90, symmetric=1))
    best = enumerated(graph)[1].weight

    def last_bound(room):
        tree = Tree(graph, lambda: best, lambda: 600, room, np.random.default_rng(0))
        return [each for each in islice(tree.news(), 5000) if isinstance(each, Bound)][-1]

    assert len(last_bound(0).proof) == 1
    assert last_bound(0).weight > last_bound(10**8).weight == best
