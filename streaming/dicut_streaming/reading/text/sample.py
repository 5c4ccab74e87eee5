"""The first lines of a text file, and the separator that they use."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from dicut_spec.errors import InputError
from dicut_streaming.reading.options import Options
from dicut_streaming.reading.rows.names import named_ends
from dicut_streaming.reading.unpacking.decoding import decoded, tidy
from dicut_streaming.reading.unpacking.stream import HEAD_BYTES, Stream

SAMPLE_ROWS = 100
_LINE = re.compile(rb"([^\r\n]*)(\r\n?|\n|\Z)")
_OPENS_CELL = re.compile(r'(^|[,;|\t]) *"')
_SPACED_CELL = re.compile(r'"((?:[^"]|"")*)"(?![^ \t])|([^ \t]+)')
_NUMBER = re.compile(r"[-+]?[0-9]+(\.[0-9]*)?([eE][-+]?[0-9]+)?")
_NEEDS_CARE = re.compile(r'["#%{\x0b\x0c\x1c-\x1f]')
_CELL_LIMIT = 100_000


@dataclass(frozen=True)
class Line:
    """A line, or several that a quoted cell joins. `start` and `stop` are bytes of the head."""

    number: int
    start: int
    stop: int
    text: str


def lines_of(stream: Stream) -> Iterator[Line]:
    """The lines in view. Asking for more, of a file that has more, is an error."""
    for number, found in enumerate(_LINE.finditer(stream.head, 0, HEAD_BYTES), stream.line):
        if found.end() == HEAD_BYTES:
            raise OutOfView(
                f"{stream.name}, line {number}: no row ends within the limit of {HEAD_BYTES:,} "
                "bytes; if the lines before the rows are longer, use --skip-lines, and if a row "
                "holds all the tails, use --format transposed"
            )
        if found[0]:
            yield Line(number, found.start(), found.end(), decoded(found[1])[0])


class OutOfView(InputError):
    pass


def sample_of(
    stream: Stream, comments: str, most: int = SAMPLE_ROWS
) -> tuple[list[Line], list[Line]]:
    """The comments before the first row, and the first rows."""
    if (key := (comments, most)) not in stream.known:
        stream.known[key] = _sampled(stream, comments, most)
    remarks, rows = stream.known[key]
    return remarks, rows


def separator_in(stream: Stream, options: Options) -> str:
    """The separator that was given, or else the one that the sample shows."""
    comments = comment_marks(options)
    if options.separator is None and comments not in stream.known:
        stream.known[comments] = separator_of(sample_of(stream, comments)[1], stream.name)
    return options.separator or stream.known[comments]


def comment_marks(options: Options) -> str:
    return "#%" if options.comments is None else options.comments


def _sampled(stream: Stream, comments: str, most: int) -> tuple[list[Line], list[Line]]:
    remarks: list[Line] = []
    rows: list[Line] = []
    lines = lines_of(stream)
    try:
        for line in lines:
            if line.text.lstrip(" \t").startswith(tuple(comments)):
                remarks += [] if rows else [line]
            elif line.text.strip(' \t,;|"'):
                rows.append(_with_continuation(line, lines))
            if len(rows) == most:
                break
    except OutOfView:
        if not rows:
            raise
    return remarks, rows


@dataclass
class View:
    """More of a file's beginning than the sample, for when that leaves a doubt."""

    stream: Stream
    comments: str
    separator: str

    @property
    def is_all(self) -> bool:
        return self.stream.is_all_in_view

    @property
    def suffix(self) -> str:
        return self.stream.suffix

    @cached_property
    def count(self) -> int:
        """The rows that begin in view."""
        marks = re.escape(self.comments).encode()
        row = rb"(?<![^\r\n])[ \t]*+(?![" + marks + rb'\x1a])[ \t,;|"]*+[^\r\n]+'
        return len(re.findall(row, self.stream.head[:HEAD_BYTES]))

    def rows(self, most: int) -> list[list[str]]:
        lines = sample_of(self.stream, self.comments, most)[1]
        return [cut(line.text, self.separator) for line in lines]


def _with_continuation(line: Line, lines: Iterator[Line]) -> Line:
    parts, stop = [line.text], line.stop
    is_open = line.text.count('"') % 2 == 1 and _OPENS_CELL.search(line.text) is not None
    while is_open and (more := next(lines, None)):
        parts.append(more.text)
        stop, is_open = more.stop, more.text.count('"') % 2 == 0
    return Line(line.number, line.start, stop, "\n".join(parts))


def split(text: str, separator: str) -> list[str]:
    """The first cells of a line, as the tokenizer will see them."""
    return cut(text[:_CELL_LIMIT], separator)


def cut(text: str, separator: str) -> list[str]:
    """All the cells of a line."""
    text = text.replace("\n", " ")
    if text.isascii() and not _NEEDS_CARE.search(text):
        if separator == " ":
            return text.split()
        cells = text.split(separator)
        return [cell.strip(" \t") for cell in cells] if " " in text or "\t" in text else cells
    if separator != " ":
        try:
            cells = next(csv.reader([text], delimiter=separator, skipinitialspace=True))
        except csv.Error:
            cells = text.split(separator)
        return [tidy(cell).strip(" \t") for cell in cells]
    cells = []
    for quoted, bare in _SPACED_CELL.findall(text):
        if len(cells) >= 2 and bare.startswith(("#", "%", "{")):
            return cells + ["{}"] * bare.startswith("{")
        cells.append(tidy(bare or quoted.replace('""', '"')))
    return cells


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def width_of(cells: Sequence[str]) -> int:
    """The number of cells up to the last that is filled."""
    if cells and cells[-1]:
        return len(cells)
    return max((index + 1 for index, cell in enumerate(cells) if cell), default=0)


def usual(widths: Sequence[int]) -> int:
    """The commonest width. The last rows decide a tie, since titles come first."""
    return Counter(reversed(widths)).most_common(1)[0][0]


def separator_of(rows: Sequence[Line], name: str) -> str:
    """The separator that best explains the rows. " " stands for runs of spaces and tabs."""
    texts = [row.text for row in rows]
    marks = [mark for mark in "\t;,|" if any(mark in text for text in texts)]
    if not marks:
        return " "
    tables = {mark: [split(text, mark) for text in texts] for mark in [*marks, " "]}
    numeric = {mark: sum(map(_starts_with_numbers, table)) for mark, table in tables.items()}
    best = max(tables, key=numeric.__getitem__)
    if 2 * numeric[best] > len(rows):
        # Tabs alone keep an empty cell in its place, where a run of blanks would close the gap.
        tabs = tables.get("\t", [[]])
        is_tabbed = len({len(row) for row in tabs}) == 1 < len({len(row) for row in tables[" "]})
        return "\t" if best == " " and is_tabbed and numeric.get("\t") else best
    if all(row[2:] == ["{}"] for row in tables[" "]) and marks == [","]:
        return " "
    return _separator_of_names(tables, marks, f"{name}, line {rows[0].number}")


def _separator_of_names(tables: dict[str, list[list[str]]], marks: list[str], where: str) -> str:
    for mark in marks:
        for index, row in enumerate(tables[mark]):
            if named_ends(row) and not any(len(above) > 1 for above in tables[mark][:index]):
                return mark
    spaced = tables[" "]
    fits = {mark: sum(len(row) > 1 for row in tables[mark]) for mark in marks}
    most = max(fits.values())
    rivals = [mark for mark in marks if fits[mark] == most]
    if 2 * most < len(spaced) or (most < len(spaced) and _is_even_table(spaced, rivals[0])):
        return " "
    if rivals[0] != "\t" and all(_is_inside_both(row, rivals[0]) for row in spaced):
        rivals.append(" ")
    if len(rivals) > 1 and rivals[0] != "\t":
        raise InputError(
            f"{where}: the columns could be separated by {rivals[0]!r} or by {rivals[1]!r}; "
            "say which with --separator"
        )
    return rivals[0]


def _starts_with_numbers(row: Sequence[str]) -> bool:
    return len(row) > 1 and is_number(row[0]) and is_number(row[1])


def _is_even_table(spaced: Sequence[Sequence[str]], mark: str) -> bool:
    """Whether blanks cut all rows alike, and not just after each `mark`."""
    is_even = len({len(row) for row in spaced}) == 1 and len(spaced[0]) > 1
    return is_even and not any(row[0].endswith(mark) for row in spaced)


def _is_inside_both(row: Sequence[str], mark: str) -> bool:
    return len(row) == 2 and all(mark in cell.strip(mark) for cell in row)
