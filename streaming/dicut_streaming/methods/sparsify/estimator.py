"""`sparsify`: keep as many uniform edges as fit, and solve the sample.

The best cut of O(n/ε²) uniform edges is within ε of maxval, but finding it is NP-hard. So the
bounds are the ones that the sample certifies, whatever its size and however well it was solved:

- A cut is found on most of the sample, and its value is measured on the rest.
- The graph's best cut has about its true value on the sample, and there no cut beats the LP.
"""

import math
from typing import Self

import numpy as np

from dicut_spec.claims import Claim
from dicut_streaming.edges import Batch, Reals
from dicut_streaming.parts.confidence import lower_mean
from dicut_streaming.parts.enclosure import HELD_WHOLE, enclosure, width_notes
from dicut_streaming.parts.method import RESERVED_BYTES, Bounds, Method
from dicut_streaming.parts.sampling import EdgeSample
from dicut_streaming.parts.settings import Settings
from dicut_streaming.parts.table import KeyIndex
from dicut_streaming.solving.reductions.roof import roof_dual
from dicut_streaming.solving.search.annealing import local_search
from dicut_streaming.solving.signed import Edges, vertex_count

SWEEPS = 100
MAX_HELD_OUT = 2**16


class Sparsify(Method):
    """The claim is what the LP's solution guarantees, given room for O(n/ε²) edges."""

    name = "sparsify"
    claim = Claim(ratio=0.49, space="linear")
    mergeable = True
    stored = ("sample",)

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        capacity = (settings.memory - RESERVED_BYTES) // EdgeSample.BYTES_PER_EDGE
        self.sample = EdgeSample(capacity, settings.seed)

    def absorb(self, batch: Batch) -> None:
        self.sample.absorb(batch)

    def combine(self, other: Self) -> None:
        self.sample.merge(other.sample)

    def bounds(self) -> Bounds:
        keys = self.sample.edges()
        edges = KeyIndex(keys).numbers(keys)
        if len(edges) < self.edges:
            return self._from_sample(edges)
        x, most = solve(edges, self.settings.seed)
        value = float(_cut_chances(edges, x).mean())
        return enclosure(value, value, most / self.edges, "proved", HELD_WHOLE)

    def _from_sample(self, edges: Edges) -> Bounds:
        failure = (1 - self.settings.confidence) / 2
        held_out, training = np.split(edges, [min(len(edges) // 4, MAX_HELD_OUT)])
        # Numbered apart, so that not even the search's ties depend on the held-out edges.
        trained = np.bincount(training.ravel(), minlength=vertex_count(edges)) > 0
        x = np.full(len(trained), 0.5)
        x[trained], most = solve((np.cumsum(trained) - 1)[training], self.settings.seed)
        # Given the training edges, the held-out ones are a uniform sample of all the others.
        known, others = float(_cut_chances(training, x).sum()), self.edges - len(training)
        terms = _cut_chances(held_out, x)
        value = (known + others * float(terms.mean())) / self.edges
        lower = (known + others * lower_mean(terms, failure)) / self.edges
        # Hoeffding's inequality, for the one cut that is best on the whole graph.
        upper = most / len(training) + math.sqrt(math.log(1 / failure) / (2 * len(training)))
        notes = width_notes(known / len(training) - lower)
        return enclosure(
            value, lower, upper, "proved", f"solved {len(edges)} sampled edges", *notes
        )


def solve(edges: Edges, seed: int) -> tuple[Reals, int]:
    """An assignment, and a number of edges that no cut exceeds. It cuts at least half as many.

    Local search nearly always gives the better assignment, but only the LP's has that guarantee.
    """
    roof = roof_dual(edges)
    searched = roof.imposed_on(local_search(edges, seed, SWEEPS)).astype(np.float64)
    x = max(searched, roof.halves / 2, key=lambda x: float(_cut_chances(edges, x).sum()))
    return x, math.floor(roof.bound)


def _cut_chances(edges: Edges, x: Reals) -> Reals:
    return x[edges[:, 0]] * (1 - x[edges[:, 1]])
