"""`dicut.solve`."""

from __future__ import annotations

import math
import os
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from io import IOBase
from numbers import Real
from typing import TYPE_CHECKING, Unpack

from dicut.commands.cut_file import Path, write_cut
from dicut.commands.interruption import deferred_interrupt
from dicut_spec.display import Shown
from dicut_spec.errors import InputError
from dicut_streaming.files import refuse_to_overwrite, replacing
from dicut_streaming.parts.settings import Settings, memory_bytes, seed_or_fresh

if TYPE_CHECKING:
    from dicut_streaming.edges import Progress
    from dicut_streaming.reading import GraphInput, ReadOptions
    from dicut_streaming.solving.answer import Answer


@dataclass(frozen=True)
class Solution(Shown):
    """A cut of `cut_edges` edges, from `sources` to the rest. No cut exceeds `upper_edges`.

    `optimal` says that the two are equal. `lp_bound` is the optimum of the plain LP relaxation,
    or None if the graph is too large for it to be found in time. `certified_upper_edges` is the
    bound that the certificate proves, or None if none was asked for.
    """

    edges: int
    self_loops: int
    cut_edges: int
    upper_edges: int
    lp_bound: float | None
    optimal: bool
    notes: tuple[str, ...]
    sources: Sequence[str] = field(repr=False, metadata={"json": False})
    certified_upper_edges: int | None = None


class NotWrittenError(InputError):
    """The graph was solved, and `solution` has the result, but an output file failed."""

    def __init__(self, message: str, solution: Solution) -> None:
        super().__init__(message)
        self.solution = solution


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended the search. `solution` has the best so far, and the outputs are written."""

    def __init__(self, solution: Solution) -> None:
        super().__init__()
        self.solution = solution


def solve(
    graph: GraphInput,
    *,
    time_limit: float = 10.0,
    memory: int | str | None = None,
    cut: str | os.PathLike[str] | None = None,
    certificate: str | os.PathLike[str] | None = None,
    seed: int = 0,
    progress: Progress | None = None,
    **reading: Unpack[ReadOptions],
) -> Solution:
    """The largest cut found in `time_limit` seconds, reading included, and a bound on all cuts.

    `cut` names a file for each vertex's side, and `certificate` one for `verify`. If one cannot be
    written, the InputError has the result as its `solution`. So has the KeyboardInterrupt of a
    Ctrl-C during the search, which is raised once the files are written.

    With `memory`, such as "64MB", the graph is read in passes and never held whole.

    >>> found = solve([("a", "b"), ("b", "c"), ("a", "c"), ("a", "b")])
    >>> found.cut_edges, found.optimal, found.sources
    (3, True, ('a',))
    """
    started = time.monotonic()
    # Imported on the clock, because loading numba and scipy takes a good part of a short limit.
    from dicut_streaming.reading import load_graph, open_graph
    from dicut_streaming.solving.answer import Sources
    from dicut_streaming.solving.timetable import Timetable

    if not (isinstance(time_limit, Real) and 0 < float(time_limit) < math.inf):
        raise InputError(f"--time-limit must be a positive number of seconds, not {time_limit!r}")
    seed = Settings(seed_or_fresh(seed)).seed
    size = None if memory is None else Settings(seed, memory_bytes(memory)).memory
    # An iterator, such as a glob, can be gone through only once.
    graph = list(graph) if isinstance(graph, Iterator) and not isinstance(graph, IOBase) else graph
    refuse_to_overwrite(cut, "the cut", {"the graph": graph})
    refuse_to_overwrite(certificate, "the certificate", {"the graph": graph, "the cut": cut})
    outputs = (cut is not None) + (certificate is not None)
    timetable = Timetable(started, time_limit, outputs, progress or (lambda text, share: None))
    timetable.progress("reading", None)
    read = load_graph(graph, **reading) if size is None else open_graph(graph, **reading)
    with deferred_interrupt() as stopped:
        answer = timetable.solve(read, size, seed, stopped)
        notes = [*read.notes, *answer.notes, *["stopped by Ctrl-C"] * stopped()]
        sources = Sources(answer.graph, answer.sides)
        solution = Solution(
            edges=answer.edges,
            self_loops=read.self_loops,
            cut_edges=answer.size,
            upper_edges=answer.upper,
            lp_bound=answer.lp_bound,
            optimal=answer.size == answer.upper,
            notes=tuple(notes),
            sources=sources if size else tuple(sources),
            certified_upper_edges=None if certificate is None else answer.certified,
        )
        if failures := _write_outputs(answer, cut, certificate):
            raise NotWrittenError("; ".join(failures), solution)
    if stopped():
        raise Interrupted(solution)
    return solution


def _write_outputs(answer: Answer, cut: Path | None, certificate: Path | None) -> list[str]:
    """Try each file whatever becomes of the other, and say what failed."""

    def write_certificate(path: Path) -> None:
        with replacing(path) as stream:
            stream.writelines(part.encode() for part in answer.certificate())

    failures = [
        _write(lambda path: write_cut(path, answer.labelled()), cut, "cut.csv"),
        _write(write_certificate, certificate, "certificate.json"),
    ]
    return list(filter(None, failures))


def _write(write: Callable[[Path], None], path: Path | None, name: str) -> str | None:
    """If `path` fails, save the file among the temporary ones, and say why and where."""
    try:
        if path is not None:
            write(path)
    except InputError as error:
        with suppress(OSError, InputError):
            write(rescued := os.path.join(tempfile.mkdtemp(prefix="dicut-"), name))
            return f"{error}; the {name.partition('.')[0]} is in {rescued} instead"
        return str(error)
    return None
