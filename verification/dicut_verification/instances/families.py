"""Large graphs with a known structure, as (m, 2) arrays of vertex numbers."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

EdgeArray = NDArray[np.int64]


def copies(edges: ArrayLike, count: int) -> EdgeArray:
    """Disjoint copies of a graph, which keep its maxval.

    >>> copies([(0, 1)], 2).tolist()
    [[0, 1], [2, 3]]
    """
    base = np.asarray(edges, dtype=np.int64)
    offsets = (base.max() + 1) * np.arange(count, dtype=np.int64)
    return np.reshape(offsets[:, None, None] + base, (-1, 2))


def blow_up(edges: ArrayLike, twins: int) -> EdgeArray:
    """Each vertex replaced by r twins and each edge by r² edges, which keeps maxval.

    >>> blow_up([(0, 1)], 2).tolist()
    [[0, 2], [0, 3], [1, 2], [1, 3]]
    """
    base = np.asarray(edges, dtype=np.int64)
    pairs = np.indices((twins, twins), dtype=np.int64).reshape(2, -1).T
    return np.reshape(twins * base[:, None, :] + pairs, (-1, 2))


def random_regular(edges: int, degree: int, rng: np.random.Generator) -> EdgeArray:
    """A randomly oriented regular multigraph in random order, less its few self-loops."""
    pairs = (rng.permutation(2 * edges) // degree).reshape(-1, 2)
    return np.compress(pairs[:, 0] != pairs[:, 1], pairs, axis=0)


def hub(edges: ArrayLike, count: int) -> EdgeArray:
    """Copies of a graph that all share its vertex 0, which keeps maxval.

    >>> hub([(0, 1)], 3).tolist()
    [[0, 1], [0, 2], [0, 3]]
    """
    base = np.asarray(edges, dtype=np.int64)
    offsets = base.max() * np.arange(count, dtype=np.int64)
    return np.reshape(np.where(base == 0, 0, offsets[:, None, None] + base), (-1, 2))


def random_lift(edges: ArrayLike, count: int, rng: np.random.Generator) -> EdgeArray:
    """Copies of a graph, with each edge's heads shuffled among them, so that they interlock.

    Every vertex keeps its in- and out-degree, and every cut carries over. So maxval cannot
    fall, and it stays the same if it was (1 + B)/2.
    """
    base = np.asarray(edges, dtype=np.int64)
    lifted = copies(base, count).reshape(count, -1, 2)
    lifted[:, :, 1] = rng.permuted(lifted[:, :, 1], axis=0)
    return lifted.reshape(-1, 2)
