"""A user's lemma as a predicate for the engine, with its mistakes traced to a file and a line."""

import inspect
import math
import signal
import time
import traceback
from collections.abc import Callable
from dataclasses import replace
from numbers import Real
from typing import Any

from dicut_reference.comparison import Comparison
from dicut_spec.lemmas import kind_of
from dicut_verification.engine.cases import Predicate, Skip, comparisons
from dicut_verification.instances.points.point import PARAMETERS
from dicut_verification.lemmas.finding import Lemma

PATIENCE = 10.0
_ROUNDING = 1e-12


class MistakeError(Exception):
    """The lemma could not be evaluated. That is not to say that it is false."""


class _Stuck(BaseException):
    """Not an Exception, so that a loop which catches those still ends."""


def parameters(lemma: Lemma) -> list[str]:
    """Those that the engine fills. Any other needs a default."""
    known: tuple[str, ...] = PARAMETERS if kind_of(lemma.function) == "graph" else ("vertex",)
    found = inspect.signature(lemma.function).parameters.values()
    if kind_of(lemma.function) == "vertex" and len(found) == 1:
        known = tuple(each.name for each in found if each.kind < each.VAR_POSITIONAL) or known
    for each in found:
        if each.name not in known and each.default is each.empty:
            raise MistakeError(
                f"{lemma.place()}: {lemma.name} has the unknown parameter {each.name!r}. "
                f"It may range over {', '.join(known)}"
            )
    names = [each.name for each in found if each.name in known]
    if kind_of(lemma.function) == "vertex" and not names:
        raise MistakeError(f"{lemma.place()}: {lemma.name} needs the parameter 'vertex'")
    return names


def caller(lemma: Lemma) -> Callable[..., list[Comparison]]:
    """The lemma, taking the values of its `parameters` in order."""
    names, signature = parameters(lemma), inspect.signature(lemma.function)
    leading = sum(signature.parameters[n].kind is inspect.Parameter.POSITIONAL_ONLY for n in names)

    def call(*values: Any) -> list[Comparison]:
        named = dict(zip(names[leading:], values[leading:], strict=True))
        return comparisons(lemma.function(*values[:leading], **named))

    return call


class Guard:
    """For the lemma's own process, since it takes over the alarm signal."""

    def __init__(self, lemma: Lemma, seconds: float) -> None:
        self.lemma, self.seconds = lemma, seconds
        self.deadline = time.process_time() + seconds
        self.started: tuple[float, float] | None = None
        signal.signal(signal.SIGALRM, self._interrupt_if_stuck)
        signal.setitimer(signal.ITIMER_REAL, 0.25, 0.25)

    def predicate(self, call: Callable[..., list[Comparison]]) -> Predicate:
        def guarded(*values: Any) -> list[Comparison]:
            if time.process_time() > self.deadline:
                raise Skip(f"{self.lemma.place()}: too slow, with {self.seconds:g} s allowed")
            try:
                self.started = time.process_time(), time.monotonic()
                return [_settled(each) for each in call(*values)]
            except _Stuck as error:
                at = "; ".join(map(str, values))
                message = f"no answer after {PATIENCE:g} s, at {at}"
                raise Skip(f"{self.place(error)}: {message}") from None
            except (Exception, SystemExit) as error:
                message = f"{type(error).__name__}: {error}".removesuffix(": ")
                raise MistakeError(f"{self.place(error)}: {message}") from None
            finally:
                self.started = None

        kind = inspect.Parameter.POSITIONAL_ONLY
        signature = inspect.Signature([inspect.Parameter(n, kind) for n in parameters(self.lemma)])
        guarded.__signature__ = signature  # type: ignore[attr-defined]
        return guarded

    def _interrupt_if_stuck(self, *_: object) -> None:
        """A busy machine makes the wait long, but only a sleeper uses next to no CPU."""
        if self.started:
            used, waited = time.process_time() - self.started[0], time.monotonic() - self.started[1]
            if used > PATIENCE or (waited > PATIENCE and used < waited / 200):
                raise _Stuck

    def place(self, error: BaseException) -> str:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [frame.lineno for frame in frames if frame.filename == self.lemma.file]
        return self.lemma.place(lines[-1] if lines else None)


def _settled(comparison: Comparison) -> Comparison:
    """Sides that differ only by a float's rounding refute nothing. A float is graded `sampled`."""
    left, right = comparison.left, comparison.right
    numbers = isinstance(left, Real) and isinstance(right, Real)
    if comparison.relation != "=" and not numbers:
        raise TypeError(f"an inequality needs two numbers, not {left!r:.40} and {right!r:.40}")
    if numbers and not (hasattr(left, "denominator") and hasattr(right, "denominator")):
        if math.isnan(left) or math.isnan(right):
            raise ValueError("a side of the comparison is NaN")
        tied = math.isclose(left, right, rel_tol=_ROUNDING, abs_tol=_ROUNDING / 1000)
        return replace(comparison, left=float(left), right=float(left if tied else right))
    return comparison
