"""The constants of the three theorems. Most are so generous that no run would notice a slip."""

from fractions import Fraction
from math import ceil, log2
from random import Random

from dicut_reference import type_facts
from dicut_spec import multipass_constants as multipass
from dicut_spec import single_pass_constants as single_pass
from dicut_verification.checks.restated.domains import on_draws
from dicut_verification.engine.cases import Case
from dicut_verification.engine.kinds import restated, sides
from dicut_verification.oracles.plain import neighborhoods as plain


def _reduction(epsilon: Fraction, best: Fraction) -> object:
    at = single_pass.Reduction(epsilon)
    needs = sides(type_facts.reduction_constants_suffice)(epsilon, best)
    return at.colors, at.dropped_share, at.accuracy, needs


def _plain_reduction(epsilon: Fraction, best: Fraction) -> object:
    colors = ceil(400 / epsilon)
    ratio = best / 2 - epsilon * best, best / 2 - 3 * epsilon / 16
    failure = 8 / (epsilon * colors) + Fraction(1, 10), Fraction(1, 5)
    return colors, epsilon / 8, epsilon / 16, [ratio, failure]


def _sampling(
    degree: int, radius: int, epsilon: Fraction, delta: Fraction, size: int, m: int
) -> object:
    at = single_pass.Sampling(degree, radius, epsilon, delta)
    cap = [
        single_pass.reaches_cap(m ** (2 * size - 1) - gap, m ** (2 * size), size) for gap in (0, 1)
    ]
    return (
        at.thinning(m),
        at.rate(m, size),
        at.failure_bound(delta, size, m),
        at.least_vertices(size),
        cap,
    )


def _plain_sampling(
    degree: int, radius: int, epsilon: Fraction, delta: Fraction, size: int, m: int
) -> object:
    thinning, factor = (
        plain.thinning(degree, radius, epsilon, delta, m),
        degree * plain.overlap_bound(degree, radius),
    )
    least = (16 / delta**2) ** size * (8 * factor / epsilon**2 / delta) ** 2
    return (
        thinning,
        plain.rate(thinning, size),
        factor / epsilon**2 / delta**size / m,
        least,
        [True, False],
    )


def _roots(
    degree: int, radius: int, epsilon: Fraction, delta: Fraction, types: int, t: int
) -> object:
    return single_pass.enough_roots(types, epsilon, delta), single_pass.enough_edges(
        t, degree, radius, delta
    )


def _plain_roots(
    degree: int, radius: int, epsilon: Fraction, delta: Fraction, types: int, t: int
) -> object:
    bits = 1 + int(log2(ceil(3 / delta)))
    edges = 1 + 3 * plain.overlap_bound(degree, radius) * t * (t - 1) / (2 * delta)
    return ceil((types + bits) / epsilon**2 / 2), ceil(edges)


def _multipass(epsilon: Fraction, k: int, a: int) -> object:
    draws, delta = multipass.fan_out(k), multipass.tolerance(k, a)
    powers = [
        draws,
        delta,
        3 * draws * delta / multipass.SHRINK,
        multipass.hoeffding_tail(draws, 2 * delta),
    ]
    return (
        [(power.coefficient, power.exponent) for power in powers],
        [(scale * multipass.Power(a + 1)).below(multipass.Power(a)) for scale in (1, 100, 101)],
        multipass.Power(a).below(multipass.Power(a)),
        (multipass.ALPHA.at(epsilon), multipass.SHRINK.at(epsilon)),
        (multipass.color_limit(epsilon), multipass.dropped_limit(epsilon)),
        (multipass.words_exponent(k), multipass.space_exponent(epsilon)),
    )


def _plain_multipass(epsilon: Fraction, k: int, a: int) -> object:
    draws, delta = -100 * k, 10 * (k + 1 - a)
    return (
        [
            (1, draws),
            (1, delta),
            (Fraction(3, 100), draws + delta - 5),
            (Fraction(1, 4), -draws - 2 * delta),
        ],
        [True, True, False],
        False,
        (epsilon**5, 100 * epsilon**5),
        ((200 - epsilon) / epsilon, epsilon / 8),
        (Fraction((k + 1) * (200 * k + 1), 2), (2000 / epsilon) ** 2),
    )


def _small(rng: Random) -> Fraction:
    return Fraction(rng.randint(1, 7), rng.choice([8, 101, 1000]))


def _setting(rng: Random) -> Case:
    size = rng.randint(2, 2 ** rng.randint(1, 160))
    return rng.randint(1, 9), rng.randint(1, 6), _small(rng), _small(rng), rng.randint(2, 9), size


_SETTINGS = on_draws("settings of the constants", _setting)
_RATIOS = on_draws("settings of the constants", lambda rng: (_small(rng), _small(rng)))

CHECKS = (
    restated("adversarial-theorem", _reduction, _plain_reduction, _RATIOS),
    restated("random-order-theorem", _reduction, _plain_reduction, _RATIOS),
    restated("fixed-type-accuracy", _sampling, _plain_sampling, _SETTINGS),
    restated("visible-distribution-estimate", _roots, _plain_roots, _SETTINGS),
    restated(
        "multipass-formal",
        _multipass,
        _plain_multipass,
        on_draws(
            "settings of the constants",
            lambda rng: (_small(rng), rng.randint(9, 999), rng.randint(1, 9)),
        ),
    ),
)
