"""`dicut.solve`."""

from __future__ import annotations

import math
import os
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from io import IOBase
from itertools import compress
from numbers import Real
from typing import TYPE_CHECKING, Unpack

from dicut.commands.cut_file import write_cut
from dicut_spec.errors import InputError
from dicut_streaming.files import refuse_to_overwrite
from dicut_streaming.parts.settings import Settings, seed_or_fresh

if TYPE_CHECKING:
    from dicut_streaming.edges import Progress
    from dicut_streaming.reading import GraphInput, ReadOptions
    from dicut_streaming.solving.ledger import Standing

# Held back from the limit, for the interpreter to start and stop and for the labels.
RESERVED_SHARE = 0.07
MAX_RESERVED_SECONDS = 0.7
SECONDS_PER_LABEL = 3e-7
# Granted even if reading has used up the limit, so that the cut is more than a guess.
GRACE_SECONDS = 0.3


@dataclass(frozen=True)
class Solution:
    """A cut of `cut_edges` edges, from `sources` to the rest. No cut exceeds `upper_edges`.

    `optimal` says that the two are equal. `lp_bound` is the optimum of the plain LP relaxation,
    or None if the graph is too large for it to be found in time.
    """

    edges: int
    self_loops: int
    cut_edges: int
    upper_edges: int
    lp_bound: float | None
    optimal: bool
    notes: tuple[str, ...]
    sources: tuple[str, ...] = field(repr=False, metadata={"json": False})


class CutNotWrittenError(InputError):
    """The graph was solved, and `solution` has the result, but the cut's file failed."""

    def __init__(self, message: str, solution: Solution) -> None:
        super().__init__(message)
        self.solution = solution


def solve(
    graph: GraphInput,
    *,
    time_limit: float = 10.0,
    cut: str | os.PathLike[str] | None = None,
    seed: int = 0,
    progress: Progress | None = None,
    **reading: Unpack[ReadOptions],
) -> Solution:
    """The largest cut found in `time_limit` seconds, reading included, and a bound on all cuts.

    With `cut`, each vertex's side is also written to that file. If that fails, the InputError
    has the result as its `solution`.

    >>> found = solve([("a", "b"), ("b", "c"), ("a", "c"), ("a", "b")])
    >>> found.cut_edges, found.optimal, found.sources
    (3, True, ('a',))
    """
    started = time.monotonic()
    # Imported on the clock, because loading numba and scipy takes a good part of a short limit.
    from dicut_streaming.reading import load_graph
    from dicut_streaming.solving.combined import best_cut

    if not (isinstance(time_limit, Real) and 0 < float(time_limit) < math.inf):
        raise InputError(f"--time-limit must be a positive number of seconds, not {time_limit!r}")
    seed = Settings(seed_or_fresh(seed)).seed
    if cut is not None:
        # An iterator, such as a glob, can be gone through only once.
        graph = (
            list(graph) if isinstance(graph, Iterator) and not isinstance(graph, IOBase) else graph
        )
        refuse_to_overwrite(cut, "the cut", {"the graph": graph})
    report = progress or (lambda text, share: None)
    report("reading", None)
    loaded = load_graph(graph, **reading)

    def watch(standing: Standing) -> None:
        share = min(1.0, (time.monotonic() - started) / time_limit)
        report(f"cut {standing.size:,} of at most {standing.upper:,}", share)

    reserved = min(RESERVED_SHARE * time_limit, MAX_RESERVED_SECONDS)
    reserved += SECONDS_PER_LABEL * len(loaded.labels) * (1 if cut is None else 5)
    left = started + time_limit - reserved - time.monotonic()
    found = best_cut(loaded.edges, max(left, min(time_limit / 4, GRACE_SECONDS)), seed, watch)
    sides = found.sides.tolist()
    solution = Solution(
        edges=len(loaded.edges),
        self_loops=loaded.self_loops,
        cut_edges=found.size,
        upper_edges=found.upper,
        lp_bound=found.lp_bound,
        optimal=found.optimal,
        notes=(*loaded.notes, *found.notes),
        sources=tuple(compress(loaded.labels, sides)),
    )
    if cut is not None:
        try:
            write_cut(cut, loaded.labels, sides)
        except InputError as error:
            raise CutNotWrittenError(f"{error}{_rescue(loaded.labels, sides)}", solution) from error
    return solution


def _rescue(labels: list[str], sides: list[bool]) -> str:
    """Save the cut among the temporary files, and say where."""
    with suppress(OSError, InputError):
        path = os.path.join(tempfile.mkdtemp(prefix="dicut-"), "cut.csv")
        write_cut(path, labels, sides)
        return f"; the cut is in {path} instead"
    return ""
