"""The three machines that Coq proves the theorems for, each as one function of the whole stream."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cache
from itertools import permutations

from dicut_verification.oracles.plain.cuts import Edges, bichromatic
from dicut_verification.oracles.plain.positions import pos

Edge = tuple[int, int]
Colors = Mapping[int, int]
Below = Callable[[int], int]


def hashed(colors: int, vertices: int, below: Below) -> tuple[list[int], dict[int, int]]:
    """The seed, and the colouring that it gives."""
    seed = [below(colors) for _ in f"{vertices:b}"]
    digits = {v: zip(seed, reversed(f"{v:b}"), strict=False) for v in range(vertices)}
    return seed, {v: sum(s * int(digit) for s, digit in digits[v]) % colors for v in digits}


def cone(edges: Edges, colors: Colors, root: Edge) -> set[int]:
    reached = set(root)
    for high in sorted(colors, key=lambda v: -colors[v]):
        if high in reached:
            reached |= {v for e in edges if high in e for v in e if colors[v] < colors[high]}
    return reached


def score(edges: Edges, colors: Colors, root: Edge) -> Fraction:
    x = pos(bichromatic(edges, colors), {v: colors[v] for edge in edges for v in edge})
    return x[root[0]] * (1 - x[root[1]]) * (colors[root[0]] != colors[root[1]])


def written(*rows: Iterable[int]) -> list[int]:
    return [number + 1 for row in rows for number in [*row, -1]]


def flat(edges: Iterable[Edge]) -> list[int]:
    return [end for edge in edges for end in edge]


def block_total(sample: Edges, colors: Colors, size: int, kept: set[int]) -> Fraction:
    needs = ((edge, {v // size for v in cone(sample, colors, edge)}) for edge in sample)
    return Fraction(sum(score(sample, colors, e) * size ** len(b) for e, b in needs if b <= kept))


def seen_from(order: Edges, colors: Colors, place: int) -> list[Edge]:
    """What the root at this place stores, in the order of arrival."""
    stored = [order[place]]
    for edge in order[place + 1 :]:
        if not cone(stored, colors, order[place]).isdisjoint(edge):
            stored.append(edge)
    return stored


def root_weight(stored: Sequence[Edge], colors: Colors) -> Fraction:
    """The first edge is the root. Over all orders, the weights of its views sum to its score."""
    root = stored[0]

    @cache
    def weight(whole: tuple[Edge, ...]) -> Fraction:
        views = [
            tuple(sorted(seen_from(order, colors, place)))
            for order in permutations(whole)
            for place in range(len(order))
            if order[place] == root
        ]
        others = sum(weight(view) for view in views if view != whole)
        return (len(views) * score(whole, colors, root) - others) / views.count(whole)

    return weight(tuple(sorted(stored)))
