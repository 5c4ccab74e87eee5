"""Every method, and the user's own, on one graph at one memory budget."""

import math
import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import Unpack

from dicut.commands.comparison import MethodComparison as MethodComparison
from dicut.commands.comparison_plot import draw, image_format
from dicut.commands.contenders import Arena, Contender, LeftOut, Row, name_of
from dicut_spec.errors import InputError
from dicut_spec.subjects import Estimator, LocalRule, Subject
from dicut_streaming.edges import Progress
from dicut_streaming.files import refuse_to_overwrite
from dicut_streaming.methods.registry import METHODS, method_class
from dicut_streaming.parts.settings import MIN_MEMORY, Settings, memory_bytes, seed_or_fresh
from dicut_streaming.reading import GraphInput, ReadOptions, load_graph
from dicut_streaming.solving.combined import best_cut
from dicut_verification.audit.shared.loading import load_subject, require_subject

# The plot's smaller budgets: each is a quarter of the last.
_SWEEP_STEPS = 6


def compare(
    graph: GraphInput,
    *,
    methods: Iterable[str] = METHODS,
    estimators: Iterable[str | Subject] = (),
    memory: int | str = "64MB",
    seed: int | None = None,
    confidence: float = 0.99,
    time_limit: float = 10.0,
    plot: str | os.PathLike[str] | None = None,
    progress: Progress | None = None,
    **reading: Unpack[ReadOptions],
) -> MethodComparison:
    """Run each method that applies, beside the best cut that `time_limit` seconds can find.

    `estimators` are decorated functions, or their names as FILE.py:NAME. A local rule runs inside
    `multipass`. The graph is held in memory. `plot` names a PNG, SVG or PDF file to draw.

    >>> result = compare([(0, 1), (1, 2)], methods=["sparsify", "cgv"], seed=1)
    >>> [(row.method, round(row.ratio, 6)) for row in result.rows]
    [('sparsify', 1.0), ('cgv', 1.0)]
    """
    settings = Settings(seed_or_fresh(seed), memory_bytes(memory), confidence)
    if not (isinstance(time_limit, int | float) and 0 < time_limit < math.inf):
        raise InputError(f"--time-limit must be a positive number of seconds, not {time_limit!r}")
    if plot is not None:
        image_format(plot)
        graph = list(graph) if isinstance(graph, Iterator) else graph
        refuse_to_overwrite(plot, "the plot", {"the graph": graph})
    contenders = _contenders(methods, estimators)
    report = progress or (lambda text, share: None)

    report("reading", None)
    loaded = load_graph(graph, **reading)
    report("looking for the best cut", None)
    found, edges = best_cut(loaded.edges, time_limit, settings.seed), len(loaded.edges)
    arena = Arena(loaded, found.size / edges, found.upper / edges)
    outcomes = _run_all(arena, contenders, [settings], report)
    budgeted = [contender for contender in contenders if not isinstance(contender, Estimator)]
    sweep = _run_all(arena, budgeted, _smaller(settings), report) if plot is not None else []
    result = MethodComparison(
        edges=edges,
        self_loops=loaded.self_loops,
        seed=settings.seed,
        memory=settings.memory,
        confidence=settings.confidence,
        cut_edges=found.size,
        upper_edges=found.upper,
        optimal=found.optimal,
        rows=tuple(outcome for outcome in outcomes if isinstance(outcome, Row)),
        left_out=tuple(outcome for outcome in outcomes if isinstance(outcome, LeftOut)),
        sweep=tuple(outcome for outcome in sweep if isinstance(outcome, Row)),
        notes=(*loaded.notes, *found.notes),
    )
    if plot is not None:
        draw(result, plot)
    return result


def _contenders(methods: Iterable[str], estimators: Iterable[str | Subject]) -> list[Contender]:
    names = [methods] if isinstance(methods, str) else methods
    contenders: list[Contender] = [method_class(name).name for name in dict.fromkeys(names)]
    for given in [estimators] if isinstance(estimators, str | Subject) else estimators:
        subject = _subject(given)
        if subject.name in map(name_of, contenders):
            raise InputError(f"two of the methods are called {subject.name}: rename the function")
        contenders.append(subject)
    if not contenders:
        raise InputError("there is nothing to compare: give a method or an estimator")
    return contenders


def _subject(given: str | Subject) -> Estimator | LocalRule:
    if isinstance(given, str):
        subject = load_subject(given)
    else:
        subject = require_subject(given, getattr(given, "__name__", repr(given)))
    if not isinstance(subject, Estimator | LocalRule):
        raise InputError(
            f"{subject.name} is an oblivious rule, and compare takes estimators and local rules: "
            "`dicut audit` gives its ratio"
        )
    return subject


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
