"""The kinds of check. A module in `dicut_verification.checks` lists its own in `CHECKS`.

Each constructor takes the id that it checks. `runs` names the reference functions to show beside
the statement, and is the predicate itself unless given. Nothing is computed until a check runs.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from random import Random
from typing import TYPE_CHECKING, Any, TypeVar

from dicut_reference.graphs import ColoredGraph, Graph
from dicut_verification.engine.cases import Case, Domain, Predicate, Tally, Verdict, run_cases
from dicut_verification.engine.results import CheckOutcome, Level

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

T = TypeVar("T")
Functions = Sequence[Callable[..., Any]]


@dataclass(frozen=True)
class Context:
    """What a run asks of every check. `graph` is the user's own, if they gave one."""

    level: Level = "quick"
    graph: Graph | None = None
    proof_seconds: float = 60

    def pick(self, quick: T, full: T) -> T:
        return quick if self.level == "quick" else full


@dataclass(frozen=True)
class Check:
    id: str
    run: Callable[[Context], CheckOutcome]
    runs: Functions
    needs_graph: bool = False
    obligations: Callable[[], Sequence[Any]] | None = None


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
    return Check(id, lambda _: run_cases(compute, Domain(scope, [()]), "defined"), runs)


def exhaustive(
    id: str, predicate: Predicate, over: Callable[[Context], Domain], runs: Functions = ()
) -> Check:
    """The predicate on every instance up to a size, which the domain's scope states."""
    return Check(
        id, lambda context: run_cases(predicate, over(context), "exhaustive"), runs or [predicate]
    )


def sampled(
    id: str, predicate: Predicate, over: Callable[[Context, Random], Domain], runs: Functions = ()
) -> Check:
    """The predicate on chosen or random instances. For a frequency, see `binomial`."""

    def run(context: Context) -> CheckOutcome:
        return run_cases(predicate, over(context, Random(id)), "sampled")

    return Check(id, run, runs or [predicate])


def generated(
    id: str,
    predicate: Predicate,
    scope: str,
    strategy: "Callable[[], SearchStrategy[Case]]",
    examples: tuple[int, int] = (25, 500),
    runs: Functions = (),
) -> Check:
    """The predicate on Hypothesis's instances: so many at each level. A failure is shrunk."""

    def run(context: Context) -> CheckOutcome:
        from dicut_verification.engine.shrinking import search

        tally = Tally(predicate)
        search(tally, strategy(), context.pick(*examples))
        return tally.outcome("sampled", scope)

    return Check(id, run, runs or [predicate])


def side_condition(
    id: str, predicate: Predicate, over: Callable[[Context], Domain], runs: Functions = ()
) -> Check:
    """Something the proof needs, such as an inequality between constants. It earns no evidence."""
    return Check(
        id, lambda context: run_cases(predicate, over(context), "holds"), runs or [predicate]
    )


def on_graph(
    id: str, predicate: Predicate, over: Callable[[Graph], Domain], runs: Functions = ()
) -> Check:
    """The predicate on the user's graph, which may be large. Either function may raise `Skip`."""

    def run(context: Context) -> CheckOutcome:
        assert context.graph is not None
        return run_cases(predicate, over(context.graph), "sampled")

    return Check(id, run, runs or [predicate], needs_graph=True)


def erratum(id: str, reproduce: Callable[[], Reproduction]) -> ErratumCheck:
    return ErratumCheck(id, reproduce)
