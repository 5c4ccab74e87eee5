"""The checks of a `vertex_lemma`: small vertices for a small counterexample, and then z3."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import fields, replace
from fractions import Fraction
from itertools import product
from typing import Any

import z3

from dicut_reference.comparison import Comparison
from dicut_spec.formulas import Vertex
from dicut_spec.partial import defined, run_exactly
from dicut_verification.engine.cases import Case, Domain, Predicate, Skip, Tally
from dicut_verification.engine.kinds import Check, Context, sampled
from dicut_verification.engine.results import CheckOutcome
from dicut_verification.instances.points.point import ALPHAS
from dicut_verification.lemmas.finding import Lemma
from dicut_verification.lemmas.guarding import Guard, caller
from dicut_verification.oracles.z3_turns import using_z3
from dicut_verification.proofs.smt.edge_sums import possible
from dicut_verification.proofs.smt.outcome import run_proof
from dicut_verification.proofs.smt.solver import Answer, Obligation, Term, prove
from dicut_verification.proofs.smt.tracing.guard import trace
from dicut_verification.proofs.smt.tracing.paths import Traced

_NAMES = [field.name for field in fields(Vertex)]
_FALSE, _TRUE, _VACUOUS = 0, 1, 2
_SMALL = "vertices with up to 2 edges in each part, z at its ends and middle, and four α"
_EVERY = "every vertex: any whole counts, any z that they allow, and every α ≥ 0"


def vertex_checks(lemma: Lemma, guard: Guard) -> list[Check]:
    predicate = guard.predicate(_on_numbers(caller(lemma)))

    def run(context: Context) -> CheckOutcome:
        if context.only is not None:
            return _at(predicate, context.only)
        return _proof(lemma, guard, predicate, context.proof_seconds)

    small = sampled(lemma.name, predicate, lambda context, rng: Domain(_SMALL, _small_vertices()))
    return [small, Check(lemma.name, run, ())]


def _small_vertices() -> Iterator[Case]:
    for counts in sorted(product(range(3), repeat=4), key=sum):
        zs = (sorted({Fraction(step * low, 2) for step in range(3)}) for low in counts[::2])
        for alpha, *z in product(ALPHAS, *zs):
            yield (Vertex(*[*counts, *z, alpha]),)


def _on_numbers(call: Callable[[Vertex], list[Comparison]]) -> Callable[[Vertex], list[Comparison]]:
    """On the numbers that the guard compares with the term, so that a lemma has one meaning."""

    def run(vertex: Vertex) -> list[Comparison]:
        def evaluated(*numbers: Any) -> list[Comparison]:
            found = call(Vertex(*numbers))
            return [replace(one, left=defined(one.left), right=defined(one.right)) for one in found]

        return list(run_exactly(evaluated, *(getattr(vertex, name) for name in _NAMES)))

    return run


def _domain(*variables: Term) -> list[Term]:
    w = Vertex(*variables)
    return [possible(w), w.z_in >= 0, w.z_in <= w.in_low, w.z_out >= 0, w.z_out <= w.out_low]


@using_z3()
def _proof(lemma: Lemma, guard: Guard, predicate: Predicate, seconds: float) -> CheckOutcome:
    traced = _traced(lemma, guard)
    # Real counts are quick to decide and cover the whole ones, which only some claims need.
    counts = traced.variables[:4]
    nearly_whole = [z3.Or(n == 0, n == 1, n == 2, n >= 3) for n in counts]
    whole = [z3.IsInt(n) for n in counts]
    for given in ([], nearly_whole, whole):
        claim = Obligation(lemma.name, [*traced.hypotheses, *given], traced.term != _FALSE)
        answer = prove(claim, seconds / 3)
        if answer.status == "proved":
            if not _is_met(predicate, traced, (nearly_whole, whole), seconds / 3):
                return CheckOutcome("unchecked", _EVERY, note="no instance met the hypotheses")
            if given is whole:  # Integers are outside the logic in which cvc5 is asked.
                return CheckOutcome("proved", _EVERY, provers=("z3",))
            return run_proof([claim], _EVERY, seconds, whole=True)
        for candidate in _candidates(answer):
            if (outcome := _at(predicate, _name(candidate))).counterexample:
                return _shrunk(predicate, candidate, outcome)
    note = answer.reason or "z3's counterexample is none when the lemma is run on it"
    return CheckOutcome("unchecked", _EVERY, note=note)


def _is_met(
    predicate: Predicate, traced: Traced, restrictions: Sequence[list[Term]], seconds: float
) -> bool:
    """Whether the running lemma claims something of a real vertex."""
    for given in restrictions:
        answer = prove(Obligation("", [*traced.hypotheses, *given], traced.term != _TRUE), seconds)
        if any(_at(predicate, _name(each)).cases for each in _candidates(answer)):
            return True
    return False


def _traced(lemma: Lemma, guard: Guard) -> Traced:
    call = caller(lemma)

    def verdict(*numbers: Any) -> int:
        found = call(Vertex(*numbers))
        return _VACUOUS if not found else _TRUE if all(one.holds for one in found) else _FALSE

    try:
        return trace(verdict, _NAMES, _domain, source=lemma.function)
    except Exception as error:
        raise Skip(f"{guard.place(error)}: z3 cannot be given this lemma: {error}") from None


def _candidates(answer: Answer) -> Iterator[list[Fraction]]:
    """z3's vertex with its counts made whole, by rounding up or by scaling all but α."""
    if answer.status != "failed":
        return
    values = [_number(answer.values.get(name, "0")) for name in _NAMES]
    for scale in (1, math.lcm(*(value.denominator for value in values[:4]))):
        counts = [Fraction(math.ceil(value * scale)) for value in values[:4]]
        yield [*counts, values[4] * scale, values[5] * scale, values[6]]


def _number(printed: str) -> Fraction:
    """z3 marks with ? a decimal that it has cut short."""
    return Fraction(printed.rstrip("?"))


def _name(values: Sequence[Fraction]) -> str:
    return ",".join(map(str, values))


def _shrunk(predicate: Predicate, values: list[Fraction], outcome: CheckOutcome) -> CheckOutcome:
    for _ in range(200):
        tries = ((each, _at(predicate, _name(each))) for each in _simpler(values))
        better = next((pair for pair in tries if _refutes(pair[1])), None)
        if better is None:
            break
        values, outcome = better
    return outcome


def _refutes(outcome: CheckOutcome) -> bool:
    return outcome.counterexample is not None and not outcome.counterexample.raised


def _simpler(values: list[Fraction]) -> Iterator[list[Fraction]]:
    for place, value in enumerate(values):
        options = [Fraction(0), Fraction(value // 2), Fraction(value // 1), value - 1]
        options += [value.limit_denominator(limit) for limit in (2, 4, 10, 100)]
        for option in options:
            if option >= 0 and (option.denominator, option) < (value.denominator, value):
                new = [*values[:place], option, *values[place + 1 :]]
                yield [*new[:4], min(new[4], new[0]), min(new[5], new[2]), new[6]]


def _at(predicate: Predicate, name: str) -> CheckOutcome:
    """The lemma at the vertex with this name, which lists its seven numbers."""
    try:
        numbers = map(Fraction, name.split(","))
        w = Vertex(*(int(each) if each.denominator == 1 else each for each in numbers))
    except (TypeError, ValueError, ZeroDivisionError):
        raise Skip(f"{name} names no vertex") from None
    counts = [w.in_low, w.in_high, w.out_low, w.out_high]
    tally = Tally(predicate)
    in_range = 0 <= w.z_in <= w.in_low and 0 <= w.z_out <= w.out_low and w.alpha >= 0
    if in_range and all(count >= 0 and count.denominator == 1 for count in counts):
        tally.holds_on((w,), name)
    return tally.outcome("sampled", _EVERY)
