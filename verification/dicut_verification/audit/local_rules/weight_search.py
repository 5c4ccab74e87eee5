"""A quick search, in floating point, for edge weights on which a local rule does badly.

A rule's bad cases balance several weights against each other, amid wide plateaus at ½, so this
takes many short walks. What it finds is only a lead: the audit then runs it exactly.
"""

import math
from collections.abc import Sequence
from functools import cache
from itertools import permutations, product
from random import Random

import numpy as np
from numpy.typing import NDArray

from dicut_reference.graphs import Edge
from dicut_spec.subjects import LocalRule

Weights = dict[Edge, int]

VERTICES = (3, 4, 4, 5, 5, 6)
STEPS = 600
TEMPERATURE = 0.005
CLEAR_MARGIN = 1e-6


def worst_weights(rule: LocalRule, seed: int, walks: int, scales: Sequence[int]) -> list[Weights]:
    """The end of each walk, up to the first that falls short of the rule's claim.

    The walks take turns at the scales, which multiply every weight. A large graph is slow to run
    exactly, so it is a lead only if it is the worst so far.
    """
    random, found, record = Random(seed), [], math.inf
    for walk in range(walks):
        scale = scales[walk % len(scales)]
        least, weights = _walk(rule, random.choice(VERTICES), scale, random)
        if scale == 1 or least < record - CLEAR_MARGIN:
            found.append({edge: scale * weight for edge, weight in weights.items()})
        record = min(record, least)
        if least < (rule.ratio or 0) - CLEAR_MARGIN:
            break
    return found


def _walk(rule: LocalRule, n: int, scale: int, random: Random) -> tuple[float, Weights]:
    pairs = list(permutations(range(n), 2))
    weights = {
        edge: random.choice((12, 12, 24, random.randint(1, 24)))
        for edge in random.sample(pairs, n + 1)
    }
    ratio = _ratio(rule, weights, n, scale)
    worst = ratio, weights
    for step in range(STEPS):
        changed = _changed(weights, pairs, random)
        if random.random() < 1 / 3:
            changed = _changed(changed, pairs, random)
        tried = _ratio(rule, changed, n, scale)
        if tried <= ratio + random.expovariate(1) * TEMPERATURE * (1 - step / STEPS):
            ratio, weights = tried, changed
        if ratio < worst[0]:
            worst = ratio, weights
    return worst


def _changed(weights: Weights, pairs: list[Edge], random: Random) -> Weights:
    used, other = random.choice(list(weights)), random.choice(pairs)
    nudge = random.choice((-4, -2, -1, 1, 2, 4))
    changes = (
        *[{used: weights[used] + nudge}] * 3,
        {other: weights.get(other, 0) + nudge},
        {used: 0},
        {other: weights[used]},
        {used: 0, other: weights[used]},
    )
    changed = weights | random.choice(changes)
    return {edge: weight for edge, weight in changed.items() if weight > 0} or weights


def _ratio(rule: LocalRule, weights: Weights, n: int, scale: int) -> float:
    """val(pos)/maxval, with the vertices coloured in the order of their numbers."""
    matrix = [[0] * n for _ in range(n)]
    for (u, v), weight in weights.items():
        matrix[u][v] = weight
    x: list[float] = []
    for v, row in enumerate(matrix):
        z = sum((matrix[u][v] * x[u] - row[u] * (1 - x[u]) for u in range(v)), 0.0)
        in_high = sum(higher[v] for higher in matrix[v + 1 :])
        a_in, a_out = np.float64(in_high + z), np.float64(sum(row[v + 1 :]) - z)
        x.append(float(rule(scale * a_in, scale * a_out)))
    value = sum(weight * x[u] * (1 - x[v]) for (u, v), weight in weights.items())
    return value / int((_cuts(n) @ np.ravel(matrix)).max())


@cache
def _cuts(n: int) -> NDArray[np.int64]:
    """A row for each cut, and in it a 1 for each of the n² edges that it takes."""
    sides = np.array(list(product((0, 1), repeat=n)))
    return np.reshape(sides[:, :, None] * (1 - sides[:, None, :]), (len(sides), -1))
