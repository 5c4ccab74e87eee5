"""LEDA's native format, as igraph writes it."""

import re
from collections.abc import Iterator

from dicut_streaming.reading.formats.lines import filled_lines, invalid
from dicut_streaming.reading.objects.attributed import PLAIN, Edge
from dicut_streaming.reading.options import Options
from dicut_streaming.reading.rows.blocks import Log
from dicut_streaming.reading.text.sample import is_number
from dicut_streaming.reading.unpacking.stream import Stream

_COUNT = r"([0-9]{1,18})"
_EDGE = r"([0-9]+)\s+([0-9]+)\s+[0-9]+\s+\|\{(.*)\}\|"


def leda_edges(stream: Stream, options: Options, log: Log) -> Iterator[Edge]:
    lines, number = filled_lines(stream, "#", log), stream.line

    def take(pattern: str, what: str) -> re.Match[str]:
        nonlocal number
        number, text = next(lines, (number, ""))
        if not (found := re.fullmatch(pattern, text.strip())):
            raise invalid(stream.name, number, "LEDA", f"expected {what}")
        return found

    for what in ("LEDA.GRAPH", "the type of the vertices", "the type of the edges"):
        take(".+", what)
    count = take(r"-[12]|" + _COUNT, "-1 for directed or -2 for undirected")[0]
    undirected = count == "-2"
    for _ in range(int(take(_COUNT, "the number of vertices")[0] if count[0] == "-" else count)):
        take(r"\|\{.*", "a vertex")
    for _ in range(int(take(_COUNT, "the number of edges")[0])):
        tail, head, label = take(_EDGE, "an edge, so it may be truncated").groups()
        yield number, tail, head, {"weight": label} if is_number(label) else PLAIN, undirected
    take("", "the end of the file")
