"""The formulas behind pos, written once: the reference runs them, and z3 proves things of them.

Losses and gains are counted in edges, so they are m times the paper's.
"""

from dataclasses import dataclass, fields
from fractions import Fraction
from functools import cached_property

from dicut_spec.arithmetic import Number, absolute, maximum, quotient, where

HALF = Fraction(1, 2)
QUARTER = Fraction(1, 4)


def edge_value(tail: Number, head: Number) -> Number:
    """The chance that an edge is cut, given each end's chance of being on the source side."""
    return tail * (1 - head)


def y_value(high: Number, low: Number, alpha: Number) -> Number:
    return maximum(high, alpha * low)


@dataclass(frozen=True)
class Vertex:
    """All that pos needs to know of one vertex: the sizes of its four edge parts, z and α."""

    in_low: Number
    in_high: Number
    out_low: Number
    out_high: Number
    z_in: Number
    z_out: Number
    alpha: Number

    @cached_property
    def low(self) -> Number:
        return self.in_low + self.out_low

    @cached_property
    def y_in(self) -> Number:
        return y_value(self.in_high, self.in_low, self.alpha)

    @cached_property
    def y_out(self) -> Number:
        return y_value(self.out_high, self.out_low, self.alpha)

    @cached_property
    def a_in(self) -> Number:
        return self.y_in + self.z_in - self.z_out

    @cached_property
    def a_out(self) -> Number:
        return self.y_out + self.z_out - self.z_in

    def __str__(self) -> str:
        return ", ".join(f"{each.name} = {getattr(self, each.name)}" for each in fields(self))


def cutoff(difference: Number, y_in: Number, y_out: Number) -> Number:
    """Fall from 1 to 0 as z_in − z_out rises. The order of the cases settles y_in = y_out = 0.

    >>> cutoff(0, 1, 3), cutoff(0, 0, 0)
    (Fraction(3, 4), 1)
    """
    ramp = quotient(y_out - difference, y_in + y_out)
    return where(difference <= -y_in, 1, where(difference <= y_out, ramp, 0))


def position(vertex: Vertex) -> Number:
    """The last step of pos."""
    return cutoff(vertex.z_in - vertex.z_out, vertex.y_in, vertex.y_out)


def truncated_ratio(a_in: Number, a_out: Number) -> Number:
    return where(a_in <= 0, 1, where(a_out >= 0, quotient(a_out, a_in + a_out), 0))


def piece_loss(vertex: Vertex, old: Number, new: Number, x_in: Number, x_out: Number) -> Number:
    """The edges lost when a vertex moves from `old` to `new`.

    `x_in` sums x over its higher in-neighbours, and `x_out` sums 1 − x over its higher
    out-neighbours, just as z does over the lower ones.
    """
    return (old - new) * (vertex.z_out - vertex.z_in + x_out - x_in)


def worst_loss(p: Number, a_in: Number, a_out: Number) -> Number:
    """The most that moving a vertex from 0 or 1 to p can lose."""
    return maximum(p * a_in, (1 - p) * a_out)


def gain(p: Number, a_in: Number, a_out: Number) -> Number:
    """What moving a vertex to p adds to the all-0 and all-1 assignments together, at α = 0."""
    return p * a_out + (1 - p) * a_in


def piece_opt_bound(a_in: Number, a_out: Number) -> Number:
    return where((a_in > 0) & (a_out > 0), quotient(a_in * a_out, a_in + a_out), 0)


def telescope_bound(loss: Number, alpha: Number, low: Number) -> Number:
    """The least that a step gains, given what it loses and its edges to lower colours."""
    return 2 * loss - alpha * low


def half_ratio(alpha: Number) -> Number:
    return HALF - alpha


def rule_ratio(factor: Number) -> Number:
    """The ratio of a rule whose gain is always `factor` times its worst loss."""
    return quotient(factor, factor + 2)


def cutoff_shift(first: Number, second: Number, width: Number) -> Number:
    """The most that cutoff moves between two arguments, if y_in + y_out is at least `width`."""
    return quotient(absolute(first - second), width)
