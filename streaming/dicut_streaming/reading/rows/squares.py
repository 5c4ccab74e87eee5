"""Whether a table is an adjacency matrix, and where its labels are."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

from dicut_streaming.reading.rows.cells import as_number
from dicut_streaming.reading.rows.names import are_default, named_ends, paired_ends

Table = Sequence[Sequence[str]]
_WORDS = {"": 0.0, "false": 0.0, "true": 1.0, "-": 0.0, ".": 0.0, "na": 0.0, "nan": 0.0}


class Likeness(IntEnum):
    SQUARE = 0
    DOUBTFUL = 1
    EVIDENT = 2


@dataclass(frozen=True)
class Square:
    """`labels` are those above the columns. `has_side` says that each row begins with one."""

    size: int
    labels: Sequence[str]
    has_side: bool
    # Whether a row's label is one of `labels`. Otherwise row i is the vertex of column i.
    is_keyed: bool
    likeness: Likeness


def entry(cell: str) -> float | None:
    """The value in a cell of a matrix, or None if it is no number."""
    if (number := as_number(cell.replace(",", "."))) is not None:
        return float(number)
    return _WORDS.get(cell.lower())


def square_of(rows: Table, total: int, is_all: bool, has_top: bool | None) -> Square | None:
    """The likeliest matrix that begins so, and has `total` rows, or more if not `is_all`."""
    if len(rows) < 2:
        return None
    shapes = [(True, True), (False, False), (True, False), (False, True)]
    found = [
        _square(rows, top, side, total - top, is_all)
        for top, side in shapes
        if has_top in (None, top)
    ]
    best = max(filter(None, found), key=lambda square: square.likeness, default=None)
    # The vertices of a matrix may be called source and sink too.
    is_clear = best and best.likeness == Likeness.EVIDENT and (best.is_keyed or best.size > 3)
    return best if is_clear or not named_ends(rows[0]) else None


def _square(rows: Table, has_top: bool, has_side: bool, total: int, is_all: bool) -> Square | None:
    body = rows[has_top:]
    size = len(body[0]) - has_side
    labels = list(rows[0][-size:]) if has_top else []
    side = [row[0] for row in body] if has_side else []
    if size < 2 or any(len(row) != len(body[0]) for row in body) or total > size:
        return None
    if has_top and not (size <= len(rows[0]) <= size + has_side and _are_labels(labels, size)):
        return None
    is_keyed = has_top and has_side and set(side) <= set(labels)
    is_named = is_keyed and len(side) > 1 and any(entry(label) is None for label in side)
    if (is_all and total < size and not is_named) or not _are_labels(side, len(side)):
        return None
    if (values := _values([row[has_side:] for row in body])) is None:
        return None
    likeness = Likeness.EVIDENT if is_named else _likeness(values)
    if has_top and has_side and not is_keyed and not (are_default(labels) or _count(side)):
        # Rows and columns that are labelled differently stand for different things.
        likeness = min(likeness, Likeness.DOUBTFUL)
    elif not is_keyed and likeness == Likeness.DOUBTFUL and (has_side or has_top):
        is_numbered = has_top and (are_default(labels) or _count(labels))
        likeness = Likeness(is_numbered and size > 5)
    return Square(size, labels, has_side, is_keyed, likeness)


def _are_labels(labels: Sequence[str], size: int) -> bool:
    return len(set(labels) - {""}) == size


def _count(labels: Sequence[str]) -> bool:
    return any(
        list(labels) == list(map(str, range(first, first + len(labels)))) for first in (0, 1)
    )


def _values(rows: Table) -> list[list[float]] | None:
    known = {cell: entry(cell) for row in rows for cell in set(row)}
    numbers = {cell: value for cell, value in known.items() if value is not None}
    return [[numbers[cell] for cell in row] for row in rows] if len(known) == len(numbers) else None


def _likeness(values: Sequence[Sequence[float]]) -> Likeness:
    size, seen = len(values[0]), range(len(values))
    if size < 3:
        return Likeness.SQUARE
    if len(values) > 2 and not any(values[index][index] for index in seen):
        return Likeness.EVIDENT
    front = {value for row in values for value in row[:2]}
    rest = {abs(value) for row in values for value in row[2:]}
    if front | rest <= {0, 1}:
        return Likeness.EVIDENT if size > 3 else Likeness.DOUBTFUL
    is_whole = all(value.is_integer() for value in front)
    has_fractions = not all(value.is_integer() for value in rest)
    is_unlike = has_fractions or not max(rest) / 100 <= max(front) <= 2 * max(rest)
    if is_whole and len(front) > 2 and is_unlike:
        # Two ids, and then features of another kind.
        return Likeness.SQUARE
    if size > 3 and 2 * sum(row.count(0) for row in values) >= size * len(values):
        return Likeness.EVIDENT
    is_symmetric = all(values[a][b] == values[b][a] for a in seen for b in seen)
    is_degenerate = sum(row[0] == row[1] or 0 in row[2:] for row in values) > len(values) / 2
    return Likeness(size > 5 or not is_whole or (size > 3 and is_symmetric) or is_degenerate)


def is_incidence(rows: Table) -> bool:
    """Whether rows of zeros and ones, perhaps with labels, relate two kinds of thing."""
    if len(rows) < 3 or min(map(len, rows)) < 2:
        return False
    if named_ends(rows[0]) or (paired_ends(rows[0]) and entry(rows[0][1]) is None):
        return False
    if len({len(row) for row in rows[1:]}) > 1:
        return False
    body, side = rows[1:], [row[0] for row in rows[1:]]
    has_side = _are_labels(side, len(side)) and not {entry(each) for each in side} <= {0, 1}
    cells = {entry(cell) for row in body for cell in set(row[has_side:]) if cell}
    is_wide = len(body[0]) > 3 or (
        len(body[0]) == 3 and not has_side and any(row[0] == row[1] for row in body)
    )
    return is_wide and cells == {0, 1}
