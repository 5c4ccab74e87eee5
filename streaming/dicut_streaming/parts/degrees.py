"""The out- and in-degree of every vertex, in a hash table that grows as vertices appear."""

from typing import Self

import numpy as np
from numpy.typing import NDArray

from dicut_streaming.compiled import kernel
from dicut_streaming.compiled.prefetching import AHEAD, prefetch
from dicut_streaming.edges import NO_VERTEX, Batch, Keys
from dicut_streaming.parts.hashing import mix
from dicut_streaming.parts.method import TooLargeError, VertexError
from dicut_streaming.parts.state import State
from dicut_streaming.parts.table import place_among

# A row for each vertex: its out-degree, and its in-degree.
Degrees = NDArray[np.uint32]

MOST_VERTICES = 2**30 - 1
_OUT, _IN = np.uint64(1), np.uint64(1 << 32)
_OVERFLOW = np.uint64(1 << 63 | 1 << 31)
_FIRST_SLOTS = 60
# Adding a table in the order of its slots would crowd one end of this one.
_MERGE_STRIDE = 16


class DegreeTable(State):
    """It takes 20 to 30 bytes a vertex, and its size depends only on their number.

    >>> table = DegreeTable(most_vertices=10)
    >>> table.absorb(Batch(np.array([7, 7], np.uint64), np.array([3, 3], np.uint64), 0))
    >>> keys, degrees = table.drain()
    >>> sorted(zip(keys.tolist(), degrees.tolist()))
    [(3, [0, 2]), (7, [2, 0])]
    """

    stored = ("slots", "vertices")

    def __init__(self, most_vertices: int) -> None:
        self.most_vertices = min(most_vertices, MOST_VERTICES)
        # A slot is a key, and a word with the out-degree in its low half.
        self.slots = _empty(0)
        self.vertices = 0

    def absorb(self, batch: Batch) -> None:
        entries = np.empty((len(batch), 2), dtype=np.uint64)
        for ends, count in ((batch.tails, _OUT), (batch.heads, _IN)):
            entries[:, 0], entries[:, 1] = ends, count
            self._add(entries)

    def merge(self, other: Self) -> None:
        if len(other.slots) > len(self.slots):
            self._resize(len(other.slots))
        for first in range(_MERGE_STRIDE):
            self._add(other.slots[first::_MERGE_STRIDE].copy())

    def drain(self) -> tuple[Keys, Degrees]:
        """The vertices, in no particular order, and their degrees. It leaves the table empty."""
        slots, vertices = self.slots, self.vertices
        self.slots, self.vertices = _empty(0), 0
        return _filled(slots, vertices)

    def _add(self, entries: Keys) -> None:
        while len(entries):
            room = min(len(self.slots) * 4 // 5, self.most_vertices) - self.vertices
            if not len(self.slots):
                self._resize(_FIRST_SLOTS)
                continue
            taken, added, overflow = _insert(self.slots, entries, room)
            self.vertices += added
            entries = entries[taken:]
            if overflow & _OVERFLOW:
                key = int(self.slots[np.argmax(self.slots[:, 1] & _OVERFLOW), 0])
                raise VertexError("vertex {vertex} has 2^31 edges or more in one direction", key)
            if len(entries) and self.vertices == self.most_vertices:
                raise TooLargeError(f"the graph has more than {self.vertices:,} vertices")
            if len(entries):
                self._resize(len(self.slots) * 3 // 2)

    def _resize(self, size: int) -> None:
        larger = _empty(size)
        _insert(larger, self.slots, self.vertices)
        self.slots = larger


def _empty(size: int) -> Keys:
    slots = np.zeros((size, 2), dtype=np.uint64)
    slots[:, 0] = NO_VERTEX
    return slots


@kernel
def _insert(slots: Keys, entries: Keys, room: int) -> tuple[int, int, np.uint64]:
    """Add entries until one needs more than `room` new slots.

    Returns how many were taken, how many were new, and the bitwise or of the counts touched.
    """
    added, touched = 0, np.uint64(0)
    for i in range(len(entries)):
        later = np.int64(place_among(mix(entries[min(i + AHEAD, len(entries) - 1), 0]), len(slots)))
        prefetch(slots, later)
        prefetch(slots, later + 3)  # Where a search often ends.
        key = entries[i, 0]
        if key == NO_VERTEX:
            continue
        slot = np.int64(place_among(mix(key), len(slots)))
        while slots[slot, 0] != key and slots[slot, 0] != NO_VERTEX:
            slot = slot + 1 if slot + 1 < len(slots) else np.int64(0)
        if slots[slot, 0] != key:
            if added == room:
                return i, added, touched
            slots[slot, 0] = key
            added += 1
        slots[slot, 1] += entries[i, 1]
        touched |= slots[slot, 1]
    return len(entries), added, touched


@kernel
def _filled(slots: Keys, vertices: int) -> tuple[Keys, Degrees]:
    keys, degrees = np.empty(vertices, dtype=np.uint64), np.empty((vertices, 2), dtype=np.uint32)
    row = 0
    for slot in range(len(slots)):
        if slots[slot, 0] != NO_VERTEX:
            keys[row] = slots[slot, 0]
            degrees[row, 0] = slots[slot, 1] & (_IN - _OUT)
            degrees[row, 1] = slots[slot, 1] >> np.uint64(32)
            row += 1
    return keys, degrees
