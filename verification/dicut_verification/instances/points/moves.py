"""A point's neighbours: one at random, for a search, or all the smaller ones, for shrinking."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, permutations
from random import Random

from dicut_reference.graphs import Edge
from dicut_verification.instances.points.point import ALPHAS, Point, Space


def decorated(space: Space, edges: Sequence[Edge], rng: Random) -> Point:
    """These edges, with a random colouring, cut, order and α."""
    vertices = range(max(map(max, edges)) + 1)
    palette = rng.choice([1, 2, 3, len(vertices), 2 * len(vertices)])
    colors = {v: rng.randint(1, palette) for v in vertices}
    if rng.random() < 0.25:
        colors = {v: v + 1 for v in vertices}
    sides = {v: rng.randrange(2) for v in vertices}
    return space.point(rng.sample(edges, len(edges)), colors, sides, _alpha(rng))


def _alpha(rng: Random) -> Fraction:
    denominator = rng.choice([1, 2, 3, 4, 5, 10, 20, 100])
    return rng.choice([rng.choice(ALPHAS), Fraction(rng.randint(0, 2 * denominator), denominator)])


def moved(space: Space, point: Point, rng: Random) -> Point:
    edges, alpha = list(point.edges), point.alpha
    colors, sides = dict(enumerate(point.colors)), dict(enumerate(point.sides))
    for _ in range(rng.choice([1, 1, 1, 2, 3])):
        part = rng.choice(["graph", "graph", *space.names])
        u, v = rng.sample(range(len(point.colors)), 2)
        if part == "alpha":
            alpha = _alpha(rng)
        elif part == "x":
            sides[v] = 1 - sides[v]
        elif part == "colored" and rng.random() < 0.5:
            colors[u], colors[v] = colors[v], colors[u]
        elif part == "colored":
            colors[v] = rng.randint(1, len(colors) + 1)
        elif part == "order" and edges:
            edges.insert(rng.randrange(len(edges)), edges.pop(rng.randrange(len(edges))))
        elif edges:
            _rewire(edges, u, v, len(point.colors), rng)
    return space.point(edges, colors, sides, alpha)


def _rewire(edges: list[Edge], u: int, v: int, new: int, rng: Random) -> None:
    place = rng.randrange(len(edges))
    tail, head = edge = edges[place]
    replacements: list[list[Edge]] = [
        [],
        [],
        [(head, tail)],
        [(u, head)],
        [(tail, v)],
        [(u, v)],
        [edge, (u, v)],
        [edge, (u, v)],
        [edge, edge],
        [edge, (head, tail)],
        [(tail, new), (new, head)],
        [edge, rng.choice([(u, new), (new, u)])],
    ]
    if rng.random() < 0.1:
        # Two edges trade heads, which keeps every degree, and so any hypothesis about them.
        other = rng.randrange(len(edges))
        edges[place], edges[other] = (tail, edges[other][1]), (edges[other][0], head)
    else:
        edges[place : place + 1] = rng.choice(replacements)


def weight(point: Point) -> tuple[object, ...]:
    """Shrinking lowers this."""
    alpha = point.alpha.denominator, point.alpha
    return point.size, alpha, sum(point.colors), sum(point.sides), point.edges


def smaller(space: Space, point: Point) -> Iterator[Point]:
    colors, sides = dict(enumerate(point.colors)), dict(enumerate(point.sides))
    for edges in _reduced(point.edges, range(len(colors))):
        yield space.point(edges, colors, sides, point.alpha)
    for denominator in (1, 2, 3, 4, 5, 10):
        for alpha in (Fraction(0), point.alpha.limit_denominator(denominator)):
            yield space.point(point.edges, colors, sides, alpha)
    ranks = {v: 1 + sorted(set(point.colors)).index(color) for v, color in colors.items()}
    yield space.point(point.edges, ranks, sides, point.alpha)
    for v in colors:
        yield space.point(point.edges, colors, sides | {v: 0}, point.alpha)
        for color in range(1, colors[v]):
            yield space.point(point.edges, colors | {v: color}, sides, point.alpha)
    for u, v in combinations(colors, 2):
        swap = {w: w for w in colors} | {u: v, v: u}
        edges = [(swap[tail], swap[head]) for tail, head in point.edges]
        renamed = ({swap[w]: part[w] for w in part} for part in (colors, sides))
        yield space.point(edges, next(renamed), next(renamed), point.alpha)


def _reduced(edges: Sequence[Edge], vertices: range) -> Iterator[list[Edge]]:
    for v in vertices:
        yield [edge for edge in edges if v not in edge]
    yield list(dict.fromkeys(edges))
    for place in range(len(edges)):
        yield [*edges[:place], *edges[place + 1 :]]
    for u, v in permutations(vertices, 2):
        yield [(u if tail == v else tail, u if head == v else head) for tail, head in edges]
    for dropped in combinations(range(len(edges)), 2) if len(edges) <= 24 else ():
        yield [edge for place, edge in enumerate(edges) if place not in dropped]
    yield sorted(edges)
