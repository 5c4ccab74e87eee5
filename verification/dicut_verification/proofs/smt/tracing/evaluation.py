"""The value of a z3 term at a point, read from the term itself, in fractions or in doubles."""

import math
import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import reduce
from typing import Any

import z3

from dicut_verification.proofs.smt.solver import Term
from dicut_verification.proofs.smt.tracing.paths import Traced

Point = tuple[Fraction, ...]

_ROOT_BITS = 256
_COMPARISONS = {
    z3.Z3_OP_LT: operator.lt,
    z3.Z3_OP_LE: operator.le,
    z3.Z3_OP_GT: operator.gt,
    z3.Z3_OP_GE: operator.ge,
    z3.Z3_OP_EQ: operator.eq,
    z3.Z3_OP_DISTINCT: operator.ne,
}
_OPERATIONS: dict[int, Callable[..., Any]] = {
    z3.Z3_OP_ADD: lambda *terms: reduce(operator.add, terms),
    z3.Z3_OP_MUL: lambda *factors: reduce(operator.mul, factors),
    z3.Z3_OP_SUB: lambda *terms: reduce(operator.sub, terms),
    z3.Z3_OP_DIV: operator.truediv,
    z3.Z3_OP_UMINUS: operator.neg,
    z3.Z3_OP_POWER: operator.pow,
    z3.Z3_OP_TO_REAL: operator.pos,
    z3.Z3_OP_AND: lambda *parts: all(parts),
    z3.Z3_OP_OR: lambda *parts: any(parts),
    z3.Z3_OP_NOT: operator.not_,
    z3.Z3_OP_IMPLIES: lambda given, then: then or not given,
    z3.Z3_OP_TRUE: lambda: True,
    z3.Z3_OP_FALSE: lambda: False,
}


class Evaluator:
    """Reads a term out of z3 once, for asking z3 at each of many points would be slow."""

    def __init__(self, traced: Traced, term: Term) -> None:
        self.traced = traced
        self.nodes: dict[int, tuple[Any, list[int]]] = {}
        self.inputs = [variable.get_id() for variable in traced.variables]
        self.term = term  # z3 would reuse the ids of a term that is dropped.
        self.top = self._read(term)

    def at(self, point: Sequence[Any], number: type = Fraction) -> tuple[Any, list[int]]:
        """The value, and for each comparison on the way the sign of its left less its right."""
        values = dict(zip(self.inputs, map(number, point), strict=True))
        signs: list[int] = []

        def value(node: int) -> Any:
            if node not in values:
                values[node] = compute(*self.nodes[node])
            return values[node]

        def compute(kind: Any, children: Sequence[int]) -> Any:
            if isinstance(kind, Fraction):
                return _root(value(children[0]), int(kind)) if children else number(kind)
            if kind == z3.Z3_OP_ITE:
                return value(children[1 if value(children[0]) else 2])
            operands = [value(child) for child in children]
            if kind in _COMPARISONS:
                signs.append((operands[0] > operands[1]) - (operands[0] < operands[1]))
                return _COMPARISONS[kind](*operands)
            return _OPERATIONS[kind](*operands)

        return value(self.top), signs

    def _read(self, term: Term) -> int:
        """A node is an operation's code, a constant, or the degree of a root of its one child."""
        node: int = term.get_id()
        if node in self.nodes:
            return node
        if z3.is_int_value(term) or z3.is_rational_value(term):
            self.nodes[node] = Fraction(term.as_string()), []
        elif root := self.traced.roots.get(term.decl().name()):
            self.nodes[node] = Fraction(root[1]), [self._read(root[0])]
        else:
            self.nodes[node] = term.decl().kind(), [self._read(each) for each in term.children()]
        return node


def _root(radicand: Any, degree: int) -> Any:
    """Of a fraction, exactly if that is a fraction, and otherwise to 256 bits."""
    if isinstance(radicand, float):
        return math.pow(max(radicand, 0), 1 / degree)
    if radicand <= 0:
        return Fraction(0)
    scale = radicand.denominator << _ROOT_BITS
    whole = int(radicand * scale**degree)
    root = 1 << -(-whole.bit_length() // degree)
    while (lower := ((degree - 1) * root + whole // root ** (degree - 1)) // degree) < root:
        root = lower
    return Fraction(root, scale)
