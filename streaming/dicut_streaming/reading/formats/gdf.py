"""GDF, as GUESS and Gephi write it: a table of vertices, then one of edges."""

import re
from collections.abc import Iterator

from dicut_streaming.reading.formats.lines import filled_lines, invalid
from dicut_streaming.reading.objects.attributed import Edge
from dicut_streaming.reading.options import Options
from dicut_streaming.reading.rows.blocks import Log
from dicut_streaming.reading.rows.cells import shown
from dicut_streaming.reading.unpacking.stream import Stream

_HEADING = re.compile(r'\s*"?(node|edge)def\s*>(.*)', re.IGNORECASE)
_COLUMN = re.compile(r"""\s*["']?([^\s"']*)(?:.*\bdefault\s+["']?([^"']*))?""", re.IGNORECASE)
_CELL = r"""[ ]*(?:"((?:[^"]|"")*)"|'((?:[^'\\]|\\.|'')*)'|([^{0}]*))[ ]*(?:{0}|\Z)"""
_IS_UNDIRECTED = {"true": False, "1": False, "false": True, "0": True}


def gdf_edges(stream: Stream, options: Options, log: Log) -> Iterator[Edge]:
    """An edge is undirected unless its column `directed` says otherwise."""
    columns: dict[str, str] | None = None
    cell, number = re.compile(""), stream.line
    for number, text in filled_lines(stream, "", log):
        if heading := _HEADING.match(text):
            separator = options.separator or next((mark for mark in ",;\t" if mark in text), ",")
            cell = re.compile(_CELL.format(re.escape(separator)))
            columns = _columns(heading[2], separator) if heading[1].lower() == "edge" else None
        elif columns is not None:
            cells = ["".join(parts).strip() for parts in cell.findall(text)]
            given = {name: value for name, value in zip(columns, cells, strict=False) if value}
            if any(cells[len(columns) :]) or len(columns) < 2:
                if not text.startswith("#"):
                    raise invalid(
                        stream.name,
                        number,
                        "GDF",
                        f"edgedef> names {len(columns)} columns, but there are more",
                    )
            elif len(given) > 1 or not text.startswith("#"):
                yield _edge(stream.name, number, columns, given, options)
    if columns is None:
        raise invalid(stream.name, number, "GDF", "it ends before edgedef>, so it may be truncated")


def _columns(definitions: str, separator: str) -> dict[str, str]:
    """Each column's name, and its default."""
    each = re.sub(r"\(.*?\)", "", definitions).split(separator)
    found = [column for text in each if text.strip() and (column := _COLUMN.match(text))]
    return {column[1].lower(): (column[2] or "").strip() for column in found}


def _edge(
    name: str, number: int, columns: dict[str, str], given: dict[str, str], options: Options
) -> Edge:
    data = {column: default for column, default in columns.items() if default} | given
    tail, head = ("node1", "node2") if {"node1", "node2"} <= columns.keys() else list(columns)[:2]
    if (undirected := _IS_UNDIRECTED.get(data.get("directed", "false").lower())) is None:
        raise invalid(
            name, number, "GDF", f"directed is {shown(data['directed'])}, not true or false"
        )
    if options.weight and options.weight.lower() in data:
        data[options.weight] = data[options.weight.lower()]
    return number, data.get(tail, ""), data.get(head, ""), data, undirected
