"""The default mode of `adversarial`: cones, at a rate and a depth that fit the memory."""

import numpy as np

from dicut_spec.claims import Claim
from dicut_streaming.methods.adversarial.base import VertexSampling
from dicut_streaming.methods.adversarial.budget import VertexBudget
from dicut_streaming.methods.adversarial.cones import START, SampledCones
from dicut_streaming.methods.adversarial.sampled_sums import lower_sum
from dicut_streaming.methods.adversarial.vertex_sample import VertexSample
from dicut_streaming.parts.enclosure import TOO_SMALL, width_notes
from dicut_streaming.parts.hashing import coloring
from dicut_streaming.parts.method import Bounds
from dicut_streaming.parts.neighborhoods import answers
from dicut_streaming.parts.neighborhoods.defaults import DEFAULT_COLORS
from dicut_streaming.parts.settings import Settings

# A depth is taken only if the weights of its cones add up to the edges, to within this share.
_COVERAGE_ERROR = 0.25


class Adversarial(VertexSampling):
    """The interval holds on every graph. It is narrow where the degrees are small."""

    claim = Claim(ratio=0.45, space="sublinear", failure=0.02, max_degree=8)
    parameters = frozenset({"colors", "depth", "sample_rate", "max_degree"})

    def __init__(self, settings: Settings) -> None:
        self.colors = settings.colors or DEFAULT_COLORS
        budget = VertexBudget(settings.memory, settings.sample_rate or 1.0)
        palette = coloring(settings.seed, self.colors)
        super().__init__(
            settings, VertexSample(settings.seed, palette, budget, settings.max_degree)
        )

    def bounds(self) -> Bounds:
        graph, rate = self.sample.graph(), self.sample.rate
        if rate == 1:
            return answers.exact_answer(graph, self.settings.depth, self.colors, paper=False)
        if not len(graph.colors):
            return answers.answer(START, 0, 1, [self.sample_note(), TOO_SMALL])
        cones = SampledCones(graph, rate)
        estimate, depth = self._estimate(cones)
        lower, upper, margin = self._interval(cones)
        notes = [self.sample_note(), answers.depth_note(depth, self.colors)]
        return answers.answer(estimate, lower, upper, notes + width_notes(margin))

    def _estimate(self, cones: SampledCones) -> tuple[float, int]:
        """The share of all edges that are cut, and the depth of that cut."""
        wanted, mean, reached, edges = self.settings.depth, START, 0, 0.0
        for depth, (changes, weights) in enumerate(cones.changes()):
            # Dividing by m as estimated, not as counted, cancels much of the noise.
            edges = edges or float(weights.sum())
            terms = changes * weights / edges
            if wanted is None and depth:
                covered = abs(weights.sum() / edges - 1) <= _COVERAGE_ERROR
                if not (covered and answers.worth_a_step(float(np.linalg.norm(terms)), depth)):
                    break
            mean, reached = mean + float(terms.sum()), depth
            if depth == wanted:
                break
        return mean, reached

    def _interval(self, cones: SampledCones) -> tuple[float, float, float]:
        """The two ends, and the most that sampling error has taken from either."""
        graph, rate = cones.graph, cones.rate
        failure, x = self.failure_at_this_rate() / 4, graph.assignment(0)
        lost = max(
            lower_sum(answers.bias_losses(graph) / rate, 1, failure),
            lower_sum(*cones.losses(x), failure),
        )
        crowding = graph.degrees()[np.stack([graph.tails, graph.heads])].max(axis=0)
        cuts = (answers.oblivious_cut(graph), graph.cut(x))
        lower = max(lower_sum(cut / rate**2, crowding, failure) for cut in cuts) / self.edges
        # The weights of the edges sum to m on average, so this is what even a cut of all would get.
        seen = lower_sum(np.full(len(crowding), rate**-2), crowding, failure) / self.edges
        return lower, 1 - lost / self.edges, (1 - seen) / 2
