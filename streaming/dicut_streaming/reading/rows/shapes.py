"""Tables whose rows may not be edges: matrices, transposed lists and adjacency lists."""

import re
from collections.abc import Sequence

from dicut_streaming.reading.rows.names import named_ends
from dicut_streaming.reading.rows.profiles import Profile
from dicut_streaming.reading.rows.squares import Table

MAY_BE_LISTS = (
    "the rows differ in length, and all their cells look like ids; use --format adjacency-list "
    "for an adjacency list, --format metis for a METIS file, or --format edges if each is an edge"
)
_SEVERAL_IDS = re.compile(r"[\[({]?[0-9]+([,;| ] ?[0-9]+)+[\])}]?|\[.*,.*\]")
_BETWEEN = re.compile("[,;|]")
_ONE_NUMBER = re.compile(r"[0-9]{1,2}([, ][0-9]{3})+")


def without_numbering(rows: Table) -> Table:
    """Two rows without the numbers that pandas puts above them, and perhaps before them."""
    numbers = [cell for cell in rows[0] if cell] if len(rows) == 3 else []
    if len(numbers) > 2 and numbers == list(map(str, range(len(numbers)))):
        is_indexed = not rows[0][0] and rows[1][0] == "0"
        return [row[is_indexed:] for row in rows[1:]]
    return rows


def is_transposed(rows: Table) -> bool:
    """Whether these, which are all the rows, are a row of tails and a row of heads."""
    rows = without_numbering(rows)
    if len(rows) != 2 or len(rows[0]) != len(rows[1]) or len(rows[0]) < 3:
        return False
    if named_ends([rows[0][0], rows[1][0]]):
        return True
    if named_ends(rows[0]) or len(rows[0]) < 4:
        return False
    # Long rows may begin with their labels.
    parts = slice(int(len(rows[0]) > 8), 2), slice(2, None)
    front, rest = (Profile([*rows[0][part], *rows[1][part]]) for part in parts)
    if front.kind != rest.kind or len(rest.distinct) < 2:
        return False
    if len(rows[0]) > 8:
        return True
    if front.kind == "whole" and not rest.is_time:
        ids = set(front.numbers + rest.numbers)
        return max(ids) - min(ids) < len(ids) + 1 or (len(rows[0]) > 5 and rest.shared(front) > 0)
    return front.kind == "text" and rest.shared(front) > 0


def is_adjacency_list(rows: Table) -> bool:
    """Whether the rows differ in length because they hold different numbers of ids."""
    filled = [[cell for cell in row if cell] for row in rows]
    if any(list(row[: len(cells)]) != cells for row, cells in zip(rows, filled, strict=True)):
        return False
    firsts, widths = Profile([row[0] for row in filled if row]), {len(row) for row in filled}
    if widths <= {1, 2}:
        return firsts.never_repeats and _hold_several(
            [row[1] for row in filled if len(row) > 1], firsts
        )
    if len(widths) < (2 if firsts.never_repeats else 4):
        return False
    ids = Profile([cell for row in filled for cell in row[:2]])
    if len(widths - {1}) == 1 and sum(len(row) == 1 for row in filled) < 2:
        return False
    return are_neighbors(filled, ids)


def are_neighbors(rows: Table, ids: Profile) -> bool:
    """Whether the cells after the second are more `ids`, and not weights or times."""
    further = Profile([cell for row in rows for cell in row[2:]])
    if not further.values or further.kind != ids.kind:
        return False
    is_single = len(further.values) == 1
    if is_single and (ids.kind != "whole" or not further.shared(ids)):
        return False
    if ids.kind != "whole":
        return ids.kind == "text" and (
            further.shared(ids) > 0.3 or ids.series == (further.series or "")
        )
    low, high = ids.span
    if not low - (high - low) <= further.span[0] <= further.span[1] <= high + 2 * (high - low):
        # The first rows of a sorted list show only small ids, but no attributes come in such runs.
        return (
            len({len(row) for row in rows}) > 3 and ids.overlap(further) > 0 and not further.is_time
        )
    if max(map(len, rows)) > 4 or len({len(row) for row in rows} - {1}) > 2:
        return further.span[1] - low >= (high - low) / 10
    repeats = sum(len(set(row)) < len(row) for row in rows if len(row) > 2)
    is_spread = further.span[1] - low >= (high - low) / 2
    return is_spread and 10 * repeats <= sum(len(row) > 2 for row in rows)


def _hold_several(cells: Sequence[str], firsts: Profile) -> bool:
    """Whether cells such as "2,3,4" are lists of ids."""
    if any(_BETWEEN.search(first) for first in firsts.distinct):
        return False
    if firsts.kind == "whole":
        return any(
            _SEVERAL_IDS.fullmatch(cell) and not _ONE_NUMBER.fullmatch(cell) for cell in cells
        )
    lists = [_BETWEEN.split(cell) for cell in cells if _BETWEEN.search(cell)]
    parts = Profile([part.strip(" []{}'\"") for each in lists for part in each])
    is_tight = len(lists) > 1 and not any(" " in cell for cell in cells)
    is_tight = is_tight and (max(map(len, lists)) > 2 or parts.series == (firsts.series or ""))
    return is_tight or parts.shared(firsts) > 0.3
