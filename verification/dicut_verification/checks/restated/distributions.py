"""Distributions, and the bounds on them."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import permutations, product
from math import exp, prod
from random import Random
from typing import Any

from dicut_reference import distributions as exact
from dicut_reference import graph_facts
from dicut_reference import probability_facts as facts
from dicut_reference.graphs import Graph
from dicut_verification.checks.restated.domains import Over, on_draws
from dicut_verification.engine.cases import Case, Predicate
from dicut_verification.engine.kinds import Check, restated, sides
from dicut_verification.instances.assorted import distribution, share

Masses = dict[Any, Fraction]
_OUTCOMES = 8


def gathered(pairs: Iterable[tuple[Any, Fraction]]) -> Masses:
    masses: Masses = {}
    for outcome, mass in pairs:
        masses[outcome] = masses.get(outcome, 0) + mass
    return {outcome: mass for outcome, mass in masses.items() if mass}


def evenly(items: Iterable[Any]) -> Masses:
    listed = list(items)
    return gathered((item, Fraction(1, len(listed))) for item in listed)


def distance(first: Masses, second: Masses) -> Fraction:
    """The mass that the two do not share."""
    return Fraction(1 - sum(min(mass, second.get(s, 0)) for s, mass in first.items()))


def mean(law: Masses) -> Fraction:
    return Fraction(sum(outcome * mass for outcome, mass in law.items()))


def joint(factors: Iterable[Masses]) -> Masses:
    rows = product(*(factor.items() for factor in factors))
    return {tuple(s for s, _ in row): Fraction(prod(p for _, p in row)) for row in rows}


def tails(excess: Iterable[tuple[Any, Fraction]], factor: int, draws: Any) -> list[Any]:
    """Pr[excess ≥ t] and factor·exp(−2·draws·t²) to 9 digits, wherever that is below 1."""
    law = gathered(excess)
    bounds = {t: factor * exp(-2 * draws * t**2) for t in sorted(law, reverse=True) if t > 0}
    return [
        (sum(law[s] for s in law if s >= t), f"{bound:.8e}")
        for t, bound in bounds.items()
        if bound < 1
    ]


def tail_bound(id: str, predicate: Predicate, second: Any, over: Over) -> Check:
    def first(*case: Any) -> object:
        return [(tail, f"{float(bound):.8e}") for tail, bound in sides(predicate)(*case)]

    return restated(id, first, second, over)


def _through(kernel: list[Masses], start: Masses) -> Masses:
    return gathered(
        (t, p * kernel[s].get(t, 0)) for s, p in start.items() for t in range(_OUTCOMES)
    )


def _drawn_in_turn(multiset: list[int], draws: int) -> Masses:
    if not draws:
        return {(): Fraction(1)}
    return gathered(
        ((first, *rest), mass / len(multiset))
        for place, first in enumerate(multiset)
        for rest, mass in _drawn_in_turn(
            multiset[:place] + multiset[place + 1 :], draws - 1
        ).items()
    )


def _sum_tails(terms: list[Masses]) -> object:
    center, spread = sum(map(mean, terms)), sum((max(t) - min(t)) ** 2 for t in terms)
    errors = ((abs(sum(row) - center), p) for row, p in joint(terms).items())
    return tails(errors, 2, Fraction(1, spread)) if spread else []


def _empirical_tails(truth: Masses, draws: int) -> object:
    errors = ((distance(truth, evenly(row)), p) for row, p in joint([truth] * draws).items())
    return tails(errors, 1 << len(truth), draws)


def _normalization(truth: Masses, weights: Masses) -> object:
    total = sum(weights.values())
    apart = 1 + total - 2 * (1 - distance(truth, weights))
    return [(distance(truth, {s: weight / total for s, weight in weights.items()}), apart)]


def accurate(law: Masses, target: Fraction, delta: Fraction) -> bool:
    return sum(p for s, p in law.items() if target - delta < s < target + delta) >= 1 - delta


def _spoiled(graph: Graph, colors: int, family: Masses) -> object:
    law = gathered(
        (mean(evenly(c[u] == c[v] for u, v in graph.edges)), p) for c, p in family.items()
    )
    return [(sum(law[s] for s in law if s >= delta), 1 / delta / colors) for delta in law if delta]


def _family(rng: Random) -> Case:
    graph, colors = Graph.of(rng.sample(range(6), 2) for _ in range(7)), rng.randint(2, 12)
    return graph, colors, evenly(tuple(rng.choices(range(colors), k=6)) for _ in range(9))


def _one(rng: Random) -> Masses:
    return distribution(rng, _OUTCOMES)


def _law(rng: Random, outcomes: int, unit: Fraction) -> Masses:
    return {s * unit: mass for s, mass in distribution(rng, outcomes).items()}


def _kernel(rng: Random) -> list[Masses]:
    return [_one(rng) for _ in range(_OUTCOMES)]


def _kernels(rng: Random) -> Case:
    first = _kernel(rng)
    return first, [rng.choice([row, _one(rng)]) for row in first], _one(rng)


_MULTISETS = on_draws("multisets", lambda rng: (rng.choices(range(9), k=rng.randint(1, 60)),))
_DRAWS = on_draws(
    "multisets", lambda rng: (rng.choices(range(4), k=rng.randint(4, 6)), rng.randint(0, 4)), 15
)

CHECKS = (
    restated("multiset", exact.uniform, evenly, _MULTISETS),
    restated("empirical-distribution", exact.uniform, evenly, _MULTISETS),
    restated(
        "orderings",
        exact.orderings,
        lambda items: {tuple(items[i] for i in order) for order in permutations(range(len(items)))},
        on_draws("multisets", lambda rng: (rng.choices(range(5), k=rng.randint(0, 7)),), 20),
    ),
    restated(
        "total-variation",
        exact.total_variation,
        distance,
        on_draws("pairs", lambda rng: (_one(rng), _one(rng))),
    ),
    restated(
        "composition",
        lambda kernel, start: exact.compose(kernel.__getitem__, start),
        _through,
        on_draws("kernels", lambda rng: (_kernel(rng), _one(rng))),
    ),
    restated("without-replacement", exact.without_replacement, _drawn_in_turn, _DRAWS),
    restated(
        "expectation-shift",
        sides(facts.expectation_shift),
        lambda first, second, f: [
            (
                abs(sum(f[s] * (first.get(s, 0) - second.get(s, 0)) for s in range(_OUTCOMES))),
                distance(first, second),
            )
        ],
        on_draws(
            "pairs", lambda rng: (_one(rng), _one(rng), [share(rng) for _ in range(_OUTCOMES)])
        ),
    ),
    tail_bound(
        "empirical-convergence",
        facts.empirical_convergence,
        _empirical_tails,
        on_draws("distributions", lambda rng: (distribution(rng, 4), rng.randint(2, 4)), 20),
    ),
    restated(
        "data-processing",
        sides(facts.data_processing),
        lambda kernel, first, second: [
            (distance(_through(kernel, first), _through(kernel, second)), distance(first, second))
        ],
        on_draws("kernels", lambda rng: (_kernel(rng), _one(rng), _one(rng)), 15),
    ),
    restated(
        "differing-kernels",
        sides(facts.differing_kernels),
        lambda first, second, start: [
            (
                distance(_through(first, start), _through(second, start)),
                sum(p for s, p in start.items() if first[s] != second[s]),
            )
        ],
        on_draws("kernels", _kernels, 15),
    ),
    restated(
        "replacement-distance",
        sides(facts.replacement_distance),
        lambda items, t: [
            (
                distance(_drawn_in_turn(items, t), joint([evenly(items)] * t)),
                Fraction(t * t - t, 2 * len(items)),
            )
        ],
        _DRAWS,
    ),
    tail_bound(
        "hoeffding",
        facts.hoeffding,
        _sum_tails,
        on_draws(
            "sums",
            lambda rng: ([_law(rng, 3, 3 * share(rng) + Fraction(1, 9)) for _ in range(4)],),
            20,
        ),
    ),
    restated(
        "normalization",
        sides(facts.normalization),
        _normalization,
        on_draws(
            "weights",
            lambda rng: (_one(rng), {s: 3 * p * share(rng) + p / 9 for s, p in _one(rng).items()}),
        ),
    ),
    restated(
        "mean-from-tail",
        sides(facts.mean_from_tail),
        lambda law, target, delta: (
            [(abs(mean(law) - target), 2 * delta)] * accurate(law, target, delta)
        ),
        on_draws(
            "variables", lambda rng: (_law(rng, 5, Fraction(1, 4)), share(rng), share(rng)), 200
        ),
    ),
    restated(
        "random-coloring",
        sides(graph_facts.random_coloring),
        _spoiled,
        on_draws("families", _family, 20),
    ),
)
