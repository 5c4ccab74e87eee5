"""Which cones lie wholly in a sample of vertices, and what they add up to."""

from collections.abc import Iterator

import numpy as np

from dicut_streaming.compiled import kernel
from dicut_streaming.edges import Counts, Reals
from dicut_streaming.parts.neighborhoods import counted
from dicut_streaming.parts.neighborhoods.counted import CountedGraph, Flags

# The value of an edge before the first step, when every vertex is at 1/2.
START = 0.25


class SampledCones:
    """A cone of depth d holds the vertices within d steps, each to a lower colour, of its top.

    One with s vertices is in the sample with probability rate^s, and is weighted by the inverse.
    """

    def __init__(self, graph: CountedGraph, rate: float) -> None:
        self.graph = graph
        self.rate = rate
        self.starts, self.below = _lower_neighbors(graph.tails, graph.heads, graph.colors)
        self.complete = np.diff(self.starts) == graph.total(counted.IN_LOW, counted.OUT_LOW)

    def changes(self) -> Iterator[tuple[Reals, Reals]]:
        """For depth 0, 1, …: how the step changes each whole cone's edge, and the cone's weight.

        Their products sum to an unbiased estimate of what the step adds to the edges cut.
        """
        graph = self.graph
        edges = np.arange(len(graph.tails))
        before = np.full(len(graph.tails), START)
        for depth, x in enumerate(graph.assignments()):
            sizes = self._sizes(graph.tails[edges], graph.heads[edges], depth)
            edges, sizes = edges[sizes > 0], sizes[sizes > 0]
            if not len(edges):
                return
            after = graph.cut(x)
            yield (after - before)[edges], self._weights(sizes)
            before = after

    def losses(self, x: Reals) -> tuple[Reals, Counts]:
        """The weighted `losses` of the vertices whose lower neighbours are held, and overlaps.

        A vertex takes part in its own term and in those of its higher neighbours.
        """
        tops = np.flatnonzero(self.complete)
        weighted = self.graph.losses(x)[tops] * self._weights(self._sizes(tops, tops, 1))
        higher = self.graph.total(counted.IN_HIGH, counted.OUT_HIGH)
        return weighted, 1 + _largest_around(tops, higher, self.starts, self.below)

    def _sizes(self, firsts: Counts, seconds: Counts, depth: int) -> Counts:
        return _cone_sizes(firsts, seconds, depth, self.starts, self.below, self.complete)

    def _weights(self, sizes: Counts) -> Reals:
        return (self.rate ** -np.arange(sizes.max(initial=0) + 1.0))[sizes]


@kernel
def _lower_neighbors(tails: Counts, heads: Counts, colors: Counts) -> tuple[Counts, Counts]:
    """Those of v are below[starts[v]:starts[v + 1]], one for each edge."""
    starts = np.zeros(len(colors) + 1, dtype=np.int64)
    for edge in range(len(tails)):
        tail, head = tails[edge], heads[edge]
        if colors[tail] != colors[head]:
            starts[tail if colors[tail] > colors[head] else head] += 1
    for vertex in range(len(colors)):
        starts[vertex + 1] += starts[vertex]
    below = np.empty(starts[-1], dtype=np.int64)
    for edge in range(len(tails)):
        tail, head = tails[edge], heads[edge]
        if colors[tail] != colors[head]:
            high, low = (tail, head) if colors[tail] > colors[head] else (head, tail)
            starts[high] -= 1
            below[starts[high]] = low
    return starts, below


@kernel
def _cone_sizes(
    firsts: Counts, seconds: Counts, depth: int, starts: Counts, below: Counts, complete: Flags
) -> Counts:
    """The number of vertices in the cone under each pair, or 0 if one of them is not held."""
    sizes = np.zeros(len(firsts), dtype=np.int64)
    inside = np.zeros(len(complete), dtype=np.bool_)
    queue = np.empty(len(complete) + 1, dtype=np.int64)
    for top in range(len(firsts)):
        queue[0], queue[1] = firsts[top], seconds[top]
        inside[queue[0]] = inside[queue[1]] = True
        size, done, whole = 1 + int(queue[0] != queue[1]), 0, True
        for _ in range(depth):
            frontier = size
            while whole and done < frontier:
                vertex = queue[done]
                whole = complete[vertex]
                done += 1
                for arc in range(starts[vertex], starts[vertex + 1] if whole else 0):
                    if not inside[below[arc]]:
                        inside[below[arc]] = True
                        queue[size] = below[arc]
                        size += 1
        for place in range(size):
            inside[queue[place]] = False
        sizes[top] = size if whole else 0
    return sizes


@kernel
def _largest_around(tops: Counts, values: Counts, starts: Counts, below: Counts) -> Counts:
    largest = np.empty(len(tops), dtype=np.int64)
    for i in range(len(tops)):
        largest[i] = values[tops[i]]
        for arc in range(starts[tops[i]], starts[tops[i] + 1]):
            largest[i] = max(largest[i], values[below[arc]])
    return largest
