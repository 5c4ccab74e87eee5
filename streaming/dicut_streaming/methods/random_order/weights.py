"""The weight of a visible cone, whose mean over the orders is the value of the true cone.

Möbius inversion writes the value of a cone as a sum of coefficients c(A), one for each set A of its
edges. Whether the edges of A arrive in an order that shows them all depends on A alone, and has a
chance M(A, A) that we can compute. So the sum of c(A)/M(A, A), over the sets that did arrive so, is
unbiased. On a tree this is the weight that inverting M gives, and only M's diagonal is needed.
"""

import numpy as np

from dicut_streaming.compiled import inlined, kernel
from dicut_streaming.edges import Counts, Reals
from dicut_streaming.methods.random_order.visibility import (
    HEAD,
    MOST_EDGES,
    NONE,
    TAIL,
    Log,
    bit_count,
    blank,
    list_subsets,
    order_chances,
    surroundings,
    uncertain_edges,
)
from dicut_streaming.parts.neighborhoods.counted import position

_Y_IN, _Y_OUT, _Z_IN, _Z_OUT, _X = range(5)


@kernel
def cone_weights(log: Log, tails: Counts, heads: Counts, depth: int, most_uncertain: int) -> Reals:
    """The weight of each root in turn, stopping short at a cone with too many uncertain edges."""
    rows, colors = blank()
    members = np.empty(1 << most_uncertain, dtype=np.int64)
    views, chances, values = np.empty_like(members), np.empty(len(members)), np.empty(len(members))
    scratch = np.empty((MOST_EDGES + 2, 5))
    weights = np.empty(len(tails))
    for root in range(len(tails)):
        size = surroundings(log, (tails[root], heads[root]), depth, True, rows, colors)
        gates, behind = uncertain_edges(rows, size)
        if size == NONE or bit_count(gates | behind) > most_uncertain:
            return weights[:root]
        count = list_subsets(rows, size, gates | behind, depth, members, views)
        order_chances(count - 1, members, views, 0, chances)
        for subset in range(count):
            if members[subset] & gates == gates:
                present = members[subset] | ~behind
                values[subset] = _root_value(rows, colors, size, present, depth, scratch)
        weights[root] = _inverted(count, gates, members, views, chances, values)
    return weights


@inlined
def _inverted(
    count: int, gates: int, members: Counts, views: Counts, chances: Reals, values: Reals
) -> float:
    bit = 1
    while bit < count:
        if not members[bit] & gates:
            for subset in range(count):
                if subset & bit and members[subset] & gates == gates:
                    values[subset] -= values[subset ^ bit]
        bit *= 2
    total = 0.0
    for subset in range(count):
        if members[subset] & gates == gates and _arrived_in_view(subset, members, views):
            total += values[subset] / chances[subset]
    return total


@inlined
def _arrived_in_view(subset: int, members: Counts, views: Counts) -> bool:
    rest, shown = subset, True
    while rest and shown:
        following = rest & -rest
        shown = views[subset ^ rest] & members[following] != 0
        rest ^= following
    return shown


@inlined
def _root_value(
    rows: Counts, colors: Counts, size: int, present: int, depth: int, scratch: Reals
) -> float:
    """The chance that the assignment of this depth, on the `present` edges, cuts the root."""
    vertices = 2
    for edge in range(size):
        vertices = max(vertices, rows[edge, TAIL] + 1, rows[edge, HEAD] + 1)
    for v in range(vertices):
        scratch[v, _X] = 0.5
    for step in range(depth + 1):
        for v in range(vertices):
            scratch[v, _Y_IN] = scratch[v, _Y_OUT] = scratch[v, _Z_IN] = scratch[v, _Z_OUT] = 0.0
        for edge in range(size):
            tail, head = np.uint64(rows[edge, TAIL]), np.uint64(rows[edge, HEAD])
            here = float((present >> edge) & 1)
            if colors[tail] < colors[head]:
                scratch[tail, _Y_OUT] += here
                scratch[head, _Z_IN] += here * scratch[tail, _X]
            else:
                scratch[head, _Y_IN] += here
                scratch[tail, _Z_OUT] += here * (1 - scratch[head, _X])
        for v in range(vertices if step < depth else 2):
            scratch[v, _X] = position(
                scratch[v, _Y_IN], scratch[v, _Y_OUT], scratch[v, _Z_IN], scratch[v, _Z_OUT]
            )
    return float(scratch[0, _X] * (1 - scratch[1, _X]))
