"""The value of an assignment, and the best one."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import product

from dicut_reference.graphs import Graph
from dicut_spec import formulas

Assignment = Mapping[int, Fraction | int]


def cut_edges(graph: Graph, x: Assignment) -> Fraction:
    """The expected number of edges cut when each v joins the source side with probability x[v]."""
    return Fraction(sum(formulas.edge_value(x[u], x[v]) for u, v in graph.edges))


def value(graph: Graph, x: Assignment) -> Fraction:
    """The expected share of the edges cut.

    >>> value(Graph.of([(0, 1), (1, 2)]), {0: 1, 1: Fraction(1, 3), 2: 0})
    Fraction(1, 2)
    """
    return cut_edges(graph, x) / len(graph.edges)


def boolean_assignments(vertices: Sequence[int]) -> Iterator[dict[int, int]]:
    """All 2ⁿ cuts of these vertices, with 1 for the source side."""
    for sides in product((0, 1), repeat=len(vertices)):
        yield dict(zip(vertices, sides, strict=True))


def best_cut(graph: Graph) -> dict[int, int]:
    """A Boolean assignment of the greatest value, found by trying all 2ⁿ."""
    return max(boolean_assignments(graph.vertices), key=lambda x: cut_edges(graph, x))


def max_value(graph: Graph) -> Fraction:
    """maxval: the share of the edges that the best cut cuts."""
    return value(graph, best_cut(graph))
