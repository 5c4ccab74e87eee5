"""Each call of P draws afresh. Sharing a call keeps every mean, so only a whole law shows it.

On most graphs even the law does not, since P is cut off at 0 or 1 whatever its neighbours drew.
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction

from dicut_reference import passes, sampled_positions
from dicut_reference.comparison import Comparison, equal
from dicut_reference.distributions import law_of, sample_mean
from dicut_reference.graphs import ColoredGraph, Edge
from dicut_reference.passes import Below, MeteredStream
from dicut_reference.sampled_positions import Draw, SampledLaws
from dicut_reference.visibility_facts import independent
from dicut_verification.engine.cases import Domain
from dicut_verification.engine.kinds import Context, side_condition
from dicut_verification.engine.twins import edited

_ALPHA = Fraction(1, 2)


def scripted(below: Below, count: int) -> Draw:
    return lambda population: [population[below(len(population))] for _ in range(count)]


def _responsive(edges: Sequence[Edge], colors: Sequence[int]) -> ColoredGraph:
    """A last vertex, joined to all in both directions, keeps each on the slope of its cutoff."""
    top = len(colors)
    ballast = [edge for v in range(top) for edge in [(v, top)] * (3 + v) + [(top, v)] * 3]
    return ColoredGraph.of([*edges, *ballast], [*colors, max(colors) + 1])


def _shared_neighbors(_: Context) -> Domain:
    """Vertex 2 has a choice, and one call of P at `v` reaches it twice."""
    into, out_of = [(0, 2), (1, 2)], [(2, 0), (2, 1)]
    cases = [
        (_responsive([*into, (2, 3)], [1, 1, 2, 3]), 3, 2),
        (_responsive([*out_of, (3, 2)], [1, 1, 2, 3]), 3, 2),
        (_responsive([*into, (2, 3), (3, 2)], [1, 1, 2, 3]), 3, 1),
        (_responsive([*into, (2, 3), (4, 2), (3, 5), (5, 4)], [1, 1, 2, 3, 3, 4]), 5, 1),
        (_responsive([*into, *out_of, (2, 3)], [1, 1, 2, 3]), 3, 1),
    ]
    return Domain(
        "every call draws afresh, where a vertex is reached twice and no P is cut off", cases
    )


def _calls(colored: ColoredGraph, v: int, fan_out: int) -> Comparison:
    runs = law_of(
        lambda below: sampled_positions.sampled_pos(colored, v, _ALPHA, scripted(below, fan_out))
    )
    return equal(runs, SampledLaws(colored, _ALPHA, fan_out).pos[v], f"law of P({v})")


def _streamed_calls(colored: ColoredGraph, v: int, fan_out: int) -> Iterator[Comparison]:
    laws, edges = SampledLaws(colored, _ALPHA, fan_out).pos, colored.graph.edges
    for ends in ([v, 2], [2, 2]):

        def run(below: Below, ends: list[int] = ends) -> tuple[Fraction, ...]:
            stream = MeteredStream(edges)
            return tuple(passes.streamed_pos(stream, colored.colors, ends, _ALPHA, fan_out, below))

        yield equal(law_of(run), independent([laws[u] for u in ends]), f"law of P at {ends}")


def _roots(output: Callable[[ColoredGraph, Draw, Draw], Fraction]) -> Callable[..., Comparison]:
    """One edge is drawn twice, and both of its ends reach vertex 2."""

    def twice(colored: ColoredGraph, *_: object) -> Comparison:
        runs = law_of(lambda below: output(colored, lambda _: [(2, 3)] * 2, scripted(below, 1)))
        return equal(runs, sample_mean(SampledLaws(colored, _ALPHA, 1).edge((2, 3)), 2), "law")

    return twice


def _one_root(_: Context) -> Domain:
    chain = _responsive([(0, 2), (1, 2), (2, 3)], [1, 1, 2, 3])
    return Domain("every root draws afresh, where one is drawn twice", [(chain,)])


CHECKS = (
    side_condition(
        "sampled-pos", _calls, _shared_neighbors, [sampled_positions.sampled_pos]
    ).refuting(
        edited(
            "a neighbour drawn twice is estimated once",
            sampled_positions.sampled_pos,
            "[sampled_pos(colored, u, alpha, draw) for u in draw(lower)]",
            "[sampled_pos(colored, u, alpha, draw) for u in set(draw(lower))]",
        )
    ),
    side_condition(
        "sampled-pos-streams", _streamed_calls, _shared_neighbors, [passes.streamed_pos]
    ),
    side_condition(
        "sampled-value",
        _roots(lambda c, roots, draw: sampled_positions.sampled_value(c, _ALPHA, 0, roots, draw)),
        _one_root,
        [sampled_positions.sampled_value],
    ).refuting(
        edited(
            "a root drawn twice is estimated once",
            sampled_positions.sampled_value,
            "roots(colored.graph.edges)",
            "set(roots(colored.graph.edges))",
        )
    ),
    side_condition(
        "multipass-algorithm",
        _roots(
            lambda c, roots, draw: sampled_positions.multipass(
                c.graph, c.colors, _ALPHA, 0, roots, draw
            )
        ),
        _one_root,
        [sampled_positions.multipass],
    ),
)
