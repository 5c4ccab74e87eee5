"""Graphs, cuts and biases."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from fractions import Fraction

Edges = Sequence[tuple[int, int]]
Sides = Mapping[int, Fraction | int]


def degree(edges: Edges, v: int) -> int:
    return sum(v in edge for edge in edges)


def max_degree(edges: Edges) -> int:
    return max(degree(edges, v) for edge in edges for v in edge)


def within(edges: Edges, steps: int, centers: Iterable[int]) -> set[int]:
    reached = set(centers)
    for _ in range(steps):
        reached |= {v for edge in edges if not reached.isdisjoint(edge) for v in edge}
    return reached


def inside(edges: Edges, vertices: Collection[int]) -> list[tuple[int, int]]:
    return [edge for edge in edges if all(v in vertices for v in edge)]


def bichromatic(edges: Edges, colors: Mapping[int, int]) -> list[tuple[int, int]]:
    return [edge for edge in edges if len({colors[v] for v in edge}) == 2]


def value(edges: Edges, x: Sides) -> Fraction:
    return Fraction(sum(x[u] - x[u] * x[v] for u, v in edges)) / len(edges)


def max_value(edges: Edges) -> Fraction:
    """Each edge is a bit, and each set of sources gives the edges that leave it and enter it."""
    sets = [(0, 0)]
    for v in {end for edge in edges for end in edge}:
        tails, heads = (sum(1 << i for i, e in enumerate(edges) if e[end] == v) for end in (0, 1))
        sets += [(leaving | tails, entering | heads) for leaving, entering in sets]
    return Fraction(
        max((leaving & ~entering).bit_count() for leaving, entering in sets), len(edges)
    )


def clamp(number: Fraction) -> Fraction:
    return min(Fraction(1), max(Fraction(0), number))


def bias(edges: Edges, v: int) -> Fraction:
    signs = [1 if edge[0] == v else -1 for edge in edges if v in edge]
    return Fraction(sum(signs), len(signs) or 1)


def total_bias(edges: Edges) -> Fraction:
    return Fraction(sum(abs(bias(edges, v)) for edge in edges for v in edge), 2 * len(edges))


def cgv(total: Fraction) -> Fraction:
    return total if 3 * total > 1 else (1 - total) ** 2 / (4 - 8 * total)


def oblivious(edges: Edges, v: int) -> Fraction:
    return clamp((149 + 309 * bias(edges, v)) / 298)
