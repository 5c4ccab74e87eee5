"""Checks of the streaming form of the estimate, and of the multi-pass theorem."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import product
from random import Random

from dicut_reference import passes, streaming_facts
from dicut_reference.comparison import Comparison, at_least, at_most, equal
from dicut_reference.cuts import max_value
from dicut_reference.distributions import Law, law_of
from dicut_reference.graph_facts import monochromatic_share
from dicut_reference.graphs import Coloring, Graph
from dicut_reference.passes import MeteredStream, streamed_multipass
from dicut_reference.probability_facts import mean
from dicut_reference.sampled_positions import multipass, multipass_law
from dicut_spec import formulas
from dicut_verification.checks.small_graphs import size
from dicut_verification.engine import binomial
from dicut_verification.engine.cases import Case, Domain
from dicut_verification.engine.kinds import (
    Check,
    Context,
    example,
    exhaustive,
    sampled,
    side_condition,
)
from dicut_verification.engine.quantifiers import Each
from dicut_verification.engine.ranging import ranged
from dicut_verification.engine.twins import edited, tightened
from dicut_verification.instances import families
from dicut_verification.instances.enumeration import (
    colorings,
    distinct_multigraphs,
)
from dicut_verification.proofs.smt import multipass_constants
from dicut_verification.proofs.smt.kind import proof

_ALPHA = _SHRINK = Fraction(1, 10)
_PATH = Graph.of([(0, 1), (1, 2)])
# An optimum of 1, a tight case for pos, the graph of the overshoot, and an odd cycle with a repeat.
_HARD = (
    Graph.of([(0, 1)]),
    Graph.of([(0, 1), (1, 0)]),
    _PATH,
    Graph.of([(0, 1), (1, 2), (2, 0), (0, 1)]),
)


def _streams(context: Context) -> Domain:
    length = context.pick(3, 4)
    cases = (
        (items, slots)
        for count in range(length + 1)
        for items in product(range(3), repeat=count)
        for slots in (1, 2)
    )
    scope = f"every stream of up to {length} items of 3 kinds, D in 1, 2, and two larger cases"
    return Domain(scope, [*cases, (range(6), 1), (range(2), 7)])


def _keeps_any_part(length: int, slots: int, rng: Random) -> Iterator[Comparison]:
    reservoir: passes.Reservoir[int] = passes.Reservoir(slots, rng.randrange)
    for item in range(length):
        reservoir.offer(item)
    for quarters in (1, 2, 3):
        early = sum(4 * item < quarters * length for item in reservoir.sample)
        yield binomial.rate_equals(early, slots, Fraction(quarters, 4))


def _long_streams(_: Context, rng: Random) -> Domain:
    scope = "streams of 12 and of 400 items, with false alarms 10⁻⁶"
    return Domain(scope, [(12, 2000, rng), (400, 200, rng)])


def _algorithm() -> Iterator[Comparison]:
    for colors, cut in (((1, 2, 3), 1), ((1, 2, 2), 1), ((1, 1, 1), 0)):
        output = multipass(_PATH, dict(enumerate(colors)), _ALPHA, _SHRINK, list, list)
        yield equal(output, Fraction(9, 10) * Fraction(cut, 2), f"output under χ = {colors}")


def _any_coloring(context: Context, claim: str) -> Domain:
    limits = context.pick((3, 2), (3, 4))
    cases = ((g, colors) for g in distinct_multigraphs(*limits) for colors in colorings(g, 3))
    return Domain(f"{claim}, on {size(*limits)} under every colouring", cases)


def _streamed_law(
    graph: Graph, colors: Coloring, shrink: Fraction, roots: int = 1, fan_out: int = 1
) -> Law:
    return law_of(
        lambda below: streamed_multipass(
            MeteredStream(graph.edges), colors, _ALPHA, shrink, roots, fan_out, below
        )
    )


def _streamed_has_the_law(
    graph: Graph, colors: Coloring, roots: int = 1, fan_out: int = 1
) -> Comparison:
    wanted = multipass_law(graph, colors, _ALPHA, _SHRINK, roots, fan_out)
    return equal(_streamed_law(graph, colors, _SHRINK, roots, fan_out), wanted, "law")


def _several_draws(_: Context) -> Domain:
    fork = Graph.of([(0, 2), (1, 2), (3, 1)]), {0: 1, 1: 1, 2: 2, 3: 2}
    cases = [
        (_PATH, {0: 1, 1: 2, 2: 3}, 3, 2),
        (*fork, 2, 1),
        (*fork, 1, 2),
        (_HARD[3], {0: 1, 1: 2, 2: 2}, 1, 2),
    ]
    return Domain("the streamed output has the algorithm's law, at R ≤ 3 and D ≤ 2", cases)


def _without_sampling_error(graph: Graph, colors: Coloring) -> Iterator[Comparison]:
    """The output with every edge drawn once, and the mean of the streamed output."""
    best = max_value(graph)
    floor = formulas.half_ratio(_ALPHA) * (best - monochromatic_share(graph, colors))
    streamed = mean(_streamed_law(graph, colors, Fraction(0)))
    for output in (multipass(graph, colors, _ALPHA, 0, list, list), streamed):
        yield at_least(output, floor, "output")
        yield at_most(output, best, "output")


def _succeeds(base: Graph, trials: int, rng: Random) -> Comparison:
    """Disjoint copies keep maxval, and let the colouring's losses average out."""
    graph, best = Graph.of(families.copies(base.edges, 20).tolist()), max_value(base)
    floor, failures = formulas.half_ratio(Fraction(1, 5)) * best, 0
    for _ in range(trials):
        colors = {v: rng.randint(1, 10) for v in graph.vertices}
        stream = MeteredStream(graph.edges)
        output = streamed_multipass(stream, colors, _ALPHA, 2 * _SHRINK, 60, 1, rng.randrange)
        failures += not floor <= output <= best
    return binomial.rate_at_most(failures, trials, Fraction(1, 10))


def _hard_graphs(context: Context, rng: Random) -> Domain:
    trials = context.pick(10, 400)
    scope = (
        f"{trials} runs on copies of each of 4 hard graphs, at ε = 1/5, k = 10, α = 1/10, D = 1, "
        "R = 60, s = 1/5, with a false-alarm rate of 10⁻⁶"
    )
    return Domain(scope, ((base, trials, rng) for base in _HARD))


def _stays_small(edges: int, colors: int, rng: Random) -> Iterator[Comparison]:
    graph = Graph.of(rng.sample(range(edges // 4), 2) for _ in range(edges))
    coloring = {v: rng.randint(1, colors) for v in graph.vertices}
    stream = MeteredStream(graph.edges)
    streamed_multipass(stream, coloring, _ALPHA, _SHRINK, 1, 1, rng.randrange)
    yield at_most(stream.passes, colors + 1, "passes")
    yield at_most(stream.words, 2 * 10**colors + 4, "words")


def _growing_graphs(context: Context, rng: Random) -> Domain:
    sizes = context.pick((40, 400, 4000), (40, 400, 4000, 40_000))
    cases: Iterator[Case] = (
        (edges, k, rng) for edges in sizes for k in (2, 3, 5) for _ in range(2)
    )
    scope = f"passes and words on random graphs with up to {sizes[-1]:,} edges, k ≤ 5, D = R = 1"
    return Domain(scope, cases)


def _theorem(id: str) -> list[Check]:
    share = "Fraction(kept.count, edges) * "
    quarter = edited("always ¼", streamed_multipass, f"return {share}", "return Fraction(1, 4) or ")
    exact = partial(_any_coloring, claim="the bounds hold but for sampling error")
    return [
        side_condition(id, _without_sampling_error, exact, [multipass]).refuting(
            edited("without the share kept", multipass, "kept_share * ", ""),
            edited("streamed without the share kept", streamed_multipass, share, ""),
            tightened("output ≤"),
        ),
        side_condition(id, _streamed_has_the_law, _several_draws, [streamed_multipass]).refuting(
            edited("without shrinking", streamed_multipass, " * (1 - shrink)", ""),
        ),
        sampled(id, _succeeds, _hard_graphs, [streamed_multipass]).refuting(quarter),
        sampled(id, _stays_small, _growing_graphs, [streamed_multipass]).refuting(
            tightened("passes"),
            edited(
                "a word for each edge",
                streamed_multipass,
                "edges += 1",
                "edges += 1; stream.words += 1",
            ),
        ),
    ]


CHECKS = (
    exhaustive(
        "reservoir-sampling",
        streaming_facts.reservoir_sampling,
        _streams,
        [passes.Reservoir, streaming_facts.reservoir_sampling],
    ).refuting(
        edited("every item has an even chance", passes.Reservoir, "below(self.count)", "below(2)"),
        edited(
            "the slots share a coin",
            passes.Reservoir,
            "for old in held]",
            "for old in held[:1]] * self.slots",
        ),
    ),
    sampled("reservoir-sampling", _keeps_any_part, _long_streams, [passes.Reservoir]).refuting(
        edited(
            "the counter stops at 64",
            passes.Reservoir,
            "below(self.count)",
            "below(min(self.count, 64))",
        )
    ),
    *ranged(
        "sampled-pos-streams",
        streaming_facts.sampled_pos_streams,
        tightened("passes"),
        tightened("words", by=Fraction(1, 3)),
        edited("z_out sums P, not 1 − P", passes, "out_of.low.count - ", ""),
        edited("the sample is not scaled up", passes, "self.low.count * total", "total"),
        up_to=((3, 3), (4, 4)),
        work=None,
        each=Each(
            "every vertex, α = 1, D = 1, and D = 2 up to 3 edges",
            v=lambda graph: graph.vertices,
            alpha=[Fraction(1)],
            fan_out=lambda graph: (1, 2) if len(graph.edges) <= 3 else (1,),
        ),
        runs=[passes.streamed_pos, streaming_facts.sampled_pos_streams],
    ),
    example(
        "multipass-algorithm", f"{_PATH} under 3 colourings, s = 1/10", _algorithm, [multipass]
    ),
    side_condition(
        "multipass-algorithm",
        _streamed_has_the_law,
        lambda context: _any_coloring(context, "the streamed output has the algorithm's law"),
        [streamed_multipass],
    ),
    proof(
        "multipass-formal",
        "the paper's constants, for every ε < 1/100",
        multipass_constants.theorem,
        whole=False,
    ),
    *_theorem("multipass-formal"),
    *_theorem("multipass-theorem"),
)
