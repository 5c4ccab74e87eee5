"""An empirical interval for maxval from weighted edges.

Each mean is a Horvitz–Thompson sum divided by the sum of the weights, which stands in for m and
cancels most of the sampling error. The margin is a normal approximation with two safeguards: a
term for outcomes too rare to have been seen, and one for edges that the sample has plainly missed.
"""

import math
from statistics import NormalDist

import numpy as np

from dicut_streaming.edges import Counts, Reals
from dicut_streaming.methods.snapshot.layers import WeightedEdges
from dicut_streaming.parts.enclosure import TOO_SMALL, enclosure, width_notes
from dicut_streaming.parts.method import Bounds
from dicut_streaming.parts.oblivious import ceiling_terms, cut_terms


def weighted_bounds(sample: WeightedEdges, edges: int, confidence: float, *notes: str) -> Bounds:
    weights = sample.weights
    total = float(weights.sum())
    if not total:
        return enclosure(0.25, 0.0, 1.0, "empirical", *notes, TOO_SMALL)
    z = -NormalDist().inv_cdf((1 - confidence) / 2)
    shares = weights / total
    cut, ceiling = cut_terms(*sample.biases), ceiling_terms(*sample.biases)
    value, most = float((shares * cut).sum()), float((shares * ceiling).sum())

    # The variance of the shares' own sum is the inverse of the sample's effective size.
    spread = variance(sample, shares)
    rare = z * z * spread
    missed = 1 - total / edges if total * (1 + z * math.sqrt(spread)) < edges else 0.0
    unknown = min(1.0, rare + missed)
    below = z * math.sqrt(variance(sample, shares * (cut - value))) + unknown * value
    noise = variance(sample, shares * (ceiling - most)) + _bias_variance(sample, shares)
    above = z * math.sqrt(noise) + unknown * (1 - most)
    return enclosure(value, value - below, most + above, "empirical", *notes, *width_notes(below))


def variance(sample: WeightedEdges, terms: Reals) -> float:
    """An estimate of the variance of the sum of `terms`, which are already weighted.

    Edges at one vertex are sampled together, and so are parallel edges, which the sum over the
    vertices counts twice.
    """
    misses = np.sqrt(1 - sample.vertex_rates)
    low, high = sample.ends.min(axis=0), sample.ends.max(axis=0)
    pairs = np.unique(low * (high.max() + 1) + high, return_inverse=True)[1]
    by_vertex = _sum_of_squares(sample.ends, misses * terms)
    by_pair = _sum_of_squares(pairs, misses.prod(axis=0) * terms)
    by_edge = (1 - sample.edge_rates) * sample.vertex_rates.prod(axis=0) * terms**2
    return max(by_vertex - by_pair, by_pair) + float(by_edge.sum())


def _bias_variance(sample: WeightedEdges, shares: Reals) -> float:
    """What sampled biases add to the variance of (1 + B)/2. An edge's noise reaches both ends."""
    return 2 * _sum_of_squares(sample.ends, sample.bias_noise * shares / 4)


def _sum_of_squares(groups: Counts, terms: Reals) -> float:
    return float(np.square(np.bincount(groups.ravel(), terms.ravel())).sum())
