"""A store of the edges whose score is below a threshold that only falls."""

from typing import Self

import numpy as np
from numpy.typing import NDArray

from dicut_streaming.compiled import kernel
from dicut_streaming.edges import Batch, Keys
from dicut_streaming.parts.state import State

SCORE_RANGE = 2**32
# The low bits of a mark hold the edge's depth, and the rest its score.
DEPTH_BITS = np.uint64(8)
_STEP = 2**-0.5
_GROWTH = 1.5


class ThinnedEdges(State):
    """Rows (tail, head, mark), of which the first `size` are in use.

    The threshold ends at the highest step that `lower_to` allows and at which the rows fit in
    `capacity`. More edges never raise it, so it does not depend on their order or partition.
    """

    stored = ("rows", "size", "steps")
    BYTES_PER_EDGE = 24

    def __init__(self, capacity: int, first_rate: float) -> None:
        self.capacity = capacity
        self.first_rate = first_rate
        self.rows: Keys = np.empty((0, 3), dtype=np.uint64)
        self.size = 0
        self.steps = 0

    @property
    def threshold(self) -> int:
        return int(SCORE_RANGE * self.first_rate * _STEP**self.steps)

    @property
    def rate(self) -> float:
        """The chance that a uniform score is below the threshold."""
        return self.threshold / SCORE_RANGE

    @property
    def held(self) -> Keys:
        return self.rows[: self.size]

    def absorb(self, batch: Batch, marks: Keys) -> None:
        self._add(_select(batch.tails, batch.heads, marks, self._limit))

    def merge(self, other: Self) -> None:
        while self.steps < other.steps:
            self.step_down()
        self._add(other.held.copy())

    def step_down(self) -> None:
        self.steps += 1
        self.size = _compact(self.held, self._limit)

    def trim(self) -> None:
        self.rows = self.held

    @property
    def _limit(self) -> np.uint64:
        return np.uint64(self.threshold) << DEPTH_BITS

    def _add(self, rows: Keys) -> None:
        rows = rows[: _compact(rows, self._limit)]
        while self.size + len(rows) > self.capacity:
            self.step_down()
            rows = rows[: _compact(rows, self._limit)]
        size = self.size + len(rows)
        if size > len(self.rows):
            grown = np.zeros((min(int(_GROWTH * size), self.capacity), 3), dtype=np.uint64)
            grown[: self.size] = self.held
            self.rows = grown
        self.rows[self.size : size] = rows
        self.size = size


@kernel
def _select(tails: Keys, heads: Keys, marks: Keys, limit: np.uint64) -> Keys:
    # Writing every place, and moving on only after a hit, needs no branch.
    places: NDArray[np.uint32] = np.empty(len(marks), dtype=np.uint32)
    count = 0
    for place in range(len(marks)):
        places[count] = place
        count += int(marks[place] < limit)
    rows = np.empty((count, 3), dtype=np.uint64)
    for i in range(count):
        rows[i, 0], rows[i, 1], rows[i, 2] = tails[places[i]], heads[places[i]], marks[places[i]]
    return rows


@kernel
def _compact(rows: Keys, limit: np.uint64) -> int:
    """Move the rows whose mark is below `limit` to the front, and count them."""
    count = 0
    for i in range(len(rows)):
        tail, head, mark = rows[i, 0], rows[i, 1], rows[i, 2]
        rows[count, 0], rows[count, 1], rows[count, 2] = tail, head, mark
        count += int(mark < limit)
    return count
