"""Checks on the adversarial-order estimate of the type distribution."""

from fractions import Fraction
from itertools import product
from random import Random

from dicut_reference import adversarial
from dicut_reference import adversarial_facts as facts
from dicut_reference.comparison import Comparison, equal
from dicut_reference.distributions import normalize, total_variation
from dicut_reference.edge_types import EdgeType, edge_type_distribution
from dicut_reference.graphs import ColoredGraph
from dicut_spec.formulas import HALF
from dicut_spec.single_pass_constants import Sampling
from dicut_verification.engine.binomial import rate_at_most
from dicut_verification.engine.cases import Domain
from dicut_verification.engine.kinds import (
    Context,
    example,
    sampled,
    side_condition,
)
from dicut_verification.engine.quantifiers import Each
from dicut_verification.engine.ranging import BRIEF_SEARCH, ranged
from dicut_verification.engine.twins import edited, tightened
from dicut_verification.instances.choices import (
    greedily,
    subsets,
)
from dicut_verification.instances.type_instances import (
    disjoint_copies,
    random_sample,
    random_sparse,
    shapes,
)

# The one setting at which the paper's constants can be run: a matching, at ε = δ = ½.
MATCHING = Sampling(max_degree=1, radius=1, epsilon=HALF, delta=HALF)
LONE_EDGE = EdgeType(((0, 1),), (1, 2))
_SIZES = (4, 4), (5, 5)
MANY_VERTICES = 10**12
TENTH = Fraction(1, 10)


def matching_of(rising: int, falling: int) -> ColoredGraph:
    edges = [(2 * i, 2 * i + 1) for i in range(rising + falling)]
    return ColoredGraph.of(edges, [1, 2] * rising + [2, 1] * falling)


def attempt_on(edges: int, guess: int, vertices: int, sample: range) -> adversarial.Attempt:
    matching = matching_of(edges, 0)
    return adversarial.fixed_type(
        matching.graph.edges,
        matching.colors,
        LONE_EDGE,
        guess,
        vertices,
        MATCHING,
        lambda _: sample,
    )


def _fixed_type_example() -> Comparison:
    # K² = 128/32, so p = ½, and the 24 edges among 49 vertices stand for 96.
    attempt = attempt_on(128, 128, MANY_VERTICES, range(49))
    return equal(attempt, adversarial.Attempt(Fraction(3, 4), stored_edges=24))


def _algorithm_example() -> Comparison:
    matching = matching_of(3, 1)
    found = adversarial.estimate_distribution(
        matching.graph.edges, matching.colors, 2, 8, MATCHING, lambda _: range(8)
    )
    return equal(found, {LONE_EDGE: Fraction(3, 4), EdgeType(((0, 1),), (2, 1)): Fraction(1, 4)})


def _random_samples(context: Context, rng: Random) -> Domain:
    cases = (
        (random_sparse(rng, 30, 3, 3), random_sample(rng, 30, 1 - TENTH), rng.randint(1, 3))
        for _ in range(context.pick(25, 1000))
    )
    return Domain("random graphs of degree 3 on 30 vertices, and random S", cases)


def _four_edges(_: Context, __: Random) -> Domain:
    cases = product([matching_of(2, 2)], [1], (HALF, 1 - TENTH), [1 - TENTH])
    return Domain("four disjoint edges, on which the tail bound is below 1", cases)


def _means(context: Context) -> Domain:
    n, m = context.pick((4, 3), (5, 4))
    scope = f"Y is unbiased: every multigraph up to {n} vertices and {m} edges, over every S"
    graphs = [*shapes(n, m), ColoredGraph.of([(0, 1), (1, 2), (2, 3), (3, 0)], [1, 2, 1, 2])]
    return Domain(scope, product(graphs, [1], [Fraction(1, 3)], (False, True)))


def _constants(_: Context) -> Domain:
    settings = product((1, 2, 3), (1, 2), (HALF, TENTH**2), (HALF, TENTH**2))
    edges = [5, 33, 127, *(2**power - gap for power in (20, 60, 150) for gap in (0, 1))]
    cases = product([Sampling(*setting) for setting in settings], (2, 3, 6), edges)
    return Domain("the paper's rate and cap, for D ≤ 3, ℓ ≤ 2 and up to 2¹⁵⁰ edges", cases)


def _every_guess(_: Context) -> Domain:
    cases = product([matching_of(1000, 0)], [LONE_EDGE], adversarial.guesses(2000, 1), [MATCHING])
    return Domain("the space of each guess, on 1,000 disjoint edges that are all sampled", cases)


def misses_at_paper_constants(edges: int, trials: int, rng: Random) -> Comparison:
    """The whole algorithm on a matching misses by more than ε at a rate of at most δ."""
    matching = matching_of(edges // 8, edges - edges // 8)
    truth = edge_type_distribution(matching.graph, matching.colors, 1)
    misses = 0
    for _ in range(trials):
        found = adversarial.estimate_distribution(
            matching.graph.edges,
            matching.colors,
            2,
            MANY_VERTICES,
            MATCHING,
            lambda rate: random_sample(rng, 2 * edges, rate),
        )
        misses += found is None or total_variation(found, truth) > MATCHING.epsilon
    return rate_at_most(misses, trials, MATCHING.delta)


def misses_at_free_rate(colored: ColoredGraph, trials: int, rng: Random) -> Comparison:
    """At p = ⅔ the normalised weights are within 0.15, except with probability 1/10."""
    graph, rate = colored.graph, Fraction(2, 3)
    truth = edge_type_distribution(graph, colored.colors, 1)
    misses = 0
    for _ in range(trials):
        sample = random_sample(rng, len(graph.vertices), rate)
        weights = adversarial.type_weights(graph.edges, colored.colors, 1, sample, rate)
        misses += total_variation(normalize(weights), truth) > Fraction(3, 20)
    return rate_at_most(misses, trials, TENTH)


def _matchings(context: Context, rng: Random) -> Domain:
    runs = context.pick(22, 200)
    scope = f"{runs} runs at the paper's constants on 256 disjoint edges, false alarms 10⁻⁶"
    return Domain(scope, [(256, runs, rng)])


def _mixed_sizes(context: Context, rng: Random) -> Domain:
    # Types of 2 and of 4 vertices, so that a wrong rescaling cannot cancel.
    base = ColoredGraph.of([(0, 1), (2, 3), (4, 5), (4, 6), (4, 7)], [1, 2, 1, 2, 1, 2, 2, 2])
    runs = context.pick(12, 200)
    scope = f"{runs} runs on 300 stars and 600 lone edges at p = ⅔, false alarms 10⁻⁶"
    return Domain(scope, [(disjoint_copies(base, 300), runs, rng)])


def exact_on_a_typical_sample(lone: int, paths: int) -> Comparison:
    """If just the expected share pᵃ of each type's copies is sampled, the output is the truth.

    ε is raised until p = ½ for types of 2 and of 3 vertices, whose weights then differ.
    """
    edges = [(2 * i, 2 * i + 1) for i in range(lone)]
    starts = range(2 * lone, 2 * lone + 3 * paths, 3)
    edges += [(v + step, v + step + 1) for v in starts for step in (0, 1)]
    colored = ColoredGraph.of(edges, [1, 2] * lone + [1, 2, 1] * paths)

    def typical(rate: Fraction) -> set[int]:
        shares = int(lone * rate**2), int(paths * rate**3)
        return {*range(2 * shares[0]), *range(2 * lone, 2 * lone + 3 * shares[1])}

    constants = Sampling(max_degree=2, radius=1, epsilon=Fraction(4000), delta=HALF)
    found = adversarial.estimate_distribution(
        edges, colored.colors, 2, MANY_VERTICES, constants, typical
    )
    return equal(found, edge_type_distribution(colored.graph, colored.colors, 1), "output")


def _two_sizes(_: Context) -> Domain:
    scope = "the whole algorithm is exact on a typical sample of lone edges and paths, at p = ½"
    return Domain(scope, [(16, 16), (24, 8)])


CHECKS = (
    example(
        "adversarial-algorithm",
        "four disjoint edges, of two types",
        _algorithm_example,
        [adversarial.estimate_distribution, adversarial.guesses],
    ),
    example(
        "fixed-type-algorithm",
        "128 disjoint edges at the paper's constants",
        _fixed_type_example,
        [adversarial.fixed_type, adversarial.sketch, adversarial.captured_types],
    ),
    *ranged(
        "fixed-type-count",
        facts.fixed_type_count,
        edited("one full degree is enough", adversarial.Sketch, "return all(", "return any("),
        edited("the degrees of the rim too", adversarial.Sketch, "radius - 1", "radius"),
        edited(
            "a repeated edge counts once",
            adversarial.captured_types,
            "in held.graph.edges",
            "in set(held.graph.edges)",
        ),
        up_to=_SIZES,
        work=BRIEF_SEARCH,
        each=Each(
            "coloured greedily, every S, ℓ ≤ 2",
            colored=greedily,
            radius=(1, 2),
            sample=lambda graph: subsets(graph.vertices),
        ),
    ),
    sampled("fixed-type-count", facts.fixed_type_count, _random_samples),
    *ranged(
        "fixed-type-accuracy",
        facts.fixed_type_accuracy,
        edited("every type rescaled as an edge", adversarial.rescale, "rate**size", "rate**2"),
        edited(
            "the edges are independent",
            facts.fixed_type_accuracy,
            "constants.variance_factor * mean",
            "mean",
        ),
        up_to=_SIZES,
        work=None,
        each=Each(
            "coloured greedily, over every S",
            colored=greedily,
            radius=(1, 2),
            rate=lambda radius: [HALF, 1 - TENTH] if radius == 1 else [Fraction(2, 3)],
            epsilon=[1 - TENTH],
        ),
    ),
    sampled("fixed-type-accuracy", facts.fixed_type_accuracy, _four_edges),
    side_condition("fixed-type-accuracy", facts.sampling_constants_suffice, _constants).refuting(
        edited(
            "twice the thinning", Sampling, "(2 * self.variance_factor)", "self.variance_factor"
        ),
        edited(
            "any n will do", facts.sampling_constants_suffice, "constants.least_vertices(size)", "1"
        ),
        tightened("chance of a miss"),
    ),
    side_condition("fixed-type-accuracy", facts.fixed_type_space, _every_guess).refuting(
        edited("no cap on the sample", adversarial.sketch, "break", "pass"),
        edited("a small guess reads on", adversarial.fixed_type, "stream[: 2 * guess]", "stream"),
    ),
    side_condition("adversarial-type-estimate", facts.weights_are_unbiased, _means).refuting(
        edited("uniform weights", adversarial.rescale, "rate**size * edges", "Fraction(edges)")
    ),
    sampled("adversarial-type-estimate", misses_at_paper_constants, _matchings),
    sampled("adversarial-type-estimate", misses_at_free_rate, _mixed_sizes).refuting(
        edited("uniform weights, normalised", adversarial.type_weights, "kind.size", "0")
    ),
    side_condition(
        "adversarial-type-estimate",
        exact_on_a_typical_sample,
        _two_sizes,
        [adversarial.estimate_distribution],
    ).refuting(
        edited(
            "uniform weights in each call",
            adversarial.fixed_type,
            "rate, target.size, len",
            "rate, 0, len",
        )
    ),
)
