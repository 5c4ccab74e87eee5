"""Reductions, odd cycles and branching, each against brute force."""

import math
from fractions import Fraction
from itertools import combinations, islice

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import linprog

from dicut_streaming.solving import proving, room
from dicut_streaming.solving.bounds.tightening import CycleProgram, odd_cycle_bound
from dicut_streaming.solving.branching.integer_program import branch
from dicut_streaming.solving.ledger import Ledger, PieceBound, PieceCut
from dicut_streaming.solving.proofs import Bound
from dicut_streaming.solving.reductions.core import find_core
from dicut_streaming.solving.reductions.roof import roof_dual
from dicut_streaming.solving.signed import crossing_weights, cut_size, signed_graph, vertex_count
from dicut_verification.instances.families import copies
from dicut_verification.oracles.brute_force import brute_force
from support.solving import all_sides, clique, mixed_graphs, random_graph


def ledger_of(edges, deadline=math.inf):
    return Ledger(find_core(edges, roof_dual(edges), deadline), edges)


@pytest.mark.parametrize("deadline", [math.inf, -math.inf])
def test_every_cut_of_the_core_lifts_to_its_size_and_the_best_to_the_optimum(deadline):
    for edges in mixed_graphs(80, 8):
        ledger = ledger_of(edges, deadline)
        core, sizes = ledger.core, []
        for sides in all_sides(core.graph.shape[0] - 1):
            sides = np.append(sides, False).astype(bool)
            sizes.append(cut_size(edges, core.lift(sides)))
            assert 2 * sizes[-1] == 2 * ledger.size + crossing_weights(core.graph, sides).sum()
        assert max(sizes) == brute_force(edges).size <= ledger.bound


def test_elimination_alone_solves_a_wheel():
    rim = np.array(nx.wheel_graph(30).edges)
    ledger = ledger_of(np.concatenate([rim, rim[:, ::-1]]))
    assert (ledger.core.graph.nnz, ledger.size, ledger.bound) == (0, 43, 43)


def test_pieces_come_smallest_first_and_each_keeps_its_own_best():
    ledger = ledger_of(np.concatenate([clique(6), 6 + clique(5)]))
    assert ledger.core.starts.tolist() == [0, 5, 11]
    ledger.offer(np.isin(np.arange(12), [0, 1, 5]))
    ledger.offer(np.isin(np.arange(12), [0, 5, 6, 7]))
    ledger.enter(PieceCut(0, np.zeros(6, bool)))
    assert ledger.size == cut_size(np.r_[clique(6), 6 + clique(5)], ledger.core.lift(ledger.sides))
    assert ledger.size == 6 + 9


@pytest.mark.parametrize(
    ("weight", "edges"), [(13.999, 6), (14, 7), (Fraction(29, 2), 7), (99, 10), (math.inf, 10)]
)
def test_a_bound_is_rounded_down_to_whole_edges_and_never_raised(weight, edges):
    ledger = ledger_of(clique(5))
    ledger.enter(PieceBound(0, Bound(weight, None)))
    assert (ledger.bound, ledger.certified) == (edges, 10)


@pytest.mark.parametrize(("to_enumerate", "for_simplex"), [(20, 0), (0, 0), (0, 1000)])
def test_each_way_without_a_tree_reaches_the_optimum(monkeypatch, to_enumerate, for_simplex):
    monkeypatch.setattr(room, "MOST_TO_ENUMERATE", to_enumerate)
    monkeypatch.setattr(room, "MOST_TO_RELAX", 0)
    monkeypatch.setattr(proving, "MAX_EDGES_FOR_SIMPLEX", for_simplex)
    for edges in [*mixed_graphs(100, 16), clique(7), np.repeat(clique(5), 1001, axis=0)]:
        ledger = ledger_of(edges)
        listener = ledger.copy()
        proving.prove(listener.enter, ledger, math.inf)
        size = cut_size(edges, listener.core.lift(listener.sides))
        assert size == listener.bound == brute_force(edges).size


def test_nothing_is_proved_after_the_deadline():
    news = []
    proving.prove(news.append, ledger_of(copies(clique(5), 3)), -math.inf)
    assert news == []


def test_branching_alone_finds_and_proves_the_optimum():
    for edges in mixed_graphs(20, 10):
        found = []
        start = np.zeros(vertex_count(edges) + 1, bool)
        bound = branch(CycleProgram(signed_graph(edges)), start, math.inf, found.append)
        assert cut_size(edges, found[-1]) == bound // 2 == brute_force(edges).size


def test_branching_that_is_stopped_does_not_pass_its_cut_off_as_a_bound():
    edges = random_graph(0, 100, 1000, symmetric=1)
    start = np.zeros(101, bool)
    assert branch(CycleProgram(signed_graph(edges)), start, -math.inf, print) == math.inf


def lp_with_every_triangle(edges):
    """On the complete graph, triangles imply all the other odd-cycle inequalities."""
    weights = signed_graph(edges).toarray()
    pairs = list(combinations(range(len(weights)), 2))
    rows, limits = [], []
    for triangle in combinations(range(len(weights)), 3):
        for signs in [(1, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1)]:
            row = dict(zip(combinations(triangle, 2), signs, strict=True))
            rows.append([row.get(pair, 0) for pair in pairs])
            limits.append(signs.count(1) - 1)
    return -linprog([-weights[pair] for pair in pairs], rows, limits, bounds=(0, 1)).fun / 2


def test_the_odd_cycle_bound_is_that_lp_and_lies_between_the_optimum_and_the_roof():
    for edges in [*mixed_graphs(40, 9), clique(5), clique(7)]:
        bound = odd_cycle_bound(edges)
        assert bound == pytest.approx(lp_with_every_triangle(edges), abs=1e-3)
        assert brute_force(edges).size <= bound <= roof_dual(edges).bound + 1e-3
    assert odd_cycle_bound([]) == 0


def test_gradient_rounds_come_close_to_the_exact_lp_from_above():
    edges = random_graph(1, 30, 150, symmetric=0.9)
    rounds = CycleProgram(signed_graph(edges)).gradient_rounds(math.inf)
    rough = min(bound.weight for bound in islice(rounds, 15)) / 2
    assert 1 - 1e-5 <= rough / odd_cycle_bound(edges) <= 1.01


def test_the_certificate_holds_whatever_duals_a_solver_returns():
    edges = random_graph(2, 12, 50, symmetric=0.9)
    program = CycleProgram(signed_graph(edges))
    list(program.simplex_rounds(math.inf))
    rng = np.random.default_rng(0)
    rows = len(program.limits)
    assert rows > 10
    junk = [np.full(rows, value) for value in (np.nan, np.inf, -np.inf, 1e18, -1.0)]
    for duals in [*junk, *rng.normal(size=(50, rows))]:
        assert program.certified_bound(duals).weight >= 2 * brute_force(edges).size
