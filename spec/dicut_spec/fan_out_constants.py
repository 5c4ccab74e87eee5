"""This project's constants for the multi-pass algorithm, at which Coq proves its theorem."""

from dataclasses import dataclass
from fractions import Fraction
from math import ceil

from dicut_spec.formulas import HALF, QUARTER


def sampled_floor(best: Fraction, alpha: Fraction | int, eta: Fraction | int) -> Fraction:
    """The least that the mean estimate can be, for any η of at least 1/√D."""
    return HALF * best - QUARTER * (alpha + eta)


@dataclass(frozen=True)
class Parameters:
    """k, D, R, α and s."""

    colors: int
    fan_out: int
    roots: int
    alpha: Fraction
    shrink: Fraction

    @property
    def passes(self) -> int:
        return self.colors + 1

    @property
    def word_factors(self) -> tuple[tuple[int, int], ...]:
        """The most words of log(n + m) bits that the state holds, as bases and their exponents."""
        return (140 * self.passes * self.roots * self.fan_out, 1), (2 * self.fan_out, self.colors)


def parameters_for(epsilon: Fraction) -> Parameters:
    """Of the ε that the ratio gives up, the colouring takes ½, the fan-out ¼ and the roots ¼.

    >>> parameters_for(Fraction(1, 100)).fan_out
    160000
    """
    inverse = ceil(1 / epsilon)
    fan_out = 16 * inverse**2
    return Parameters(20 * inverse, fan_out, 180 * fan_out, Fraction(0), Fraction(1, 6 * inverse))
