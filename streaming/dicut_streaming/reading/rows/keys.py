"""The key of a label: the number that it spells, or else SipHash-1-3 of its UTF-8 bytes.

Labels travel as `names`: their bytes one after another, each ended by a NUL.
"""

import numpy as np

from dicut_streaming.compiled import kernel
from dicut_streaming.edges import NO_VERTEX, Keys
from dicut_streaming.reading.rows.words import PADDING, Text, step, word_at

FIRST_HASH = np.uint64(2**63)
EMPTY = NO_VERTEX
# Marks a cell whose key is still to be computed from its name.
PENDING = np.uint64(2**64 - 2)

Word = np.uint64


def keys_of(names: bytes) -> Keys:
    """The key of each name. An empty name gets EMPTY.

    >>> [int(key) if key < FIRST_HASH else "hash" for key in keys_of(b"7\\0" b"007\\0" b"0\\0")]
    [7, 'hash', 0]
    """
    keys = np.full((1, names.count(0)), PENDING)
    fill_pending(keys, keys.size, names)
    return keys.ravel()


def fill_pending(cells: Keys, rows: int, names: bytes) -> None:
    """Give the PENDING cells[column, row], taken row by row, the keys of the names in turn."""
    if names:
        with np.errstate(over="ignore"):
            _fill(cells, rows, np.frombuffer(names + PADDING, np.uint8))


def label_of(key: int, names: bytes) -> str | None:
    """The first of the names that has this key."""
    found = np.flatnonzero(keys_of(names) == key)
    return names.split(b"\0")[int(found[0])].decode() if len(found) else None


def labels_by_key(names: bytes) -> dict[int, str]:
    distinct = list(set(names.split(b"\0")))
    keys = keys_of(b"\0".join(distinct) + b"\0")
    return dict(zip(keys.tolist(), map(bytes.decode, distinct), strict=True))


@kernel
def _fill(cells: Keys, rows: int, names: Text) -> None:
    start = np.int64(0).item()
    for row in range(rows):
        for column in range(len(cells)):
            if cells[column, row] == PENDING:
                stop = start
                while names[stop]:
                    stop += 1
                cells[column, row] = _key(names, start, stop)
                start = stop + 1


@step
def _key(names: Text, start: int, stop: int) -> Word:
    if start == stop:
        return EMPTY
    if stop - start <= 19 and (names[start] != 48 or stop - start == 1):
        number, position = Word(0), start
        while 48 <= names[position] <= 57:
            number = number * Word(10) + Word(names[position] - 48)
            position += 1
        if position == stop and number < FIRST_HASH:
            return number
    return min(_siphash(names, start, stop) | FIRST_HASH, PENDING - Word(1))


@step
def _siphash(text: Text, start: int, stop: int) -> Word:
    a, b = Word(0x736F6D6570736575), Word(0x646F72616E646F6D)
    c, d = Word(0x6C7967656E657261), Word(0x7465646279746573)
    for position in range(start, stop + 1, 8):
        word = Word(word_at(text, position))
        if stop - position < 8:
            word &= (Word(1) << Word(8 * (stop - position))) - Word(1)
            word |= Word(stop - start) << Word(56)
        a, b, c, d = _round(a, b, c, d ^ word)
        a ^= word
    c ^= Word(0xFF)
    for _ in range(3):
        a, b, c, d = _round(a, b, c, d)
    return a ^ b ^ c ^ d


@step
def _round(a: Word, b: Word, c: Word, d: Word) -> tuple[Word, Word, Word, Word]:
    a, c = a + b, c + d
    b, d = _rotate(b, Word(13)) ^ a, _rotate(d, Word(16)) ^ c
    a, c = _rotate(a, Word(32)) + d, c + b
    return a, _rotate(b, Word(17)) ^ c, _rotate(c, Word(32)), _rotate(d, Word(21)) ^ a


@step
def _rotate(word: Word, bits: Word) -> Word:
    return (word << bits) | (word >> (Word(64) - bits))
