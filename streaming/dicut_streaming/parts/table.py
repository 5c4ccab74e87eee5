"""Finding the few tracked vertices among the many that stream past."""

import numpy as np
from numpy.typing import NDArray

from dicut_streaming.compiled import kernel
from dicut_streaming.compiled.prefetching import AHEAD, prefetch
from dicut_streaming.edges import Counts, Keys
from dicut_streaming.parts.hashing import mix
from dicut_streaming.parts.state import State

Slots = NDArray[np.int32]
# A smaller index stays in the cache, where fetching ahead only costs.
_CACHED_KEYS = 1 << 17
_EMPTY = -1


class KeyIndex(State):
    """Numbers a fixed set of vertices 0, 1, … in the order of their keys.

    A filter that fits the processor's cache turns most other vertices away before the table is
    touched.

    >>> index = KeyIndex(np.array([30, 10, 30], dtype=np.uint64))
    >>> where, numbers = index.hits(np.array([30, 20, 10], dtype=np.uint64))
    >>> where.tolist(), numbers.tolist()
    ([0, 2], [1, 0])
    """

    stored = ("keys", "slots", "filter")
    BYTES_PER_KEY = 8 + 2 * 4 + 2

    def __init__(self, keys: Keys) -> None:
        self.keys: Keys = distinct(keys)
        self.slots: Slots = np.full(2 * len(self.keys) + 1, _EMPTY, dtype=np.int32)
        self.filter: Keys = np.zeros(len(self.keys) // 4 + 1, dtype=np.uint64)
        _fill(self.keys, self.slots, self.filter)

    def __len__(self) -> int:
        return len(self.keys)

    def hits(self, vertices: Keys) -> tuple[Counts, Counts]:
        """The places in `vertices` that hold a member, in order, and those members' numbers."""
        return _hits(vertices, self.keys, self.slots, self.filter)

    def numbers(self, members: Keys) -> Counts:
        """The number of each vertex, in an array of any shape that holds only members."""
        return self.hits(members.ravel())[1].reshape(members.shape)


def distinct(keys: Keys) -> Keys:
    """The keys in order, each once. Several times faster than np.unique, which hashes first."""
    ordered = np.sort(keys, axis=None)
    first = np.ones(len(ordered), dtype=np.bool_)
    first[1:] = ordered[1:] != ordered[:-1]
    return ordered[first]


@kernel
def place_among(word: np.uint64, size: int) -> np.uint64:
    """A place below `size`, from the high bits of a hash."""
    return ((word >> np.uint64(32)) * np.uint64(size)) >> np.uint64(32)


@kernel
def _marks(word: np.uint64) -> np.uint64:
    """Three bits of one filter word, so that a look-up reads memory once."""
    one, last = np.uint64(1), np.uint64(63)
    return (
        (one << (word & last))
        | (one << ((word >> np.uint64(6)) & last))
        | (one << ((word >> np.uint64(12)) & last))
    )


@kernel
def _fill(keys: Keys, slots: Slots, bits: Keys) -> None:
    for number in range(len(keys)):
        word = mix(keys[number])
        bits[place_among(word, len(bits))] |= _marks(word)
        slot = np.int64(place_among(word, len(slots)))
        while slots[slot] != _EMPTY:
            slot = (slot + 1) % len(slots)
        slots[slot] = number


@kernel
def _hits(vertices: Keys, keys: Keys, slots: Slots, bits: Keys) -> tuple[Counts, Counts]:
    # The filter runs without a branch, which the processor could not predict.
    places = np.empty(len(vertices), dtype=np.int64)
    candidates = 0
    for place in range(len(vertices)):
        word = mix(vertices[place])
        marks = _marks(word)
        places[candidates] = place
        candidates += int((bits[place_among(word, len(bits))] & marks) == marks)
    numbers = np.empty(candidates, dtype=np.int64)
    found = 0
    # Each number first holds the slot to start from, so that the memory can be fetched ahead.
    for i in range(candidates):
        numbers[i] = place_among(mix(vertices[places[i]]), len(slots))
    for i in range(candidates):
        if len(keys) > _CACHED_KEYS:
            prefetch(slots, numbers[min(i + AHEAD, candidates - 1)])
            prefetch(keys, slots[numbers[min(i + AHEAD // 2, candidates - 1)]])
        place, slot = places[i], numbers[i]
        while slots[slot] != _EMPTY and keys[slots[slot]] != vertices[place]:
            slot = (slot + 1) % len(slots)
        if slots[slot] != _EMPTY:
            places[found], numbers[found] = place, slots[slot]
            found += 1
    return places[:found], numbers[:found]
