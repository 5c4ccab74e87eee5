"""Ties for finite distributions, and for the ways to draw from a multiset."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import partial
from itertools import product
from random import Random

from dicut_reference import distributions, probability_facts
from dicut_verification.proofs.coq.tie import Case, Tie, listed, naturals, rational

OUTCOMES = range(4)
_LISTED = f"let S := {naturals(OUTCOMES)} in "


def _masses(rng: Random) -> dict[int, Fraction]:
    units = rng.choices(OUTCOMES, k=rng.randint(3, 9))
    return {s: Fraction(units.count(s), len(units)) for s in OUTCOMES}


def _function(values: Mapping[int, Fraction]) -> str:
    return f"(fun s => nth s {listed(map(rational, values.values()))} 0)"


def mass_cases() -> Iterator[Case]:
    rng = Random("masses")
    for _ in range(4):
        first, second = _masses(rng), _masses(rng)
        weights = {s: Fraction(rng.randint(1, 9), 7) for s in OUTCOMES}
        yield (
            f"{_LISTED}let X := {_function(first)} in let Y := {_function(second)} in "
            f"let f := {_function(weights)} in [total_variation S X Y; l1_distance S f X; "
            "expectation S X f; chance S X Nat.odd] ++ map (normalize S f) S",
            [
                distributions.total_variation(first, second),
                distributions.l1_distance(weights, first),
                distributions.expectation(first, weights.__getitem__),
                distributions.probability(first, lambda s: s % 2 == 1),
                *distributions.normalize(weights).values(),
            ],
        )


def kernel_cases() -> Iterator[Case]:
    rng = Random("kernels")
    for shared in OUTCOMES:
        start, first = _masses(rng), [_masses(rng) for _ in OUTCOMES]
        second = [first[s] if s < shared else _masses(rng) for s in OUTCOMES]
        one, other = (
            f"nth s {listed(map(_function, rows))} (fun _ => 0)" for rows in (first, second)
        )
        composed = distributions.compose(first.__getitem__, start)
        yield (
            f"{_LISTED}let X := {_function(start)} in let F s := {one} in let G s := {other} in "
            "chance S X (fun s => differ S (F s) (G s)) :: map (compose_kernel S F X) S",
            [
                probability_facts.differing_kernels(first, second, start).right,
                *(composed.get(s, 0) for s in OUTCOMES),
            ],
        )


def drawing_cases() -> Iterator[Case]:
    """The whole law of each way to draw, from a multiset with a repeat."""
    items, same = [2, 0, 2, 1], "(list_eq_dec Nat.eq_dec)"
    shares, given = distributions.uniform(items), naturals(items)
    yield f"{_LISTED}map (empirical Nat.eq_dec {given}) S", [shares.get(s, 0) for s in OUTCOMES]
    for draws in (0, 2, 3):
        sequences = list(product(range(3), repeat=draws))
        without = distributions.without_replacement(items, draws)
        independent = distributions.with_replacement(shares, draws)
        yield (
            f"let p := without_replacement {draws} {given} in "
            f"let q := with_replacement {draws} {given} in law_distance {same} p q :: flat_map "
            f"(fun s => [mass {same} p s; mass {same} q s]) {listed(map(naturals, sequences))}",
            [
                distributions.total_variation(without, independent),
                *(law.get(s, 0) for s in sequences for law in (without, independent)),
            ],
        )


def shuffle_cases() -> Iterator[Case]:
    for items in ([0, 1, 2], [2, 0, 2, 1]):
        sequences = list(product(range(3), repeat=len(items)))
        law = distributions.uniform(distributions.orderings(items))
        yield (
            f"map (mass (list_eq_dec Nat.eq_dec) (shuffle {naturals(items)})) "
            + listed(map(naturals, sequences)),
            [law.get(s, 0) for s in sequences],
        )


_KERNELS = ("data-processing", "differing-kernels")
_DRAWS = ("empirical-convergence", "replacement-distance")
_MASSES = (*_KERNELS, *_DRAWS, "expectation-shift", "normalization", "mean-from-tail")
_SHUFFLED = (
    "random-order-theorem",
    "independent-orderings",
    "independent-visible-types",
    "visible-distribution-estimate",
    "visibility-matrix-invertible",
)
_tie = partial(Tie, imports=("Definitions.Distribution",))

TIES = (
    _tie(name="finite distributions", supports=_MASSES, cases=mass_cases),
    _tie(name="kernels", supports=_KERNELS, cases=kernel_cases),
    _tie(name="drawing from a multiset", supports=_DRAWS, cases=drawing_cases),
    _tie(name="a uniform order", supports=_SHUFFLED, cases=shuffle_cases),
)
