"""Branching that works alike on numbers, z3 terms and numpy arrays.

Python's `if`, `max` and `abs` need to know which way a comparison goes. A formula written with
these functions does not, so the one text can be run exactly, run in bulk, and proved.
"""

import sys
from fractions import Fraction
from typing import Any, TypeAlias, overload

from dicut_spec.partial import UNDEFINED

# A Fraction, int or float, a z3 term, or a numpy array. They share operators, but no base class.
Number: TypeAlias = Any


@overload
def where(condition: object, a: float, b: float) -> float: ...
@overload
def where(condition: object, a: Number, b: Number) -> Number: ...
def where(condition: Any, a: Number, b: Number) -> Number:
    """`a` where the condition holds, and `b` elsewhere.

    Both are evaluated first. Inside a `local_rule`, a division by zero in the branch that is not
    taken does no harm. Combine conditions with `&`, `|` and `~`.

    >>> where(2 > 1, Fraction(1, 2), 0)
    Fraction(1, 2)
    """
    if condition is True:
        return a
    if condition is False:
        return b
    if condition is UNDEFINED:
        return condition
    # A term or an array can only exist once its library is loaded, so neither is imported here.
    z3, numpy = sys.modules.get("z3"), sys.modules.get("numpy")
    if z3 and z3.is_expr(condition):
        return z3.If(condition, as_term(a), as_term(b))
    if numpy and isinstance(condition, numpy.ndarray):
        return numpy.where(condition, _for_array(a), _for_array(b))
    chosen = a if condition else b
    if numpy and isinstance(condition, numpy.bool_) and isinstance(chosen, int | float):
        return numpy.asarray(chosen)[()]  # As in an array, so that it compares as it would there.
    return chosen


def as_term(value: Number) -> Number:
    """A z3 term with exactly this value. It is real, because z3's integers round when divided."""
    import z3

    if isinstance(value, bool):
        return z3.BoolVal(value)
    if not z3.is_expr(value):
        return z3.RealVal(str(Fraction(value)))
    return z3.ToReal(value) if z3.is_int(value) else value


def _for_array(value: Number) -> Number:
    """numpy would store a Fraction as an object, and slow down everything after it."""
    return float(value) if isinstance(value, Fraction) else value


def maximum(a: Number, b: Number) -> Number:
    return where(a >= b, a, b)


def absolute(a: Number) -> Number:
    return maximum(a, -a)


def quotient(numerator: Number, denominator: Number) -> Number:
    """An exact division, for a branch of `where` that is not taken when the denominator is 0.

    >>> quotient(1, 3), quotient(0, 0)
    (Fraction(1, 3), Fraction(0, 1))
    """
    divisor = where(denominator == 0, 1, denominator)
    return numerator / (Fraction(divisor) if isinstance(divisor, int) else divisor)
