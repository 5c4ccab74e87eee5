"""The largest cut by trying every one."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dicut_spec.errors import InputError
from dicut_streaming.compiled import kernel
from dicut_verification.oracles.cuts import Cut, as_edges

MAX_VERTICES = 30


def brute_force(edges: ArrayLike) -> Cut:
    """A largest cut, in O(2ⁿ) steps for the n vertices that have an edge.

    >>> brute_force([(5, 7), (7, 9), (5, 9), (5, 7)])
    Cut(size=3, sources=frozenset({5}))
    """
    pairs = as_edges(edges)
    vertices = np.unique(pairs)
    count = len(vertices)
    if count > MAX_VERTICES:
        raise InputError(f"brute force takes at most {MAX_VERTICES} vertices, not {count}")
    size, members = _best_subset(np.searchsorted(vertices, pairs), count)
    sources = (vertex for bit, vertex in enumerate(vertices.tolist()) if members >> bit & 1)
    return Cut(int(size), frozenset(sources))


@kernel
def _best_subset(pairs: NDArray[np.int64], count: int) -> tuple[int, int]:
    """Walk the subsets in Gray-code order, so that each step moves one vertex."""
    out_degree = np.zeros(count, np.int64)
    links = np.zeros((count, count), np.int64)
    for tail, head in pairs:
        out_degree[tail] += 1
        links[tail, head] += 1
        links[head, tail] += 1
    half = count // 2
    low, high = _subset_sums(links, 0, half), _subset_sums(links, half, count)
    members = size = best_members = best_size = 0
    for step in range(1, 1 << count):
        vertex = 0
        while not step >> vertex & 1:
            vertex += 1
        # A new source cuts its out-edges, and spoils every edge between it and another source.
        spoiled = low[vertex, members & ((1 << half) - 1)] + high[vertex, members >> half]
        gain = out_degree[vertex] - spoiled
        members ^= 1 << vertex
        size += gain if members >> vertex & 1 else -gain
        if size > best_size:
            best_size, best_members = size, members
    return best_size, best_members


@kernel
def _subset_sums(links: NDArray[np.int64], start: int, stop: int) -> NDArray[np.int64]:
    """For each row, its sum over each subset of the columns from `start` to `stop`."""
    sums = np.zeros((len(links), 1 << (stop - start)), np.int64)
    for row in range(len(links)):
        for bit in range(stop - start):
            for subset in range(1 << bit):
                sums[row, subset | 1 << bit] = sums[row, subset] + links[row, start + bit]
    return sums
