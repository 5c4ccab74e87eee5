"""The errata of the random-order algorithm, as written and as repaired."""

from fractions import Fraction

from dicut_reference import random_order, type_facts, visibility
from dicut_reference import visibility_facts as facts
from dicut_reference.comparison import at_least, at_most, less_than
from dicut_reference.distributions import normalize, orderings, total_variation
from dicut_reference.edge_types import (
    ROOT,
    all_types,
    edge_type,
    edge_type_distribution,
    type_of,
)
from dicut_reference.graphs import ColoredGraph, Graph
from dicut_verification.engine.kinds import (
    Reproduction,
    erratum,
)
from dicut_verification.instances.type_instances import (
    PATH,
    SHORT_PATH,
)

TENTH = Fraction(1, 10)


def _few_edges() -> Reproduction:
    graph, colors = PATH.graph, PATH.colors
    visible = visibility.graph_visible_distribution(graph, colors, 2)
    truth = edge_type_distribution(graph, colors, 2, trimmed=True)
    orders = orderings(graph.edges)
    seen = [random_order.visible_estimate(order, colors, 2, roots=3) for order in orders]
    least = min(total_variation(d, visible) for d in seen)
    inverted = min(total_variation(visibility.apply_inverse(d, 2), truth) for d in seen)
    answers = [random_order.estimate_distribution(order, colors, 2, roots=3) for order in orders]
    return Reproduction(
        at_most(least, TENTH, "least error of any order, against ε"),
        at_most(
            max(total_variation(a, truth) for a in answers), TENTH, "greatest error, against ε"
        ),
        PATH,
        {"least error after inversion": inverted},
    )


def _singular_matrix() -> Reproduction:
    def diagonal(trimmed: bool) -> list[Fraction]:
        types = all_types(2, 1, 2, trimmed=trimmed)
        return [visibility.visible_distribution(t, 1).get(t, Fraction(0)) for t in types]

    square = ColoredGraph.of([(0, 1), (1, 2), (2, 3), (3, 0)], [1, 2, 1, 2])
    trimmed_square = edge_type(square.graph, square.colors, 1, ROOT, trimmed=True)
    induced = diagonal(trimmed=False)
    repaired = [
        less_than(0, min(diagonal(trimmed=True)), "least diagonal entry"),
        *facts.matrix_is_invertible(trimmed_square, 1),
        *type_facts.local_is_pos(square, 2, trimmed=True),
    ]
    return Reproduction(
        less_than(0, min(induced), "least diagonal entry"),
        repaired,
        square,
        {"induced types": len(induced), "zeros on the diagonal": induced.count(Fraction(0))},
    )


def _visible_support() -> Reproduction:
    bare_root = type_of(Graph.of([ROOT]), PATH.colors, ROOT)
    column = visibility.visible_distribution(SHORT_PATH, 1)
    return Reproduction(
        less_than(0, column.get(bare_root, 0), "chance of the bare root"),
        facts.matrix_is_invertible(SHORT_PATH, 1),
        ColoredGraph(SHORT_PATH.graph, SHORT_PATH.coloring),
    )


def _negative_mass() -> Reproduction:
    signed = random_order.signed_estimate(PATH.graph.edges, PATH.colors, 2, roots=1)
    return Reproduction(
        at_least(min(normalize(signed).values()), 0, "least mass"),
        facts.inversion_error(PATH, 2, roots=1),
        PATH,
        {"M⁻¹d": sorted(signed.values(), reverse=True)},
    )


CHECKS = (
    erratum("few-edges", _few_edges),
    erratum("singular-matrix", _singular_matrix),
    erratum("visible-support", _visible_support),
    erratum("negative-mass", _negative_mass),
)
