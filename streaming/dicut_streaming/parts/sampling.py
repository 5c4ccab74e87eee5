"""Uniform samples from a stream, as the items of least random priority.

A priority is a hash of the item's position, so the sample is the same however the stream is cut
up, and two samples of different parts merge into the sample of the whole. A sample lives in a
max-heap of rows whose first word is the priority.
"""

from typing import Self

import numpy as np
from numpy.typing import NDArray

from dicut_streaming.compiled import kernel
from dicut_streaming.edges import Batch, Counts, Keys
from dicut_streaming.parts.hashing import MAX_HASH, keyed, salt
from dicut_streaming.parts.state import State


class EdgeSample(State):
    """`capacity` edges drawn uniformly without replacement, or all of them if there are fewer."""

    stored = ("rows",)
    BYTES_PER_EDGE = 24

    def __init__(self, capacity: int, seed: int, purpose: str = "edges") -> None:
        self.capacity = capacity
        self.key = salt(seed, purpose)
        self.rows: Keys = np.empty((0, 3), dtype=np.uint64)

    def absorb(self, batch: Batch, wanted: NDArray[np.bool_] | None = None) -> None:
        """Offer the batch's edges, or those where `wanted` is true."""
        full = len(self.rows) == self.capacity
        ceiling = self.rows[0, 0] if full else MAX_HASH
        rows, places = _candidates(batch.tails, batch.heads, batch.start, self.key, ceiling)
        self._offer(rows if wanted is None else rows[wanted[places]])

    def merge(self, other: Self) -> None:
        self._offer(other.rows)

    def edges(self) -> Keys:
        """The sample as (tail, head) rows, in random order: each prefix is a uniform sample too."""
        return self.rows[np.argsort(self.rows[:, 0]), 1:]

    def clear(self) -> None:
        self.rows = np.empty((0, 3), dtype=np.uint64)

    def _offer(self, rows: Keys) -> None:
        room = self.capacity - len(self.rows)
        if room:
            self.rows = np.concatenate([self.rows, rows[:room]])
            if len(self.rows) < self.capacity:
                return
            # Falling order is a valid max-heap.
            self.rows = self.rows[np.argsort(~self.rows[:, 0])]
        offer_rows(self.rows, 0, self.capacity, rows[room:])


@kernel
def _candidates(
    tails: Keys, heads: Keys, start: int, key: np.uint64, ceiling: np.uint64
) -> tuple[Keys, Counts]:
    places = np.empty(len(tails), dtype=np.int64)
    count = 0
    for place in range(len(tails)):
        places[count] = place
        count += int(keyed(np.uint64(start + place), key) <= ceiling)
    rows = np.empty((count, 3), dtype=np.uint64)
    for i in range(count):
        rows[i, 0] = keyed(np.uint64(start + places[i]), key)
        rows[i, 1], rows[i, 2] = tails[places[i]], heads[places[i]]
    return rows, places[:count]


@kernel
def sink(heaps: Keys, start: int, size: int, priority: np.uint64) -> int:
    """Drop the top of the heap at heaps[start:start+size]. Returns the row for the newcomer."""
    hole = 0
    while 2 * hole + 1 < size:
        child = 2 * hole + 1
        if child + 1 < size and heaps[start + child + 1, 0] > heaps[start + child, 0]:
            child += 1
        if heaps[start + child, 0] <= priority:
            break
        for column in range(heaps.shape[1]):
            heaps[start + hole, column] = heaps[start + child, column]
        hole = child
    return start + hole


@kernel
def offer_rows(heaps: Keys, start: int, size: int, rows: Keys) -> None:
    """Keep in one heap the least of its own rows and these."""
    for i in range(len(rows)):
        if rows[i, 0] < heaps[start, 0]:
            hole = sink(heaps, start, size, rows[i, 0])
            for column in range(heaps.shape[1]):
                heaps[hole, column] = rows[i, column]


@kernel
def with_replacement(draws: int, population: int, key: np.uint64) -> Counts:
    """Places in a sample without replacement that turn it into independent uniform draws.

    A draw repeats one of the j items drawn so far with probability j/population, and otherwise
    takes the next one. So it needs a sample of min(draws, population) items, in random order.
    """
    places = np.empty(draws, dtype=np.int64)
    used = 0
    for draw in range(draws):
        place = np.int64(keyed(np.uint64(draw), key) % np.uint64(population))
        places[draw] = place if place < used else used
        used += int(places[draw] == used)
    return places
