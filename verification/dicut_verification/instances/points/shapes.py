"""Where a search starts: the graphs that extremal examples tend to be, and random ones."""

from collections.abc import Iterator
from itertools import combinations, product
from random import Random

from dicut_reference.graphs import Edge


def shapes(n: int) -> Iterator[list[Edge]]:
    """Each on about n vertices: as it is, reversed, and with every edge both ways."""
    for edges in filter(None, _shapes(n)):
        backwards = [(v, u) for u, v in edges]
        yield from (edges, backwards, edges + backwards)


def _shapes(n: int) -> Iterator[list[Edge]]:
    half, path = n // 2, [(v, v + 1) for v in range(n - 1)]
    yield path
    yield [(u, v) if u % 2 else (v, u) for u, v in path]
    yield [(2 * v, 2 * v + 1) for v in range(half)]
    yield [((v - 1) // 2, v) for v in range(1, n)]
    yield [(0, v) if v > half else (v, 0) for v in range(1, n)]
    yield [*path[1:], (n - 1, 1), *((0, v) for v in range(1, n))]
    yield list(combinations(range(n), 2))
    for left in (1, 2, half):
        yield list(product(range(left), range(left, n)))
    for steps in ((1,), (1, 2), (1, 3), (1, 2, 4), range(1, (n + 1) // 2)):
        yield [(v, (v + step) % n) for v in range(n) for step in steps]
    for length in (3, half):
        starts = range(0, n - length + 1, length)
        yield [(s + v, s + (v + 1) % length) for s in starts for v in range(length)]
    yield [(u, v) for u, v in product(range(n), repeat=2) if (v - u) % 3 == 1]


def random_shape(n: int, rng: Random) -> list[Edge]:
    """A tree with a few more edges, a union of permutations, or a simple graph of any density."""
    kind = rng.randrange(4)
    if kind == 0:
        return [(u, v) for _ in range(rng.randint(1, 3)) for u, v in _permutation(n, rng)]
    pairs = [(rng.randrange(v), v) for v in range(1, n)]
    if kind == 1:
        pairs += [(rng.randrange(n), rng.randrange(n)) for _ in range(rng.randint(0, n))]
    else:
        density = rng.random()
        others = [pair for pair in combinations(range(n), 2) if pair not in pairs]
        pairs += [pair for pair in others if rng.random() < density]
    forwards = rng.choice([0.5, 0.5, 1])
    return [(u, v) if rng.random() < forwards else (v, u) for u, v in pairs]


def _permutation(n: int, rng: Random) -> Iterator[Edge]:
    return enumerate(rng.sample(range(n), n))
