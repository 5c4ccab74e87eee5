"""Local search for a large cut, by simulated annealing on the signed graph."""

import math
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from dicut_streaming.compiled import kernel
from dicut_streaming.solving.signed import Edges, Sides, signed_graph

# Temperatures, in units of the root-mean-square gain of a move and of the weight of a light edge.
HOT = 0.6
COLD = 0.2


def local_search(edges: Edges, seed: int, sweeps: int) -> Sides:
    """A cut that no single move improves, the same for the same seed and number of sweeps.

    >>> local_search(np.array([(0, 1), (0, 2), (1, 2), (0, 1)]), seed=0, sweeps=50)[0]
    np.True_
    """
    graph = signed_graph(edges)
    annealer = Annealer(graph, np.random.default_rng(seed))
    annealer.cool(np.linspace(0, 1, sweeps).tolist(), graph.shape[0])
    while annealer.visit(graph.shape[0], temperature=0.0):
        pass
    return annealer.sides()[:-1]


class Annealer:
    """A cut of a signed graph, moved one vertex at a time. It starts with all on one side."""

    def __init__(self, graph: "csr_array[np.int64]", rng: np.random.Generator) -> None:
        self._rng, self._matrix = rng, graph
        # One set of types, so that the kernel is compiled once.
        self._graph = graph.indptr.astype(np.int64), graph.indices.astype(np.int32), graph.data
        self._spins = np.ones(graph.shape[0], np.int8)
        self._fields: NDArray[np.int64] = graph @ np.ones(graph.shape[0], np.int64)
        self._next = 0
        self._hot, self._cold = _temperatures(graph)

    def restart(self, sides: Sides) -> None:
        """Carry on from this cut."""
        self._spins = np.where(sides, 1, -1).astype(np.int8)
        self._fields = self._matrix @ self._spins.astype(np.int64)

    def cool(self, stages: Iterable[float], visits: int) -> None:
        """Make `visits` visits at each stage, where 0 is the hottest stage and 1 the coldest."""
        for stage in stages:
            self.visit(visits, self._hot * (self._cold / self._hot) ** stage)

    def visit(self, visits: int, temperature: float) -> int:
        """Offer a move to that many vertices, in rotation, and count those that take it."""
        allowances = temperature * self._rng.standard_exponential(visits, dtype=np.float32)
        moves = _visit(*self._graph, self._spins, self._fields, self._next, allowances)
        self._next = (self._next + visits) % len(self._spins)
        return moves

    def sides(self) -> Sides:
        """The current cut, with the last vertex on the False side."""
        sides: Sides = self._spins != self._spins[-1]
        return sides


def _temperatures(graph: "csr_array[np.int64]") -> tuple[float, float]:
    if not graph.nnz:
        return 1.0, 1.0
    # The anchor's row is left out: it is one vertex, but can outweigh all the others.
    weights = np.abs(graph.data[: graph.indptr[-2]]).astype(np.float64)
    typical_gain = math.sqrt(np.square(weights).sum() / np.count_nonzero(np.diff(graph.indptr)))
    return HOT * typical_gain, COLD * float(weights.min())


@kernel
def _visit(
    starts: NDArray[np.int64],
    neighbors: NDArray[np.int32],
    weights: NDArray[np.int64],
    spins: NDArray[np.int8],
    fields: NDArray[np.int64],
    vertex: int,
    allowances: NDArray[np.float32],
) -> int:
    """Metropolis steps. fields[v] is Σ weight·spin over v's neighbors, so moving v gains
    spins[v]·fields[v], and it moves unless it would lose its allowance or more."""
    moves = 0
    for allowance in allowances:
        if spins[vertex] * fields[vertex] + allowance > 0:
            spins[vertex] = -spins[vertex]
            change = 2 * spins[vertex]
            for slot in range(starts[vertex], starts[vertex + 1]):
                fields[neighbors[slot]] += change * weights[slot]
            moves += 1
        vertex = vertex + 1 if vertex + 1 < len(spins) else 0
    return moves
