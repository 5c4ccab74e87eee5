"""Seeded instances with what an enumeration never reaches: hubs, heavy repeats, many colours."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise
from random import Random

from dicut_reference.graphs import ColoredGraph, Edge, Graph, drop_monochromatic


def assorted_graphs(rng: Random, count: int, most_vertices: int) -> Iterator[ColoredGraph]:
    """From small to large, with scattered names and colours, and with some isolated vertices."""
    for number in range(count):
        size = 2 + number * (most_vertices - 1) // count
        names = rng.sample(range(4 * size), size)
        while True:
            palette = rng.sample(range(1, 3 * size), rng.randint(2, size))
            colors = {v: rng.choice(palette) for v in names}
            if number % 8 == 0:
                colors = {v: place + 1 for place, v in enumerate(names)}
            edges = [edge[:: rng.choice((1, -1))] for edge in _shape(rng, names, number % 4)]
            kept = drop_monochromatic(Graph.of(rng.sample(edges, len(edges)), names), colors)
            if kept.graph.edges:
                yield kept
                break


def _shape(rng: Random, names: list[int], kind: int) -> list[Edge]:
    def scattered(count: int) -> list[Edge]:
        return [(u, v) for u, v in (rng.sample(names, 2) for _ in range(count))]

    if kind == 0:
        return list(pairwise(names))
    if kind == 1:
        return [(names[0], leaf) for leaf in names[1:] * 2] + scattered(len(names) // 2)
    if kind == 2:
        return [edge for edge in scattered(len(names)) for _ in range(rng.choice((1, 2, 5, 17)))]
    return scattered(2 * len(names))


def share(rng: Random) -> Fraction:
    """A number in [0, 1], which is often 0, ½ or 1."""
    steps = rng.choice((2, 12, 101))
    return Fraction(rng.randint(0, steps), steps)


def assignment(rng: Random, graph: Graph) -> dict[int, Fraction]:
    return {v: share(rng) for v in graph.vertices}


def any_coloring(rng: Random, graph: Graph) -> dict[int, int]:
    """It need not be proper."""
    colors = rng.choice((1, 2, 3, 3, 5, 9))
    return {v: rng.randint(1, colors) for v in graph.vertices}


def distribution(rng: Random, outcomes: int) -> dict[int, Fraction]:
    """On some of 0, …, outcomes − 1, with masses of very different sizes."""
    support = rng.sample(range(outcomes), rng.randint(1, outcomes))
    weights = {s: rng.choice((1, 2, 3, 7, 5000)) for s in support}
    return {s: Fraction(weight, sum(weights.values())) for s, weight in weights.items()}


def without_choice(rng: Random, size: int) -> ColoredGraph:
    """Each vertex has one lower neighbour in each direction, so that sampling loses nothing."""
    edges: list[Edge] = []
    for v in range(1, size):
        edges += [(v - 1, v)] * rng.randint(1, 4) + [(v, rng.randrange(v))] * rng.randint(0, 4)
    return ColoredGraph.of(rng.sample(edges, len(edges)), range(1, size + 1))
