"""Where the edges of a table begin: below its titles and its header, if it has them."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from dicut_spec.errors import InputError
from dicut_streaming.reading.options import Options
from dicut_streaming.reading.rows.cells import shown
from dicut_streaming.reading.rows.columns import position_of
from dicut_streaming.reading.rows.names import are_siblings, named_ends, sound_like_columns
from dicut_streaming.reading.text.sample import Line, is_number, usual, width_of

_MOST_TITLES = 20
_VALUE = re.compile(r"[-+]?\d[\d.,:/ T-]*([eE][-+]\d+|Z)?")
_AS_HEADER = "read as a header; use --no-header if it is an edge"
_NO_VALUE = ("na", "nan", "n/a", "null", "none", "-", "")


@dataclass(frozen=True)
class Top:
    """The first `titles` rows are skipped, and the next may be a header."""

    titles: int
    has_header: bool
    doubt: str = ""


@dataclass
class Table:
    """The first rows of a file, cut into cells."""

    name: str
    lines: Sequence[Line]
    rows: Sequence[Sequence[str]]
    separator: str
    options: Options

    @cached_property
    def width(self) -> int:
        return usual([width_of(row) for row in self.rows])

    def place(self, index: int) -> str:
        return f"{self.name}, line {self.lines[index].number}"

    def top(self) -> Top:
        if self.options.header is False:
            return Top(0, False)
        if self.has_row_names(1) and not any(map(is_number, self.rows[0])):
            return Top(0, True)
        if (known := self._known_header()) is not None:
            self._refuse_edges_above(known)
            self._refuse_units_below(known)
            return Top(known, True)
        titles = self._titles()
        if self.options.header:
            return Top(titles, True)
        return self._guess(titles)

    def has_row_names(self, first: int) -> bool:
        """R's write.table quotes the header and each row's name, and does not name that column."""
        header, body = self.rows[first - 1], self.rows[first:]
        if len(header) < 2 or not body or any(len(row) != len(header) + 1 for row in body):
            return False
        is_quoted = all(line.text.startswith('"') for line in self.lines[first - 1 :])
        is_numbered = len({row[0] for row in body if row[0].isdigit()}) == len(body)
        # A writer that quotes everything would also quote a weight that has no name.
        is_all_quoted = self.lines[first].text.endswith('"') and is_number(body[0][-1])
        return is_quoted and is_numbered and not is_all_quoted

    def _known_header(self) -> int | None:
        """The first row with such names as Source and Target, or with those asked for."""
        asked = [*self.options.columns, self.options.weight or "0"]
        asked = [name for name in asked if not name.isdigit()]
        for index, row in enumerate(self.rows[:_MOST_TITLES]):
            if asked and all(position_of(name, row) is not None for name in asked):
                return index
            if (ends := named_ends(row)) and not self._is_sentence(index):
                is_edge = self._recurs(index, ends) or self._has_siblings(index, ends)
                return None if is_edge and not self.options.header else index
            if self._is_numeric(index) and width_of(row) == self.width:
                break
        return None

    def _is_sentence(self, index: int) -> bool:
        """Whether spaces cut a title, such as "Trips from A to B", into too many cells."""
        widest = max(map(len, self.rows[index + 1 :]), default=0)
        return self.separator == " " and len(self.rows[index]) > widest > 0

    def _titles(self) -> int:
        """The leading rows that cannot be edges, or that an empty line sets apart."""
        titles = 0
        for index, row in enumerate(self.rows[: min(_MOST_TITLES, len(self.rows) - 1)]):
            if all(map(is_number, filter(None, row[:2]))) or self._recurs(index, (0, 1)):
                break
            is_odd = width_of(row) != self.width and self._are_numbers_below(index)
            is_apart = self._is_above_gap(index) and (
                width_of(row) != self.width or self._are_numbers_below(index)
            )
            if is_apart or (index == titles and (width_of(row) < 2 or is_odd)):
                titles = index + 1
        # A header with one name too few, or one above an empty line, is still a header.
        return titles - (
            titles > 0 and self._heads_numbers(titles - 1) and self._is_numeric(titles)
        )

    def _guess(self, first: int) -> Top:
        row = self.rows[first]
        if self._recurs(first, (0, 1)):
            return Top(first, False)
        if self._heads_numbers(first):
            if self._heads_numbers(first + 1) and not self._recurs(first + 1, (0, 1)):
                raise InputError(
                    f"{self.place(first + 1)}: text stands above the numbers on more than one "
                    "line; use --skip-lines for titles, or --no-header if they are edges"
                )
            return Top(first, True, _AS_HEADER)
        if len(row) > 2 and not row[0] and all(row[1:3]):
            return Top(first, True, "read as a header, above row numbers")
        if list(row) == list(map(str, range(len(row)))):
            return self._under_numbers(first)
        if any(map(is_number, row)):
            return Top(first, False)
        # v1 and v2 with nothing below them are an edge, but from_bank and to_bank are not.
        can_head = first + 1 < len(self.rows) or all("_" in name for name in row[:2])
        is_named = len(row) > 1 and sound_like_columns(row)
        if can_head and is_named and not self._has_siblings(first, (0, 1)):
            return Top(first, True, _AS_HEADER)
        return Top(first, False, "read as an edge; use --header if it names the columns")

    def _under_numbers(self, first: int) -> Top:
        """The row is 0,1 and so on, which is what pandas calls columns that have no names."""
        below = self.rows[first + 1 :]
        ids = [cell for row in below for cell in row[:2]]
        if len(below) > 1 and not any(map(is_number, ids)):
            return Top(first, True, _AS_HEADER)
        is_stray = "0" not in ids and len(ids) > 2.5 * len(set(ids))
        is_from_pandas = self.lines[first].number == 1 and (self.separator != " " or is_stray)
        doubt = (
            "read as an edge; use --header if it is the header that pandas gives unnamed columns"
        )
        return Top(first, False, doubt if below and is_from_pandas else "")

    def _heads_numbers(self, index: int) -> bool:
        """Whether a row is all text, above a column that is mostly numbers or dates."""
        row, below = self.rows[index], self.rows[index + 1 :]
        if width_of(row) != self.width or self.width < 2 or any(map(_VALUE.fullmatch, row)):
            return False
        columns = [column for column, name in enumerate(row) if name.lower() not in _NO_VALUE]
        values = Counter(
            column
            for each in below
            for column in columns
            if column < len(each) and _VALUE.fullmatch(each[column])
        )
        return 2 * max(values.values(), default=0) > len(below)

    def _refuse_edges_above(self, header: int) -> None:
        if self._are_numbers_below(header, named_ends(self.rows[header]) or (0, 1)):
            return
        for index in reversed(range(header)):
            if self._is_above_gap(index):
                return
            if width_of(self.rows[index]) == self.width and all(self.rows[index][:2]):
                raise InputError(
                    f"{self.place(index)}: this could be an edge, or a title above the header on "
                    f"line {self.lines[header].number}; use --no-header, or --skip-lines "
                    f"{self.lines[header].number - 1}"
                )

    def _refuse_units_below(self, header: int) -> None:
        index, ends = header + 1, named_ends(self.rows[header]) or (0, 1)
        below = self.rows[index + 1 :]
        if self.options.header or len(below) < 2 or self._recurs(index, ends):
            return
        if all(
            self._is_numeric(each, ends) for each in range(index + 1, len(self.rows))
        ) and not any(map(is_number, self.rows[index])):
            raise InputError(
                f"{self.place(index)}: {shown(self.lines[index].text)} could be an edge, or units "
                f"or a second header; use --header, or --skip-lines {self.lines[index].number}"
            )

    def _is_numeric(self, index: int, ends: tuple[int, int] = (0, 1)) -> bool:
        row = self.rows[index]
        return len(row) > max(ends) and all(is_number(row[end]) for end in ends)

    def _are_numbers_below(self, index: int, ends: tuple[int, int] = (0, 1)) -> bool:
        below = range(index + 1, len(self.rows))
        return 2 * sum(self._is_numeric(each, ends) for each in below) > len(below)

    def _is_above_gap(self, index: int) -> bool:
        return self.lines[index].stop < self.lines[index + 1].start

    def _has_siblings(self, index: int, ends: tuple[int, int]) -> bool:
        """Whether names such as node1 and node2 belong to a series that goes on below them."""
        row = self.rows[index]
        return any(
            each[end] not in row and are_siblings(row[end], each[end])
            for each in self.rows[index + 1 :]
            for end in ends
            if end < len(each)
        )

    def _recurs(self, index: int, ends: tuple[int, int]) -> bool:
        """Whether a name in this row is an id further down, other than in a copy of the row."""
        row = self.rows[index]
        names = {
            row[end] for end in ends if end < len(row) and row[end] and not is_number(row[end])
        }
        return any(
            each[end] in names and each != row and not named_ends(each)
            for each in self.rows[index + 1 :]
            for end in ends
            if end < len(each)
        )
