"""Checks on the two single-pass theorems, from a random colouring to the output."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import product
from random import Random

from dicut_reference import adversarial, random_order
from dicut_reference.comparison import Comparison
from dicut_reference.cuts import max_value
from dicut_reference.distributions import collect, normalize
from dicut_reference.edge_types import TypeWeights, all_types, edge_type_distribution, local
from dicut_reference.graphs import Coloring, Edge, Graph, greedy_coloring
from dicut_reference.single_pass import single_pass_value
from dicut_reference.type_facts import reduction_constants_suffice, reduction_is_sound
from dicut_spec.formulas import HALF, QUARTER
from dicut_spec.single_pass_constants import Reduction, guaranteed_value
from dicut_verification.engine.binomial import rate_at_most
from dicut_verification.engine.cases import Case, Domain
from dicut_verification.engine.kinds import Check, Context, sampled, side_condition
from dicut_verification.engine.twins import edited, tightened
from dicut_verification.instances.enumeration import colorings, distinct_multigraphs
from dicut_verification.instances.type_instances import disjoint_copies, random_sample

# From the colouring, the radius, a generator and the kept edges, to weights on trimmed types.
Estimator = Callable[[Coloring, int, Random, Sequence[Edge]], TypeWeights]

COLORS = 8
EPSILON = Fraction(1, 5)
ACCURACY = Fraction(1, 25)
# The first has the optimum 1, which no constant answer serves. pos is tight on the second. On the
# third it is optimal, so any excess is an overshoot.
HARD_GRAPHS = Graph.of([(0, 1)]), Graph.of([(0, 1), (1, 0)]), Graph.of([(0, 1), (1, 2)])


def by_vertex_sample(
    colors: Coloring, radius: int, rng: Random, stream: Sequence[Edge]
) -> TypeWeights:
    """The adversarial-order estimate at p = ¾, given that it captured something."""
    rate = Fraction(3, 4)
    weights: TypeWeights = {}
    while not weights:
        sample = random_sample(rng, len(colors), rate)
        weights = adversarial.type_weights(stream, colors, radius, sample, rate, trimmed=True)
    return normalize(weights)


def by_random_order(
    colors: Coloring, radius: int, rng: Random, stream: Sequence[Edge]
) -> TypeWeights:
    """The random-order estimate, with half of the edges as roots."""
    order = rng.sample(stream, len(stream))
    return random_order.estimate_distribution(order, colors, radius, (len(order) + 1) // 2)


def misses_ratio(estimator: Estimator, base: Graph, trials: int, rng: Random) -> Comparison:
    """On many copies of a graph, the output leaves [(½ − ε)·maxval, maxval] at most 1 time in 5."""
    graph, best = disjoint_copies(greedy_coloring(base), 100).graph, max_value(base)
    misses = 0
    for _ in range(trials):
        colors = {v: rng.randint(1, COLORS) for v in graph.vertices}
        estimate = partial(estimator, colors, COLORS, rng)
        output = single_pass_value(graph.edges, colors, estimate, ACCURACY)
        misses += not (HALF - EPSILON) * best <= output <= best
    return rate_at_most(misses, trials, Fraction(1, 5))


def _large_graphs(estimator: Estimator, context: Context, rng: Random) -> Domain:
    runs = context.pick(14, 300)
    return Domain(
        f"{runs} runs on 100 copies of three hard graphs, at k = {COLORS} and ε = {EPSILON}, "
        "false alarms 10⁻⁶",
        [(estimator, base, runs, rng) for base in HARD_GRAPHS],
    )


def _small_graphs(estimator: Estimator, context: Context) -> Domain:
    n, m = context.pick((3, 3), (4, 4))

    def repeatable(colors: Coloring, stream: Sequence[Edge]) -> TypeWeights:
        return estimator(colors, 3, Random(str((stream, colors))), stream)

    cases = (
        (graph, colors, partial(repeatable, colors))
        for graph in distinct_multigraphs(n, m)
        for colors in colorings(graph, 3)
    )
    scope = f"the reduction: every multigraph up to {n} vertices and {m} edges, in any 3 colours"
    return Domain(scope, cases)


def _worst_estimates(_: Context) -> Domain:
    def cases() -> Iterator[Case]:
        for graph, share, extreme in product(
            HARD_GRAPHS, (Fraction(0), Fraction(1, 5)), (min, max)
        ):
            colors, target = greedy_coloring(graph).colors, extreme(all_types(2, 1, 2), key=local)
            truth = edge_type_distribution(graph, colors, 2, trimmed=True)
            mixed = collect([(target, share), *((t, (1 - share) * truth[t]) for t in truth)])
            yield graph, colors, lambda _, mixed=mixed: mixed

    return Domain("the reduction, with mass moved to the least and the greatest Local", cases())


def _constants(_: Context) -> Domain:
    epsilons = [Fraction(1, 3), Fraction(3, 70), Fraction(1, 100), Fraction(1, 10**9)]
    return Domain("the paper's constants, with ε/4 for ε", product(epsilons, (QUARTER, HALF, 1)))


def _theorem(id: str, estimator: Estimator) -> tuple[Check, ...]:
    return (
        side_condition(id, reduction_constants_suffice, _constants).refuting(
            edited("an additive error of ε", Reduction, "self.epsilon / 4", "self.epsilon"),
            edited("a tenth of the colours", Reduction, "100 /", "10 /"),
        ),
        side_condition(id, reduction_is_sound, partial(_small_graphs, estimator)).refuting(
            edited(
                "without the share kept",
                single_pass_value,
                "Fraction(len(kept), len(stream)) * ",
                "",
            ),
            edited("dropped edges cost nothing", guaranteed_value, " - dropped_share", ""),
        ),
        side_condition(id, reduction_is_sound, _worst_estimates).refuting(
            edited("errors in the types cost nothing", guaranteed_value, " - 2 * accuracy", ""),
            edited("nothing taken off", single_pass_value, " - accuracy", ""),
            tightened("output ≥"),
            tightened("output ≤"),
        ),
        sampled(
            id, misses_ratio, partial(_large_graphs, estimator), [single_pass_value, misses_ratio]
        ).refuting(
            edited(
                "always ¼",
                single_pass_value,
                "    if not kept:",
                "    return Fraction(1, 4)\n    if not kept:",
            )
        ),
    )


CHECKS = (
    *_theorem("adversarial-theorem", by_vertex_sample),
    *_theorem("random-order-theorem", by_random_order),
)
