"""`dicut.check`: run the checks of the paper's statements and errata, or of a user's lemmas."""

import os
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Unpack, get_args

from dicut_reference.graphs import Graph
from dicut_spec.display import Shown
from dicut_spec.errors import InputError
from dicut_streaming.files import refuse_to_overwrite, replacing
from dicut_streaming.reading import GraphInput, ReadOptions, load_graph
from dicut_verification.engine.kinds import Context
from dicut_verification.engine.results import ErratumOutcome, Level, StatementOutcome
from dicut_verification.lemmas.finding import Target, as_targets
from dicut_verification.suite.targets import replay_target, run_targets

# The reference holds each edge as Python objects, and computes with exact fractions.
MAX_EDGES = 1_000_000


@dataclass(frozen=True)
class CheckResult(Shown):
    """`passed` is false if anything failed or went unchecked."""

    level: Level
    passed: bool
    statements: tuple[StatementOutcome, ...]
    errata: tuple[ErratumOutcome, ...]
    notes: tuple[str, ...] = ()


def check(
    ids: Target | Sequence[Target] = (),
    *,
    level: Level = "quick",
    graph: GraphInput | None = None,
    smtlib: str | os.PathLike[str] | None = None,
    replay: str | None = None,
    progress: Callable[[str, float | None], None] | None = None,
    **reading: Unpack[ReadOptions],
) -> CheckResult:
    """Check the statements and errata with these ids, or all of them. The run is deterministic.

    In place of an id, give a lemma, or FILE.py[:NAME]. With a `graph`, check on that graph
    instead. With `smtlib`, also write each step of the paper's z3 proofs to that folder. With
    `replay`, run only the instance that a counterexample names.

    >>> check("telescope-step").statements[0].evidence
    'proved'
    """
    if level not in get_args(Level):
        raise InputError(f"the level must be quick or full, not {level!r}")
    if reading and graph is None:
        raise InputError(f"--{next(iter(reading)).replace('_', '-')} needs a --graph to read")
    own, notes = (None, []) if graph is None else _own_graph(graph, reading)
    chosen = as_targets(ids)
    if replay is not None:
        if smtlib is not None:
            raise InputError("--replay writes no proofs: leave out --smtlib")
        outcome = replay_target(chosen, replay, Context(level, own))
        return CheckResult(level, outcome.passed, (outcome,), (), ("Only the replay was run.",))
    folder = None if smtlib is None else _made(Path(smtlib))
    run = run_targets(chosen, Context(level, own), progress)
    statements, errata = run.statements, run.errata
    notes += run.notes
    if folder:
        notes.append(_export({statement.id for statement in statements}, folder, graph))
    passed = all(each.passed for each in statements) and all(each.passed for each in errata)
    return CheckResult(level, passed, tuple(statements), tuple(errata), tuple(notes))


def _own_graph(graph: GraphInput, reading: ReadOptions) -> tuple[Graph, list[str]]:
    loaded = load_graph(graph, **reading)
    edges, vertices = len(loaded.edges), len(loaded.labels)
    if edges > MAX_EDGES:
        raise InputError(f"check takes at most {MAX_EDGES:,} edges, and the graph has {edges:,}")
    note = f"Only the invariants were run, on your {edges:,} edges and {vertices:,} vertices."
    return Graph.of(loaded.edges.tolist()), [note, *loaded.notes]


def _made(folder: Path) -> Path:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot make the folder: {error.strerror}") from error
    return folder


def _export(ids: Collection[str], folder: Path, graph: object) -> str:
    from dicut_verification.suite.export import scripts

    files = scripts(ids)
    for name in files:
        refuse_to_overwrite(folder / name, "--smtlib", {"the graph": graph})
    for name, script in files.items():
        with replacing(folder / name) as stream:
            stream.write(script.encode())
    return f"Wrote {len(files)} SMT-LIB scripts to {folder}."
