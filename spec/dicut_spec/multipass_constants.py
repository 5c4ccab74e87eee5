"""The constants of the multi-pass theorem. They are too large to run, so they stay symbolic."""

from dataclasses import dataclass
from fractions import Fraction
from math import prod

from dicut_spec.arithmetic import Number

EPSILON_LIMIT = Fraction(1, 100)


@dataclass(frozen=True)
class Power:
    """coefficient·ε^exponent, for an ε below the limit."""

    exponent: Number
    coefficient: Fraction = Fraction(1)

    def __mul__(self, other: "Power") -> "Power":
        return Power(self.exponent + other.exponent, self.coefficient * other.coefficient)

    def __rmul__(self, factor: int) -> "Power":
        return Power(self.exponent, factor * self.coefficient)

    def __truediv__(self, other: "Power") -> "Power":
        return Power(self.exponent - other.exponent, self.coefficient / other.coefficient)

    def below(self, other: "Power") -> Number:
        """A condition on the exponents under which self < other, for every ε below the limit.

        >>> (100 * Power(3)).below(Power(2)), (101 * Power(3)).below(Power(2))
        (True, False)
        """
        gap = 1
        while self.coefficient * EPSILON_LIMIT**gap > other.coefficient:
            gap += 1
        return self.exponent - other.exponent >= gap

    def at(self, epsilon: Number) -> Number:
        """The value, for a whole exponent from 0 up. A product, since SMT-LIB has no powers."""
        return prod([epsilon] * self.exponent, start=self.coefficient)


ALPHA = Power(5)
SHRINK = 100 * Power(5)


def color_limit(epsilon: Number) -> Number:
    """k is this, rounded down."""
    return 200 / epsilon - 1


def dropped_limit(epsilon: Number) -> Number:
    """The share of the edges that the colouring may discard."""
    return epsilon / 8


def fan_out(colors: Number) -> Power:
    """D, which is also the number of root edges. It is rounded up."""
    return Power(-100 * colors)


def tolerance(colors: Number, color: Number) -> Power:
    """δ_a: both the error of P at a vertex of colour a, and the chance of exceeding it."""
    return Power(10 * (colors + 1 - color))


def hoeffding_tail(draws: Power, deviation: Power) -> Power:
    """A bound on 2·exp(−2Dt²), from exp(−y) ≤ 1/y."""
    return Power(0) / (draws * deviation * deviation)


def words_exponent(colors: Number) -> Number:
    """The 2D calls of (10D)^k words and their roots fit in (10D)^(k+1), and 10 is below ε^(−½)."""
    return (colors + 1) * (Fraction(1, 2) - fan_out(colors).exponent)


def space_exponent(epsilon: Number) -> Number:
    """The algorithm keeps at most (1/ε) to this power of words."""
    return 4 * 10**6 / (epsilon * epsilon)
