"""A directed cut as a cut of an undirected graph with weights of either sign.

With x = 1 on the source side, 2·x_u·(1 − x_v) = x_u − x_v + [x_u ≠ x_v]. So twice the size of a
directed cut is the weight that crosses it in the signed graph: the same edges without direction,
and an anchor on the sink side, joined to each vertex by its out-degree less its in-degree.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array, csr_array

# Edges are an (m, 2) array of vertex numbers from 0, with no self-loop.
Edges = NDArray[np.int64]
Sides = NDArray[np.bool_]


def vertex_count(edges: Edges) -> int:
    return int(edges.max(initial=-1)) + 1


def cut_size(edges: Edges, sides: Sides) -> int:
    """The number of edges from a vertex whose side is True to one whose side is False.

    >>> cut_size(np.array([(0, 1), (0, 1), (1, 0)]), np.array([True, False]))
    2
    """
    return int(np.count_nonzero(sides[edges[:, 0]] > sides[edges[:, 1]]))


def surplus(edges: Edges) -> NDArray[np.int64]:
    """Each vertex's out-degree less its in-degree."""
    count = vertex_count(edges)
    return np.bincount(edges[:, 0], minlength=count) - np.bincount(edges[:, 1], minlength=count)


def undirected(
    first: NDArray[np.integer], second: NDArray[np.integer], weights: NDArray[np.int64], count: int
) -> "csr_array[np.int64]":
    """The symmetric matrix of these edges, with repeats added up and zeros dropped."""
    ends = first.astype(np.int32), second.astype(np.int32)
    one_way = coo_array((weights, ends), shape=(count, count)).tocsr()
    return csr_array(one_way + one_way.T)


def signed_graph(edges: Edges) -> "csr_array[np.int64]":
    """The signed graph, whose last vertex is the anchor.

    >>> signed_graph(np.array([(0, 1)])).toarray().tolist()
    [[0, 1, 1], [1, 0, -1], [1, -1, 0]]
    """
    pulls = surplus(edges)
    anchor = len(pulls)
    return undirected(
        np.concatenate([edges[:, 0], np.arange(anchor)]),
        np.concatenate([edges[:, 1], np.full(anchor, anchor)]),
        np.concatenate([np.ones(len(edges), np.int64), pulls]),
        anchor + 1,
    )


def crossing_weights(graph: "csr_array[np.int64]", sides: Sides) -> NDArray[np.int64]:
    """Shares of the weight that crosses the cut, each edge's at its end on the True side."""
    return np.where(sides, graph @ (~sides).astype(np.int64), 0)
