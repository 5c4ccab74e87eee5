"""The default mode of `random-order`: cones, weighted on demand to undo what was missed."""

import numpy as np

from dicut_spec.claims import Claim
from dicut_streaming.methods.random_order.base import RootFollowing
from dicut_streaming.methods.random_order.budget import cone_budget
from dicut_streaming.methods.random_order.watch import Watch
from dicut_streaming.methods.random_order.weights import cone_weights
from dicut_streaming.parts.hashing import coloring
from dicut_streaming.parts.neighborhoods import answers
from dicut_streaming.parts.neighborhoods.counted import CountedGraph
from dicut_streaming.parts.neighborhoods.defaults import DEFAULT_COLORS
from dicut_streaming.parts.settings import Settings

# A cone takes time 2^this. The first fits every cone of depth 1 and degree 3.
_MOST_UNCERTAIN = 12
_MOST_UNCERTAIN_ON_REQUEST = 20


class RandomOrder(RootFollowing):
    claim = Claim(ratio=0.45, order="random", space="log", failure=0.02)
    parameters = frozenset({"colors", "depth", "roots", "max_degree"})

    def __init__(self, settings: Settings) -> None:
        colors = settings.colors or DEFAULT_COLORS
        depth = None if settings.depth is None else min(settings.depth, colors - 1)
        budget = cone_budget(settings.memory, settings.roots, depth, settings.max_degree)
        watch = Watch(coloring(settings.seed, colors), budget, settings.max_degree, descending=True)
        super().__init__(settings, watch, depth)

    def estimate(self, roots: CountedGraph) -> tuple[float, list[str]]:
        count, wanted = len(roots.tails), self.exact_depth
        weights, reached = roots.cut(roots.assignment(0)), 0
        depth = self.watch.budget.depth
        if depth and not self.watch.overflowed:
            limit = _MOST_UNCERTAIN if wanted is None else _MOST_UNCERTAIN_ON_REQUEST
            deeper = cone_weights(self.watch.log(), roots.tails, roots.heads, depth, limit)
            if len(deeper) == count:
                error = float(np.linalg.norm(deeper - weights)) / count
                if wanted or answers.worth_a_step(error, depth):
                    weights, reached = deeper, depth
        notes = [answers.depth_note(reached, self.colors)]
        if wanted and not reached:
            notes.append(
                f"the cones are too large for --depth {wanted}: lower it, "
                "give --max-degree, or use --method multipass"
            )
        return float(weights.sum()) / count, notes
