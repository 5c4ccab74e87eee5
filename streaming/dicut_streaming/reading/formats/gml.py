"""GML. networkx's parser merges repeated edges, and refuses values that igraph and yEd write."""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from dicut_spec.errors import InputError
from dicut_streaming.reading.formats.lines import invalid, whole_text
from dicut_streaming.reading.objects.attributed import Edge
from dicut_streaming.reading.options import Options
from dicut_streaming.reading.rows.blocks import Log
from dicut_streaming.reading.rows.cells import shown
from dicut_streaming.reading.unpacking.stream import Stream

_GAP = r"(?:\s++|#[^\n]*+)*+"
# igraph once wrote a quote within a string as \", while others end a string with a backslash.
_STRING = r'"(?:[^"\\]++|\\"(?!\s*+(?:\]|\n|\w++[ \t]++[-"\d\[]))|\\)*+"'
_ITEM = re.compile(
    rf'{_GAP}(?:([^\W\d][\w.-]*+){_GAP}({_STRING}|\[|[^\s\[\]"#]++)|(\])|(\Z)|(\S+))'
)
_INTEGER = re.compile(r"[-+]?[0-9]{1,100}(\.0*)?")

Record = dict[str, str]


@dataclass
class _Graph:
    values: Record = field(default_factory=dict)
    nodes: set[str] = field(default_factory=set)
    edges: list[tuple[int, Record]] = field(default_factory=list)


def gml_edges(stream: Stream, options: Options, log: Log) -> Iterator[Edge]:
    kept = {"id", "source", "target", "directed", "weight", "value", options.weight}
    graph = _parsed(stream, whole_text(stream, "GML", log), kept)
    for line, record in graph.edges:
        ends = [record.get(end, "") for end in ("source", "target")]
        for end in ends:
            if end not in graph.nodes:
                problem = f"no node has the id {shown(end)}" if end else "an edge lacks an end"
                raise invalid(stream.name, line, "GML", problem)
        directed = record.get("directed", graph.values.get("directed", "0"))
        if directed not in ("0", "1"):
            raise invalid(stream.name, line, "GML", "directed must be 0 or 1")
        # igraph writes NaN where an edge has no value.
        data = {key: value for key, value in record.items() if value.lower() != "nan"}
        yield line, ends[0], ends[1], data, directed == "0"


def _parsed(stream: Stream, text: str, kept: set[str | None]) -> _Graph:
    graphs: list[_Graph] = []
    path: list[str] = []
    record: Record = {}
    line, counted = stream.line, 0

    def line_at(position: int) -> int:
        nonlocal line, counted
        line, counted = line + text.count("\n", counted, position), position
        return line

    for item in _ITEM.finditer(text):
        key, value, closing, _, stray = item.groups()
        in_graph = path[:1] == ["graph"]
        if value == "[":
            path.append(key)
            graphs += [_Graph()] if path == ["graph"] else []
            record = {} if len(path) == 2 else record
        elif key:
            if key in kept and in_graph and len(path) < 3:
                (graphs[-1].values if len(path) == 1 else record)[key] = _value(value)
        elif closing and path:
            if path == ["graph", "edge"]:
                graphs[-1].edges.append((line_at(item.end()), record))
            elif path == ["graph", "node"]:
                if (node := record.get("id", "")) in graphs[-1].nodes or not node:
                    raise invalid(
                        stream.name, line_at(item.end()), "GML", "each node needs an id of its own"
                    )
                graphs[-1].nodes.add(node)
            path.pop()
        elif closing or stray or path:
            found = shown(closing or stray) if closing or stray else "the end of the file"
            raise invalid(
                stream.name,
                line_at(item.end()),
                "GML",
                f"expected a key and its value, found {found}",
            )
    if len(graphs) != 1:
        raise InputError(
            f"{stream.name}: this GML file holds {len(graphs)} graphs, where one is needed"
        )
    return graphs[0]


def _value(text: str) -> str:
    if text.startswith('"'):
        return html.unescape(text[1:-1])
    return str(int(text.partition(".")[0])) if _INTEGER.fullmatch(text) else text
