"""UCINET's DL files: a matrix or half of one, an edge list or a node list."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from dicut_spec.errors import InputError
from dicut_streaming.reading.formats.lines import Lines, filled_lines, invalid
from dicut_streaming.reading.objects.attributed import PLAIN, Edge
from dicut_streaming.reading.options import Options
from dicut_streaming.reading.rows.blocks import Log
from dicut_streaming.reading.rows.cells import shown
from dicut_streaming.reading.rows.squares import entry
from dicut_streaming.reading.unpacking.stream import Stream

_TITLE = "UCINET DL"
_WORD = re.compile(r'"([^"]*)"|([^\s,;]+)')
_DATA = re.compile(r"(.*?)\bdata\s*:(.*)", re.IGNORECASE)
_LABELS = re.compile(r"\b(?:(row|col|column|matrix|level)\s+)?labels\s*:", re.IGNORECASE)
_EMBEDDED = re.compile(r"\b(?:(row|col|column)\s+)?labels\s*[=:]?\s*embedded\s*:?", re.IGNORECASE)
_SETTING = re.compile(r"\b(n|nr|nc|nm|format|diagonal)\b\s*[=:]?\s*(\w+)", re.IGNORECASE)
_FORMS = {
    "fm": "fullmatrix",
    "uh": "upperhalf",
    "lh": "lowerhalf",
    "el1": "edgelist1",
    "nl1": "nodelist1",
}


@dataclass
class _Header:
    name: str
    size: int
    form: str
    has_diagonal: bool
    labels: list[str]
    # Whether the data hold the labels of the rows, and those of the columns.
    has_side: bool
    has_top: bool
    # Embedded labels are the same in any case.
    spellings: dict[str, str] = field(default_factory=dict)

    def vertex(self, word: str, line: int) -> str:
        if self.has_side or (self.labels and not word.isdecimal()):
            label = self.spellings.setdefault(word.casefold(), word)
            if len(self.spellings) <= self.size:
                return label
        elif word.isdecimal() and len(word) < 19 and 1 <= int(word) <= self.size:
            return self.labels[int(word) - 1] if self.labels else str(int(word))
        raise invalid(
            self.name, line, _TITLE, f"{shown(word)} is not one of its {self.size} vertices"
        )


def ucinet_edges(stream: Stream, options: Options, log: Log) -> Iterator[Edge]:
    lines = filled_lines(stream, "", log)
    above: list[str] = []
    number = stream.line
    for number, text in lines:
        if found := _DATA.match(text):
            header = _header(stream.name, number, "\n".join([*above, found[1]]))
            rows = _rows(number, found[2], lines)
            is_list = header.form in ("edgelist1", "nodelist1")
            return _listed(header, rows) if is_list else _matrix(header, rows)
        above.append(text)
    raise invalid(stream.name, number, _TITLE, "it ends before DATA:, so it may be truncated")


def _words(text: str) -> list[str]:
    return [quoted or bare for quoted, bare in _WORD.findall(text)]


def _rows(number: int, first: str, lines: Lines) -> Iterator[tuple[int, list[str]]]:
    yield number, _words(first)
    yield from ((number, _words(text)) for number, text in lines)


def _header(name: str, line: int, text: str) -> _Header:
    embedded = {(kind or "").lower()[:3] for kind in _EMBEDDED.findall(text)}
    front, *sections = _LABELS.split(_EMBEDDED.sub("\n", text))
    # A setting may follow the labels, on a line of its own.
    later = re.compile(r"^\s*(?:format|diagonal)\s*[=:].*", re.IGNORECASE | re.MULTILINE)
    lists = {
        (kind or "row").lower()[:3]: _words(later.sub("", words))
        for kind, words in zip(sections[::2], sections[1::2], strict=True)
    }
    stated = " ".join([front, *later.findall(text)])
    settings = {key.lower(): value.lower() for key, value in _SETTING.findall(stated)}
    form = _FORMS.get(form := settings.get("format", "fm"), form)
    size = settings.get("n", settings.get("nr", ""))
    labels = lists.get("row", lists.get("col", []))
    is_two_mode = settings.get("nc", size) != size or lists.get("col", labels) != labels
    if form not in _FORMS.values() or is_two_mode or settings.get("nm", "1") != "1":
        raise InputError(
            f"{name}: of {_TITLE} files, only one one-mode network is read, as "
            f"{', '.join(_FORMS.values())}; export it so, or as Pajek"
        )
    if not re.fullmatch("[0-9]{1,18}", size) or len(labels) not in (0, int(size)):
        raise invalid(name, line, _TITLE, "N must give the number of vertices, and of any labels")
    spellings = {label.casefold(): label for label in labels}
    # Labels that are not distinct cannot stand for their vertices.
    labels = labels if len(spellings) == len(labels) else []
    has_diagonal = settings.get("diagonal") != "absent"
    return _Header(
        name,
        int(size),
        form,
        has_diagonal,
        labels,
        bool(embedded & {"", "row"}),
        bool(embedded & {"", "col"}),
        spellings,
    )


def _listed(header: _Header, rows: Iterator[tuple[int, list[str]]]) -> Iterator[Edge]:
    for number, words in rows:
        if words in ([], ["!"]):
            continue
        tail = header.vertex(words[0], number)
        if header.form == "nodelist1":
            yield from (
                (number, tail, header.vertex(word, number), PLAIN, False) for word in words[1:]
            )
        elif len(words) > 3 or (value := entry(words[2]) if words[2:] else 1) is None:
            raise invalid(header.name, number, _TITLE, "expected two vertices and perhaps a number")
        elif value and len(words) > 1:
            data = {"weight": words[2]} if words[2:] else PLAIN
            yield number, tail, header.vertex(words[1], number), data, False


def _matrix(header: _Header, rows: Iterator[tuple[int, list[str]]]) -> Iterator[Edge]:
    """A row of the matrix may run over several lines."""
    words = ((number, word) for number, row in rows for word in row)
    size, number = header.size, 0

    def take() -> str:
        nonlocal number
        number, word = next(words, (number, None))
        if word is None:
            raise invalid(
                header.name, number, _TITLE, "the matrix ends early, so it may be truncated"
            )
        return word

    top = [take() for _ in range(size)] if header.has_top else header.labels
    known = {label.casefold(): label for label in top}
    for row in range(size):
        side = take() if header.has_side else ""
        if header.has_side and header.has_top and side.casefold() not in known:
            raise invalid(header.name, number, _TITLE, f"no column has the label {shown(side)}")
        tail = (
            known[side.casefold()]
            if header.has_side and header.has_top
            else top[row]
            if top
            else row + 1
        )
        columns = {"upperhalf": range(row, size), "lowerhalf": range(row + 1)}.get(
            header.form, range(size)
        )
        for column in columns:
            if (column == row and not header.has_diagonal) or (word := take()) == "0":
                continue
            if (value := entry(word)) is None:
                raise invalid(header.name, number, _TITLE, f"{shown(word)} is not a number")
            if value:
                yield (
                    number,
                    tail,
                    top[column] if top else column + 1,
                    {"weight": word},
                    header.form != "fullmatrix",
                )
    if extra := next(words, None):
        raise invalid(header.name, extra[0], _TITLE, f"the matrix has more than {size} rows")
