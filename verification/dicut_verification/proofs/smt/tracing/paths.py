"""A function as one z3 term, found by running it down each of its branches.

The function is given symbols. Each comparison is answered True on one run and False on another,
so `where`, `if`, `min` and `max` all work. A division asks first whether its denominator is 0, so
z3's own idea of x/0 never enters the term.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import count
from numbers import Real
from typing import Any, NoReturn

import z3

from dicut_spec.partial import run_partial
from dicut_verification.proofs.smt.solver import Term
from dicut_verification.proofs.smt.tracing.symbols import Symbol, symbolic_math, term_of

MAX_BRANCHES = 200
# In z3's own units of work, so that a trace does not depend on the machine's load.
EFFORT = 1_000_000


class UntraceableError(Exception):
    """No term is known to be this function, so nothing may be proved of it."""


class _Refusal(BaseException):
    """Not an Exception, so that a function cannot catch it and go on as it would not on numbers."""


@dataclass
class Traced:
    """Under `hypotheses`, `term` is the function of `variables`. A truth value is 1 or 0.

    `roots` maps each variable that stands for a root to its radicand and degree. `forks` holds,
    for each comparison that can go both ways, the conditions that lead to it, and then itself.
    """

    variables: list[Term]
    domain: list[Term]
    term: Term = None
    roots: dict[str, tuple[Term, int]] = field(default_factory=dict)
    forks: list[list[Term]] = field(default_factory=list)

    @property
    def hypotheses(self) -> list[Term]:
        return [*self.domain, *map(self.definition, self.roots)]

    def definition(self, name: str) -> Term:
        """Some value meets it at every point, so it rules no point out."""
        root, (radicand, degree) = z3.Real(name), self.roots[name]
        return z3.And(root >= 0, z3.Or(radicand < 0, z3.Product([root] * degree) == radicand))


def solver_for(conditions: Sequence[Term]) -> Any:
    solver = z3.Tactic("qfnra-nlsat").solver()
    solver.set(rlimit=EFFORT, timeout=20_000)
    solver.add(*conditions)
    return solver


def follow(
    function: Callable[..., Any], traced: Traced, namespace: dict[str, Any] | None = None
) -> None:
    """Fill in the term. It is not to be trusted before the guard has seen it."""
    branches = count(1)

    def explore(forced: Sequence[bool]) -> Term:
        if next(branches) > MAX_BRANCHES:
            raise _Refusal(f"it has more than {MAX_BRANCHES} branches")
        path = _Path(traced, forced)
        term = path.run(function)
        for index in reversed(path.forks):
            traced.forks.append(path.conditions[: index + 1])
            term = z3.If(path.conditions[index], term, explore([*path.answers[:index], False]))
        return term

    try:
        with symbolic_math(namespace or getattr(function, "__globals__", {})):
            traced.term = explore([])
    except _Refusal as refusal:
        raise UntraceableError(str(refusal)) from None


class _Path:
    """One run. Past the forced answers it says True where it can, and notes the road not taken."""

    def __init__(self, traced: Traced, forced: Sequence[bool]) -> None:
        self.traced = traced
        self.forced = forced
        self.answers: list[bool] = []
        self.conditions: list[Term] = []
        self.forks: list[int] = []
        self.known: dict[int, tuple[Term, bool]] = {}
        self.refusal: str | None = None

    def run(self, function: Callable[..., Any]) -> Term:
        result = run_partial(function, *(Symbol(each, self) for each in self.traced.variables))
        if self.refusal:  # A bare `except` caught it.
            self.refuse(self.refusal)
        if not isinstance(result, Symbol | Real):
            self.refuse(f"it returns {result!r:.60}, and not a number or a truth value")
        return term_of(result)

    def refuse(self, reason: str) -> NoReturn:
        self.refusal = reason
        raise _Refusal(reason)

    def root(self, radicand: Term, degree: int) -> Term:
        roots = self.traced.roots
        same = (name for name, (under, n) in roots.items() if n == degree and under.eq(radicand))
        name = next(same, f"root!{len(roots)}")
        roots[name] = radicand, degree
        return z3.Real(name)

    def decide(self, condition: Term) -> bool:
        if condition.get_id() not in self.known:
            self.known[condition.get_id()] = condition, self._choose(condition)
        return self.known[condition.get_id()][1]

    def _choose(self, condition: Term) -> bool:
        index = len(self.answers)
        if index > MAX_BRANCHES:
            self.refuse(f"it makes more than {MAX_BRANCHES} comparisons")
        if index < len(self.forced):
            holds = self.forced[index]
        else:
            holds = self._is_possible(condition)
            if holds and self._is_possible(z3.Not(condition)):
                self.forks.append(index)
        self.answers.append(holds)
        self.conditions.append(condition if holds else z3.Not(condition))
        return holds

    def _is_possible(self, condition: Term) -> bool:
        so_far = z3.And(*self.traced.hypotheses, *self.conditions, condition)
        return bool(solver_for([so_far]).check() != z3.unsat)
