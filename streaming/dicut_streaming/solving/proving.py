"""Closing the pieces of a core: by enumeration, then odd cycles, then branch and bound."""

import time
from collections import deque
from collections.abc import Callable, Iterable
from functools import partial

import numpy as np

from dicut_streaming.solving.bounds.tightening import CycleProgram
from dicut_streaming.solving.branching.integer_program import branch
from dicut_streaming.solving.ledger import Ledger, PieceBound, PieceCut
from dicut_streaming.solving.proofs import Bound, Enumerated
from dicut_streaming.solving.signed import Sides

Send = Callable[[PieceCut | PieceBound], object]

MAX_VERTICES_TO_ENUMERATE = 20
# The next method takes over once so many rounds have closed less than this share of the gap.
PATIENCE = 8
MIN_PROGRESS = 0.02
# Up to this many edges, the simplex method needs no head start.
MAX_EDGES_FOR_SIMPLEX = 1_500


def prove(send: Send, ledger: Ledger, deadline: float) -> None:
    """Work on each open piece, smallest first, and send every cut and bound as it is found."""

    def enter(news: PieceCut | PieceBound) -> None:
        if ledger.enter(news):
            send(news)

    def is_worth_work(piece: int) -> bool:
        return ledger.is_open(piece) and time.monotonic() < deadline

    programs = {}
    for piece, size in enumerate(np.diff(ledger.core.starts).tolist()):
        if not is_worth_work(piece):
            continue
        if size <= MAX_VERTICES_TO_ENUMERATE:
            enumerate_piece(enter, ledger, piece)
        else:
            programs[piece] = _tighten(enter, ledger, piece, deadline)
    for piece, program in programs.items():
        if is_worth_work(piece):
            found = partial(_send_cut, enter, piece)
            weight = branch(program, ledger.sides_of(piece), deadline, found)
            enter(PieceBound(piece, Bound(weight, None)))


def enumerate_piece(send: Send, ledger: Ledger, piece: int) -> None:
    """Tabulate the weight of all 2ⁿ cuts, doubling the table for each vertex."""
    matrix = ledger.core.piece(piece).toarray()
    weights = np.zeros(1, np.int64)
    for vertex, row in enumerate(matrix[:-1]):
        gains = row.sum(keepdims=True)
        for weight in row[:vertex]:
            gains = np.concatenate([gains, gains - 2 * weight])
        weights = np.concatenate([weights, weights + gains])
    best = int(weights.argmax())
    send(PieceCut(piece, best >> np.arange(len(matrix)) & 1 == 1))
    send(PieceBound(piece, Bound(int(weights[best]), (Enumerated(),))))


def _tighten(send: Send, ledger: Ledger, piece: int, deadline: float) -> CycleProgram:
    program = CycleProgram(ledger.core.piece(piece))
    if len(program.weights) > MAX_EDGES_FOR_SIMPLEX:
        _follow(send, ledger, piece, program.gradient_rounds(deadline))
    if ledger.is_open(piece):
        _follow(send, ledger, piece, program.simplex_rounds(deadline))
    return program


def _follow(send: Send, ledger: Ledger, piece: int, bounds: Iterable[Bound]) -> None:
    """Send each bound, until the piece is closed or the bounds stall."""
    gaps: deque[float] = deque(maxlen=PATIENCE)
    for bound in bounds:
        send(PieceBound(piece, bound))
        gaps.append(float(bound.weight) - int(ledger.values[piece]))
        stalled = len(gaps) == PATIENCE and gaps[-1] > (1 - MIN_PROGRESS) * gaps[0]
        if stalled or not ledger.is_open(piece):
            return


def _send_cut(send: Send, piece: int, sides: Sides) -> None:
    send(PieceCut(piece, sides))
