"""Where a term and a function are compared: in each branch, on each boundary, and at large."""

import math
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import islice, product
from random import Random
from types import CodeType

import z3

from dicut_verification.proofs.smt.solver import Term
from dicut_verification.proofs.smt.tracing.evaluation import Evaluator, Point
from dicut_verification.proofs.smt.tracing.paths import Traced, solver_for

SIMPLE = (0, 1, -1, 2, -3, 0.5, -0.5, 3, 100)
RANDOM_POINTS = 1000
DRAWS = 20_000
WITNESSES = 3


def points(traced: Traced, constants: Sequence[float]) -> list[Point]:
    """Points of the domain whose coordinates are doubles, so that both sides see the same ones."""
    domain = Evaluator(traced, z3.And(True, *traced.domain))

    def allowed(candidates: Iterable[Sequence[float]]) -> Iterator[Point]:
        finite = (each for each in candidates if all(map(math.isfinite, each)))
        exact = (tuple(map(Fraction, each)) for each in finite if domain.at(each, float)[0])
        return (point for point in exact if domain.at(point)[0])

    size = len(traced.variables)
    grid = islice(product(SIMPLE, repeat=size), 200)
    near = (each for witness in _witnesses(traced) for each in _around(witness))
    drawn = islice(allowed(_drawn(size, constants)), RANDOM_POINTS)
    return list(dict.fromkeys([*allowed(grid), *allowed(near), *drawn]))


def constants_of(code: CodeType | None) -> list[float]:
    """The numbers in a function's text. A branch that symbols never take may turn on one."""
    found: list[float] = []
    for constant in code.co_consts if code else ():
        if isinstance(constant, CodeType):
            found += constants_of(constant)
        elif isinstance(constant, int | float) and abs(constant) < 1e30:
            found.append(float(constant))
    return found


def _witnesses(traced: Traced) -> Iterator[list[float]]:
    for *before, condition in traced.forks:
        left, right = condition.children()
        for side in (left < right, left == right, left > right):
            conditions = [*traced.hypotheses, *before, side]
            for _ in range(WITNESSES if z3.is_eq(side) else 1):
                solver = solver_for(conditions)
                if solver.check() != z3.sat:
                    break
                values = [solver.model().eval(v, model_completion=True) for v in traced.variables]
                yield [_double(value) for value in values]
                moved = zip(traced.variables, values, strict=True)
                conditions.append(z3.Or([variable > value + 1 for variable, value in moved]))


def _double(value: Term) -> float:
    exact = (value.approx(30) if z3.is_algebraic_value(value) else value).as_fraction()
    return float(exact) if abs(exact) < 1e300 else math.inf


def _around(point: list[float]) -> Iterator[list[float]]:
    yield point
    for factor in (3, 1000):  # Most boundaries are rays.
        yield [factor * coordinate for coordinate in point]
    for index, step in product(range(len(point)), (2**-20, -(2**-20), 1, -1)):
        yield [coordinate + step * (at == index) for at, coordinate in enumerate(point)]


def _drawn(size: int, constants: Sequence[float]) -> Iterator[list[float]]:
    random = Random(0)

    def coordinate(scale: float, whole: bool) -> float:
        if constants and random.random() < 1 / 4:
            return random.choice(constants) + random.choice((0, 0, 1, -1))
        if random.random() < 1 / 8:
            return random.choice((0, random.random()))
        number = scale * random.uniform(-0.25, 1)
        return round(number) if whole else number

    for _ in range(DRAWS):
        scale = random.choice((1, 4, 20, 10 ** random.uniform(-3, 9)))
        whole = scale > 1 and random.random() < 1 / 2
        yield [coordinate(scale, whole) for _ in range(size)]
