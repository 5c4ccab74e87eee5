"""Headers among the rows, where files were joined."""

import re
from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray

from dicut_streaming.edges import Keys
from dicut_streaming.reading.rows.blocks import Flags, Log
from dicut_streaming.reading.rows.cells import Cells, shown
from dicut_streaming.reading.rows.keys import FIRST_HASH, keys_of
from dicut_streaming.reading.rows.names import (
    HEAD_WORDS,
    TAIL_WORDS,
    named_ends,
    sound_like_columns,
)

_LOW_BITS = np.uint64(0xFFFF)
_MOST_SUSPECTS = 64


def without_headers(cells: Cells, header: Sequence[str], name: str, log: Log) -> Cells | None:
    """The rows but for copies of the header, which names the columns of `cells` in their order.

    Any other header is refused, since the columns below it may be in another order.
    """
    if cells.largest_id < FIRST_HASH:
        return cells
    suspects = _suspects(cells, header[:2])
    if not len(suspects):
        return cells
    is_copy = np.full(len(cells.tails), bool(header))
    for column, key in zip(cells.columns, _keys(header), strict=False):
        is_copy &= column == key
    is_suspect = np.zeros_like(is_copy)
    is_suspect[suspects] = True
    has_numbers = bool(np.mean(cells.larger_id < FIRST_HASH) > 0.4)
    # Below a header, two names among nothing but numbers are another header, whatever they say.
    is_lone = has_numbers and any(header) and bool(is_suspect[cells.larger_id >= FIRST_HASH].all())
    for row in suspects[~is_copy[suspects]][:_MOST_SUSPECTS]:
        ends = [cells.text(cells.tails[row]), cells.text(cells.heads[row])]
        is_own = sorted(map(str.lower, ends)) == sorted(map(str.lower, header[:2]))
        is_odd = is_lone and all(re.match(r"[^\W\d]", end) for end in ends) and len(suspects) < 9
        is_header = is_own or is_odd or bool(named_ends(ends))
        is_header = is_header or (has_numbers and sound_like_columns(ends))
        if is_header and not _recurs(cells, row, is_suspect):
            _refuse(cells, row, f"{shown(ends[0])} and {shown(ends[1])} look like a header")
    if not is_copy.any():
        return cells
    if _recurs(cells, row := int(is_copy.argmax()), is_copy):
        _refuse(cells, row, "the header is repeated, but its names are ids too")
    log.note("joined", name, f"{cells.place(row)}: the header is repeated, and is skipped")
    return cells.without(is_copy)


def _suspects(cells: Cells, header: Sequence[str]) -> NDArray[np.intp]:
    """The rows of two names, where those are rare, or else of two names that columns have."""
    known, marks = _column_names(tuple(header))
    if cells.tails.min() < FIRST_HASH:
        rows = np.flatnonzero(np.minimum(cells.tails, cells.heads) >= FIRST_HASH)
        if 2 * len(rows) <= len(cells.tails):
            return rows
    # The low bits rule out nearly every row at a tenth of the cost of a search.
    rows = np.flatnonzero(marks.take((cells.tails & _LOW_BITS).view(np.int64)))
    return rows[np.isin(cells.tails[rows], known) & np.isin(cells.heads[rows], known)]


@cache
def _column_names(header: tuple[str, ...]) -> tuple[Keys, Flags]:
    words = [word + end for word in TAIL_WORDS + HEAD_WORDS for end in ("", "_id", "_node")]
    cases = (str, str.lower, str.upper, str.title)
    keys = _keys([case(word) for word in (*words, *header) for case in cases])
    keys = keys[keys >= FIRST_HASH]
    marks = np.zeros(int(_LOW_BITS) + 1, np.bool_)
    marks[keys & _LOW_BITS] = True
    return keys, marks


def _keys(names: Sequence[str]) -> Keys:
    return keys_of(
        "".join(name.replace("\0", "") + "\0" for name in names).encode(errors="replace")
    )


def _recurs(cells: Cells, row: int, besides: Flags) -> bool:
    ends = [cells.tails[row], cells.heads[row]]
    return bool(((np.isin(cells.tails, ends) | np.isin(cells.heads, ends)) & ~besides).any())


def _refuse(cells: Cells, row: int, problem: str) -> None:
    advice = "give joined files separately, or use --no-header if this is an edge"
    cells.refuse(np.arange(len(cells.tails)) == row, lambda _: f"{problem}; {advice}")
