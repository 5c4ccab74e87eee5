"""Checks on balls, types, and the value that types determine."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from random import Random

from dicut_reference import type_facts as facts
from dicut_reference.canonical import canonical_edges
from dicut_reference.comparison import Comparison, at_least, equal
from dicut_reference.cuts import max_value
from dicut_reference.distributions import collect
from dicut_reference.edge_types import (
    EdgeType,
    TypeWeights,
    all_types,
    edge_type,
    edge_type_distribution,
    local,
    neighborhood,
    type_of,
)
from dicut_reference.graphs import ColoredGraph, Graph, ball, induced_subgraph
from dicut_spec.formulas import HALF
from dicut_spec.single_pass_constants import Reduction, guaranteed_value, overlap_bound
from dicut_verification.checks.graphs import regular_tree
from dicut_verification.engine.cases import Domain
from dicut_verification.engine.kinds import (
    Context,
    Reproduction,
    erratum,
    example,
    exhaustive,
    on_graph,
    sampled,
    side_condition,
)
from dicut_verification.engine.quantifiers import Each
from dicut_verification.engine.ranging import BRIEF_SEARCH, ranged
from dicut_verification.engine.twins import edited, tightened
from dicut_verification.instances.choices import (
    distinct_edges,
    greedily,
    subsets,
)
from dicut_verification.instances.type_instances import (
    colored_paths,
    random_sample,
    random_sparse,
)

PATH = ColoredGraph.of([(0, 1), (1, 2)], [1, 2, 1])
SQUARE = ColoredGraph.of([(0, 1), (1, 2), (2, 3), (3, 0)], [1, 2, 1, 2])
RADII = (1, 2, 3)
_SIZES = (4, 4), (5, 5)


def _rooted_graph() -> Comparison:
    rooted = type_of(PATH.graph, PATH.colors, (1, 2))
    return equal(rooted, EdgeType(((0, 1), (2, 0)), (2, 1, 1)))


def _isomorphism() -> Iterator[Comparison]:
    original = type_of(PATH.graph, PATH.colors, (0, 1))
    renamed = Graph.of([(5, 4), (9, 5)])
    yield equal(type_of(renamed, {9: 1, 5: 2, 4: 1}, (9, 5)), original, "renamed")
    yield equal(type_of(renamed, {9: 2, 5: 1, 4: 2}, (9, 5)) == original, False, "colours swapped")
    yield equal(type_of(PATH.graph, PATH.colors, (1, 2)) == original, False, "another root")


def _edge_type() -> Iterator[Comparison]:
    for trimmed, edges in (False, 4), (True, 3):
        found = edge_type(SQUARE.graph, SQUARE.colors, 1, (0, 1), trimmed=trimmed)
        yield equal((found.size, len(found.edges)), (4, edges), "vertices and edges")


def _distribution() -> Comparison:
    path = ColoredGraph.of([(v, v + 1) for v in range(5)], [1, 2] * 3)
    masses = edge_type_distribution(path.graph, path.colors, 1).values()
    return equal(sorted(5 * mass for mass in masses), [1, 1, 1, 2], "edges of each type")


def _vertex_samples_of(graph: Graph) -> Domain:
    centers = Random(0).sample(graph.vertices, min(3, len(graph.vertices)))
    balls = [(ball(graph, radius, v), radius, v) for v in centers for radius in (1, 2)]
    cases = (
        (graph, sample, radius, v)
        for around, radius, v in balls
        for sample in (around, around - {max(around)} | {v})
    )
    return Domain("up to 3 balls of the given graph, whole and less a vertex, at ℓ ≤ 2", cases)


def _random_edge_samples(context: Context, rng: Random) -> Domain:
    graphs = (random_sparse(rng, 16, 3, 3) for _ in range(context.pick(20, 500)))
    cases = (
        (colored, random_sample(rng, 16, Fraction(7, 8)).union(edge), rng.choice(RADII), edge)
        for colored in graphs
        for edge in colored.graph.edges
    )
    return Domain("random graphs of degree 3 on 16 vertices, and random S", cases)


def _large_graphs(context: Context, rng: Random) -> Domain:
    degrees = (1, 2, 3) * context.pick(1, 10)
    cases = ((random_sparse(rng, 200, degree, 20).graph, 1) for degree in degrees)
    return Domain("random graphs of degree up to 3 on 200 vertices, at ℓ = 1", cases)


def _paths(context: Context) -> Domain:
    two, three = context.pick((5, 3), (8, 6))
    paths = [*colored_paths(two, 2), *colored_paths(three, 3)]
    scope = f"every path of up to {two} edges in 2 colours, and of up to {three} in 3, trimmed"
    return Domain(scope, product(paths, [True]))


def _wide_graphs(context: Context, rng: Random) -> Domain:
    settings = product(range(context.pick(1, 25)), (2, 3, 4), (False, True))
    cases = ((random_sparse(rng, 40, 3, k), k, trimmed) for _, k, trimmed in settings)
    return Domain("random graphs of degree 3 on 40 vertices, in 2 to 4 colours", cases)


def _shifted_distributions(colored: ColoredGraph) -> list[TypeWeights]:
    smallest = all_types(2, 1, 2)
    truth = edge_type_distribution(colored.graph, colored.colors, max(colored.colors.values()))
    return [
        collect([(target, share), *((kind, (1 - share) * mass) for kind, mass in truth.items())])
        for target in (min(smallest, key=local), max(smallest, key=local))
        for share in (Fraction(0), Fraction(1, 10), HALF, Fraction(1))
    ]


def _ball_endpoints() -> Reproduction:
    graph, sample = PATH.graph, frozenset(PATH.graph.vertices)
    sampled_graph = induced_subgraph(graph, sample)
    seen = sorted(ball(sampled_graph, 1, 0))
    written = equal(seen, sorted(ball(graph, 1, 1)), "ball of u in G[S], and of v in G")
    repaired = equal(seen, sorted(ball(graph, 1, 0)), "ball of u in G[S], and in G")
    whole = facts.edge_ball_captured(PATH, sample, 1, (0, 1))
    return Reproduction(written, [repaired, *whole], PATH)


def _relative_error() -> Reproduction:
    triangle = Graph.of([(0, 1), (1, 2), (2, 0), (1, 0), (2, 1), (0, 2)])
    epsilon, best = Fraction(1, 10), max_value(triangle)
    needed = (HALF - epsilon) * best
    written = guaranteed_value(best, Fraction(0), epsilon / 4)
    constants = Reduction(epsilon)
    repaired = guaranteed_value(best, constants.dropped_share, constants.accuracy)
    return Reproduction(
        at_least(written, needed, "guaranteed output"),
        at_least(repaired, needed, "guaranteed output"),
        triangle,
        {"maxval": best, "ε": epsilon},
    )


def _deep_trees(_: Context, __: Random) -> Domain:
    """Only on these does the radius bite."""
    settings = [(3, 45, 1), (4, 80, 1)]
    cases = ((regular_tree(degree, edges), radius) for degree, edges, radius in settings)
    path = Graph.of((v, v + 1) for v in range(40))
    return Domain("a path at ℓ = 8, and trees of degree 3 and 4 at ℓ = 1", [(path, 8), *cases])


def _degrees_and_radii(_: Context) -> Domain:
    return Domain(
        "Δ covers the full tree, for D ≤ 12 and ℓ ≤ 20", product(range(1, 13), range(1, 21))
    )


CHECKS = (
    *ranged(
        "vertex-ball-captured",
        facts.vertex_ball_captured,
        edited("the degrees of the whole ball", facts.vertex_ball_captured, "radius - 1", "radius"),
        edited("the degree of the centre alone", facts.vertex_ball_captured, "radius - 1", "0"),
        edited(
            "the same ball of radius 1",
            facts.vertex_ball_captured,
            "radius, v) == ball(graph, radius, v)",
            "1, v) == ball(graph, 1, v)",
        ),
        up_to=_SIZES,
        each=Each(
            "every centre, every S, ℓ ≤ 3",
            v=lambda graph: graph.vertices,
            radius=RADII,
            sample=lambda graph, v: subsets(graph.vertices, [v]),
        ),
    ),
    on_graph("vertex-ball-captured", facts.vertex_ball_captured, _vertex_samples_of),
    example("rooted-graph", "a path rooted at its second edge", _rooted_graph, [EdgeType]),
    example(
        "rooted-isomorphism",
        "a path renamed, recoloured and rerooted",
        _isomorphism,
        [type_of, canonical_edges],
    ),
    example("edge-type", "the 4-cycle at ℓ = 1", _edge_type, [edge_type, neighborhood]),
    *ranged(
        "edge-ball-captured",
        facts.edge_ball_captured,
        edited("the degrees of the whole ball", facts.edge_ball_captured, "radius - 1", "radius"),
        edited("the ball of the tail alone", facts.edge_ball_captured, "in edge)", "in edge[:1])"),
        edited("the type always survives", facts.edge_ball_captured, "if captured:", "if True:"),
        up_to=_SIZES,
        work=BRIEF_SEARCH,
        each=Each(
            "coloured greedily, every edge, every S, ℓ ≤ 2",
            colored=greedily,
            edge=distinct_edges,
            radius=(1, 2),
            sample=lambda graph, edge: subsets(graph.vertices, edge),
        ),
    ),
    sampled("edge-ball-captured", facts.edge_ball_captured, _random_edge_samples),
    *ranged(
        "few-overlapping-balls",
        facts.few_overlapping_balls,
        up_to=_SIZES,
        work=BRIEF_SEARCH,
        each=Each("ℓ ≤ 2", radius=(1, 2)),
    ),
    sampled("few-overlapping-balls", facts.few_overlapping_balls, _large_graphs),
    sampled("few-overlapping-balls", facts.few_overlapping_balls, _deep_trees).refuting(
        edited("without the radius", overlap_bound, "2 * radius + 4", "4"),
        tightened("a tree's overlaps"),
        edited("balls meet within ℓ", facts.few_overlapping_balls, "2 * radius", "radius"),
    ),
    side_condition(
        "few-overlapping-balls", facts.overlap_bound_suffices, _degrees_and_radii
    ).refuting(
        edited("ℓ for 2ℓ", overlap_bound, "2 * radius", "radius"),
        edited("without the degree", overlap_bound, "max_degree **", "2 **"),
    ),
    example("edge-type-distribution", "a path of 5 edges", _distribution, [edge_type_distribution]),
    *ranged(
        "types-determine-value",
        facts.types_determine_value,
        tightened("mean of Local ≥"),
        tightened("mean of Local ≤"),
        edited("Local at α = 1", local, "whole.coloring))", "whole.coloring), 1)"),
        up_to=((4, 3), (4, 5)),
        work=BRIEF_SEARCH,
        each=Each("induced and trimmed", trimmed=(False, True)),
        runs=[facts.types_determine_value, local],
    ),
    exhaustive("types-determine-value", facts.types_determine_value, _paths).refuting(
        edited("the radius k − 1", facts.types_determine_value, ".values())", ".values()) - 1")
    ),
    sampled("types-determine-value", facts.local_is_pos, _wide_graphs),
    *ranged(
        "value-from-close-types",
        facts.value_from_close_types,
        tightened("output ≥"),
        tightened("output ≤"),
        edited(
            "nothing taken off", facts.value_from_close_types, "(estimate) - epsilon", "(estimate)"
        ),
        edited("ε for 2ε", facts.value_from_close_types, "2 * epsilon", "epsilon"),
        up_to=((3, 3), (4, 4)),
        work=BRIEF_SEARCH,
        each=Each(
            "mass moved to the types of least and of greatest Local",
            estimate=_shifted_distributions,
        ),
    ),
    erratum("ball-endpoints", _ball_endpoints),
    erratum("relative-error", _relative_error),
)
