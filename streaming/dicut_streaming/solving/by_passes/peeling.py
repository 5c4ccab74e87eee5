"""Passes that find a cut and a bound, and fix vertices until the rest fits in memory."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from dicut_spec.errors import InputError
from dicut_streaming.edges import BATCH_EDGES, Counts, EdgeSource, Progress
from dicut_streaming.parts.numbering import Numbering
from dicut_streaming.reading.source import Source
from dicut_streaming.solving.by_passes import fixing
from dicut_streaming.solving.by_passes.labelling import Block, label_blocks
from dicut_streaming.solving.by_passes.passes import Passes, Stop, first_pass
from dicut_streaming.solving.by_passes.remainder import Remainder, collect
from dicut_streaming.solving.room import release_freed_memory

# What solving a core takes for each edge, and writing the results for each vertex.
BYTES_PER_CORE_EDGE = 1000
BYTES_TO_WRITE_A_VERTEX = 24

# A core that fits is peeled further while a round leaves less than this share of it.
_BRISK = 0.8
# One that does not is peeled by the dual too, once a round leaves more than this share.
_STALLED = 0.97
_MOST_IDLE_ROUNDS = 50


@dataclass(frozen=True)
class Peeled:
    """The cut `sides` has `size` edges, none has over `upper`, and `potentials` prove `certified`.

    Some best cut agrees with `rounds`. If `by_dual`, that holds only where `sides` is not best.
    `core` is None if it did not fit, or if time ran out. `spare` is the memory left for solving it.
    """

    source: EdgeSource
    numbering: Numbering
    edges: int
    sides: NDArray[np.bool_]
    size: int
    upper: int
    potentials: NDArray[np.int32]
    certified: int
    rounds: fixing.Rounds
    by_dual: bool
    core: Remainder | None
    spare: int
    pass_seconds: float
    notes: tuple[str, ...]

    def labels(self) -> Iterator[Block]:
        return label_blocks(self.source, self.numbering)

    def numbered(self) -> Iterator[Counts]:
        """One more pass, as rows (tail, head) of vertex numbers."""
        for batch in self.source.batches():
            for start in range(0, len(batch), BATCH_EDGES):
                ends = (end[start : start + BATCH_EDGES] for end in (batch.tails, batch.heads))
                yield np.column_stack([self.numbering.numbers(keys) for keys in ends])


def peel(
    source: EdgeSource,
    memory: int,
    deadline: float,
    seed: int,
    stopped: Callable[[], bool] = lambda: False,
    progress: Progress | None = None,
    kept: int = 0,
) -> Peeled:
    """Two passes are made whatever the `deadline`, since no cut has been counted before them.

    Time is kept for `kept` passes more.

    >>> from dicut_streaming.edges import ArraySource
    >>> peeled = peel(ArraySource([(0, 1), (1, 2)] * 99), 10_000, deadline=float("inf"), seed=0)
    >>> peeled.size, peeled.upper, peeled.rounds.tolist(), len(peeled.core.edges)
    (99, 99, [1, 2, -1], 0)
    """
    if not source.rereadable:
        raise InputError(f"--memory needs input that can be read again: save {source.name} first")
    if isinstance(source, Source):
        source.reads_ahead = False  # A second thread's buffers would add tens of megabytes.
    passes = Passes(source, deadline, stopped, progress, kept)
    peeled, fits = _Peeler(passes, memory, seed).run()
    # The state of the passes is gone by now, which makes room for the core.
    release_freed_memory()
    with suppress(Stop):
        if fits:
            core = collect(passes.numbered(peeled.numbering, "collecting the core"), peeled.rounds)
            return replace(peeled, core=core, spare=peeled.spare - core.nbytes, notes=())
    return peeled


class _Peeler:
    def __init__(self, passes: Passes, memory: int, seed: int) -> None:
        self.passes = passes
        self.relaxation = first_pass(passes, memory, seed)
        vertices = len(self.relaxation.rows)
        self.rounds = np.zeros(vertices, dtype=np.int16)
        self.contacts = np.zeros((vertices, 2), dtype=np.uint32)
        self.potentials, self.certified = np.zeros(vertices, np.int32), self.relaxation.upper
        self.by_dual = False
        self.spare = memory - self.relaxation.numbering.nbytes - BYTES_TO_WRITE_A_VERTEX * vertices
        self.room = self.spare // BYTES_PER_CORE_EDGE
        self.left = self.relaxation.edges  # At least the edges between free vertices.

    def run(self) -> tuple[Peeled, bool]:
        """The result without its core, and whether that would fit."""
        with suppress(Stop):
            if self.left <= self.room:
                self._improve()
            else:
                self._peel()
        relaxation, fits = self.relaxation, self.left <= self.room
        note = "the passes were stopped before the core was collected"
        if not fits:
            note = (
                f"after {self.passes.made} passes the core has up to {self.left:,} edges, and "
                f"--memory has room for {self.room:,}, so the cut and the bound are the passes' own"
            )
        peeled = Peeled(
            source=self.passes.source,
            numbering=relaxation.numbering,
            edges=relaxation.edges,
            sides=relaxation.sides,
            size=relaxation.cut,
            upper=relaxation.upper,
            potentials=self.potentials,
            certified=self.certified,
            rounds=self.rounds,
            by_dual=self.by_dual,
            core=None,
            spare=self.spare,
            pass_seconds=self.passes.seconds,
            notes=(note,) if relaxation.cut < relaxation.upper else (),
        )
        return peeled, fits

    def _peel(self) -> None:
        relaxation, idle = self.relaxation, 0
        fixing.fix_dominated(self.rounds, self.contacts, relaxation.degrees, 1)
        for number in range(2, fixing.MOST_ROUNDS):
            before, gap = self.left, relaxation.upper - relaxation.cut
            self._improve()
            self.left = fixing.fix_dominated(self.rounds, self.contacts, relaxation.degrees, number)
            idle = (
                idle + 1 if (self.left, relaxation.upper - relaxation.cut) == (before, gap) else 0
            )
            if self.left <= self.room:
                is_small = 4 * self.left <= self.room
                if is_small or self.left > _BRISK * before or not self.passes.time_for(4):
                    return
            elif self.left > _STALLED * before:
                if relaxation.cut == self.certified or idle >= _MOST_IDLE_ROUNDS:
                    return
                decisive = relaxation.decisive_residual()
                fixed = fixing.fix_by_dual(self.rounds, relaxation.mixed, decisive, number)
                self.by_dual = self.by_dual or fixed > 0

    def _improve(self) -> None:
        relaxation = self.relaxation
        text = f"cut {relaxation.cut:,} of at most {relaxation.upper:,}"
        for tails, heads in self.passes.numbered(relaxation.numbering, text):
            relaxation.add(tails, heads)
            fixing.count_contacts(self.rounds, self.contacts, tails, heads)
        if (bound := relaxation.unmixed_bound()) < self.certified:
            self.potentials[:], self.certified = relaxation.rows["potential"], bound
        relaxation.end_round()
        relaxation.upper = min(relaxation.upper, self.certified)
