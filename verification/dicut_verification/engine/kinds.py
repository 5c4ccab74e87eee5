"""The kinds of check. A module in `dicut_verification.checks` lists its own in `CHECKS`.

Each constructor takes the id that it checks. `runs` names the reference functions to show beside
the statement, and is the predicate itself unless given. Nothing is computed until a check runs.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import wraps
from random import Random
from typing import Any, TypeVar

from dicut_reference.comparison import Comparison, equal
from dicut_reference.graphs import ColoredGraph, Graph
from dicut_verification.engine.cases import (
    Domain,
    Predicate,
    Verdict,
    comparisons,
    run_cases,
)
from dicut_verification.engine.results import CheckOutcome, Level, Status

T = TypeVar("T")
Functions = Sequence[Callable[..., Any]]


@dataclass(frozen=True)
class Context:
    """What a run asks of every check. `graph` is the user's own, if they gave one.

    A replay names the `only` case to run. A twin gives a `twist`, which alters the predicate.
    """

    level: Level = "quick"
    graph: Graph | None = None
    proof_seconds: float = 60
    only: str | None = None
    twist: Callable[[Predicate], Predicate] | None = None

    def pick(self, quick: T, full: T) -> T:
        return quick if self.level == "quick" else full

    def run(self, predicate: Predicate, domain: Domain, earns: Status) -> CheckOutcome:
        twisted = self.twist(predicate) if self.twist else predicate
        return run_cases(twisted, domain, earns, self.only)


@dataclass(frozen=True)
class Twin:
    """A false version of what a check checks. `twins` has the ways to make one."""

    name: str
    run: "Callable[[Check, Context], CheckOutcome]"


@dataclass(frozen=True)
class Check:
    """`home` is the module that lists the check, and its place in that module's `CHECKS`."""

    id: str
    run: Callable[[Context], CheckOutcome]
    runs: Functions
    needs_graph: bool = False
    obligations: Callable[[], Sequence[Any]] | None = None
    twins: tuple[Twin, ...] = ()
    home: tuple[str, int] | None = None

    def refuting(self, *twins: Twin) -> "Check":
        return replace(self, twins=(*self.twins, *twins))


@dataclass(frozen=True)
class Reproduction:
    """Some comparison in `as_written` must fail, and every one in `repaired` must hold."""

    as_written: Verdict
    repaired: Verdict
    graph: Graph | ColoredGraph | None = None
    numbers: Mapping[str, object] = field(default_factory=dict)


@dataclass(frozen=True)
class ErratumCheck:
    id: str
    reproduce: Callable[[], Reproduction]


def example(id: str, scope: str, compute: Callable[[], Verdict], runs: Functions) -> Check:
    """A definition or an algorithm, run on an example whose answer was worked out separately."""
    return Check(id, lambda context: context.run(compute, Domain(scope, [()]), "defined"), runs)


def exhaustive(
    id: str, predicate: Predicate, over: Callable[[Context], Domain], runs: Functions = ()
) -> Check:
    """The predicate on every instance up to a size, which the domain's scope states."""
    return Check(
        id, lambda context: context.run(predicate, over(context), "exhaustive"), runs or [predicate]
    )


def sampled(
    id: str, predicate: Predicate, over: Callable[[Context, Random], Domain], runs: Functions = ()
) -> Check:
    """The predicate on chosen or random instances. For a frequency, see `binomial`."""

    def run(context: Context) -> CheckOutcome:
        rng = Random(id)
        domain = over(context, rng)
        # Each case gets a generator of its own, or it could not be replayed alone.
        cases = (
            tuple(_Seeded(f"{id} {number}") if part is rng else part for part in case)
            for number, case in enumerate(domain.cases, start=1)
        )
        return context.run(predicate, Domain(domain.scope, cases), "sampled")

    return Check(id, run, runs or [predicate])


class _Seeded(Random):
    def __init__(self, seed: str) -> None:
        super().__init__(seed)
        self._seed = seed

    def __repr__(self) -> str:
        return f"Random({self._seed!r})"


def side_condition(
    id: str, predicate: Predicate, over: Callable[[Context], Domain], runs: Functions = ()
) -> Check:
    """Something the proof needs, such as an inequality between constants. It earns no evidence."""
    return Check(
        id, lambda context: context.run(predicate, over(context), "holds"), runs or [predicate]
    )


def restated(
    id: str,
    first: Callable[..., object],
    second: Callable[..., object],
    over: Callable[[Context, Random], Domain],
    runs: Functions = (),
) -> Check:
    """The reference gives what a second, plain statement of it gives. It earns no evidence."""

    @wraps(second)
    def agree(*case: Any) -> Comparison:
        return equal(first(*case), second(*case), "the reference, against its restatement")

    def domain(context: Context) -> Domain:
        found = over(context, Random(id))
        return replace(found, scope=f"agrees with a second statement of it, on {found.scope}")

    return replace(side_condition(id, agree, domain), runs=runs)


def sides(predicate: Predicate) -> Callable[..., list[tuple[Any, Any]]]:
    """The inequalities that a predicate asserts, each as (lesser side, greater side)."""
    return lambda *case: [
        (found.right, found.left) if found.relation == "≥" else (found.left, found.right)
        for found in comparisons(predicate(*case))
        if found.relation != "="
    ]


def on_graph(
    id: str, predicate: Predicate, over: Callable[[Graph], Domain], runs: Functions = ()
) -> Check:
    """The predicate on the user's graph, which may be large. Either function may raise `Skip`."""

    def run(context: Context) -> CheckOutcome:
        assert context.graph is not None
        return context.run(predicate, over(context.graph), "sampled")

    return Check(id, run, runs or [predicate], needs_graph=True)


def erratum(id: str, reproduce: Callable[[], Reproduction]) -> ErratumCheck:
    return ErratumCheck(id, reproduce)
