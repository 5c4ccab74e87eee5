"""Numbers that are not known yet. Arithmetic builds a term, and a comparison asks the path."""

import math
import operator
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from fractions import Fraction
from numbers import Real
from typing import Any, NoReturn, Protocol

import numpy as np

from dicut_spec.arithmetic import as_term
from dicut_spec.partial import COMPARISONS, UNDEFINED, divided_by_zero, rational, truth
from dicut_verification.proofs.smt.solver import Term

MAX_POWER = 16
MAX_ROOT = 6
KNOWN = "z3 knows only + − × /, roots and comparisons"


class Oracle(Protocol):
    def decide(self, condition: Term) -> bool: ...
    def root(self, radicand: Term, degree: int) -> Term: ...
    def refuse(self, reason: str) -> NoReturn: ...


class Symbol:
    """`plain` marks one that would be a Python float, whose comparisons give Python's bools."""

    def __init__(self, term: Term, path: Oracle, plain: bool = False) -> None:
        self.term = term
        self.path = path
        self.plain = plain

    def __neg__(self) -> "Symbol":
        return Symbol(-self.term, self.path, self.plain)

    def __pos__(self) -> "Symbol":
        return self

    def __abs__(self) -> "Symbol":
        return self if self.path.decide(self.term >= 0) else -self

    def __bool__(self) -> bool:
        return self.path.decide(self.term != 0)

    def __pow__(self, exponent: Any) -> Any:
        wanted = rational(exponent) if isinstance(exponent, Real) else Fraction(MAX_POWER + 1)
        near = wanted.limit_denominator(MAX_ROOT)
        if float(near) != float(wanted) or abs(near.numerator) > MAX_POWER:
            self.path.refuse("it takes a power that is not a small whole number or simple fraction")
        base = self
        if near.denominator > 1:
            if self.path.decide(self.term < 0):
                return UNDEFINED
            base = Symbol(self.path.root(self.term, near.denominator), self.path, self.plain)
        power: Any = base if near else Symbol(as_term(1), self.path, self.plain)
        for _ in range(abs(near.numerator) - 1):
            power = power * base
        return power if near >= 0 else 1 / power

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        if ufunc.__name__ not in _UFUNCS or method != "__call__" or options:
            self.path.refuse(f"it needs numpy's {ufunc.__name__}(), and {KNOWN}")
        operands = [each.item() if isinstance(each, np.ndarray) else each for each in inputs]
        if any(each is UNDEFINED for each in operands):
            return UNDEFINED
        return _UFUNCS[ufunc.__name__](*(Symbol(term_of(each), self.path) for each in operands))

    def __array_function__(self, function: Any, _: object, arguments: Any, keywords: Any) -> Any:
        if function not in _ARRAY_FUNCTIONS or keywords:
            self.path.refuse(f"it needs numpy's {function.__name__}(), and {KNOWN}")
        return _ARRAY_FUNCTIONS[function](*arguments)


def term_of(number: Any) -> Term:
    return number.term if isinstance(number, Symbol) else as_term(rational(number))


def _is_plain(number: Any) -> bool:
    return number.plain if isinstance(number, Symbol) else not isinstance(number, np.generic)


def _operation(name: str, reflected: bool = False) -> Callable[[Symbol, Any], Any]:
    def method(self: Symbol, other: Any) -> Any:
        if not isinstance(other, Symbol | Real | np.bool_):
            return NotImplemented
        left, right = (term_of(other), self.term) if reflected else (self.term, term_of(other))
        if name == "truediv" and self.path.decide(right == 0):
            return divided_by_zero()
        result, plain = getattr(operator, name)(left, right), self.plain and _is_plain(other)
        if name not in COMPARISONS:
            return Symbol(result, self.path, plain)
        return (bool if plain else truth)(self.path.decide(result))

    return method


def _refusal(name: str) -> Callable[..., Any]:
    def method(self: Symbol, *_: object) -> Any:
        self.path.refuse(f"it needs {name}(), and {KNOWN}")

    return method


for _name in ("add", "sub", "mul", "truediv"):
    setattr(Symbol, f"__{_name}__", _operation(_name))
    setattr(Symbol, f"__r{_name}__", _operation(_name, reflected=True))
for _name in COMPARISONS:
    setattr(Symbol, f"__{_name}__", _operation(_name))
for _name in ("float", "int", "round", "hash", "floordiv", "rfloordiv", "mod", "rmod", "rpow"):
    setattr(Symbol, f"__{_name}__", _refusal(_name))


def _power(base: Any, exponent: Any) -> Any:
    if isinstance(exponent, Symbol) and hasattr(exponent.term, "as_fraction"):
        exponent = exponent.term.as_fraction()
    return base**exponent


_MATH: dict[str, Callable[..., Any]] = {
    "sqrt": lambda x: x**0.5,
    "cbrt": lambda x: x ** (1 / 3) if x >= 0 else -((-x) ** (1 / 3)),
    "hypot": lambda *sides: sum(side * side for side in sides) ** 0.5,
    "fabs": abs,
    "pow": _power,
}
_UFUNCS: dict[str, Callable[..., Any]] = _MATH | {
    "add": operator.add,
    "subtract": operator.sub,
    "multiply": operator.mul,
    "divide": operator.truediv,
    "negative": operator.neg,
    "less": operator.lt,
    "less_equal": operator.le,
    "greater": operator.gt,
    "greater_equal": operator.ge,
    "equal": operator.eq,
    "not_equal": operator.ne,
    "absolute": abs,
    "maximum": max,
    "minimum": min,
    "power": _power,
    "square": lambda x: x * x,
    "sign": lambda x: np.float64(1 if x > 0 else -1 if x < 0 else 0),
}
_ARRAY_FUNCTIONS: dict[Any, Callable[..., Any]] = {
    np.where: lambda condition, a, b: np.asarray(a if condition else b)[()],
    np.clip: lambda x, low, high: np.minimum(
        x if low is None else np.maximum(x, low), x if high is None else high
    ),
    np.ones_like: lambda x: np.float64(1),
    np.zeros_like: lambda x: np.float64(0),
}


@contextmanager
def symbolic_math(namespace: dict[str, Any]) -> Iterator[None]:
    """Let `math.sqrt` and its like take symbols, also under the names that `namespace` gives them.

    They would ask for a float. On anything but a symbol they stay as they are.
    """
    with ExitStack() as stack:
        for name, formula in _MATH.items():
            original = getattr(math, name)
            for place in (namespace, vars(math)):
                for alias in [key for key, value in place.items() if value is original]:
                    stack.callback(place.__setitem__, alias, original)
                    place[alias] = _extended(original, formula)
        yield


def _extended(original: Callable[..., Any], formula: Callable[..., Any]) -> Callable[..., Any]:
    def function(*arguments: Any) -> Any:
        path = next((each.path for each in arguments if isinstance(each, Symbol)), None)
        if path is None:
            return original(*arguments)
        result = formula(*(Symbol(term_of(each), path) for each in arguments))
        if result is UNDEFINED:
            raise ValueError("math domain error")
        return Symbol(result.term, path, plain=True)

    return function
