"""The vectors, cliques and multipliers of one relaxation, improved a round at a time."""

from collections.abc import Callable
from copy import copy

import numpy as np
from scipy.sparse import csr_array

from dicut_streaming.edges import Reals
from dicut_streaming.solving.bounds.semidefinite import cliques
from dicut_streaming.solving.bounds.semidefinite.confirming import confirmed_bound
from dicut_streaming.solving.bounds.semidefinite.descent import Lagrangian, Numbers, descend
from dicut_streaming.solving.bounds.semidefinite.lanes import RANK
from dicut_streaming.solving.proofs import Bound

STEPS_PER_ROUND = 12
# In units of the median weight.
PENALTY = 0.3
# A round adds at most this many cliques for each vertex, or the least number if that is more.
NEW_PER_VERTEX = 2
LEAST_NEW = 300
# A bound needs the vectors at rest, which a gentle penalty allows sooner. Each stage gives its
# share of the steps, and what the penalty is divided by.
POLISH = ((1 / 24, 1),) * 4 + ((1 / 24, 4),) * 4 + ((1 / 6, 16), (1 / 2, 64))


class Relaxation:
    """A step replaces the arrays and never changes them, so a shallow copy is independent."""

    def __init__(
        self, graph: "csr_array[np.int64]", rng: np.random.Generator, is_over: Callable[[], bool]
    ) -> None:
        self._rng, self._is_over = rng, is_over
        self._penalty = PENALTY * float(np.median(np.abs(graph.data)))
        self._set_graph(graph)
        self.vectors: Reals = rng.standard_normal((self.count, RANK))
        self.vectors /= np.linalg.norm(self.vectors, axis=1, keepdims=True)
        self._cliques: Numbers = np.zeros((0, cliques.WIDTH), np.int32)
        self._multipliers: Reals = np.zeros(0)
        self._pulls: Reals = np.zeros(self.count)
        self.tries_large_cliques = False

    @property
    def estimate(self) -> float:
        """What the bound would be if the multipliers were exact. It proves nothing."""
        return float(self.graph.data.sum() - self._multipliers.sum() - self._pulls.sum()) / 4

    @property
    def nbytes(self) -> int:
        """About what this and a proof from it take."""
        return self.vectors.nbytes + 16 * self.graph.nnz + 100 * len(self._cliques)

    def improve(self, steps: int, ease: float = 1) -> None:
        """Move the vectors, and then the multipliers."""
        penalty = self._penalty / ease
        loads = np.bincount(np.abs(self._cliques).ravel(), minlength=self.count + 1)[1:]
        # Longer vectors turn more slowly, which evens out the curvature.
        points = self.vectors * np.sqrt(self._masses + 0.3 * penalty * loads)[:, None]
        found = Lagrangian(self.graph, self._cliques, self._multipliers, penalty)
        descend(found, points.ravel(), steps, self._is_over)
        self.vectors, self._multipliers, self._pulls = found.vectors, found.duals, found.pulls

    def tighten(self) -> None:
        """One round: drop the idle cliques, add violated ones, and improve."""
        active = self._multipliers > 0
        kept = self._cliques[active]
        most = max(LEAST_NEW, NEW_PER_VERTEX * self.count)
        new = cliques.violated(self.vectors, self._seeds(kept, most), kept, most)
        self._cliques = np.concatenate([kept, new])
        self._multipliers = np.append(self._multipliers[active], np.zeros(len(new)))
        self.improve(STEPS_PER_ROUND)

    def polished(self, steps: int) -> "Relaxation":
        """A copy with the same cliques, whose multipliers are closer to proving its estimate."""
        twin = copy(self)
        for share, ease in POLISH if len(self._cliques) else [(1, 1)]:
            twin.improve(round(share * steps), ease)
        return twin

    def bound(self, wanted: range) -> Bound | None:
        """About the least of these even bounds that the multipliers prove."""
        dual = self._cliques, self._multipliers, -self._pulls
        return confirmed_bound(self.graph, *dual, self._masses, wanted)

    def undecided_pair(self) -> tuple[int, int]:
        """The heaviest vertex, and a heavy one whose vector is far from parallel to its own."""
        first = int(self._masses.argmax())
        doubts = self._masses * (1.001 - np.abs(self.vectors @ self.vectors[first]))
        doubts[first] = -1
        second = int(doubts.argmax())
        return min(first, second), max(first, second)

    def merged(self, graph: "csr_array[np.int64]", images: Numbers, gone: int) -> "Relaxation":
        """The start for `graph`, where vertex v has become images[v], numbered as in a clique."""
        twin = copy(self)
        twin._set_graph(graph)
        twin.vectors = np.delete(self.vectors, gone, axis=0)
        twin._pulls = np.delete(self._pulls, gone)
        twin._cliques, twin._multipliers = cliques.renamed(self._cliques, self._multipliers, images)
        return twin

    def _set_graph(self, graph: "csr_array[np.int64]") -> None:
        self.graph, self.count = graph, graph.shape[0]
        squares: Reals = np.asarray(graph.astype(np.float64).power(2).sum(axis=1))
        self._masses: Reals = 1 + np.sqrt(squares)

    def _seeds(self, kept: Numbers, most: int) -> Numbers:
        """Edges, and pairs from cliques, through which triangles come to fill long cycles."""
        rng = self._rng
        slots = rng.integers(self.graph.nnz, size=2 * most)
        tails = np.searchsorted(self.graph.indptr, slots, side="right")
        seeds = [cliques.pair_seeds(np.column_stack([tails, self.graph.indices[slots] + 1]), rng)]
        if len(kept):
            triples = kept[rng.integers(len(kept), size=3 * most), :3]
            seeds.append(cliques.pair_seeds(rng.permuted(triples, axis=1)[:, :2], rng))
        if len(kept) and self.tries_large_cliques:
            some = kept[rng.integers(len(kept), size=most)]
            seeds.append(cliques.grown_seeds(some, self.count, rng))
        return np.concatenate(seeds)
