"""Types, visible types, and the value that they determine."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import permutations
from random import Random

from dicut_reference import edge_types, type_facts, visibility, visibility_facts
from dicut_reference.comparison import Comparison, equal
from dicut_reference.edge_types import ROOT, EdgeType, type_of
from dicut_reference.graphs import ColoredGraph, Coloring, Edge, Graph
from dicut_verification.checks.restated.distributions import Masses, distance, evenly, gathered
from dicut_verification.checks.restated.domains import on_draws, on_graphs
from dicut_verification.engine.cases import Case, Domain
from dicut_verification.engine.kinds import Context, restated, side_condition, sides
from dicut_verification.instances.type_instances import random_sparse
from dicut_verification.oracles.plain import cuts, positions
from dicut_verification.oracles.plain import neighborhoods as plain


def kind(edges: cuts.Edges, colors: Coloring, root: Edge) -> EdgeType:
    """The restatements name types by `type_of`, which is held to networkx's isomorphism below."""
    return type_of(Graph.of(edges), colors, root)


def types(edges: cuts.Edges, colors: Coloring, radius: int, trimmed: bool) -> Masses:
    return evenly(kind(plain.neighborhood(edges, radius, e, trimmed), colors, e) for e in edges)


def mean_local(weights: Masses) -> Fraction:
    placed = {t: positions.pos(t.edges, dict(enumerate(t.colors))) for t in weights}
    return Fraction(sum(weights[t] * x[0] * (1 - x[1]) for t, x in placed.items()))


def seen_in_any_order(edges: cuts.Edges, colors: Coloring, radius: int, root: Edge) -> Masses:
    around = plain.neighborhood(edges, radius, root, trimmed=True)
    seen = evenly(
        frozenset(_kept(order, radius, root)) for order in permutations(enumerate(around))
    )
    return gathered((kind([around[i] for i in kept], colors, root), p) for kept, p in seen.items())


def _kept(order: tuple[tuple[int, Edge], ...], radius: int, root: Edge) -> Iterator[int]:
    """The places of the edges kept. The root is known from the start, wherever it arrives."""
    kept: list[Edge] = []
    for place, edge in order:
        if not cuts.within(kept, radius - 1, root).isdisjoint(edge):
            kept.append(edge)
            yield place


def _is_a_canonical_member(
    graph: Graph, colors: Coloring, names: list[int]
) -> Iterator[Comparison]:
    """Together these say that two types are equal just when the graphs are isomorphic."""
    root, name = graph.edges[0], dict(zip(graph.vertices, names, strict=False))
    found = kind(graph.edges, colors, root)
    same = plain.isomorphic((graph.edges, colors, root), (found.edges, found.coloring, ROOT))
    renamed = [(name[u], name[v]) for u, v in graph.edges]
    yield equal((same, found.size), (True, len(graph.vertices)), "isomorphic to its type, and size")
    yield equal(
        kind(renamed[::-1], {name[v]: colors[v] for v in name}, renamed[0]), found, "renamed"
    )


def _rooted_graphs(context: Context) -> Domain:
    def cases(rng: Random) -> Iterator[Case]:
        for _ in range(context.pick(12, 200)):
            colored = random_sparse(rng, rng.randint(3, 16), rng.randint(2, 5), rng.randint(2, 6))
            yield Graph.of(colored.graph.edges), colored.colors, rng.sample(range(99), 16)
            # Cycles around a hub: every vertex of them looks alike until a tie is broken.
            rim = range(2, 9)
            turns = [rng.sample(rim, len(rim)) for _ in range(rng.randint(1, 2))]
            cycles = [(u, v) for turn in turns for u, v in zip(rim, turn, strict=True) if u != v]
            wheel = Graph.of([ROOT, *((1, v) for v in rim), *cycles])
            yield wheel, dict.fromkeys(wheel.vertices, 1), rng.sample(range(99), 16)

    return Domain("networkx's isomorphism agrees, on random graphs and wheels", cases(Random(0)))


def _all_types(colors: int, radius: int, degree: int, trimmed: bool) -> object:
    """Every way to add edges within the radius, with no regard to order."""
    found = [
        kind([ROOT], dict(enumerate(ends)), ROOT) for ends in permutations(range(1, colors + 1), 2)
    ]
    known = set(found)
    for old in found:
        for color in range(1, colors + 1):
            coloring = dict(enumerate([*old.colors, color]))
            for edge in cuts.bichromatic(list(permutations(coloring, 2)), coloring):
                edges = [*old.edges, edge]
                if (
                    cuts.max_degree(edges) <= degree
                    and plain.neighborhood(edges, radius, ROOT, trimmed) == edges
                    and (new := kind(edges, coloring, ROOT)) not in known
                ):
                    known.add(new)
                    found.append(new)
    return sorted(found)


def _overlaps(graph: Graph, radius: int) -> object:
    degree = cuts.max_degree(graph.edges)
    balls = [cuts.within(graph.edges, radius, edge) for edge in dict.fromkeys(graph.edges)]
    every = [cuts.within(graph.edges, radius, edge) for edge in graph.edges]
    tree = 2 * sum((degree - 1) ** depth for depth in range(2 * radius + 2)) - 1
    counts = [sum(not around.isdisjoint(other) for other in every) for around in balls]
    return [
        (count, bound) for count in counts for bound in (plain.overlap_bound(degree, radius), tree)
    ]


def _close_types(colored: ColoredGraph, estimate: Masses) -> object:
    edges = colored.graph.edges
    error = distance(estimate, types(edges, colored.colors, max(colored.colors.values()), False))
    output, best = mean_local(estimate) - error, cuts.max_value(edges)
    return [(best / 2 - 2 * error, output), (output, best)]


def _with_an_estimate(colored: ColoredGraph, rng: Random) -> Case:
    edges, k = colored.graph.edges, max(colored.colors.values())
    near = types(edges, colored.colors, k, False) | types(edges[:2], colored.colors, k, False)
    return colored, evenly(rng.choices(list(near), k=7))


def _half_of_best(colored: ColoredGraph, trimmed: bool) -> object:
    edges = colored.graph.edges
    earned, best = cuts.value(edges, positions.pos(edges, colored.colors)), cuts.max_value(edges)
    return [(best / 2, earned), (earned, best)]


def _rooted(colored: ColoredGraph, rng: Random) -> Case:
    return (
        colored.graph,
        colored.colors,
        rng.randint(1, 5),
        rng.choice(colored.graph.edges),
        rng.random() < 0.5,
    )


def few_edges(rng: Random, most: int = 5) -> ColoredGraph:
    """A connected graph, small enough to try in every order."""
    edges: list[Edge] = [ROOT]
    colors = [1, 2]
    for _ in range(rng.randint(2, most - 1)):
        u = rng.randrange(max(0, len(colors) - 3), len(colors))
        v = rng.choice(
            [w for w in range(len(colors)) if colors[w] != colors[u]] + [len(colors)] * 4
        )
        colors += [rng.choice([c for c in (1, 2, 3) if c != colors[u]])] * (v == len(colors))
        edges.append(rng.choice([(u, v), (v, u)]))
    return ColoredGraph.of(edges, colors)


def graph_seen(colored: ColoredGraph, radius: int) -> Masses:
    edges = colored.graph.edges
    columns = (seen_in_any_order(edges, colored.colors, radius, root) for root in edges)
    return gathered((t, p / len(edges)) for column in columns for t, p in column.items())


_ORDERED = on_graphs(
    lambda c, rng: (c.graph.edges, rng.randint(1, 5), rng.choice(c.graph.edges)), 20, 40
)
_SETTINGS = [(2, 1, 2, False), (3, 1, 2, True), (2, 2, 2, True), (3, 2, 1, False)]

CHECKS = (
    side_condition("rooted-isomorphism", _is_a_canonical_member, _rooted_graphs, [type_of]),
    restated(
        "rooted-graph",
        lambda k, radius, degree, trimmed: sorted(
            edge_types.all_types(k, radius, degree, trimmed=trimmed)
        ),
        _all_types,
        lambda *_: Domain("all the types of 4 settings of k, ℓ and D", _SETTINGS),
        [edge_types.all_types],
    ),
    restated(
        "edge-type",
        lambda *case: edge_types.edge_type(*case[:4], trimmed=case[4]),
        lambda graph, colors, radius, root, trimmed: kind(
            plain.neighborhood(graph.edges, radius, root, trimmed), colors, root
        ),
        on_graphs(_rooted, 16, 48),
    ),
    restated(
        "edge-type-distribution",
        lambda colored, radius, trimmed: edge_types.edge_type_distribution(
            colored.graph, colored.colors, radius, trimmed=trimmed
        ),
        lambda colored, radius, trimmed: types(
            colored.graph.edges, colored.colors, radius, trimmed
        ),
        on_graphs(lambda colored, rng: (colored, rng.randint(1, 3), rng.random() < 0.5), 9),
    ),
    restated(
        "few-overlapping-balls",
        sides(type_facts.few_overlapping_balls),
        _overlaps,
        on_graphs(lambda colored, rng: (colored.graph, rng.randint(1, 3)), 12, 12),
    ),
    restated(
        "types-determine-value",
        sides(type_facts.types_determine_value),
        _half_of_best,
        on_graphs(lambda colored, rng: (colored, rng.random() < 0.5), 6, 10),
    ),
    restated(
        "value-from-close-types",
        sides(type_facts.value_from_close_types),
        _close_types,
        on_graphs(_with_an_estimate, 5, 10),
    ),
    restated(
        "visible-neighborhood",
        lambda *case: list(visibility.visible_neighborhood(*case).edges),
        plain.visible,
        _ORDERED,
    ),
    restated(
        "visible-type",
        lambda graph, colors, radius, root, _: visibility.visible_type(
            graph.edges, colors, radius, root
        ),
        lambda graph, colors, radius, root, _: kind(
            plain.visible(graph.edges, radius, root), colors, root
        ),
        on_graphs(_rooted, 12),
    ),
    restated(
        "visible-distribution",
        visibility.visible_distribution,
        lambda whole, radius: seen_in_any_order(whole.edges, whole.coloring, radius, ROOT),
        on_draws(
            "types",
            lambda rng: (
                kind((c := few_edges(rng, 6)).graph.edges, c.colors, ROOT),
                rng.randint(1, 4),
            ),
            24,
        ),
    ),
    restated(
        "graph-visible-distribution",
        lambda colored, radius: visibility.graph_visible_distribution(
            colored.graph, colored.colors, radius
        ),
        graph_seen,
        on_draws("graphs of up to 5 edges", lambda rng: (few_edges(rng), rng.randint(1, 3)), 12),
    ),
    restated(
        "visible-distribution-estimate",
        lambda order, radius, root: sides(visibility_facts.visible_neighborhood_is_small)(
            Graph.of(order), radius, root
        ),
        lambda order, radius, root: [
            (len(plain.visible(order, radius, root)), 4 * cuts.max_degree(order) ** radius)
        ],
        _ORDERED,
    ),
)
