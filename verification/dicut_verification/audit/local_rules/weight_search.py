"""A quick search, in floating point, for edge weights on which a local rule does badly."""

import math
from collections.abc import Sequence
from functools import partial
from random import Random

import numpy as np

from dicut_spec.subjects import LocalRule
from dicut_verification.audit.shared.weight_walks import Weights, walk

CLEAR_MARGIN = 1e-6


def worst_weights(rule: LocalRule, seed: int, walks: int, scales: Sequence[int]) -> list[Weights]:
    """The end of each walk, up to the first that falls short of the rule's claim.

    The walks take turns at the scales, which multiply every weight. A large graph is slow to run
    exactly, so it is a lead only if it is the worst so far.
    """
    random, found, record = Random(seed), [], math.inf
    for index in range(walks):
        scale = scales[index % len(scales)]
        least, weights = walk(partial(_earned, rule, scale), random)
        if scale == 1 or least < record - CLEAR_MARGIN:
            found.append({edge: scale * weight for edge, weight in weights.items()})
        record = min(record, least)
        if least < (rule.ratio or 0) - CLEAR_MARGIN:
            break
    return found


def _earned(rule: LocalRule, scale: int, weights: Weights, n: int) -> float:
    """The weight that pos cuts, with the vertices coloured in the order of their numbers."""
    matrix = [[0] * n for _ in range(n)]
    for (u, v), weight in weights.items():
        matrix[u][v] = weight
    x: list[float] = []
    for v, row in enumerate(matrix):
        z = sum((matrix[u][v] * x[u] - row[u] * (1 - x[u]) for u in range(v)), 0.0)
        a_in, a_out = sum(higher[v] for higher in matrix[v + 1 :]) + z, sum(row[v + 1 :]) - z
        x.append(float(rule(np.float64(scale * a_in), np.float64(scale * a_out))))
    return sum(weight * x[u] * (1 - x[v]) for (u, v), weight in weights.items())
