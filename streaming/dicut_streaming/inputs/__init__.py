"""Every way of giving a graph, behind `open_graph` and `load_graph`."""

import hashlib
import os
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Unpack

import numpy as np

from dicut_spec.errors import InputError
from dicut_streaming.edges import ArraySource, Counts, EdgeSource, Keys
from dicut_streaming.inputs.options import GraphInput, ReadOptions

__all__ = ["GraphInput", "LoadedGraph", "ReadOptions", "load_graph", "open_graph"]


@dataclass(frozen=True)
class LoadedGraph:
    edges: Counts
    labels: list[str]
    keys: Keys
    self_loops: int
    notes: tuple[str, ...]


def _key(label: str) -> int:
    if label.isdecimal() and str(int(label)) == label and int(label) < 2**63:
        return int(label)
    return int.from_bytes(hashlib.sha256(label.encode()).digest()[:8]) | 1 << 63


def _read(graph: Any, directed: bool | None) -> tuple[EdgeSource, dict[int, str]]:
    if isinstance(graph, EdgeSource):
        return graph, {}
    piped = isinstance(graph, str) and graph == "-"
    if isinstance(graph, str | os.PathLike):
        try:
            text = sys.stdin.read() if piped else Path(graph).read_text()
        except OSError as error:
            raise InputError(f"{graph}: cannot read: {error.strerror}") from error
        graph = [row for row in map(str.split, text.splitlines()) if row and row[0][0] not in "#%"]
        if any(len(row) < 2 for row in graph):
            raise InputError("an edge needs two ids")
    names: dict[int, str] = {}
    if not isinstance(graph, np.ndarray):
        ends = [str(end) for row in graph for end in row[:2]]
        keys = [_key(end) for end in ends]
        names = dict(zip(keys, ends, strict=True))
        graph = np.array(keys, np.uint64).reshape(-1, 2)
    source = ArraySource(np.hstack([graph, graph[:, ::-1]]) if directed is False else graph)
    source.rereadable = not piped
    if not len(source.tails):
        raise InputError("the graph has no edges")
    return source, names


def open_graph(graph: GraphInput, **reading: Unpack[ReadOptions]) -> EdgeSource:
    return _read(graph, reading.get("directed"))[0]


def load_graph(graph: GraphInput, **reading: Unpack[ReadOptions]) -> LoadedGraph:
    source, names = _read(graph, reading.get("directed"))
    pairs = np.concatenate([np.column_stack([b.tails, b.heads]) for b in source.batches()])
    keys, numbers = np.unique(pairs, return_inverse=True)
    labels = [names.get(key, str(key)) for key in keys.tolist()]
    return LoadedGraph(numbers.reshape(-1, 2), labels, keys, source.self_loops, source.notes)
