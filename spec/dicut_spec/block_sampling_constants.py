"""The constants of block sampling, the algorithm for which Theorem 1.1 is proved in Coq."""

from dataclasses import dataclass
from fractions import Fraction
from math import ceil


@dataclass(frozen=True)
class Parameters:
    """A stream of up to `exact_limit` edges is answered exactly. `margin` comes off an estimate."""

    colors: int
    block_size: int
    exact_limit: int
    sample_cap: int
    margin: Fraction


def cone_bound(max_degree: int, colors: int) -> int:
    """a: no edge's cone has more vertices."""
    return int(2 * (max_degree + 1) ** (colors - 1))


def block_count(block_size: int, vertices: int) -> int:
    return vertices // block_size + 1


def variance_per_edge(max_degree: int, colors: int, block_size: int) -> int:
    """An edge's term has a variance of at most sᵃ, and shares a block with at most a²ds others."""
    a = cone_bound(max_degree, colors)
    return int(a * a * max_degree * block_size ** (a + 1))


def sized_parameters(colors: int, precision: int, max_degree: int, vertices: int) -> Parameters:
    """The sizes for a margin of 1/precision. A wider miss and a full sample each have chance 1/15.

    The block size s is the largest power of two with s^(a + 2) ≤ n.

    >>> sized_parameters(1, 1, 1, 16)
    Parameters(colors=1, block_size=2, exact_limit=480, sample_cap=270, margin=Fraction(1, 1))
    """
    size = 1 << (vertices.bit_length() - 1) // (cone_bound(max_degree, colors) + 2)
    return Parameters(
        colors=colors,
        block_size=size,
        exact_limit=15 * precision**2 * variance_per_edge(max_degree, colors, size),
        sample_cap=30 * max_degree * block_count(size, vertices),
        margin=Fraction(1, precision),
    )


def adversarial_parameters(epsilon: Fraction, max_degree: int, vertices: int) -> Parameters:
    """The colouring costs ε/2 of the ratio, except with chance 1/15, and the margin the rest."""
    inverse = ceil(1 / epsilon)
    return sized_parameters(15 * inverse, 16 * inverse, max_degree, vertices)
