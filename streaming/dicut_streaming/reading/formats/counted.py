"""The layouts of Matrix Market and DIMACS files, which declare their sizes."""

import re
from collections import Counter
from dataclasses import replace

from dicut_spec.errors import InputError
from dicut_streaming.reading.options import Options
from dicut_streaming.reading.rows.cells import shown
from dicut_streaming.reading.rows.columns import Columns
from dicut_streaming.reading.text.counts import COUNT
from dicut_streaming.reading.text.edge_lists import own_weight
from dicut_streaming.reading.text.layout import Declared, Layout
from dicut_streaming.reading.text.sample import Line, lines_of, sample_of
from dicut_streaming.reading.unpacking.stream import Stream

_VALUES = {"pattern": 0, "integer": 1, "real": 1, "double": 1, "complex": 2}
_IS_SYMMETRIC = {"general": False, "symmetric": True, "skew-symmetric": True, "hermitian": True}
_SIZES = re.compile(r"\s*([0-9]{1,18})\s+([0-9]{1,18})\s+([0-9]{1,18})\s*")
_PROBLEM = re.compile(r"\s*p\s+(?:\S+\s+)?([0-9]{1,18})\s+(?:([0-9]{1,18})\s+)??([0-9]{1,18})\s*")
_UNDIRECTED_ROW = re.compile(rb"(?<![^\r\n])[ \t]*e[ \t]+([0-9]+)[ \t]+([0-9]+)")


def matrix_market_layout(stream: Stream, options: Options) -> Layout:
    banner = _first_line(stream, "", "the %%MatrixMarket banner")
    where = f"{stream.name}, line {banner.number}"
    words = banner.text.lower().split()
    if not (
        len(words) == 5
        and words[1:3] == ["matrix", "coordinate"]
        and words[3] in _VALUES
        and words[4] in _IS_SYMMETRIC
    ):
        raise InputError(
            f"{where}: expected a banner such as '%%MatrixMarket matrix coordinate pattern "
            f"general', not {shown(banner.text)}"
        )
    line, (rows, columns, entries) = _sizes(stream)
    where = f"{stream.name}, line {line.number}"
    if rows != columns:
        raise InputError(
            f"{where}: a {rows} by {columns} matrix is not square, so it is no adjacency matrix; "
            f"--format edges --skip-lines {line.number} reads its entries as edges"
        )
    return Layout(
        start=line.stop,
        columns=Columns(weight=own_weight(2, options, where)),
        comments="%",
        width=2 + _VALUES[words[3]],
        values=tuple(range(2, 2 + _VALUES[words[3]])),
        undirected=_IS_SYMMETRIC[words[4]],
        declared=Declared(line.number, entries, rows),
    )


def _sizes(stream: Stream) -> tuple[Line, list[int]]:
    """The Network Repository puts the sizes in a comment, in this order or in KONECT's."""
    line = _first_line(stream, "%", "the row of sizes")
    remarks, rows = sample_of(stream, "%")
    stated = _numbers(line.text)
    ids = [int(cell) for row in rows[1:] for cell in row.text.split()[:2] if COUNT.fullmatch(cell)]
    if not stated or stated[0] != stated[1] or max(ids, default=0) > stated[0]:
        for remark in reversed(remarks):
            if (sizes := _numbers(remark.text.lstrip("% \t"))) and sizes != stated:
                is_reversed = sizes[0] != sizes[1] == sizes[2]
                return remark, sizes[::-1] if is_reversed else sizes
    if not stated:
        raise InputError(
            f"{stream.name}, line {line.number}: expected rows, columns and entries, not "
            f"{shown(line.text)}"
        )
    return line, stated


def _numbers(text: str) -> list[int]:
    return list(map(int, sizes.groups())) if (sizes := _SIZES.fullmatch(text)) else []


def dimacs_layout(stream: Stream, options: Options) -> Layout:
    line = _first_line(stream, "c#%", "the problem line")
    where = f"{stream.name}, line {line.number}"
    if not (sizes := _PROBLEM.fullmatch(line.text)):
        raise InputError(f"{where}: expected 'p NAME VERTICES EDGES', not {shown(line.text)}")
    # In PACE's two-layer graphs, each layer has its own count.
    declared = Declared(line.number, int(sizes[3]), int(sizes[1]) + int(sizes[2] or 0))
    # Lines that begin with n describe a vertex.
    comments = "cn#%"
    if any(row.text.lstrip()[0].isdigit() for row in sample_of(stream, comments, 2)[1][1:]):
        columns = Columns(weight=own_weight(2, options, where))
        return Layout(line.stop, columns, comments=comments, undirected=True, declared=declared)
    layout = Layout(
        start=line.stop,
        columns=Columns(tail=1, head=2, weight=own_weight(3, options, where), type=0),
        comments=comments,
        types={"a": False, "e": True},
        declared=declared,
        refuses_mirrors=options.directed is None,
    )
    return (
        _once_each(layout, stream) if layout.refuses_mirrors and stream.is_all_in_view else layout
    )


def _once_each(layout: Layout, stream: Stream) -> Layout:
    """Many coloring instances list each edge in both directions, and count it once or twice."""
    pairs = Counter(_UNDIRECTED_ROW.findall(stream.head))
    if (
        not pairs
        or any(pairs[head, tail] != count for (tail, head), count in pairs.items())
        or all(tail == head for tail, head in pairs)
    ):
        return layout
    declared = layout.declared
    if declared and declared.rows and 2 * declared.rows == pairs.total():
        declared = replace(declared, rows=pairs.total())
    note = (
        f"{stream.name}: each edge is listed in both directions, so each row is read as one arc; "
        "see --undirected"
    )
    return replace(
        layout, types={"a": False, "e": False}, declared=declared, notes={"mirrors": note}
    )


def _first_line(stream: Stream, comments: str, what: str) -> Line:
    for line in lines_of(stream):
        if line.text.strip() and not line.text.lstrip().startswith(tuple(comments)):
            return line
    raise InputError(f"{stream.name}: the file ends before {what}, so it may be truncated")
