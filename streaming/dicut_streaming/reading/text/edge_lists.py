"""The layout of an edge list: plain, CSV, TSV, SNAP, KONECT, Gephi or rudy."""

import re
from collections.abc import Sequence
from dataclasses import replace

from dicut_spec.errors import InputError
from dicut_streaming.reading.options import Options
from dicut_streaming.reading.rows.cells import shown
from dicut_streaming.reading.rows.columns import Columns, weight_column
from dicut_streaming.reading.text.counts import COUNT, possible_counts, rows_of_counts
from dicut_streaming.reading.text.header import Table
from dicut_streaming.reading.text.layout import Declared, Layout
from dicut_streaming.reading.text.sample import (
    Line,
    View,
    comment_marks,
    is_number,
    sample_of,
    separator_in,
    split,
    width_of,
)
from dicut_streaming.reading.text.tabular import with_header
from dicut_streaming.reading.unpacking.stream import Stream

_EXCEL_SEPARATOR = re.compile(rb'"?sep=([\t,;|:])"?[,; \t]*(\r\n?|\n)', re.IGNORECASE)
_KONECT = re.compile(r"%\s*(sym|asym|bip)\s+\w+\W*")
_KONECT_COUNTS = re.compile(r"%\s*([0-9]{1,18})(\s+[0-9]+){0,2}\W*")
_SNAP_COUNTS = re.compile(r"#\s*Nodes:\s*[0-9]+\s+Edges:\s*([0-9]{1,18})\W*")
_AS_EDGES = "; --format edges reads the rows as they are"


def stated_separator(stream: Stream, options: Options) -> Options:
    """The options with the separator in Excel's sep= line, which is skipped."""
    if found := _EXCEL_SEPARATOR.match(stream.head):
        stream.skip(found.end())
        return replace(options, separator=options.separator or found[1].decode())
    return options


def edge_list_layout(stream: Stream, options: Options) -> Layout:
    options = stated_separator(stream, options)
    comments = comment_marks(options)
    remarks, lines = sample_of(stream, comments)
    if not lines:
        return Layout(comments=comments, has_names=True, width=2)
    separator = separator_in(stream, options)
    rows = [split(line.text, separator) for line in lines]
    table = Table(stream.name, lines, rows, separator, options)
    view = View(stream, comments, separator)
    layout = Layout(
        separator=separator,
        comments=comments,
        has_multiline_cells=any("\n" in line.text for line in lines),
    )
    if options.format is None:
        layout = _with_remarks(layout, remarks, table)
    is_open = options.format is None and options.header is None and layout.declared is None
    may_be_rudy = is_open and not layout.undirected and options.columns in ((), ("1", "2"))
    if options.format == "rudy" or (may_be_rudy and _looks_like_rudy(table)):
        return _rudy(layout, table)
    if is_open and (counts := rows_of_counts(table, view)):
        return _below_counts(layout, table, view, counts)
    layout = with_header(layout, table, view.rows)
    return replace(layout, possible_counts=possible_counts(table)) if is_open else layout


def _below_counts(layout: Layout, table: Table, view: View, counts: int) -> Layout:
    last = table.lines[counts - 1]
    note = (
        f"{table.place(0)}: {shown(table.lines[0].text)} is read as a count and not as an edge, "
        f"as with --skip-lines {last.number}; each row below is one arc, unless --undirected"
    )
    declared = possible_counts(table)
    below = replace(table, lines=table.lines[counts:], rows=table.rows[counts:])
    layout = with_header(layout, below, lambda most: view.rows(most + counts)[counts:])
    return replace(
        layout,
        start=layout.start or last.stop,
        declared=declared and replace(declared, escape=_AS_EDGES),
        notes={"counts": note, **layout.notes},
    )


def is_described(remarks: Sequence[Line]) -> bool:
    """Whether the comments are those of KONECT or SNAP."""
    return any(
        _KONECT.fullmatch(each.text) or _SNAP_COUNTS.fullmatch(each.text) for each in remarks
    )


def _with_remarks(layout: Layout, remarks: Sequence[Line], table: Table) -> Layout:
    """What the comments of KONECT and SNAP say."""
    konect = _KONECT.fullmatch(remarks[0].text) if remarks else None
    if konect and konect[1] == "bip":
        raise InputError(
            f"{table.name}, line {remarks[0].number}: in a bipartite KONECT file the two columns "
            "number different vertices; --format edges reads them as the same"
        )
    declared, notes = None, {}
    for index, remark in enumerate(remarks):
        counts = _KONECT_COUNTS if konect and index == 1 else _SNAP_COUNTS
        if found := counts.fullmatch(remark.text):
            declared = Declared(remark.number, int(found[1]), None, _AS_EDGES)
        if re.match(r"#\s*Undirected", remark.text) and table.options.directed is None:
            notes["undirected"] = (
                f"{table.name}, line {remark.number}: each row is read as one arc, though this "
                "comment says undirected; use --undirected unless both directions are listed"
            )
    undirected = konect is not None and konect[1] == "sym"
    return replace(layout, undirected=undirected, declared=declared, notes=notes)


def _counts_in(row: Sequence[str]) -> tuple[int, int] | None:
    if width_of(row) == 2 and all(map(COUNT.fullmatch, row[:2])):
        return int(row[0]), int(row[1])
    return None


def _looks_like_rudy(table: Table) -> bool:
    """Two counts above rows of three numbers: in an edge list, the rows would be alike."""
    below = table.rows[1:]
    triples = [width_of(row) == 3 and all(map(is_number, row[:3])) for row in below]
    # Only a row that was cut short may be narrower.
    is_regular = bool(triples) and triples[0] and all(map(_is_wide, below[:-1]))
    return _counts_in(table.rows[0]) is not None and is_regular


def _is_wide(row: Sequence[str]) -> bool:
    return width_of(row) > 2


def _rudy(layout: Layout, table: Table) -> Layout:
    if (counts := _counts_in(table.rows[0])) is None:
        raise InputError(f"{table.place(0)}: a rudy file begins with its vertex and edge counts")
    weight = own_weight(2, table.options, table.place(0))
    is_weighted = any(map(_is_wide, table.rows))
    is_unused = is_weighted and weight is None and not table.options.columns
    escape = "; if it is not a rudy file and that line is an edge, use --format edges"
    return replace(
        layout,
        start=table.lines[0].stop,
        columns=Columns(weight=weight),
        width=2 + is_weighted,
        undirected=True,
        declared=Declared(table.lines[0].number, counts[1], counts[0], escape),
        unused_weight=2 if is_unused else None,
    )


def own_weight(index: int, options: Options, where: str) -> int | None:
    """The column that --weight names, in a format that keeps its weights in column `index`."""
    weight = weight_column([""] * index + ["weight"], index + 2, options, where)
    if weight is not None and weight < index:
        raise InputError(f"{where}: the weights begin in column {index + 1}; use --weight weight")
    return weight
