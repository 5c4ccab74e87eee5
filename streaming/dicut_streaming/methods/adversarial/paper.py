"""The paper's adversarial-order algorithm, repaired: the distribution of induced types."""

from collections import Counter

from dicut_spec.claims import Claim
from dicut_spec.errors import InputError
from dicut_streaming.edges import Progress
from dicut_streaming.methods.adversarial.base import VertexSampling
from dicut_streaming.methods.adversarial.budget import VertexBudget
from dicut_streaming.methods.adversarial.cones import START
from dicut_streaming.methods.adversarial.sampled_sums import chebyshev_lower_sum
from dicut_streaming.methods.adversarial.vertex_sample import VertexSample
from dicut_streaming.parts.enclosure import HELD_WHOLE, TOO_SMALL, width_notes
from dicut_streaming.parts.hashing import coloring
from dicut_streaming.parts.method import Assumption, Bounds
from dicut_streaming.parts.neighborhoods import answers, defaults
from dicut_streaming.parts.neighborhoods.ball_types import ball_types, mean_value, normalized
from dicut_streaming.parts.neighborhoods.canonical import EdgeType
from dicut_streaming.parts.neighborhoods.own_values import own_total, with_own_estimate
from dicut_streaming.parts.neighborhoods.work import Work
from dicut_streaming.parts.settings import Settings

_LARGEST_BALL = 512
_FEW_BALLS = 100


class PaperAdversarial(VertexSampling):
    """Counts the balls that the sample holds whole, and weights one of a vertices by rate^−a.

    One sample serves every type, and halving its rate until it fits stands in for guessing m.
    The hash is 2a-wise independent for the largest a that the degree and the radius allow.
    """

    claim = Claim(ratio=0.25, space="sublinear", failure=0.02, max_degree=defaults.PAPER_MAX_DEGREE)
    parameters = frozenset({"colors", "radius", "sample_rate", "max_degree", "type_value"})

    def __init__(self, settings: Settings) -> None:
        self.colors = settings.colors or defaults.PAPER_COLORS
        self.radius = settings.radius or defaults.PAPER_RADIUS
        self.max_degree = settings.max_degree or defaults.PAPER_MAX_DEGREE
        self.ball = 2 * sum((self.max_degree - 1) ** step for step in range(self.radius + 1))
        if self.ball > _LARGEST_BALL:
            raise InputError(
                f"at --radius {self.radius} and --max-degree {self.max_degree} a ball may have "
                f"over {_LARGEST_BALL} vertices, too many for the paper's hash: lower one of them"
            )
        budget = VertexBudget(settings.memory, settings.sample_rate or 1.0, 1)
        palette = coloring(settings.seed, self.colors)
        sample = VertexSample(settings.seed, palette, budget, self.max_degree, 2 * self.ball)
        super().__init__(settings, sample)

    def counts(
        self, trimmed: bool = False, progress: Progress | None = None, work: Work | None = None
    ) -> Counter[EdgeType]:
        """The number of edges of each type whose ball was sampled."""
        return ball_types(self.sample.graph(), self.radius, trimmed, progress=progress, work=work)

    def distribution(
        self, trimmed: bool = False, progress: Progress | None = None, work: Work | None = None
    ) -> dict[EdgeType, float]:
        """The estimated distribution of types over the kept edges. Empty if no ball was seen."""
        counts, rate = self.counts(trimmed, progress, work), self.sample.rate
        # Weights relative to the largest cannot overflow.
        largest = max((len(kind.colors) for kind in counts), default=0)
        return normalized(
            {kind: count * rate ** (largest - len(kind.colors)) for kind, count in counts.items()}
        )

    def assumes(self) -> tuple[Assumption, ...]:
        return () if self.sample.rate == 1 else ("max-degree",)

    def bounds(self) -> Bounds:
        if not (own := self.settings.type_value):
            return self._bounds()
        types = self.distribution(trimmed=True)
        if self.sample.kept and not types:
            raise InputError(
                "no ball was sampled whole, so your function has no type to run on: raise --memory"
            )
        estimate = own_total(types, own) * self.sample.kept / self.edges
        return with_own_estimate(self._bounds(), estimate)

    def _bounds(self) -> Bounds:
        graph, rate = self.sample.graph(), self.sample.rate
        if rate == 1:
            return answers.exact_answer(graph, self.radius - 1, self.colors, paper=True)
        types = {} if self.settings.type_value else self.distribution()
        value = mean_value(types, self.radius) if types else START
        estimate = value * self.sample.kept / self.edges
        notes = [*self.notes(), answers.depth_note(self.radius - 1, self.colors)]
        if not len(graph.colors):
            return answers.answer(estimate, 0, 1, [*notes, TOO_SMALL])
        # Two edges are independent unless they meet, and the hash is at least 4-wise independent.
        failure, degree = self.failure_at_this_rate() / 2, self.max_degree
        cut = float(answers.oblivious_cut(graph).sum()) / rate**2
        lost = float(answers.bias_losses(graph).sum()) / rate
        lower = chebyshev_lower_sum(cut, 2 * degree / rate**2, failure) / self.edges
        upper = 1 - chebyshev_lower_sum(lost, degree / rate, failure) / self.edges
        seen = chebyshev_lower_sum(len(graph.tails) / rate**2, 2 * degree / rate**2, failure)
        notes += width_notes((1 - seen / self.edges) / 2)
        return answers.answer(estimate, lower, upper, notes)

    def notes(self) -> list[str]:
        """What to know about the distribution."""
        if self.sample.rate == 1:
            return [HELD_WHOLE]
        notes = [self.sample_note()]
        if self.sample.kept * self.sample.rate**self.ball < _FEW_BALLS:
            notes.append(
                f"a ball of {self.ball} vertices is seldom sampled whole at this rate, "
                "so large types may be missing: raise --memory, or lower --radius"
            )
        return notes
