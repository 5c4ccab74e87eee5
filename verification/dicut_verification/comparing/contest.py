"""Finding the best cut, and running each contender beside it."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain, product

from dicut_spec.errors import InputError
from dicut_spec.subjects import Estimator, LocalRule
from dicut_streaming.edges import Progress
from dicut_streaming.methods.registry import method_class
from dicut_streaming.parts.settings import MIN_MEMORY, Settings
from dicut_streaming.reading import LoadedGraph
from dicut_streaming.solving.combined import best_cut
from dicut_verification.comparing.arena import Arena, Contender, Hosted, name_of
from dicut_verification.comparing.own import SAMPLERS, Runnable
from dicut_verification.comparing.results import LeftOut, MethodComparison, Row

# The plot's smaller budgets: each is a quarter of the last.
_SWEEP_STEPS = 6


def contenders_of(methods: Iterable[str], subjects: Iterable[Runnable]) -> list[Contender]:
    contenders: list[Contender] = [method_class(name).name for name in dict.fromkeys(methods)]
    for entry in chain.from_iterable(map(_entries, subjects)):
        if name_of(entry) in map(name_of, contenders):
            raise InputError(f"two of the methods are called {name_of(entry)}: rename the function")
        contenders.append(entry)
    if not contenders:
        raise InputError("there is nothing to compare: give a method or an estimator")
    return contenders


def hold_contest(
    graph: LoadedGraph,
    contenders: Sequence[Contender],
    settings: Settings,
    time_limit: float,
    with_sweep: bool,
    report: Progress,
) -> MethodComparison:
    report("looking for the best cut", None)
    found, edges = best_cut(graph.edges, time_limit, settings.seed), len(graph.edges)
    arena = Arena(graph, found.size / edges, found.upper / edges, time_limit)
    outcomes = _run_all(arena, contenders, [settings], report)
    rows = tuple(outcome for outcome in outcomes if isinstance(outcome, Row))
    budgeted = [
        contender
        for contender, outcome in zip(contenders, outcomes, strict=True)
        if with_sweep and isinstance(outcome, Row) and outcome.upper is not None
    ]
    sweep = _run_all(arena, budgeted, _smaller(settings), report)
    return MethodComparison(
        edges=edges,
        self_loops=graph.self_loops,
        seed=settings.seed,
        memory=settings.memory,
        confidence=settings.confidence,
        cut_edges=found.size,
        upper_edges=found.upper,
        optimal=found.optimal,
        rows=rows,
        left_out=tuple(outcome for outcome in outcomes if isinstance(outcome, LeftOut)),
        sweep=tuple(outcome for outcome in sweep if isinstance(outcome, Row)),
        notes=(*graph.notes, *found.notes),
    )


def _entries(subject: Runnable) -> list[Contender]:
    if isinstance(subject, Estimator):
        return [subject]
    if isinstance(subject, LocalRule):
        return [Hosted(subject.name, subject, "multipass")]
    return [Hosted(f"{subject.name}/{sampler}", subject, sampler) for sampler in SAMPLERS]


def _smaller(settings: Settings) -> list[Settings]:
    budgets = (settings.memory // 4**step for step in range(1, _SWEEP_STEPS + 1))
    return [replace(settings, memory=budget) for budget in budgets if budget >= MIN_MEMORY]


def _run_all(
    arena: Arena, contenders: Sequence[Contender], budgets: list[Settings], report: Progress
) -> list[Row | LeftOut]:
    runs, outcomes = list(product(contenders, budgets)), []
    for done, (contender, settings) in enumerate(runs):
        report(f"{name_of(contender)} in {settings.memory:,} bytes", done / len(runs))
        outcomes.append(arena.run(contender, settings))
    return outcomes
