"""The hard core of a graph: what roof duality and elimination leave, in independent pieces."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from dicut_streaming.solving.reductions.elimination import Step, eliminate, restore
from dicut_streaming.solving.reductions.roof import Roof
from dicut_streaming.solving.signed import Edges, Sides, signed_graph, undirected

# Elimination runs on Python dictionaries, which beyond this cost more than they save.
MAX_ENTRIES_TO_ELIMINATE = 1_000_000


@dataclass(frozen=True)
class Core:
    """A signed graph whose pieces meet only at the anchor, its last vertex.

    Piece i is the vertices from starts[i] to starts[i + 1], and the smallest comes first.
    Twice the size of a lifted cut is a constant plus the weight that crosses it here.
    """

    graph: "csr_array[np.int64]"
    starts: NDArray[np.int64]
    roof: Roof
    steps: list[Step]
    kept: NDArray[np.int64]

    def piece(self, index: int) -> "csr_array[np.int64]":
        """One piece, as a signed graph with the anchor last."""
        start, stop = self.starts[index : index + 2]
        entries = self.graph[start:stop].tocoo()
        first, second = entries.row, np.minimum(entries.col, stop) - start
        once = first < second
        return undirected(first[once], second[once], entries.data[once], stop - start + 1)

    def lift(self, sides: Sides) -> Sides:
        """The cut of the whole graph that a cut of the core stands for."""
        free = self.roof.halves == 1
        free_sides = np.zeros(np.count_nonzero(free) + 1, np.bool_)
        free_sides[self.kept] = sides
        whole: Sides = self.roof.halves == 2
        whole[free] = (restore(free_sides, self.steps) if self.steps else free_sides)[:-1]
        return whole


def find_core(edges: Edges, roof: Roof, deadline: float) -> Core:
    """A core whose best cut lifts to a best cut of `edges`. A deadline only leaves it larger."""
    graph = _without_settled(edges, roof)
    steps: list[Step] = []
    if graph.nnz <= MAX_ENTRIES_TO_ELIMINATE:
        graph, steps = eliminate(graph, deadline)
    kept, starts = _pieces(graph)
    return Core(graph[kept][:, kept], starts, roof, steps, kept)


def _without_settled(edges: Edges, roof: Roof) -> "csr_array[np.int64]":
    """The signed graph of the vertices at ½, with all the others merged into the anchor."""
    free = roof.halves == 1
    anchor = int(np.count_nonzero(free))
    entries = signed_graph(edges[free[edges[:, 0]] | free[edges[:, 1]]]).tocoo()
    # That graph may have lost its last vertices, so its anchor may have a lower number.
    halves = np.append(roof.halves[: entries.shape[0] - 1], 0)
    number = np.where(halves == 1, np.cumsum(halves == 1) - 1, anchor)
    first, second = number[entries.row], number[entries.col]
    # To differ from a source is to agree with the anchor.
    weights = np.where(halves[entries.col] == 2, -entries.data, entries.data)
    once = first < second
    return undirected(first[once], second[once], weights[once], anchor + 1)


def _pieces(graph: "csr_array[np.int64]") -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """The vertices with an edge, piece by piece and then the anchor, and where pieces start."""
    anchor = graph.shape[0] - 1
    _, piece = connected_components(graph[:anchor, :anchor], directed=False)
    active = np.flatnonzero(np.diff(graph.indptr)[:anchor])
    order = active[np.lexsort((piece[active], np.bincount(piece)[piece[active]]))]
    starts = np.flatnonzero(np.diff(piece[order], prepend=-1, append=-1))
    return np.append(order, anchor), starts if len(order) else np.zeros(1, np.int64)
