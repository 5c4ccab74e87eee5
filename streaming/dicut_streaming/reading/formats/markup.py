"""GML and GraphML, which networkx parses whole.

networkx merges or refuses repeated edges, forgets which way an undirected edge was written, and
reorders the edges. So it is shown a directed multigraph whose edges are numbered.
"""

import itertools
import re
import warnings
from typing import Any
from xml.etree import ElementTree

from dicut_spec.errors import InputError
from dicut_streaming.reading.objects.in_memory import Edge, attributed_rows
from dicut_streaming.reading.options import Options
from dicut_streaming.reading.rows.blocks import Log, Reading
from dicut_streaming.reading.rows.cells import one_line
from dicut_streaming.reading.unpacking.decoding import CODE_PAGE_NOTE, decoded
from dicut_streaming.reading.unpacking.stream import Stream

MAX_MARKUP_BYTES = 100 << 20

_GML_TOKEN = re.compile(r'"[^"]*"|#.*|\b(graph|edge)\s*\[|\b(directed|multigraph|key)\b')
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([\w.-]+)""")
_NAMESPACE = "{http://graphml.graphdrawing.org/xmlns}"

Parsed = tuple[Any, list[Edge], list[bool]]


def markup_rows(stream: Stream, format: str, options: Options, log: Log) -> Reading:
    text = _whole_text(stream, format, log)
    try:
        with warnings.catch_warnings(action="ignore"):
            graph, edges, undirected = _gml(text) if format == "gml" else _graphml(text)
    except Exception as error:
        # On a damaged file networkx lets through whatever its parser happens to raise.
        cause = one_line(error)
        cause = re.sub(r"at \((\d+), \d+\)", r"on line \1", cause).replace(
            "EOF", "the end of the file"
        )
        title = "GML" if format == "gml" else "GraphML"
        raise InputError(f"{stream.name}: this is not valid {title}: {cause}") from None
    yield from attributed_rows(stream.name, graph, edges, undirected, options, log)


def _whole_text(stream: Stream, format: str, log: Log) -> str:
    data = bytearray()
    for piece in stream:
        data += piece
        if len(data) > MAX_MARKUP_BYTES:
            raise InputError(
                f"{stream.name}: {format} is read whole, and this is past the limit of "
                f"{MAX_MARKUP_BYTES:,} bytes; save it as an edge list"
            )
    text, is_legacy = decoded(bytes(data))
    if is_legacy and (declared := _XML_ENCODING.match(data)):
        try:
            return data.decode(declared[1].decode())
        except (LookupError, UnicodeError):
            pass
    if is_legacy:
        log.note("encoding", stream.name, f"{stream.name}: {CODE_PAGE_NOTE}")
    return text


def _gml(text: str) -> Parsed:
    import networkx as nx

    numbers = itertools.count()

    def rewrite(token: re.Match[str]) -> str:
        if token[1] == "graph":
            return f"{token[0]} directed 1 multigraph 1 "
        if token[1] == "edge":
            return f"{token[0]} key {next(numbers)} "
        if token[0].startswith('"'):
            # networkx takes a string of several lines only in one arrangement.
            return token[0].replace("\n", " ") + "\n" * token[0].count("\n")
        return f"written_{token[2]}" if token[2] else ""

    text = _GML_TOKEN.sub(rewrite, re.sub("\r\n?", "\n", text))
    graph = nx.parse_gml(text.split("\n"), label="id")
    edges = _in_order(graph, next(numbers))
    default = graph.graph.get("written_directed", 0)
    flags = [data.get("written_directed", default) for _, _, data in edges]
    if any(flag not in (0, 1) for flag in flags):
        raise ValueError("directed must be 0 or 1")
    return graph, edges, [not flag for flag in flags]


def _graphml(text: str) -> Parsed:
    import networkx as nx

    root = ElementTree.fromstring(text.lstrip())
    for element in root.iter():
        element.tag = element.tag if element.tag.startswith("{") else _NAMESPACE + element.tag
    graphs = root.findall(f"{_NAMESPACE}graph")
    if len(graphs) != 1:
        raise ValueError(f"it holds {len(graphs)} graphs, where one is needed")
    undirected: list[bool] = []
    for graph in root.iter(f"{_NAMESPACE}graph"):
        default = graph.get("edgedefault", "undirected")
        graph.set("edgedefault", "directed")
        for edge in graph.findall(f"{_NAMESPACE}edge"):
            if not (edge.get("source") and edge.get("target")):
                raise ValueError(f"edge {len(undirected) + 1} lacks its source or its target")
            edge.set("id", str(len(undirected)))
            undirected.append(not _is_directed(edge.attrib.pop("directed", default)))
    parsed = nx.parse_graphml(ElementTree.tostring(root, "unicode"), force_multigraph=True)
    defaults = parsed.graph.get("edge_default", {})
    edges = _in_order(parsed, len(undirected))
    return parsed, [(tail, head, {**defaults, **data}) for tail, head, data in edges], undirected


def _is_directed(word: str) -> bool:
    if word not in ("directed", "true", "1", "undirected", "false", "0"):
        raise ValueError(f"{word!r} is neither directed nor undirected")
    return word in ("directed", "true", "1")


def _in_order(graph: Any, written: int) -> list[Edge]:
    edges = sorted(graph.edges(keys=True, data=True), key=lambda edge: edge[2])
    if len(edges) != written:
        raise ValueError(f"only {len(edges)} of its {written} edges are outside nested graphs")
    return [(tail, head, data) for tail, head, _, data in edges]
