"""The decorators that state a claim. Each keeps its function callable, with its type."""

import inspect
from collections.abc import Callable
from dataclasses import replace
from numbers import Integral, Real
from typing import Any, ParamSpec, SupportsFloat, TypeVar, get_args

from dicut_spec.claims import Claim, Order, Space, TypeClaim
from dicut_spec.errors import InputError
from dicut_spec.subjects import (
    Estimator,
    Kind,
    LocalRule,
    ObliviousRule,
    TypeEstimator,
    TypeFunction,
)

P = ParamSpec("P")
R = TypeVar("R")


def estimator(
    ratio: SupportsFloat | None = None,
    *,
    passes: int = 1,
    order: Order = "adversarial",
    space: Space = "log",
    failure: SupportsFloat = 0.1,
    max_degree: int | None = None,
) -> Callable[[Callable[P, R]], Estimator[P, R]]:
    """Claim that f(stream, rng) lies in [ratio·maxval, maxval], except with probability `failure`.

    With no ratio, the audit measures one.

    >>> estimator(ratio=1 / 4)(lambda stream, rng: 1 / 4).claim.passes
    1
    """
    checked = _ratio("estimator", ratio)
    claim = _claim("estimator", checked, passes, order, space, failure, max_degree)
    return lambda function: Estimator(function, claim, checked)


def local_rule(ratio: SupportsFloat | None = None) -> Callable[[Callable[P, R]], LocalRule[P, R]]:
    """Claim that pos at α = 0, with f(a_in, a_out) as its last step, earns ratio·maxval."""
    checked = _ratio("local_rule", ratio)
    return lambda function: LocalRule(function, checked)


def oblivious_rule(
    ratio: SupportsFloat | None = None,
) -> Callable[[Callable[P, R]], ObliviousRule[P, R]]:
    """Claim that x(v) = f(bias(v)) earns ratio·maxval, where bias = (out − in)/(out + in)."""
    checked = _ratio("oblivious_rule", ratio)
    return lambda function: ObliviousRule(function, checked)


def type_estimator(
    radius: int = 1,
    colors: int = 2,
    max_degree: int = 3,
    error: SupportsFloat = 0.1,
    order: Order = "adversarial",
    failure: SupportsFloat = 0.1,
    *,
    trimmed: bool = False,
    passes: int = 1,
    space: Space = "linear",
    ratio: SupportsFloat | None = None,
) -> Callable[[Callable[P, R]], TypeEstimator[P, R]]:
    """Declare an algorithm on the edge types of properly coloured graphs, in one of two forms.

    f(stream, color, rng) returns {type: mass}. It claims to be within `error` of the exact
    distribution in total variation, except with probability `failure`.

    f(kind) returns an edge's chance of being cut, given its trimmed type. It claims that its mean
    over the edges lies in [ratio·maxval, maxval].

    >>> type_estimator(radius=2)(lambda kind: 1 / 4)
    <type_function <lambda>>
    """
    kind: Kind = "type_estimator"
    checked = _ratio(kind, radius if callable(radius) else ratio)
    if not (_is_number(error) and 0 <= float(error) < 1):
        raise InputError(f"{kind}: error must be at least 0 and below 1, not {error!r}")
    degree = _count(kind, "max_degree", max_degree)
    claim = TypeClaim(
        **vars(_claim(kind, checked, passes, order, space, failure, degree)),
        radius=_count(kind, "radius", radius),
        colors=_count(kind, "colors", colors, least=2),
        trimmed=bool(trimmed),
        error=float(error),
    )

    def declare(function: Callable[P, R]) -> TypeEstimator[P, R]:
        parameters = inspect.signature(function).parameters.values()
        if sum(each.default is each.empty for each in parameters) == 1:
            exact = replace(claim, trimmed=True, error=None, failure=0)
            return TypeFunction(function, exact, checked)
        if checked is not None:
            raise InputError(f"{kind}: only a function of one type claims a ratio")
        return TypeEstimator(function, claim, None)

    return declare


def _claim(
    kind: Kind, ratio: float | None, passes: Any, order: Any, space: Any, failure: Any, degree: Any
) -> Claim:
    if not (_is_number(failure) and 0 <= failure < 1):
        raise InputError(f"{kind}: failure must be at least 0 and below 1, not {failure!r}")
    return Claim(
        ratio=ratio or 0.0,
        passes=_count(kind, "passes", passes),
        order=_choice(kind, "order", order, get_args(Order)),
        space=_choice(kind, "space", space, get_args(Space)),
        failure=float(failure),
        max_degree=None if degree is None else _count(kind, "max_degree", degree),
    )


def _ratio(kind: Kind, ratio: Any) -> float | None:
    if callable(ratio):
        raise InputError(
            f"{kind} needs brackets: write @dicut.{kind}(ratio=...) or @dicut.{kind}()"
        )
    if ratio is not None and not (_is_number(ratio) and 0 <= ratio <= 1):
        raise InputError(f"{kind}: ratio must be a number from 0 to 1, not {ratio!r}")
    return None if ratio is None else float(ratio)


def _count(kind: Kind, name: str, count: Any, least: int = 1) -> int:
    if not (_is_number(count) and isinstance(count, Integral) and int(count) >= least):
        raise InputError(f"{kind}: {name} must be a whole number from {least} up, not {count!r}")
    return int(count)


def _choice(kind: Kind, name: str, choice: Any, choices: tuple[str, ...]) -> Any:
    if choice not in choices:
        raise InputError(f"{kind}: {name} must be one of {', '.join(choices)}, not {choice!r}")
    return choice


def _is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)
