"""Every small multigraph, colouring and distribution, smallest first."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations_with_replacement, permutations, product

from dicut_reference.graphs import ColoredGraph, Edge, Graph


def multigraphs(max_vertices: int, max_edges: int) -> Iterator[Graph]:
    """Every multigraph on 0, …, n − 1 with an edge at each vertex. Isomorphic ones repeat.

    >>> [str(graph) for graph in multigraphs(2, 2)]
    ['{0→1}', '{1→0}', '{0→1, 0→1}', '{0→1, 1→0}', '{1→0, 1→0}']
    """
    for size, order in product(range(1, max_edges + 1), range(2, max_vertices + 1)):
        yield from _spanning(list(permutations(range(order), 2)), order, size)


def distinct_multigraphs(max_vertices: int, max_edges: int) -> Iterator[Graph]:
    """One multigraph of each isomorphism class: the least of its n! renamings."""
    for graph in multigraphs(max_vertices, max_edges):
        edges = list(graph.edges)
        renamings = permutations(graph.vertices)
        if all(edges <= sorted((name[u], name[v]) for u, v in edges) for name in renamings):
            yield graph


def colorings(graph: Graph, colors: int) -> Iterator[dict[int, int]]:
    """All kⁿ colourings with the colours 1 to k, proper or not."""
    for chosen in product(range(1, colors + 1), repeat=len(graph.vertices)):
        yield dict(zip(graph.vertices, chosen, strict=True))


def proper_colorings(graph: Graph, colors: int) -> Iterator[ColoredGraph]:
    for coloring in colorings(graph, colors):
        if all(coloring[u] != coloring[v] for u, v in graph.edges):
            yield ColoredGraph(graph, coloring)


def colored_multigraphs(max_vertices: int, max_edges: int) -> Iterator[ColoredGraph]:
    """Every multigraph under every proper colouring, for what depends on the colours' order alone.

    The vertices are named in order of colour, with ties broken in every way, and no colour is
    left out. Any coloured graph without isolated vertices becomes one of these when renamed so.
    """
    for size, order in product(range(1, max_edges + 1), range(2, max_vertices + 1)):
        for rises in product((0, 1), repeat=order - 1):
            coloring = {v: 1 + sum(rises[:v]) for v in range(order)}
            pairs = [(u, v) for u, v in permutations(coloring, 2) if coloring[u] != coloring[v]]
            for graph in _spanning(pairs, order, size):
                yield ColoredGraph(graph, coloring)


def _spanning(pairs: Sequence[Edge], order: int, size: int) -> Iterator[Graph]:
    for edges in combinations_with_replacement(pairs, size):
        if len({end for edge in edges for end in edge}) == order:
            yield Graph(tuple(range(order)), edges)


def grid(steps: int) -> list[Fraction]:
    """The multiples of 1/steps from 0 to 1."""
    return [Fraction(step, steps) for step in range(steps + 1)]


def distributions(outcomes: int, steps: int) -> Iterator[dict[int, Fraction]]:
    """Every distribution on 0, …, outcomes − 1 whose masses are multiples of 1/steps."""
    for units in combinations_with_replacement(range(outcomes), steps):
        yield {outcome: Fraction(units.count(outcome), steps) for outcome in sorted(set(units))}
