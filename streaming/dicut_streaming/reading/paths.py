"""Files and pipes as parts of a graph, and the pieces into which a file can be split."""

import hashlib
import os
import secrets
import stat
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import BinaryIO

from dicut_spec.errors import InputError
from dicut_streaming.reading.formats.markup import markup_rows
from dicut_streaming.reading.formats.pajek import pajek_rows
from dicut_streaming.reading.formats.parquet import parquet_rows, row_groups
from dicut_streaming.reading.formats.recognition import LAYOUTS, is_parquet, text_format
from dicut_streaming.reading.options import Options
from dicut_streaming.reading.rows.blocks import Log, Part, Reading
from dicut_streaming.reading.text.layout import Layout
from dicut_streaming.reading.text.reader import TextReader
from dicut_streaming.reading.text.tokenizer import MAX_LINE_BYTES
from dicut_streaming.reading.unpacking.compression import PIECE_BYTES, Pieces
from dicut_streaming.reading.unpacking.stream import LINE_END, Stream, as_text, unpack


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
            done = log.done
            stream, format = self._recognise(file, log)
            if format == "parquet":
                log.done = done
                yield from parquet_rows(file, self.name, self.size or 0, None, self.options, log)
            elif format == "pajek":
                yield from pajek_rows(stream, self.options, log)
            elif format in LAYOUTS:
                layout = self._layout(stream, format)
                reader = TextReader(self.name, lambda: stream.line, layout, self.options, log)
                yield from reader.read(stream)
                layout.confirm_rows(reader.rows, self.name, log)
            else:
                yield from markup_rows(stream, format, self.options, log)

    def _recognise(self, file: BinaryIO, log: Log) -> tuple[Stream, str]:
        # A file that keeps growing must not keep a pass going.
        stream = unpack(Stream(self.name, _pieces(file, self.size or None, log)))
        if not is_parquet(stream, self.options):
            stream = as_text(stream, self.options)
            return stream, text_format(stream, self.options)
        if stream.offset is None or not self.rereadable:
            raise InputError(f"{self.name}: Parquet must be a file, neither piped nor compressed")
        return stream, "parquet"

    def _layout(self, stream: Stream, format: str) -> Layout:
        """Leaves the stream at the first row."""
        layout = LAYOUTS[format](stream, self.options)
        stream.skip(layout.start)
        return layout

    def split(self, count: int, alone: bool) -> Sequence[Part]:
        if self.size is None or count < 2:
            return [self]
        with self.opened() as file:
            stream, format = self._recognise(file, Log())
            if format == "parquet":
                groups = row_groups(file, self.name)
                cuts = sorted({groups * index // count for index in range(count + 1)})
                return [RowGroups(self, range(*ends)) for ends in pairwise(cuts)] or [self]
            layout = self._layout(stream, format) if format in LAYOUTS else None
            if layout is None or layout.has_multiline_cells or (start := stream.offset) is None:
                return [self]
            # A declared count of rows can be checked only if the totals of edges reveal it.
            is_countable = alone and layout.columns.weight is None and layout.columns.type is None
            if layout.declared and not is_countable:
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
            layout.confirm_rows(edges // (1 + undirected) + self_loops, self.name, log)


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
