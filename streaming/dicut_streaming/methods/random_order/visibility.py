"""What one root sees of its surroundings as the edges arrive, and how likely that is.

The surroundings are a small graph whose root is 0 → 1. Its edges are numbered in order of arrival,
and a set of edges or of vertices is a bit mask.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dicut_streaming.compiled import inlined, kernel
from dicut_streaming.edges import Counts, Reals

Links = NDArray[np.int32]
NONE = -1
MOST_EDGES = 60
ROOT_ENDS = 0b11

# The columns of an edge's row: its ends, their mask, and the mask of those that it leads away from.
TAIL, HEAD, BOTH, ENTRIES = range(4)


class Log(NamedTuple):
    """Edges in order of arrival. Edge e has the two ends 2e and 2e + 1, chained by vertex."""

    ends: Links  # The vertex at each end.
    earlier: Links  # The previous end at the same vertex.
    latest: Links  # Each vertex's last end.
    colors: Counts


@kernel
def blank() -> tuple[Counts, Counts]:
    """Room for the rows of the edges, and for the colours of the vertices."""
    return np.zeros((MOST_EDGES, 4), dtype=np.int64), np.zeros(MOST_EDGES + 2, dtype=np.int64)


@inlined
def set_row(rows: Counts, edge: int, tail: int, head: int, colors: Counts, descend: bool) -> None:
    both = (1 << tail) | (1 << head)
    higher = 1 << (tail if colors[tail] > colors[head] else head)
    rows[edge, TAIL], rows[edge, HEAD], rows[edge, BOTH] = tail, head, both
    rows[edge, ENTRIES] = higher if descend else both


@inlined
def in_view(rows: Counts, size: int, present: int, depth: int) -> int:
    """The edges at the vertices that the `present` edges put within `depth` steps of the root."""
    reached = ROOT_ENDS
    for _ in range(depth):
        before = reached
        for edge in range(size):
            reached |= rows[edge, BOTH] * ((present >> edge) & (rows[edge, ENTRIES] & before != 0))
    edges = 0
    for edge in range(size):
        edges |= int(rows[edge, BOTH] & reached != 0) << edge
    return edges


@inlined
def _enlist(items: Counts, size: int, item: int) -> tuple[int, int]:
    """The item's place among the first `size`, where it is added if new, and the new size."""
    for place in range(size):
        if items[place] == item:
            return place, size
    items[size] = item
    return size, size + 1


@kernel
def surroundings(
    log: Log,
    root: tuple[np.int64, np.int64],
    depth: int,
    descend: bool,
    rows: Counts,
    colors: Counts,
) -> int:
    """Fill in the edges that the root saw, and give their number, or NONE if they are too many."""
    ends, earlier, latest, color = log
    lists = np.empty((2, MOST_EDGES + 3), dtype=np.int64)
    vertices, edges = lists[0], lists[1]
    vertices[0], vertices[1] = root
    reached, size, done = 2, 0, 0
    for step in range(depth + 1):
        for place in range(done, reached):
            done, end = done + 1, latest[vertices[place]]
            while end != NONE:
                size, other = _enlist(edges, size, end >> 1)[1], ends[end ^ 1]
                if size > MOST_EDGES:
                    return NONE
                if step < depth and (not descend or color[other] < color[vertices[place]]):
                    reached = _enlist(vertices, reached, other)[1]
                end = earlier[end]
    for edge in range(size):
        # Its rank is its turn. The log may hold an edge only because another root saw it.
        turn = 0
        for rival in range(size):
            turn += int(edges[rival] < edges[edge])
        tail, reached = _enlist(vertices, reached, ends[2 * edges[edge]])
        head, reached = _enlist(vertices, reached, ends[2 * edges[edge] + 1])
        colors[tail], colors[head] = color[vertices[tail]], color[vertices[head]]
        set_row(rows, turn, tail, head, colors, descend)
    seen = 0
    for edge in range(size):
        for column in range(4):
            rows[seen, column] = rows[edge, column]
        seen += in_view(rows, seen + 1, (1 << seen) - 1, depth) >> seen
    return seen


@inlined
def uncertain_edges(rows: Counts, size: int) -> tuple[int, int]:
    """The edges whose order matters: the gates, and those behind them.

    An edge at the root is always seen. It is a gate if it leads to an edge that is not.
    """
    behind = touched = gates = 0
    for edge in range(size):
        if not rows[edge, BOTH] & ROOT_ENDS:
            behind |= 1 << edge
            touched |= rows[edge, BOTH]
    for edge in range(size):
        gates |= int(rows[edge, BOTH] & touched != 0) << edge
    return gates & ~behind, behind


@inlined
def bit_count(mask: int) -> int:
    count = 0
    while mask:
        mask, count = mask & (mask - 1), count + 1
    return count


@kernel
def list_subsets(
    rows: Counts, size: int, edges: int, depth: int, members: Counts, views: Counts
) -> int:
    """Number the subsets of `edges` in binary, with their masks and what each puts in view."""
    count, subset = 0, 0
    while True:
        members[count], views[count] = subset, in_view(rows, size, subset, depth)
        count, subset = count + 1, (subset - edges) & edges
        if not subset:
            return count


@kernel
def order_chances(target: int, members: Counts, views: Counts, absent: int, chances: Reals) -> None:
    """For each subset of `target`, the chance that it is all seen, and the `absent` edges missed.

    In a valid order each edge comes once it is in view, and an absent one before then. Those
    constraints form a tree, and a uniform order obeys them with probability one over the product
    of the sizes of its subtrees.
    """
    chances[0], subset = 1.0, target & -target
    while subset:
        total, rest, length = 0.0, subset, 0
        while rest:
            last = rest & -rest
            total += chances[subset ^ last] * (views[subset ^ last] & members[last] != 0)
            rest, length = rest ^ last, length + 1
        chances[subset] = total / (length + bit_count(views[subset] & absent))
        subset = (subset - target) & target
