"""The paper's random-order algorithm, repaired: the distribution of trimmed types."""

from collections import Counter
from functools import cached_property

from dicut_spec.claims import Claim
from dicut_spec.errors import InputError
from dicut_streaming.edges import Progress
from dicut_streaming.methods.random_order.base import RootFollowing
from dicut_streaming.methods.random_order.budget import ball_budget
from dicut_streaming.methods.random_order.visible_types import TOO_LARGE, inverted, visible_types
from dicut_streaming.methods.random_order.watch import Watch
from dicut_streaming.parts.enclosure import HELD_WHOLE
from dicut_streaming.parts.hashing import coloring
from dicut_streaming.parts.method import Bounds
from dicut_streaming.parts.neighborhoods import answers, defaults
from dicut_streaming.parts.neighborhoods.ball_types import ball_types, mean_value, normalized
from dicut_streaming.parts.neighborhoods.canonical import EdgeType
from dicut_streaming.parts.neighborhoods.counted import CountedGraph
from dicut_streaming.parts.neighborhoods.own_values import own_total, with_own_estimate
from dicut_streaming.parts.neighborhoods.work import Work
from dicut_streaming.parts.settings import Settings


class PaperRandomOrder(RootFollowing):
    """Finds the visible type of each root that joins two colours, and applies M⁻¹."""

    # At radius 2, the order of 2D(D − 1) edges can matter, and a column of M takes at most 16.
    claim = Claim(ratio=0.35, order="random", space="log", failure=0.02, max_degree=3)
    parameters = frozenset({"colors", "radius", "roots", "max_degree", "type_value"})

    def __init__(self, settings: Settings) -> None:
        self.radius = settings.radius or defaults.PAPER_RADIUS
        degree = settings.max_degree or defaults.PAPER_MAX_DEGREE
        budget = ball_budget(settings.memory, settings.roots, self.radius, degree)
        palette = coloring(settings.seed, settings.colors or defaults.PAPER_COLORS)
        watch = Watch(palette, budget, degree, descending=False)
        super().__init__(settings, watch, self.radius - 1)

    def counts(self, work: Work | None = None) -> Counter[EdgeType]:
        """The number of roots with each visible type, in a stream longer than the roots."""
        if self.watch.overflowed:
            raise InputError(TOO_LARGE)
        roots = self.watch.root_graph()
        kept = roots.kept()
        return visible_types(
            self.watch.log(), roots.tails[kept], roots.heads[kept], self.radius, work
        )

    def distribution(
        self, progress: Progress | None = None, work: Work | None = None
    ) -> dict[EdgeType, float]:
        """The estimated distribution of types over the kept edges, with negative masses clipped."""
        if self.watch.holds_all:
            graph = self.watch.root_graph()
            return normalized(
                ball_types(graph, self.radius, trimmed=True, progress=progress, work=work)
            )
        if progress:
            progress("inverting M", None)
        return normalized(inverted(self.counts(work), self.radius, work))

    def bounds(self) -> Bounds:
        if not (own := self.settings.type_value):
            return super().bounds()
        roots = self.watch.root_graph()
        if self.watch.holds_all:
            total = own_total(ball_types(roots, self.radius, trimmed=True), own)
        else:
            total = own_total(self._signed_masses, own)
        return with_own_estimate(super().bounds(), total / len(roots.tails))

    @cached_property
    def _signed_masses(self) -> dict[EdgeType, float]:
        """They keep an estimate unbiased, which clipping would not."""
        return inverted(self.counts(), self.radius)

    def estimate(self, roots: CountedGraph) -> tuple[float, list[str]]:
        total = mean_value(self._signed_masses, self.radius)
        return total / len(roots.tails), [answers.depth_note(self.radius - 1, self.colors)]

    def notes(self) -> list[str]:
        """What to know about the distribution."""
        followed = f"followed the first {self.watch.budget.roots} edges"
        return [*self.order_notes(), HELD_WHOLE if self.watch.holds_all else followed]
