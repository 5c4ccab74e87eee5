"""A quick walk over the edge weights of a small multigraph, toward a lower ratio.

Bad cases balance several weights against each other, amid wide plateaus at ½, so a search takes
many short walks. What one finds is only a lead: the audit then runs it in the usual way.
"""

from collections.abc import Callable
from functools import cache
from itertools import permutations, product
from random import Random

import numpy as np
from numpy.typing import NDArray

from dicut_reference.graphs import Edge

Weights = dict[Edge, int]

VERTICES = (3, 4, 4, 5, 5, 6)
STEPS = 600
TEMPERATURE = 0.005


def walk(
    earned: Callable[[Weights, int], float], random: Random, start: Weights | None = None
) -> tuple[float, Weights]:
    """The least ratio met, and its weights. `earned` takes the weights and the number of vertices.

    A walk from `start` only polishes it.
    """
    n = max(map(max, start)) + 1 + (len(start) < 8) if start else random.choice(VERTICES)
    pairs = list(permutations(range(n), 2))
    weights = start or {
        edge: random.choice((12, 12, 24, random.randint(1, 24)))
        for edge in random.sample(pairs, n + 1)
    }
    temperature = TEMPERATURE / 10 if start else TEMPERATURE
    ratio = earned(weights, n) / _best_cut(weights, n)
    worst = ratio, weights
    for step in range(STEPS):
        changed = _changed(weights, pairs, random)
        if random.random() < 1 / 3:
            changed = _changed(changed, pairs, random)
        tried = earned(changed, n) / _best_cut(changed, n)
        if tried <= ratio + random.expovariate(1) * temperature * (1 - step / STEPS):
            ratio, weights = tried, changed
        if ratio < worst[0] - 1e-12:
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


def _best_cut(weights: Weights, n: int) -> int:
    taken = _cuts(n)[:, [u * n + v for u, v in weights]]
    return int((taken @ list(weights.values())).max())


@cache
def _cuts(n: int) -> NDArray[np.int64]:
    """A row for each cut, and in it a 1 for each of the n² edges that it takes."""
    sides = np.array(list(product((0, 1), repeat=n)))
    return np.reshape(sides[:, :, None] * (1 - sides[:, None, :]), (len(sides), -1))
