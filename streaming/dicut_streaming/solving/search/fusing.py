"""The best parts of two cuts. On a sparse graph, each is usually the better one somewhere."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from dicut_streaming.solving.signed import Sides

# Beyond this, fusing takes long enough to threaten the time limit.
MAX_ENTRIES = 500_000


def fused(graph: "csr_array[np.int64]", best: Sides, other: Sides) -> Sides:
    """A cut that weighs at least as much as `other`, with the last vertex on the False side.

    Where two cuts differ, the connected regions share no edge, so each can be moved on its own.
    """
    if graph.nnz > MAX_ENTRIES:
        return other
    for target in (other, ~other):
        differs = best != target
        moved = np.flatnonzero(differs)
        spins, rows = np.where(best, 1, -1), graph[moved]
        _, region = connected_components(rows[:, moved], directed=False)
        gains = np.bincount(region, spins[moved] * (rows @ (spins * ~differs)))
        best = best.copy()
        best[moved] ^= gains[region] >= 0
    return ~best if best[-1] else best
