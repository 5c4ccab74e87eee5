"""Checks of the sampled estimate: exactly, with its parameters free, and then the constants."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import product
from random import Random
from typing import Any

from dicut_reference import probability_facts
from dicut_reference import sampling_accuracy as lemmas
from dicut_reference.comparison import Comparison, equal
from dicut_reference.distributions import Law, law_of, uniform
from dicut_reference.graphs import ColoredGraph
from dicut_reference.positions import edge_parts, pos
from dicut_reference.sampled_positions import (
    SampledLaws,
    independent_draws,
    sampled_pos,
    sampled_value,
)
from dicut_reference.sampling_accuracy import Estimates
from dicut_verification.checks.independence import scripted
from dicut_verification.checks.small_graphs import EXAMPLE, size
from dicut_verification.engine.binomial import rate_equals
from dicut_verification.engine.cases import Domain, Predicate, Verdict, comparisons
from dicut_verification.engine.kinds import (
    Check,
    Context,
    Twin,
    example,
    sampled,
    side_condition,
)
from dicut_verification.engine.quantifiers import Each
from dicut_verification.engine.ranging import ranged
from dicut_verification.engine.twins import edited
from dicut_verification.instances.choices import (
    assignments,
)
from dicut_verification.instances.enumeration import colored_multigraphs, grid
from dicut_verification.proofs.smt import multipass_constants as constants
from dicut_verification.proofs.smt.kind import proof
from dicut_verification.proofs.smt.solver import Obligation

_DELTAS = (Fraction(1, 20), Fraction(1, 10), Fraction(1, 5))
_ALPHA = Fraction(1, 2)
_ALPHAS = _ALPHA, Fraction(1)
_SIZES = (3, 4), (4, 4)
# Where estimates feed each other, a law has too many outcomes at a larger fan-out.
_WIDEST = 8
# One sampled estimate feeds another here, which no graph on 3 vertices allows.
_CHAIN = ColoredGraph.of([(0, 2), (1, 2), (2, 1), (2, 3), (3, 2)], [1, 1, 2, 3])
# Vertex 2 draws from a neighbour at 1 and a neighbour near 0, which is Hoeffding's worst case.
_SPLIT = ColoredGraph.of([(0, 2), (1, 2), *[(3, 1)] * 30, *[(2, 4)] * 2], [1, 1, 2, 2, 3])
# Vertex 2 stands just beside a steep part of its cutoff, so P is far from pos even on average.
_STEEP = ColoredGraph.of([(0, 2), (1, 2)] * 50 + [(2, 1)] * 104 + [(2, 3)], [1, 1, 2, 3])
# Vertex 2 draws from such a pair in both directions, so P can miss by ½ even at α = 1.
_BOTH = ColoredGraph.of([(0, 2), (1, 2), (2, 0), (2, 1), *[(0, 3), (3, 1)] * 30], [1, 1, 2, 2])
# Half of the edges are cut and half are not.
_PATH = ColoredGraph.of([(0, 1), (1, 2)], [1, 2, 3])
SHARP = (
    (_PATH, _ALPHA, 2),
    (_STEEP, Fraction(1, 100), 8),
    (_SPLIT, Fraction(1), 8),
    (_CHAIN, Fraction(1), 3),
    (_BOTH, Fraction(1), 8),
    (_BOTH, Fraction(1, 4), 8),
    (_STEEP, Fraction(1, 100), 1),
)
_STEEPER = edited("twice the exponent", probability_facts.hoeffding_tail, "2 * draws", "4 * draws")
_UNBIASED = edited("without b", lemmas, " - bias)", ")")


@lru_cache(maxsize=8192)
def estimates(colored: ColoredGraph, alpha: Fraction, fan_out: int) -> Estimates:
    """The laws are the costly part, and every lemma reads the same ones."""
    return Estimates(colored, alpha, fan_out)


def _has_a_choice(colored: ColoredGraph) -> bool:
    parts = (edge_parts(colored, v) for v in colored.graph.vertices)
    return any(len(set(low)) > 1 for each in parts for low in (each.in_low, each.out_low))


def _sampled_graphs(fan_outs: Sequence[int], detail: str) -> Each:
    """Where no vertex has two lower neighbours to choose between, P is pos, with no error."""

    def feasible(colored: ColoredGraph, level: str) -> list[int]:
        widest = level == "full" and len(colored.graph.vertices) <= 3
        return [d for d in fan_outs if _has_a_choice(colored) and (widest or d <= _WIDEST)]

    listed = ", ".join(str(d) for d in fan_outs if d <= _WIDEST)
    note = f"α in 1/2, 1 and D in {listed}, where P has a choice; {detail}"
    return Each(note, alpha=_ALPHAS, fan_out=feasible)


def _lemma(
    id: str,
    lemma: Predicate,
    places: Callable[[ColoredGraph], Any],
    detail: str,
    *twins: Twin,
    fan_outs: Sequence[int] = (2, 8, 32),
) -> list[Check]:
    """The lemma on each sampled graph, at each of the further arguments that `places` gives."""

    def everywhere(colored: ColoredGraph, alpha: Fraction, fan_out: int) -> Verdict:
        run = estimates(colored, alpha, fan_out)
        return [found for place in places(colored) for found in comparisons(lemma(run, *place))]

    chains = product([_CHAIN], _ALPHAS, fan_outs[:2])
    cases = [*(case for case in SHARP if case[-1] <= max(fan_outs)), *chains]
    sharp = Domain(f"the graphs on which sampling errs most, {detail}", cases)
    each = _sampled_graphs(fan_outs, detail)
    return [
        *ranged(id, everywhere, up_to=_SIZES, work=None, each=each, runs=[lemma]),
        sampled(id, everywhere, lambda *_: sharp, [lemma]).refuting(*twins),
    ]


def _at_vertices(id: str, lemma: Predicate, *twins: Twin) -> list[Check]:
    return _lemma(id, lemma, lambda colored: product(colored.graph.vertices), "every t", *twins)


def _at_edges(id: str, lemma: Predicate, *twins: Twin) -> list[Check]:
    def places(colored: ColoredGraph) -> Any:
        return product(sorted(set(colored.graph.edges)), _DELTAS)

    ends = edited("one accurate end is enough", Estimates.ends_are_accurate, "all(", "any(")
    return _lemma(id, lemma, places, "δ in 1/20, 1/10, 1/5", ends, *twins)


def _constants(id: str, obligations: Callable[[], Sequence[Obligation]]) -> Check:
    return proof(id, "the paper's constants, for every ε < 1/100", obligations, whole=False)


def _law_of_runs(colored: ColoredGraph, v: int, alpha: Fraction, fan_out: int) -> Law:
    return law_of(lambda below: sampled_pos(colored, v, alpha, scripted(below, fan_out)))


def _runs_have_the_law(
    colored: ColoredGraph, alpha: Fraction, fan_out: int
) -> Iterator[Comparison]:
    """The algorithm, run on every sequence of choices, against the law computed directly."""
    laws = SampledLaws(colored, alpha, fan_out)
    for v in colored.graph.vertices:
        yield equal(_law_of_runs(colored, v, alpha, fan_out), laws.pos[v], f"law of P({v})")
        yield equal(
            sampled_pos(colored, v, alpha, list), pos(colored, alpha)[v], "with no sampling"
        )


def _small_fan_out(context: Context) -> Domain:
    limits = context.pick(*_SIZES)
    graphs = [*filter(_has_a_choice, colored_multigraphs(*limits)), _CHAIN]
    scope = f"the algorithm has the law that the lemmas use, on {size(*limits)}, at D = 1"
    cases = [*product(graphs, _ALPHAS, [1]), (_CHAIN, _ALPHA, 2)]
    return Domain(f"{scope}, and at D = 2 on a chain", cases)


def _sampled_pos() -> Iterator[Comparison]:
    # Z_in is 3 times 1, 3/4 or 1/2, and Z_out is 1/2.
    law = uniform([Fraction(3, 11)] * 4 + [Fraction(9, 22)] * 4 + [Fraction(6, 11)])
    yield equal(SampledLaws(EXAMPLE, _ALPHA, 2).pos[2], law, "law of P(2)")
    yield equal(_law_of_runs(EXAMPLE, 2, _ALPHA, 2), law, "law of its runs")


def _sampled_value() -> Iterator[Comparison]:
    path, shrink = _PATH, Fraction(1, 10)
    # pos is (1, 0, 0), so one edge is surely cut and the other is not.
    law = uniform(Fraction(9, 10) * Fraction(cut, 2) for cut in (0, 1, 1, 2))
    yield equal(SampledLaws(path, _ALPHA, 1).value(2, shrink), law, "law of Out")
    runs = law_of(lambda below: sampled_value(path, _ALPHA, shrink, scripted(below, 2), list))
    yield equal(runs, law, "law of its runs")


def _draws_are_independent(size: int, count: int) -> Iterator[Comparison]:
    draw = independent_draws(Random(size), count)
    samples = [draw(range(size)) for _ in range(600)]
    yield equal({len(sample) for sample in samples}, {count}, "draws")
    for member in (0, size - 1):
        yield rate_equals(sum(each[-1] == member for each in samples), 600, Fraction(1, size))
    yield rate_equals(sum(each[0] == each[-1] for each in samples), 600, Fraction(1, size))


def _populations(_: Context) -> Domain:
    cases = ((size, count) for size, count in ((2, 5), (3, 2), (9, 4)))
    return Domain("the draws are uniform and independent, with false alarms 10⁻⁶", cases)


CHECKS = (
    example("sampled-pos", f"{EXAMPLE}, α = 1/2, D = 2", _sampled_pos, [sampled_pos, SampledLaws]),
    side_condition("sampled-pos", _runs_have_the_law, _small_fan_out, [sampled_pos]),
    side_condition("sampled-pos", _draws_are_independent, _populations, [independent_draws]),
    *_at_vertices(
        "sampled-pos-accuracy",
        lemmas.sampled_pos_accuracy,
        edited("without α", lemmas.sampled_pos_accuracy, "1 / run.alpha", "1"),
        edited(
            "8 times the exponent",
            lemmas.sampled_pos_accuracy,
            "4, run.fan_out",
            "4, 8 * run.fan_out",
        ),
    ),
    _constants("sampled-pos-accuracy", constants.sampled_pos),
    *_lemma(
        "sampled-pos-mean",
        lemmas.sampled_pos_mean,
        lambda colored: product(colored.graph.vertices, _DELTAS),
        "δ in 1/20, 1/10, 1/5",
        edited("without the hypothesis", probability_facts.is_accurate, "<= delta", "<= 1"),
    ),
    _constants("sampled-pos-mean", constants.tolerances_rise),
    *_at_vertices("neighbor-sample-concentration", lemmas.neighbor_sample_concentration, _STEEPER),
    _constants("neighbor-sample-concentration", constants.neighbor_sample),
    *_at_vertices(
        "sampled-z-accuracy",
        lemmas.sampled_z_accuracy,
        _STEEPER,
        _UNBIASED,
        edited("without the size of the part", lemmas.sampled_z_accuracy, "len(lower)", "1"),
    ),
    _constants("sampled-z-accuracy", constants.sampled_z),
    *_at_vertices(
        "sampled-z-difference",
        lemmas.sampled_z_difference,
        _STEEPER,
        _UNBIASED,
        edited("without L", lemmas.sampled_z_difference, "len(lower)", "1"),
    ),
    _constants("sampled-z-difference", constants.sampled_z),
    *_at_edges("sampled-edge-accuracy", lemmas.sampled_edge_accuracy),
    _constants("sampled-edge-accuracy", constants.tolerances_rise),
    *_at_edges("sampled-edge-mean", lemmas.sampled_edge_mean),
    _constants("sampled-edge-mean", constants.edge_bias),
    example(
        "sampled-value",
        "the path 0→1→2 with χ = (1, 2, 3), α = 1/2, R = 2, s = 1/10",
        _sampled_value,
        [sampled_value],
    ),
    *ranged(
        "edge-sample-concentration",
        lemmas.edge_sample_concentration,
        _STEEPER,
        up_to=((3, 2), (3, 4)),
        work=None,
        each=Each(
            "every assignment in halves, R in 1, 4, 12, every t",
            x=lambda graph: assignments(graph.vertices, grid(2)),
            roots=(1, 4, 12),
        ),
    ),
    _constants("edge-sample-concentration", constants.edge_sample),
    *_lemma(
        "sampled-value-accuracy",
        lemmas.sampled_value_accuracy,
        lambda _: [(3,)],
        "R = 3, every t",
        _STEEPER,
        fan_outs=[2],
    ),
    _constants("sampled-value-accuracy", constants.sampled_value),
)
