"""A tie: Coq's definitions and the reference, run on the same input, give the same rationals."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from dicut_reference.graphs import ColoredGraph

Case = tuple[str, Sequence[Fraction | int]]


@dataclass(frozen=True, kw_only=True)
class Tie:
    """Each case is a Coq term of type `list Q`, and the values that the reference gives.

    The terms are read with List, ListNotations, QArith and the modules in `imports`, in Q's scope.
    `supports` holds the ids of the statements that rest on these definitions.
    """

    name: str
    supports: tuple[str, ...]
    imports: tuple[str, ...]
    cases: Callable[[], Iterable[Case]]


def rational(value: Fraction | int) -> str:
    """
    >>> rational(Fraction(-1, 2))
    '(Qmake (-1) 2)'
    """
    return f"(Qmake ({value.numerator}) {value.denominator})"


def listed(terms: Iterable[str]) -> str:
    return f"[{'; '.join(terms)}]"


def naturals(values: Iterable[int]) -> str:
    return f"{listed(map(str, values))}%nat"


def pairs(edges: Iterable[tuple[int, int]]) -> str:
    """
    >>> pairs([(0, 1), (2, 1)])
    '[(0, 1); (2, 1)]%nat'
    """
    return listed(f"({tail}, {head})" for tail, head in edges) + "%nat"


def given(colored: ColoredGraph) -> str:
    """The start of a term, which binds G and chi."""
    colors = naturals(colored.colors.values())
    return f"let G := {pairs(colored.graph.edges)} in let chi v := nth v {colors} 1%nat in "
