"""The streaming code's canonical form is exact."""

from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from dicut_streaming.parts.neighborhoods.ball_types import local_value
from dicut_streaming.parts.neighborhoods.canonical import EdgeType, type_of
from support.single_pass import tangled


def uncolored(edges):
    return type_of(edges[0], edges, {v: 0 for edge in edges for v in edge})


def renamed(edges, rng):
    """The same rooted graph, with other names and its edges in another order."""
    names = rng.permutation(200).tolist()
    root, *rest = [(names[u], names[v]) for u, v in edges]
    return [root, *(rest[i] for i in rng.permutation(len(rest)))]


def cycles_under_a_hub(*lengths):
    """Refining by neighbours cannot tell these apart: every vertex of a cycle looks alike."""
    edges, first = [(0, 1)], 2
    for length in lengths:
        edges += [(first + i, first + (i + 1) % length) for i in range(length)]
        edges += [(0, first + i) for i in range(length)]
        first += length
    return edges


def isomorphic(one, other):
    graphs = [nx.MultiDiGraph(edges) for edges in (one, other)]
    for graph, edges in zip(graphs, (one, other), strict=True):
        nx.set_node_attributes(graph, {edges[0][0]: "tail", edges[0][1]: "head"}, "root")
    return nx.is_isomorphic(*graphs, node_match=lambda a, b: a == b)


def test_forms_are_equal_exactly_when_networkx_finds_an_isomorphism():
    graphs = [edges for seed in range(90) if (edges := tangled(seed, 4, 4, 3))]
    verdicts = [
        (uncolored(one) == uncolored(other), isomorphic(one, other))
        for one, other in combinations(graphs, 2)
    ]
    assert set(verdicts) == {(True, True), (False, False)}


@pytest.mark.parametrize(
    "edges",
    [
        cycles_under_a_hub(3, 3, 6),
        cycles_under_a_hub(2, 3, 4),
        cycles_under_a_hub(*[2] * 8),
        [(0, v) for v in range(1, 60)],
        [(0, 1), *((0, v) for v in range(2, 100)), *((v, v + 100) for v in range(2, 100))],
        [(u, v) for u in range(12) for v in range(12) if u != v],
        [(u, v) for u in range(12) for v in range(12) if u != v and u + v != 11],
        [
            *cycles_under_a_hub(3, 3, 6),
            *((u, v) for u in range(2, 14) for v in range(2, 14) if u != v),
        ],
        [(u, v) for u in range(5) for v in range(5, 10)],
        [(0, 1), *(((v - 1) // 3, v) for v in range(2, 40))],
        *(tangled(seed) for seed in range(5)),
    ],
)
def test_the_form_ignores_names_and_order(edges):
    rng = np.random.default_rng(0)
    form = uncolored(edges)
    assert all(uncolored(renamed(edges, rng)) == form for _ in range(4))
    assert sorted(form.edges) == list(form.edges)
    assert len(edges) > 100 or isomorphic([(0, 1), *_without(form.edges, (0, 1))], edges)


def _without(edges, edge):
    rest = list(edges)
    rest.remove(edge)
    return rest


def test_graphs_that_refinement_confuses_get_different_forms():
    forms = [uncolored(cycles_under_a_hub(*lengths)) for lengths in [(6,), (3, 3), (2, 4)]]
    assert len(set(forms)) == 3


def test_colours_follow_their_vertices():
    form = type_of((5, 6), [(5, 6), (5, 7), (8, 5)], {5: 2, 6: 3, 7: 4, 8: 1})
    assert form == EdgeType((2, 3, 1, 4), ((0, 1), (0, 3), (2, 0)))


def test_regular_tangles_that_only_trial_can_settle_agree_with_networkx():
    # Two permutations give every vertex the same degrees, so refinement learns nothing.
    rng, graphs = np.random.default_rng(0), []
    while len(graphs) < 25:
        arcs = [(2 + u, 2 + int(v)) for _ in range(2) for u, v in enumerate(rng.permutation(5))]
        if all(u != v for u, v in arcs):
            graphs.append([(0, 1), *arcs, *((0, v) for v in range(2, 7))])
    verdicts = {
        (uncolored(one) == uncolored(renamed(other, rng)), isomorphic(one, other))
        for one, other in combinations(graphs, 2)
    }
    assert verdicts == {(True, True), (False, False)}


def test_vertices_that_look_alike_but_have_no_symmetry_are_each_tried():
    chords = [(2 + u, 2 + v) for u, v in enumerate([3, 0, 5, 1, 6, 4, 2])]
    edges, rng = cycles_under_a_hub(7) + chords, np.random.default_rng(0)
    assert len({uncolored(renamed(edges, rng)) for _ in range(10)}) == 1


def test_a_type_is_valued_no_deeper_than_its_radius():
    # On 2 → 0 → 1, the root's tail takes its lower neighbour for ½ at first, and later for 1.
    path = EdgeType(colors=(2, 3, 1), edges=((0, 1), (2, 0)))
    assert (local_value(path, radius=1), local_value(path, radius=2)) == (1 / 2, 0)
