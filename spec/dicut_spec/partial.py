"""Exact numbers whose division by zero is a value, not an exception.

`where` is handed both of its branches, so a rule that guards a division still performs it. With
these numbers the quotient is UNDEFINED, which does no harm unless the rule returns it or
branches on it.
"""

import operator
from collections.abc import Callable
from fractions import Fraction
from numbers import Real
from typing import Any, NoReturn, Self

ARITHMETIC = ("add", "sub", "mul", "truediv", "floordiv", "mod", "pow")
COMPARISONS = ("lt", "le", "gt", "ge", "eq", "ne")
SIGNS = ("neg", "pos", "abs")


class Undefined:
    """The result of a division by zero, and of everything computed from one."""

    def __bool__(self) -> NoReturn:
        raise ZeroDivisionError("the rule branches on the result of a division by zero")

    def __float__(self) -> NoReturn:
        raise ZeroDivisionError("the rule uses the result of a division by zero")

    def _absorb(self, *_: object) -> Self:
        return self


UNDEFINED = Undefined()


class Exact(Fraction):
    """A Fraction that stays exact when it meets a float, and survives a division by zero.

    >>> Exact(1, 3) * 0.5, Exact(1) / 0 + 1 is UNDEFINED
    (Exact(1, 6), True)
    """

    __slots__ = ()


def rational(number: Any) -> Fraction:
    """The exact value of any finite real number, numpy's included."""
    if hasattr(number, "denominator"):
        return Fraction(int(number.numerator), int(number.denominator))
    return Fraction(float(number))


def defined(result: Any) -> Any:
    """What a rule returned, as a plain number."""
    if result is UNDEFINED:
        raise ZeroDivisionError("the rule returns the result of a division by zero")
    return Fraction(result) if isinstance(result, Exact) else result


def _exactly(operation: Callable[..., Any], reflected: bool = False) -> Callable[..., Any]:
    def method(*operands: Any) -> Any:
        if not all(isinstance(operand, Real) for operand in operands):
            return NotImplemented
        try:
            result = operation(*map(rational, reversed(operands) if reflected else operands))
        except ZeroDivisionError:
            return UNDEFINED
        return Exact(result) if isinstance(result, int | Fraction) else result

    return method


for _name in ARITHMETIC + SIGNS:
    setattr(Exact, f"__{_name}__", _exactly(getattr(operator, _name)))
for _name in ARITHMETIC:
    setattr(Exact, f"__r{_name}__", _exactly(getattr(operator, _name), reflected=True))
for _name in (*ARITHMETIC, "and", "or", "xor"):
    setattr(Undefined, f"__{_name}__", Undefined._absorb)
    setattr(Undefined, f"__r{_name}__", Undefined._absorb)
for _name in (*COMPARISONS, *SIGNS, "invert"):
    setattr(Undefined, f"__{_name}__", Undefined._absorb)
