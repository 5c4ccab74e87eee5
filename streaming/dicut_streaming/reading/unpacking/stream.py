"""A file's bytes as a stream of pieces, with its beginning in view."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

from dicut_streaming.reading.options import Options
from dicut_streaming.reading.unpacking.compression import (
    PIECE_BYTES,
    Pieces,
    compression_of,
    unpacked,
)
from dicut_streaming.reading.unpacking.decoding import count_lines, transcoded, wide_encoding

HEAD_BYTES = 1 << 20
LINE_END = re.compile(rb"\r\n?|\n")
_UTF8_MARK = b"\xef\xbb\xbf"


@dataclass
class Stream:
    """`head` is the next HEAD_BYTES or more, or all that is left, and starts line `line`.

    `offset` is its place in the file, or None if the bytes are not the file's own.
    """

    name: str
    rest: Pieces
    head: bytes = b""
    line: int = 1
    offset: int | None = 0
    # What has been worked out from the head, for as long as that stays the same.
    known: dict[object, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.skip(0)

    def __iter__(self) -> Iterator[bytes]:
        return chain([self.head], self.rest)

    @property
    def is_all_in_view(self) -> bool:
        return len(self.head) < HEAD_BYTES

    @property
    def suffix(self) -> str:
        """The end of the file's name, which may tip the balance between two readings."""
        found = re.search(r"\.(\w+?)(\.txt)?(\.(gz|bz2|xz|zst))?$", self.name.lower())
        return found[1] if found else ""

    def skip(self, size: int) -> None:
        self.known = {}
        self.line += count_lines(self.head[:size])
        self.offset = None if self.offset is None else self.offset + size
        parts = [self.head[size:]]
        held = len(parts[0])
        while held < HEAD_BYTES and (piece := next(self.rest, None)) is not None:
            parts.append(piece)
            held += len(piece)
        self.head = b"".join(parts)

    def skip_lines(self, count: int) -> None:
        target = self.line + count
        while self.line < target and self.head:
            # The last byte in view may be the first half of a CRLF.
            size = len(self.head) - (self.head.endswith(b"\r") and not self.is_all_in_view)
            for line, end in enumerate(LINE_END.finditer(self.head, 0, size), self.line + 1):
                if line == target:
                    size = end.end()
                    break
            self.skip(size)


def unpack(stream: Stream) -> Stream:
    # Twice, because a web server may compress a compressed file again.
    for _ in range(2):
        if kind := compression_of(stream.head):
            pieces = evenly(unpacked(iter(stream), kind, stream.name))
            stream = Stream(stream.name, pieces, offset=None)
    return stream


def as_text(stream: Stream, options: Options) -> Stream:
    """The stream in an encoding that extends ASCII, from the first line that is to be read."""
    if encoding := options.encoding or wide_encoding(stream.head):
        stream = Stream(stream.name, transcoded(iter(stream), encoding, stream.name), offset=None)
    if stream.head.startswith(_UTF8_MARK):
        stream.skip(len(_UTF8_MARK))
    stream.skip_lines(options.skip_lines)
    return stream


def evenly(pieces: Pieces) -> Pieces:
    held = bytearray()
    for piece in pieces:
        held += piece
        while len(held) >= PIECE_BYTES:
            yield bytes(held[:PIECE_BYTES])
            del held[:PIECE_BYTES]
    yield bytes(held)
