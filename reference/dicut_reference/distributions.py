"""Finite multisets and probability distributions, exactly."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import permutations
from math import prod
from typing import TypeAlias, TypeVar

S = TypeVar("S", bound=Hashable)
T = TypeVar("T", bound=Hashable)

# An outcome that is left out has probability 0.
Distribution: TypeAlias = Mapping[S, Fraction]
Law: TypeAlias = Distribution[Fraction]


def collect(weighted: Iterable[tuple[S, Fraction]]) -> dict[S, Fraction]:
    """Add up the weights of equal outcomes, and leave out those that come to 0."""
    totals: defaultdict[S, Fraction] = defaultdict(Fraction)
    for outcome, weight in weighted:
        totals[outcome] += weight
    return {outcome: total for outcome, total in totals.items() if total}


def uniform(multiset: Iterable[S]) -> dict[S, Fraction]:
    """Each element in proportion to its multiplicity. Of samples, their empirical distribution.

    >>> uniform("aab")
    {'a': Fraction(2, 3), 'b': Fraction(1, 3)}
    """
    counts = Counter(multiset)
    size = counts.total()
    return {element: Fraction(count, size) for element, count in counts.items()}


def orderings(multiset: Iterable[S]) -> set[tuple[S, ...]]:
    """The distinct sequences that use each element as often as the multiset does."""
    return set(permutations(multiset))


def total_variation(first: Distribution[S], second: Distribution[S]) -> Fraction:
    """Half of the ℓ₁ distance."""
    return l1_distance(first, second) / 2


def l1_distance(first: Mapping[S, Fraction], second: Mapping[S, Fraction]) -> Fraction:
    """The sum of the absolute differences."""
    zero = Fraction(0)
    return sum((abs(first.get(s, zero) - second.get(s, zero)) for s in {*first, *second}), zero)


def expectation(distribution: Distribution[S], function: Callable[[S], Fraction | int]) -> Fraction:
    """The mean of function(s)."""
    return Fraction(sum(mass * function(s) for s, mass in distribution.items()))


def probability(distribution: Distribution[S], event: Callable[[S], bool]) -> Fraction:
    """The mass of the outcomes at which the event holds."""
    return Fraction(sum(mass for s, mass in distribution.items() if event(s)))


def image(distribution: Distribution[S], function: Callable[[S], T]) -> dict[T, Fraction]:
    """The distribution of function(s)."""
    return collect((function(s), mass) for s, mass in distribution.items())


def compose(
    kernel: Callable[[S], Distribution[T]], distribution: Distribution[S]
) -> dict[T, Fraction]:
    """Draw s from the distribution, and then an outcome from kernel(s)."""
    return collect(
        (t, mass * chance) for s, mass in distribution.items() for t, chance in kernel(s).items()
    )


def combine(
    first: Distribution[S], second: Distribution[S], function: Callable[[S, S], T]
) -> dict[T, Fraction]:
    """The distribution of function(a, b), for independent a and b."""
    return collect((function(a, b), p * q) for a, p in first.items() for b, q in second.items())


def with_replacement(distribution: Distribution[S], draws: int) -> dict[tuple[S, ...], Fraction]:
    """The joint distribution of independent draws."""
    sequences: dict[tuple[S, ...], Fraction] = {(): Fraction(1)}
    for _ in range(draws):
        sequences = {
            (*drawn, s): p * q for drawn, p in sequences.items() for s, q in distribution.items()
        }
    return sequences


def without_replacement(multiset: Sequence[S], draws: int) -> dict[tuple[S, ...], Fraction]:
    """The joint distribution of draws that each remove one copy from the multiset."""
    return uniform(permutations(multiset, draws))


def sum_of_independent(terms: Iterable[Distribution[Fraction]]) -> dict[Fraction, Fraction]:
    """The distribution of the sum of one independent draw from each."""
    total = {Fraction(0): Fraction(1)}
    for term in terms:
        total = combine(total, term, lambda a, b: a + b)
    return total


def sample_mean(distribution: Distribution[Fraction], draws: int) -> dict[Fraction, Fraction]:
    """The distribution of the mean of independent draws."""
    return image(sum_of_independent([distribution] * draws), lambda total: total / draws)


def normalize(weights: Mapping[S, Fraction]) -> dict[S, Fraction]:
    """Scale non-negative weights, not all 0, so that they sum to 1."""
    total = sum(weights.values())
    return {s: weight / total for s, weight in weights.items()}


def law_of(program: Callable[[Callable[[int], int]], S]) -> dict[S, Fraction]:
    """The distribution of a program's output, from running it on every sequence of choices.

    The program draws all of its randomness from `below(n)`, which is uniform on 0, …, n − 1.

    >>> law_of(lambda below: below(2) and below(3) > 0)
    {0: Fraction(2, 3), True: Fraction(1, 3)}
    """
    script: list[int] = []
    sizes: list[int] = []

    def below(size: int) -> int:
        if len(sizes) == len(script):
            script.append(0)
        sizes.append(size)
        return script[len(sizes) - 1]

    runs = []
    while True:
        sizes.clear()
        runs.append((program(below), Fraction(1, prod(sizes))))
        # Advance the choices like an odometer.
        while script and script[-1] == sizes[len(script) - 1] - 1:
            script.pop()
        if not script:
            return collect(runs)
        script[-1] += 1
