"""Checks on the matrix M and the random-order estimate of the type distribution."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from random import Random

from dicut_reference import random_order, type_facts, visibility
from dicut_reference import visibility_facts as facts
from dicut_reference.comparison import Comparison, equal
from dicut_reference.distributions import total_variation
from dicut_reference.edge_types import (
    all_types,
    edge_type_distribution,
    type_of,
)
from dicut_reference.graphs import ColoredGraph, Graph
from dicut_spec.formulas import HALF
from dicut_spec.single_pass_constants import enough_edges, enough_roots
from dicut_verification.checks.edge_types import SQUARE
from dicut_verification.engine.binomial import rate_at_most
from dicut_verification.engine.cases import Domain
from dicut_verification.engine.kinds import (
    Context,
    example,
    exhaustive,
    sampled,
    side_condition,
)
from dicut_verification.engine.twins import edited
from dicut_verification.instances.type_instances import (
    PATH,
    WHOLE_PATH,
    colored_paths,
    disjoint_copies,
    ordered_shapes,
    random_sparse,
    shapes,
)

TENTH = Fraction(1, 10)
_RIM = "a 4-cycle at ℓ = 1, which trimming changes"


def _graph_example() -> Comparison:
    masses = visibility.graph_visible_distribution(PATH.graph, PATH.colors, 2).values()
    return equal(sorted(6 * mass for mass in masses), [1, 1, 1, 1, 2], "sixths")


def _algorithm_example() -> Comparison:
    # The second root, 0→1, sees 1→2 only because the first edges are replayed.
    found = random_order.visible_estimate([(1, 2), (0, 1), (2, 3)], PATH.colors, 2, roots=2)
    return equal(found, {type_of(PATH.graph, PATH.colors, (1, 2)): HALF, WHOLE_PATH: HALF})


def _root_counts(context: Context) -> Domain:
    n, m = context.pick((4, 3), (5, 5))
    graphs = [*shapes(n, m), *colored_paths(4, 2)]
    cases = (
        (colored, 2, roots)
        for colored in graphs
        for roots in sorted({1, min(2, len(colored.graph.edges)), len(colored.graph.edges)})
    )
    scope = f"no bias at ℓ = 2, over all orders: multigraphs up to {n} vertices and {m} edges"
    return Domain(f"{scope}, and {_RIM}", [*cases, (SQUARE, 1, 2)])


def _separate_parts(_: Context) -> Domain:
    edge = ColoredGraph.of([(0, 1)], [1, 2])
    cases = [(disjoint_copies(edge, 4), 1, 2), (disjoint_copies(PATH, 2), 2, 2)]
    return Domain("the roots are nearly independent, over every order of two small graphs", cases)


def _long_streams(_: Context) -> Domain:
    graphs = [random_sparse(Random(degree), 300, degree, 20).graph for degree in (2, 3)]
    cases = ((g, radius, root) for g in graphs for radius in (1, 2, 3) for root in g.edges[:10])
    return Domain("the space of a root, on two graphs of 300 vertices, at ℓ ≤ 3", cases)


def _root_constants(_: Context) -> Domain:
    cases = product((2, 38, 10**6), (1, 3), (1, 10), (HALF, TENTH**3), (HALF, TENTH**6))
    return Domain("t and m are large enough, for up to 10⁶ types", cases)


def _single_orders(context: Context) -> Domain:
    n, m = context.pick((4, 3), (5, 4))
    scope = f"the error after inversion, in every order up to {n} vertices and {m} edges, at ℓ = 2"
    return Domain(
        f"{scope}, and {_RIM}", [*product(ordered_shapes(n, m), [2], (1, 2)), (SQUARE, 1, 2)]
    )


def _inner_types(context: Context) -> Domain:
    rng = Random(0)
    cases = (
        (random_sparse(rng, 10, 3, 3), rng.randint(1, 2)) for _ in range(context.pick(10, 300))
    )
    return Domain("trimmed types give the induced ones, on random graphs of degree 3", cases)


def visible_misses(colored: ColoredGraph, trials: int, rng: Random) -> Comparison:
    """With 200 roots, d is within 0.15 of the visible distribution, except 1 time in 10."""
    truth = visibility.graph_visible_distribution(colored.graph, colored.colors, 2)
    outputs = (
        random_order.visible_estimate(order, colored.colors, 2, roots=200)
        for order in _random_orders(colored.graph, trials, rng)
    )
    misses = sum(total_variation(output, truth) > Fraction(3, 20) for output in outputs)
    return rate_at_most(misses, trials, TENTH)


def type_misses(colored: ColoredGraph, trials: int, rng: Random) -> Comparison:
    """With 200 roots, the clipped M⁻¹d is within 0.2 of the types, except 1 time in 10."""
    truth = edge_type_distribution(colored.graph, colored.colors, 2, trimmed=True)
    outputs = (
        random_order.estimate_distribution(order, colored.colors, 2, roots=200)
        for order in _random_orders(colored.graph, trials, rng)
    )
    misses = sum(total_variation(output, truth) > 2 * TENTH for output in outputs)
    return rate_at_most(misses, trials, TENTH)


def _random_orders(graph: Graph, count: int, rng: Random) -> Iterator[list[tuple[int, int]]]:
    return (rng.sample(graph.edges, len(graph.edges)) for _ in range(count))


def _many_paths(context: Context, rng: Random) -> Domain:
    runs = context.pick(16, 300)
    scope = f"{runs} random orders of 150 paths of 3 edges, at ℓ = 2, false alarms 10⁻⁶"
    return Domain(scope, [(disjoint_copies(PATH, 150), runs, rng)])


def _trimmed_types(context: Context) -> Domain:
    small = [(2, 1, 2), (2, 2, 2), (3, 1, 2), (2, 1, 3)]
    settings = context.pick(small, [*small, (2, 3, 2), (3, 2, 2), (3, 1, 3)])
    cases = (
        (whole, radius)
        for colors, radius, degree in settings
        for whole in all_types(colors, radius, degree, trimmed=True)
    )
    return Domain(f"every trimmed type for (k, ℓ, D) in {', '.join(map(str, settings))}", cases)


CHECKS = (
    example(
        "graph-visible-distribution",
        "a path of 3 edges at ℓ = 2",
        _graph_example,
        [visibility.graph_visible_distribution, visibility.apply_matrix],
    ),
    example(
        "random-order-algorithm",
        "two roots on a path of 3 edges",
        _algorithm_example,
        [random_order.visible_estimate, random_order.root_types],
    ),
    side_condition(
        "visible-distribution-estimate", facts.estimates_are_unbiased, _root_counts
    ).refuting(
        edited(
            "the first edges are not replayed",
            random_order.root_types,
            "visible_type(stream,",
            "visible_type(stream[stream.index(root) :],",
        )
    ),
    side_condition(
        "visible-distribution-estimate", facts.roots_are_nearly_independent, _separate_parts
    ).refuting(
        edited(
            "overlaps cost nothing",
            facts.roots_are_nearly_independent,
            "overlap + replacement",
            "replacement",
        )
    ),
    side_condition(
        "visible-distribution-estimate", facts.root_constants_suffice, _root_constants
    ).refuting(
        edited("t grows as 1/ε", enough_roots, "epsilon**2", "epsilon"),
        edited("t without the types", enough_roots, "types + ", ""),
        edited("m linear in t", enough_edges, "roots * (roots - 1) // 2", "roots"),
    ),
    side_condition(
        "visible-distribution-estimate", facts.visible_neighborhood_is_small, _long_streams
    ).refuting(
        edited("space without the radius", facts.visible_neighborhood_is_small, " ** radius", "")
    ),
    sampled("visible-distribution-estimate", visible_misses, _many_paths).refuting(
        edited("five roots are enough", random_order.root_types, "[:roots]", "[:5]")
    ),
    exhaustive(
        "visibility-matrix-invertible",
        facts.matrix_is_invertible,
        _trimmed_types,
        [facts.matrix_is_invertible, visibility.inverse_column],
    ).refuting(
        edited("a sign lost in the substitution", visibility.inverse_column, "-weight", "weight"),
        edited("the diagonal is 1", visibility.inverse_column, " / column[whole]", ""),
    ),
    side_condition("random-order-type-estimate", facts.inversion_error, _single_orders).refuting(
        edited("no clipping", random_order.clip, " if weight > 0", ""),
        edited("inversion keeps the error", facts.inversion_error, "2 * norm * ", ""),
    ),
    side_condition(
        "random-order-type-estimate", type_facts.trimming_keeps_inner_types, _inner_types
    ).refuting(
        edited(
            "the same radius is enough",
            type_facts.trimming_keeps_inner_types,
            "radius + 1",
            "radius",
        )
    ),
    sampled(
        "random-order-type-estimate",
        type_misses,
        _many_paths,
        [type_misses, random_order.estimate_distribution],
    ).refuting(
        edited(
            "no inversion",
            random_order.estimate_distribution,
            "signed_estimate",
            "visible_estimate",
        )
    ),
)
