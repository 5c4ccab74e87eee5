"""Running an estimator once: its stream, the passes it makes, and the memory it retains."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from dicut_spec.subjects import Stream
from dicut_verification.audit.shared.meters import metering
from dicut_verification.instances.families import EdgeArray

BATCH_EDGES = 1024
READINGS_PER_PASS = 16


@dataclass(frozen=True)
class Outcome:
    """`retained` is the most bytes held between batches, or 0 if that was not measured.

    `distance` is how far an estimate of the type distribution was from the truth.
    """

    output: float
    passes: int
    retained: int
    distance: float | None = None


class ArrayStream(Stream):
    """Edges in memory. A pass counts as soon as its first edge is asked for.

    >>> stream = ArrayStream(np.array([(0, 1), (1, 2)]), 3)
    >>> list(stream), next(stream.batches()).shape, stream.passes
    ([(0, 1), (1, 2)], (2, 2), 2)
    """

    def __init__(
        self, edges: EdgeArray, n: int, between_batches: Callable[[], None] = lambda: None
    ) -> None:
        self.n = n
        self.passes = 0
        self._edges = edges
        self._between_batches = between_batches

    def __iter__(self) -> Iterator[tuple[int, int]]:
        for batch in self._views():
            yield from zip(*batch.T.tolist(), strict=True)

    def batches(self) -> Iterator[EdgeArray]:
        # Copies, so that a batch that the estimator keeps counts as its memory.
        return (batch.copy() for batch in self._views())

    def _views(self) -> Iterator[EdgeArray]:
        self.passes += 1
        starts = range(0, len(self._edges), BATCH_EDGES)
        stride = math.ceil(len(starts) / READINGS_PER_PASS)
        for index, start in enumerate(starts):
            yield self._edges[start : start + BATCH_EDGES]
            if index % stride == 0 or start == starts[-1]:
                self._between_batches()


def run_estimator(
    function: Callable[..., Any],
    edges: EdgeArray,
    n: int,
    seed: int,
    metered: bool = False,
    whole_process: bool = False,
) -> Outcome:
    """One run in this process. It raises whatever the function does, or if it gives no number.

    >>> run_estimator(lambda stream, rng: 1 / len(list(stream)), np.array([(0, 1)]), 2, seed=0)
    Outcome(output=1.0, passes=1, retained=0, distance=None)
    """
    rng = np.random.default_rng(seed)
    if not metered:
        stream = ArrayStream(edges, n)
        return Outcome(finite(function(stream, rng)), stream.passes, 0)
    with metering(whole_process) as meter:
        stream = ArrayStream(edges, n, meter.read)
        return Outcome(finite(function(stream, rng)), stream.passes, meter.peak)


class BadResultError(Exception):
    """A subject returned something that it must not."""


def finite(result: Any) -> float:
    is_number = hasattr(result, "__float__") and np.ndim(result) == 0 and np.isrealobj(result)
    if not (is_number and math.isfinite(result)):
        raise BadResultError(f"it returned {result!r:.60}, not a finite number")
    return float(result)
