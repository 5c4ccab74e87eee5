"""The paper's small facts about graphs and cuts, and the bounds that an assignment gives."""

from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction

from dicut_reference.comparison import Comparison, at_least, at_most, equal
from dicut_reference.cuts import Assignment, max_value, value
from dicut_reference.distributions import Distribution, image, probability
from dicut_reference.graphs import (
    ColoredGraph,
    Coloring,
    Graph,
    ball,
    induced_subgraph,
    max_degree,
)
from dicut_reference.positions import Rule, pos, pos_at_depth, upper_bound
from dicut_spec import formulas


def rounding(graph: Graph, x: Assignment) -> Iterator[Comparison]:
    """Rounding each vertex in turn, to its better or its worse side, brackets the value."""
    better, worse = dict(x), dict(x)
    for v in graph.vertices:
        better[v] = max((0, 1), key=lambda side: value(graph, {**better, v: side}))
        worse[v] = min((0, 1), key=lambda side: value(graph, {**worse, v: side}))
    yield at_most(value(graph, worse), value(graph, x), "rounded down")
    yield at_least(value(graph, better), value(graph, x), "rounded up")


def quarter_bound(graph: Graph) -> Comparison:
    return at_least(max_value(graph), formulas.QUARTER, "maxval")


def induced_twice(graph: Graph, outer: Collection[int], inner: Collection[int]) -> Comparison:
    """`inner` is a subset of `outer`."""
    twice = induced_subgraph(induced_subgraph(graph, outer), inner)
    return equal(twice, induced_subgraph(graph, inner))


def ball_size(graph: Graph, radius: int, center: int) -> Comparison:
    bound = 2 * max(2, max_degree(graph)) ** radius
    return at_most(len(ball(graph, radius, center)), bound, "vertices in the ball")


def monochromatic_share(graph: Graph, colors: Coloring | Sequence[int]) -> Fraction:
    return Fraction(sum(colors[u] == colors[v] for u, v in graph.edges), len(graph.edges))


def random_coloring(
    graph: Graph, colors: int, family: Distribution[tuple[int, ...]]
) -> Iterator[Comparison]:
    """A pairwise independent colouring seldom spoils a share δ of the edges, for any δ.

    The left side only changes at the shares that occur, so those are the δ to try.
    """
    shares = image(family, lambda coloring: monochromatic_share(graph, coloring))
    for delta in filter(None, shares):
        chance = probability(shares, delta.__le__)
        yield at_most(chance, 1 / (delta * colors), f"Pr[share ≥ {delta}]")


def assignment_bounds_max_value(graph: Graph, colors: Coloring, x: Assignment) -> Comparison:
    return at_most(max_value(graph), upper_bound(graph, colors, x), "maxval")


def depth_reaches_pos(colored: ColoredGraph, alpha: Fraction | int) -> Iterator[Comparison]:
    """At depth d, every vertex of the lowest d + 1 colours stands at pos."""
    target = pos(colored, alpha)
    for depth, highest in enumerate(sorted(set(colored.colors.values()))):
        x = pos_at_depth(colored, depth, alpha)
        settled = [v for v in colored.graph.vertices if colored.colors[v] <= highest]
        yield equal([x[v] for v in settled], [target[v] for v in settled], f"at depth {depth}")


def local_rule_ratio(colored: ColoredGraph, rule: Rule, factor: Fraction | int) -> Comparison:
    """The rule must gain `factor` times its worst loss, at every a_in and a_out."""
    earned = value(colored.graph, pos(colored, 0, rule))
    return at_least(earned, formulas.rule_ratio(factor) * max_value(colored.graph), "val")
