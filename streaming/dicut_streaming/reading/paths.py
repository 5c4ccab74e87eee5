"""Files and pipes as parts of a graph, and the pieces into which a file can be split."""

import hashlib
import os
import secrets
import stat
import sys
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, nullcontext
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import BinaryIO

from dicut_spec.errors import InputError
from dicut_streaming.reading.formats.pajek import pajek_rows
from dicut_streaming.reading.formats.parquet import parquet_rows, row_groups
from dicut_streaming.reading.formats.recognition import (
    ATTRIBUTED,
    LAYOUTS,
    WEIGHTED,
    Recognised,
    recognise,
)
from dicut_streaming.reading.formats.stored import STORED, stored_rows
from dicut_streaming.reading.objects.attributed import attributed_rows
from dicut_streaming.reading.options import Options, with_own_weight
from dicut_streaming.reading.rows.blocks import Log, Part, Reading
from dicut_streaming.reading.rows.mirrors import MIRRORED, Mirrors
from dicut_streaming.reading.text.layout import Layout
from dicut_streaming.reading.text.reader import TextReader
from dicut_streaming.reading.text.tokenizer import MAX_LINE_BYTES
from dicut_streaming.reading.unpacking.compression import PIECE_BYTES, Pieces
from dicut_streaming.reading.unpacking.stream import LINE_END, Stream, unpack


class File(Part):
    """A path, or "-" for standard input."""

    def __init__(self, path: str | os.PathLike[str], options: Options) -> None:
        self.options = options
        self.path = None if os.fspath(path) == "-" else Path(path).absolute()
        name = "standard input" if self.path is None else os.fspath(path)
        self.name = name if name.isprintable() and name else ascii(name)
        self.size, self.rereadable, self.is_spent = None, False, False
        self.stamp = self._stamp()
        self.split_layout: Layout | None = None
        if self.stamp is not None:
            self.size, self.rereadable = self.stamp[0], True

    def _stamp(self) -> tuple[int, int, int] | None:
        """What changes with a regular file's content. A pipe has no stamp."""
        if self.path is None:
            return None
        try:
            status = os.stat(self.path)
        except (OSError, ValueError) as error:
            raise self._unreadable(error) from None
        if stat.S_ISDIR(status.st_mode):
            raise InputError(f"{self.name}: this is a folder; name the files in it")
        stamp = status.st_size, status.st_mtime_ns, status.st_ctime_ns
        return stamp if stat.S_ISREG(status.st_mode) else None

    def _unreadable(self, error: Exception) -> InputError:
        return InputError(f"{self.name}: cannot read: {getattr(error, 'strerror', None) or error}")

    @contextmanager
    def opened(self) -> Iterator[BinaryIO]:
        """The file, which must be unchanged before and after."""
        if self.is_spent:
            raise InputError(f"{self.name}: a pipe cannot be read again; save it to a file first")
        if self.path is None and sys.stdin is None:
            raise InputError("standard input is closed")
        self.is_spent = not self.rereadable
        self._refuse_change()
        try:
            with open(self.path, "rb") if self.path else nullcontext(sys.stdin.buffer) as file:
                yield file
        except OSError as error:
            raise self._unreadable(error) from None
        except InputError:
            # A change explains whatever else went wrong.
            self._refuse_change()
            raise
        self._refuse_change()

    def _refuse_change(self) -> None:
        if self.rereadable and self._stamp() != self.stamp:
            raise InputError(f"{self.name}: the file changed while it was being read") from None

    def fingerprint(self) -> str:
        if self.stamp is None:
            return secrets.token_hex(16)
        with self.opened() as file:
            digest = hashlib.sha256(file.read(PIECE_BYTES))
        # The time of a change of status is left out: a copy that keeps its dates is the same file.
        digest.update(f"({self.stamp[:2]}, {self.options.fingerprint()})".encode())
        return digest.hexdigest()

    def rows(self, log: Log) -> Reading:
        with self.opened() as file:
            done, mirrors = log.done, Mirrors()
            found = self._recognise(file, log)
            if found.format == "parquet":
                log.done = done
                blocks = parquet_rows(file, self.name, self.size or 0, None, self.options, log)
            else:
                blocks = _rows_of(found, mirrors, log)
            with closing(blocks):
                for rows in blocks:
                    mirrors.add(rows)
                    yield rows
            if mirrors.are_complete:
                log.note("mirrors", self.name, f"{self.name}: {MIRRORED}")

    def _recognise(self, file: BinaryIO, log: Log) -> Recognised:
        # A file that keeps growing must not keep a pass going.
        stream = unpack(Stream(self.name, _pieces(file, self.size or None, log)))
        found = recognise(stream, self.options, log)
        if found.format == "parquet" and (stream.offset is None or not self.rereadable):
            raise InputError(f"{self.name}: Parquet must be a file, neither piped nor compressed")
        return found

    def survey(self, log: Log) -> None:
        with self.opened() as file:
            if (found := self._recognise(file, Log())).format in LAYOUTS:
                _layout(found).confirm_header(self.name, log)

    def split(self, count: int, alone: bool) -> Sequence[Part]:
        if self.size is None or count < 2:
            return [self]
        with self.opened() as file:
            found = self._recognise(file, log := Log())
            if found.format == "parquet":
                groups = row_groups(file, self.name)
                cuts = sorted({groups * index // count for index in range(count + 1)})
                return [RowGroups(self, range(*ends)) for ends in pairwise(cuts)] or [self]
            stream = found.stream
            # The pieces would not repeat what recognising the file had to say.
            layout = _layout(found) if found.format in LAYOUTS and not log.notes() else None
            if (
                layout is None
                or layout.has_multiline_cells
                or layout.attribute
                or (start := stream.offset) is None
            ):
                return [self]
            # A declared count of rows can be checked only if the totals of edges reveal it.
            is_countable = alone and layout.columns.weight is None and layout.columns.type is None
            is_counted = layout.declared or (
                layout.possible_counts and layout.possible_counts.is_likely
            )
            if is_counted and not is_countable:
                return [self]
            self.split_layout = layout if is_countable else None
            aims = (start + (self.size - start) * index // count for index in range(1, count))
            cuts = sorted({start, self.size, *(_line_start(file, aim, start) for aim in aims)})
        return [ByteRange(self, layout, *ends) for ends in pairwise(cuts)] or [self]

    def confirm_totals(self, edges: int, self_loops: int, log: Log) -> None:
        self._refuse_change()
        if layout := self.split_layout:
            directed = self.options.directed
            undirected = layout.undirected if directed is None else not directed
            rows = edges // (1 + undirected) + self_loops
            if layout.values and layout.declared and rows < (layout.declared.rows or 0):
                # The missing rows may be stored zeros, which only a pass of its own can count.
                deque(self.rows(Log()), 0)
            else:
                layout.confirm_rows(rows, self.name, log)


def _layout(found: Recognised) -> Layout:
    """Leaves the stream at the first row."""
    layout = LAYOUTS[found.format](found.stream, found.options)
    found.stream.skip(layout.start)
    return layout


def _rows_of(found: Recognised, mirrors: Mirrors, log: Log) -> Reading:
    stream, format, options = found.stream, found.format, found.options
    if format in LAYOUTS:
        layout = _layout(found)
        layout.confirm_header(stream.name, log)
        reader = TextReader(stream.name, lambda: stream.line, layout, options, log)
        yield from reader.read(stream)
        if layout.refuses_mirrors and mirrors.are_complete:
            raise InputError(f"{stream.name}: {MIRRORED}, and --undirected counts both")
        layout.confirm_rows(reader.rows, stream.name, log)
    elif format == "pajek":
        yield from pajek_rows(stream, options, log)
    elif format in STORED:
        yield from stored_rows(stream, format, options, log)
    else:
        options = with_own_weight(options) if format in WEIGHTED else options
        edges = (ATTRIBUTED | WEIGHTED)[format](stream, options, log)
        yield from attributed_rows(
            stream.name, "edge" if format == "json" else "line", edges, options, log
        )


class ByteRange(Part):
    """Whole lines of a plain text file."""

    def __init__(self, file: File, layout: Layout, start: int, stop: int) -> None:
        self.file, self.layout, self.start, self.stop = file, layout, start, stop
        self.name, self.size = file.name, stop - start

    def fingerprint(self) -> str:
        return f"{self.file.fingerprint()}:{self.start}:{self.stop}"

    def rows(self, log: Log) -> Reading:
        reader = TextReader(self.name, cache(self._first_line), self.layout, self.file.options, log)
        with self.file.opened() as file:
            file.seek(self.start)
            yield from reader.read(_pieces(file, self.size, log), self.stop != self.file.size)

    def _first_line(self) -> int:
        with self.file.opened() as file:
            before = Stream(self.name, _pieces(file, self.start, Log()))
            before.skip_lines(self.start)
            return before.line


class RowGroups(Part):
    """Consecutive row groups of a Parquet file."""

    def __init__(self, file: File, groups: range) -> None:
        self.file, self.groups, self.name, self.size = file, groups, file.name, file.size

    def fingerprint(self) -> str:
        return f"{self.file.fingerprint()}:{self.groups}"

    def rows(self, log: Log) -> Reading:
        options = self.file.options
        with self.file.opened() as file:
            yield from parquet_rows(file, self.name, self.size or 0, self.groups, options, log)


def _pieces(file: BinaryIO, size: int | None, log: Log) -> Pieces:
    left = sys.maxsize if size is None else size
    while piece := file.read(min(PIECE_BYTES, left)):
        left -= len(piece)
        log.done += len(piece)
        yield piece


def _line_start(file: BinaryIO, position: int, otherwise: int) -> int:
    file.seek(position)
    end = LINE_END.search(file.read(MAX_LINE_BYTES))
    return position + end.end() if end and end.end() < MAX_LINE_BYTES else otherwise
