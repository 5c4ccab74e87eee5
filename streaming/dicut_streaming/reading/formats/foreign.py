"""Files that are not read, each with the way to convert it."""

import re

from dicut_spec.errors import InputError
from dicut_streaming.reading.unpacking.stream import Stream

_IN_PYTHON = "load it in Python with {} and pass the result"
_BYTES = {
    rb"PK\x03\x04": "a zip archive or a spreadsheet; unpack it, or save it as CSV",
    rb"\xd0\xcf\x11\xe0": "a spreadsheet; save it as CSV",
    rb"(?s).{257}ustar[\0 ]": "a tar archive; unpack it first",
    rb"7z\xbc\xaf|Rar!\x1a": "an archive; unpack it first",
    rb"\x80[\x02-\x05]": "a pickle, which could run code; if you trust it, "
    + _IN_PYTHON.format("pickle.load"),
    rb"MATLAB [0-9.]+ MAT-file": "a MATLAB file; " + _IN_PYTHON.format("scipy.io.loadmat"),
    rb"\x89HDF": "an HDF5 file; " + _IN_PYTHON.format("h5py"),
    rb"SQLite format 3\0": "an SQLite database; export the edges as CSV",
    rb"(RD[AX][23]\n)?X\n\0\0\0": "R's own format; save the edges with write.csv",
    rb"\xe2\x9b\xbe gt": "graph-tool's own format; save it there as GraphML",
    rb"%PDF-|\x89PNG": "a picture; give the data that it was drawn from",
}
_AS_GRAPHML = "export it as GraphML or as an edge list"
_XML = r"(?is)\s*+(<[?!][^>]*+>\s*+|<!--.*?-->\s*+){0,20}"
_TEXT = {
    _XML + r"<svg\b": ("an SVG picture", "give the data that it was drawn from"),
    _XML + r"<graph\s[^>]*xgmml": ("XGMML", _AS_GRAPHML),
    r"(?i)\s*<(!doctype|html|\?xml)": (
        "a web page, or XML that is neither GraphML nor GEXF",
        _AS_GRAPHML,
    ),
    r"version https://git-lfs": (
        "a Git LFS pointer, in place of the data",
        "fetch it with git lfs pull",
    ),
    r'\s*\(tlp\s+"': ("Tulip's TLP", _AS_GRAPHML),
    r"(?i)\s*\*(node|tie) +(data|properties)": ("NetDraw's VNA", "export it as UCINET DL or Pajek"),
    r"(?i)(\s*#.*+)*+\s*@?(prefix\s+\S*:|base)\s+<": (
        "RDF Turtle",
        "convert it to N-Triples, and use --columns 1,3",
    ),
    r"(\s*c\b.*+)*+\s*p\s+w?cnf\s+[0-9]+\s+[0-9]": ("a DIMACS CNF formula", "give a graph"),
    r"(?i)\s*(33D32945 STP|section\s+(graph|comment)\s+(nodes|name))": (
        "SteinLib's STP",
        "keep the lines that begin with E, and use --columns 2,3",
    ),
    r"\s*NAME\s*:.*\s+((COMMENT|TYPE)\s*:.*\s+)+DIMENSION": (
        "TSPLIB",
        "keep its EDGE_DATA_SECTION only",
    ),
    r"(?i)\s*(```mermaid\s+)?(graph|flowchart)\s+(TD|TB|LR|RL|BT)\b[^{]*--": (
        "a Mermaid diagram",
        "write it as DOT or as an edge list",
    ),
    r"\s*\\(documentclass|begin\{)": ("a LaTeX drawing", "give the data that it was drawn from"),
    r"(.*\n){2}[RCPI][SUHZR][AE] +[0-9]+ +[0-9]+ +[0-9]": (
        "a Harwell-Boeing matrix",
        _IN_PYTHON.format("scipy.io.hb_read"),
    ),
    r"\s*\x1b\[": ("a terminal's output, with color codes", "remove the codes"),
    r"\s*(CREATE|MERGE)\s*\(": ("Cypher", "export the relationships as CSV or GraphML"),
    r"\s*IGRAPH\s+(\w+\s+)?[DU][-N][-W][-B]\s": ("igraph's printed summary", _AS_GRAPHML),
    r"\s*[╙╟][─]": ("networkx's network text", _AS_GRAPHML),
    r"\s*<(COOrdinate|Compressed Sparse \w+) sparse": (
        "a printed sparse matrix",
        "save it with scipy.sparse.save_npz",
    ),
}


def refuse_foreign_bytes(stream: Stream) -> None:
    for magic, what in _BYTES.items():
        if re.match(magic, stream.head):
            raise InputError(f"{stream.name}: this is {what}")


def refuse_foreign_text(head: str, name: str) -> None:
    for sign, (what, advice) in _TEXT.items():
        if re.match(sign, head[:10_000]):
            raise InputError(
                f"{name}: this looks like {what}, which is not read; {advice}, or use "
                "--format edges if it is an edge list"
            )
