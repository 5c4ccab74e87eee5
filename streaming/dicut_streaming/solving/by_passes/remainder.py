"""What peeling leaves: the free vertices, their edges, and the pull of their fixed neighbours."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from dicut_streaming.edges import Counts
from dicut_streaming.solving.by_passes.fixing import Rounds


@dataclass(frozen=True)
class Remainder:
    """A cut has `offset` edges, plus the `pull` of each free source, plus what it cuts of `edges`.

    `edges` joins places in `vertices`.
    """

    vertices: Counts
    edges: Counts
    pull: Counts
    offset: int

    @property
    def nbytes(self) -> int:
        return self.vertices.nbytes + self.edges.nbytes + self.pull.nbytes


def collect(batches: Iterable[tuple[Counts, Counts]], rounds: Rounds) -> Remainder:
    """From one pass over the edges by number.

    >>> rounds = np.array([1, 0, 0, -1], dtype=np.int16)
    >>> left = collect([(np.array([0, 1, 2, 0]), np.array([1, 2, 3, 3]))], rounds)
    >>> left.vertices.tolist(), left.edges.tolist(), left.pull.tolist(), left.offset
    ([1, 2], [[0, 1]], [-1, 1], 2)
    """
    vertices = np.flatnonzero(rounds == 0)
    pull, offset, edges = np.zeros(len(vertices), dtype=np.int64), 0, []
    for tails, heads in batches:
        first, second = rounds[tails], rounds[heads]
        offset += int(np.count_nonzero((first > 0) & (second <= 0)))
        np.subtract.at(pull, vertices.searchsorted(heads[(first > 0) & (second == 0)]), 1)
        np.add.at(pull, vertices.searchsorted(tails[(first == 0) & (second < 0)]), 1)
        inside = (first == 0) & (second == 0)
        edges.append(vertices.searchsorted(np.column_stack([tails[inside], heads[inside]])))
    return Remainder(vertices, np.concatenate(edges), pull, offset)
