"""Pajek networks: sections of arcs and edges, as pairs, as lists of neighbours or as a matrix."""

import re
from collections.abc import Iterator
from dataclasses import replace

from dicut_spec.errors import InputError
from dicut_streaming.reading.options import Options
from dicut_streaming.reading.rows.blocks import Log, Reading, Rows
from dicut_streaming.reading.rows.cells import as_number, shown
from dicut_streaming.reading.rows.columns import Columns
from dicut_streaming.reading.rows.words import PADDING
from dicut_streaming.reading.text.edge_lists import own_weight
from dicut_streaming.reading.text.layout import Declared, Layout
from dicut_streaming.reading.text.reader import TextReader, chunks
from dicut_streaming.reading.unpacking.decoding import count_lines, decoded
from dicut_streaming.reading.unpacking.stream import Stream

_HEADING = re.compile(rb"(?<![^\r\n])[ \t]*\*([^\r\n]*)(?:\r\n?|\n)")
_ROW = re.compile(rb"(?<![^\r\n])[ \t]*[^\s%#]")
_PAIRS, _LISTS = ("arcs", "edges"), ("arcslist", "edgeslist", "matrix")
# Data on the vertices, in a project file. Each has a *Vertices line of its own.
_VERTEX_DATA = ("partition", "vector", "permutation", "cluster", "hierarchy")


def pajek_rows(stream: Stream, options: Options, log: Log) -> Reading:
    reader = _Pajek(stream, options, log)
    for chunk in chunks(stream, reader.place):
        position = 0
        for heading in _HEADING.finditer(chunk) if b"*" in chunk else ():
            yield from reader.body(chunk[position : heading.start()])
            reader.begin(decoded(heading[1])[0])
            position = heading.end()
        yield from reader.body(chunk[position : -len(PADDING)])
    reader.end_section()


class _Pajek:
    def __init__(self, stream: Stream, options: Options, log: Log) -> None:
        self.name, self.line, self.options, self.log = stream.name, stream.line, options, log
        self.section = "network"
        self.section_rows = 0
        # In a two-mode network, the number of vertices of the first mode.
        self.first_mode = 0
        self.layout = Layout(
            columns=Columns(weight=own_weight(2, options, stream.name)),
            comments="%#",
            default_weight=True,
        )

    def place(self) -> str:
        return f"{self.name}, line {self.line}"

    @property
    def vertices(self) -> int | None:
        return self.layout.declared.vertices if self.layout.declared else None

    def begin(self, heading: str) -> None:
        self.end_section()
        section, *rest = heading.lower().split() or [""]
        if section == "vertices" and self.section in _VERTEX_DATA:
            section = self.section
        elif section in ("network", "vertices") and self.vertices is not None:
            raise InputError(f"{self.place()}: a second network begins; save each in its own file")
        elif section == "vertices":
            if not (rest and re.fullmatch("[0-9]{1,18}", rest[0])):
                raise InputError(f"{self.place()}: *Vertices needs the number of vertices")
            self.layout = replace(self.layout, declared=Declared(self.line, None, int(rest[0])))
            if rest[1:] and re.fullmatch("[0-9]{1,18}", rest[1]) and int(rest[1]) < int(rest[0]):
                self.first_mode = int(rest[1])
        elif section not in ("network", *_PAIRS, *_LISTS, *_VERTEX_DATA):
            raise InputError(f"{self.place()}: {shown('*' + heading)} is not a Pajek section")
        if is_two_mode := section == "matrix" and self.first_mode > 0:
            note = "read as a two-mode network, with an undirected edge for each non-zero entry"
            self.log.note("format", self.name, f"{self.place()}: {note}")
        self.layout = replace(self.layout, undirected=section.startswith("edges") or is_two_mode)
        self.section, self.section_rows, self.line = section, 0, self.line + 1

    def end_section(self) -> None:
        rows = self.first_mode or self.vertices
        if self.section == "matrix" and self.section_rows != rows:
            raise InputError(f"{self.place()}: the matrix has {self.section_rows} rows, not {rows}")

    def body(self, text: bytes) -> Iterator[Rows]:
        if self.section in _PAIRS:
            yield from self._pairs(text)
        elif self.section == "vertices":
            self._count_vertices(text)
        elif self.section in (*_LISTS, "network"):
            # These are rare and small, so each line is spelled out as pairs and read like them.
            for line in text.splitlines():
                if (cells := line.split()) and not cells[0].startswith((b"%", b"#")):
                    yield from self._spelled_out(cells)
                self.line += 1
            return
        self.line += count_lines(text)

    def _count_vertices(self, text: bytes) -> None:
        """Edges whose heading was lost must not pass for descriptions of vertices."""
        for row in _ROW.finditer(text):
            self.section_rows += 1
            if self.section_rows > (self.vertices or 0):
                raise InputError(
                    f"{self.name}, line {self.line + count_lines(text[: row.start()])}: *Vertices "
                    f"counts {self.vertices}, but has more rows; *Arcs or *Edges may be missing"
                )

    def _pairs(self, text: bytes) -> Iterator[Rows]:
        reader = TextReader(self.name, lambda: self.line, self.layout, self.options, self.log)
        return reader.read_chunk(text + PADDING)

    def _spelled_out(self, cells: list[bytes]) -> Iterator[Rows]:
        if self.section == "network":
            raise InputError(f"{self.place()}: this row is in no section, such as *Arcs")
        if self.section == "matrix":
            pairs = self._matrix_row(cells)
        else:
            pairs = [cells[0] + b" " + head + b"\n" for head in cells[1:]]
        reader = _OneLine(self.name, lambda: self.line, self.layout, self.options, self.log)
        return reader.read_chunk(b"".join(pairs) + PADDING)

    def _matrix_row(self, cells: list[bytes]) -> list[bytes]:
        self.section_rows += 1
        values = [as_number(decoded(cell)[0]) for cell in cells]
        if len(cells) != (columns := (self.vertices or 0) - self.first_mode) or None in values:
            which = " in the second part of this two-mode network" if self.first_mode else ""
            raise InputError(
                f"{self.place()}: expected {columns} numbers, one for each vertex{which}"
            )
        is_weighted = self.options.weight is not None
        return [
            b"%d %d %s\n" % (self.section_rows, head, cell * (is_weighted or value != 1))
            for head, (cell, value) in enumerate(
                zip(cells, values, strict=True), self.first_mode + 1
            )
            if value
        ]


class _OneLine(TextReader):
    """Reads pairs that all came from one line of the file."""

    def place(self, lines_on: int = 0) -> str:
        return f"{self.name}, line {self.first_line()}"
