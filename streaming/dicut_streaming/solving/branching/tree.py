"""Branch and bound on one piece, with a semidefinite bound for each case."""

import heapq
import time
from collections import deque
from collections.abc import Callable, Iterator
from itertools import count

import numpy as np
from scipy.sparse import csr_array

from dicut_streaming.solving.bounds import enumeration
from dicut_streaming.solving.bounds.semidefinite.relaxation import Relaxation
from dicut_streaming.solving.branching.cases import Case, best_proof
from dicut_streaming.solving.proofs import Bound
from dicut_streaming.solving.search.annealing import Annealer
from dicut_streaming.solving.search.rounding import rounded
from dicut_streaming.solving.signed import Sides

# A case this small is enumerated.
SMALL_CASE = 16
# The pace is measured over so many rounds, and must promise to close the gap within the horizon.
WINDOW = 5
HORIZON = 25
FIRST_POLISH_STEPS = 96
MAX_POLISH_STEPS = 3072
# A bound is tried once the estimate is this far below the next even weight.
MARGIN = 0.5
# A case is split if so many bounds have fallen short of that.
MAX_MISSES = 8
ROUNDS_PER_CUT = 3

News = Iterator[Sides | Bound | None]


class Tree:
    """`best` gives the weight of the best cut known, which the caller must keep up to date."""

    def __init__(
        self,
        graph: "csr_array[np.int64]",
        best: Callable[[], int],
        seconds_left: Callable[[], float],
        room: int,
        rng: np.random.Generator,
    ) -> None:
        self._graph, self._best, self._seconds_left = graph, best, seconds_left
        self._room, self._rng = room, rng
        self._annealer = Annealer(graph, rng)
        self._root = Case.of(graph, np.arange(1, graph.shape[0] + 1, dtype=np.int32), 0)
        self._polish_steps = FIRST_POLISH_STEPS
        self._polish_seconds = 0.0

    def news(self) -> News:
        """Cuts and bounds as they are found, and None between steps. The worst case goes first."""
        relaxation = Relaxation(self._graph, self._rng, lambda: self._seconds_left() <= 0)
        relaxation.improve(FIRST_POLISH_STEPS)
        self._confirm(self._root, relaxation)
        yield Bound(self._root.bound, self._root.proof)
        order = count()
        waiting = [(-self._root.bound, next(order), self._root, relaxation)]
        reported = None
        while waiting:
            above, _, case, relaxation = heapq.heappop(waiting)
            if case is not self._root and -above != reported:
                yield best_proof(self._root)
                if (reported := -above) <= self._best():
                    return
            yield from self._work_on(case, relaxation)
            if case.bound > self._best() and self._room > 0:
                for child, start in case.split(relaxation):
                    self._room -= start.nbytes
                    heapq.heappush(waiting, (max(above, -case.bound), next(order), child, start))
        yield best_proof(self._root)

    def _work_on(self, case: Case, relaxation: Relaxation) -> News:
        """Tighten the case until it is closed, or until splitting it is the quicker way."""
        if relaxation.count <= SMALL_CASE or not relaxation.graph.nnz:
            yield self._solve_exactly(case, relaxation.graph)
            return
        gaps: deque[float] = deque(maxlen=WINDOW * (1 + relaxation.count // 200) + 1)
        started = confirmed = time.monotonic()
        misses = 0
        for rounds in count():
            yield self._cut(case, relaxation) if rounds % ROUNDS_PER_CUT == 0 else None
            if case is self._root:
                yield Bound(case.bound, case.proof)
            if case.bound <= self._best():
                return
            relaxation.tighten()
            gaps.append(gap := case.offset + relaxation.estimate - self._best() - 2 + MARGIN)
            is_stuck = _is_stuck(gaps, relaxation)
            if is_stuck or self._is_due(case, gap, started, confirmed):
                self._confirm(case, relaxation)
                confirmed, misses = time.monotonic(), misses + (gap < 0)
            if is_stuck or misses > MAX_MISSES:
                return

    def _is_due(self, case: Case, gap: float, started: float, confirmed: float) -> bool:
        """A bound costs many rounds. Pay when it may close the case, or shows the progress made."""
        waited, cost = time.monotonic() - confirmed, self._polish_seconds
        if gap < 0:
            return waited > cost / 2
        if case is not self._root or waited < cost:
            return False
        return waited > max(0.5, 3 * cost, confirmed - started) or self._seconds_left() < 2 * cost

    def _confirm(self, case: Case, relaxation: Relaxation) -> None:
        """Prove what the relaxation allows, and polish for longer next time if that falls short."""
        started = time.monotonic()
        polished = relaxation.polished(self._polish_steps)
        best = self._best()
        case.accept(polished.bound(range(best - case.offset, case.bound - case.offset, 2)))
        self._polish_seconds = time.monotonic() - started
        estimate = min(relaxation.estimate, polished.estimate)
        hoped = max(best, case.offset + estimate + MARGIN - 2)
        is_short = case.bound - hoped > (2 + 0.02 * (hoped - best) if hoped > best else 0)
        if is_short and self._polish_steps < MAX_POLISH_STEPS:
            self._polish_steps *= 2
            self._polish_seconds *= 2
        elif not is_short:
            self._polish_steps = max(FIRST_POLISH_STEPS, self._polish_steps * 7 // 8)

    def _cut(self, case: Case, relaxation: Relaxation) -> Sides:
        vectors = np.sign(case.images)[:, None] * relaxation.vectors[np.abs(case.images) - 1]
        return rounded(vectors, self._annealer, self._rng)

    def _solve_exactly(self, case: Case, graph: "csr_array[np.int64]") -> Sides:
        sides = np.zeros(graph.shape[0], np.bool_)
        if graph.nnz:
            sides, bound = enumeration.enumerated(graph)
            case.accept(bound)
        lifted: Sides = sides[np.abs(case.images) - 1] != (case.images < 0)
        return ~lifted if lifted[-1] else lifted


def _is_stuck(gaps: deque[float], relaxation: Relaxation) -> bool:
    """When triangles are too slow, larger cliques are tried. Large graphs get more patience."""
    if len(gaps) != gaps.maxlen:
        return False
    pace = (gaps[0] - gaps[-1]) / (len(gaps) - 1)
    if not relaxation.tries_large_cliques:
        if gaps[-1] > HORIZON * max(0, pace):
            relaxation.tries_large_cliques = True
            gaps.clear()
        return False
    return gaps[-1] > max(HORIZON, (relaxation.count / 20) ** 2) * max(0, pace)
