"""An audit's accusations are only as good as the optimum that it assumes."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dicut import strategies
from dicut_reference.graphs import max_degree
from dicut_verification.audit.shared import attacks
from dicut_verification.audit.shared.climbing import mutated
from dicut_verification.audit.shared.instances import ORDERS, Part, Recipe, is_solvable, solved
from dicut_verification.oracles.brute_force import brute_force


@given(
    strategies.graphs(max_vertices=4, max_edges=6),
    st.sampled_from(["copies", "lift", "hub", "repeats"]),
    st.sampled_from([(1, 2), (2, 2), (4, 1)]),
    st.sampled_from(list(ORDERS)),
    st.sampled_from(["natural", "scrambled", "sparse"]),
)
def test_a_recipe_knows_its_optimum(graph, shape, size, order, ids):
    parts = Part(solved("", graph.edges), shape, *size), Part(solved("", [(0, 1), (1, 0)]))
    instance = Recipe(parts, order, ids, seed=0).build()
    assert instance.cut_edges == brute_force(instance.edges).size
    assert instance.edges.max() < instance.n


def test_a_lift_is_refused_where_it_would_change_the_optimum():
    triangles = Part(solved("", [(0, 1), (1, 2), (2, 0)]), "lift", 6)
    for seed in range(10):
        instance = Recipe((triangles,), "sorted", "natural", seed).build()
        assert brute_force(instance.edges).size == instance.cut_edges == 6


def test_dense_graphs_know_their_optimum():
    for instance in attacks.dense_graphs(2, 3, 6):
        assert instance.cut_edges == brute_force(instance.edges).size


def test_a_graph_is_solved_by_components():
    triangles = Recipe(
        (Part(solved("", [(0, 1), (1, 2), (2, 0)]), count=20),), "shuffled", "scrambled", 0
    )
    assert solved("", triangles.build().edges).cut_edges == 20
    assert not is_solvable(np.array([(v, v + 1) for v in range(30)]))


def test_the_orders_are_what_they_are_called():
    parts = Part(solved("", [(0, 1), (1, 0)])), Part(solved("", [(1, 0)]))

    def stream(order):
        return Recipe(parts, order, "natural", 0).build().edges.tolist()

    assert stream("easy part first") == stream("sorted") == [[1, 0], [2, 3], [3, 2]]
    assert stream("hard part first") == stream("reversed") == [[3, 2], [2, 3], [1, 0]]
    assert stream("grouped by head") == [[1, 0], [3, 2], [2, 3]]
    assert stream("cut edges first")[0] == stream("cut edges last")[1] == [1, 0]


def test_a_random_order_depends_on_the_seed_alone_and_reaches_every_order():
    one, other = solved("", [(0, 1), (1, 2), (2, 3)]), solved("", [(2, 3), (0, 1), (1, 2)])
    assert all((one.shuffled(seed) == other.shuffled(seed)).all() for seed in range(10))
    assert len({one.shuffled(seed).tobytes() for seed in range(100)}) == 6


@pytest.mark.parametrize("bound", [1, 2, 8, None])
def test_grown_graphs_keep_within_the_degree_bound(bound):
    grower = attacks.Grower(attacks.worst_cases()[-2:], bound, np.random.default_rng(0))
    graphs = [
        *grower.deal(300, 40),
        *grower.each_worst_case(300),
        *grower.variations(300, ["sorted"]),
    ]
    assert all(each.within_degree(bound) and len(each) >= 75 for each in graphs)


def test_mutation_keeps_graphs_proper():
    rng = np.random.default_rng(0)
    for base, _ in product(attacks.worst_cases()[:6], range(100)):
        edges = mutated(base.edges, rng)
        assert (edges[:, 0] != edges[:, 1]).all()
        assert np.unique(edges).tolist() == list(range(len(np.unique(edges))))


@given(st.data())
def test_the_strategies_keep_their_promises(data):
    colored = data.draw(strategies.colored_graphs(5, 9, max_degree=3))
    graph = colored.graph
    assert 1 <= len(graph.edges) <= 9
    assert max_degree(graph) <= 3
    assert graph.vertices == tuple(range(len(graph.vertices)))
    assert sorted(data.draw(strategies.orders(graph)).edges) == sorted(graph.edges)
    assert set(data.draw(strategies.colorings(graph, 2)).values()) <= {1, 2}
    assert all(0 <= x <= 1 for x in data.draw(strategies.assignments(graph)).values())
