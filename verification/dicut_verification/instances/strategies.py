"""Hypothesis strategies for graphs, colourings and orders. Each shrinks toward few edges."""

from fractions import Fraction

from hypothesis import strategies as st

from dicut_reference.graphs import ColoredGraph, Edge, Graph, neighbors
from dicut_spec.errors import InputError


def graphs(
    max_vertices: int = 8, max_edges: int = 16, *, max_degree: int | None = None
) -> st.SearchStrategy[Graph]:
    """Multigraphs on 0, …, n − 1 with at least one edge, no self-loop and no isolated vertex."""
    if max_vertices < 2 or max_edges < 1 or (max_degree is not None and max_degree < 1):
        raise InputError("a graph needs max_vertices ≥ 2, max_edges ≥ 1 and max_degree ≥ 1")
    edge_lists = st.integers(2, max_vertices).flatmap(
        lambda n: st.lists(_edges(n), min_size=1, max_size=max_edges)
    )
    return edge_lists.map(lambda edges: _renumbered(_within_degree(edges, max_degree)))


def colorings(graph: Graph, colors: int = 4) -> st.SearchStrategy[dict[int, int]]:
    """Any map from the vertices to 1, …, `colors`. An edge may have one colour at both ends."""
    if colors < 1:
        raise InputError("a colouring needs colors ≥ 1")
    return st.fixed_dictionaries({v: st.integers(1, colors) for v in graph.vertices})


@st.composite
def proper_colorings(draw: st.DrawFn, graph: Graph) -> dict[int, int]:
    """Colours from 1 to the number of vertices, different at the two ends of every edge."""
    colors: dict[int, int] = {}
    for v in graph.vertices:
        taken = {colors.get(neighbor) for neighbor in neighbors(graph, v)}
        free = [color for color in range(1, len(graph.vertices) + 1) if color not in taken]
        colors[v] = draw(st.sampled_from(free))
    return colors


@st.composite
def colored_graphs(
    draw: st.DrawFn, max_vertices: int = 8, max_edges: int = 16, *, max_degree: int | None = None
) -> ColoredGraph:
    """One of `graphs`, with one of its `proper_colorings`."""
    graph = draw(graphs(max_vertices, max_edges, max_degree=max_degree))
    return ColoredGraph(graph, draw(proper_colorings(graph)))


def orders(graph: Graph) -> st.SearchStrategy[Graph]:
    """The same graph, with its edges in any order."""
    return st.permutations(graph.edges).map(lambda edges: Graph(graph.vertices, tuple(edges)))


def assignments(graph: Graph) -> st.SearchStrategy[dict[int, Fraction]]:
    """A probability for each vertex, often exactly 0 or 1."""
    probability = st.fractions(0, 1, max_denominator=12)
    return st.fixed_dictionaries(dict.fromkeys(graph.vertices, probability))


def _edges(n: int) -> st.SearchStrategy[Edge]:
    # The head is an offset from the tail, so that no draw is wasted on a self-loop.
    pairs = st.tuples(st.integers(0, n - 1), st.integers(1, n - 1))
    return pairs.map(lambda pair: (pair[0], (pair[0] + pair[1]) % n))


def _within_degree(edges: list[Edge], max_degree: int | None) -> list[Edge]:
    kept: list[Edge] = []
    for edge in edges:
        degrees = [sum(end in other for other in kept) for end in edge]
        if max_degree is None or max(degrees) < max_degree:
            kept.append(edge)
    return kept


def _renumbered(edges: list[Edge]) -> Graph:
    number = {v: index for index, v in enumerate(Graph.of(edges).vertices)}
    return Graph.of((number[u], number[v]) for u, v in edges)
