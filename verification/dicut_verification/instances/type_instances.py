"""Instances for the checks on types: graphs sparse enough that a ball is not the whole of them."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations, pairwise, product
from random import Random

from dicut_reference.distributions import orderings
from dicut_reference.edge_types import ROOT, type_of
from dicut_reference.graphs import ColoredGraph, Edge, Graph, greedy_coloring
from dicut_verification.instances.enumeration import distinct_multigraphs

# The smallest graph of which some order hides a part, at ℓ = 2, and the two ways it can look.
PATH = ColoredGraph.of([(0, 1), (1, 2), (2, 3)], [1, 2, 1, 2])
WHOLE_PATH = type_of(PATH.graph, PATH.colors, ROOT)
SHORT_PATH = type_of(Graph.of([(0, 1), (1, 2)]), PATH.colors, ROOT)


def colored_paths(max_edges: int, colors: int) -> Iterator[ColoredGraph]:
    """Every path, under every orientation and every proper colouring."""
    for size in range(1, max_edges + 1):
        for coloring in product(range(1, colors + 1), repeat=size + 1):
            if all(coloring[v] != coloring[v + 1] for v in range(size)):
                for edges in product(*(((v, v + 1), (v + 1, v)) for v in range(size))):
                    yield ColoredGraph.of(edges, coloring)


def shapes(max_vertices: int, max_edges: int) -> Iterator[ColoredGraph]:
    """One coloured multigraph of each shape."""
    return map(greedy_coloring, distinct_multigraphs(max_vertices, max_edges))


def ordered_shapes(max_vertices: int, max_edges: int) -> Iterator[ColoredGraph]:
    """Each shape, with its edges in each order."""
    for colored in shapes(max_vertices, max_edges):
        for order in sorted(orderings(colored.graph.edges)):
            yield ColoredGraph(Graph.of(order), colored.colors)


def random_sparse(rng: Random, vertices: int, max_degree: int, colors: int) -> ColoredGraph:
    """A random pairing of half-edges, less the monochromatic pairs. It has at least one edge."""
    while True:
        coloring = [rng.randint(1, colors) for _ in range(vertices)]
        ends = rng.sample(list(range(vertices)) * max_degree, vertices * max_degree)
        pairs = zip(ends[::2], ends[1::2], strict=False)
        if edges := [(u, v) for u, v in pairs if coloring[u] != coloring[v]]:
            return ColoredGraph.of(edges, coloring)


def rimmed(rng: Random, radius: int, colors: int, count: int) -> ColoredGraph:
    """Shuffled cycles and paths of 2ℓ + 2 vertices. Trimming cuts an edge from each cycle's types.

    A random sparse graph has so few short cycles that its induced and trimmed types are the same.
    """
    length, edges, coloring = 2 * radius + 2, list[Edge](), list[int]()
    for part in range(count):
        ring = [part * length + v % length for v in range(length + 1 - part % 2)]
        edges += [rng.choice([(u, v), (v, u)]) for u, v in pairwise(ring)]
        coloring += rng.sample(range(1, colors + 1), 2) * (radius + 1)
    return ColoredGraph.of(rng.sample(edges, len(edges)), coloring)


def sparse_or_rimmed(
    rng: Random, vertices: int, degree: int, colors: int, radius: int
) -> ColoredGraph:
    if degree < 2 or rng.random() < 0.6:
        return random_sparse(rng, vertices, degree, colors)
    return rimmed(rng, radius, colors, 1 + vertices // (2 * radius + 2))


def random_chain(rng: Random, size: int) -> ColoredGraph:
    """A randomly oriented path in a random order, with one of its edges doubled either way."""
    links = [*range(size - 1), rng.randrange(size - 1)]
    edges = [rng.choice([(v, v + 1), (v + 1, v)]) for v in rng.sample(links, size)]
    return greedy_coloring(Graph.of(edges))


def random_sample(rng: Random, vertices: int, rate: Fraction) -> frozenset[int]:
    return frozenset(v for v in range(vertices) if rng.randrange(rate.denominator) < rate.numerator)


def root_pairs(graph: Graph) -> Iterator[tuple[Edge, Edge]]:
    return combinations(sorted(set(graph.edges)), 2)


def disjoint_copies(colored: ColoredGraph, count: int) -> ColoredGraph:
    """Copies of a graph on the vertices 0, 1, …, which keep its type distribution and maxval."""
    n = len(colored.graph.vertices)
    edges = [(u + n * i, v + n * i) for i in range(count) for u, v in colored.graph.edges]
    return ColoredGraph.of(edges, [colored.colors[v] for v in range(n)] * count)
