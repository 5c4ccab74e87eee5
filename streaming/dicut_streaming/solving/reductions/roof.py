"""The LP relaxation max Σ min(x_u, 1 − x_v), solved exactly as a minimum cut (roof duality)."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array, csr_array
from scipy.sparse.csgraph import breadth_first_order, connected_components, maximum_flow

from dicut_streaming.edges import Counts
from dicut_streaming.solving.signed import Edges, Sides, vertex_count

# Obvious vertices are settled in rounds, for as long as a round removes this much of the graph.
MIN_SETTLED_SHARE = 0.02


@dataclass(frozen=True)
class Roof:
    """The LP's optimum in edges, a multiple of ½, and a solution as 2x ∈ {0, 1, 2}.

    The dual solution is in `ranks` and `flows`. A rank is positive for a source, and the larger
    the earlier the vertex was settled: ±1 by the flow, and 0 never. A row of `flows` is two
    vertices and what flows from the first to the second's negation.
    """

    bound: float
    halves: NDArray[np.int8]
    ranks: Counts = field(repr=False)
    flows: Counts = field(repr=False)

    def imposed_on(self, sides: Sides) -> Sides:
        """`sides`, but as the LP says wherever it says 0 or 1. This never makes a cut smaller."""
        return np.where(self.halves == 1, sides, self.halves == 2)


def roof_dual(edges: Edges) -> Roof:
    """Solve the LP with one maximum flow, leaving as few vertices at ½ as can be.

    >>> roof_dual(np.array([(0, 1), (1, 2), (2, 0), (3, 4)]))
    Roof(bound=2.5, halves=array([1, 1, 1, 2, 0], dtype=int8))
    """
    halves, rounds = _obvious(edges)
    free = np.flatnonzero(halves == 1)
    # One vertex stands for all the obvious sources, and another for the sinks.
    source, sink = len(free), len(free) + 1
    number = np.where(halves == 2, source, sink)
    number[free] = np.arange(len(free))
    tails, heads = number[edges[:, 0]], number[edges[:, 1]]
    can_be_cut = (tails != sink) & (heads != source)
    is_cut = (tails == source) & (heads == sink)
    undecided = np.flatnonzero(can_be_cut & ~is_cut)
    rest = np.column_stack([tails[undecided], heads[undecided]])
    bound, rest_halves, flow = _by_flow(rest, sink + 1)
    ranks = np.where(halves == 1, 1, rounds.max(initial=0) + 2 - rounds)
    halves[free] = rest_halves[:source]
    across = flow[:source, sink + 1 : sink + 1 + source].tocoo()
    flows = np.column_stack([free[across.row], free[across.col], across.data])
    ranks *= halves - 1
    return Roof(int(np.count_nonzero(is_cut)) + bound, halves, ranks, flows)


def _obvious(edges: Edges) -> tuple[NDArray[np.int8], Counts]:
    """Settle each vertex for which one side is best whatever its unsettled neighbors do.

    Also returns the number of rounds in which each vertex took part.
    """
    count = vertex_count(edges)
    halves = np.ones(count, np.int8)
    # Edges to settled sinks, less edges from settled sources.
    pull = np.zeros(count, np.int64)
    tails, heads = edges.T.copy()
    rounds = np.zeros(count, np.int64)
    while True:
        rounds += halves == 1
        halves[(halves == 1) & (pull + np.bincount(tails, minlength=count) <= 0)] = 0
        halves[(halves == 1) & (pull - np.bincount(heads, minlength=count) >= 0)] = 2
        tail_halves, head_halves = halves[tails], halves[heads]
        still_open = np.flatnonzero((tail_halves == 1) & (head_halves == 1))
        if len(tails) - len(still_open) <= MIN_SETTLED_SHARE * (len(tails) + count):
            return halves, rounds
        pull += np.bincount(tails.compress(head_halves == 0), minlength=count)
        pull -= np.bincount(heads.compress(tail_halves == 2), minlength=count)
        tails, heads = tails[still_open], heads[still_open]


def _by_flow(edges: Edges, count: int) -> tuple[float, NDArray[np.int8], "csr_array[np.int32]"]:
    network = _network(edges, count)
    flow = maximum_flow(network, 2 * count, 2 * count + 1)
    doubled_bound = 2 * len(edges) - int(flow.flow_value)
    residual = csr_array(network - flow.flow)
    forced = _forced(residual, count)
    extended = np.where(forced == 1, _free_choices(residual, count), forced)
    # The extension leans on the order of scipy's component numbers, which is not promised.
    for halves in (extended, forced):
        if np.minimum(halves[edges[:, 0]], 2 - halves[edges[:, 1]]).sum() == doubled_bound:
            return doubled_bound / 2, halves, flow.flow.astype(np.int32, copy=False)
    raise AssertionError("the maximum flow does not match its minimum cut")


def _network(edges: Edges, count: int) -> "csr_array[np.int32]":
    """Node v stands for x_v and node count + v for 1 − x_v. Then come the source and the sink."""
    tails, heads = edges.astype(np.int32).T
    vertices = np.arange(count, dtype=np.int32)
    source, sink = np.full_like(vertices, 2 * count), np.full_like(vertices, 2 * count + 1)
    out_degree = np.bincount(tails, minlength=count).astype(np.int32)
    starts = np.concatenate([tails, heads, source, count + vertices])
    ends = np.concatenate([count + heads, count + tails, vertices, sink])
    capacities = np.concatenate([np.ones(2 * len(edges), np.int32), out_degree, out_degree])
    return coo_array((capacities, (starts, ends)), shape=(2 * count + 2, 2 * count + 2)).tocsr()


def _forced(residual: "csr_array[np.int32]", count: int) -> NDArray[np.int8]:
    """The values shared by every optimum: what the source still reaches is true."""
    reached = np.zeros(2 * count + 2, np.int8)
    reached[breadth_first_order(residual, 2 * count, return_predecessors=False)] = 1
    return (1 + reached[:count] - reached[count : 2 * count]).astype(np.int8)


def _free_choices(residual: "csr_array[np.int32]", count: int) -> NDArray[np.int8]:
    """As in 2-SAT, whichever of x and 1 − x comes later in topological order can be true."""
    _, rank = connected_components(residual, connection="strong")
    halves: NDArray[np.int8] = (1 + np.sign(rank[count : 2 * count] - rank[:count])).astype(np.int8)
    return halves
