"""Running a predicate over instances, and describing the one that breaks it."""

import inspect
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from dicut_reference.comparison import Comparison, show
from dicut_reference.graphs import ColoredGraph, Graph
from dicut_verification.engine.results import CheckOutcome, Counterexample, Drawing, Status

# None, or no comparisons at all, means that the instance does not meet the hypotheses.
Verdict = Comparison | Iterable[Comparison] | None
Predicate = Callable[..., Verdict]
Case = tuple[Any, ...]

_LONGEST_TEXT = 600
_LARGEST_DRAWING = 200


class Skip(Exception):
    """The check cannot be run, for the reason given. It then counts as unchecked."""


@dataclass(frozen=True)
class Domain:
    """Instances, each a tuple of a predicate's arguments, and their description for a reader."""

    scope: str
    cases: Iterable[Case]


def comparisons(verdict: Verdict) -> list[Comparison]:
    found = [] if verdict is None else [verdict] if isinstance(verdict, Comparison) else [*verdict]
    if not all(isinstance(item, Comparison) for item in found):
        raise TypeError("a predicate must return comparisons")
    return found


@dataclass
class Tally:
    """What a predicate has shown so far."""

    predicate: Predicate
    cases: int = 0
    exact: bool = True
    counterexample: Counterexample | None = None

    def holds_on(self, case: Case) -> bool:
        violation = self._violation(case)
        if violation is not None:
            self.counterexample = Counterexample(
                _shorten(_describe(self.predicate, case)), _shorten(violation), drawing(*case)
            )
        return violation is None

    def _violation(self, case: Case) -> str | None:
        try:
            found = comparisons(self.predicate(*case))
        except Skip:
            raise
        except Exception as error:
            return f"{type(error).__name__}: {error}"
        self.cases += bool(found)
        for comparison in found:
            if isinstance(comparison.left, float) or isinstance(comparison.right, float):
                self.exact = False
            if not comparison.holds:
                return f"{comparison} is false"
        return None

    def outcome(self, earns: Status, scope: str) -> CheckOutcome:
        if self.counterexample:
            return CheckOutcome("failed", scope, self.cases, self.counterexample)
        if not self.cases:
            return CheckOutcome("unchecked", scope, note="no instance met the hypotheses")
        if earns == "exhaustive" and not self.exact:
            return CheckOutcome("sampled", scope, self.cases, note="in floating point")
        return CheckOutcome(earns, scope, self.cases)


def run_cases(predicate: Predicate, domain: Domain, earns: Status) -> CheckOutcome:
    """Stop at the first counterexample, which is a smallest one if the domain is in that order."""
    tally = Tally(predicate)
    try:
        all(map(tally.holds_on, domain.cases))
    except Skip as skip:
        return CheckOutcome("unchecked", domain.scope, tally.cases, note=f"skipped: {skip}")
    return tally.outcome(earns, domain.scope)


def drawing(*values: object) -> Drawing | None:
    """The first graph among the values, if it is small enough to show."""
    for value in values:
        graph = value.graph if isinstance(value, ColoredGraph) else value
        if isinstance(graph, Graph) and len(graph.edges) <= _LARGEST_DRAWING:
            return Drawing(
                graph.edges, dict(value.colors) if isinstance(value, ColoredGraph) else {}
            )
    return None


def _describe(predicate: Predicate, case: Case) -> str:
    names = inspect.signature(predicate).parameters
    parts = [f"{name} = {_shorten(show(value))}" for name, value in zip(names, case, strict=False)]
    return "; ".join(parts)


def _shorten(text: str) -> str:
    half = _LONGEST_TEXT // 2
    return text if len(text) <= _LONGEST_TEXT else f"{text[:half]} … {text[-half:]}"
