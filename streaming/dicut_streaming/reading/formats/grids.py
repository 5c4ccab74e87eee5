"""Tables that are read across: adjacency matrices, and edge lists with an edge in each column."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import dropwhile, islice

from dicut_spec.errors import InputError
from dicut_streaming.reading.formats.lines import filled_lines
from dicut_streaming.reading.objects.attributed import PLAIN, Edge
from dicut_streaming.reading.objects.matrices import matrix_edges
from dicut_streaming.reading.options import Options
from dicut_streaming.reading.rows.blocks import Log
from dicut_streaming.reading.rows.names import named_ends
from dicut_streaming.reading.rows.shapes import without_numbering
from dicut_streaming.reading.rows.squares import Square, square_of
from dicut_streaming.reading.text.edge_lists import stated_separator
from dicut_streaming.reading.text.sample import (
    Line,
    View,
    comment_marks,
    cut,
    is_number,
    sample_of,
    separator_in,
    width_of,
)
from dicut_streaming.reading.text.spellings import as_integers
from dicut_streaming.reading.unpacking.stream import Stream

_FIRST_ROWS = 20


@dataclass(frozen=True)
class Grid:
    """The first rows of a table in full, below its `titles`."""

    view: View
    titles: Sequence[Line]
    lines: Sequence[Line]
    rows: Sequence[Sequence[str]]
    # Whether every row ends with a separator.
    is_padded: bool

    @staticmethod
    def of(stream: Stream, options: Options) -> "Grid":
        comments = comment_marks(options)
        lines = sample_of(stream, comments)[1]
        # A spreadsheet leaves zeros out, and then its rows need not begin with two numbers.
        is_sheet = len(tabs := {line.text.count("\t") for line in lines}) == 1 and min(tabs) > 2
        separator = options.separator or ("\t" if is_sheet else separator_in(stream, options))
        rows = [cut(line.text, separator) for line in lines]
        width = len(rows[-1]) if rows else 0
        # A title or a count is far narrower than a row of a matrix, and it comes only at the top.
        narrow = min(3, width - 1) if len({len(row) for row in rows[-3:]}) == 1 else 0
        titles = next(
            (index for index, row in enumerate(rows) if not _is_title(row, width, narrow)), 0
        )
        rows = rows[titles:]
        is_padded = all(len(row) > 2 and not row[-1] for row in rows)
        rows = [row[:-1] for row in rows] if is_padded else rows
        return Grid(
            View(stream, comments, separator), lines[:titles], lines[titles:], rows, is_padded
        )

    def square(self, options: Options) -> Square | None:
        # Most tables are far too narrow, and need not be counted.
        if not self.rows or len(self.rows) > len(self.rows[-1]) + 1:
            return None
        total = self.view.count - len(self.titles)
        return square_of(self.rows[:_FIRST_ROWS], total, self.view.is_all, options.header)


def _is_title(row: Sequence[str], width: int, narrow: int) -> bool:
    is_words = any(cell[:1].isalpha() for cell in row) and not width - 1 <= len(row) <= width + 1
    return narrow > 1 and (width_of(row) < narrow or is_words)


def grid_edges(stream: Stream, options: Options, log: Log) -> Iterator[Edge]:
    grid = Grid.of(stream, options := stated_separator(stream, options))
    if (square := grid.square(options)) is None:
        raise InputError(
            f"{stream.name}: an adjacency matrix has a row of numbers for each column, and this "
            "has not"
        )
    if grid.titles:
        log.note(
            "title",
            stream.name,
            f"{stream.name}: skipped what stands above line {grid.lines[0].number} as a title",
        )
    top = grid.lines[0].number + bool(square.labels)
    lines = dropwhile(lambda line: line[0] < top, filled_lines(stream, grid.view.comments, log))
    rows = ((number, cut(text, grid.view.separator)) for number, text in lines)
    if grid.is_padded:
        rows = ((number, row if row[-1] else row[:-1]) for number, row in rows)
    return matrix_edges(stream.name, "line", rows, square)


def _is_labelled(row: Sequence[str]) -> bool:
    return len(row) > 2 and not is_number(row[0]) and all(map(is_number, row[1:]))


def transposed_edges(stream: Stream, options: Options, log: Log) -> Iterator[Edge]:
    """A row of tails and a row of heads, as in PyTorch Geometric's edge_index."""
    options = stated_separator(stream, options)
    lines = list(islice(filled_lines(stream, comment_marks(options), log), 4))
    marks = (mark for mark in "\t;,|" if all(mark in text for _, text in lines))
    separator = options.separator or next(marks, " ")
    rows = without_numbering([cut(text, separator) for _, text in lines])
    if len(rows) != 2 or len(rows[0]) != len(rows[1]):
        raise InputError(f"{stream.name}: a transposed edge list has two rows of equal length")
    if ends := named_ends([rows[0][0], rows[1][0]]):
        rows = [rows[end][1:] for end in ends]
    elif all(map(_is_labelled, rows)):
        log.note("header", stream.name, f"{stream.name}: the first column is read as a header")
        rows = [row[1:] for row in rows]
    tails, heads = (
        as_integers("\0".join([*row, ""]).encode()).decode().split("\0") for row in rows
    )
    return (
        (lines[-1][0], tail, head, PLAIN, False)
        for tail, head in zip(tails, heads, strict=False)
        if tail or head
    )
