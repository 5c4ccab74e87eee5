"""Matrix Market's dense form, which lists the entries column by column."""

import re
from collections.abc import Iterator

from dicut_spec.errors import InputError
from dicut_streaming.reading.formats.lines import filled_lines, invalid
from dicut_streaming.reading.objects.attributed import Edge
from dicut_streaming.reading.options import Options
from dicut_streaming.reading.rows.blocks import Log
from dicut_streaming.reading.rows.squares import entry
from dicut_streaming.reading.unpacking.stream import Stream

_TITLE = "as a dense Matrix Market file"
_BANNER = re.compile(rb"(?i)[^\r\n]*array\s+(?:integer|real|double)\s+(general|symmetric)")
_SQUARE = re.compile(r"\s*([0-9]{1,9})\s+\1\s*")


def dense_edges(stream: Stream, options: Options, log: Log) -> Iterator[Edge]:
    banner, lines = _BANNER.match(stream.head.lstrip()), filled_lines(stream, "%", log)
    number, text = next(lines, (stream.line, ""))
    if not (banner and (sizes := _SQUARE.fullmatch(text))):
        raise InputError(
            f"{stream.name}, line {number}: a dense adjacency matrix must be square, real, and "
            "general or symmetric; save it in coordinate format"
        )
    size, is_symmetric = int(sizes[1]), banner[1].lower() == b"symmetric"
    for column in range(1, size + 1):
        for row in range(column if is_symmetric else 1, size + 1):
            number, text = next(lines, (number, "none"))
            if text != "0" and (value := entry(text.strip())) != 0:
                if value is None:
                    raise invalid(stream.name, number, _TITLE, "an entry is missing or no number")
                yield number, row, column, {"weight": text.strip()}, is_symmetric
    if extra := next(lines, None):
        raise invalid(stream.name, extra[0], _TITLE, "there are too many entries")
