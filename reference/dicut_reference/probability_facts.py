"""The paper's facts about finite distributions. Where it says "there exists", we give a value."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import ROUND_FLOOR, Context
from fractions import Fraction
from math import comb

from dicut_reference.comparison import Comparison, at_most, equal
from dicut_reference.distributions import (
    Distribution,
    Law,
    combine,
    compose,
    expectation,
    image,
    l1_distance,
    normalize,
    probability,
    sum_of_independent,
    total_variation,
    uniform,
    with_replacement,
    without_replacement,
)

Kernel = Sequence[Distribution[int]]


def decay(exponent: Fraction) -> Fraction:
    """exp(−exponent), rounded down in the 15th digit, so that a bound made of it is no looser.

    >>> float(decay(Fraction(1)))
    0.367879441171441
    """
    digits = Context(prec=15, rounding=ROUND_FLOOR)
    nearest = digits.exp(digits.divide(-exponent.numerator, exponent.denominator))
    return Fraction(digits.next_minus(nearest))


def mean(law: Law) -> Fraction:
    return expectation(law, lambda outcome: outcome)


def error(law: Law, target: Fraction | int) -> Law:
    """The law of the distance from the target."""
    return image(law, lambda outcome: abs(outcome - target))


def hoeffding_tail(excess: Law, factor: int, draws: Fraction | int) -> Iterator[Comparison]:
    """Pr[excess ≥ t] ≤ factor·exp(−2·draws·t²), for every t > 0.

    The left side only changes at the values that occur, so those are the t to try. A bound of 1
    or more says nothing, and is left out.
    """
    tail = Fraction(0)
    for t in sorted(excess, reverse=True):
        tail += excess[t]
        bound = factor * decay(2 * draws * t * t)
        if t <= 0 or bound >= 1:
            return
        yield at_most(tail, bound, f"the tail from t = {t}")


def hoeffding(terms: Sequence[Law]) -> Iterator[Comparison]:
    spread = sum((max(term) - min(term)) ** 2 for term in terms)
    if spread:
        total = sum_of_independent(terms)
        yield from hoeffding_tail(error(total, mean(total)), 2, 1 / Fraction(spread))


def expectation_shift(
    first: Distribution[int], second: Distribution[int], function: Sequence[Fraction]
) -> Comparison:
    """The function's values lie in [0, 1]."""
    shift = expectation(first, function.__getitem__) - expectation(second, function.__getitem__)
    return at_most(abs(shift), total_variation(first, second), "shift")


def empirical_convergence(distribution: Distribution[int], draws: int) -> Iterator[Comparison]:
    """t draws miss by ε or more with probability at most 2^|S|·exp(−2tε²)."""
    one_draw = with_replacement(distribution, 1)
    samples: Distribution[tuple[int, ...]] = uniform([()])
    for _ in range(draws):
        samples = combine(samples, one_draw, lambda drawn, new: tuple(sorted(drawn + new)))
    distances = image(samples, lambda drawn: total_variation(distribution, uniform(drawn)))
    return hoeffding_tail(distances, 2 ** len(distribution), draws)


def data_processing(
    kernel: Kernel, first: Distribution[int], second: Distribution[int]
) -> Comparison:
    after = total_variation(compose(kernel.__getitem__, first), compose(kernel.__getitem__, second))
    return at_most(after, total_variation(first, second), "distance after the kernel")


def differing_kernels(first: Kernel, second: Kernel, distribution: Distribution[int]) -> Comparison:
    outputs = compose(first.__getitem__, distribution), compose(second.__getitem__, distribution)
    differ = probability(distribution, lambda s: first[s] != second[s])
    return at_most(total_variation(*outputs), differ, "distance")


def replacement_distance(multiset: Sequence[int], draws: int) -> Comparison:
    """The two ways to sample differ by at most the chance of drawing some copy twice."""
    distance = total_variation(
        without_replacement(multiset, draws), with_replacement(uniform(multiset), draws)
    )
    return at_most(distance, Fraction(comb(draws, 2), len(multiset)), "distance")


def normalization(
    distribution: Distribution[int], weights: Mapping[int, Fraction]
) -> Iterator[Comparison]:
    """Weights within ε of a distribution in ℓ₁ are within ε of it in distance once rescaled."""
    if any(weights.values()):
        rescaled = normalize(weights)
        yield equal(sum(rescaled.values()), 1, "total mass")
        yield at_most(
            total_variation(distribution, rescaled), l1_distance(weights, distribution), "distance"
        )


def is_accurate(law: Law, target: Fraction, delta: Fraction) -> bool:
    """Whether the outcome misses by δ or more with probability at most δ."""
    return probability(law, lambda outcome: abs(outcome - target) >= delta) <= delta


def mean_from_tail(law: Law, target: Fraction, delta: Fraction) -> Comparison | None:
    """The outcomes and the target lie in [0, 1]."""
    if not is_accurate(law, target, delta):
        return None
    return at_most(abs(mean(law) - target), 2 * delta, "bias")
