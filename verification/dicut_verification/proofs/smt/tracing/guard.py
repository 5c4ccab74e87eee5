"""The one way to a function's term: it is handed over only if it agrees with the running code."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

import numpy as np
import z3

from dicut_spec.partial import rational, run_exactly, run_on_doubles
from dicut_verification.oracles.z3_turns import using_z3
from dicut_verification.proofs.smt.solver import Term
from dicut_verification.proofs.smt.tracing.evaluation import Evaluator, Point
from dicut_verification.proofs.smt.tracing.paths import Traced, UntraceableError, follow
from dicut_verification.proofs.smt.tracing.points import constants_of, points

# One way in which the function runs: from many points to its answer at each.
Runner = Callable[[Sequence[Point]], Sequence[Any]]

TOLERANCE = 1e-9
ROUNDING = 1e-6
NUDGE = Fraction(1, 2**40)


@using_z3()
def trace(
    function: Callable[..., Any],
    names: Sequence[str],
    domain: Callable[..., Sequence[Term]],
    *,
    source: Callable[..., Any] | None = None,
    runners: Mapping[str, Runner] | None = None,
) -> Traced:
    """The term of a function of the real numbers `names`, where they meet `domain`.

    It is compared with the function as `run_exactly` runs it, and as each of `runners` does.
    `source` is the user's own function, if `function` wraps it. This raises `UntraceableError`,
    or whatever the function raises on some branch.

    >>> term = trace(lambda x: abs(x) > 1, ["x"], lambda x: [x >= 0]).term
    >>> [z3.simplify(z3.substitute(term, (z3.Real("x"), z3.RealVal(x)))) for x in (1, 2)]
    [0, 1]
    """
    source = source or function
    variables = [z3.Real(name) for name in names]
    traced = Traced(variables, list(domain(*variables)))
    follow(function, traced, getattr(source, "__globals__", None))
    tried = points(traced, constants_of(getattr(source, "__code__", None)))
    if not tried:
        raise UntraceableError("no point of its domain was found to compare it at")
    term = Evaluator(traced, traced.term)
    expected = [term.at(point)[0] for point in tried]
    exactly = {"on fractions": lambda points: [_exactly(function, point) for point in points]}
    for how, runner in {**exactly, **(runners or {})}.items():
        for point, value, answer in zip(tried, expected, runner(tried), strict=True):
            if not (_is_close(answer, value, TOLERANCE) or _is_rounding(term, point, answer)):
                place = ", ".join(f"{float(coordinate):.17g}" for coordinate in point)
                raise UntraceableError(
                    f"it answers symbols and numbers differently, at ({place}): "
                    f"{float(value):.10g} on symbols, and {float(answer):.10g} {how}"
                )
    return traced


def _exactly(function: Callable[..., Any], point: Point) -> Any:
    try:
        return run_exactly(function, *point)
    except (TypeError, AttributeError):  # Some of numpy's functions take no fractions.
        try:
            return run_on_doubles(function, *point)
        except ZeroDivisionError:
            with np.errstate(all="ignore"):
                return function(*map(np.float64, point))


def _is_close(answer: Any, value: Any, tolerance: float) -> bool:
    if not (math.isfinite(answer) and math.isfinite(value)):
        return False
    return abs(rational(answer) - rational(value)) <= tolerance * max(1, abs(value))


def _is_rounding(term: Evaluator, point: Point, answer: Any) -> bool:
    """Whether the term gives this answer in doubles, and they lost little or only broke a tie."""
    try:
        if not _is_close(answer, term.at(point, float)[0], TOLERANCE):
            return False
    except ArithmeticError:
        return False
    value, signs = term.at(point)
    return _is_close(answer, value, ROUNDING) or any(
        term.at(neighbor)[1] != signs for neighbor in _neighbors(point)
    )


def _neighbors(point: Point) -> Iterator[Point]:
    step = NUDGE * max(map(abs, point))
    for index in range(len(point)):
        for sign in (1, -1):
            yield (*point[:index], point[index] + sign * step, *point[index + 1 :])
