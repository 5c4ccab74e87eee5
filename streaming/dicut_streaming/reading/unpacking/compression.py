"""gzip, bzip2, xz and zstd, told by their first bytes and unpacked in bounded pieces.

The file objects of bz2, lzma and zstandard take a damaged second stream, or a cut one, for the
end of the data. This module drives the decompressors itself so that both are errors.
"""

import re
from collections.abc import Callable, Iterator
from typing import Any

from dicut_spec.errors import InputError

# Just under 16 bytes for each edge of a batch, so that a typical piece makes one batch.
PIECE_BYTES = 15 << 16

Pieces = Iterator[bytes]

_MAGIC = {
    "gzip": rb"\x1f\x8b",
    "bzip2": rb"BZh[1-9](1AY&SY|\x17rE8P\x90|.{0,5}\Z)",
    "xz": rb"\xfd7zXZ",
    "zstd": rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18",
}


def compression_of(head: bytes) -> str | None:
    return next((kind for kind, magic in _MAGIC.items() if re.match(magic, head)), None)


def unpacked(pieces: Pieces, kind: str, name: str) -> Pieces:
    start, drain, damage = _codec(kind)
    stream = None
    try:
        for piece in pieces:
            # Zero bytes may pad the space between streams.
            while piece := piece if stream else piece.lstrip(b"\0"):
                stream = stream or start()
                piece = yield from drain(stream, piece)
                stream = None if stream.eof else stream
    except damage as error:
        raise InputError(f"{name}: the {kind} data is damaged ({error})") from None
    if stream:
        raise InputError(f"{name}: the {kind} data is truncated, as by an unfinished download")


def _codec(kind: str) -> tuple[Callable[[], Any], Callable[[Any, bytes], Any], type[Exception]]:
    """How to start a stream, how to feed it a piece and get the unused rest, and its error."""
    if kind == "gzip":
        import zlib

        return lambda: zlib.decompressobj(16 + zlib.MAX_WBITS), _drain_zlib, zlib.error
    if kind == "bzip2":
        import bz2

        return bz2.BZ2Decompressor, _drain, OSError
    if kind == "xz":
        import lzma

        return lzma.LZMADecompressor, _drain, lzma.LZMAError
    import zstandard

    return zstandard.ZstdDecompressor().decompressobj, _drain_zstd, zstandard.ZstdError


def _drain(stream: Any, piece: bytes) -> Any:
    yield stream.decompress(piece, PIECE_BYTES)
    while not (stream.eof or stream.needs_input):
        yield stream.decompress(b"", PIECE_BYTES)
    return stream.unused_data


def _drain_zlib(stream: Any, piece: bytes) -> Any:
    while piece and not stream.eof:
        yield stream.decompress(piece, PIECE_BYTES)
        piece = stream.unconsumed_tail
    return stream.unused_data


def _drain_zstd(stream: Any, piece: bytes) -> Any:
    # zstandard cannot cap its output, but 256 bytes unpack to 8 MiB at most.
    for start in range(0, len(piece), 256):
        yield stream.decompress(piece[start : start + 256])
        if stream.eof:
            return stream.unused_data + piece[start + 256 :]
    return b""
