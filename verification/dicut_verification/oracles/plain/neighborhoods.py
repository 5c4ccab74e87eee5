"""Neighbourhoods, their isomorphism, and what a sample or an order shows of them."""

from collections import Counter
from collections.abc import Container, Mapping
from fractions import Fraction
from itertools import count

from dicut_verification.oracles.plain.cuts import Edges, inside, within

Edge = tuple[int, int]
Rooted = tuple[Edges, Mapping[int, int], Edge]


def neighborhood(edges: Edges, radius: int, root: Edge, trimmed: bool) -> list[Edge]:
    if trimmed:
        core = within(edges, radius - 1, root)
        return [edge for edge in edges if not core.isdisjoint(edge)]
    return inside(edges, within(edges, radius, root))


def visible(order: Edges, radius: int, root: Edge) -> list[Edge]:
    kept: list[Edge] = []
    for edge in order:
        if not within(kept, radius - 1, root).isdisjoint(edge):
            kept.append(edge)
    return kept


def isomorphic(first: Rooted, second: Rooted) -> bool:
    """By networkx's search, with each edge's multiplicity as its label."""
    import networkx as nx

    def labelled(edges: Edges, colors: Mapping[int, int], root: Edge) -> "nx.DiGraph[int]":
        graph: nx.DiGraph[int] = nx.DiGraph()
        for (u, v), copies in Counter(edges).items():
            graph.add_edge(u, v, copies=copies)
        for v in graph:
            graph.nodes[v]["mark"] = colors[v], v == root[0], v == root[1]
        return graph

    return bool(nx.is_isomorphic(labelled(*first), labelled(*second), dict.__eq__, dict.__eq__))


def captured(edges: Edges, radius: int, sample: Container[int]) -> list[Edge]:
    return [edge for edge in edges if all(v in sample for v in within(edges, radius, edge))]


def overlap_bound(degree: int, radius: int) -> int:
    return int(2 * degree**4 * (degree * degree) ** radius)


def thinning(degree: int, radius: int, epsilon: Fraction, delta: Fraction, guess: int) -> Fraction:
    """Kᵃ."""
    return epsilon * epsilon * delta * guess / (2 * degree * overlap_bound(degree, radius))


def rate(thinning: Fraction, size: int) -> Fraction:
    return Fraction(1, 2 ** next(b for b in count() if 2 ** ((b + 1) * size) > thinning))
