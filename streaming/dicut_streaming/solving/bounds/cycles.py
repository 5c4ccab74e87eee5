"""Odd-cycle inequalities, and the search for those that a fractional cut violates.

Let y_e say whether edge e is cut. A closed walk crosses a cut an even number of times, so for any
odd number F of its steps, Σ_F y − Σ_rest y ≤ |F| − 1 (Barahona and Mahjoub).
"""

import time
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra

from dicut_streaming.edges import Reals

# The steps of a closed walk, each as (edge, +1 if it is in F and −1 if not), sorted.
Steps = tuple[tuple[int, int], ...]
# The same walk as a certificate gives it: by vertices, whose sign changes at each step in F.
Walk = tuple[int, ...]
Cycle = tuple[Steps, Walk]

MIN_VIOLATION = 1e-3
# Added to each step's length, so that of two equally violated cycles the shorter is found.
STEP_COST = 1e-5
# How many edges one batch of shortest-path searches may scan, and how many cycles it may try.
SCANS_PER_BATCH = 400_000
MAX_CYCLES_PER_BATCH = 8_000


class Separator:
    """Shortest paths in two copies of the graph, where a step in F changes copy.

    A path from a vertex to its twin that is shorter than 1 is a violated inequality.
    """

    def __init__(self, first: NDArray[np.int32], second: NDArray[np.int32], count: int) -> None:
        self._count = count
        self._starts = np.concatenate([first, first + count, first, first + count])
        self._ends = np.concatenate([second, second + count, second + count, second])
        pairs = zip(first.tolist(), second.tolist(), strict=True)
        self._edge = {pair: edge for edge, pair in enumerate(pairs)}
        self._rng = np.random.default_rng(0)

    def violated(self, y: Reals, deadline: float) -> list[Cycle]:
        """Some violated cycles. None at all means that there are none, or that time is up."""
        y = np.clip(y, 0, 1)
        lengths = np.concatenate([y, y, 1 - y, 1 - y]) + STEP_COST
        cover = coo_array((lengths, (self._starts, self._ends)), shape=(2 * self._count,) * 2)
        size = min(self._count, SCANS_PER_BATCH // (len(y) + self._count) + 1)
        each = min(4 * len(y), MAX_CYCLES_PER_BATCH) // size + 1
        roots = self._rng.permutation(self._count)
        for start in range(0, self._count, size):
            if time.monotonic() >= deadline:
                break
            batch = roots[start : start + size]
            distances, trees = dijkstra(
                cover, directed=False, indices=batch, return_predecessors=True, limit=1
            )
            searches = zip(distances, trees, strict=True)
            if cycles := dict(cycle for search in searches for cycle in self._near(*search, each)):
                return sorted(cycles.items())
        return []

    def _near(self, distances: Reals, tree: NDArray[np.int32], tries: int) -> list[Cycle]:
        """The most violated cycles in one root's tree of shortest paths."""
        # By symmetry, the way from v to the root's twin is as long as the root's to v's twin.
        round_trips = distances[: self._count] + distances[self._count :]
        nearest = np.argsort(round_trips)[:tries]
        parents = tree.tolist()
        cycles = []
        covered: set[int] = set()
        for vertex in nearest[round_trips[nearest] < 1 - MIN_VIOLATION].tolist():
            if vertex not in covered:
                path = _tree_path(parents, vertex, vertex + self._count)
                covered.update(node % self._count for node in path)
                steps = sorted(self._step(*ends) for ends in pairwise(path))
                walk = [v + 1 if v < self._count else self._count - v - 1 for v in path[1:]]
                cycles.append((tuple(steps), tuple(walk)))
        return cycles

    def _step(self, start: int, end: int) -> tuple[int, int]:
        u, v = start % self._count, end % self._count
        changes_copy = (start < self._count) != (end < self._count)
        return self._edge[(u, v) if u < v else (v, u)], 1 if changes_copy else -1


def _tree_path(parents: list[int], start: int, end: int) -> list[int]:
    out, back = _to_root(parents, start), _to_root(parents, end)
    while len(out) > 1 and len(back) > 1 and out[-2] == back[-2]:
        del out[-1], back[-1]
    return out + back[-2::-1]


def _to_root(parents: list[int], node: int) -> list[int]:
    path = [node]
    while parents[path[-1]] >= 0:
        path.append(parents[path[-1]])
    return path
