"""First rows that count the vertices or the edges, in a file that does not say so."""

import re
from dataclasses import replace

from dicut_spec.errors import InputError
from dicut_streaming.reading.rows.cells import shown
from dicut_streaming.reading.text.header import Table
from dicut_streaming.reading.text.layout import Declared
from dicut_streaming.reading.text.sample import View, is_number, width_of

COUNT = re.compile("[0-9]{1,18}")
# With fewer edges than this, a first row fits as their count too easily.
_TELLING = 5


def counts_in(table: Table, index: int = 0) -> list[int]:
    """The numbers in a row, if it holds nothing else."""
    cells = table.rows[index][: width_of(table.rows[index])]
    return list(map(int, cells)) if all(map(COUNT.fullmatch, cells)) else []


def rows_of_counts(table: Table, view: View) -> int:
    """How many of the first rows are counts beyond doubt."""
    if len(table.rows) > 1 and len(counts_in(table)) == 1:
        return _lone_counts(table, view)
    if (counts := possible_counts(table)) is None or not counts.is_likely:
        return 0
    first = counts_in(table)
    is_sizes = len(first) == 3 and first[0] == first[1]
    if view.is_all:
        return int(
            view.count == first[-1] + 1
            and (is_sizes or (first[1:] > first[:1] > [0] and len(first) == 2))
        )
    return int(is_sizes and view.count <= first[2] and (table.width == 2 or view.suffix == "mtx"))


def _lone_counts(table: Table, view: View) -> int:
    lone = 1 + (len(table.rows) > 2 and len(counts_in(table, 1)) == 1)
    if width_of(table.rows[lone]) < 2:
        return 0
    counts = [counts_in(table, index)[0] for index in range(lone)]
    is_fitting = _are_within(table, lone, max(counts)) or _are_names(table, lone)
    if is_fitting or view.count - lone in counts:
        return lone
    raise InputError(
        f"{table.place(0)}: {shown(table.lines[0].text)} could be a count, or an edge that lacks "
        f"an id; --skip-lines {table.lines[lone - 1].number} passes over it"
    )


def _are_within(table: Table, first: int, vertices: int) -> bool:
    ids = [cell for row in table.rows[first:] for cell in row[:2]]
    return all(COUNT.fullmatch(cell) and int(cell) <= vertices for cell in ids)


def _are_names(table: Table, first: int) -> bool:
    ids = [cell for row in table.rows[first:] for cell in row[:2]]
    return len(ids) > 4 and not any(map(is_number, ids))


def possible_counts(table: Table) -> Declared | None:
    """The first row, if it fits as "vertices edges" or as "rows columns entries"."""
    counts = counts_in(table)
    if len(counts) not in (2, 3) or counts[-1] < 3:
        return None
    if len(counts) == 2 and _are_names(table, 1):
        return Declared(table.lines[0].number, counts[1], None, is_likely=True)
    if not _are_within(table, 1, max(counts[:-1])):
        return None
    declared = Declared(table.lines[0].number, counts[-1], max(counts[:-1]))
    if len(counts) == 3:
        is_likely = counts[0] == counts[1] or table.width == 2 or counts[2] > 2 * _TELLING
        return replace(declared, is_likely=True) if is_likely else None
    # A path or a star that is listed from its last vertex down begins like this too.
    goes_on = counts[1] <= counts[0] and any(
        set(row[:2]) & set(table.rows[0]) for row in table.rows[1:2]
    )
    if counts[0] > counts[1] + 1 and _are_within(table, 1, counts[1]):
        # The edges may be counted first. As an id, that count would stand apart from all others.
        return replace(declared, or_rows=counts[0], is_likely=counts[1] >= _TELLING)
    return replace(declared, is_likely=counts[1] >= _TELLING and not goes_on)
