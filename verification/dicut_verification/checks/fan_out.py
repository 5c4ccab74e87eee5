"""Checks that a small fan-out is enough, and of the constants that follow from it."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from math import isqrt

from dicut_reference import fan_out
from dicut_reference.comparison import Comparison, at_least, at_most
from dicut_reference.graphs import ColoredGraph
from dicut_spec import fan_out_constants as constants
from dicut_spec.formulas import HALF, QUARTER, half_ratio
from dicut_verification.checks.small_graphs import EXAMPLE, size
from dicut_verification.engine.cases import Domain
from dicut_verification.engine.kinds import Context, exhaustive, side_condition
from dicut_verification.engine.twins import edited, tightened
from dicut_verification.instances.enumeration import colored_multigraphs

_ZERO = Fraction(0)
# The estimate is exactly maxval/2 here, so a large fan-out all but meets the bound.
_TWO_CYCLE = ColoredGraph.of([(0, 1), (1, 0)], [1, 2])


def _graphs(context: Context) -> Domain:
    limits = context.pick((3, 4), (4, 4))
    graphs = [EXAMPLE, *colored_multigraphs(*limits)]
    settings = ((_ZERO, 1), (_ZERO, 4), (Fraction(8), 1))
    cases = [(_TWO_CYCLE, _ZERO, 625), (EXAMPLE, HALF, 4)]
    cases += [(colored, *setting) for colored, setting in product(graphs, settings)]
    scope = "every proper colouring, (α, D) in (0, 1), (0, 4), (8, 1), and two chosen graphs"
    return Domain(f"{size(*limits)}, {scope}", cases)


def _constants_suffice(epsilon: Fraction) -> Iterator[Comparison]:
    """At maxval = ¼, the worst case, with each of the two failures given a chance of 1/20."""
    chosen, failure = constants.parameters_for(epsilon), Fraction(1, 20)
    spoiled = 1 / (chosen.colors * failure)
    stray = chosen.shrink * QUARTER
    yield at_most(QUARTER / (chosen.roots * stray**2), failure, "Chebyshev's bound")
    eta = Fraction(1, isqrt(chosen.fan_out))
    floor = constants.sampled_floor((1 - spoiled) * QUARTER, chosen.alpha, eta)
    yield at_least((1 - chosen.shrink) * (floor - stray), half_ratio(epsilon) * QUARTER, "output")


def _epsilons(_: Context) -> Domain:
    cases = ((HALF / step,) for step in range(1, 200))
    return Domain("this project's constants, at ε = 1/2, 1/4, 1/6, …, 1/398", cases)


CHECKS = (
    exhaustive("fan-out-suffices", fan_out.fan_out_suffices, _graphs).refuting(
        edited(
            "sampling costs a third", fan_out.fan_out_suffices, "alpha + eta", "alpha + eta / 3"
        ),
        edited("α is free", fan_out.fan_out_suffices, "alpha + eta", "eta"),
        tightened("mean estimate ≥", by=Fraction(1, 20)),
        tightened("mean estimate ≤"),
    ),
    side_condition(
        "multipass-formal", _constants_suffice, _epsilons, [fan_out.hashed_multipass]
    ).refuting(
        edited("a fan-out of 9/ε²", constants.parameters_for, "16 * inverse", "9 * inverse"),
        edited("10/ε colours", constants.parameters_for, "20 * inverse", "10 * inverse"),
    ),
)
