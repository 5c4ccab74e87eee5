"""The step function that follows a black-box rule, found by asking the rule at many biases."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import pairwise

from dicut_spec.subjects import ObliviousRule
from dicut_verification.audit.shared.rules import probability
from dicut_verification.audit.shared.streams import BadResultError
from dicut_verification.oracles.oblivious_program import Step

GRID = 2000
SMALL_DEGREE = 50
MAX_CLASSES = 600
RESOLUTION = 1e-12


@cache
def probes() -> tuple[float, ...]:
    """A fine grid, and every bias that a vertex of small degree can have."""
    denominators = (GRID, *range(1, SMALL_DEGREE + 1))
    return tuple(sorted({top / size for size in denominators for top in range(-size, size + 1)}))


def first_bad_probe(rule: ObliviousRule) -> float | None:
    for bias in probes():
        try:
            probability(rule, bias)
        except BadResultError:
            return bias
    return None


def at_points(rule: ObliviousRule, biases: Sequence[float]) -> list[Step]:
    return [Step(bias, bias, float(probability(rule, bias))) for bias in biases]


def staircase(rule: ObliviousRule, levels: int | None) -> tuple[Step, ...] | None:
    """The rule's steps, after rounding its values to so many levels. None if there are too many."""

    @cache
    def height(bias: float) -> float:
        share = float(probability(rule, bias))
        if levels is None or share in (0, 1):
            return share
        return (math.floor(share * levels) + 0.5) / levels

    steps, low = [], -1.0
    for left, right in pairwise(probes()):
        for before, after in _jumps(height, left, right):
            steps.append(Step(low, before, height(before)))
            low = after
            if len(steps) >= MAX_CLASSES:
                return None
    return (*steps, Step(low, 1.0, height(1.0)))


def _jumps(
    height: Callable[[float], float], left: float, right: float
) -> Iterator[tuple[float, float]]:
    """The two sides of each change of height that bisection finds, from left to right."""
    if height(left) == height(right):
        return
    if right - left <= RESOLUTION:
        yield left, right
    else:
        yield from _jumps(height, left, (left + right) / 2)
        yield from _jumps(height, (left + right) / 2, right)
