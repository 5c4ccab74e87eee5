"""The format of a file, told by its content and never by its name."""

import re

from dicut_spec.errors import InputError
from dicut_streaming.reading.formats.counted import dimacs_layout, matrix_market_layout
from dicut_streaming.reading.options import Options
from dicut_streaming.reading.text.edge_lists import edge_list_layout
from dicut_streaming.reading.unpacking.decoding import decoded
from dicut_streaming.reading.unpacking.stream import HEAD_BYTES, Stream

# The formats that are one table, so that a file can be read from any line on.
LAYOUTS = {
    "edges": edge_list_layout,
    "rudy": edge_list_layout,
    "matrix-market": matrix_market_layout,
    "dimacs": dimacs_layout,
}

_FOREIGN_BYTES = {
    rb"PK\x03\x04": "a zip archive or a spreadsheet; unpack it, or save it as CSV",
    rb"\xd0\xcf\x11\xe0": "a spreadsheet; save it as CSV",
    rb"(?s).{257}ustar[\0 ]": "a tar archive; unpack it first",
    rb"\x93NUMPY": "a NumPy file; load it in Python and pass the array",
    rb"ARROW1\0": "an Arrow file; save it as Parquet",
}
_COMMENTS = r"(?:\s*+[{}][^\r\n]*+)*+\s*+"
_GML_PAIR = r'[A-Za-z]\w*+\s++(?:"[^"]*+"|[\d.]++)'
_SIGNS = {
    "matrix-market": r"(?i)\s*%+\s*MatrixMarket",
    "dimacs": _COMMENTS.format("c#%") + r"p\s+(\S+[^\S\r\n]+)?\d+[^\S\r\n]+\d+\s+([acen]\s|\Z)",
    "pajek": "(?i)" + _COMMENTS.format("#%") + r"\*(network|vertices|arcs|edges)(list)?\b",
    "gml": _COMMENTS.format("#") + rf"(?:{_GML_PAIR}{_COMMENTS.format('#')}){{0,20}}graph\s*\[",
    "graphml": r"(?s)\s*+(<[?!][^>]*+>\s*+|<!--.*?-->\s*+){0,20}<(\w+:)?graphml\b",
}
_FOREIGN_TEXT = {
    r"(?i)\s*<(!doctype|html|\?xml|gexf)": "a web page, or XML that is not GraphML",
    r'\s*(\{\s*"|\[\s*[\[{])': "JSON",
    r"\s*(strict\s+)?(di)?graph\b[^\r\n{]{0,80}\s*\{\s": "a Graphviz file",
    r"version https://git-lfs": "a Git LFS pointer, in place of the data",
}


def is_parquet(stream: Stream, options: Options) -> bool:
    """Refuses the other binary formats."""
    if options.format is not None:
        return options.format == "parquet"
    for magic, what in _FOREIGN_BYTES.items():
        if re.match(magic, stream.head):
            raise InputError(f"{stream.name}: this is {what}")
    return re.match(rb"PAR1([\0-\x08\x0e-\x1f]|\Z)", stream.head) is not None


def text_format(stream: Stream, options: Options) -> str:
    format = options.format or _recognised(stream)
    if options.columns and format != "edges" and (format, options.columns) != ("rudy", ("1", "2")):
        raise InputError(f"{stream.name}: --columns does not apply to the format {format}")
    return format


def _recognised(stream: Stream) -> str:
    head = decoded(stream.head[:HEAD_BYTES])[0]
    for name, sign in _SIGNS.items():
        if re.match(sign, head):
            return name
    for sign, what in _FOREIGN_TEXT.items():
        if re.match(sign, head):
            raise InputError(
                f"{stream.name}: this looks like {what}, which is not read; "
                "use --format edges if it is an edge list"
            )
    return "edges"
