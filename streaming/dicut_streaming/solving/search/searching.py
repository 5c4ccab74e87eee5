"""Annealing against the clock."""

import time
from collections.abc import Callable, Iterator

import numpy as np
from scipy.sparse import csr_array

from dicut_streaming.solving.search.annealing import Annealer
from dicut_streaming.solving.signed import Sides

# The clock is read after each slice of about this many edges.
SLICE_ENTRIES = 200_000
FIRST_RUN_SECONDS = 0.05
GROWTH = 2.5
# A run with time for fewer sweeps than this skips its hottest stages.
MIN_SWEEPS = 20


class Search:
    """Ever longer annealing runs on a signed graph, of which the last ends at the deadline."""

    def __init__(self, graph: "csr_array[np.int64]", rng: np.random.Generator) -> None:
        self._annealer = Annealer(graph, rng)
        self._annealer.visit(0, 0.0)  # Compile before anything is timed.
        self._count = graph.shape[0]
        self._slice = SLICE_ENTRIES * self._count // (graph.nnz + self._count) + 1
        self._sweep_seconds = 0.0
        self._run_seconds = 0.0

    def run(self, deadline: float, is_over: Callable[[], bool]) -> Sides:
        """The next run's cut. The first run is a plain descent, which measures a sweep."""
        if self._run_seconds:
            self._annealer.cool(self._stages(deadline, is_over), self._slice)
        started = time.monotonic()
        sweeps = self._descend(deadline, is_over)
        if not self._run_seconds:
            self._sweep_seconds = (time.monotonic() - started) / sweeps
        shortest = max(FIRST_RUN_SECONDS, MIN_SWEEPS * self._sweep_seconds)
        self._run_seconds = max(shortest, GROWTH * self._run_seconds)
        return self._annealer.sides()

    def _stages(self, deadline: float, is_over: Callable[[], bool]) -> Iterator[float]:
        left = deadline - time.monotonic() - 3 * self._sweep_seconds
        seconds = left if left < (1 + GROWTH) * self._run_seconds else self._run_seconds
        end = time.monotonic() + seconds
        while (left := end - time.monotonic()) > 0 and not is_over():
            yield 1 - left / max(seconds, MIN_SWEEPS * self._sweep_seconds)

    def _descend(self, deadline: float, is_over: Callable[[], bool]) -> float:
        """Take only moves that gain, until there are none. Returns the number of sweeps."""
        visits = idle = 0
        while idle < self._count:
            idle = 0 if self._annealer.visit(self._slice, 0.0) else idle + self._slice
            visits += self._slice
            if time.monotonic() >= deadline or is_over():
                break
        return visits / self._count
