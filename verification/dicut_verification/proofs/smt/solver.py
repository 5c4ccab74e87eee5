"""Asking z3 whether hypotheses imply a claim."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

import z3

from dicut_verification.oracles.z3_turns import using_z3

Term: TypeAlias = Any


@dataclass(frozen=True)
class Obligation:
    """For all real values of the variables, the hypotheses imply the claim."""

    name: str
    hypotheses: Sequence[Term]
    claim: Term


@dataclass(frozen=True)
class Answer:
    """`values` is z3's counterexample, and `reason` says why nothing was proved."""

    status: Literal["proved", "failed", "unchecked"]
    values: Mapping[str, str] = field(default_factory=dict)
    reason: str = ""


@using_z3()
def prove(obligation: Obligation, seconds: float) -> Answer:
    """Proved only if the negation is unsatisfiable and the hypotheses are satisfiable.

    >>> x = z3.Real("x")
    >>> prove(Obligation("squares grow", [x >= 1], x * x >= x), seconds=60).status
    'proved'
    """
    result, solver = _solve([*obligation.hypotheses, z3.Not(obligation.claim)], seconds)
    if result == z3.sat:
        return Answer("failed", _values(solver.model()))
    if result == z3.unsat:
        result, solver = _solve(obligation.hypotheses, seconds)
        if result == z3.sat:
            return Answer("proved")
        if result == z3.unsat:
            return Answer("unchecked", reason="the hypotheses contradict each other")
    return Answer("unchecked", reason=f"z3 gave up: {solver.reason_unknown()}")


@using_z3()
def smtlib(obligation: Obligation) -> str:
    """The negation as an SMT-LIB script, to which a solver should answer `unsat`."""
    solver = z3.Solver()
    solver.add(*obligation.hypotheses, z3.Not(obligation.claim))
    return f"; {obligation.name}\n(set-logic QF_NRA)\n{solver.sexpr()}(check-sat)\n"


def _solve(assertions: Sequence[Term], seconds: float) -> tuple[Any, Any]:
    # A fresh context, so that the search does not depend on what was proved before.
    context = z3.Context()
    solver = z3.Solver(ctx=context)
    solver.set(timeout=max(1, round(1000 * seconds)))
    solver.add(z3.And(True, *assertions).translate(context))
    return solver.check(), solver


def _values(model: Any) -> dict[str, str]:
    variables = [declaration for declaration in model.decls() if declaration.arity() == 0]
    return dict(sorted((variable.name(), str(model[variable])) for variable in variables))
