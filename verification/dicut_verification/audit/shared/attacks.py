"""The graphs that an audit tries. None of them is made for any one subject."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import combinations, permutations, product
from typing import TypeVar, cast

import numpy as np

from dicut_reference.graphs import Edge
from dicut_verification.audit.shared.instances import (
    ORDERS,
    Ids,
    Instance,
    Part,
    Recipe,
    Shape,
    compacted,
    solved,
)
from dicut_verification.audit.shared.labels import PATTERNS
from dicut_verification.instances.enumeration import distinct_multigraphs
from dicut_verification.instances.families import EdgeArray

Item = TypeVar("Item")


def repeated(weights: dict[Edge, int]) -> list[Edge]:
    """Each edge as many times as its weight."""
    return [edge for edge, weight in weights.items() for _ in range(weight)]


def _cycle(length: int) -> list[Edge]:
    return [(v, (v + 1) % length) for v in range(length)]


# These reach the ends of the range of maxval and of the bias bound, so they are grown most often.
EXTREMES = {
    "maxval is 1": [(0, 1)],
    "the overshoot erratum": [(0, 1), (1, 2)],
    "tight for pos": _cycle(2),
    "unbiased, with maxval 1/3": _cycle(3),
    "the worst case of cgv": repeated({(0, 1): 3, (1, 0): 2}),
    "maxval near 1/4": list(permutations(range(6), 2)),
}
WORST_CASES = EXTREMES | {
    "the worst case of gvv": repeated({(0, 1): 5, (1, 0): 3}),
    "bad for greedy, if ties go up": repeated({(0, 1): 8, (1, 0): 8, (1, 2): 15}),
    "bad for greedy, if ties go down": repeated({(0, 1): 8, (1, 0): 8, (2, 1): 15}),
    "the relative-error erratum": list(permutations(range(3), 2)),
    "the multiplicity erratum": [(0, 1), (0, 1)],
    "the singular-matrix erratum": _cycle(4),
    "the few-edges erratum": [(0, 1), (1, 2), (2, 3)],
    "sampled pos does not converge": [(0, 2), (0, 2), (2, 0), (2, 1)],
    "a long odd cycle": _cycle(9),
    "a regular tournament": [(v, (v + step) % 7) for v in range(7) for step in (1, 2, 3)],
    "a transitive tournament": list(combinations(range(8), 2)),
    "a complete graph": list(permutations(range(12), 2)),
    "an in-star": [(v, 0) for v in range(1, 6)],
}


@cache
def small_multigraphs() -> tuple[Instance, ...]:
    """Every multigraph with up to 4 vertices and 5 edges, up to isomorphism, smallest first."""
    return tuple(solved("small multigraphs", graph.edges) for graph in distinct_multigraphs(4, 5))


@cache
def worst_cases() -> tuple[Instance, ...]:
    """The extremes first. Two vertices alone show every bias at the greatest maxval it allows."""
    shares = [(out, back) for out in range(4, 13) for back in range(1, out)]
    pairs = [repeated({(0, 1): a, (1, 0): b}) for a, b in shares if math.gcd(a, b) == 1]
    return tuple(solved("known worst cases", edges) for edges in [*WORST_CASES.values(), *pairs])


def small_graphs(rng: np.random.Generator) -> Iterator[Instance]:
    """The graphs above, as they stand and rearranged, and then random ones."""
    yield from small_multigraphs()
    yield from worst_cases()
    orders = _deck(list(ORDERS), rng)
    for base in (*small_multigraphs(), *worst_cases()):
        yield Recipe((Part(base),), next(orders), "scrambled", fresh_seed(rng)).build(base.family)
    for vertices, density, _ in product(range(5, 13), (0.7, 1, 2, 4), range(3)):
        yield solved("random graphs", _random_edges(vertices, round(density * vertices), rng))
    for vertices, _ in product(range(3, 7), range(16)):
        edges = _random_edges(vertices, vertices + 1, rng)
        yield solved("random graphs", np.repeat(edges, rng.integers(1, 10, len(edges)), axis=0))


def two_cliques(size: int, inside: int, across: int) -> Instance:
    """Two complete graphs, and all edges from the first to the second, with these multiplicities.

    Their maxval is about the least that their bias allows, so they catch an overshoot. A cut is
    fixed by how many vertices it takes from each, which makes the optimum easy.

    >>> two_cliques(3, inside=2, across=1).cut_edges
    12
    """
    clique = np.array(list(permutations(range(size), 2)))
    between = np.array(list(product(range(size), range(size, 2 * size))))
    edges = np.concatenate([clique, clique + size] * inside + [between] * across)
    best = max(
        inside * (a * (size - a) + b * (size - b)) + across * a * (size - b)
        for a, b in product(range(size + 1), repeat=2)
    )
    return Instance("dense graphs", edges, 2 * size, best)


def dense_graphs(*sizes: int) -> Iterator[Instance]:
    """`two_cliques` of each size, with a bias of about 0, 1/9, 1/5 and 1/3."""
    for size, (inside, across) in product(sizes, [(1, 0), (4, 1), (2, 1), (1, 1)]):
        yield two_cliques(size, inside, across)


def _random_edges(vertices: int, count: int, rng: np.random.Generator) -> EdgeArray:
    tails = rng.integers(vertices, size=count)
    heads = (tails + rng.integers(1, vertices, size=count)) % vertices
    return compacted(np.column_stack([tails, heads]))


class Grower:
    """Deals out large graphs, so that few runs cover many bases, shapes and orders.

    `troublesome` are the small graphs on which the subject did worst. Degrees stay within
    `max_degree`.
    """

    def __init__(
        self, troublesome: Sequence[Instance], max_degree: int | None, rng: np.random.Generator
    ) -> None:
        def allowed(bases: Sequence[Instance]) -> list[Instance]:
            return [base for base in bases if base.within_degree(max_degree)]

        extremes = allowed(worst_cases()[: len(EXTREMES)])
        others = allowed(worst_cases()[: len(WORST_CASES)])
        self.rng = rng
        self.max_degree = max_degree
        self.easy = extremes[0]
        self.troublesome = allowed(troublesome)
        self.bases = _deck([*extremes, *self.troublesome], rng)
        self.rare_bases = _deck(others, rng)
        self.orders = _deck(list(ORDERS), rng)
        self.mixed_orders = _deck(["easy part first", "hard part first", "shuffled"], rng)
        ids: list[Ids] = ["natural", "natural", "scrambled", "scrambled", "sparse"]
        self.ids = _deck(ids, rng)
        shapes = ["copies", "copies", "lift", "blow-up"]
        self.shapes = _deck(shapes if max_degree else [*shapes, "hub", "repeats"], rng)

    def deal(self, edges: int, count: int, memory: int | None = None) -> Iterator[Instance]:
        """Graphs of about this many edges. One in three is a mixture."""
        for index in range(count):
            base = next(self.rare_bases if index % 6 == 5 else self.bases)
            recipe = self._mixture(base, edges) if index % 3 == 1 else self._grown(base, edges)
            yield recipe.build(memory=memory)

    def each_worst_case(self, edges: int) -> Iterator[Instance]:
        """Every known worst case once, since sampling moves the bias at which a rule does worst."""
        for base in worst_cases():
            if base.within_degree(self.max_degree):
                yield self._grown(base, edges).build()

    def no_slack(
        self, edges: int, memory: int | None = None, order: str = "easy part first"
    ) -> Iterator[Instance]:
        """Lone edges and 2-edge paths. Any good rule finds their best cut, so noise overshoots."""
        lone, path = worst_cases()[:2]
        if path.within_degree(self.max_degree):
            parts = Part(lone, count=edges // 2), Part(path, count=edges // 4)
            yield Recipe(parts, order, "natural", 0).build(memory=memory)

    def halves(self, edges: int, order: str, ids: Ids = "natural") -> Instance:
        """Half lone edges and half 2-cycles, so that a sample that leans either way goes wrong."""
        lone, _, cycle = worst_cases()[:3]
        hard = cycle if cycle.within_degree(self.max_degree) else lone
        parts = Part(lone, count=edges // 2), Part(hard, count=edges // 2 // len(hard))
        return Recipe(parts, order, ids, fresh_seed(self.rng)).build()

    def structured(self, edges: int, count: int) -> Iterator[Instance]:
        """Under the first so many patterns of ids."""
        return (self.halves(edges, "shuffled", ids) for ids in PATTERNS[:count])

    def variations(self, edges: int, orders: Sequence[str]) -> Iterator[Instance]:
        """The troublesome graphs as plain copies with sparse ids, and then in each order."""
        for base in self.troublesome:
            part = Part(base, count=math.ceil(edges / len(base)))
            yield Recipe((part,), "shuffled", "sparse", fresh_seed(self.rng)).build()
            for order in orders:
                yield replace(self._grown(base, edges), order=order).build()

    def _grown(self, base: Instance, edges: float) -> Recipe:
        parts = (self._part(base, edges),)
        return Recipe(parts, next(self.orders), next(self.ids), fresh_seed(self.rng))

    def _mixture(self, base: Instance, edges: float) -> Recipe:
        share = self.rng.choice([0.1, 0.5, 0.5, 0.9])
        other = self.easy if base.max_value < 1 else next(self.rare_bases)
        parts = self._part(other, edges * share), self._part(base, edges * (1 - share))
        return Recipe(parts, next(self.mixed_orders), next(self.ids), fresh_seed(self.rng))

    def _part(self, base: Instance, edges: float) -> Part:
        shape = next(self.shapes)
        times = math.ceil(edges * self.rng.uniform(1, 1.25) / len(base))
        if shape != "blow-up":
            return Part(base, cast(Shape, shape), times)
        twins = math.isqrt(times)
        if self.max_degree:
            twins = min(twins, self.max_degree // int(np.bincount(base.edges.ravel()).max()))
        elif self.rng.random() < 0.5:
            twins = math.isqrt(twins)
        return Part(base, "copies", times // twins**2, twins)


def fresh_seed(rng: np.random.Generator) -> int:
    return int(rng.integers(2**48))


def _deck(items: Sequence[Item], rng: np.random.Generator) -> Iterator[Item]:
    """Every item once, in random order, over and over."""
    while True:
        yield from (items[index] for index in rng.permutation(len(items)))
