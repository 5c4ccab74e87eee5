import json
from collections import Counter
from fractions import Fraction
from itertools import combinations
from pathlib import Path
from random import Random

import networkx as nx
import pytest

from dicut_reference.edge_types import (
    ROOT,
    EdgeType,
    all_types,
    edge_type,
    edge_type_distribution,
    local,
    local_value,
    narrow,
    type_of,
)
from dicut_reference.graphs import Graph, max_degree
from dicut_reference.type_facts import local_is_pos
from dicut_verification.instances.enumeration import multigraphs, proper_colorings
from dicut_verification.instances.type_instances import random_sparse

GOLDEN = json.loads((Path(__file__).parents[1] / "data/golden/types.json").read_text())


def uncolored(graph):
    return dict.fromkeys(graph.vertices, 1)


def isomorphic(first, second):
    """networkx's answer, for two triples of a graph, its colours and its root."""

    def marked(graph, colors, root):
        result = nx.MultiDiGraph(list(graph.edges))
        for v in result:
            result.nodes[v]["mark"] = (colors[v], v == root[0], v == root[1])
        return result

    return nx.is_isomorphic(marked(*first), marked(*second), node_match=dict.__eq__)


def renamed(graph, colors, root, rng):
    name = dict(zip(graph.vertices, rng.sample(range(1000), len(graph.vertices)), strict=True))
    edges = [(name[u], name[v]) for u, v in rng.sample(graph.edges, len(graph.edges))]
    return Graph.of(edges), {name[v]: colors[v] for v in name}, (name[root[0]], name[root[1]])


def wheel_of_cycles(lengths):
    """A hub above directed cycles. Refinement alone tells none of the cycles' vertices apart."""
    edges, start = [(0, 1)], 2
    for length in lengths:
        edges += [(start + i, start + (i + 1) % length) for i in range(length)]
        edges += [(1, start + i) for i in range(length)]
        start += length
    return Graph.of(edges)


@pytest.mark.parametrize("case", GOLDEN, ids=lambda case: case["name"])
def test_golden_distributions(case):
    graph = Graph.of(case["edges"])
    found = edge_type_distribution(graph, uncolored(graph), case["ell"])
    assert sorted(found.values()) == list(map(Fraction, case["probabilities"]))
    if "trimming merges" in case["name"]:
        trimmed = edge_type_distribution(graph, uncolored(graph), case["ell"], trimmed=True)
        assert len(trimmed) < len(found)


def test_types_are_equal_exactly_when_networkx_finds_an_isomorphism():
    rng = Random(1)
    graphs = [
        graph for graph in multigraphs(4, 4) if (len(graph.vertices), len(graph.edges)) == (4, 4)
    ]
    rooted = [
        (graph, {v: 1 + (rng.random() < 0.1) for v in graph.vertices}, rng.choice(graph.edges))
        for graph in rng.sample(graphs, 70)
    ]
    answers = Counter(
        (type_of(*first) == type_of(*second), isomorphic(first, second))
        for first, second in combinations(rooted, 2)
    )
    assert set(answers) == {(True, True), (False, False)}


def test_a_type_is_isomorphic_to_its_graph_and_survives_renaming():
    rng = Random(2)
    for seed in range(25):
        regular = nx.random_regular_graph(3, 10, seed=seed)
        graph = Graph.of([*regular.edges, *((v, u) for u, v in regular.edges)])
        rooted = graph, uncolored(graph), graph.edges[0]
        found = type_of(*rooted)
        assert isomorphic(rooted, (found.graph, found.coloring, ROOT))
        assert type_of(*renamed(*rooted, rng)) == found


def test_graphs_that_refinement_cannot_split_are_told_apart():
    rng = Random(3)
    found = []
    for lengths in [(9,), (3, 6), (4, 5), (3, 3, 3), (2, 3, 4)]:
        graph = wheel_of_cycles(lengths)
        (kind,) = {type_of(*renamed(graph, uncolored(graph), ROOT, rng)) for _ in range(8)}
        found.append(kind)
    assert len(set(found)) == len(found)


def test_a_tree_with_two_to_the_fifteen_symmetries_is_feasible():
    tree = Graph.of((v // 2, v) for v in range(1, 32))
    rooted = tree, uncolored(tree), ROOT
    assert type_of(*renamed(*rooted, Random(4))) == type_of(*rooted)


@pytest.mark.parametrize("trimmed", [False, True])
def test_all_types_are_those_that_occur_in_graphs(trimmed):
    # At D = 2 and ℓ = 1 a ball has at most 4 vertices and 4 edges.
    occurring = {
        edge_type(graph, colored.colors, 1, edge, trimmed=trimmed)
        for graph in multigraphs(4, 4)
        if max_degree(graph) <= 2
        for colored in proper_colorings(graph, 2)
        for edge in graph.edges
    }
    listed = all_types(2, 1, 2, trimmed=trimmed)
    assert sorted(listed) == sorted(occurring)
    assert [len(kind.edges) for kind in listed] == sorted(len(kind.edges) for kind in listed)


def test_counts_of_types():
    assert len(all_types(3, 1, 1)) == 6
    # Each end has 1 + 2 + 4 possible tails. Add 2 double edges and 8 four-cycles, in 2 colourings.
    assert len(all_types(2, 2, 2, trimmed=True)) == 2 * (7 * 7 + 2 + 8)


def test_narrowing_and_local():
    path = EdgeType(((0, 1), (1, 2), (2, 3)), (1, 2, 1, 2))
    assert narrow(path, 1) == EdgeType(((0, 1), (1, 2)), (1, 2, 1))
    both_ways = EdgeType(((0, 1), (1, 0)), (1, 2))
    assert (local(path), local(both_ways)) == (1, 0)
    assert local_value({path: Fraction(2), both_ways: Fraction(-1)}) == 2


def test_a_trimmed_radius_of_k_minus_one_does_not_determine_the_value():
    rng = Random(5)
    graphs = [random_sparse(rng, 30, 3, 3) for _ in range(10)]
    assert all(all(local_is_pos(graph, 3, trimmed=True)) for graph in graphs)
    assert not all(all(local_is_pos(graph, 2, trimmed=True)) for graph in graphs)
