"""How the streaming model of the Coq proofs writes a state, and measures space and success."""

from collections.abc import Iterable
from fractions import Fraction

from dicut_spec.formulas import HALF


def pack(rows: Iterable[Iterable[int]]) -> list[int]:
    """Several lists as one: each number goes up by 1, and a 0 ends each list.

    >>> pack([[0, 4], []])
    [1, 5, 0, 0]
    """
    return [word for row in rows for word in (*(number + 1 for number in row), 0)]


def bits(state: Iterable[int]) -> int:
    """The space that a state takes: the binary digits of all its numbers."""
    return sum(max(1, number.bit_length()) for number in state)


def approximates(epsilon: Fraction, best: Fraction, estimate: Fraction) -> bool:
    return (HALF - epsilon) * best <= estimate <= best
