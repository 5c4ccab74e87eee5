"""A colouring with a short seed, and the part of a coloured graph that pos reads at an edge.

A colouring need not be proper here: pos skips the monochromatic edges.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction

from dicut_reference.graphs import Coloring, Edge, Graph, drop_monochromatic, neighbors
from dicut_reference.positions import pos
from dicut_spec import formulas


def color_seed(colors: int, vertices: int, below: Callable[[int], int]) -> tuple[int, ...]:
    """A uniform colour for each binary digit of n."""
    return tuple(below(colors) for _ in range(max(1, vertices.bit_length())))


def hash_color(colors: int, seed: Sequence[int], v: int) -> int:
    """One of 0 to k − 1. Over the seeds, two vertices collide with probability exactly 1/k.

    >>> hash_color(5, [1, 2, 4], 0b110)
    1
    """
    return sum(entry for place, entry in enumerate(seed) if v >> place & 1) % colors


def cone(graph: Graph, colors: Coloring, v: int) -> frozenset[int]:
    """The vertices that v reaches along falling colours, whichever way the edges point."""
    lower = (u for u in neighbors(graph, v) if colors[u] < colors[v])
    return frozenset([v]).union(*(cone(graph, colors, u) for u in lower))


def edge_cone(graph: Graph, colors: Coloring, edge: Edge) -> frozenset[int]:
    return cone(graph, colors, edge[0]) | cone(graph, colors, edge[1])


def region(graph: Graph, colors: Coloring, edge: Edge) -> tuple[Edge, ...]:
    """The edges that touch the cone. They alone determine the edge's score."""
    inside = edge_cone(graph, colors, edge)
    return tuple(other for other in graph.edges if inside.intersection(other))


def scores(graph: Graph, colors: Coloring) -> dict[Edge, Fraction]:
    """For each edge, the chance that pos cuts it at α = 0. A monochromatic edge scores 0."""
    x = pos(drop_monochromatic(graph, colors))
    return {
        (u, v): Fraction(formulas.edge_value(x[u], x[v]) if colors[u] != colors[v] else 0)
        for u, v in graph.edges
    }


def score(graph: Graph, colors: Coloring, edge: Edge) -> Fraction:
    return scores(graph, colors)[edge]
