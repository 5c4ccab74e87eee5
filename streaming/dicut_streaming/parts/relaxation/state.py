"""What is kept for each vertex, and the bound that it proves.

Write b for a vertex's out-degree less its in-degree. Give each edge a value z in [−1, 1], and each
vertex the residual r = b − Σ z over its edges. A cut with sides σ = ±1 has at most m/2 + Σ σ·r/4
edges, and the same holds for a convex mix of such residuals. An edge's z is the sum of its ends'
potentials, clipped, so nothing is kept for an edge.
"""

from typing import Self

import numpy as np
from numpy.typing import NDArray

from dicut_streaming.edges import BATCH_EDGES, Counts
from dicut_streaming.parts.degrees import Degrees, DegreeTable
from dicut_streaming.parts.hashing import salt
from dicut_streaming.parts.numbering import Numbering
from dicut_streaming.parts.relaxation import kernels
from dicut_streaming.parts.relaxation.kernels import ROW, SHARES, UNIT
from dicut_streaming.parts.state import State
from dicut_streaming.parts.threads import in_threads

# From here on, the spring of 0.75·0.96^round is below one unit.
_LAST_SPRING = 300


class Relaxation(State):
    """The cut `sides` has at least `cut` edges, and exactly so after a round. None beats `upper`.

    Call `begin` with the degrees from a first pass. A round is then `add` for each batch of a
    pass, and `end_round`.
    """

    stored = (
        *("numbering", "degrees", "rows", "velocities", "mixed", "sides"),
        *("edges", "rounds", "counted", "cut", "norm", "error", "upper"),
    )
    BYTES_PER_VERTEX = 8 + ROW.itemsize + 4 + 8 + 1

    def __init__(self) -> None:
        self.numbering = Numbering(np.empty(0, dtype=np.uint64))
        self.degrees: Degrees = np.empty((0, 2), dtype=np.uint32)
        self.rows = np.empty(0, dtype=ROW)
        self.velocities = np.empty(0, dtype=np.int32)
        self.mixed: Counts = np.empty(0, dtype=np.int64)
        self.sides: NDArray[np.bool_] = np.empty(0, dtype=np.bool_)
        self.edges = self.rounds = self.cut = self.upper = 0
        self.counted = 0  # The edges of this pass that the positions cut.
        self.norm = 0  # Of `mixed`.
        self.error = 0  # At least the distance from `mixed` to the true mix, in the 1-norm.

    def number(self, table: DegreeTable) -> int:
        """Take over the table's vertices. Returns the bytes that `begin` will bring this to."""
        keys, degrees = table.drain()
        self.numbering, self.degrees = Numbering(keys), np.empty_like(degrees)
        for start in range(0, len(keys), BATCH_EDGES):
            part = slice(start, start + BATCH_EDGES)
            numbers = self.numbering.numbers(keys[part])
            self.degrees.view(np.uint64)[numbers, 0] = degrees.view(np.uint64)[part, 0]
        return self.nbytes - self.degrees.nbytes + self.BYTES_PER_VERTEX * len(keys)

    def begin(self, edges: int, seed: int) -> None:
        vertices, first = len(self.degrees), 0
        self.rows, self.mixed = np.zeros(vertices, dtype=ROW), np.empty(vertices, dtype=np.int64)
        self.velocities = np.zeros(vertices, dtype=np.int32)
        for keys in self.numbering.key_blocks():
            part, first = slice(first, first + len(keys)), first + len(keys)
            noise = salt(seed, "positions")
            kernels.start(self.rows[part], self.degrees[part], self.mixed[part], keys, noise)
        self.sides = self.rows["x"] > 0
        self.edges = self.upper = edges
        self._step_dual(share=0)
        # Each edge within the sources is some source's in-edge, so their surplus is all cut.
        self.cut = self.norm // (2 * UNIT)

    def add(self, tails: Counts, heads: Counts) -> None:
        self.counted += kernels.add_edges(self.rows, tails, heads)

    def merge(self, other: Self) -> None:
        self.counted += other.counted
        for total in ("z_sum", "x_sum"):
            self.rows[total] += other.rows[total]

    def end_round(self) -> None:
        self.rounds += 1
        if self.counted > self.cut:
            self.cut = self.counted
            np.greater(self.rows["x"], 0, out=self.sides)
        self.counted = 0
        self._step_dual(SHARES[int(self._norms().argmin())])
        rows, degrees = self.rows, self.degrees
        age = min(self.rounds, _LAST_SPRING)
        spring = 3 * UNIT * 24**age // (4 * 25**age)
        in_threads(lambda part: kernels.step_cut(rows[part], degrees[part], spring), len(rows))

    def unmixed_bound(self) -> int:
        """What the potentials prove by themselves, between a pass and `end_round`."""
        return (2 * UNIT * self.edges + int(self._norms()[SHARES.index(8)]) // 8) // (4 * UNIT)

    def decisive_residual(self) -> int:
        """A cut that beats `cut` gives a vertex the sign of its mix, if that is at least this."""
        return max(1, (self._bound() - 4 * UNIT * (self.cut + 1)) // 2 + 1)

    def _norms(self) -> Counts:
        rows, degrees, mixed = self.rows, self.degrees, self.mixed
        norms = in_threads(
            lambda part: kernels.mix_norms(rows[part], degrees[part], mixed[part]), len(rows)
        )
        return np.asarray(np.sum(norms, axis=0))

    def _step_dual(self, share: int) -> None:
        def step(part: slice) -> tuple[int, int]:
            arrays = self.rows[part], self.degrees[part], self.mixed[part], self.velocities[part]
            return kernels.step_dual(*arrays, share, self.rounds + 1)

        self.norm, lost = np.sum(in_threads(step, len(self.rows)), axis=0).tolist()
        self.error = ((8 - share) * self.error + lost + 7) // 8
        self.upper = min(self.upper, self._bound() // (4 * UNIT))

    def _bound(self) -> int:
        return 2 * UNIT * self.edges + self.norm + self.error
