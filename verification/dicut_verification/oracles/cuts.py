"""What the exact solvers take and return."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray


class UnsolvedError(RuntimeError):
    """A solver stopped before it had proved its answer."""


@dataclass(frozen=True)
class Cut:
    """`size` edges lead from `sources` to the other vertices."""

    size: int
    sources: frozenset[int]


def as_edges(edges: ArrayLike) -> NDArray[np.int64]:
    """Any sequence of (tail, head) pairs as an (m, 2) array, less the self-loops."""
    pairs = np.asarray(edges, dtype=np.int64).reshape(-1, 2)
    return np.compress(pairs[:, 0] != pairs[:, 1], pairs, axis=0)


def counted_cut(edges: ArrayLike, sources: frozenset[int]) -> Cut:
    """The cut, with its size counted from the edges and not taken on a solver's word.

    >>> counted_cut([(0, 1), (0, 1), (1, 0)], frozenset({0})).size
    2
    """
    pairs = as_edges(edges).tolist()
    return Cut(sum(tail in sources and head not in sources for tail, head in pairs), sources)
