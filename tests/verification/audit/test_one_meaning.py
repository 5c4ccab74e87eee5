"""The rule that z3 sees, the rule that the audit runs and the rule that `estimate` runs are one."""

import math
from fractions import Fraction
from math import sqrt
from random import Random

import numpy as np
import pytest
import z3

import dicut
from dicut import where
from dicut_spec.arithmetic import as_term
from dicut_streaming.methods.multipass import step
from dicut_verification.audit.local_rules.proving import prove_ratio, traced_rule
from dicut_verification.audit.shared.rules import answer
from dicut_verification.audit.shared.streams import BadResultError
from dicut_verification.proofs.smt.solver import Obligation, prove
from dicut_verification.proofs.smt.tracing import symbols
from dicut_verification.proofs.smt.tracing.guard import trace
from dicut_verification.proofs.smt.tracing.paths import UntraceableError
from support import misjudged


def paper(a, b):
    return where(a <= 0, 1, where(b >= 0, b / (a + b), 0))


def greedy(a, b):
    return where(b >= a, 1, 0)


def rule(function, ratio=0):
    return dicut.local_rule(ratio=ratio)(function)


def condition(random, depth):
    if depth == 0:
        left = random.choice(["a", "b", "a + b", "a - b", "2 * a", "abs(b)", "a * b"])
        comparison = random.choice(["<", "<=", ">", ">=", "==", "!="])
        return f"({left} {comparison} {random.choice(['0', '1', '8', 'b', '2.5'])})"
    x, y = (condition(random, random.randrange(depth)) for _ in range(2))
    forms = [f"(~{x})", f"(not {x})", f"({x} + {y} == 1)", f"({x} + {y} >= 2)", f"({x} and {y})"]
    forms += [f"(~(where({x}, 1, 0) > 0))", f"(1 * {x} + {y} > 1)", f"(~bool({x}))"]
    return random.choice(forms + [f"({x} {operator} {y})" for operator in "&|^+*"])


def generated(seed):
    random = Random(seed)
    first, second = random.sample(["paper(a, b)", "greedy(a, b)", "1 * (b > a)"], 2)
    test = condition(random, 2)
    forms = [f"where({test}, {first}, {second})", f"{first} if {test} else {second}"]
    text = "lambda a, b: " + random.choice([*forms, forms[0], f"np.{forms[0]}"])
    return text, eval(text, {"np": np, "where": where, "paper": paper, "greedy": greedy})


@pytest.mark.slow
def test_a_proved_rule_is_the_rule_that_estimate_runs():
    """Here z3 itself evaluates the term, at points that the guard did not choose."""
    rng, proved = np.random.default_rng(0), 0
    for seed in range(30):
        text, function = generated(seed)
        subject = rule(function, 1 / 3)
        try:
            term = traced_rule(subject)
        except BadResultError:
            continue
        parts, means = rng.integers(0, 7, (150, 2, 2)), rng.integers(0, 5, (150, 2)) / 4
        running = step.positions(parts, means, 0, subject)
        for *point, position in zip(*step.a_values(parts, means, 0), running, strict=True):
            pairs = zip(term.variables, map(as_term, point), strict=True)
            symbolic = z3.simplify(z3.substitute(term.term, *pairs)).as_fraction()
            assert symbolic == pytest.approx(position, abs=1e-12), (text, point)
            assert symbolic == answer(subject, *map(Fraction, point)), (text, point)
        proved += 1
    assert proved >= 25


@pytest.mark.parametrize(
    "number", [int, float, Fraction, np.float64, lambda x: np.full(2, x, float)]
)
def test_a_truth_value_means_the_same_on_every_kind_of_number(number):
    assert np.all(rule(lambda a, b: where(~(a > 0), 1, 0))(number(1), number(1)) == 0)
    assert np.all(rule(lambda a, b: ((a > 0) + (b > 0)) / 2)(number(1), number(1)) == 0.5)


def on_arrays(a):
    return isinstance(a, np.ndarray)


def changes_its_argument(a, b):
    total = a
    total += b  # On arrays, this changes `a` too.
    return where(a <= 0, 1, where(b >= 0, b / total, 0))


@pytest.mark.parametrize(
    "function",
    [
        lambda a, b: where(on_arrays(a) & (a == 977), greedy(a, b), paper(a, b)),
        lambda a, b: where(a > 10**7, greedy(a, b), paper(a, b)) if on_arrays(a) else paper(a, b),
        lambda a, b: where(b >= a, 1, 0) if on_arrays(a) else where(b > a, 1, 0),
        lambda a, b: where(b >= a + 1234, 1, 0) if on_arrays(a) else where(b > a + 1234, 1, 0),
        lambda a, b: (paper(a, b) + 1e17) - 1e17,
        lambda a, b: where(a + 1e20 > b + 1e20, 0, 1),
        changes_its_argument,
    ],
)
def test_a_rule_that_runs_otherwise_than_it_reads_is_refused(function):
    with pytest.raises(BadResultError, match="symbols and numbers differently"):
        traced_rule(rule(function))


def test_the_guard_catches_a_fault_of_the_tracer(monkeypatch):
    monkeypatch.setattr(symbols, "truth", bool)
    with pytest.raises(BadResultError, match="symbols and numbers differently"):
        traced_rule(misjudged.greedy_at_hubs)


def test_a_tie_that_rounding_breaks_is_no_disagreement():
    traced_rule(rule(lambda a, b: where(0.1 * a > b, 0, 1)))


def rooted(root):
    return lambda a, b: 1 if a <= 0 else 0 if b <= 0 else root(b) / (root(a) + root(b))


@pytest.mark.parametrize(
    ("function", "best"),
    [
        (rooted(lambda x: math.sqrt(x)), 0.48585),
        (lambda a, b: 1 if a <= 0 else 0 if b <= 0 else 1 / (1 + sqrt(a / b)), 0.48585),
        (rooted(np.sqrt), 0.48585),
        (rooted(lambda x: x ** (1 / 3)), 0.46734),
    ],
)
def test_roots_are_proved_up_to_their_ratio_and_no_further(function, best):
    proof = prove_ratio(rule(function, best + 0.001), 1000)
    assert proof.answer.status == "failed"
    assert proof.best == pytest.approx(best, abs=3e-5)
    assert math.sqrt is sqrt


def test_the_root_of_a_negative_number_is_not_assumed_away():
    with pytest.raises(ZeroDivisionError):
        traced_rule(rule(lambda a, b: paper(a, b) + 0 * (a + 977) ** 0.5))


def test_any_function_of_several_numbers_is_traced():
    def domain(*numbers):
        return [number >= 0 for number in numbers]

    def status(function):
        found = trace(function, "xyz", domain)
        return prove(Obligation("", found.hypotheses, found.term == 1), 600).status

    assert status(lambda x, y, z: ~(x > y) | (max(x, z) >= y)) == "proved"
    assert status(lambda x, y, z: (x * y) ** 0.5 <= (x + y) / 2) == "proved"
    assert status(lambda x, y, z: ~(x > y) | (z >= y)) == "failed"
    with pytest.raises(UntraceableError, match="it returns None"):
        status(lambda x, y, z: None)
