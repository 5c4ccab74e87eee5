"""Running a predicate over instances, and describing the one that breaks it."""

import inspect
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import count, islice
from typing import Any

from dicut_reference.comparison import Comparison, Real, equal, show
from dicut_reference.graphs import ColoredGraph, Graph
from dicut_verification.engine.results import (
    CheckOutcome,
    Counterexample,
    Drawing,
    Status,
    Tightest,
)

# None, or no comparisons at all, means that the instance does not meet the hypotheses.
Verdict = Comparison | bool | Iterable[Comparison | bool] | None
Predicate = Callable[..., Verdict]
Case = tuple[Any, ...]

_BARE = "the claim"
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
    if verdict is None:
        return []
    single = not isinstance(verdict, Iterable) or isinstance(verdict, str)
    items: list[Any] = [verdict] if single else [*verdict]  # type: ignore[misc]
    return [_comparison(item) for item in items]


def _comparison(item: object) -> Comparison:
    if isinstance(item, Comparison):
        return item
    # numpy's truth values are no subclass of bool.
    if type(item).__name__ in ("bool", "bool_"):
        return equal(bool(item), True, _BARE)
    raise TypeError(f"expected a comparison, a truth value or None, not {type(item).__name__}")


def _violated(comparison: Comparison) -> str:
    bare = comparison.label == _BARE and comparison.left is False
    return "it returned False" if bare else f"{comparison} is false"


@dataclass
class Tally:
    """What a predicate has shown so far. `slack` is the least on the latest instance, if any."""

    predicate: Predicate
    cases: int = 0
    exact: bool = True
    counterexample: Counterexample | None = None
    slack: Real | None = None
    _closest: tuple[Real, Comparison, Case] | None = None

    def holds_on(self, case: Case, name: str = "") -> bool:
        """`name` is what the check knows the case by, so that it can be replayed."""
        self.slack = None
        try:
            violation, raised = self._violation(case), False
        except Skip:
            raise
        except Exception as error:
            violation, raised = f"{type(error).__name__}: {error}", True
        if violation is not None:
            instance = _describe(self.predicate, case)
            self.counterexample = Counterexample(
                instance, _shorten(violation), drawing(*case), raised, name
            )
        return violation is None

    def _violation(self, case: Case) -> str | None:
        found = comparisons(self.predicate(*case))
        self.cases += bool(found)
        for comparison in found:
            if isinstance(comparison.left, float) or isinstance(comparison.right, float):
                self.exact = False
            self._note_slack(comparison, case)
            if not comparison.holds:
                return _violated(comparison)
        return None

    def _note_slack(self, comparison: Comparison, case: Case) -> None:
        if (slack := comparison.slack) is not None and (self.slack is None or slack < self.slack):
            self.slack = slack
            if self._closest is None or slack < self._closest[0]:
                self._closest = slack, comparison, case

    @property
    def tightest(self) -> Tightest | None:
        if self._closest is None:
            return None
        slack, comparison, case = self._closest
        instance = _describe(self.predicate, case)
        return Tightest(instance, _shorten(str(comparison)), show(slack), drawing(*case))

    def outcome(self, earns: Status, scope: str) -> CheckOutcome:
        if self.counterexample:
            return CheckOutcome("failed", scope, self.cases, self.counterexample)
        if not self.cases:
            return CheckOutcome("unchecked", scope, note="no instance met the hypotheses")
        outcome = CheckOutcome(earns, scope, self.cases, tightest=self.tightest)
        if earns == "exhaustive" and not self.exact:
            return replace(outcome, status="sampled", note="in floating point")
        return outcome


def run_cases(
    predicate: Predicate, domain: Domain, earns: Status, only: str | None = None
) -> CheckOutcome:
    """Stop at the first counterexample, which is a smallest one if the domain is in that order.

    The cases are named 1, 2, …, and `only` picks one of them.
    """
    tally = Tally(predicate)
    named: Iterable[tuple[str, Case]] = zip(map(str, count(1)), domain.cases, strict=False)
    if only is not None:
        named = islice((each for each in named if each[0] == only), 1)
    try:
        all(tally.holds_on(case, name) for name, case in named)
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
    return _shorten("; ".join(described(dict(zip(names, case, strict=False)))))


def described(values: Mapping[str, object]) -> list[str]:
    """Each as `name = value`. One that shows only as an address would differ from run to run."""
    texts = {
        name: getattr(value, "__name__", None) or show(value) for name, value in values.items()
    }
    return [f"{name} = {_shorten(text)}" for name, text in texts.items() if " at 0x" not in text]


def _shorten(text: str) -> str:
    half = _LONGEST_TEXT // 2
    return text if len(text) <= _LONGEST_TEXT else f"{text[:half]} … {text[-half:]}"
