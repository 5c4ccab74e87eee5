"""Why the first edges of a random order estimate the type distribution."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import combinations, product
from math import comb, exp, log, prod

from dicut_reference.comparison import Comparison, at_least, at_most, equal, less_than
from dicut_reference.distributions import (
    Distribution,
    S,
    compose,
    orderings,
    probability,
    total_variation,
    uniform,
    with_replacement,
    without_replacement,
)
from dicut_reference.edge_types import (
    EdgeType,
    edge_ball,
    edge_type,
    edge_type_distribution,
    narrow,
)
from dicut_reference.graphs import ColoredGraph, Edge, Graph, max_degree
from dicut_reference.random_order import clip, root_types, signed_estimate, visible_estimate
from dicut_reference.visibility import (
    apply_inverse,
    apply_matrix,
    graph_visible_distribution,
    inverse_column,
    visible_distribution,
    visible_neighborhood,
    visible_type,
)
from dicut_spec.single_pass_constants import enough_edges, enough_roots, overlap_bound

Order = tuple[Edge, ...]


def visible_type_invariance(
    colored: ColoredGraph, radius: int, root: Edge, name: Mapping[int, int]
) -> Comparison:
    """Renaming the vertices keeps the visible type. The order is that of the graph's edges."""
    order = colored.graph.edges
    renamed = visible_type(
        [(name[u], name[v]) for u, v in order],
        {name[v]: color for v, color in colored.colors.items()},
        radius,
        (name[root[0]], name[root[1]]),
    )
    return equal(renamed, visible_type(order, colored.colors, radius, root))


def induced_order(order: Sequence[Edge], vertices: frozenset[int]) -> Order:
    """σ[U]: the edges within U, in the order given."""
    return tuple(edge for edge in order if vertices.issuperset(edge))


def visible_type_locality(graph: Graph, radius: int, root: Edge) -> Comparison:
    """The edges outside the root's ball play no part. The order is that of the graph's edges."""
    within = induced_order(graph.edges, edge_ball(graph, radius, root))
    seen = visible_neighborhood(graph.edges, radius, root)
    return equal(visible_neighborhood(within, radius, root), seen)


def visible_neighborhood_is_small(graph: Graph, radius: int, root: Edge) -> Comparison:
    """A root stores at most D edges for each vertex of two balls of radius ℓ − 1, whatever m is."""
    stored = len(visible_neighborhood(graph.edges, radius, root).edges)
    return at_most(stored, 4 * max_degree(graph) ** radius, "edges stored")


def disjoint_balls(graph: Graph, radius: int, roots: Sequence[Edge]) -> bool:
    balls = [edge_ball(graph, radius, root) for root in roots]
    return not any(first & second for first, second in combinations(balls, 2))


def independent(factors: Sequence[Distribution[S]]) -> dict[tuple[S, ...], Fraction]:
    return {
        outcome: Fraction(prod(factor[s] for factor, s in zip(factors, outcome, strict=True)))
        for outcome in product(*factors)
    }


def independent_orderings(graph: Graph, radius: int, roots: Sequence[Edge]) -> Comparison | None:
    """One uniform order of E induces independent uniform orders on disjoint balls."""
    if not disjoint_balls(graph, radius, roots):
        return None
    balls = [edge_ball(graph, radius, root) for root in roots]
    together = uniform(
        tuple(induced_order(order, around) for around in balls) for order in orderings(graph.edges)
    )
    apart = [uniform(orderings(induced_order(graph.edges, around))) for around in balls]
    return equal(together, independent(apart))


def independent_visible_types(
    colored: ColoredGraph, radius: int, roots: Sequence[Edge]
) -> Comparison | None:
    """Roots with disjoint balls, placed first, see independent draws from their VisDist."""
    graph, colors = colored.graph, colored.colors
    if not disjoint_balls(graph, radius, roots):
        return None
    rest = orderings((Counter(graph.edges) - Counter(roots)).elements())
    together = uniform(tuple(root_types([*roots, *o], colors, radius, len(roots))) for o in rest)
    apart = [visible_distribution(edge_type(graph, colors, radius, e), radius) for e in roots]
    return equal(together, independent(apart))


def estimates_are_unbiased(colored: ColoredGraph, radius: int, roots: int) -> Iterator[Comparison]:
    """Over every order, d averages to the visible distribution, and M⁻¹d to the trimmed types."""
    graph, colors = colored.graph, colored.colors
    orders = uniform(orderings(graph.edges))
    seen = compose(lambda order: visible_estimate(order, colors, radius, roots), orders)
    signed = compose(lambda order: signed_estimate(order, colors, radius, roots), orders)
    yield equal(seen, graph_visible_distribution(graph, colors, radius), "mean of d")
    yield equal(signed, edge_type_distribution(graph, colors, radius, trimmed=True), "mean of M⁻¹d")


def roots_are_nearly_independent(colored: ColoredGraph, radius: int, roots: int) -> Comparison:
    """The roots' types differ from independent draws only through overlaps and replacement."""
    graph, colors = colored.graph, colored.colors
    drawn = without_replacement(graph.edges, roots)
    overlap = probability(drawn, lambda chosen: not disjoint_balls(graph, radius, chosen))
    replacement = total_variation(drawn, with_replacement(uniform(graph.edges), roots))
    real = uniform(tuple(root_types(o, colors, radius, roots)) for o in orderings(graph.edges))
    ideal = with_replacement(graph_visible_distribution(graph, colors, radius), roots)
    return at_most(total_variation(real, ideal), overlap + replacement, "distance")


def inversion_error(colored: ColoredGraph, radius: int, roots: int) -> Iterator[Comparison]:
    """Inverting and clipping magnify the error by at most 2λ, with λ over the types concerned."""
    graph, colors = colored.graph, colored.colors
    seen = visible_estimate(graph.edges, colors, radius, roots)
    visible = graph_visible_distribution(graph, colors, radius)
    norm = max(sum(map(abs, inverse_column(kind, radius).values())) for kind in visible)
    output = clip(apply_inverse(seen, radius))
    truth = edge_type_distribution(graph, colors, radius, trimmed=True)
    yield at_least(min(output.values()), 0, "least mass")
    yield equal(sum(output.values()), 1, "total mass")
    yield at_most(total_variation(output, truth), 2 * norm * total_variation(seen, visible))


def root_constants_suffice(
    types: int, degree: int, radius: int, epsilon: Fraction, delta: Fraction
) -> Iterator[Comparison]:
    """Each of the three ways for the estimate to miss has probability at most δ/3."""
    t = enough_roots(types, epsilon, delta)
    m = enough_edges(t, degree, radius, delta)
    yield at_most(exp(types * log(2) - 2 * t * epsilon**2), delta / 3, "independent draws miss")
    yield at_most(Fraction(comb(t, 2) * overlap_bound(degree, radius), m - 1), delta / 3)
    yield at_most(Fraction(comb(t, 2), m), delta / 3, "an edge is drawn twice")


def matrix_is_invertible(whole: EdgeType, radius: int) -> Iterator[Comparison]:
    """The column of a trimmed type is triangular, and M⁻¹ inverts M there from both sides."""
    column = visible_distribution(whole, radius)
    yield less_than(0, column.get(whole, 0), "diagonal entry")
    for seen in column.keys() - {whole}:
        yield less_than(len(seen.edges), len(whole.edges), "edges seen")
        yield equal(narrow(seen, radius, trimmed=True), seen, "what is seen is trimmed")
    yield equal(apply_matrix(inverse_column(whole, radius), radius), {whole: 1}, "M·M⁻¹")
    yield equal(apply_inverse(column, radius), {whole: 1}, "M⁻¹·M")
