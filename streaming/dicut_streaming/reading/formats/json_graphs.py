"""Graphs in JSON: node-link as in networkx and D3, networkx's adjacency, and Cytoscape's."""

import json
from collections.abc import Iterator
from typing import Any

from dicut_spec.errors import InputError
from dicut_streaming.reading.formats.lines import invalid, whole_text
from dicut_streaming.reading.objects.attributed import Edge
from dicut_streaming.reading.options import Options
from dicut_streaming.reading.rows.blocks import Log
from dicut_streaming.reading.rows.names import named_ends
from dicut_streaming.reading.unpacking.stream import Stream

_ADVICE = (
    "of JSON, only edges with a source and a target are read, as networkx.node_link_data gives "
    "them; load it in Python and pass the edges"
)


def json_edges(stream: Stream, options: Options, log: Log) -> Iterator[Edge]:
    document = _parsed(stream, whole_text(stream, "JSON", log))
    if isinstance(document, dict) and "edges" in _part(document, "graph"):
        document = document["graph"]
    directed = document.get("directed") if isinstance(document, dict) else None
    if directed is None and options.directed is None:
        log.note(
            "format",
            stream.name,
            f"{stream.name}: each JSON edge is read as one arc; see --undirected",
        )
    # An adjacency lists an undirected edge at both its ends.
    is_mirrored = directed is False and "adjacency" in document
    undirected = directed is False and not is_mirrored
    ends: dict[tuple[str, ...], tuple[int, int] | None] = {}
    for number, record in enumerate(_records(document, stream.name), 1):
        data = _part(record, "data") if "source" in _part(record, "data") else record
        keys = tuple(data) if isinstance(data, dict) else ()
        if keys not in ends:
            ends[keys] = (
                (keys.index("source"), keys.index("target"))
                if {"source", "target"} <= set(keys)
                else named_ends(keys)
            )
        if (found := ends[keys]) is None:
            raise InputError(f"{stream.name}, edge {number}: {_ADVICE}")
        tail, head = (_vertex(data[keys[end]]) for end in found)
        yield number, tail, head, data, undirected


def _parsed(stream: Stream, text: str) -> Any:
    """One document, or a list of those on each line."""
    try:
        try:
            return json.loads(text)
        except json.JSONDecodeError as error:
            if error.msg != "Extra data":
                raise
            return json.loads("[" + ",\n".join(filter(str.strip, text.split("\n"))) + "]")
    except (ValueError, RecursionError) as error:
        line = stream.line + getattr(error, "lineno", 1) - 1
        raise invalid(
            stream.name, line, "JSON", getattr(error, "msg", "it is past a limit")
        ) from None


def _part(record: object, key: str) -> dict[str, Any]:
    part = record.get(key) if isinstance(record, dict) else None
    return part if isinstance(part, dict) else {}


def _records(document: Any, name: str) -> list[Any]:
    if isinstance(document, list):
        return document
    if isinstance(document, dict):
        for records in (
            document.get("links"),
            document.get("edges"),
            _part(document, "elements").get("edges"),
        ):
            if isinstance(records, list):
                return [
                    {"source": each[0], "target": each[1]}
                    if isinstance(each, list) and len(each) == 2
                    else each
                    for each in records
                ]
        try:
            pairs = zip(document["nodes"], document["adjacency"], strict=True)
            return [
                {**edge, "source": node["id"], "target": edge["id"]}
                for node, edges in pairs
                for edge in edges
            ]
        except (KeyError, TypeError, ValueError):
            pass
    raise InputError(f"{name}: {_ADVICE}")


def _vertex(value: object) -> object:
    """D3 puts the whole vertex in place of its id, once it has drawn the graph."""
    return value.get("id", value.get("index")) if isinstance(value, dict) else value
