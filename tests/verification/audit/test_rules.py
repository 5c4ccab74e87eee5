import math
from contextlib import suppress
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
import z3
from scipy.optimize import linprog

import dicut
from dicut_reference.cuts import max_value, value
from dicut_reference.graphs import ColoredGraph
from dicut_reference.positions import pos
from dicut_spec.arithmetic import as_term
from dicut_verification.audit.local_rules import plan as local_rules
from dicut_verification.audit.local_rules.proving import traced_rule
from dicut_verification.audit.oblivious_rules.probing import staircase
from dicut_verification.audit.shared.streams import BadResultError
from dicut_verification.oracles.oblivious_program import Step, discretized, worst_case
from dicut_verification.oracles.programs import with_ilp
from support import gallery


def paper(a_in, a_out):
    return dicut.where(a_in <= 0, 1, dicut.where(a_out >= 0, a_out / (a_in + a_out), 0))


def greedy(a_in, a_out):
    return dicut.where(a_out >= a_in, 1, 0)


def audited(declare, ratio, function):
    return dicut.audit(declare(ratio=ratio)(function), seed=0, time_limit=1000)


def traced(function):
    return traced_rule(dicut.local_rule(ratio=0)(function))


@pytest.mark.parametrize(("rule", "claim", "best"), [(paper, 1 / 2, 1 / 2), (greedy, 0.3, 1 / 3)])
def test_z3_proves_a_claim_and_finds_the_best_ratio(rule, claim, best):
    result = audited(dicut.local_rule, claim, rule)
    assert (result.verdict, result.proved, result.best_ratio) == ("pass", True, best)


def test_greedy_is_refuted_just_above_a_third_on_a_graph_that_the_reference_confirms():
    result = audited(dicut.local_rule, 0.345, greedy)
    (finding,) = result.findings
    colored = ColoredGraph.of(finding.edges, finding.colors)
    assert finding.vertices <= 6
    assert value(colored.graph, pos(colored, 0, greedy)) < 0.345 * max_value(colored.graph)
    assert result.best_ratio == 1 / 3


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rule", "reason"),
    [
        (lambda a_in, a_out: 1 / 2, "the proof's step fails at"),
        (
            lambda a_in, a_out: 1 / 2 + 0 * math.atan(a_in),
            "z3 cannot follow the rule: it needs float",
        ),
    ],
)
def test_a_true_claim_that_this_proof_misses_is_inconclusive(rule, reason, monkeypatch):
    monkeypatch.setattr(local_rules, "WALKS", 2)
    result = audited(dicut.local_rule, 1 / 4, rule)
    assert (result.verdict, result.proved) == ("inconclusive", False)
    assert reason in result.checks[0].detail


@pytest.mark.parametrize(
    "rule",
    [
        paper,
        lambda a_in, a_out: 0.25 if a_in == a_out + 5 else max(0, min(1, abs(a_out) / 7)),
        lambda a_in, a_out: dicut.where((a_in > 1) & (a_out != 5), 1, 0) / 2,
        lambda a_in, a_out: (1 + a_in**2) ** -1 if a_out else 1 - (-a_in) * 0.1,
    ],
)
def test_the_trace_is_the_rule(rule):
    found, subject = traced(rule), dicut.local_rule(ratio=0)(rule)
    for point in product(map(Fraction, range(-6, 12)), repeat=2):
        if sum(point) >= 0:
            pairs = zip(found.variables, map(as_term, point), strict=True)
            assert z3.simplify(z3.substitute(found.term, *pairs)).as_fraction() == subject(*point)


@pytest.mark.parametrize(
    "rule",
    [
        # z3 would take each quotient for some number, and prove both rules equal to the paper's.
        lambda a_in, a_out: paper(a_in, a_out) + 0 * (1 / (a_in - 977)),
        lambda a_in, a_out: dicut.where(1 / (a_in - 977) > 0, 1, 1) * paper(a_in, a_out),
    ],
)
def test_a_division_by_zero_that_no_small_graph_reaches_is_never_traced(rule):
    with pytest.raises(ZeroDivisionError):
        traced(rule)


def test_a_rule_that_tells_symbols_from_numbers_is_never_traced():
    with pytest.raises(BadResultError, match="symbols and numbers differently"):
        traced(lambda a_in, a_out: 1 if isinstance(a_in, Fraction) else paper(a_in, a_out))


def catches_and_tosses_a_coin(a_in, a_out):
    """Its ratio is 5/12 on {0→1, 0→1, 1→0}."""
    try:
        p = a_out / (a_in + a_out)
    except ZeroDivisionError:
        return 0.5
    return dicut.where(a_in <= 0, 1, dicut.where(a_out >= 0, p, 0))


def is_greedy_only_where_numpy_fails(a_in, a_out):
    try:
        return 1 / (1 + np.exp((a_in - a_out) / 50))
    except Exception:
        return greedy(a_in, a_out)


def swallows_the_refusal(a_in, a_out):
    with suppress(BaseException):
        if a_in > 10**6:
            return math.exp(-a_in / 10**9)
    return greedy(a_in, a_out)


@pytest.mark.parametrize(
    ("rule", "reason"),
    [
        (catches_and_tosses_a_coin, "differently, at .0, 0."),
        (is_greedy_only_where_numpy_fails, "it needs numpy's exp"),
        (swallows_the_refusal, "it needs float"),
    ],
)
def test_an_except_clause_cannot_hide_a_branch_from_the_proof(rule, reason):
    with pytest.raises(BadResultError, match=reason):
        traced(rule)


def test_a_rule_may_catch_its_own_division_by_zero():
    def catches(a_in, a_out):
        try:
            p = a_out / (a_in + a_out)
        except ZeroDivisionError:
            p = a_out >= 0
        return min(1, max(0, p))

    assert audited(dicut.local_rule, 1 / 2, catches).proved


def test_a_rule_that_needs_floats_is_judged_on_its_ratio():
    result = audited(dicut.local_rule, 1 / 2, lambda a_in, a_out: (1 + np.tanh(a_out - a_in)) / 2)
    assert [finding.check for finding in result.findings] == ["ratio"]


def test_an_endless_rule_is_never_traced():
    def counts_down(a_in, a_out):
        while a_in > 0:
            a_in = a_in - 1
        return 0

    with pytest.raises(BadResultError, match="more than 200"):
        traced(counts_down)


def test_a_fault_that_no_small_graph_reaches_is_never_proved(monkeypatch):
    monkeypatch.setattr(local_rules, "WALKS", 2)
    result = audited(dicut.local_rule, 1 / 3, lambda a, b: 1 if a == 977 + b else greedy(a, b))
    assert (result.verdict, result.proved) == ("inconclusive", False)


@pytest.mark.parametrize(
    ("beta", "cells", "classes", "ratio"),
    [(1 / 2, 50, 103, 0.483568), (149 / 309, 125, 253, 0.485020)],
)
def test_the_published_step_functions_get_their_ratios_as_black_boxes(beta, cells, classes, ratio):
    result = audited(dicut.oblivious_rule, 0.48, gallery.stepped_ramp(beta, cells))
    assert (result.verdict, result.proved) == ("pass", False)
    assert result.best_ratio == pytest.approx(ratio, abs=5e-7)
    assert f"{classes} steps" in result.checks[0].detail
    assert result.worst_graph


@pytest.mark.slow
def test_a_smooth_rule_is_refined_until_its_claim_is_decided():
    result = audited(dicut.oblivious_rule, 0.485, gallery.ramp)
    assert result.verdict == "pass"
    assert result.best_ratio == pytest.approx(0.485020, abs=5e-7)


def test_a_refutation_holds_of_the_rule_itself():
    rule = gallery.stepped_ramp(149 / 309, 20)
    (finding,) = audited(dicut.oblivious_rule, 0.4825, rule).findings
    edges = np.array(finding.edges)
    out, into = (np.bincount(ends, minlength=finding.vertices) for ends in edges.T)
    x = np.array([rule(bias) for bias in (out - into) / (out + into)])
    assert x[edges[:, 0]] @ (1 - x[edges[:, 1]]) < 0.4825 * with_ilp(edges).size


def test_a_crash_at_one_probe_gets_a_graph_with_that_bias():
    result = audited(dicut.oblivious_rule, 0.2, lambda bias: 2 if bias == 0.1235 else 0.5)
    (finding,) = result.findings
    assert finding.message.startswith("<lambda>(0.1235) = 2 is not a probability (test_rules.py, ")


def test_steps_are_found_to_their_very_ends():
    rule = dicut.oblivious_rule(ratio=0)(lambda bias: 0.5 if bias == 0 else bias > math.pi / 10)
    ends = [end for step in staircase(rule, None) for end in (step.low, step.high)]
    assert ends == pytest.approx([-1, 0, 0, 0, 0, math.pi / 10, math.pi / 10, 1], abs=1e-11)


def whole_program(steps):
    """The LP with every variable written out."""
    nodes = [(step, side) for side in (1, 0) for step in steps]
    edges = list(product(range(len(nodes)), repeat=2))
    out, into = (
        np.array([[e[end] == a for e in edges] for a in range(len(nodes))], float) for end in (0, 1)
    )
    low, high = (np.array([[getattr(step, end)] for step, _ in nodes]) for end in ("low", "high"))
    bounds = np.vstack([low * (out + into) - (out - into), out - into - high * (out + into)])
    cost = [nodes[a][0].probability * (1 - nodes[c][0].probability) for a, c in edges]
    across = [[nodes[a][1] > nodes[c][1] for a, c in edges]]
    return linprog(cost, bounds, np.zeros(len(bounds)), across, [1]).fun


@pytest.mark.parametrize("seed", range(5))
def test_generated_columns_reach_the_optimum_of_the_whole_program(seed):
    rng = np.random.default_rng(seed)
    cells = discretized(gallery.ramp, 0.6, 11)
    steps = [Step(s.low, s.high, np.clip(s.probability + rng.normal(0, 0.1), 0, 1)) for s in cells]
    assert worst_case(steps).ratio == pytest.approx(whole_program(steps), abs=1e-8)
