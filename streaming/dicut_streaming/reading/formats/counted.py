"""The layouts of Matrix Market and DIMACS files, which declare their sizes."""

import re

from dicut_spec.errors import InputError
from dicut_streaming.reading.options import Options
from dicut_streaming.reading.rows.cells import shown
from dicut_streaming.reading.rows.columns import Columns
from dicut_streaming.reading.text.edge_lists import own_weight
from dicut_streaming.reading.text.layout import Declared, Layout
from dicut_streaming.reading.text.sample import Line, lines_of
from dicut_streaming.reading.unpacking.stream import Stream

_VALUES = {"pattern": 0, "integer": 1, "real": 1, "double": 1, "complex": 2}
_IS_SYMMETRIC = {"general": False, "symmetric": True, "skew-symmetric": True, "hermitian": True}
_SIZES = re.compile(r"\s*([0-9]{1,18})\s+([0-9]{1,18})\s+([0-9]{1,18})\s*")
_PROBLEM = re.compile(r"\s*p\s+(?:\S+\s+)?([0-9]{1,18})\s+([0-9]{1,18})\s*")


def matrix_market_layout(stream: Stream, options: Options) -> Layout:
    banner = _first_line(stream, "", "the %%MatrixMarket banner")
    where = f"{stream.name}, line {banner.number}"
    words = banner.text.lower().split()
    if words[1:3] == ["matrix", "array"]:
        raise InputError(f"{where}: a dense matrix is not read; save it in coordinate format")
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
    line = _first_line(stream, "%", "the row of sizes")
    where = f"{stream.name}, line {line.number}"
    if not (sizes := _SIZES.fullmatch(line.text)):
        raise InputError(f"{where}: expected rows, columns and entries, not {shown(line.text)}")
    rows, columns, entries = map(int, sizes.groups())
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
        undirected=_IS_SYMMETRIC[words[4]],
        declared=Declared(line.number, entries, rows),
    )


def dimacs_layout(stream: Stream, options: Options) -> Layout:
    line = _first_line(stream, "c#%", "the problem line")
    where = f"{stream.name}, line {line.number}"
    if not (sizes := _PROBLEM.fullmatch(line.text)):
        raise InputError(f"{where}: expected 'p NAME VERTICES EDGES', not {shown(line.text)}")
    return Layout(
        start=line.stop,
        columns=Columns(tail=1, head=2, weight=own_weight(3, options, where), type=0),
        # Lines that begin with n describe a vertex.
        comments="cn#%",
        types={"a": False, "e": True},
        declared=Declared(line.number, int(sizes[2]), int(sizes[1])),
    )


def _first_line(stream: Stream, comments: str, what: str) -> Line:
    for line in lines_of(stream):
        if line.text.strip() and not line.text.lstrip().startswith(tuple(comments)):
            return line
    raise InputError(f"{stream.name}: the file ends before {what}, so it may be truncated")
