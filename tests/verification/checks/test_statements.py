"""The bounds behind the earlier algorithms hold, and their checks notice when they do not."""

from dataclasses import replace
from fractions import Fraction

import pytest

from dicut_reference import biases, layered_sampling
from dicut_reference.cuts import max_value, value
from dicut_reference.graphs import ColoredGraph, Graph
from dicut_reference.layered_sampling import Draw, Layers
from dicut_reference.positions import pos
from dicut_spec import bias_formulas as formulas
from dicut_spec.catalogue.earlier_algorithms import STATEMENTS
from dicut_verification.checks.earlier_algorithms import CHECKS, two_way
from dicut_verification.engine.kinds import Context

HALF, QUARTER = Fraction(1, 2), Fraction(1, 4)
EVIDENCE = {
    "bias": {"defined"},
    "bias-ceiling": {"proved", "exhaustive", "sampled"},
    "tilted-cut": {"proved", "exhaustive", "sampled"},
    "gvv-ratio": {"proved", "exhaustive", "sampled", "holds"},
    "cgv-ratio": {"proved", "exhaustive", "sampled", "holds"},
    "oblivious-rule": {"defined"},
    "oblivious-ratio": {"exhaustive", "sampled", "holds"},
    "layered-weights": {"exhaustive"},
    "half-integral-rounding": {"proved", "exhaustive", "sampled"},
}


def statuses(id):
    return [check.run(Context()).status for check in CHECKS if check.id == id]


@pytest.mark.parametrize("id", [statement.id for statement in STATEMENTS])
def test_each_statement_earns_its_evidence(id):
    assert set(statuses(id)) == EVIDENCE[id]


@pytest.mark.parametrize(
    ("id", "name", "broken"),
    [
        ("bias-ceiling", "bias_ceiling", lambda b: (1 + b * Fraction(99, 100)) * HALF),
        ("tilted-cut", "tilted_floor", lambda b, tilt: QUARTER + tilt * b),
        ("gvv-ratio", "gvv", lambda b: b),
        ("cgv-ratio", "cgv", lambda b: QUARTER + b * Fraction(3, 4)),
        ("half-integral-rounding", "relaxed_edge_value", lambda tail, head: tail),
    ],
)
def test_a_wrong_formula_fails_both_its_proof_and_its_enumeration(monkeypatch, id, name, broken):
    monkeypatch.setattr(formulas, name, broken)
    assert statuses(id)[:2] == ["failed", "failed"]


def test_an_overclaimed_ratio_fails(monkeypatch):
    monkeypatch.setattr(formulas, "CGV_RATIO", Fraction(445, 1000))
    monkeypatch.setattr(formulas, "OBLIVIOUS_RATIO", Fraction(49, 100))
    assert statuses("cgv-ratio")[0] == "failed"
    assert "failed" in statuses("oblivious-ratio")


def test_letting_an_edge_class_its_own_ends_biases_the_weights(monkeypatch):
    original = layered_sampling.other_edges
    monkeypatch.setattr(
        layered_sampling, "other_edges", lambda g, draw, v, _, a: original(g, draw, v, None, a)
    )
    assert statuses("layered-weights") == ["failed"]


def test_the_bounds_are_tight_where_they_should_be():
    edge, pair = Graph.of([(0, 1)]), two_way(3, 2)
    assert biases.bias_ceiling(pair).slack == 0
    assert biases.tilted_cut(pair, Fraction(1, 6)).slack == Fraction(2, 45)
    assert biases.tilted_cut(Graph.of([(0, 1), (1, 2)]), QUARTER).slack == 0
    assert [c.slack for c in biases.cgv_ratio(pair)] == [0, Fraction(1, 3)]
    assert [c.slack for c in biases.gvv_ratio(two_way(5, 3))] == [0, Fraction(3, 8)]
    assert [c.slack for c in biases.oblivious_ratio(edge)] == [Fraction(515, 1000), 0]
    assert [c.slack for c in biases.half_integral_rounding(edge, {0: HALF, 1: HALF})] == [
        QUARTER,
        0,
    ]


def test_a_worked_draw_of_two_layers():
    graph = Graph.of([(0, 1), (0, 2), (3, 0), (0, 4)])
    layers, draw = Layers(Fraction(1, 5), 1, 2), Draw({0: 1, 1: 0, 2: 0, 3: 1, 4: 0}, [0, 1, 1, 0])
    weights = [layered_sampling.weight(graph, layers, draw, edge) for edge in range(4)]
    assert weights == [Fraction(25, 2), 0, 0, Fraction(25, 2)]
    assert layered_sampling.weight(graph, replace(layers, class_degree=1), draw, 1) == 12.5
    assert layered_sampling.seen_bias(graph, draw, 0, 0) == Fraction(1, 5)
    assert layered_sampling.seen_bias(graph, draw, 1, 0) == -1


@pytest.mark.parametrize("back", range(7, 17))
def test_on_nearly_balanced_pairs_the_rule_is_below_049_and_pos_is_not(back):
    graph = two_way(back + 1, back)
    assert biases.oblivious_value(graph) < Fraction(49, 100) * max_value(graph)
    for colors in ({0: 1, 1: 2}, {0: 2, 1: 1}):
        assert value(graph, pos(ColoredGraph(graph, colors), Fraction(0))) >= max_value(graph) / 2
