"""Checks on visible neighbourhoods, and on what a random order makes of them."""

from collections.abc import Iterator
from random import Random

from dicut_reference import visibility
from dicut_reference import visibility_facts as facts
from dicut_reference.comparison import Comparison, equal
from dicut_reference.edge_types import (
    ROOT,
    EdgeType,
)
from dicut_reference.graphs import Graph, greedy_coloring
from dicut_spec.formulas import HALF
from dicut_verification.engine.cases import Domain, Predicate
from dicut_verification.engine.kinds import (
    Check,
    Context,
    example,
    exhaustive,
    sampled,
)
from dicut_verification.engine.quantifiers import Each
from dicut_verification.engine.ranging import BRIEF_SEARCH, ranged
from dicut_verification.engine.twins import edited
from dicut_verification.instances.choices import (
    distinct_edges,
    greedily,
    renamings,
)
from dicut_verification.instances.type_instances import (
    PATH,
    SHORT_PATH,
    WHOLE_PATH,
    colored_paths,
    random_chain,
    random_sparse,
    root_pairs,
)


def _neighborhood_example() -> Iterator[Comparison]:
    # Vertex 3 is first seen at distance 2. The edge 0→3 brings it nearer, in time for 3→4.
    stream = (0, 1), (1, 2), (2, 3), (0, 3), (3, 4)
    late = (0, 1), (1, 2), (2, 3), (3, 4), (0, 3)
    yield equal(visibility.visible_neighborhood(stream, 2, ROOT).edges, stream)
    yield equal(visibility.visible_neighborhood(late, 2, ROOT).edges, stream[:4])


def _type_example() -> Comparison:
    seen = visibility.visible_type([(0, 1), (2, 3), (1, 2)], PATH.colors, 2, ROOT)
    return equal(seen, EdgeType(((0, 1), (1, 2)), (1, 2, 1)))


def _distribution_example() -> Comparison:
    column = visibility.visible_distribution(WHOLE_PATH, 2)
    return equal(column, {WHOLE_PATH: HALF, SHORT_PATH: HALF})


def _random_renamings(context: Context, rng: Random) -> Domain:
    graphs = (random_sparse(rng, 14, 4, 2) for _ in range(context.pick(100, 5000)))
    cases = (
        (colored, rng.randint(1, 4), colored.graph.edges[0], dict(enumerate(_names(rng, 14))))
        for colored in graphs
    )
    return Domain("random graphs of degree 4 on 14 vertices, randomly renamed, ℓ ≤ 4", cases)


def _names(rng: Random, count: int) -> list[int]:
    return rng.sample(range(10 * count), count)


def _random_rooted_streams(context: Context, rng: Random) -> Domain:
    graphs = (random_sparse(rng, 20, 3, 5).graph for _ in range(context.pick(15, 500)))
    cases = ((graph, rng.randint(1, 4), root) for graph in graphs for root in graph.edges)
    return Domain("random graphs of degree 3 on 20 vertices, ℓ ≤ 4", cases)


def _distant_roots(context: Context, colored: bool) -> Domain:
    longest = context.pick(5, 6)
    paths = [path for path in colored_paths(longest, 2) if path.colors[0] == 1]
    return Domain(
        f"every path of up to {longest} edges, with two roots at ℓ = 1",
        ((g if colored else g.graph, 1, pair) for g in paths for pair in root_pairs(g.graph)),
    )


def _on_small_graphs(id: str, lemma: Predicate) -> list[Check]:
    each = Each(
        "any two roots, ℓ = 1",
        colored=greedily,
        radius=[1],
        roots=lambda graph: list(root_pairs(graph)),
    )
    return ranged(id, lemma, up_to=((4, 4), (5, 5)), work=None, each=each)


def _random_chains(context: Context, rng: Random) -> Domain:
    chains = (random_chain(rng, 8) for _ in range(context.pick(10, 100)))
    cases = ((chain, 2, pair) for chain in chains for pair in root_pairs(chain.graph))
    return Domain("random paths of 7 edges with one doubled, rooted at both ends, at ℓ = 2", cases)


CHECKS = (
    example(
        "visible-neighborhood",
        "two orders of a graph in which a distance shrinks",
        _neighborhood_example,
        [visibility.visible_neighborhood],
    ),
    example("visible-type", "a path out of order", _type_example, [visibility.visible_type]),
    *ranged(
        "visible-type-invariance",
        facts.visible_type_invariance,
        edited(
            "the edges are read in order of name",
            visibility.visible_neighborhood,
            "in order:",
            "in sorted(order):",
        ),
        up_to=((4, 3), (4, 4)),
        work=BRIEF_SEARCH,
        each=Each(
            "every root, every renaming, ℓ = 2",
            colored=lambda order: [greedy_coloring(Graph.of(order))],
            radius=[2],
            root=distinct_edges,
            name=lambda graph: renamings(graph.vertices),
        ),
    ),
    sampled("visible-type-invariance", facts.visible_type_invariance, _random_renamings),
    *ranged(
        "visible-type-locality",
        facts.visible_type_locality,
        edited(
            "the ball of radius ℓ − 1",
            facts.visible_type_locality,
            "edge_ball(graph, radius,",
            "edge_ball(graph, radius - 1,",
        ),
        edited("a root looks a step too far", visibility, "radius - 1, root", "radius, root"),
        up_to=((4, 4), (5, 5)),
        work=BRIEF_SEARCH,
        each=Each(
            "every root, ℓ ≤ 2",
            graph=lambda order: [Graph.of(order)],
            radius=(1, 2),
            root=distinct_edges,
        ),
    ),
    sampled("visible-type-locality", facts.visible_type_locality, _random_rooted_streams),
    example(
        "visible-distribution",
        "a path of 3 edges at ℓ = 2",
        _distribution_example,
        [visibility.visible_distribution],
    ),
    *_on_small_graphs("independent-orderings", facts.independent_orderings),
    exhaustive(
        "independent-orderings",
        facts.independent_orderings,
        lambda context: _distant_roots(context, colored=False),
    ).refuting(
        edited(
            "the balls may meet at their rims",
            facts.disjoint_balls,
            "graph, radius, root",
            "graph, radius - 1, root",
        )
    ),
    *_on_small_graphs("independent-visible-types", facts.independent_visible_types),
    exhaustive(
        "independent-visible-types",
        facts.independent_visible_types,
        lambda context: _distant_roots(context, colored=True),
    ),
    sampled("independent-visible-types", facts.independent_visible_types, _random_chains).refuting(
        edited(
            "one order stands for all",
            visibility.visible_distribution,
            "permutations(others)",
            "[others]",
        ),
        edited(
            "the balls may meet",
            facts.independent_visible_types,
            "not disjoint_balls(graph, radius, roots)",
            "False",
        ),
    ),
)
