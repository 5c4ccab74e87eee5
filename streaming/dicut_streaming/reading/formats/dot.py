"""Graphviz's DOT. pydot parses it hundreds of times more slowly, and does not expand subgraphs."""

import re
from collections.abc import Iterator
from itertools import pairwise, product

from dicut_spec.errors import InputError
from dicut_streaming.reading.formats.lines import invalid, whole_text
from dicut_streaming.reading.objects.attributed import Edge
from dicut_streaming.reading.options import Options
from dicut_streaming.reading.rows.blocks import Log
from dicut_streaming.reading.rows.cells import shown
from dicut_streaming.reading.unpacking.stream import Stream

GAP = r"(?:\s++|//[^\r\n]*+|#[^\r\n]*+|/\*(?s:.*?)\*/)*+"
_TOKEN = re.compile(
    GAP + r'(?:(->|--|[][{};,=:+<])|"((?:[^"\\]++|\\(?s:.))*+)"'
    # DOT has neither exponents nor -Inf, but igraph writes them.
    r"|((?:[A-Za-z_]|[^\0-\x7f])(?:\w|[^\0-\x7f])*+"
    r"|-?(?:\.[0-9]+|[0-9]++\.?[0-9]*+|Inf)(?:[eE][-+][0-9]+)?(?![\w.]))"
    r"|(\Z)|(\S+))"
)
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
_ID, _END = "an id", "the end of the file"
_DEEPEST = 100

Attributes = dict[str, str]
# In the order in which they were first named.
Vertices = dict[str, None]


def dot_edges(stream: Stream, options: Options, log: Log) -> Iterator[Edge]:
    parser = _Parser(stream, whole_text(stream, "Graphviz DOT", log))
    is_strict = parser.accept("strict")
    if not (is_directed := parser.accept("digraph")):
        parser.expect("graph")
    parser.arrow = "->" if is_directed else "--"
    parser.subgraph_name()
    parser.block({}, 0)
    if parser.kind != _END:
        raise InputError(
            f"{stream.name}, line {parser.line}: a second graph begins; save each in its own file"
        )
    edges = _merged(parser.edges, is_directed) if is_strict else parser.edges
    usual = "forward" if is_directed else "none"
    for line, tail, head, data in edges:
        if data.get("dir", usual) != usual:
            note = f"{stream.name}, line {line}: dir only says how an edge is drawn, and is ignored"
            log.note("drawing", stream.name, note)
        yield line, tail, head, data, not is_directed


Found = tuple[int, str, str, Attributes]


def _merged(edges: list[Found], is_directed: bool) -> list[Found]:
    """In a strict graph, to name an edge again only adds to its attributes."""
    first: dict[object, Found] = {}
    for line, tail, head, data in edges:
        ends = (tail, head) if is_directed else frozenset((tail, head))
        old = first.get(ends)
        first[ends] = (*old[:3], old[3] | data) if old else (line, tail, head, data)
    return list(first.values())


class _Parser:
    """Recursive descent. `kind` and `value` are those of the next token."""

    def __init__(self, stream: Stream, text: str) -> None:
        self.name, self.line, self.text = stream.name, stream.line, text
        self.position, self.kind, self.value, self.arrow = 0, "", "", "->"
        self.edges: list[Found] = []
        self.subgraphs: dict[str, Vertices] = {}
        self.advance()

    def advance(self) -> None:
        token = _TOKEN.match(self.text, self.position)
        assert token is not None
        mark, quoted, bare, _, stray = token.groups()
        self.line += self.text.count("\n", self.position, token.end())
        self.position = token.end()
        if mark == "<":
            self.kind, self.value = _ID, self._html()
        elif quoted is not None:
            self.kind, self.value = _ID, quoted.replace("\\\n", "").replace('\\"', '"')
        elif bare:
            self.kind, self.value = bare.lower() if bare.lower() in _KEYWORDS else _ID, bare
        else:
            self.kind = self.value = mark or stray or _END

    def _html(self) -> str:
        start, depth = self.position, 1
        for bracket in re.compile("[<>]").finditer(self.text, start):
            depth += 1 if bracket[0] == "<" else -1
            if not depth:
                self.position = bracket.end()
                self.line += self.text.count("\n", start, self.position)
                return self.text[start : bracket.start()]
        raise invalid(self.name, self.line, "Graphviz DOT", "a '<' is never closed")

    def accept(self, kind: str) -> bool:
        if is_next := self.kind == kind:
            self.advance()
        return is_next

    def expect(self, kind: str) -> str:
        value = self.value
        if not self.accept(kind):
            wanted, found = (each if each in (_ID, _END) else shown(each) for each in (kind, value))
            raise invalid(self.name, self.line, "Graphviz DOT", f"expected {wanted}, found {found}")
        return value

    def identifier(self) -> str:
        value = self.expect(_ID)
        while self.accept("+"):
            value += self.expect(_ID)
        return value

    def subgraph_name(self) -> str | None:
        return self.identifier() if self.kind == _ID else None

    def block(self, defaults: Attributes, depth: int) -> Vertices:
        """The statements between braces. Returns the vertices that they name."""
        if depth > _DEEPEST:
            raise invalid(
                self.name, self.line, "Graphviz DOT", "the subgraphs are nested too deeply"
            )
        self.expect("{")
        named: Vertices = {}
        while not self.accept("}"):
            if self.accept("edge"):
                defaults = defaults | self.attributes()
            elif self.accept("node") or self.accept("graph"):
                self.attributes()
            elif not self.accept(";"):
                self.statement(defaults, named, depth)
        return named

    def statement(self, defaults: Attributes, named: Vertices, depth: int) -> None:
        line, groups = self.line, [self.group(defaults, depth)]
        if self.accept("="):
            self.identifier()
            return
        while self.kind in ("->", "--"):
            self.expect(self.arrow)
            groups.append(self.group(defaults, depth))
        data = defaults | self.attributes() if self.kind == "[" else defaults
        for tails, heads in pairwise(groups):
            self.edges += [(line, tail, head, data) for tail, head in product(tails, heads)]
        for group in groups if depth else ():
            named.update(dict.fromkeys(group))

    def group(self, defaults: Attributes, depth: int) -> list[str]:
        """One end of an arrow: vertices with commas between them, or a subgraph."""
        if self.kind in ("subgraph", "{"):
            name = self.subgraph_name() if self.accept("subgraph") else None
            members = {} if name is None else self.subgraphs.setdefault(name, {})
            members.update(self.block(defaults, depth + 1))
            return list(members)
        vertices = [self.identifier()]
        while self.kind in (":", ","):
            is_port = self.kind == ":"
            self.advance()
            vertices += [self.identifier()][is_port:]
        return vertices

    def attributes(self) -> Attributes:
        data = {}
        while self.accept("["):
            while not self.accept("]"):
                key = self.identifier()
                data[key] = self.identifier() if self.accept("=") else "true"
                _ = self.accept(",") or self.accept(";")
        return data
