"""The streaming algorithms have the same laws as the algorithms that see the whole graph."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from dicut_reference.comparison import Comparison, at_most, equal
from dicut_reference.distributions import image, law_of, uniform, with_replacement
from dicut_reference.graphs import ColoredGraph
from dicut_reference.passes import Below, MeteredStream, Reservoir, streamed_pos
from dicut_reference.sampled_positions import SampledLaws


def reservoir_sampling(items: Sequence[int], slots: int) -> Comparison:
    """After one pass the slots are independent and uniform, or empty if the stream was."""

    def sample(below: Below) -> tuple[int, ...]:
        reservoir: Reservoir[int] = Reservoir(slots, below)
        for item in items:
            reservoir.offer(item)
        return tuple(reservoir.sample)

    wanted = with_replacement(uniform(items), slots if items else 0)
    return equal(law_of(sample), wanted, "law of the sample")


def sampled_pos_streams(
    colored: ColoredGraph, v: int, alpha: Fraction, fan_out: int
) -> Iterator[Comparison]:
    """At a vertex of colour a, P takes a passes and (10D)^a words."""

    def run(below: Below) -> tuple[Fraction, int, int]:
        stream = MeteredStream(colored.graph.edges)
        [output] = streamed_pos(stream, colored.colors, [v], alpha, fan_out, below)
        return output, stream.passes, stream.words

    runs, color = law_of(run), colored.colors[v]
    wanted = SampledLaws(colored, alpha, fan_out).pos[v]
    yield equal(image(runs, lambda outcome: outcome[0]), wanted, "law of the output")
    yield at_most(max(passes for _, passes, _ in runs), color, "passes")
    yield at_most(max(words for _, _, words in runs), (10 * fan_out) ** color, "words")
