"""A whole graph in memory, with its vertices numbered and its labels kept."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from dicut_spec.errors import InputError
from dicut_streaming.edges import Batch, Counts, EdgeSource, Keys
from dicut_streaming.reading.rows.cells import shown
from dicut_streaming.reading.rows.keys import FIRST_HASH, keys_of
from dicut_streaming.reading.source import Source, refuse_empty

MAX_LOADED_EDGES = 50_000_000


@dataclass(frozen=True)
class LoadedGraph:
    """Row i of `edges` is the arc (tail, head). Vertex v has labels[v] and keys[v], ascending.

    A vertex with no edge but self-loops is left out.
    """

    edges: Counts
    labels: list[str]
    keys: Keys
    self_loops: int
    notes: tuple[str, ...]


def load(source: EdgeSource) -> LoadedGraph:
    pairs: list[Keys] = []
    names: set[bytes] = set()
    last = b""
    for batch, more in _named_batches(source):
        if batch.start + len(batch) > MAX_LOADED_EDGES:
            raise InputError(
                f"{source.name}: past the limit of {MAX_LOADED_EDGES:,} edges for a graph held in "
                "memory; dicut estimate has no such limit"
            )
        pairs.append(np.column_stack([batch.tails, batch.heads]))
        if more is not last:
            names.update((last := more).split(b"\0"))
    refuse_empty(source.name, len(pairs), source.self_loops)
    keys, edges = _numbered(pairs)
    known = _labels(list(names), source.name)
    numbers = int(np.searchsorted(keys, FIRST_HASH)) if isinstance(source, Source) else 0
    labels = list(map(str, keys[:numbers].tolist()))
    labels += [known.get(key) or source.label(key) for key in keys[numbers:].tolist()]
    return LoadedGraph(edges, labels, keys, source.self_loops, source.notes)


def _named_batches(source: EdgeSource) -> Iterator[tuple[Batch, bytes]]:
    if isinstance(source, Source):
        return source.named_batches()
    return ((batch, b"") for batch in source.batches())


def _numbered(pairs: list[Keys]) -> tuple[Keys, Counts]:
    """The distinct keys in order, and the edges as indices into them. Empties `pairs`."""
    ends = np.concatenate(pairs)
    pairs.clear()
    if (largest := int(ends.max())) < 2 * ends.size:
        # Ids this dense can index a table, which spares a sort.
        present = np.zeros(largest + 1, np.bool_)
        present[ends.view(np.int64)] = True
        numbers = np.cumsum(present, dtype=np.int64) - 1
        return np.flatnonzero(present).astype(np.uint64), numbers[ends.view(np.int64)]
    keys, inverse = np.unique(ends, return_inverse=True)
    return keys, inverse.reshape(-1, 2).astype(np.int64, copy=False)


def _labels(names: list[bytes], where: str) -> dict[int, str]:
    labels: dict[int, str] = {}
    keys = keys_of(b"\0".join(names) + b"\0").tolist() if names else []
    for key, label in zip(keys, map(bytes.decode, names), strict=True):
        if (other := labels.setdefault(key, label)) != label:
            first, second = map(shown, sorted([label, other]))
            raise InputError(
                f"{where}: the ids {first} and {second} have the same hash; rename one"
            )
    return labels
