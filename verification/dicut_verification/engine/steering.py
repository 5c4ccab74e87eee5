"""A search for a counterexample that heads for wherever the predicate has the least slack."""

import math
import time
from collections.abc import Iterable
from functools import wraps
from itertools import cycle
from random import Random

from dicut_reference.comparison import Comparison
from dicut_verification.engine.cases import Predicate, Tally, comparisons
from dicut_verification.instances.points.moves import decorated, moved, smaller, weight
from dicut_verification.instances.points.point import Point, Space
from dicut_verification.instances.points.shapes import random_shape, shapes

MOST_VERTICES, MOST_EDGES = 12, 72
_CLIMBED_SIZES = (6, 5, 7, 4, 6, 8, 3, 7, 6, 9, 5, 7, 6, 8, 10, 2)
_LONGEST_CLIMB = 500
# Guards for a predicate that is far slower than `_work` supposes, in seconds of CPU.
_SLOW_INSTANCE, _SECONDS_PER_UNIT = 1.0, 0.002


class Search:
    """`work` is counted and not timed, so a run is the same on every machine."""

    def __init__(self, predicate: Predicate, space: Space, work: float, rng: Random) -> None:
        self._latest: list[Comparison] = []

        @wraps(predicate)
        def watched(*case: object) -> list[Comparison]:
            self._latest = comparisons(predicate(*case))
            return self._latest

        self.tally, self.space, self.rng = Tally(watched), space, rng
        self.budget = self.work = work
        self.limits = MOST_VERTICES, MOST_EDGES
        self.largest = 0, 0
        self.slow = False
        self.best: Point | None = None
        self._seen: dict[Point, list[Comparison]] = {}
        self._deadline = time.thread_time() + 10 + _SECONDS_PER_UNIT * work

    def run(self) -> None:
        self._explore(range(2, MOST_VERTICES + 1), _CLIMBED_SIZES)
        self.work = self.budget
        # A local minimum need not be the least, so look again among smaller graphs.
        while self.best and self._can_go_on():
            self._shrink()
            found, (n, m) = self.best, self.best.size
            for self.limits in ((n - 1, MOST_EDGES), (n, m - 1)):
                if self.best is found and n > 2:
                    self.work = self.budget / 5
                    self._explore([self.limits[0]], [self.limits[0]])
            if self.best is found:
                break
            self.work = self.budget

    def _explore(self, shape_sizes: Iterable[int], climbed_sizes: Iterable[int]) -> None:
        known, reserve = self.best, self.work * 0.6
        starts: dict[int, list[Point]] = {}
        for n in shape_sizes:
            for edges in sorted(shapes(n), key=len) * (1 if self.space.names == ("graph",) else 3):
                point = decorated(self.space, edges, self.rng)
                if self.best is known and _work(point) < (self.work - reserve) / 20:
                    starts.setdefault(n, []).extend([point] if self._try(point) else [])
        for turn, n in enumerate(cycle(climbed_sizes)):
            if self.best is not known or not self._can_go_on():
                return
            self._climb(n, starts.get(n, []), Gauge(self.rng.randrange(60), turn % 2 == 0))

    def _climb(self, n: int, starts: list[Point], gauge: "Gauge") -> None:
        """Simulated annealing among the points of about n vertices."""
        known, allowance = self.best, min(_LONGEST_CLIMB, self.budget / 8)
        end = self.work - allowance
        if starts and self.rng.random() < 0.4:
            few = self.rng.sample(starts, min(len(starts), 8))
            here = min(few, key=lambda point: gauge(self._seen[point]))
        else:
            here = decorated(self.space, random_shape(n, self.rng), self.rng)
        height, typical = gauge(self._try(here)), 0.0
        while self.work > end and self.best is known and self._can_go_on():
            if height == math.inf and self.rng.random() < 0.3:
                there = decorated(self.space, random_shape(n, self.rng), self.rng)
            else:
                there = moved(self.space, here, self.rng)
            self.work -= 0.3
            # Small graphs are often tight, and would draw every climb down to them.
            if self.space.has_graph and not n - 1 <= there.size[0] <= n:
                continue
            new = gauge(self._try(there))
            if height < new < math.inf:
                typical += (new - height - typical) / (10 if typical else 1)
            heat = 0.3 * typical * max(0, self.work - end) / allowance
            if new <= height + heat * self.rng.expovariate(1):
                here, height = there, new

    def _shrink(self) -> None:
        tried = None
        while self.best and self.best is not tried:
            tried = self.best
            self.limits = tried.size
            for point in smaller(self.space, tried):
                if self.best is tried and weight(point) < weight(tried):
                    self._try(point)

    def _try(self, point: Point) -> list[Comparison]:
        """The comparisons at this point: none if it is out of bounds or breaks the hypotheses."""
        (n, m), (most_vertices, most_edges) = point.size, self.limits
        if n > most_vertices or m > most_edges:
            return []
        if point not in self._seen:
            known, started, self._latest = self.tally.counterexample, time.thread_time(), []
            if not self.tally.holds_on(self.space.arguments(point), point.name):
                found = self.tally.counterexample
                # Shrinking must not slip from a false claim to a crash.
                if known and found and found.raised and not known.raised:
                    self.tally.counterexample = known
                else:
                    self.best = point
            self._seen[point] = self._latest
            self.work -= _work(point)
            self.largest = max(self.largest[0], n), max(self.largest[1], m)
            if time.thread_time() - started > _SLOW_INSTANCE:
                self.slow, self.limits = True, (n, m - 1)
        return self._seen[point]

    def _can_go_on(self) -> bool:
        if self.work > 0 and time.thread_time() > self._deadline:
            self.slow, self.work = True, 0
        return self.work > 0


class Gauge:
    """One inequality's slack, as it is or as a share of its sides. A tight one hides no other."""

    def __init__(self, choice: int, relative: bool) -> None:
        self.choice, self.relative = choice, relative

    def __call__(self, found: list[Comparison]) -> float:
        inequalities = [each for each in found if each.slack is not None]
        if not inequalities:
            return 0 if found else math.inf
        if self.choice % 3 and len(inequalities) <= 4:
            inequalities = [inequalities[self.choice // 3 % len(inequalities)]]
        return min(map(self._height, inequalities))

    def _height(self, inequality: Comparison) -> float:
        scale = abs(inequality.left) + abs(inequality.right) if self.relative else 1
        height = (inequality.slack or 0) / (scale or 1)
        return float(height) if abs(height) < 1e300 else 1e300 if height > 0 else -1e300


def _work(point: Point) -> float:
    """About what it costs to try every cut, in units of an instance of the smallest size."""
    n, m = point.size
    return 1 + float(2**n) * (m + 10) / 2500
