"""What a user can put up for audit: an estimator, a local rule or an oblivious rule."""

from __future__ import annotations

import functools
import inspect
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import suppress
from numbers import Integral, Rational, Real
from typing import TYPE_CHECKING, Any, ClassVar, Literal, SupportsFloat, get_args

from dicut_spec.claims import Claim, Order, Space
from dicut_spec.errors import InputError
from dicut_spec.partial import run_exactly, run_on_doubles

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Kind = Literal["estimator", "local_rule", "oblivious_rule"]


class Stream(ABC):
    """The edges of a graph, with ids in range(n). Each iteration, of either kind, is one pass.

    There is at least one edge, none is a self-loop, and their number is not told in advance.
    """

    n: int

    @abstractmethod
    def __iter__(self) -> Iterator[tuple[int, int]]:
        """One pass, as pairs (u, v) for u → v."""

    @abstractmethod
    def batches(self) -> Iterator[NDArray[np.int64]]:
        """One pass, as arrays of shape (k, 2) that the caller may keep or change."""


class Subject:
    """A function with the guarantee that its author claims. Calling it calls the function."""

    kind: ClassVar[Kind]
    arguments: ClassVar[tuple[str, ...]]
    function: Callable[..., Any]

    def __init__(self, function: Callable[..., Any], ratio: float) -> None:
        if isinstance(function, Subject):
            function = function.function
        self.name: str = getattr(function, "__name__", type(function).__name__)
        self._require_signature(function)
        functools.update_wrapper(self, function, updated=())
        self.function = function
        self.ratio = ratio

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        return self.function(*arguments, **keywords)

    def __repr__(self) -> str:
        return f"<{self.kind} {self.name}, ratio {self.ratio:g}>"

    def _require_signature(self, function: Callable[..., Any]) -> None:
        try:
            inspect.signature(function).bind(*self.arguments)
        except TypeError:
            raise InputError(
                f"{self.kind}: {self.name} must be a function of ({', '.join(self.arguments)})"
            ) from None
        except ValueError:
            pass  # Some compiled functions do not tell their signature.


class Estimator(Subject):
    kind = "estimator"
    arguments = ("stream", "rng")

    def __init__(self, function: Callable[..., Any], claim: Claim) -> None:
        super().__init__(function, claim.ratio)
        self.claim = claim


class LocalRule(Subject):
    kind = "local_rule"
    arguments = ("a_in", "a_out")

    def __call__(self, a_in: Any, a_out: Any, **keywords: Any) -> Any:
        """The function's result, even where a branch that `where` discards divides by zero."""
        function = functools.partial(self.function, **keywords)
        if isinstance(a_in, Rational) and isinstance(a_out, Rational):
            return run_exactly(function, a_in, a_out)
        if getattr(a_in, "shape", None) == getattr(a_out, "shape", None) == (1,):
            # `if` accepts an array of one, on which it would meet numpy's division by zero.
            return 0 * a_in + float(self(a_in[0], a_out[0], **keywords))
        if not (isinstance(a_in, Real) and isinstance(a_out, Real)):
            return function(a_in, a_out)
        try:
            return run_on_doubles(function, a_in, a_out)
        except ZeroDivisionError:
            return _past_division(function, a_in, a_out)


def _past_division(function: Callable[..., Any], a_in: Any, a_out: Any) -> Any:
    """numpy's numbers go on with inf or nan. Python's raise, unless `where` discards that."""
    import numpy

    if not isinstance(a_in, numpy.generic):
        with suppress(TypeError, AttributeError):  # Some of numpy's functions take no fractions.
            return float(run_exactly(function, a_in, a_out))
    with numpy.errstate(divide="ignore", invalid="ignore"):
        return function(numpy.float64(a_in), numpy.float64(a_out))


class ObliviousRule(Subject):
    kind = "oblivious_rule"
    arguments = ("bias",)


def estimator(
    ratio: SupportsFloat,
    *,
    passes: int = 1,
    order: Order = "adversarial",
    space: Space = "log",
    failure: SupportsFloat = 0.1,
    max_degree: int | None = None,
) -> Callable[[Callable[..., Any]], Estimator]:
    """Claim that f(stream, rng) lies in [ratio·maxval, maxval], except with probability `failure`.

    >>> estimator(ratio=1 / 4)(lambda stream, rng: 1 / 4).claim.passes
    1
    """
    claim = Claim(
        ratio=_ratio("estimator", ratio),
        passes=_count("passes", passes),
        order=_choice("order", order, get_args(Order)),
        space=_choice("space", space, get_args(Space)),
        failure=_failure(failure),
        max_degree=None if max_degree is None else _count("max_degree", max_degree),
    )
    return lambda function: Estimator(function, claim)


def local_rule(ratio: SupportsFloat) -> Callable[[Callable[..., Any]], LocalRule]:
    """Claim that pos at α = 0, with f(a_in, a_out) as its last step, earns ratio·maxval."""
    checked = _ratio("local_rule", ratio)
    return lambda function: LocalRule(function, checked)


def oblivious_rule(ratio: SupportsFloat) -> Callable[[Callable[..., Any]], ObliviousRule]:
    """Claim that x(v) = f(bias(v)) earns ratio·maxval, where bias = (out − in)/(out + in)."""
    checked = _ratio("oblivious_rule", ratio)
    return lambda function: ObliviousRule(function, checked)


def _ratio(kind: Kind, ratio: Any) -> float:
    if callable(ratio):
        raise InputError(f"{kind} needs its claim: write @dicut.{kind}(ratio=...)")
    if not (_is_number(ratio) and 0 <= ratio <= 1):
        raise InputError(f"{kind}: ratio must be a number from 0 to 1, not {ratio!r}")
    return float(ratio)


def _failure(failure: Any) -> float:
    if not (_is_number(failure) and 0 <= failure < 1):
        raise InputError(f"estimator: failure must be at least 0 and below 1, not {failure!r}")
    return float(failure)


def _count(name: str, count: Any) -> int:
    if not (_is_number(count) and isinstance(count, Integral) and int(count) >= 1):
        raise InputError(f"estimator: {name} must be a whole number from 1 up, not {count!r}")
    return int(count)


def _choice(name: str, choice: Any, choices: tuple[str, ...]) -> Any:
    if choice not in choices:
        raise InputError(f"estimator: {name} must be one of {', '.join(choices)}, not {choice!r}")
    return choice


def _is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)
