"""Numbers 0, 1, … for all the vertices of a graph, in the order of their keys."""

from collections.abc import Iterator

import numpy as np

from dicut_spec.errors import InputError
from dicut_streaming.compiled import inlined, kernel
from dicut_streaming.compiled.prefetching import AHEAD, prefetch
from dicut_streaming.edges import BATCH_EDGES, Counts, Keys
from dicut_streaming.parts.state import State
from dicut_streaming.parts.table import KeyIndex

_ONE = np.uint64(1)
_PAIRS, _NIBBLES = np.uint64(0x5555555555555555), np.uint64(0x3333333333333333)
_BYTES, _ALL_BYTES = np.uint64(0x0F0F0F0F0F0F0F0F), np.uint64(0x0101010101010101)


class Numbering(State):
    """Ids that lie close together take 2 bits each, in a bitmap. Others take a `KeyIndex`.

    >>> for keys in ([30, 10, 20], [3 << 40, 1 << 40, 2 << 40]):
    ...     keys = np.array(keys, dtype=np.uint64)
    ...     print(Numbering(keys).numbers(keys))
    [2 0 1]
    [2 0 1]
    """

    stored = ("least", "bitmap", "index")

    def __init__(self, keys: Keys) -> None:
        """No key may be repeated."""
        # An array, since a stored scalar comes back as a signed int.
        self.least = np.array([keys.min() if len(keys) else 0], dtype=np.uint64)
        words = (int(keys.max(initial=0)) - int(self.least[0])) // 64 + 1
        is_dense = words <= len(keys)
        # A row is a word of the bitmap, and the number of vertices before it.
        self.bitmap = np.zeros((words if is_dense else 0, 2), dtype=np.uint64)
        self.index = KeyIndex(keys[:0] if is_dense else keys)
        if is_dense:
            _mark(self.bitmap, self.least[0], keys)

    @staticmethod
    def bytes_for(vertices: float, spread: int) -> float:
        """About its size, for keys that lie within so many consecutive ones."""
        return spread / 4 if spread <= 64 * vertices else KeyIndex.BYTES_PER_KEY * vertices

    def numbers(self, keys: Keys) -> Counts:
        if len(self.bitmap):
            numbers = _ranks(self.bitmap, self.least[0], keys)
        else:
            numbers = self.index.hits(keys)[1]
        if len(numbers) < len(keys):
            raise InputError("the graph changed between passes: it has a new vertex")
        return numbers

    def key_blocks(self) -> Iterator[Keys]:
        """All the keys in order, a few at a time."""
        for start in range(0, len(self.index), BATCH_EDGES):
            yield self.index.keys[start : start + BATCH_EDGES]
        for start in range(0, len(self.bitmap), BATCH_EDGES // 64):
            words = self.bitmap[start : start + BATCH_EDGES // 64, 0].astype("<u8")
            places = np.flatnonzero(np.unpackbits(words.view(np.uint8), bitorder="little"))
            yield places.astype(np.uint64) + self.least + np.uint64(64 * start)


@inlined
def _ones(word: np.uint64) -> np.uint64:
    """The compiler knows this pattern, and makes one instruction of it."""
    word = word - ((word >> _ONE) & _PAIRS)
    word = (word & _NIBBLES) + ((word >> np.uint64(2)) & _NIBBLES)
    return (((word + (word >> np.uint64(4))) & _BYTES) * _ALL_BYTES) >> np.uint64(56)


@kernel
def _mark(bitmap: Keys, least: np.uint64, keys: Keys) -> None:
    for key in keys:
        bitmap[(key - least) >> np.uint64(6), 0] |= _ONE << ((key - least) & np.uint64(63))
    for row in range(1, len(bitmap)):
        bitmap[row, 1] = bitmap[row - 1, 1] + _ones(bitmap[row - 1, 0])


@kernel
def _ranks(bitmap: Keys, least: np.uint64, keys: Keys) -> Counts:
    """The numbers of the keys, up to the first that has none."""
    numbers = np.empty(len(keys), dtype=np.int64)
    for i in range(len(keys)):
        prefetch(bitmap, (keys[min(i + AHEAD, len(keys) - 1)] - least) >> np.uint64(6))
        row, bit = (keys[i] - least) >> np.uint64(6), _ONE << ((keys[i] - least) & np.uint64(63))
        if row >= np.uint64(len(bitmap)) or not bitmap[row, 0] & bit:
            return numbers[:i]
        numbers[i] = bitmap[row, 1] + _ones(bitmap[row, 0] & (bit - _ONE))
    return numbers
