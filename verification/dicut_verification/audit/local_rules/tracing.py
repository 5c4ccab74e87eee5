"""A local rule as one z3 term, found by running it down each of its branches.

The rule is given symbols. Each comparison is answered True on one run and False on another, so
`where`, `if`, `min` and `max` all work. A division asks first whether its denominator is 0, so
z3's own idea of x/0 never enters the term.
"""

import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import count, product
from numbers import Real
from typing import Any, NoReturn

import z3

from dicut_spec.arithmetic import as_term
from dicut_spec.partial import COMPARISONS, UNDEFINED, defined, rational
from dicut_spec.subjects import LocalRule
from dicut_verification.audit.shared.rules import answer
from dicut_verification.audit.shared.streams import BadResultError
from dicut_verification.proofs.smt.solver import Term

MAX_BRANCHES = 200
MAX_POWER = 16
PRUNING_MILLISECONDS = 2000
SPOT_CHECKS = tuple(map(Fraction, ("-3", "-1", "-1/2", "0", "1/3", "1/2", "1", "2", "3", "100")))
# These have no simple ratios, so that rounding decides no tie.
FLOAT_CHECKS = (-2.7183, -0.5772, 0.3142, 4.6692, 1729.1), (-1.618, -0.1234, 0.6931, 7.389, 2718.3)


class Untraceable(BaseException):
    """Not an Exception, so that a rule cannot catch it and go on as it never would on numbers."""


def variables() -> list[Term]:
    return list(z3.Reals("a_in a_out"))


def trace(rule: LocalRule) -> str:
    """A serialised term in `variables` that equals the rule wherever a_in + a_out ≥ 0."""
    branches = count(1)

    def explore(forced: Sequence[bool]) -> Term:
        if next(branches) > MAX_BRANCHES:
            raise Untraceable(f"it has more than {MAX_BRANCHES} branches")
        path = _Path(forced)
        term = path.run(rule.function)
        for index, condition in reversed(path.forks):
            term = z3.If(condition, term, explore([*path.answers[:index], False]))
        return term

    try:
        term = explore([])
    except Untraceable as error:
        raise BadResultError(str(error)) from None
    _spot_check(rule, term)
    return str(term.serialize())


class _Path:
    """One run. Past the forced answers it says True where it can, and notes the road not taken."""

    def __init__(self, forced: Sequence[bool]) -> None:
        self.forced = forced
        self.answers: list[bool] = []
        self.forks: list[tuple[int, Term]] = []
        self.solver = z3.Solver()
        self.solver.set(timeout=PRUNING_MILLISECONDS)
        self.solver.add(sum(variables()) >= 0)
        self.division_raises = True
        self.refusal: str | None = None

    def run(self, function: Callable[..., Any]) -> Term:
        """As on floats: a zero divisor raises, and only if that escapes does it give UNDEFINED."""
        symbols = [Symbol(each, self) for each in variables()]
        try:
            result = function(*symbols)
        except ZeroDivisionError:
            self.division_raises = False
            result = function(*symbols)
        if self.refusal:  # A bare `except` caught it.
            self.refuse(self.refusal)
        return _term(defined(result))

    def refuse(self, reason: str) -> NoReturn:
        self.refusal = reason
        raise Untraceable(reason)

    def decide(self, condition: Term) -> bool:
        index = len(self.answers)
        if index > MAX_BRANCHES:
            self.refuse(f"it makes more than {MAX_BRANCHES} comparisons")
        if index < len(self.forced):
            holds = self.forced[index]
        else:
            holds = self._is_possible(condition)
            if holds and self._is_possible(z3.Not(condition)):
                self.forks.append((index, condition))
        self.answers.append(holds)
        self.solver.add(condition if holds else z3.Not(condition))
        return holds

    def _is_possible(self, condition: Term) -> bool:
        return bool(self.solver.check(condition) != z3.unsat)


class Symbol:
    """A real number that is not known yet."""

    def __init__(self, term: Term, path: _Path) -> None:
        self.term = term
        self.path = path

    def __neg__(self) -> "Symbol":
        return Symbol(-self.term, self.path)

    def __pos__(self) -> "Symbol":
        return self

    def __abs__(self) -> "Symbol":
        return self if self.path.decide(self.term >= 0) else -self

    def __bool__(self) -> bool:
        return self.path.decide(self.term != 0)

    def __pow__(self, exponent: Any) -> Any:
        if not (isinstance(exponent, Real) and exponent in range(-MAX_POWER, MAX_POWER + 1)):
            self.path.refuse("it takes a power that is not a small whole number")
        power: Any = Symbol(as_term(1), self.path)
        for _ in range(abs(int(rational(exponent)))):
            power = power * self
        return power if rational(exponent) >= 0 else 1 / power


def _term(number: Any) -> Term:
    return number.term if isinstance(number, Symbol) else as_term(rational(number))


def _operation(name: str, reflected: bool = False) -> Callable[[Symbol, Any], Any]:
    def method(self: Symbol, other: Any) -> Any:
        if not isinstance(other, Symbol | Real):
            return NotImplemented
        left, right = (_term(other), self.term) if reflected else (self.term, _term(other))
        if name == "truediv" and self.path.decide(right == 0):
            if self.path.division_raises:
                raise ZeroDivisionError("division by zero")
            return UNDEFINED
        result = getattr(operator, name)(left, right)
        return self.path.decide(result) if name in COMPARISONS else Symbol(result, self.path)

    return method


def _refusal(name: str) -> Callable[..., Any]:
    def method(self: Symbol, *_: object) -> Any:
        self.path.refuse(f"it needs {name}(), and z3 knows only + − × / and comparisons")

    return method


for _name in ("add", "sub", "mul", "truediv"):
    setattr(Symbol, f"__{_name}__", _operation(_name))
    setattr(Symbol, f"__r{_name}__", _operation(_name, reflected=True))
for _name in COMPARISONS:
    setattr(Symbol, f"__{_name}__", _operation(_name))
for _name in ("float", "int", "round", "hash", "floordiv", "rfloordiv", "mod", "rmod", "rpow"):
    setattr(Symbol, f"__{_name}__", _refusal(_name))


def _spot_check(rule: LocalRule, term: Term) -> None:
    """A rule that looks at its arguments' types, or draws at random, is not its trace."""
    points: list[tuple[Any, ...]] = [*product(SPOT_CHECKS, repeat=2), *product(*FLOAT_CHECKS)]
    for point in points:
        if sum(point) >= 0:
            at_point = z3.substitute(term, *zip(variables(), map(as_term, point), strict=True))
            traced = z3.simplify(at_point).as_fraction()
            rounding = 1e-9 if isinstance(point[0], float) else 0
            if abs(traced - rational(answer(rule, *point))) > rounding:
                place = ", ".join(map(str, point))
                raise BadResultError(f"it answers symbols and numbers differently, at ({place})")
