"""Lower confidence bounds for a sum of non-negative terms, seen through a sample of vertices.

A term is seen when all of its vertices are sampled, and is then divided by the chance of that to
give y. Its *overlap* r is at least the number of terms that share any one of its vertices. By
Finner's inequality, a form of Hölder's, the sum μ of all the terms satisfies, for each λ > 0,

    E exp(Σ_seen ln(1 + λ·r·y)/r) ≤ exp(λμ).

So except with probability δ, μ ≥ (Σ_seen ln(1 + λ·r·y)/r − ln(1/δ))/λ. The logarithm tames a rare
term with a huge weight, or a hub, so the bound needs no promise about the graph.
"""

import math

import numpy as np

from dicut_streaming.edges import Counts, Reals

_BETS = 2.0 ** -np.arange(32)
_BANDS_PER_DOUBLING = 8
# A term past the last band is left out, which only lowers the bound.
_BANDS = 48 * _BANDS_PER_DOUBLING
_CHUNK = 1 << 14


def lower_sum(weighted: Reals, overlaps: Counts | int, failure: float) -> float:
    """At most μ, except with probability `failure`, if the vertices are sampled independently.

    >>> round(lower_sum(np.full(10_000, 4.0), np.full(10_000, 3), failure=0.01))
    37155
    """
    # ln(1 + t)/t falls as t grows, so r·y may be rounded up, and the terms summed in bands.
    overlaps, masses = np.broadcast_to(overlaps, weighted.shape), np.zeros(_BANDS)
    for start in range(0, len(weighted), _CHUNK):
        terms, chunk = weighted[start : start + _CHUNK], slice(start, start + _CHUNK)
        bands = np.ceil(_BANDS_PER_DOUBLING * np.log2(np.maximum(1.0, terms * overlaps[chunk])))
        masses += np.bincount(bands.astype(np.int64), terms, _BANDS)[:_BANDS]
    stakes = np.outer(_BETS, 2.0 ** (np.arange(_BANDS) / _BANDS_PER_DOUBLING))
    bounds = np.log1p(stakes) / stakes @ masses - math.log(len(_BETS) / failure) / _BETS
    return max(0.0, float(bounds.max()))


def chebyshev_lower_sum(seen: float, dispersion: float, failure: float) -> float:
    """At most the mean μ of `seen`, whose variance is at most dispersion·μ.

    This needs only limited independence. It solves seen = μ + √(dispersion·μ/failure).

    >>> chebyshev_lower_sum(120.0, 2.0, failure=0.5)
    100.0
    """
    half = math.sqrt(dispersion / failure) / 2
    return (math.sqrt(seen + half * half) - half) ** 2
