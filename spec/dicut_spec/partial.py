"""The numbers that a user's formula runs on, which give it one meaning wherever it runs.

A comparison gives numpy's truth value, as it does on an array: `~` is "not", `&` and `*` are
"and", `|` and `+` are "or". On Python's own, `~True` is −2.

`where` is handed both of its branches, so a formula that guards a division still performs it. A
division by zero first raises, so that the formula may catch it. If it does not, the formula runs
again and the quotient is UNDEFINED, which does no harm unless it is returned or branched on.
"""

import operator
from collections.abc import Callable
from contextlib import suppress
from contextvars import ContextVar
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

_division_raises = ContextVar("division_raises", default=False)


class Exact(Fraction):
    """A Fraction that stays exact when it meets a float, and survives a division by zero.

    >>> Exact(1, 3) * 0.5, Exact(1) / 0 + 1 is UNDEFINED
    (Exact(1, 6), True)
    """

    __slots__ = ()


def rational(number: Any) -> Fraction:
    """The exact value of any finite real number, numpy's included."""
    if type(number) is Fraction:
        return number
    if hasattr(number, "denominator"):
        return Fraction(int(number.numerator), int(number.denominator))
    return Fraction(float(number))


def defined(result: Any) -> Any:
    """What a rule returned, as a plain number."""
    if getattr(result, "shape", None) == ():
        result = result.item()
    if result is UNDEFINED:
        raise ZeroDivisionError("the rule returns the result of a division by zero")
    return Fraction(result) if isinstance(result, Exact) else result


def truth(holds: object) -> Any:
    import numpy

    return numpy.bool_(holds)


def divided_by_zero() -> Undefined:
    if _division_raises.get():
        raise ZeroDivisionError("division by zero")
    return UNDEFINED


def run_partial(function: Callable[..., Any], *arguments: Any) -> Any:
    """The result on numbers whose divisions call `divided_by_zero`."""
    token = _division_raises.set(True)
    try:
        with suppress(ZeroDivisionError):
            return defined(function(*arguments))
        _division_raises.set(False)
        return defined(function(*arguments))
    finally:
        _division_raises.reset(token)


def run_exactly(function: Callable[..., Any], *numbers: Any) -> Any:
    """The result in exact arithmetic, as far as the function keeps to it.

    >>> run_exactly(lambda x: ~(x > 0), 1), run_exactly(lambda x: x / 3, 0.5)
    (False, Fraction(1, 6))
    """
    return run_partial(function, *(Exact(rational(number)) for number in numbers))


def run_on_doubles(function: Callable[..., Any], *numbers: Any) -> Any:
    """The result on numpy's doubles. It raises if a division by zero is not caught."""
    import numpy

    def complain(*_: object) -> NoReturn:
        raise ZeroDivisionError("division by zero")

    with numpy.errstate(divide="call", invalid="call", call=complain):
        return defined(function(*map(numpy.float64, numbers)))


def _exactly(operation: Callable[..., Any], reflected: bool = False) -> Callable[..., Any]:
    def method(*operands: Any) -> Any:
        if not all(isinstance(operand, Real) for operand in operands):
            return NotImplemented
        try:
            result = operation(*map(rational, reversed(operands) if reflected else operands))
        except ZeroDivisionError:
            return divided_by_zero()
        if isinstance(result, bool):
            return truth(result)
        if isinstance(result, complex):
            return UNDEFINED
        return Exact(result) if isinstance(result, int | Fraction) else _double(result)

    return method


def _double(number: float) -> Any:
    import numpy

    return numpy.float64(number)


for _name in ARITHMETIC + COMPARISONS + SIGNS:
    setattr(Exact, f"__{_name}__", _exactly(getattr(operator, _name)))
for _name in ARITHMETIC:
    setattr(Exact, f"__r{_name}__", _exactly(getattr(operator, _name), reflected=True))
for _name in (*ARITHMETIC, "and", "or", "xor"):
    setattr(Undefined, f"__{_name}__", Undefined._absorb)
    setattr(Undefined, f"__r{_name}__", Undefined._absorb)
for _name in (*COMPARISONS, *SIGNS, "invert"):
    setattr(Undefined, f"__{_name}__", Undefined._absorb)
