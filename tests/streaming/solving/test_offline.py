"""The signed graph, roof duality and annealing."""

import math
from types import SimpleNamespace

import numpy as np
import pytest

from dicut_streaming.solving.reductions import roof as roof_module
from dicut_streaming.solving.reductions.roof import roof_dual
from dicut_streaming.solving.search.annealing import Annealer, local_search
from dicut_streaming.solving.search.fusing import fused
from dicut_streaming.solving.signed import crossing_weights, cut_size, signed_graph, vertex_count
from dicut_verification.oracles.brute_force import brute_force
from dicut_verification.oracles.programs import relaxation
from support.solving import all_sides, clique, mixed_graphs, random_graph

SQUARE = np.array([(0, 1), (1, 2), (2, 3), (3, 0)])


def test_a_signed_cut_weighs_twice_the_directed_one():
    for edges in mixed_graphs(20, 6):
        graph = signed_graph(edges)
        for sides in all_sides(vertex_count(edges)):
            weight = crossing_weights(graph, np.append(sides, False)).sum()
            assert weight == 2 * cut_size(edges, sides)


def test_the_minimum_cut_equals_the_lp_through_pulp():
    for edges in mixed_graphs(60, 25):
        assert roof_dual(edges).bound == pytest.approx(relaxation(edges), abs=1e-6)


def test_the_solution_attains_the_bound():
    for edges in mixed_graphs(200, 40):
        roof = roof_dual(edges)
        x = roof.halves / 2
        assert np.minimum(x[edges[:, 0]], 1 - x[edges[:, 1]]).sum() == roof.bound


def test_sources_and_sinks_are_settled_without_a_flow_and_so_are_those_they_decide():
    edges = np.array([(0, 1), (0, 1), (1, 2), (2, 3), (3, 4), (4, 5), (6, 7), (7, 6)])
    assert roof_module._obvious(edges)[0].tolist() == [2, 0, 2, 0, 2, 0, 1, 1]


def test_imposing_the_lp_never_makes_a_cut_smaller():
    for edges in mixed_graphs(60, 7):
        roof = roof_dual(edges)
        for sides in all_sides(vertex_count(edges)):
            assert cut_size(edges, roof.imposed_on(sides)) >= cut_size(edges, sides)


def test_a_graph_that_meets_its_lp_bound_is_left_with_no_half():
    tight = [e for e in mixed_graphs(100, 10) if roof_dual(e).bound == brute_force(e).size]
    assert len(tight) > 20
    assert all(1 not in roof_dual(edges).halves for edges in tight)


def test_a_wrong_extension_is_noticed_and_dropped(monkeypatch):
    monkeypatch.setattr(roof_module, "_free_choices", lambda _, count: np.zeros(count, np.int8))
    roof = roof_dual(np.concatenate([SQUARE, [(4, 5)]]))
    assert (roof.bound, roof.halves.tolist()) == (3, [1, 1, 1, 1, 2, 0])


def test_a_flow_without_a_matching_cut_is_an_error(monkeypatch):
    monkeypatch.setattr(roof_module, "_forced", lambda _, count: np.zeros(count, np.int8))
    with pytest.raises(AssertionError, match="does not match its minimum cut"):
        roof_dual(SQUARE)


def test_no_edges():
    edges = np.zeros((0, 2), np.int64)
    assert roof_dual(edges).bound == 0
    assert local_search(edges, seed=0, sweeps=3).tolist() == []


def test_the_seed_decides_the_search():
    first, again, other = (local_search(clique(16), seed, 5).tolist() for seed in (1, 1, 2))
    assert first == again != other


@pytest.mark.parametrize("sweeps", [0, 3])
def test_no_single_move_improves_the_result(sweeps):
    for edges in mixed_graphs(20, 30):
        sides = local_search(edges, 0, sweeps)
        moves = np.eye(len(sides), dtype=bool)
        assert max(cut_size(edges, sides ^ move) for move in moves) <= cut_size(edges, sides)


def test_annealing_reaches_optima_that_descent_misses():
    graphs = [random_graph(seed, 16, 50, symmetric=0.7) for seed in range(8)]
    best = [brute_force(edges).size for edges in graphs]
    assert [cut_size(edges, local_search(edges, 0, 1000)) for edges in graphs] == best
    assert [cut_size(edges, local_search(edges, 0, 0)) for edges in graphs] != best


def test_fusing_loses_to_neither_cut_and_often_beats_both():
    rng, gains = np.random.default_rng(0), []
    for edges in mixed_graphs(100, 60):
        graph = signed_graph(edges)
        both = [np.append(rng.random(vertex_count(edges)) < 0.5, False) for _ in range(2)]
        gains.append(cut_size(edges, fused(graph, *both)) - max(cut_size(edges, x) for x in both))
    assert min(gains) == 0 < np.median(gains)


def test_visits_go_on_from_where_they_stopped():
    graph = signed_graph(random_graph(0, 20, 60))
    whole, sliced = (Annealer(graph, np.random.default_rng(0)) for _ in range(2))
    assert whole.visit(50, 0.0) == sum(sliced.visit(5, 0.0) for _ in range(10)) > 0
    assert whole.sides().tolist() == sliced.sides().tolist()


def test_the_temperature_falls_geometrically_from_the_typical_gain_to_the_lightest_edge():
    # The rows of the signed graph weigh (2, 2), (2, 3, 1) and (3, 3). The anchor's is left out.
    edges = np.array([(0, 1)] * 2 + [(1, 2)] * 3)
    hot, cold = 0.6 * math.sqrt((4 + 4 + 4 + 9 + 1 + 9 + 9) / 4), 0.2 * 1
    annealer, calls = Annealer(signed_graph(edges), np.random.default_rng(0)), []
    annealer.visit = lambda *both: calls.append(both)
    annealer.cool([0, 0.5, 1], 7)
    assert calls == [(7, pytest.approx(each)) for each in (hot, math.sqrt(hot * cold), cold)]


def test_a_search_cools_in_even_stages_and_then_descends(monkeypatch):
    calls, moves = [], iter([2, 1, 0])
    monkeypatch.setattr(Annealer, "cool", lambda _, *both: calls.append(both))
    monkeypatch.setattr(
        Annealer, "visit", lambda _, visits, temperature: calls.append(temperature) or next(moves)
    )
    assert local_search(SQUARE, 0, 3).tolist() == [False] * 4
    assert calls == [([0, 0.5, 1], 5), 0, 0, 0]


@pytest.mark.parametrize(("allowance", "moves"), [(0.5, 0), (0.51, 1)])
def test_a_vertex_moves_unless_it_would_lose_its_allowance(allowance, moves):
    # From where all start, only vertex 1 gains by moving.
    rng = SimpleNamespace(standard_exponential=lambda size, dtype: np.full(size, allowance, dtype))
    annealer = Annealer(signed_graph(np.array([(1, 0)])), rng)
    assert [annealer.visit(1, 0.0) for _ in range(3)] == [0, 1, 0]
    assert annealer.sides().tolist() == [False, True, False]
    # Moving vertex 0 now loses the edge, which weighs 2.
    assert annealer.visit(1, 4.0) == moves


def test_settling_stops_once_a_round_removes_too_little():
    # Each round settles one vertex at each end of the path.
    path = np.column_stack([np.arange(11), np.arange(1, 12)])
    assert roof_module._obvious(path)[0].tolist() == [2, 0] * 6
    crowded = np.concatenate([path, np.tile([(12, 13), (13, 12)], (50, 1))])
    assert roof_module._obvious(crowded)[0].tolist() == [2, *[1] * 10, 0, 1, 1]
