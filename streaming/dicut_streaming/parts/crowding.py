"""Evidence, from the degrees at their ends, that a stream's first edges are no uniform sample."""

import math

import numpy as np

from dicut_streaming.edges import Counts

FALSE_ALARM = 1e-9


def crowding_notes(ends: Counts, degrees: Counts, edges: int) -> list[str]:
    """A warning if the roots hold far more, or far less, than their share of a vertex's edges.

    `ends` lists both ends of each root. This sees what `sortedness` cannot: roots that are all
    alike, as one heavy weight makes them. It is Chernoff's bound, for both tails at each of the
    graph's at most 2m vertices.

    >>> ends, degrees = np.tile([0, 1], 100), np.array([100, 100])
    >>> len(crowding_notes(ends, degrees, edges=100)), len(crowding_notes(ends, degrees, edges=999))
    (0, 1)
    """
    seen, expected = np.bincount(ends), degrees * (len(ends) / (2 * edges))
    surprise = seen * np.log(seen / expected) - seen + expected
    if surprise.max() <= math.log(4 * edges / FALSE_ALARM):
        return []
    return [
        "the order is not random (a vertex's edges come in a bunch, as --weight makes them); the "
        "estimate is unreliable, and the interval keeps to what holds in any order: pass --shuffle"
    ]
