"""The certificate's file, written a block at a time. docs/solving.md gives the format."""

import hashlib
import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Protocol

import numpy as np

from dicut_streaming.edges import Counts
from dicut_streaming.solving.certificates.evidence import Evidence, evidence_of
from dicut_streaming.solving.ledger import Standing
from dicut_streaming.solving.signed import Edges, Sides

VERSION = 1
BLOCK = 1 << 13
_MIXER = np.uint64(0x9E3779B97F4A7C15)

_dumps = partial(json.dumps, separators=(",", ":"), sort_keys=True)


class Listing(Protocol):
    """A graph that can be gone through in blocks."""

    def labels(self) -> Iterator[tuple[Counts, list[str]]]:
        """Vertex numbers and their labels, each once, in any order."""

    def numbered(self) -> Iterator[Edges]:
        """The edges, by vertex number."""


@dataclass(frozen=True)
class InMemory:
    """The Listing of a graph that is held whole."""

    edges: Edges
    names: Sequence[str]

    def labels(self) -> Iterator[tuple[Counts, list[str]]]:
        for start in range(0, len(self.names), BLOCK):
            names = list(self.names[start : start + BLOCK])
            yield np.arange(start, start + len(names)), names

    def numbered(self) -> Iterator[Edges]:
        return _blocks(self.edges)


def certificate_text(found: Standing, labels: Sequence[str] | None = None) -> str:
    """The certificate of what `best_cut` found. By default a vertex's label is its number."""
    names = list(map(str, range(len(found.sides)))) if labels is None else labels
    graph = InMemory(found.edges, names[: len(found.sides)])
    evidence = evidence_of(found)
    return "".join(certificate(graph, len(found.edges), found.sides, found.size, evidence))


def certificate(
    graph: Listing, edges: int, sides: Sides, size: int, evidence: Evidence
) -> Iterator[str]:
    """The text in parts: a JSON object with a key on each line, and their checksum last."""
    digest = hashlib.sha256()
    yield "{\n"
    for key, parts in _values(graph, edges, sides, size, evidence):
        yield f'"{key}":'
        for part in parts:
            digest.update(part.encode())
            yield part
        yield ",\n"
    yield f'"sha256":"{digest.hexdigest()}"\n}}\n'


def _values(
    graph: Listing, edges: int, sides: Sides, size: int, evidence: Evidence
) -> Iterator[tuple[str, Iterable[str]]]:
    yield "format", [_dumps("dicut-certificate")]
    yield "version", [str(VERSION)]
    yield "edges", [str(edges)]
    yield "cut_edges", [str(size)]
    yield "upper_edges", [str(evidence.upper)]
    yield "unit", [str(evidence.unit)]
    # The file numbers vertices from 1 in the order of its list, which is known once it is written.
    places = np.zeros(len(sides), np.int64)
    yield "vertices", _array(_vertex_rows(graph, sides, evidence, places))
    yield "fingerprint", [f'"{_fingerprint(graph, places):016x}"']
    slopes = (
        np.column_stack([np.sort(places[rows[:, :2]]), rows[:, 2]]).tolist()
        for rows in _blocks(evidence.slopes)
    )
    yield "slopes", _array(slopes)
    yield "eliminated", [_dumps(places[evidence.eliminated].tolist())]
    pieces = (
        [{"vertices": places[vertices].tolist(), "proof": [step.entry() for step in proof]}]
        for vertices, proof in evidence.pieces
    )
    yield "pieces", _array(pieces)


def _vertex_rows(
    graph: Listing, sides: Sides, evidence: Evidence, places: Counts
) -> Iterator[Sequence[object]]:
    is_free = np.zeros(len(sides), np.bool_)
    is_free[evidence.free] = True
    listed = 0
    for numbers, labels in graph.labels():
        places[numbers] = listed + 1 + np.arange(len(numbers))
        listed += len(numbers)
        potentials = evidence.potentials[numbers].astype(object)
        potentials[is_free[numbers]] = None
        columns = labels, sides[numbers].astype(np.int8).tolist(), potentials.tolist()
        yield list(zip(*columns, strict=True))


def _fingerprint(graph: Listing, places: Counts) -> int:
    total = 0
    for edges in graph.numbered():
        words = (places[edges[:, 0]] << 32 | places[edges[:, 1]]).astype(np.uint64)
        for _ in range(2):
            words *= _MIXER
            words ^= words >> np.uint64(32)
        total += int(words.sum())
    return total % 2**64


def _array(blocks: Iterable[Sequence[object]]) -> Iterator[str]:
    yield "["
    for index, block in enumerate(filter(None, blocks)):
        yield "," * bool(index) + _dumps(block)[1:-1]
    yield "]"


def _blocks(rows: Counts) -> Iterator[Counts]:
    return (rows[start : start + BLOCK] for start in range(0, len(rows), BLOCK))
