"""What a user can put up for audit: an estimator, a rule, or an algorithm on edge types."""

from __future__ import annotations

import functools
import inspect
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from numbers import Rational, Real
from typing import TYPE_CHECKING, Any, ClassVar, Generic, Literal

from dicut_spec.claims import Claim, TypeClaim
from dicut_spec.errors import InputError
from dicut_spec.partial import run_exactly, run_on_doubles

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray
    from typing_extensions import ParamSpec, TypeVar

    Parameters = ParamSpec("Parameters", default=...)
    Result = TypeVar("Result", default=Any)
else:
    from typing import ParamSpec, TypeVar

    Parameters, Result = ParamSpec("Parameters"), TypeVar("Result")

Kind = Literal["estimator", "local_rule", "oblivious_rule", "type_estimator", "type_function"]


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


class Colors(Mapping[int, int]):
    """Each vertex's colour, from 1 up: `color[v]` or `color(v)`, where v may be an array of ids."""

    @abstractmethod
    def __getitem__(self, vertex: Any) -> Any: ...

    def __call__(self, vertex: Any) -> Any:
        return self[vertex]


class Subject(Generic[Parameters, Result]):
    """A function with the guarantee that its author claims. Calling it calls the function.

    `ratio` is None if it is left to the audit to measure.
    """

    kind: ClassVar[Kind]
    arguments: ClassVar[tuple[str, ...]]
    function: Callable[..., Any]

    def __init__(self, function: Callable[Parameters, Result], ratio: float | None) -> None:
        if isinstance(function, Subject):
            function = function.function
        self.name: str = getattr(function, "__name__", type(function).__name__)
        self._require_signature(function)
        functools.update_wrapper(self, function, updated=())
        self.__name__ = self.name
        self.function = function
        self.ratio = ratio

    def __call__(self, *arguments: Parameters.args, **keywords: Parameters.kwargs) -> Result:
        result: Result = self._call(*arguments, **keywords)
        return result

    def _call(self, *arguments: Any, **keywords: Any) -> Any:
        return self.function(*arguments, **keywords)

    def __repr__(self) -> str:
        claimed = "" if self.ratio is None else f", ratio {self.ratio:g}"
        return f"<{self.kind} {self.name}{claimed}>"

    def _require_signature(self, function: Callable[..., Any]) -> None:
        try:
            inspect.signature(function).bind(*self.arguments)
        except TypeError:
            raise InputError(
                f"{self.kind}: {self.name} must be a function of ({', '.join(self.arguments)})"
            ) from None
        except ValueError:
            pass  # Some compiled functions do not tell their signature.


class Estimator(Subject[Parameters, Result]):
    kind = "estimator"
    arguments = ("stream", "rng")

    def __init__(
        self, function: Callable[Parameters, Result], claim: Claim, ratio: float | None
    ) -> None:
        super().__init__(function, ratio)
        self.claim = claim


class LocalRule(Subject[Parameters, Result]):
    kind = "local_rule"
    arguments = ("a_in", "a_out")

    def _call(self, a_in: Any, a_out: Any, **keywords: Any) -> Any:
        """The function's result, even where a branch that `where` discards divides by zero."""
        function = functools.partial(self.function, **keywords)
        if isinstance(a_in, Rational) and isinstance(a_out, Rational):
            return run_exactly(function, a_in, a_out)
        if getattr(a_in, "shape", None) == getattr(a_out, "shape", None) == (1,):
            # `if` accepts an array of one, on which it would meet numpy's division by zero.
            return 0 * a_in + float(self._call(a_in[0], a_out[0], **keywords))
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


class ObliviousRule(Subject[Parameters, Result]):
    kind = "oblivious_rule"
    arguments = ("bias",)


class TypeEstimator(Subject[Parameters, Result]):
    """An estimate of the distribution of edge types."""

    kind: ClassVar[Kind] = "type_estimator"
    arguments: ClassVar[tuple[str, ...]] = ("stream", "color", "rng")
    of_one_type: ClassVar[bool] = False

    def __init__(
        self, function: Callable[Parameters, Result], claim: TypeClaim, ratio: float | None
    ) -> None:
        super().__init__(function, ratio)
        self.claim = claim
        self.radius, self.colors = claim.radius, claim.colors
        self.max_degree, self.order = claim.max_degree, claim.order


class TypeFunction(TypeEstimator[Parameters, Result]):
    """An edge's chance of being cut, from its trimmed type. Its mean estimates maxval."""

    kind = "type_function"
    arguments = ("kind",)
    of_one_type = True
