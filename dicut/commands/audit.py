"""Audit a user's estimator or rule against its claim."""

import math
import os
from collections.abc import Callable, Iterable
from functools import partial
from numbers import Real
from pathlib import Path
from typing import Any, TypedDict, Unpack, overload

from dicut_spec.errors import InputError
from dicut_spec.subjects import Subject
from dicut_streaming.parts.settings import Settings, seed_or_fresh
from dicut_streaming.reading import GraphInput, load_graph
from dicut_verification.audit.auditing import candidate_of, resolve, run_audit
from dicut_verification.audit.shared.instances import Instance
from dicut_verification.audit.shared.loading import load_subjects
from dicut_verification.audit.shared.optima import bounded
from dicut_verification.audit.shared.results import AuditResult as AuditResult
from dicut_verification.audit.shared.results import FileAudit as FileAudit
from dicut_verification.audit.shared.results import Finding as Finding
from dicut_verification.audit.shared.results import Verdict

SOLVING_SHARE = 1 / 4


class _Options(TypedDict, total=False):
    seed: int | None
    time_limit: float
    out: str | os.PathLike[str]
    replay: str | os.PathLike[str] | None
    progress: Callable[[str, float | None], None] | None
    graphs: Iterable[GraphInput]
    paper: bool


@overload
def audit(subject: Subject, **options: Unpack[_Options]) -> AuditResult: ...
@overload
def audit(subject: str | os.PathLike[str], **options: Unpack[_Options]) -> Any: ...
def audit(
    subject: Subject | str | os.PathLike[str],
    *,
    seed: int | None = None,
    time_limit: float = 30,
    out: str | os.PathLike[str] = "dicut-findings",
    replay: str | os.PathLike[str] | None = None,
    progress: Callable[[str, float | None], None] | None = None,
    graphs: Iterable[GraphInput] = (),
    paper: bool = False,
) -> AuditResult | FileAudit:
    """Look for a proof of the subject's claim, or for a small counterexample to it.

    The subject is a decorated function, "FILE.py:NAME", or the name of a built-in method. Each
    counterexample is saved in the folder `out`, and `replay` tries one such file and nothing
    else. An estimator whose numbers are as it claims fails at most one audit in 1,000.

    "FILE.py" alone gives a `FileAudit` of every subject in it, each with the whole time limit.
    `graphs` join the search. `paper` audits a built-in method with the paper's parameters.

    >>> from dicut import local_rule
    >>> greedy = local_rule(ratio=1 / 3)(lambda a_in, a_out: 1 if a_out >= a_in else 0)
    >>> result = audit(greedy, seed=0, time_limit=600)
    >>> result.verdict, result.proved
    ('pass', True)
    """
    if not (isinstance(time_limit, Real) and 0 < float(time_limit) < math.inf):
        raise InputError(f"--time-limit must be a positive number of seconds, not {time_limit!r}")
    if isinstance(graphs, str | os.PathLike):
        graphs = [graphs]
    graphs, seed = list(graphs), None if seed is None else Settings(seed).seed
    subject = os.fspath(subject) if isinstance(subject, os.PathLike) else subject
    is_file = isinstance(subject, str) and subject.endswith(".py")
    if replay is not None and (graphs or is_file):
        raise InputError("--replay tries one counterexample on one subject, FILE.py:NAME")
    run = partial(
        run_audit,
        time_limit=float(time_limit),
        folder=Path(out),
        replay=None if replay is None else Path(replay),
        progress=progress or (lambda text, share: None),
    )
    if paper or not is_file:
        return run(resolve(subject, paper), seed, graphs=_solved(graphs, time_limit))
    subjects, errors = load_subjects(str(subject))
    given, seed = _solved(graphs, time_limit), seed_or_fresh(seed)
    results = tuple(
        run(candidate_of(each, name, f"{subject}:{name}"), seed, graphs=given)
        for name, each in subjects.items()
    )
    verdicts = {result.verdict for result in results} | ({"inconclusive"} if errors else set())
    worst_first: tuple[Verdict, ...] = ("fail", "inconclusive", "pass")
    verdict = next(each for each in worst_first if each in verdicts)
    return FileAudit(str(subject), verdict, results, tuple(errors))


def _solved(graphs: list[GraphInput], time_limit: float) -> list[Instance]:
    names = [
        Path(graph).name if isinstance(graph, str | os.PathLike) else f"given graph {number}"
        for number, graph in enumerate(graphs, start=1)
    ]
    loaded = [load_graph(graph).edges for graph in graphs]
    seconds = min(SOLVING_SHARE * time_limit, 30) / max(len(graphs), 1)
    return [bounded(name, edges, seconds) for name, edges in zip(names, loaded, strict=True)]
