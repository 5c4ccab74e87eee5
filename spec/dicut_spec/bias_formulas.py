"""The formulas behind the earlier algorithms, which see only the vertices' biases."""

from fractions import Fraction

from dicut_spec.arithmetic import Number, maximum, quotient, where
from dicut_spec.formulas import HALF, QUARTER

THIRD = Fraction(1, 3)
BETA = Fraction(149, 309)

GVV_RATIO = Fraction(2, 5)
CGV_RATIO = Fraction(4, 9)
OBLIVIOUS_RATIO = Fraction(485, 1000)


def bias_ceiling(total_bias: Number) -> Number:
    """No cut is better than this."""
    return (1 + total_bias) * HALF


def leaning(surplus: Number) -> Number:
    """1 for a vertex with more edges out than in, and −1 for any other."""
    return where(surplus > 0, 1, -1)


def tilted(surplus: Number, tilt: Number) -> Number:
    """A fair coin, tilted towards the side that the vertex's out − in suggests."""
    return HALF + tilt * leaning(surplus)


def tilted_floor(total_bias: Number, tilt: Number) -> Number:
    """The tilted assignment is at least this good."""
    return QUARTER + tilt * total_bias - tilt * tilt * (1 - 2 * total_bias)


def best_tilt(total_bias: Number) -> Number:
    return where(total_bias <= THIRD, quotient(total_bias, 2 * (1 - 2 * total_bias)), HALF)


def gvv(total_bias: Number) -> Number:
    return maximum(QUARTER, total_bias)


def cgv(total_bias: Number) -> Number:
    """
    >>> cgv(Fraction(1, 5)) / bias_ceiling(Fraction(1, 5))
    Fraction(4, 9)
    """
    bonus = quotient(total_bias * total_bias, 4 * (1 - 2 * total_bias))
    return where(total_bias <= THIRD, QUARTER + bonus, total_bias)


def selection(bias: Number) -> Number:
    """The best known oblivious rule: a vertex's chance of joining the source side."""
    return where(bias >= BETA, 1, maximum(0, HALF + bias / (2 * BETA)))


def relaxed_edge_value(tail: Number, head: Number) -> Number:
    """What the LP relaxation counts for an edge."""
    return where(tail <= 1 - head, tail, 1 - head)
