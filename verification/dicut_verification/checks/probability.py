"""Checks of the facts about distributions, and of the random colouring."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import combinations, combinations_with_replacement, product
from random import Random

from dicut_reference import distributions as exact
from dicut_reference import graph_facts
from dicut_reference import probability_facts as facts
from dicut_reference.comparison import Comparison, equal, less_than
from dicut_spec.formulas import HALF
from dicut_verification.engine.cases import Domain, comparisons
from dicut_verification.engine.kinds import (
    Context,
    Reproduction,
    erratum,
    example,
    exhaustive,
    sampled,
    side_condition,
)
from dicut_verification.engine.quantifiers import Each
from dicut_verification.engine.ranging import ranged
from dicut_verification.engine.twins import edited, instead, tightened
from dicut_verification.instances.enumeration import distributions, grid

FAIR = {0: Fraction(1, 2), 1: Fraction(1, 2)}
SKEWED = {1: Fraction(1, 4), 2: Fraction(3, 4)}
_VERTICES = 4
_COLOR_COUNTS = {"quick": (2, 3, 4), "full": (2, 3, 4, 5, 6)}


def _in_steps(steps: int) -> str:
    return f"in multiples of 1/{steps}"


def _pairs_and_functions(context: Context) -> Domain:
    steps = context.pick(3, 6)
    pairs = combinations(distributions(3, steps), 2)
    cases = ((*pair, f) for pair, f in product(pairs, product(grid(2), repeat=3)))
    return Domain(f"all distributions on 3 points {_in_steps(steps)}, all f in halves", cases)


def _sample_sizes(context: Context) -> Domain:
    steps, most = context.pick((3, 8), (6, 20))
    cases = product(distributions(3, steps), range(1, most + 1))
    return Domain(f"all distributions on 3 points {_in_steps(steps)}, t ≤ {most}, every ε", cases)


def _kernels(steps: int) -> list[tuple[dict[int, Fraction], ...]]:
    return list(product(distributions(3, steps), repeat=2))


def _kernel_and_inputs(context: Context) -> Domain:
    steps = context.pick(2, 5)
    inputs = combinations(distributions(2, 4), 2)
    cases = ((kernel, *pair) for kernel, pair in product(_kernels(steps), inputs))
    return Domain(f"all kernels from 2 to 3 points {_in_steps(steps)}, inputs in quarters", cases)


def _kernels_and_input(context: Context) -> Domain:
    steps = context.pick(2, 3)
    pairs = combinations(_kernels(steps), 2)
    cases = ((*pair, each) for pair, each in product(pairs, distributions(2, 3)))
    return Domain(f"all kernels from 2 to 3 points {_in_steps(steps)}, inputs in thirds", cases)


def _multisets(context: Context) -> Domain:
    most = context.pick(4, 7)
    cases = (
        (multiset, draws)
        for items in range(1, most + 1)
        for multiset in combinations_with_replacement(range(items), items)
        for draws in range(1, min(items, 3) + 1)
    )
    return Domain(f"every multiset of up to {most} elements, t ≤ 3", cases)


def _laws(steps: int) -> list[dict[Fraction, Fraction]]:
    return [exact.image(each, lambda s: Fraction(s, 2)) for each in distributions(3, steps)]


def _independent_terms(context: Context) -> Domain:
    most = context.pick(4, 7)
    laws = [law for law in _laws(3) if len(law) > 1]
    cases = (
        (terms,) for n in range(1, most + 1) for terms in combinations_with_replacement(laws, n)
    )
    return Domain(f"all sums of up to {most} variables on 0, 1/2, 1 in thirds, every t", cases)


def _weights(context: Context) -> Domain:
    steps = context.pick(2, 5)
    weights = (dict(enumerate(2 * w for w in each)) for each in product(grid(2 * steps), repeat=3))
    scope = f"all distributions on 3 points, and weights up to 2, {_in_steps(steps)}"
    return Domain(scope, product(distributions(3, steps), weights))


def _tails(context: Context) -> Domain:
    steps = context.pick(6, 16)
    scope = f"all variables on 0, 1/2, 1 with their masses, μ and δ {_in_steps(steps)}"
    return Domain(scope, product(_laws(steps), grid(steps), grid(steps)))


@cache
def pairwise_independent(colors: int) -> dict[tuple[int, ...], Fraction]:
    """Colourings of 4 vertices: a random affine function of the vertex's two bits, modulo k."""
    return exact.uniform(
        tuple(1 + (base + low * (v & 1) + high * (v >> 1)) % colors for v in range(_VERTICES))
        for base, low, high in product(range(colors), repeat=3)
    )


def _is_pairwise_independent(colors: int) -> Iterator[Comparison]:
    family = pairwise_independent(colors)
    both = exact.uniform(product(range(1, colors + 1), repeat=2))
    for u, v in combinations(range(_VERTICES), 2):
        pair = exact.collect(((each[u], each[v]), mass) for each, mass in family.items())
        yield equal(pair, both, f"the law of χ({u}), χ({v})")


def _color_counts(context: Context) -> Domain:
    counts = _COLOR_COUNTS[context.level]
    return Domain("the affine hash family is pairwise independent", ((k,) for k in counts))


def _zero_total() -> Reproduction:
    nothing = {0: Fraction(0), 1: Fraction(0)}
    nearby = [dict(enumerate(each)) for each in product(grid(4), repeat=2)]
    return Reproduction(
        as_written=less_than(0, sum(nothing.values()), "the sum to divide by"),
        repaired=[
            found for each in nearby for found in comparisons(facts.normalization(FAIR, each))
        ],
        numbers={
            "ε": exact.l1_distance(nothing, FAIR),
            "sum of the weights": sum(nothing.values()),
        },
    )


def _coins(context: Context, _: Random) -> Domain:
    """The exponent is sharp only for many fair coins, and the widths matter only if they differ."""
    most = context.pick(64, 400)
    coins = [
        [{Fraction(0): HALF, width: HALF}] * n
        for n in (1, 2, 12, most)
        for width in (HALF, Fraction(3))
    ]
    return Domain(
        f"sums of up to {most} fair coins, of two widths", zip([*coins, coins[2] + coins[3]])
    )


def _just_inside(_: Context, __: Random) -> Domain:
    deltas = Fraction(1, 10), Fraction(1, 1000)
    cases = (({d - d * d: 1 - d, Fraction(1): d}, Fraction(0), d) for d in deltas)
    return Domain("variables that are just within δ of μ, or else as far as can be", cases)


CHECKS = (
    example(
        "total-variation",
        "(1/2, 1/2, 0) against (0, 1/4, 3/4)",
        lambda: equal(exact.total_variation(FAIR, SKEWED), Fraction(3, 4)),
        [exact.l1_distance, exact.total_variation],
    ),
    exhaustive("expectation-shift", facts.expectation_shift, _pairs_and_functions).refuting(
        tightened("shift"),
        instead("f may reach 2", lambda x, y, f: facts.expectation_shift(x, y, [2 * s for s in f])),
    ),
    example(
        "empirical-distribution",
        "the samples 2, 1, 2, 2",
        lambda: equal(exact.uniform([2, 1, 2, 2]), SKEWED),
        [exact.uniform],
    ),
    exhaustive("empirical-convergence", facts.empirical_convergence, _sample_sizes).refuting(
        edited(
            "the factor 2 whatever S is", facts.empirical_convergence, "2 ** len(distribution)", "2"
        ),
        edited("twice the exponent", facts.hoeffding_tail, "2 * draws", "4 * draws"),
    ),
    example(
        "composition",
        "a fair choice between (1/2, 1/2, 0) and (0, 1/4, 3/4)",
        lambda: equal(
            exact.compose([FAIR, SKEWED].__getitem__, FAIR), exact.uniform([0, 1, 2] * 2 + [1, 2])
        ),
        [exact.compose],
    ),
    exhaustive("data-processing", facts.data_processing, _kernel_and_inputs).refuting(
        tightened("distance")
    ),
    exhaustive("differing-kernels", facts.differing_kernels, _kernels_and_input).refuting(
        tightened("distance")
    ),
    example(
        "without-replacement",
        "two draws from {0, 0, 1}",
        lambda: equal(
            exact.without_replacement([0, 0, 1], 2),
            dict.fromkeys([(0, 0), (0, 1), (1, 0)], Fraction(1, 3)),
        ),
        [exact.without_replacement],
    ),
    exhaustive("replacement-distance", facts.replacement_distance, _multisets).refuting(
        tightened("distance"),
        edited("linear in t", facts.replacement_distance, "comb(draws, 2)", "draws - 1"),
    ),
    exhaustive(
        "hoeffding", facts.hoeffding, _independent_terms, [facts.hoeffding, facts.hoeffding_tail]
    ),
    sampled("hoeffding", facts.hoeffding, _coins).refuting(
        edited("without the factor 2", facts.hoeffding, ", 2, 1 /", ", 1, 1 /"),
        edited("the widths not squared", facts.hoeffding, " ** 2", ""),
        edited(
            "2.5 for 2 in the exponent", facts.hoeffding_tail, "2 * draws", "Fraction(5, 2) * draws"
        ),
    ),
    exhaustive("normalization", facts.normalization, _weights).refuting(tightened("distance")),
    exhaustive("mean-from-tail", facts.mean_from_tail, _tails).refuting(
        edited(
            "without the hypothesis",
            facts.mean_from_tail,
            "not is_accurate(law, target, delta)",
            "False",
        )
    ),
    sampled("mean-from-tail", facts.mean_from_tail, _just_inside).refuting(tightened("bias")),
    *ranged(
        "random-coloring",
        graph_facts.random_coloring,
        tightened("Pr"),
        edited("without δ", graph_facts.random_coloring, "delta * colors", "Fraction(colors)"),
        instead(
            "uniform but not independent",
            lambda graph, k, _: graph_facts.random_coloring(
                graph, k, exact.uniform((c,) * _VERTICES for c in range(k))
            ),
        ),
        up_to=((_VERTICES, 3), (_VERTICES, 5)),
        work=None,
        each=Each(
            "affine hashes to a few colours, every δ",
            colors=lambda level: _COLOR_COUNTS[level],
            family=lambda colors: [pairwise_independent(colors)],
        ),
    ),
    side_condition(
        "random-coloring", _is_pairwise_independent, _color_counts, [graph_facts.random_coloring]
    ),
    erratum("zero-total", _zero_total),
)
