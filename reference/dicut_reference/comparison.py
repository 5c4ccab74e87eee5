"""What a lemma returns: both of its sides, so a failure shows its numbers and a pass its slack."""

import operator
from dataclasses import dataclass
from decimal import Context
from fractions import Fraction
from typing import Any, Literal

Real = Fraction | int | float

_RELATIONS = {"≤": operator.le, "<": operator.lt, "≥": operator.ge, "=": operator.eq}


@dataclass(frozen=True)
class Comparison:
    """
    >>> half = at_least(Fraction(1, 2), Fraction(1, 3), "val")
    >>> print(half, half.holds, half.slack)
    val: 1/2 ≥ 1/3 True 1/6
    """

    left: Any
    relation: Literal["≤", "<", "≥", "="]
    right: Any
    label: str = ""

    @property
    def holds(self) -> bool:
        return bool(_RELATIONS[self.relation](self.left, self.right))

    @property
    def slack(self) -> Real | None:
        """The room to spare in an inequality, negative if it fails. An equation has none."""
        if self.relation == "=":
            return None
        room: Real = self.left - self.right if self.relation == "≥" else self.right - self.left
        return room

    def __bool__(self) -> bool:
        return self.holds

    def __str__(self) -> str:
        sides = f"{show(self.left)} {self.relation} {show(self.right)}"
        return f"{self.label}: {sides}" if self.label else sides


def at_most(left: Real, right: Real, label: str = "") -> Comparison:
    """The claim left ≤ right."""
    return Comparison(left, "≤", right, label)


def less_than(left: Real, right: Real, label: str = "") -> Comparison:
    """The claim left < right."""
    return Comparison(left, "<", right, label)


def at_least(left: Real, right: Real, label: str = "") -> Comparison:
    """The claim left ≥ right."""
    return Comparison(left, "≥", right, label)


def equal(left: object, right: object, label: str = "") -> Comparison:
    """The claim left = right."""
    return Comparison(left, "=", right, label)


def show(value: object) -> str:
    """A value as a reader would write it. A fraction too long to read is rounded.

    >>> show({0: [Fraction(1, 2), Fraction(1, 3) ** 99]})
    '{0: (1/2, ≈5.820976e-48)}'
    """
    if isinstance(value, Fraction | int) and max(abs(value.numerator), value.denominator) > 10**18:
        return f"≈{_rounded(Fraction(value))}"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{show(key)}: {show(item)}" for key, item in value.items()) + "}"
    if type(value) in (list, tuple) and isinstance(value, list | tuple):
        return "(" + ", ".join(map(show, value)) + ")"
    return str(value)


def _rounded(value: Fraction) -> str:
    # Decimal, because the paper's constants are far outside the range of a float.
    return f"{Context(prec=7).divide(value.numerator, value.denominator):g}"
