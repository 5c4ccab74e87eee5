"""Checks of multisets, graphs and cuts."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import permutations
from random import Random

from dicut_reference import cuts, distributions, graph_facts, graphs
from dicut_reference.comparison import Comparison, equal
from dicut_reference.graphs import ColoredGraph, Graph
from dicut_verification.engine.cases import Domain
from dicut_verification.engine.kinds import (
    Context,
    example,
    sampled,
    side_condition,
)
from dicut_verification.engine.quantifiers import Each
from dicut_verification.engine.ranging import BRIEF_SEARCH, ranged
from dicut_verification.engine.twins import edited, instead, tightened
from dicut_verification.instances.choices import (
    assignments,
    subsets,
)
from dicut_verification.instances.enumeration import grid
from dicut_verification.proofs.smt import edge_sums
from dicut_verification.proofs.smt.kind import proof
from dicut_verification.proofs.smt.lemmas import obligations

KITE = Graph.of([(0, 1), (0, 1), (1, 2), (2, 0), (3, 2), (3, 4)])
ON_KITE = f"the graph {KITE}"
EVERY_SIZE = "graphs of every size"


def refused(make: Callable[..., object], *arguments: object) -> bool:
    try:
        make(*arguments)
    except ValueError:
        return True
    return False


def _graph() -> Iterator[Comparison]:
    yield equal((KITE.vertices, len(KITE.edges)), ((0, 1, 2, 3, 4), 6), "vertices and edges")
    yield equal(refused(Graph, (0,), ((0, 0),)), True, "a self-loop is refused")


def _degree() -> Iterator[Comparison]:
    yield equal([graphs.in_degree(KITE, v) for v in range(5)], [1, 2, 2, 0, 1], "in-degrees")
    yield equal([graphs.out_degree(KITE, v) for v in range(5)], [2, 1, 1, 2, 0], "out-degrees")
    yield equal(graphs.max_degree(KITE), 3, "maximum degree")


def _value() -> Comparison:
    x: cuts.Assignment = {0: 1, 1: Fraction(1, 3), 2: 0, 3: Fraction(1, 2), 4: 1}
    return equal(cuts.value(KITE, x), Fraction(13, 36))


def _ball() -> Comparison:
    balls = [sorted(graphs.ball(KITE, radius, 0)) for radius in range(4)]
    return equal(balls, [[0], [0, 1, 2], [0, 1, 2, 3], [0, 1, 2, 3, 4]])


def _colored_graph() -> Iterator[Comparison]:
    yield equal(refused(ColoredGraph, KITE, dict(enumerate([1, 2, 3, 1, 2]))), False, "proper")
    yield equal(refused(ColoredGraph, KITE, dict(enumerate([1, 2, 3, 3, 2]))), True, "improper")


def _solvers_agree(graph: Graph) -> Iterator[Comparison]:
    from dicut_verification.oracles.brute_force import brute_force
    from dicut_verification.oracles.programs import with_ilp
    from dicut_verification.oracles.smt import with_z3

    best = cuts.max_value(graph) * len(graph.edges)
    for solver in (brute_force, with_z3, with_ilp):
        found = solver(graph.edges)
        sides = {v: int(v in found.sources) for v in graph.vertices}
        yield equal((found.size, cuts.cut_edges(graph, sides)), (best, best), solver.__name__)


def _random_graphs(context: Context) -> Domain:
    rng, count = Random(0), context.pick(3, 300)
    drawn = (
        Graph.of(rng.sample(range(8), 2) for _ in range(rng.randint(8, 20))) for _ in range(count)
    )
    scope = "brute force, z3 and an integer program agree, on random graphs with up to 8 vertices"
    return Domain(scope, ((graph,) for graph in drawn))


def _trees(context: Context, _: Random) -> Domain:
    """Balls grow fastest in regular trees, where small graphs would leave the bound slack."""
    cases = (
        (regular_tree(degree, 300), radius, 0)
        for degree in range(2, context.pick(5, 9))
        for radius in range(6)
    )
    return Domain("regular trees with 300 edges", cases)


def regular_tree(degree: int, edges: int) -> Graph:
    return Graph.of((max(0, (v - 2) // (degree - 1)), v) for v in range(1, edges + 1))


def _complete_graphs(context: Context, _: Random) -> Domain:
    """maxval falls to ¼ only as these grow."""
    most = context.pick(9, 13)
    cases = ((Graph.of(permutations(range(n), 2)),) for n in range(2, most + 1))
    return Domain(f"the complete graphs on up to {most} vertices", cases)


CHECKS = (
    example(
        "multiset",
        "a uniform draw from {a, a, b}",
        lambda: equal(distributions.uniform("aab"), {"a": Fraction(2, 3), "b": Fraction(1, 3)}),
        [distributions.uniform],
    ),
    example(
        "orderings",
        "the orderings of {a, a, b}",
        lambda: equal(sorted(map("".join, distributions.orderings("aab"))), ["aab", "aba", "baa"]),
        [distributions.orderings],
    ),
    example("graph", ON_KITE, _graph, [Graph]),
    example("degree", ON_KITE, _degree, [graphs.in_degree, graphs.out_degree, graphs.degree]),
    example("value", ON_KITE, _value, [cuts.cut_edges, cuts.value]),
    proof("rounding", EVERY_SIZE, lambda: obligations(*edge_sums.ROUNDING)),
    *ranged(
        "rounding",
        graph_facts.rounding,
        edited(
            "round down to the nearer side",
            graph_facts.rounding,
            "min((0, 1), key=lambda side: value(graph, {**worse, v: side}))",
            "round(x[v])",
        ),
        tightened("rounded up"),
        edited(
            "round up to the nearer side",
            graph_facts.rounding,
            "max((0, 1), key=lambda side: value(graph, {**better, v: side}))",
            "round(x[v])",
        ),
        up_to=((3, 2), (4, 4)),
        work=BRIEF_SEARCH,
        each=Each(
            "every assignment in thirds", x=lambda graph: assignments(graph.vertices, grid(3))
        ),
    ),
    example(
        "max-value",
        ON_KITE,
        lambda: equal(cuts.max_value(KITE), Fraction(2, 3)),
        [cuts.best_cut, cuts.max_value],
    ),
    side_condition("max-value", _solvers_agree, _random_graphs, [cuts.max_value]),
    example(
        "induced-subgraph",
        ON_KITE,
        lambda: equal(graphs.induced_subgraph(KITE, [0, 1, 4]), Graph((0, 1, 4), ((0, 1), (0, 1)))),
        [graphs.induced_subgraph],
    ),
    *ranged(
        "induced-twice",
        graph_facts.induced_twice,
        instead(
            "W need not lie in U",
            lambda g, outer, inner: graph_facts.induced_twice(g, inner, outer),
        ),
        up_to=((4, 3), (4, 5)),
        each=Each(
            "every W ⊆ U ⊆ V",
            outer=lambda graph: subsets(graph.vertices),
            inner=lambda outer: subsets(sorted(outer)),
        ),
    ),
    example("ball", ON_KITE, _ball, [graphs.ball]),
    *ranged(
        "ball-size",
        graph_facts.ball_size,
        up_to=((4, 3), (4, 5)),
        each=Each(
            "every centre, every radius up to 3",
            radius=range(4),
            center=lambda graph: graph.vertices,
        ),
    ),
    sampled("ball-size", graph_facts.ball_size, _trees).refuting(
        edited("without the factor 2", graph_facts.ball_size, "2 * max", "max"),
        edited("linear in the radius", graph_facts.ball_size, "** radius", "* (radius + 1)"),
        edited("without the degree", graph_facts.ball_size, "max_degree(graph)", "2"),
    ),
    example("colored-graph", ON_KITE, _colored_graph, [ColoredGraph]),
    proof("quarter-bound", EVERY_SIZE, lambda: obligations(*edge_sums.QUARTER_BOUND)),
    *ranged("quarter-bound", graph_facts.quarter_bound, up_to=((4, 4), (5, 5))),
    sampled("quarter-bound", graph_facts.quarter_bound, _complete_graphs).refuting(
        tightened("maxval", by=Fraction(1, 8))
    ),
)
