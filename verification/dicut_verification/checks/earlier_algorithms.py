"""Checks of the bounds behind the seven earlier algorithms."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import product
from random import Random

from dicut_reference import biases
from dicut_reference.comparison import Comparison, at_least, at_most, equal
from dicut_reference.cuts import max_value
from dicut_reference.graphs import Graph
from dicut_reference.layered_sampling import Layers, layered_weights, other_edges, weight
from dicut_spec import bias_formulas as formulas
from dicut_spec.arithmetic import where
from dicut_spec.formulas import HALF, QUARTER
from dicut_verification.engine.cases import Domain
from dicut_verification.engine.kinds import (
    Check,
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
)
from dicut_verification.instances.enumeration import grid
from dicut_verification.proofs.smt import biases as proofs
from dicut_verification.proofs.smt.kind import proof
from dicut_verification.proofs.smt.solver import Obligation

_EVERY_GRAPH = "every graph, by induction over its edges and its vertices"
_SIZES = (4, 4), (5, 5)
_LAYERS = (
    Layers(Fraction(1, 3), top=0, class_degree=1),
    Layers(Fraction(2, 3), top=1, class_degree=2),
    Layers(Fraction(1, 3), top=2, class_degree=1),
)


def two_way(forward: int, back: int) -> Graph:
    """Two vertices, with so many edges each way. The bias bounds are at their worst on these."""
    return Graph.of([(0, 1)] * forward + [(1, 0)] * back)


def _heavy_graphs(context: Context, rng: Random) -> Domain:
    """The rule's bad cases have biases near 0, which takes many edges."""
    pairs = [(u, v) for u, v in product(range(4), repeat=2) if u != v]
    count = context.pick(40, 2000)
    graphs = [two_way(back + 1, back) for back in range(context.pick(15, 60))]
    graphs += [Graph.of(rng.choices(rng.sample(pairs, 5), k=40)) for _ in range(count)]
    return Domain(f"nearly balanced pairs, and {count} multigraphs of 40 edges", zip(graphs))


def _bias_example() -> Iterator[Comparison]:
    graph = Graph.of([(0, 1), (0, 1), (1, 2)], vertices=[3])
    yield equal([biases.bias(graph, v) for v in range(4)], [1, Fraction(-1, 3), -1, 0], "biases")
    yield equal(biases.total_bias(graph), Fraction(2, 3), "B")


def _rule_example() -> Iterator[Comparison]:
    x = biases.oblivious_assignment(Graph.of([(0, 1), (0, 1), (1, 2), (2, 3)]))
    yield equal(x, {0: 1, 1: Fraction(23, 149), 2: HALF, 3: 0}, "x")


def _at_worst(id: str, output: Callable[[Graph], Fraction], graph: Graph, ratio: Fraction) -> Check:
    """On this graph the ratio is no better, so no larger constant would do."""

    def ratio_on(graph: Graph) -> Comparison:
        return at_most(output(graph) / max_value(graph), ratio, "the ratio")

    scope = f"a graph on which the ratio is at most {ratio}"
    return side_condition(id, ratio_on, lambda _: Domain(scope, [(graph,)]), [output])


def _step_function_ratio(classes: int, ratio: Fraction) -> Comparison:
    """The LP's worst case over all graphs, for the rule cut into steps. It is in floating point."""
    from dicut_verification.oracles.oblivious_program import discretized, worst_case

    steps = discretized(lambda bias: float(formulas.selection(bias)), float(formulas.BETA), classes)
    return at_least(worst_case(steps).ratio, ratio, f"the LP with {classes} classes")


def _step_functions(context: Context) -> Domain:
    classes, ratio = context.pick((43, Fraction(481, 1000)), (253, formulas.OBLIVIOUS_RATIO))
    return Domain(f"the rule in {classes} steps has ratio {float(ratio)}", [(classes, ratio)])


def _gvv_obligations() -> list[Obligation]:
    return proofs.ratio_obligations(
        formulas.gvv, lambda bias: where(bias <= QUARTER, 0, HALF), formulas.GVV_RATIO
    )


def _cgv_obligations() -> list[Obligation]:
    return proofs.ratio_obligations(formulas.cgv, formulas.best_tilt, formulas.CGV_RATIO)


def _pairs(_: Context, __: Random) -> Domain:
    cases = ((two_way(forward, back),) for forward in range(1, 13) for back in range(forward + 1))
    return Domain("two vertices, with up to 12 edges each way", cases)


CHECKS = (
    example("bias", "a path with a double edge", _bias_example, [biases.bias, biases.total_bias]),
    proof("bias-ceiling", _EVERY_GRAPH, proofs.ceiling_obligations, [formulas.bias_ceiling]),
    *ranged(
        "bias-ceiling",
        biases.bias_ceiling,
        tightened("maxval"),
        edited("half the bias", formulas.bias_ceiling, "+ total_bias", "+ total_bias / 2"),
        up_to=_SIZES,
    ),
    proof("tilted-cut", _EVERY_GRAPH, proofs.tilted_obligations, [formulas.tilted_floor]),
    *ranged(
        "tilted-cut",
        biases.tilted_cut,
        tightened("val"),
        edited(
            "without the square", formulas.tilted_floor, " - tilt * tilt * (1 - 2 * total_bias)", ""
        ),
        up_to=((4, 4), (4, 6)),
        each=Each("δ in eighths", tilt=[step / 2 for step in grid(4)]),
    ),
    proof("gvv-ratio", _EVERY_GRAPH, _gvv_obligations, [formulas.gvv]),
    *ranged("gvv-ratio", biases.gvv_ratio, up_to=_SIZES),
    sampled("gvv-ratio", biases.gvv_ratio, _pairs).refuting(
        tightened("output ≥"),
        tightened("output ≤"),
        edited("without the floor of ¼", formulas.gvv, "QUARTER", "0"),
    ),
    proof("cgv-ratio", _EVERY_GRAPH, _cgv_obligations, [formulas.cgv, formulas.best_tilt]),
    *ranged("cgv-ratio", biases.cgv_ratio, up_to=_SIZES),
    sampled("cgv-ratio", biases.cgv_ratio, _pairs).refuting(
        tightened("output ≥"),
        tightened("output ≤"),
        edited("without the bonus", formulas.cgv, " + bonus", ""),
    ),
    example("oblivious-rule", "a path with a double edge", _rule_example, [formulas.selection]),
    *ranged("oblivious-ratio", biases.oblivious_ratio, up_to=_SIZES),
    sampled("oblivious-ratio", biases.oblivious_ratio, _heavy_graphs).refuting(
        tightened("output ≥"),
        tightened("output ≤"),
        edited("half the slope", formulas.selection, "2 * BETA", "4 * BETA"),
    ),
    side_condition("oblivious-ratio", _step_function_ratio, _step_functions),
    _at_worst("gvv-ratio", biases.gvv_value, two_way(5, 3), formulas.GVV_RATIO),
    _at_worst("cgv-ratio", biases.cgv_value, two_way(3, 2), formulas.CGV_RATIO),
    _at_worst("oblivious-ratio", biases.oblivious_value, two_way(10, 9), Fraction(488, 1000)),
    *ranged(
        "layered-weights",
        layered_weights,
        edited("an edge classes its own ends", other_edges, " and place != edge", ""),
        edited("without the edge's rate", weight, "layers.edge_rate(lower)", "Fraction(1)"),
        up_to=((3, 3), (3, 4)),
        work=None,
        each=Each(
            "every draw of two layers, and of three (at level quick, up to 2 edges)",
            layers=lambda graph, level: (
                _LAYERS if len(graph.edges) <= 2 or level == "full" else _LAYERS[:2]
            ),
        ),
        runs=[weight, layered_weights],
    ),
    proof("half-integral-rounding", _EVERY_GRAPH, proofs.rounding_obligations),
    *ranged(
        "half-integral-rounding",
        biases.half_integral_rounding,
        tightened("LP ≥"),
        tightened("LP ≤"),
        instead(
            "x need not be half-integral",
            lambda graph, x: biases.half_integral_rounding(
                graph, {v: (1 + 2 * x[v]) / 5 for v in x}
            ),
        ),
        up_to=((3, 3), (3, 5)),
        work=BRIEF_SEARCH,
        each=Each(
            "every half-integral point", x=lambda graph: assignments(graph.vertices, grid(2))
        ),
    ),
)
