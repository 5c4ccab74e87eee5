"""GraphML and GEXF, streamed through expat.

Only the edges and their attributes are looked at, so nothing else in a file can stop it from
being read. networkx's readers merge repeated edges, and refuse mixed and nested graphs.
"""

import codecs
import re
from collections.abc import Iterator
from xml.parsers import expat

from dicut_spec.errors import InputError
from dicut_streaming.reading.formats.lines import invalid
from dicut_streaming.reading.objects.attributed import Edge
from dicut_streaming.reading.options import Options
from dicut_streaming.reading.rows.blocks import Log
from dicut_streaming.reading.rows.cells import shown
from dicut_streaming.reading.unpacking.decoding import CODE_PAGE_NOTE, with_code_page
from dicut_streaming.reading.unpacking.stream import Stream

_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([\w.-]+)""")
_IS_UNDIRECTED = {
    **dict.fromkeys(["directed", "true", "1"], False),
    **dict.fromkeys(["undirected", "false", "0", "mutual"], True),
}
# What these hold is free in form, and may have tags of any name.
_OPAQUE = ("data", "default", "desc", "meta")


def xml_edges(stream: Stream, options: Options, log: Log, title: str) -> Iterator[Edge]:
    document = _Document(stream, title)
    try:
        has_begun = False
        for text in _decoded(stream, log):
            if not has_begun:
                document.first_line += text[: len(text) - len(text.lstrip())].count("\n")
                has_begun = bool(text := text.lstrip())
            document.parser.Parse(text.replace("\x1a", ""))
            yield from document.edges
            document.edges.clear()
        document.parser.Parse("", True)
    except expat.ExpatError as error:
        is_cut = document.path and error.code in (3, 5)
        problem = (
            "it ends early, so it may be truncated" if is_cut else expat.ErrorString(error.code)
        )
        raise document.invalid(problem) from None
    yield from document.edges
    if document.graphs != 1:
        raise InputError(
            f"{stream.name}: this {title} file holds {document.graphs} graphs, where one is needed"
        )


def _decoded(stream: Stream, log: Log) -> Iterator[str]:
    """As UTF-8, since editors do not mend a declaration, and else as it is declared."""
    decoder = codecs.getincrementaldecoder("utf-8")("surrogateescape")
    declared = _ENCODING.match(stream.head)
    other = _other_decoder(declared[1].decode()) if declared else None
    is_other = False
    for piece in stream:
        if not is_other:
            held = decoder.getstate()[0]
            text = decoder.decode(piece)
            if text.isascii() or (mended := with_code_page(text)) == text:
                yield text
                continue
            is_other, piece = other is not None, held + piece
        if other is None:
            log.note("encoding", stream.name, f"{stream.name}: {CODE_PAGE_NOTE}")
        yield with_code_page(other.decode(piece)) if other else mended


def _other_decoder(encoding: str) -> codecs.IncrementalDecoder | None:
    try:
        if "<".encode(encoding) == b"<" and codecs.lookup(encoding).name != "utf-8":
            return codecs.getincrementaldecoder(encoding)("surrogateescape")
    except (LookupError, UnicodeError):
        pass
    return None


class _Document:
    """Collects the edges that expat has passed. The two formats differ only in their words."""

    def __init__(self, stream: Stream, title: str) -> None:
        self.name, self.first_line, self.title = stream.name, stream.line, title
        self.edges: list[Edge] = []
        self.graphs = self.opaque = 0
        self.path: list[str] = []
        # For each open graph, its word on the direction of its edges.
        self.directions: list[str] = []
        self.titles: dict[str, str] = {}
        self.defaults: dict[str, str] = {}
        self.open_edges: list[tuple[Edge, dict[str, str]]] = []
        # The attribute that is being declared or given, and the text of its value so far.
        self.key: str | None = None
        self.text: list[str] = []
        self.is_for_edges = False
        self.parser = expat.ParserCreate()
        self.parser.buffer_text = True
        self.parser.StartElementHandler, self.parser.EndElementHandler = self.start, self.end
        self.parser.CharacterDataHandler = lambda text: (
            self.text.append(text) if self.opaque == 1 else None
        )

    @property
    def line(self) -> int:
        return self.first_line + self.parser.CurrentLineNumber - 1

    def invalid(self, problem: str) -> InputError:
        return invalid(self.name, self.line, self.title, problem)

    def start(self, tag: str, given: dict[str, str]) -> None:
        if self.opaque:
            self.opaque += 1
            return
        self.path.append(tag := tag.rpartition(":")[2])
        if tag == "edge":
            self._begin_edge(given)
        elif tag in _OPAQUE:
            self.opaque, self.text = 1, []
            self.key = given.get("key") if tag == "data" else self.key
        elif tag == "attvalue" and "edge" in self.path[-3:]:
            key = given.get("for", given.get("id", ""))
            self.open_edges[-1][1][self.titles.get(key, key)] = given.get("value", "")
        elif tag == "graph":
            self.graphs += not self.directions
            outer = self.directions[-1] if self.directions else "undirected"
            self.directions.append(given.get("edgedefault", given.get("defaultedgetype", outer)))
        elif tag == "attributes":
            self.is_for_edges = given.get("class") == "edge"
        elif tag in ("key", "attribute"):
            self._declare(
                given,
                given.get("for", "all") in ("edge", "all") if tag == "key" else self.is_for_edges,
            )
        elif tag == "hyperedge":
            raise InputError(
                f"{self.name}, line {self.line}: a hyperedge is not an arc; replace it by edges"
            )

    def _declare(self, given: dict[str, str], is_for_edges: bool) -> None:
        self.key = given.get("id") if is_for_edges else None
        if self.key is not None:
            self.titles[self.key] = given.get("attr.name", given.get("title", self.key))

    def _begin_edge(self, given: dict[str, str]) -> None:
        if not (given.get("source") and given.get("target") and self.directions):
            raise self.invalid("an edge lacks its source, its target or its graph")
        own = given.get("directed" if self.title == "GraphML" else "type", self.directions[-1])
        if (undirected := _IS_UNDIRECTED.get(own.strip().lower())) is None:
            raise self.invalid(f"{shown(own)} is neither directed nor undirected")
        data = self.defaults | ({"weight": given["weight"]} if "weight" in given else {})
        self.open_edges.append(
            ((self.line, given["source"], given["target"], data, undirected), data)
        )

    def end(self, _: str) -> None:
        self.opaque = max(0, self.opaque - 1)
        if self.opaque:
            return
        tag, key = self.path.pop(), self.key
        if tag == "edge":
            self.edges.append(self.open_edges.pop()[0])
        elif tag == "graph":
            self.directions.pop()
        elif tag in ("data", "default") and key is not None:
            # igraph writes NaN where an edge has no value.
            if (value := "".join(self.text).strip()).lower() in ("", "nan"):
                return
            if tag == "default":
                self.defaults[self.titles.get(key, key)] = value
            elif self.path[-1:] == ["edge"]:
                self.open_edges[-1][1][self.titles.get(key, key)] = value
