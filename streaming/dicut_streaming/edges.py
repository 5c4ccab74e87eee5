"""Edges as the methods see them: batches of vertex keys, from a source that is read in passes."""

import hashlib
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

Keys = NDArray[np.uint64]
Counts = NDArray[np.int64]
Reals = NDArray[np.float64]
# Told what is under way, and the share of it that is done if that is known.
Progress = Callable[[str, float | None], None]

# A label that spells a whole number below 2^63 is its own key. Any other label is hashed to a
# key with the top bit set. No vertex has this key, so tables use it for an empty slot.
NO_VERTEX = np.uint64(2**64 - 1)

BATCH_EDGES = 1 << 16


@dataclass(frozen=True)
class Batch:
    """Consecutive edges tails[i] → heads[i], none a self-loop, in contiguous writable arrays.

    `start` counts the edges before the batch. Sampling hashes an edge's position, so that a
    sample does not depend on how the stream is cut into batches or shared among workers.
    """

    tails: Keys
    heads: Keys
    start: int

    def __len__(self) -> int:
        return len(self.tails)

    def after(self, skipped: int) -> "Batch":
        """The batch without its first `skipped` edges."""
        return Batch(self.tails[skipped:], self.heads[skipped:], self.start + skipped)


class EdgeSource(ABC):
    """A graph that can be read from start to end. `self_loops` and `notes` are set by a pass."""

    name: str = "the graph"
    rereadable: bool = True
    self_loops: int = 0
    notes: tuple[str, ...] = ()

    @abstractmethod
    def batches(self) -> Iterator[Batch]:
        """One pass, in non-empty batches that the caller may keep. Raises InputError."""

    @abstractmethod
    def fingerprint(self) -> str:
        """A text that changes when the edges may have, so that a checkpoint can be matched."""

    def label(self, key: int) -> str:
        """The user's name for a vertex, for messages."""
        return str(key)

    def progress(self) -> float | None:
        """The share of the current pass that has been read, where that is known."""
        return None

    def partitions(self, count: int) -> Sequence["EdgeSource"]:
        """About `count` picklable sources that, one after another, give the same edges.

        Each numbers its own edges from 0, and may be empty.
        """
        return [self]

    def confirm_totals(self, edges: int, self_loops: int) -> None:  # noqa: B027
        """Refuse totals over the partitions that a pass over the whole would have refused."""


class ArraySource(EdgeSource):
    """Edges in memory, as an (m, 2) array of vertex keys.

    >>> source = ArraySource([(0, 1), (1, 1), (1, 2)])
    >>> [len(batch) for batch in source.batches()], source.self_loops
    ([2], 1)
    """

    def __init__(self, edges: ArrayLike, batch_edges: int = BATCH_EDGES) -> None:
        pairs = np.asarray(edges, dtype=np.uint64).reshape(-1, 2)
        proper = pairs[:, 0] != pairs[:, 1]
        self.tails: Keys = pairs[proper, 0]
        self.heads: Keys = pairs[proper, 1]
        self.self_loops = len(pairs) - len(self.tails)
        self.batch_edges = batch_edges

    def batches(self) -> Iterator[Batch]:
        for start in range(0, len(self.tails), self.batch_edges):
            stop = start + self.batch_edges
            yield Batch(self.tails[start:stop], self.heads[start:stop], start)

    def fingerprint(self) -> str:
        digest = hashlib.sha256(self.tails.data)
        digest.update(self.heads.data)
        return digest.hexdigest()

    def partitions(self, count: int) -> Sequence[EdgeSource]:
        pieces = np.array_split(np.column_stack([self.tails, self.heads]), count)
        parts = [ArraySource(piece, self.batch_edges) for piece in pieces]
        parts[0].self_loops = self.self_loops
        return parts
