"""What the two modes of `random-order` share: the pass, and the interval."""

from abc import abstractmethod

import numpy as np

from dicut_streaming.edges import Batch
from dicut_streaming.methods.random_order.watch import Watch
from dicut_streaming.parts import oblivious
from dicut_streaming.parts.confidence import lower_mean
from dicut_streaming.parts.crowding import crowding_notes
from dicut_streaming.parts.enclosure import width_notes
from dicut_streaming.parts.method import Assumption, Bounds, Method
from dicut_streaming.parts.neighborhoods import answers
from dicut_streaming.parts.neighborhoods.counted import CountedGraph
from dicut_streaming.parts.settings import Settings
from dicut_streaming.parts.sortedness import order_notes


class RootFollowing(Method):
    """In a random order the roots are a uniform sample, and the degrees of their ends are exact.

    The interval rests on those two facts alone, so it holds whatever the degrees.
    """

    name = "random-order"
    stored = ("watch",)

    def __init__(self, settings: Settings, watch: Watch, depth: int | None) -> None:
        """`depth` is that of the answer when the whole stream is held: None for pos."""
        super().__init__(settings)
        self.watch = watch
        self.colors = int(watch.palette[-1])
        self.exact_depth = depth

    def absorb(self, batch: Batch) -> None:
        self.watch.absorb(batch)

    @abstractmethod
    def estimate(self, roots: CountedGraph) -> tuple[float, list[str]]:
        """The share of the edges that are cut, with notes on that cut."""

    def assumes(self) -> tuple[Assumption, ...]:
        return () if self.watch.holds_all else ("random-order",)

    def bounds(self) -> Bounds:
        roots, warnings = self.watch.root_graph(), self.order_notes()
        if self.watch.holds_all:
            paper = self.settings.paper
            return answers.exact_answer(roots, self.exact_depth, self.colors, paper, warnings)
        estimate, notes = self.estimate(roots)
        notes = [*warnings, f"followed the first {len(roots.tails)} edges", *notes]
        cuts = [answers.oblivious_cut(roots), roots.cut(roots.assignment(0))]
        # What the roots and their ends prove by themselves, in any order.
        lower = max(float(cut.sum()) for cut in cuts) / self.edges
        upper = 1 - float(answers.bias_losses(roots).sum()) / self.edges
        if not warnings:
            failure = (1 - self.settings.confidence) / 3
            losses = 1 - oblivious.ceiling_terms(*answers.end_biases(roots))
            lower = max(lower, *(lower_mean(cut, failure) for cut in cuts))
            upper = min(upper, 1 - lower_mean(losses, failure, ceiling=0.5))
            notes += width_notes(float(cuts[0].mean()) - lower_mean(cuts[0], failure))
        return answers.answer(estimate, lower, upper, notes)

    def order_notes(self) -> list[str]:
        tails, heads = self.watch.roots
        notes = order_notes(tails, heads, held_whole=self.watch.holds_all)
        if notes or self.watch.holds_all:
            return notes
        roots = self.watch.root_graph()
        return crowding_notes(np.append(roots.tails, roots.heads), roots.degrees(), self.edges)
