"""The layout of an edge list: plain, CSV, TSV, SNAP, KONECT, Gephi or rudy."""

import re
from collections.abc import Sequence
from dataclasses import replace

from dicut_spec.errors import InputError
from dicut_streaming.reading.options import Options
from dicut_streaming.reading.rows.cells import shown
from dicut_streaming.reading.rows.columns import Columns, choose, ignored_note, weight_column
from dicut_streaming.reading.text.header import Table
from dicut_streaming.reading.text.layout import Declared, Layout
from dicut_streaming.reading.text.sample import (
    Line,
    is_number,
    sample_of,
    separator_of,
    split,
    usual,
    width_of,
)
from dicut_streaming.reading.unpacking.stream import Stream

_EXCEL_SEPARATOR = re.compile(rb'"?sep=([\t,;|:])"?[,; \t]*(\r\n?|\n)', re.IGNORECASE)
_KONECT = re.compile(r"%\s*(sym|asym|bip)\s+\w+\W*")
_KONECT_COUNTS = re.compile(r"%\s*([0-9]{1,18})(\s+[0-9]+){0,2}\W*")
_SNAP_COUNTS = re.compile(r"#\s*Nodes:\s*[0-9]+\s+Edges:\s*([0-9]{1,18})\W*")
_COUNT = re.compile("[0-9]{1,18}")
_POINTED = re.compile(r"[0-9]+(\.[0-9]+([eE][-+][0-9]+)?|[eE][-+][0-9]+)")
# An arrow, or a date.
_NO_ID = re.compile(r"[-=]*[->→]|\d{4}-\d\d-\d\d.*|\d\d?[./]\d\d?[./]\d{4}.*")
_AS_EDGES = "; --format edges reads the rows as they are"


def edge_list_layout(stream: Stream, options: Options) -> Layout:
    separator = options.separator
    if found := _EXCEL_SEPARATOR.match(stream.head):
        separator = separator or found[1].decode()
        stream.skip(found.end())
    comments = "#%" if options.comments is None else options.comments
    remarks, lines = sample_of(stream, comments)
    if not lines:
        return Layout(comments=comments, has_names=True, width=2)
    separator = separator or separator_of(lines, stream.name)
    rows = [split(line.text, separator) for line in lines]
    table = Table(stream.name, lines, rows, separator, options)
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
    layout = _with_header(layout, table)
    return replace(layout, possible_counts=_possible_counts(table)) if is_open else layout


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
    if width_of(row) == 2 and all(map(_COUNT.fullmatch, row[:2])):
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


def _possible_counts(table: Table) -> Declared | None:
    if (counts := _counts_in(table.rows[0])) is None:
        return None
    ids = [cell for row in table.rows[1:] for cell in row[:2]]
    if all(_COUNT.fullmatch(cell) and int(cell) <= counts[0] for cell in ids) and counts[1] > 2:
        return Declared(table.lines[0].number, counts[1], counts[0])
    return None


def _with_header(layout: Layout, table: Table) -> Layout:
    top, options = table.top(), table.options
    names = list(table.rows[top.titles]) if top.has_header else []
    first = top.titles + top.has_header
    body = table.rows[first:]
    where = table.place(top.titles)
    widest = max(2, *map(len, table.rows[top.titles :]))
    names += [""] * (widest - len(names)) if names else []
    columns = choose(names, widest, options, where)
    if (kind := columns.type) is not None:
        columns = columns.given_types({row[kind].lower() for row in body if len(row) > kind})
    if not options.columns:
        _refuse_doubtful_columns(table, first, columns, top.has_header)
    notes = {**layout.notes, "columns": ignored_note(columns, names, where)}
    if top.titles:
        more = f" and the {top.titles - 1} below it" * (top.titles > 1)
        notes["title"] = f"{table.place(0)}: skipped {shown(table.lines[0].text)}{more} as a title"
    if top.doubt:
        notes["header"] = f"{where}: {shown(table.lines[top.titles].text)} is {top.doubt}"
    width = max(2, len(table.rows[top.titles]) if names else usual(list(map(len, body))))
    has_names = not all(is_number(row[0]) for row in body) and 0 in (columns.tail, columns.head)
    return replace(
        layout,
        start=table.lines[first - 1].stop if first else 0,
        columns=columns,
        width=None if options.columns else width,
        header=(names[columns.tail], names[columns.head]) if names else None,
        has_names=has_names,
        notes={kind: note for kind, note in notes.items() if note},
    )


def _refuse_doubtful_columns(table: Table, first: int, columns: Columns, has_header: bool) -> None:
    body = [row for row in table.rows[first:] if len(row) > max(columns.tail, columns.head)]
    if not body:
        return
    tails, heads = ([row[end] for row in body] for end in (columns.tail, columns.head))
    problem = _doubt(tails, heads, table.width) or _doubt(heads, tails, table.width)
    is_counting = [row[0] for row in body] == [str(index + 1) for index in range(len(body))]
    is_overhanging = has_header and len(table.rows[first - 1]) == table.width - 1
    if is_overhanging and is_counting and len(body) > 1:
        problem = "the rows have one column more than the header, perhaps their numbers"
    if problem:
        raise InputError(f"{table.place(first)}: {problem}; name the id columns with --columns")


def _doubt(ids: Sequence[str], others: Sequence[str], width: int) -> str:
    """Why a column may not hold ids, given the other column of ids."""
    if all(map(_POINTED.fullmatch, ids)) and all(map(_COUNT.fullmatch, others)):
        return (
            f"one column spells its ids like {shown(ids[0])} and the other like "
            f"{shown(others[0])}, so they would share no vertex"
        )
    if width > 2 and all(map(_NO_ID.fullmatch, ids)) and not all(map(_NO_ID.fullmatch, others)):
        return f"{shown(ids[0])} does not look like an id"
    return ""
