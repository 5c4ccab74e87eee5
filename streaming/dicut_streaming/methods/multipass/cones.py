"""The vertices explored so far, and the assignment that they determine."""

import numpy as np

from dicut_streaming.edges import Counts, Keys, Reals
from dicut_streaming.methods.multipass.lists import NO_KEYS, Lists, run_means
from dicut_streaming.methods.multipass.step import Rule, positions
from dicut_streaming.methods.multipass.visit import IN, OUT, Visit
from dicut_streaming.parts.state import State
from dicut_streaming.parts.table import KeyIndex, distinct


class Cones(State):
    """Each explored vertex, in order of key, with its edge parts and sampled lower neighbours.

    A vertex's sample depends on the seed alone, not on who asked for it. So the positions are
    those of one assignment to the whole graph, fixed before any root is drawn.
    """

    stored = ("vertices", "parts", "lower")

    def __init__(self) -> None:
        self.vertices: Keys = NO_KEYS
        self.parts: Counts = np.empty((0, 3, 2), dtype=np.int64)
        self.lower = Lists()

    def add(self, visit: Visit) -> None:
        self.vertices = np.append(self.vertices, visit.index.keys)
        self.parts = np.concatenate([self.parts, visit.parts])
        self.lower = self.lower.followed_by(visit.samples())
        self._keep(np.argsort(self.vertices, kind="stable"))

    def numbers(self, explored: Keys) -> Counts:
        return np.searchsorted(self.vertices, explored)

    def frontier(self, seeds: Keys) -> Keys:
        """The seeds and sampled neighbours that are still unexplored."""
        wanted = distinct(np.append(seeds, self.lower.members))
        return np.delete(wanted, KeyIndex(self.vertices).hits(wanted)[0])

    def prune(self, seeds: Keys, radius: int) -> None:
        """Forget what is more than `radius` steps below the seeds."""
        index = KeyIndex(self.vertices)
        reached = np.zeros(len(index), dtype=np.bool_)
        for _ in range(radius + 1):
            numbers = np.unique(index.hits(seeds)[1])
            numbers = numbers[~reached[numbers]]
            reached[numbers] = True
            seeds = self.lower.take(_both_sides(numbers)).members
        self._keep(np.flatnonzero(reached))

    def assignment(self, depth: int, alpha: float, rule: Rule | None) -> Reals:
        """Positions after depth + 1 steps from 1/2, true where the cone is explored that deep."""
        places, numbers = KeyIndex(self.vertices).hits(self.lower.members)
        below = np.full(len(self.lower.members), 0.5)
        x = np.full(len(self.vertices), 0.5)
        for _ in range(depth + 1):
            below[places] = x[numbers]
            means = run_means(below, self.lower.sizes).reshape(-1, 2)
            x, before = positions(self.parts, means, alpha, rule), x
            if np.array_equal(x, before):
                break
        return x

    def _keep(self, numbers: Counts) -> None:
        self.vertices, self.parts = self.vertices[numbers], self.parts[numbers]
        self.lower = self.lower.take(_both_sides(numbers))


def _both_sides(numbers: Counts) -> Counts:
    return np.ravel(2 * numbers[:, None] + (IN, OUT))
