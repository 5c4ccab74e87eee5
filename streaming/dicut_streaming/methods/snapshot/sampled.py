"""`snapshot-bounded` and `snapshot-general`: sample vertices, at a rate that falls as 1/√m."""

import math
from abc import abstractmethod
from typing import Any, Self

import numpy as np

from dicut_spec.claims import Claim
from dicut_streaming.compiled import kernel
from dicut_streaming.edges import Batch, Keys
from dicut_streaming.methods.snapshot.layers import repeated, top_layer, weigh
from dicut_streaming.methods.snapshot.thinning import DEPTH_BITS, ThinnedEdges
from dicut_streaming.methods.snapshot.tracked import Snapshot
from dicut_streaming.methods.snapshot.weighted import weighted_bounds
from dicut_streaming.parts.enclosure import TOO_SMALL, enclosure
from dicut_streaming.parts.hashing import (
    keyed,
    keyed_all,
    polynomial,
    polynomial_hash,
    salt,
    scattered,
)
from dicut_streaming.parts.method import RESERVED_BYTES, Assumption, Bounds, Method
from dicut_streaming.parts.neighborhoods.counted import degree_error
from dicut_streaming.parts.settings import Settings

# Of m edges, at most about this many times √m are held.
HELD_PER_ROOT = 320

_HALF_WORD = np.uint64(32)
_DEPTH_MASK = (np.uint64(1) << DEPTH_BITS) - np.uint64(1)


class SampledSnapshot(Method):
    """Holds the edges that a sampled vertex sees. They give its bias, and the edges to count."""

    mergeable = True
    stored = ("store",)

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        capacity = (settings.memory - RESERVED_BYTES) // ThinnedEdges.BYTES_PER_EDGE
        self.store = ThinnedEdges(capacity, settings.sample_rate or 1.0)

    @abstractmethod
    def scores(self, vertices: Keys) -> Keys:
        """A uniform 32-bit hash of each vertex."""

    @abstractmethod
    def marks(self, batch: Batch) -> Keys:
        """Each edge's depth, below a score that is under the threshold if either end sees it."""

    @abstractmethod
    def top(self) -> int:
        """The last layer, at the present threshold."""

    def absorb(self, batch: Batch) -> None:
        self._thin(self.seen + len(batch))
        self.store.absorb(batch, self.marks(batch))

    def combine(self, other: Self) -> None:
        self._thin(self.seen + other.seen)
        self.store.merge(other.store)

    def advance(self) -> bool:
        self.store.trim()
        return False

    def bounds(self) -> Bounds:
        store, confidence = self.store, self.settings.confidence
        ends = np.ascontiguousarray(store.held[:, :2].T)
        notes = self.inspect(ends)
        if store.rate == 1:
            whole = Snapshot.replayed(store.held[np.lexsort(ends), :2])
            return whole.bounds(self.edges, confidence, *notes)
        if self.settings.sample_rate and store.steps:
            notes.append(f"to fit in --memory, --sample-rate was lowered to {store.rate:.3g}")
        if not store.threshold:
            return enclosure(0.25, 0.0, 1.0, "empirical", *notes, TOO_SMALL)
        depths = store.held[:, 2] & _DEPTH_MASK
        sample = weigh(ends, depths, self.scores, store.threshold, self.top())
        return weighted_bounds(sample, self.edges, confidence, *notes)

    def inspect(self, ends: Keys) -> list[str]:
        """Notes on what the held edges say about the method's promise."""
        return []

    def _thin(self, edges: int) -> None:
        if self.settings.sample_rate is None:
            while self._held_share() * math.sqrt(edges) > HELD_PER_ROOT:
                self.store.step_down()

    def _held_share(self) -> float:
        """The chance that an edge is held. Half of the edges have depth 0, a quarter depth 1, …"""
        rate, top = self.store.rate, self.top()
        seen = [1 - (1 - min(1.0, rate * 2**layer)) ** 2 for layer in range(top + 1)]
        return sum(chance * 0.5 ** min(layer + 1, top) for layer, chance in enumerate(seen))


class BoundedSnapshot(SampledSnapshot):
    """One layer, in which a vertex that a 4-wise independent hash samples sees every edge."""

    name = "snapshot-bounded"
    claim = Claim(ratio=0.46, space="sqrt", max_degree=8)
    parameters = frozenset({"sample_rate", "max_degree"})
    positional = False

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        # A tuple has a length that the compiler knows, which lets it vectorise the hash.
        self.coefficients = tuple(polynomial(settings.seed, "snapshot vertices", 4))

    def scores(self, vertices: Keys) -> Keys:
        return _polynomial_scores(vertices, self.coefficients)

    def marks(self, batch: Batch) -> Keys:
        return np.minimum(self.scores(batch.tails), self.scores(batch.heads)) << DEPTH_BITS

    def top(self) -> int:
        return 0

    def assumes(self) -> tuple[Assumption, ...]:
        return () if self.store.rate == 1 else ("max-degree",)

    def inspect(self, ends: Keys) -> list[str]:
        promised = self.settings.max_degree
        limit = promised or self.claim.max_degree or 0
        sampled = ends.compress(self.scores(ends.ravel()) < self.store.threshold)
        offenders = repeated(sampled, limit + 1)
        if len(offenders) and promised:
            raise degree_error(int(offenders[0]), promised)
        if len(offenders) and self.store.rate < 1:
            return [
                f"some degrees are above {limit}, and a hub that was not sampled can mislead "
                "this method: snapshot-general needs no bound"
            ]
        return []


class GeneralSnapshot(SampledSnapshot):
    """A layer for each power-of-two class of degrees. Its guarantee is measured, not proved."""

    name = "snapshot-general"
    claim = Claim(ratio=0.44, space="sqrt")
    parameters = frozenset({"sample_rate"})

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.vertex_key = salt(settings.seed, "snapshot vertices")
        self.edge_key = salt(settings.seed, "snapshot depths")

    def scores(self, vertices: Keys) -> Keys:
        return keyed_all(vertices, self.vertex_key) >> _HALF_WORD

    def marks(self, batch: Batch) -> Keys:
        return _layered_marks(batch.tails, batch.heads, batch.start, self.vertex_key, self.edge_key)

    def top(self) -> int:
        return top_layer(max(self.store.threshold, 1))


@kernel
def _polynomial_scores(vertices: Keys, coefficients: Any) -> Keys:
    scores = np.empty(len(vertices), dtype=np.uint64)
    for i in range(len(vertices)):
        scores[i] = polynomial_hash(scattered(vertices[i]), coefficients) >> np.uint64(61 - 32)
    return scores


@kernel
def _layered_marks(
    tails: Keys, heads: Keys, start: int, vertex_key: np.uint64, edge_key: np.uint64
) -> Keys:
    # The depth counts the leading zeros of 32 random bits, which a float's exponent gives.
    draws = np.empty(len(tails), dtype=np.float64)
    for i in range(len(tails)):
        draws[i] = np.int64(keyed(np.uint64(start + i), edge_key) >> _HALF_WORD) + 0.5
    marks = draws.view(np.uint64)
    for i in range(len(tails)):
        depth = np.uint64(1023 + 31) - (marks[i] >> np.uint64(52))
        least = min(keyed(tails[i], vertex_key), keyed(heads[i], vertex_key)) >> _HALF_WORD
        marks[i] = (least >> depth) << DEPTH_BITS | depth
    return marks
