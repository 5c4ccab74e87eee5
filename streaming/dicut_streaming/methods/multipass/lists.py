"""Many short lists of vertices in two flat arrays."""

import numpy as np

from dicut_streaming.edges import Counts, Keys, Reals
from dicut_streaming.parts.state import State

NO_KEYS: Keys = np.empty(0, dtype=np.uint64)
_NO_COUNTS: Counts = np.empty(0, dtype=np.int64)


class Lists(State):
    """List i is the run of `sizes[i]` members that follows list i − 1.

    >>> lists = Lists(np.array([7, 8, 9], dtype=np.uint64), np.array([2, 0, 1]))
    >>> lists.take(np.array([2, 0])).members.tolist()
    [9, 7, 8]
    """

    stored = ("members", "sizes")

    def __init__(self, members: Keys = NO_KEYS, sizes: Counts = _NO_COUNTS) -> None:
        self.members = members
        self.sizes = sizes

    @classmethod
    def cut_from(cls, pool: Keys, starts: Counts, sizes: Counts) -> "Lists":
        """The lists pool[start : start + size]."""
        shifts = np.repeat(starts - offsets(sizes), sizes)
        return cls(pool[np.arange(len(shifts)) + shifts], sizes)

    def take(self, chosen: Counts) -> "Lists":
        return Lists.cut_from(self.members, offsets(self.sizes)[chosen], self.sizes[chosen])

    def followed_by(self, other: "Lists") -> "Lists":
        return Lists(np.append(self.members, other.members), np.append(self.sizes, other.sizes))


def offsets(sizes: Counts) -> Counts:
    return np.cumsum(sizes) - sizes


def run_means(values: Reals, sizes: Counts) -> Reals:
    """The mean of each consecutive run of values, and 1/2 for an empty run."""
    filled = sizes > 0
    means = np.full(len(sizes), 0.5)
    means[filled] = np.add.reduceat(values, offsets(sizes)[filled]) / sizes[filled]
    return means
