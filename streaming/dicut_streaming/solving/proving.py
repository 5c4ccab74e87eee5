"""Closing the pieces of a core: by enumeration, or by odd cycles and a semidefinite tree in turns.

Neither bound is the better one on every graph, so each gets time according to how it does.
"""

import heapq
import math
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial

import numpy as np
from scipy.sparse import csr_array

from dicut_streaming.solving.bounds import enumeration
from dicut_streaming.solving.bounds.tightening import CycleProgram
from dicut_streaming.solving.branching.integer_program import branch
from dicut_streaming.solving.ledger import Ledger, PieceBound, PieceCut
from dicut_streaming.solving.proofs import Bound
from dicut_streaming.solving.room import Room
from dicut_streaming.solving.search.fusing import fused
from dicut_streaming.solving.signed import Sides
from dicut_streaming.solving.worker import heard

News = PieceCut | PieceBound
Send = Callable[[News], object]

# Odd cycles have stalled once so many rounds have closed less than this share of the gap.
PATIENCE = 8
MIN_PROGRESS = 0.02
# Up to this many edges, the simplex method needs no head start.
MAX_EDGES_FOR_SIMPLEX = 1_500
# With more edges than this for each vertex, odd cycles only delay the semidefinite bound.
MAX_DENSITY_FOR_CYCLES = 8
# Odd cycles go first for so many seconds, since they close easy pieces with nothing compiled.
# With more than a few pieces, compiling pays, and it is the trees that go first.
HEAD_START = 0.3
FEW_PIECES = 4
# What a second costs a method that is behind. The tree starts slowly, but mostly ends ahead.
TREE_HANDICAP = 0.5
CYCLE_HANDICAP = 10


def prove(send: Send, ledger: Ledger, deadline: float, seed: int = 0) -> None:
    """A worker's job: send each cut and bound as it is found, and heed the cuts that it is told."""
    prover = Prover(ledger, lambda: deadline - time.monotonic(), Room(), seed)
    for news in prover.steps():
        if news:
            send(news)
        for sides in heard():
            ledger.offer(np.asarray(sides))
    for piece, program in prover.stalled.items():
        if ledger.is_open(piece) and time.monotonic() < deadline:
            found = partial(_send_cut, send, piece)
            weight = branch(program, ledger.sides_of(piece), deadline, found)
            send(PieceBound(piece, Bound(weight, None)))


def enumerate_piece(ledger: Ledger, piece: int) -> list[News]:
    """Close the piece, and return what was new."""
    sides, bound = enumeration.enumerated(ledger.core.piece(piece))
    both: list[News] = [PieceCut(piece, sides), PieceBound(piece, bound)]
    return list(filter(ledger.enter, both))


@dataclass(order=True)
class _Effort:
    """One method at work on one piece. The one that has been charged the least goes next."""

    charged: float
    piece: int
    steps: Iterator[Sides | Bound | None] = field(compare=False)
    handicap: float = field(compare=False)
    least: float = field(default=math.inf, compare=False)


class Prover:
    """Enters what it finds in the ledger. `stalled` has the programs that odd cycles left open."""

    def __init__(
        self, ledger: Ledger, seconds_left: Callable[[], float], room: Room, seed: int
    ) -> None:
        self._ledger, self._seconds_left, self._room = ledger, seconds_left, room
        self._rng = np.random.default_rng(seed)
        self._sizes: list[int] = np.diff(ledger.core.starts).tolist()
        self.stalled: dict[int, CycleProgram] = {}

    def steps(self) -> Iterator[News | None]:
        """Each improvement, or None for a step that made none. The smallest pieces go first."""
        batches: list[list[int]] = []
        filled = math.inf
        for piece, size in enumerate(self._sizes):
            if not (self._ledger.is_open(piece) and self._seconds_left() > 0):
                continue
            if size <= self._room.to_enumerate:
                yield from enumerate_piece(self._ledger, piece)
            elif (filled := filled + size) <= self._room.to_relax:
                batches[-1].append(piece)
            else:
                batches.append([piece])
                filled = size
        waiting = sum(self._sizes[piece] for batch in batches for piece in batch)
        for batch in batches:
            vertices = sum(self._sizes[piece] for piece in batch)
            yield from self._take_turns(batch, vertices / waiting)
            waiting -= vertices

    def plain_bounds(self) -> Iterator[None]:
        """Give each open piece just the first bound of its tree, a piece a step."""
        ledger = self._ledger
        for piece, size in enumerate(self._sizes):
            if (
                size > self._room.to_enumerate
                and ledger.is_open(piece)
                and self._seconds_left() > 0
            ):
                first = next(self._tree(piece, ledger.core.piece(piece), self._seconds_left))
                assert isinstance(first, Bound)
                ledger.enter(PieceBound(piece, first))
                yield

    def _take_turns(self, pieces: list[int], share: float) -> Iterator[News | None]:
        """Work on pieces that fit in the room together, for this share of the time left."""
        ledger, end = self._ledger, time.monotonic() + share * self._seconds_left()

        def seconds_left() -> float:
            return min(self._seconds_left(), end - time.monotonic())

        if seconds_left() <= 0:
            return
        efforts = sorted(self._efforts(pieces, seconds_left))
        while efforts and seconds_left() > 0:
            effort, started = heapq.heappop(efforts), time.monotonic()
            if not ledger.is_open(effort.piece):
                continue
            try:
                found = next(effort.steps)
            except StopIteration:
                continue
            news: News | None = None
            if isinstance(found, Bound):
                news = PieceBound(effort.piece, found)
                effort.least = min(effort.least, float(found.weight))
            elif found is not None:
                news = PieceCut(effort.piece, found)
            is_new = news and ledger.enter(news)
            rate = 1 if self._is_ahead(effort.piece, effort.least) else effort.handicap
            # A step that compiles is forgiven most of its time.
            seconds = time.monotonic() - started
            effort.charged += rate * min(seconds, HEAD_START + max(0, effort.charged))
            heapq.heappush(efforts, effort)
            yield news if is_new else None

    def _efforts(self, pieces: list[int], seconds_left: Callable[[], float]) -> Iterator[_Effort]:
        deadline = time.monotonic() + seconds_left()
        head_start = HEAD_START / len(pieces) if len(pieces) <= FEW_PIECES else -HEAD_START
        for piece in pieces:
            graph, size = self._ledger.core.piece(piece), self._sizes[piece]
            if can_relax := size <= self._room.to_relax:
                yield _Effort(0, piece, self._tree(piece, graph, seconds_left), TREE_HANDICAP)
            is_sparse = graph.nnz <= 2 * MAX_DENSITY_FOR_CYCLES * size
            if not can_relax or (is_sparse and not self._room.is_limited):
                cycles = self._cycles(piece, graph, deadline)
                yield _Effort(-head_start, piece, cycles, CYCLE_HANDICAP)

    def _tree(
        self, piece: int, graph: "csr_array[np.int64]", seconds_left: Callable[[], float]
    ) -> Iterator[Sides | Bound | None]:
        # Imported late, so that a worker which needs only odd cycles never loads numba.
        from dicut_streaming.solving.branching.tree import Tree

        ledger = self._ledger
        room = int(self._room.for_cases * self._sizes[piece] / len(ledger.sides))
        tree = Tree(graph, lambda: int(ledger.values[piece]), seconds_left, room, self._rng)
        for found in tree.news():
            if isinstance(found, np.ndarray):
                found = fused(graph, ledger.sides_of(piece), found)
            yield found

    def _cycles(self, piece: int, graph: "csr_array[np.int64]", deadline: float) -> Iterator[Bound]:
        if not self._room.fits_cycles(graph.nnz, 0):
            return
        program = CycleProgram(graph)
        if self._room.is_limited or len(program.weights) > MAX_EDGES_FOR_SIMPLEX:
            least = yield from self._until_stalled(
                piece, program, program.gradient_rounds(deadline)
            )
            # A round of the simplex method may take long, and HiGHS's memory has no limit.
            has_rival = self._sizes[piece] <= self._room.to_relax
            if self._room.is_limited or (has_rival and not self._is_ahead(piece, least)):
                return
        yield from self._until_stalled(piece, program, program.simplex_rounds(deadline))
        if self._ledger.is_open(piece):
            self.stalled[piece] = program

    def _until_stalled(
        self, piece: int, program: CycleProgram, bounds: Iterable[Bound]
    ) -> Generator[Bound, None, float]:
        """Returns the least of the bounds."""
        weights: deque[float] = deque(maxlen=PATIENCE)
        for bound in bounds:
            yield bound
            weights.append(float(bound.weight))
            gap = weights[0] - int(self._ledger.values[piece])
            if len(weights) == PATIENCE and weights[0] - weights[-1] < MIN_PROGRESS * gap:
                break
            if not self._room.fits_cycles(2 * len(program.weights), program.rows.nnz):
                break
        return min(weights, default=math.inf)

    def _is_ahead(self, piece: int, weight: float) -> bool:
        return bool(weight < self._ledger.bounds[piece] + 2)


def _send_cut(send: Send, piece: int, sides: Sides) -> None:
    send(PieceCut(piece, sides))
