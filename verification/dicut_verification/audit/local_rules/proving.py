"""The proof of a local rule's ratio. It runs in the subject's process, z3 and all."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

import numpy as np

from dicut_spec.errors import InputError
from dicut_spec.subjects import LocalRule
from dicut_streaming.methods.multipass.step import rule_values
from dicut_verification.audit.shared.streams import BadResultError
from dicut_verification.proofs.smt.local_rules import rule_obligations
from dicut_verification.proofs.smt.solver import Answer, prove
from dicut_verification.proofs.smt.tracing.evaluation import Point
from dicut_verification.proofs.smt.tracing.guard import trace
from dicut_verification.proofs.smt.tracing.paths import Traced, UntraceableError

# Within the claim's tolerance, so that the float nearest to a tight ratio can be proved.
SLACK = Fraction(1, 2 * 10**9)
BISECTIONS = 16


@dataclass(frozen=True)
class Proof:
    """z3's answer about the claim, and the greatest ratio that it proved."""

    answer: Answer
    best: Fraction | None


def traced_rule(rule: LocalRule) -> Traced:
    """The rule's term, which agrees with what `estimate` computes from the rule."""

    def as_estimate(points: Sequence[Point]) -> list[float]:
        with np.errstate(all="ignore"):
            return list(rule_values(rule, *np.array(points, float).T))

    runners = {
        "when `estimate` runs it": as_estimate,
        "on one vertex": lambda points: [as_estimate([point])[0] for point in points],
    }
    try:
        return trace(
            rule.function, rule.arguments, lambda a_in, a_out: [a_in + a_out >= 0], runners=runners
        )
    except (UntraceableError, InputError) as error:
        raise BadResultError(str(error)) from None


def prove_ratio(rule: LocalRule, seconds: float) -> Proof:
    deadline = time.monotonic() + seconds
    attempt = partial(_attempt, traced_rule(rule), deadline)
    claimed = max(Fraction(rule.ratio or 0) - SLACK, Fraction(0))
    answer = attempt(claimed)
    return Proof(answer, best_provable(attempt, claimed if answer.status == "proved" else None))


def _attempt(traced: Traced, deadline: float, ratio: Fraction) -> Answer:
    for obligation in rule_obligations(lambda *_: traced.term, 2 * ratio / (1 - ratio)):
        seconds = min((deadline - time.monotonic()) / 3, 600)
        answer = prove(replace(obligation, hypotheses=traced.hypotheses), seconds)
        if answer.status != "proved":
            needs = "a probability" if "probability" in obligation.name else "a greater gain"
            values = {name: answer.values.get(name, "0") for name in LocalRule.arguments}
            return Answer(answer.status, values, answer.reason or needs)
    return Answer("proved")


def best_provable(
    attempt: Callable[[Fraction], Answer], proved: Fraction | None
) -> Fraction | None:
    """The greatest ratio that is proved, to five digits, or exactly if it is simple."""
    low, high = proved or Fraction(0), Fraction(1, 2)  # At a_in = a_out, no rule does better.
    if attempt(high).status == "proved":
        return high
    if proved is None and attempt(low).status != "proved":
        return None
    for _ in range(BISECTIONS):
        status = attempt(middle := (low + high) / 2).status
        if status == "unchecked":
            return low
        low, high = (middle, high) if status == "proved" else (low, middle)
    simple = ((low + high) / 2).limit_denominator(100)
    return simple if low <= simple <= high and attempt(simple).status == "proved" else low
