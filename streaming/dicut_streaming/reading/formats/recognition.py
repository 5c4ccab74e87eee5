"""What a file is. Its content decides, and its name only tips a balance."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from dicut_spec.errors import InputError
from dicut_streaming.reading.formats.brackets import unbracketed
from dicut_streaming.reading.formats.counted import dimacs_layout, matrix_market_layout
from dicut_streaming.reading.formats.dense import dense_edges
from dicut_streaming.reading.formats.dot import GAP, dot_edges
from dicut_streaming.reading.formats.foreign import refuse_foreign_bytes, refuse_foreign_text
from dicut_streaming.reading.formats.gdf import gdf_edges
from dicut_streaming.reading.formats.gml import gml_edges
from dicut_streaming.reading.formats.grids import grid_edges, transposed_edges
from dicut_streaming.reading.formats.json_graphs import json_edges
from dicut_streaming.reading.formats.leda import leda_edges
from dicut_streaming.reading.formats.lists import adjacency_edges, lgl_edges, tgf_edges
from dicut_streaming.reading.formats.lookalikes import true_format
from dicut_streaming.reading.formats.metis import metis_edges
from dicut_streaming.reading.formats.ucinet import ucinet_edges
from dicut_streaming.reading.formats.xml_graphs import xml_edges
from dicut_streaming.reading.objects.attributed import Edge
from dicut_streaming.reading.objects.matrices import READ_AS_MATRIX
from dicut_streaming.reading.options import Options
from dicut_streaming.reading.rows.blocks import Log
from dicut_streaming.reading.rows.cells import shown
from dicut_streaming.reading.text.edge_lists import edge_list_layout, stated_separator
from dicut_streaming.reading.unpacking.decoding import decoded
from dicut_streaming.reading.unpacking.stream import HEAD_BYTES, Stream, as_text

Parser = Callable[[Stream, Options, Log], Iterator[Edge]]

# The formats that are one table, so that a file can be read from any line on.
LAYOUTS = {
    "edges": edge_list_layout,
    "rudy": edge_list_layout,
    "matrix-market": matrix_market_layout,
    "dimacs": dimacs_layout,
}
# Those that are parsed an edge at a time: with named attributes, or with weights of their own.
ATTRIBUTED: dict[str, Parser] = {
    "gml": gml_edges,
    "graphml": partial(xml_edges, title="GraphML"),
    "gexf": partial(xml_edges, title="GEXF"),
    "dot": dot_edges,
    "gdf": gdf_edges,
    "json": json_edges,
}
WEIGHTED: dict[str, Parser] = {
    "adjacency-list": adjacency_edges,
    "adjacency-matrix": grid_edges,
    "transposed": transposed_edges,
    "dense": dense_edges,
    "metis": metis_edges,
    "ucinet": ucinet_edges,
    "lgl": lgl_edges,
    "tgf": tgf_edges,
    "leda": leda_edges,
}
_READ_AS = {
    "adjacency-list": (
        "read as an adjacency list, with an arc from each vertex to each one listed for it"
    ),
    "adjacency-matrix": READ_AS_MATRIX,
    "metis": "read as a METIS file, with an arc from each line's vertex to each one on the line",
    "lgl": "read as an LGL file, with an arc from each '# vertex' to each one below it",
    "tgf": "read as a TGF file, with an arc for each line below the '#'",
    "dense": READ_AS_MATRIX,
    "dot": "read as Graphviz DOT, with one arc for '->' and two for '--'",
    "gexf": "read as GEXF, with two arcs for each edge that is not marked as directed",
    "gdf": "read as GDF, with two arcs for each edge whose column 'directed' is not true",
    "ucinet": "read as UCINET DL, with an arc for each non-zero entry, or two in half a matrix",
}

_MAGIC = {
    "parquet": rb"PAR1([\0-\x08\x0e-\x1f]|\Z)",
    "npz": rb"(?s)PK\x03\x04.{26}[^\0-\x1f]{1,100}?\.npy",
    "npy": rb"\x93NUMPY",
    "arrow": rb"ARROW1\0",
}
_COMMENTS = r"(?:\s*+[{}][^\r\n]*+)*+\s*+"
_GML_PAIR = r'[A-Za-z]\w*+\s++(?:"[^"]*+"|[\d.]++)'
_XML = r"(?s)\s*+(<!--.*?-->\s*+|<!DOCTYPE[^>\[]*+\[.*?\]>\s*+|<[?!][^>]*+>\s*+){0,20}<(\w+:)?"
_BLANK = r"[^\S\r\n]+"
_SIZES = rf"\d+{_BLANK}\d+"
_SIGNS = {
    "dense": r"(?i)\s*%+\s*MatrixMarket\s+matrix\s+array\b",
    "matrix-market": r"(?i)\s*%+\s*MatrixMarket",
    "dimacs": _COMMENTS.format("c#%")
    + rf"p\s+((?!w?cnf)\S+{_BLANK})?{_SIZES}\s+([acen]\s|\Z)"
    + "|"
    + _COMMENTS.format("c#%")
    + rf"p{_BLANK}(?!w?cnf)[a-z]+{_BLANK}{_SIZES}({_BLANK}\d+)?[^\S\r\n]*[\r\n]\s*[c\d]",
    "pajek": "(?i)" + _COMMENTS.format("#%") + r"\*(network|vertices|arcs|edges)(list)?\b",
    "gml": _COMMENTS.format("#") + rf"(?:{_GML_PAIR}{_COMMENTS.format('#')}){{0,20}}graph\s*\[",
    "graphml": _XML + r"graphml\b",
    "gexf": _XML + r"gexf\b",
    "dot": rf"(?i){GAP}(strict\b{GAP})?(di)?graph\b{GAP}"
    + rf'("(?:[^"\\]|\\.)*+"|<[^>]*+>|[^\s{{]++)?{GAP}\{{'
    + r"(?!\}[^\S\r\n]*[\r\n]\s*\w|'\w+': )",
    "gdf": "(?i)" + _COMMENTS.format("#") + r'"?(node|edge)def\s*>',
    "ucinet": r"(?is)\s*dl\b[\s,;]*(n[rcm]?\s*=|n\s+\d+\b.{0,100000}?\bdata\s*:|format\s*=)",
    "leda": _COMMENTS.format("#") + r"LEDA\.GRAPH",
    "json": r'\s*(\[\s*)?\{\s*"(?:[^"\\]|\\.)*"\s*:',
    "graph6": r">>(graph|sparse)6<<|(:?[?-~]{2,}\s*)\Z",
}
# Lines that no edge list has, so that whatever stands above them is a title.
_BELOW_TITLE = re.compile(
    rf"(?i)(?:[^\r\n]*+(?:\r\n?|\n)){{1,20}}?(?=[ \t]*(?:\*vertices{_BLANK}\d|\*network\b"
    rf"|%%MatrixMarket|nodedef>|dl{_BLANK}n\s*=|p{_BLANK}(?:edge|col|sp|tw){_BLANK}{_SIZES}"
    r"|(?:strict )?digraph\b[^\r\n]*\{))"
)


@dataclass(frozen=True)
class Recognised:
    """A stream at the first line that is to be read, its format, and how to read that."""

    stream: Stream
    format: str
    options: Options


def recognise(stream: Stream, options: Options, log: Log) -> Recognised:
    if format := _binary_format(stream, options):
        return Recognised(stream, format, options)
    stream = as_text(stream, options)
    format = options.format or _signed_format(stream, log)
    if format == "matrix-market" and _sign_of(stream) == "dense":
        format = "dense"
    found = Recognised(stream, format, options) if format else _unsigned(stream, options, log)
    if (
        options.columns
        and found.format != "edges"
        and (format, options.columns) != ("rudy", ("1", "2"))
    ):
        raise InputError(f"{stream.name}: --columns does not apply to the format {found.format}")
    if options.format is None and found.format in _READ_AS:
        overruled = "" if options.directed is None else ", but for the direction that was asked for"
        note = f"{stream.name}: {_READ_AS[found.format]}{overruled}; see --format"
        log.note("format", stream.name, note)
    return found


def _binary_format(stream: Stream, options: Options) -> str | None:
    if options.format == "parquet":
        return "parquet"
    for format, magic in _MAGIC.items():
        if re.match(magic, stream.head) and (format != "parquet" or options.format is None):
            return format
    if options.format is None:
        refuse_foreign_bytes(stream)
    return None


def _sign_of(stream: Stream) -> str | None:
    head = decoded(stream.head[:HEAD_BYTES])[0]
    format = next((name for name, sign in _SIGNS.items() if re.match(sign, head)), None)
    # Without its heading, only the name tells graph6 from a single word.
    is_word = format == "graph6" and not head.startswith(">>") and stream.suffix not in ("g6", "s6")
    return None if is_word else format


def _signed_format(stream: Stream, log: Log) -> str | None:
    if format := _sign_of(stream):
        return format
    head = stream.head[:10_000].decode("latin-1")
    if (title := _BELOW_TITLE.match(head)) and not re.search(rf"(?m)^\s*{_SIZES}\s*$", title[0]):
        text = decoded(stream.head[: title.end()])[0].strip()
        note = (
            f"{stream.name}, line {stream.line}: skipped {shown(text)} as a title, as --skip-lines "
            "would"
        )
        log.note("title", stream.name, note)
        stream.skip(title.end())
        return _sign_of(stream)
    refuse_foreign_text(decoded(stream.head[:10_000])[0], stream.name)
    return None


def _unsigned(stream: Stream, options: Options, log: Log) -> Recognised:
    options = stated_separator(stream, options)
    stream, options = unbracketed(stream, options, log) or (stream, options)
    format = "edges" if options.columns else true_format(stream, options)
    return Recognised(stream, format, options)
