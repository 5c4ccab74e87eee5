"""The layout of rows that are edges: their header, their columns and how their ids are spelled."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from dicut_spec.errors import InputError
from dicut_streaming.reading.rows.cells import shown
from dicut_streaming.reading.rows.columns import Columns, choose, ignored_note
from dicut_streaming.reading.rows.ends import FirstRows
from dicut_streaming.reading.rows.names import named_ends
from dicut_streaming.reading.rows.profiles import Profile
from dicut_streaming.reading.text.counts import COUNT
from dicut_streaming.reading.text.header import Table
from dicut_streaming.reading.text.layout import Layout
from dicut_streaming.reading.text.sample import is_number, usual
from dicut_streaming.reading.text.spellings import spelling_of

_POINTED = re.compile(r"[0-9]+(\.[0-9]+([eE][-+][0-9]+)?|[eE][-+][0-9]+)")
# An arrow, or a date.
_NO_ID = re.compile(r"[-=]*[->→]|\d{4}-\d\d-\d\d.*|\d\d?[./]\d\d?[./]\d{4}.*")
_DICTIONARY = re.compile(r"""\{(\s*['"].*)?\}\s*$""")


def with_header(layout: Layout, table: Table, first_rows: FirstRows) -> Layout:
    layout, table = _with_attributes(layout, table)
    top, options = table.top(), table.options
    names = list(table.rows[top.titles]) if top.has_header else []
    first = top.titles + top.has_header
    body = table.rows[first:]
    where = table.place(top.titles)
    notes: dict[str, str | None] = dict(layout.notes)
    if top.has_header and table.has_row_names(first):
        names.insert(0, "")
        notes["numbers"] = (
            f"{where}: the header is one name short, so the rows begin with their names, as R "
            "writes them; see --columns"
        )
    widest = max(2, *map(len, table.rows[top.titles :]))
    width = max(2, len(names) or usual(list(map(len, body))))
    names += [""] * (widest - len(names)) if names else []
    if not options.columns and top.has_header:
        _refuse_overhang(table, first, names)
    # SNAP and KONECT say what their columns are.
    is_known = layout.declared is not None or layout.undirected or layout.attribute is not None

    def evidence(most: int) -> Sequence[Sequence[str]]:
        return () if is_known else body if most <= len(table.rows) else first_rows(most)[first:]

    columns = choose(names, widest, options, where, evidence)
    if (kind := columns.type) is not None:
        columns = columns.given_types({row[kind].lower() for row in body if len(row) > kind})
    spelling = _spelling(table, first, columns)
    notes["columns"] = ignored_note(columns, names, where)
    if top.titles:
        more = f" and the {top.titles - 1} below it" * (top.titles > 1)
        notes["title"] = f"{table.place(0)}: skipped {shown(table.lines[0].text)}{more} as a title"
    if top.doubt:
        notes["header"] = f"{where}: {shown(table.lines[top.titles].text)} is {top.doubt}"
    has_names = not all(is_number(row[0]) for row in body) and 0 in (columns.tail, columns.head)
    is_numbered = bool(names) and not names[0] and names[columns.tail].isdigit()
    return replace(
        layout,
        start=table.lines[first - 1].stop if first else 0,
        columns=columns,
        width=None
        if options.columns or (body and body[0][2:] == ["{}"] and table.separator != " ")
        else width,
        header=columns.named(names),
        numbered_header=table.lines[top.titles].text.encode() if is_numbered else b"",
        part_width=None if options.columns or is_known or not body else width,
        has_names=has_names,
        spelling=spelling,
        notes={kind: note for kind, note in notes.items() if note},
    )


def _with_attributes(layout: Layout, table: Table) -> tuple[Layout, Table]:
    """networkx ends each row with a dictionary, in which --weight may name a key."""
    if not all(
        _DICTIONARY.search(line.text) and row[2:3] and row[2].startswith("{")
        for line, row in zip(table.lines, table.rows, strict=True)
    ):
        return layout, table
    table = replace(table, rows=[[*row[:2], "{}"] for row in table.rows])
    if (weight := table.options.weight) is None or (weight.isdigit() and weight != "3"):
        return layout, table
    attribute = "weight" if weight == "3" else weight
    return replace(layout, attribute=attribute), replace(
        table, options=replace(table.options, weight="3")
    )


def _refuse_overhang(table: Table, first: int, names: Sequence[str]) -> None:
    body = table.rows[first:]
    firsts = Profile([row[0] for row in body])
    is_counting = firsts.values == [str(index + 1) for index in range(len(body))]
    if firsts.counts_up and len(body) > 2:
        # pandas counts from 0, and a selection leaves gaps. But the tails of a path count up too.
        is_path = all(row[1:2] == below[:1] for row, below in pairwise(body))
        is_counting = is_counting or not is_path
    is_overhanging = names[0] and len(table.rows[first - 1]) == table.width - 1
    if is_overhanging and is_counting and len(body) > 1:
        problem = "the rows have one column more than the header, perhaps their numbers"
        raise InputError(f"{table.place(first)}: {problem}; name the id columns with --columns")


def _spelling(table: Table, first: int, columns: Columns) -> str | None:
    """How the ids are spelled. Columns that can hardly hold ids are refused."""
    body = [row for row in table.rows[first:] if len(row) > max(columns.tail, columns.head)]
    if not body:
        return None
    tails, heads = ([row[end] for row in body] for end in (columns.tail, columns.head))
    spelling = spelling_of(tails + heads)
    problem = _doubt(tails, heads, table.width) or _doubt(heads, tails, table.width)
    # A column of whole floats may be a weight or a time, unless it is named or has no rival.
    if (
        problem
        and not table.options.columns
        and not (spelling and (table.width == 2 or (first and named_ends(table.rows[first - 1]))))
    ):
        raise InputError(f"{table.place(first)}: {problem}; name the id columns with --columns")
    return spelling


def _doubt(ids: Sequence[str], others: Sequence[str], width: int) -> str:
    """Why a column may not hold ids, given the other column of ids."""
    if all(map(_POINTED.fullmatch, ids)) and all(map(COUNT.fullmatch, others)):
        return (
            f"one column spells its ids like {shown(ids[0])} and the other like "
            f"{shown(others[0])}, so they would share no vertex"
        )
    if width > 2 and all(map(_NO_ID.fullmatch, ids)) and not all(map(_NO_ID.fullmatch, others)):
        return f"{shown(ids[0])} does not look like an id"
    return ""
