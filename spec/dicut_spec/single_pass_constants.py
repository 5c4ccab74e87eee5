"""The constants of the two single-pass algorithms, exactly, with the errata's repairs made."""

from dataclasses import dataclass
from fractions import Fraction
from math import ceil


def overlap_bound(max_degree: int, radius: int) -> int:
    """Δ: the paper's bound on how many edges have a ball that meets a given edge's."""
    return int(2 * max_degree ** (2 * radius + 4))


def most_overlaps(max_degree: int, radius: int) -> int:
    """The true maximum behind Δ: a full tree's edges, to 2ℓ + 1 steps from either end."""
    return 1 + 2 * sum(int((max_degree - 1) ** depth) for depth in range(1, 2 * radius + 2))


@dataclass(frozen=True)
class Reduction:
    """From the ratio ½ − ε to a number of colours and an accuracy for the type distribution."""

    epsilon: Fraction

    @property
    def additive_error(self) -> Fraction:
        """maxval is at least ¼, so this much costs at most ε of the ratio."""
        return self.epsilon / 4

    @property
    def colors(self) -> int:
        """k, which is also the radius."""
        return ceil(100 / self.additive_error)

    @property
    def dropped_share(self) -> Fraction:
        """The share of monochromatic edges that the proof allows."""
        return self.additive_error / 2

    @property
    def accuracy(self) -> Fraction:
        """η: the total variation distance allowed, which is also taken off the output."""
        return self.additive_error / 4

    @property
    def failure(self) -> Fraction:
        """δ: the chance allowed for the colouring to miss, and again for the distribution."""
        return Fraction(1, 10)


def guaranteed_value(best: Fraction, dropped_share: Fraction, accuracy: Fraction) -> Fraction:
    """The least that a single-pass algorithm outputs when maxval is `best`."""
    return (best - dropped_share) / 2 - 2 * accuracy


@dataclass(frozen=True)
class Sampling:
    """The adversarial-order algorithm's constants. `size` is a type's number of vertices, a(T)."""

    max_degree: int
    radius: int
    epsilon: Fraction
    delta: Fraction

    @property
    def variance_factor(self) -> int:
        """DΔ, the most that the variance of a count can be as a multiple of its mean."""
        return self.max_degree * overlap_bound(self.max_degree, self.radius)

    def thinning(self, guess: int) -> Fraction:
        """Kᵃ, which is rational although K is not."""
        return self.epsilon**2 * self.delta * guess / (2 * self.variance_factor)

    def rate(self, guess: int, size: int) -> Fraction:
        """p = 2^−⌊log₂ K⌋, or 1 where K < 1."""
        rate = Fraction(1)
        while (2 / rate) ** size <= self.thinning(guess):
            rate /= 2
        return rate

    def failure_bound(self, rate: Fraction, size: int, edges: int) -> Fraction:
        """Chebyshev's bound on the chance of missing one type's mass by ε."""
        return self.variance_factor / (self.epsilon**2 * rate**size * edges)

    def least_vertices(self, size: int) -> Fraction:
        """From this n on, the sample reaches its cap with probability at most δ/2.

        With B = 4/thinning(1), the sample's mean size is at most 2·B^(1/a)·n^(1−1/a).
        """
        return (4 / self.delta) ** (2 * size) * (4 / self.thinning(1)) ** 2


def reaches_cap(held: Fraction | int, vertices: int, size: int) -> bool:
    """Whether held ≥ n^(1−c), where c = 1/(2a)."""
    return bool(held ** (2 * size) >= vertices ** (2 * size - 1))


def enough_roots(types: int, epsilon: Fraction, delta: Fraction) -> int:
    """A number t of independent draws that come within ε, except with probability δ/3.

    Hoeffding's inequality on each of the 2ᴺ events gives it, with both logarithms rounded up.
    """
    return ceil((types + ceil(3 / delta).bit_length()) / (2 * epsilon**2))


def enough_edges(roots: int, max_degree: int, radius: int, delta: Fraction) -> int:
    """From this m on, t roots have disjoint balls, except with probability δ/3."""
    pairs = roots * (roots - 1) // 2
    return ceil(3 * pairs * overlap_bound(max_degree, radius) / delta) + 1
