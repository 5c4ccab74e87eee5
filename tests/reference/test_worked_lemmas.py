"""Both sides of each lemma on types, derived on paper, so that none can be loosened unnoticed.

On PATH, which is 0→1→2→3 with the colours 1, 2, 1, 2, pos is (1, 0, ½, 0) and maxval is ⅔.
"""

import math
from fractions import Fraction as F
from itertools import islice

import pytest

from dicut_reference import (
    adversarial,
    adversarial_facts,
    random_order,
    type_facts,
    visibility_facts,
)
from dicut_reference.canonical import canonical_edges
from dicut_reference.edge_types import ROOT, EdgeType, edge_type, neighborhood
from dicut_reference.graphs import ColoredGraph, Graph
from dicut_spec.single_pass_constants import Sampling
from dicut_verification.engine.cases import comparisons
from dicut_verification.instances.type_instances import PATH, SHORT_PATH, WHOLE_PATH

HALF = F(1, 2)
FIRST_THREE = frozenset({0, 1, 2})
SQUARE = ColoredGraph.of([(0, 1), (1, 2), (2, 3), (3, 0)], [1, 2, 1, 2])
# At radius 2 the edge 3→4 joins two vertices on the rim of the ball around 0→1.
HEXAGON = ColoredGraph.of([(v, (v + 1) % 6) for v in range(6)], [1, 2] * 3)
OPPOSITE_EDGES = ColoredGraph.of([(0, 1), (2, 3)], [1, 2, 2, 1])
RISING, FALLING = EdgeType((ROOT,), (1, 2)), EdgeType((ROOT,), (2, 1))


def lines(verdict):
    return [str(each) for each in comparisons(verdict)]


def parts(verdict):
    return [(each.label, each.left, each.relation, each.right) for each in comparisons(verdict)]


def edge_counts(weights):
    return {len(kind.edges) for kind in weights}


@pytest.mark.parametrize(("radius", "captured"), [(1, True), (2, False)])
def test_a_vertex_ball_is_captured(radius, captured):
    assert parts(type_facts.vertex_ball_captured(PATH.graph, FIRST_THREE, radius, 1)) == [
        ("degrees", captured, "=", captured),
        ("same ball", captured, "=", captured),
    ]


def test_an_edge_ball_is_captured():
    assert parts(type_facts.edge_ball_captured(PATH, FIRST_THREE, 1, (0, 1))) == [
        ("degrees", True, "=", True),
        ("same balls", True, "=", True),
        ("type", SHORT_PATH, "=", SHORT_PATH),
    ]
    assert lines(type_facts.edge_ball_captured(PATH, FIRST_THREE, 1, (1, 2))) == [
        "degrees: False = False",
        "same balls: False = False",
    ]


def test_on_a_path_the_balls_of_edges_up_to_three_apart_overlap():
    edges = [(v, v + 1) for v in range(6)]
    found = comparisons(type_facts.few_overlapping_balls(Graph.of(edges), 1))
    assert parts(found[0]) == [("", edges[:4], "=", edges[:4])]
    assert lines(found[1::3]) == [f"overlaps: {count} ≤ 128" for count in (4, 5, 6, 6, 5, 4)]
    assert lines(found[2::3]) == [f"a tree's overlaps: {count} ≤ 7" for count in (4, 5, 6, 6, 5, 4)]


def test_types_determine_the_value():
    assert lines(type_facts.types_determine_value(PATH, trimmed=False)) == [
        "Local at 0→1: 1 = 1",
        "Local at 1→2: 0 = 0",
        "Local at 2→3: 1/2 = 1/2",
        "mean of Local: 1/2 ≥ 1/3",
        "mean of Local: 1/2 ≤ 2/3",
    ]


@pytest.mark.parametrize(("trimmed", "edges"), [(False, 6), (True, 5)])
def test_the_value_is_read_from_the_kind_of_type_asked_for(monkeypatch, trimmed, edges):
    monkeypatch.setattr(type_facts, "local", lambda kind: len(kind.edges))
    monkeypatch.setattr(type_facts, "local_value", lambda weights: max(edge_counts(weights)))
    assert {each.left for each in type_facts.types_determine_value(HEXAGON, trimmed)} == {edges}


def test_an_estimate_with_all_its_mass_on_one_of_three_types():
    # Its error is ⅔, and Local is 1 at that type.
    assert lines(type_facts.value_from_close_types(PATH, {WHOLE_PATH: F(1)})) == [
        "output: 1/3 ≥ -1",
        "output: 1/3 ≤ 2/3",
    ]


def test_trimming_keeps_inner_types(monkeypatch):
    first, *others = parts(type_facts.trimming_keeps_inner_types(PATH, 1))
    assert (first, len(others)) == (("", SHORT_PATH, "=", SHORT_PATH), 2)
    monkeypatch.setattr(type_facts, "narrow", lambda wider, radius: wider)
    assert edge_counts(c.left for c in type_facts.trimming_keeps_inner_types(HEXAGON, 1)) == {5}


def test_the_reduction_pays_for_dropped_edges_and_for_its_error():
    # The edge 0→2 is dropped and maxval is ½, so the bound is (½ − ¼)/2 − 2·⅔.
    graph = Graph.of([*PATH.graph.edges, (0, 2)])
    assert lines(type_facts.reduction_is_sound(graph, PATH.colors, lambda _: {WHOLE_PATH: 1})) == [
        "output: 1/4 ≥ -29/24",
        "output: 1/4 ≤ 1/2",
    ]
    nothing_kept = type_facts.reduction_is_sound(Graph.of([ROOT]), {0: 1, 1: 1}, None)
    assert lines(nothing_kept) == ["output: 0 ≥ 0", "output: 0 ≤ 1"]


def test_the_reduction_measures_its_error_against_trimmed_types():
    def trimmed_types(kept):
        return type_facts.edge_type_distribution(Graph.of(kept), HEXAGON.colors, 2, trimmed=True)

    lower, _ = type_facts.reduction_is_sound(HEXAGON.graph, HEXAGON.colors, trimmed_types)
    assert lower.right == HALF / 2


def test_the_constants_of_the_reduction():
    # At ε = 1/10 there are 4000 colours, the dropped share is 1/80 and the accuracy 1/160.
    assert lines(type_facts.reduction_constants_suffice(F(1, 10), HALF)) == [
        "guaranteed output: 37/160 ≥ 1/5",
        "chance of failure: 3/25 ≤ 1/5",
    ]


def test_the_count_of_a_fixed_type():
    assert parts(adversarial_facts.fixed_type_count(PATH, FIRST_THREE, 1)) == [
        ("X", {SHORT_PATH: 1}, "=", {SHORT_PATH: 1})
    ]


@pytest.mark.parametrize(("trimmed", "edges"), [(False, 4), (True, 3)])
def test_the_mean_weights_of_a_square(trimmed, edges):
    found = adversarial_facts.weights_are_unbiased(SQUARE, 1, F(1, 3), trimmed)
    assert (found.label, found.holds, edge_counts(found.left)) == ("mean of Y", True, {edges})
    assert list(found.left.values()) == [HALF, HALF]


def test_the_accuracy_on_three_disjoint_edges():
    # X is binomial(3, ¼) and Y = 4X/3, which is further than 1 from 1 when X ≥ 2.
    matching = ColoredGraph.of([(0, 1), (2, 3), (4, 5)], [1, 2] * 3)
    assert lines(adversarial_facts.fixed_type_accuracy(matching, 1, HALF, F(1))) == [
        "mean of Y: 1 = 1",
        "variance of X: 9/16 ≤ 3/2",
        "chance of a miss: 5/32 ≤ 8/3",
    ]


def test_the_sampling_constants():
    # Kᵃ is m̂/32, so 63 edges are stored whole, and 200 are sampled at the rate ½.
    constants = Sampling(1, 1, HALF, HALF)
    assert lines(adversarial_facts.sampling_constants_suffice(constants, 2, 63)) == [
        "a short stream is stored whole: 1 = 1"
    ]
    assert lines(adversarial_facts.sampling_constants_suffice(constants, 2, 200)) == [
        "chance of a miss: 4/25 ≤ 1/4",
        "2/δ means reach the cap: False = False",
    ]


@pytest.mark.parametrize(
    ("max_degree", "edges", "held", "vertices"),
    [(1, 64, 512, 2**26), (1, 200, 800, 2**26), (2, 2**50, 2**33, 2**50)],
)
def test_what_is_held_against_the_cap(monkeypatch, max_degree, edges, held, vertices):
    monkeypatch.setattr(adversarial_facts, "reaches_cap", lambda *arguments: arguments)
    constants = Sampling(max_degree, 1, HALF, HALF)
    _, cap = adversarial_facts.sampling_constants_suffice(constants, 2, edges)
    assert cap.left == (held, vertices, 2)


def test_renaming_and_locality():
    backwards = {0: 3, 1: 2, 2: 1, 3: 0}
    assert parts(visibility_facts.visible_type_invariance(PATH, 2, ROOT, backwards)) == [
        ("", WHOLE_PATH, "=", WHOLE_PATH)
    ]
    assert lines(visibility_facts.visible_type_locality(PATH.graph, 1, ROOT)) == [
        "{0→1, 1→2} = {0→1, 1→2}"
    ]


def test_independence_is_claimed_of_disjoint_balls_only():
    graph, roots = OPPOSITE_EDGES.graph, OPPOSITE_EDGES.graph.edges
    orders, types = {(((0, 1),), ((2, 3),)): 1}, {(RISING, FALLING): 1}
    assert parts(visibility_facts.independent_orderings(graph, 1, roots)) == [
        ("", orders, "=", orders)
    ]
    assert parts(visibility_facts.independent_visible_types(OPPOSITE_EDGES, 1, roots)) == [
        ("", types, "=", types)
    ]
    assert visibility_facts.independent_orderings(PATH.graph, 1, roots) is None
    assert visibility_facts.independent_visible_types(PATH, 1, roots) is None


def test_half_of_the_orders_hide_the_far_end_of_a_path():
    seen, signed = visibility_facts.estimates_are_unbiased(PATH, 2, 1)
    assert (seen.label, signed.label) == ("mean of d", "mean of M⁻¹d")
    assert (seen.holds, seen.left[WHOLE_PATH], seen.left[SHORT_PATH]) == (True, F(1, 6), F(1, 6))
    assert (signed.holds, signed.left[WHOLE_PATH], len(signed.left)) == (True, F(1, 3), 3)


def test_two_roots_differ_from_independent_draws():
    # Every edge has its own type, so the distance is the chance of drawing one edge twice.
    apart = visibility_facts.roots_are_nearly_independent(OPPOSITE_EDGES, 1, 2)
    overlapping = visibility_facts.roots_are_nearly_independent(PATH, 1, 2)
    assert lines([apart, overlapping]) == ["distance: 1/2 ≤ 1/2", "distance: 1/3 ≤ 4/3"]


def test_the_error_of_inversion():
    # One root sees the whole path, which has visible mass 1/6 and the inverse column (2, −1).
    assert lines(visibility_facts.inversion_error(PATH, 2, 1)) == [
        "least mass: 1 ≥ 0",
        "total mass: 1 = 1",
        "2/3 ≤ 5",
    ]


def test_inversion_aims_at_trimmed_types():
    *_, error = visibility_facts.inversion_error(SQUARE, 1, 2)
    assert str(error) == "0 ≤ 0"


def test_the_constants_for_the_roots():
    # t = 50·(38 + 5) and Δ = 128.
    pairs, third = math.comb(2150, 2), F(1, 16)
    assert parts(visibility_facts.root_constants_suffice(38, 2, 1, F(1, 10), 3 * third)) == [
        ("independent draws miss", pytest.approx(2**38 * math.exp(-43), rel=1e-9), "≤", third),
        ("", third, "≤", third),
        ("an edge is drawn twice", F(pairs, 2048 * pairs + 1), "≤", third),
    ]


def test_the_column_of_a_path():
    assert parts(visibility_facts.matrix_is_invertible(WHOLE_PATH, 2)) == [
        ("diagonal entry", 0, "<", HALF),
        ("edges seen", 2, "<", 3),
        ("what is seen is trimmed", SHORT_PATH, "=", SHORT_PATH),
        ("M·M⁻¹", {WHOLE_PATH: 1}, "=", {WHOLE_PATH: 1}),
        ("M⁻¹·M", {WHOLE_PATH: 1}, "=", {WHOLE_PATH: 1}),
    ]


def test_the_diagonal_is_zero_at_a_type_that_is_not_trimmed():
    square = EdgeType(SQUARE.graph.edges, (1, 2, 1, 2))
    assert str(next(visibility_facts.matrix_is_invertible(square, 1))) == "diagonal entry: 0 < 0"


def test_the_space_of_one_call(monkeypatch):
    def space(edges, guess, constants):
        pairs = [(2 * v, 2 * v + 1) for v in range(edges)]
        matching = ColoredGraph.of(pairs, [1, 2] * edges)
        return adversarial_facts.fixed_type_space(matching, RISING, guess, constants)

    constants = Sampling(1, 1, HALF, HALF)
    assert str(space(70, 32, constants)) == "edges stored: 64 ≤ 64"
    assert str(space(3, 2, constants)) == "edges stored: 3 ≤ 64"
    # The cap is 128^(3/4) = 38.05 vertices, which the twentieth edge passes.
    assert str(space(64, 64, constants)) == "it went on past the cap: False = False"
    monkeypatch.setattr(adversarial_facts, "reaches_cap", lambda *arguments: arguments)
    assert space(64, 1024, Sampling(2, 1, F(1), F(1))).left == (2 * 20 // 2 - 2, 128, 2)


@pytest.mark.parametrize("names", ["abcde", "edcba", "caebd"])
def test_ties_that_refinement_leaves_are_broken_alike_under_any_names(names):
    a, b, c, d, e = map(ord, names)
    marks = dict.fromkeys(sorted((a, b, c, d, e)), 0)
    found = canonical_edges([(a, b), (b, a), (c, d), (d, e), (e, c)], marks)
    assert found == canonical_edges(
        [(0, 1), (1, 0), (2, 3), (3, 4), (4, 2)], dict.fromkeys(range(5), 0)
    )
    assert sorted(tail for tail, _ in found) == sorted(head for _, head in found) == [0, 1, 2, 3, 4]
    assert sum((head, tail) in found for tail, head in found) == 2
    assert canonical_edges([(a, b), (b, a)], {a: 0, b: 0}) == ((0, 1), (1, 0))


def test_the_vertex_that_breaks_a_tie_is_numbered_first():
    # On a directed triangle, the vertex that points at number 0 then comes next.
    found = canonical_edges([(0, 1), (1, 2), (2, 0)], dict.fromkeys(range(3), 0))
    assert found == ((0, 2), (1, 0), (2, 1))


def test_types_are_induced_unless_trimming_is_asked_for():
    graph, colors = SQUARE.graph, SQUARE.colors
    held = adversarial.sketch(graph.edges, graph.vertices)
    assert edge_counts(adversarial.captured_types(held, colors, 1)) == {4}
    assert edge_counts(adversarial.type_weights(graph.edges, colors, 1, range(4), F(1))) == {4}


def test_one_edge_sees_the_far_side_of_a_square_unless_its_ball_is_trimmed():
    assert len(neighborhood(SQUARE.graph, 1, ROOT).edges) == 4
    assert len(edge_type(SQUARE.graph, SQUARE.colors, 1, ROOT).edges) == 4
    assert len(edge_type(SQUARE.graph, SQUARE.colors, 1, ROOT, trimmed=True).edges) == 3


def test_the_random_order_algorithm_aims_at_trimmed_types():
    exact = random_order.estimate_distribution(SQUARE.graph.edges, SQUARE.colors, 1, roots=4)
    _, signed = visibility_facts.estimates_are_unbiased(SQUARE, 1, 1)
    assert (edge_counts(exact), edge_counts(signed.right), signed.holds) == ({3}, {3}, True)


def test_clipping_leaves_out_a_type_of_weight_zero():
    assert random_order.clip({RISING: F(1), FALLING: F(0)}) == {RISING: 1}


def test_the_adversarial_algorithm_is_exact_on_a_short_path():
    found = adversarial.estimate_distribution(
        PATH.graph.edges, PATH.colors, 2, 4, Sampling(2, 1, HALF, HALF), lambda rate: range(4)
    )
    assert (found[SHORT_PATH], list(found.values())) == (F(1, 3), [F(1, 3)] * 3)


def test_a_root_stores_few_edges():
    assert lines(visibility_facts.visible_neighborhood_is_small(PATH.graph, 3, ROOT)) == [
        "edges stored: 3 ≤ 32"
    ]


def test_a_column_that_shows_an_untrimmed_type_is_caught(monkeypatch):
    square = edge_type(SQUARE.graph, SQUARE.colors, 1, ROOT)
    monkeypatch.setattr(visibility_facts, "visible_distribution", lambda *_: {square: F(1)})
    *_, trimmed = islice(visibility_facts.matrix_is_invertible(SHORT_PATH, 1), 3)
    assert (trimmed.label, trimmed.holds) == ("what is seen is trimmed", False)
