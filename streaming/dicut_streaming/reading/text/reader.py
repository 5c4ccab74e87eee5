"""The rows of a text file, read chunk by chunk according to its layout."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial

import numpy as np

from dicut_spec.errors import InputError
from dicut_streaming.edges import BATCH_EDGES, Keys
from dicut_streaming.reading.options import Options
from dicut_streaming.reading.rows.blocks import Flags, Log, Rows
from dicut_streaming.reading.rows.cells import Cells, shown
from dicut_streaming.reading.rows.joins import without_headers
from dicut_streaming.reading.rows.keys import EMPTY, FIRST_HASH, PENDING, fill_pending
from dicut_streaming.reading.rows.words import PADDING
from dicut_streaming.reading.text import tokenizer
from dicut_streaming.reading.text.layout import Layout
from dicut_streaming.reading.text.row_checks import RowChecks
from dicut_streaming.reading.text.spellings import Attribute, are_zero, as_integers
from dicut_streaming.reading.text.tokenizer import MAX_LINE_BYTES, Widths
from dicut_streaming.reading.unpacking.decoding import CODE_PAGE_NOTE, decoded, tidy_names
from dicut_streaming.reading.unpacking.stream import LINE_END

_LONG_LINE = "the line is longer than the limit of {:,} bytes"
_PROBLEMS = {
    tokenizer.OPEN_QUOTE: "a quote is never closed",
    tokenizer.BROKEN_QUOTE: "a quote is not closed on its line, and an id cannot span lines",
    tokenizer.CONTROL_BYTE: "there is a control character, so the file is damaged, is not text, "
    "or needs --encoding",
    tokenizer.LONG_LINE: _LONG_LINE.format(MAX_LINE_BYTES),
}


def chunks(
    pieces: Iterable[bytes], place: Callable[[], str], limit: int | None = None
) -> Iterator[bytes]:
    """Runs of whole lines, each followed by PADDING."""
    rest, limit = b"", limit or MAX_LINE_BYTES
    for piece in pieces:
        # A CR at the very end may be the first half of a CRLF.
        cut = piece.rfind(b"\n") + 1
        cut = piece.rfind(b"\r", cut, -1) + 1 or cut
        if cut:
            yield b"".join([rest, memoryview(piece)[:cut], PADDING])
            rest = b""
        rest += piece[cut:]
        if len(rest) > limit + 1:
            raise InputError(f"{place()}: {_LONG_LINE.format(limit)}")
    # DOS ended a text file with Ctrl-Z.
    if rest := rest.removesuffix(b"\x1a"):
        yield rest + b"\n" + PADDING


class TextReader:
    """Reads consecutive chunks. `first_line` is asked for only when a message needs it."""

    def __init__(
        self, name: str, first_line: Callable[[], int], layout: Layout, options: Options, log: Log
    ) -> None:
        self.name, self.first_line, self.layout = name, first_line, layout
        self.options, self.log = options, log
        self.lines = self.rows = 0
        self.unfinished = b""
        self.checks = RowChecks(name, layout, options, log)
        self.attribute = None if layout.attribute is None else Attribute(layout.attribute)
        weight = layout.columns.weight if layout.unused_weight is None else layout.unused_weight
        self.roles = (layout.columns.tail, layout.columns.head, weight, layout.columns.type)
        self.wanted = sorted({role for role in self.roles if role is not None} | {*layout.values})
        self.tokenize = partial(
            tokenizer.tokenize,
            kinds=tokenizer.byte_kinds(layout.separator, layout.comments),
            gap=tokenizer.BLANK if layout.separator == " " else tokenizer.SEPARATOR,
            wanted=np.array(self.wanted, np.int64),
        )
        self.widths = np.empty(BATCH_EDGES, np.int32)
        self.names = np.empty(0, np.uint8)
        for kind, note in layout.notes.items():
            log.note(kind, name, note)

    def place(self, lines_on: int = 0) -> str:
        return f"{self.name}, line {self.first_line() + self.lines + lines_on}"

    def read(self, pieces: Iterable[bytes], is_cut: bool = False) -> Iterator[Rows]:
        """All the rows. `is_cut` says that the file goes on after these pieces."""
        for chunk in chunks(pieces, self.place):
            yield from self.read_chunk(self.attribute.as_column(chunk) if self.attribute else chunk)
        if self.attribute and not self.attribute.is_found and self.rows:
            raise InputError(
                f"{self.name}: no edge has the attribute {shown(self.attribute.name)} that "
                "--weight names"
            )
        if self.unfinished:
            cause = ", or its cell has several lines, which one worker can read but several cannot"
            raise InputError(f"{self.place()}: {_PROBLEMS[tokenizer.OPEN_QUOTE]}{cause * is_cut}")

    def read_chunk(self, chunk: bytes) -> Iterator[Rows]:
        chunk, self.unfinished = self.unfinished + chunk, b""
        position, stop = 0, len(chunk) - len(PADDING)
        if len(self.names) < len(chunk):
            self.names = np.empty(2 * len(chunk), np.uint8)
        while position < stop:
            keys = np.empty((len(self.wanted), min(BATCH_EDGES, stop // 2 + 1)), np.uint64)
            count, end, lines, used, status = self._scan(chunk, position, keys, self.widths)
            if lines > count and self.options.comments is None:
                self.checks.comments(chunk[position:end], self.place)
            if self.layout.numbered_header:
                self.checks.numbered_header(chunk[position:end], self.place)
            if count:
                line_of = partial(self._line_of, chunk, position)
                yield from self._rows(keys, count, self.names[:used].tobytes(), line_of)
            position, self.lines, self.rows = end, self.lines + lines, self.rows + count
            if status == tokenizer.OPEN_QUOTE and stop - position <= MAX_LINE_BYTES:
                self.unfinished = chunk[position:stop]
                return
            if status != tokenizer.FINE:
                text = shown(_text_at(chunk, position))
                raise InputError(f"{self.place()}: {_PROBLEMS[status]}: {text}")

    def _scan(
        self, chunk: bytes, position: int, keys: Keys, widths: Widths
    ) -> tuple[int, int, int, int, int]:
        text, stop = np.frombuffer(chunk, np.uint8), len(chunk) - len(PADDING)
        widths = widths[: keys.shape[1]]
        return self.tokenize(text, position, stop, cells=keys, widths=widths, names=self.names)

    def _line_of(self, chunk: bytes, position: int, row: int) -> tuple[str, str]:
        """The place and the text of a row, found by reading up to it again."""
        keys = np.empty((len(self.wanted), row), np.uint64)
        _, position, lines, _, _ = self._scan(chunk, position, keys, self.widths.copy())
        marks = re.escape(self.layout.comments + "\0")
        filler = re.compile(f'[ \t]*[{marks}].*|[ \t"{re.escape(self.layout.separator)}]*')
        while filler.fullmatch(_text_at(chunk, position)) and (
            end := LINE_END.search(chunk, position)
        ):
            position, lines = end.end(), lines + 1
        return self.place(lines), _text_at(chunk, position)

    def _rows(
        self, keys: Keys, count: int, names: bytes, line_of: Callable[[int], tuple[str, str]]
    ) -> Iterator[Rows]:
        layout = self.layout
        names, is_legacy = tidy_names(names)
        if is_legacy:
            self.log.note("encoding", self.name, f"{self.name}: {CODE_PAGE_NOTE}")
        pending = keys[:, :count] == PENDING if names and layout.spelling == "plain" else None
        fill_pending(keys, count, names)
        by_column = dict(zip(self.wanted, keys[:, :count], strict=True))
        tails, heads, weights, types = (
            None if role is None else by_column[role] for role in self.roles
        )
        assert tails is not None
        assert heads is not None
        cells = Cells(tails, heads, weights, types, names, lambda row: line_of(row)[0])
        if pending is not None and cells.largest_id >= FIRST_HASH:
            cells = self._respelled(cells, pending)
        if weights is not None and layout.default_weight:
            weights[weights == EMPTY] = 1
        self.checks.rows(cells, self.widths[:count], lambda row: line_of(row)[1])
        kept: Cells | None = cells
        if layout.values:
            kept = self._without_zeros(cells, [by_column[column] for column in layout.values])
        elif layout.has_names is not None and self.options.header is not False:
            kept = without_headers(cells, layout.header, self.name, self.log)
        if kept is not None:
            kept.weights = kept.weights if layout.unused_weight is None else None
            yield kept.rows(self.log, layout.undirected, self.options.directed, layout.types)

    def _respelled(self, cells: Cells, pending: Flags) -> Cells:
        """Among plain numbers, an id such as 2.0 or 1e+05 is the number that it stands for."""
        if (names := as_integers(cells.names)) == cells.names:
            return cells
        keys = np.where(pending, PENDING, EMPTY)
        fill_pending(keys, keys.shape[1], names)
        tails, heads = (
            np.where(pending[slot], keys[slot], old)
            for slot, old in zip(
                map(self.wanted.index, (self.layout.columns.tail, self.layout.columns.head)),
                cells.columns,
                strict=False,
            )
        )
        changed = (tails != cells.tails) | (heads != cells.heads)
        if changed.any() and not self.log.has_noted("floats", self.name):
            row = int(changed.argmax())
            label = cells.text(
                cells.tails[row] if tails[row] != cells.tails[row] else cells.heads[row]
            )
            note = f"{cells.place(row)}: ids such as {shown(label)} are read as whole numbers"
            self.log.note("floats", self.name, note)
        return Cells(tails, heads, cells.weights, cells.types, cells.names + names, cells.place)

    def _without_zeros(self, cells: Cells, values: Sequence[Keys]) -> Cells | None:
        zero = np.logical_and.reduce([are_zero(each, cells.names) for each in values])
        if not zero.any():
            return cells
        self.log.note("zeros", self.name, f"{self.name}: its stored zeros are not edges")
        return cells.without(zero)


def _text_at(chunk: bytes, position: int) -> str:
    end = LINE_END.search(chunk, position)
    return decoded(chunk[position : end.start() if end else position])[0]
