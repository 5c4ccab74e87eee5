"""Why block sampling estimates the mean score of pos, over all of its coins."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import product

from dicut_reference.block_sampling import block_sampling, is_stored, total_score
from dicut_reference.comparison import Comparison, at_least, at_most, equal
from dicut_reference.cones import color_seed, hash_color, scores
from dicut_reference.cuts import max_value
from dicut_reference.distributions import expectation, law_of
from dicut_reference.graphs import Coloring, Graph
from dicut_spec.block_sampling_constants import Parameters, block_count


def sample_shows_true_scores(graph: Graph, colors: Coloring, size: int) -> Iterator[Comparison]:
    """Whichever blocks of this size are kept, the stored edges give the total that G would."""
    for coins in product((0, 1), repeat=block_count(size, max(graph.vertices))):
        sample = Graph.of(edge for edge in graph.edges if is_stored(size, coins, edge))
        seen, true = (total_score(held, colors, size, coins) for held in (sample, graph))
        yield equal(seen, true, f"total at the coins {coins}")


def block_sampling_is_unbiased(graph: Graph, colors: int, block_size: int) -> Iterator[Comparison]:
    """With no cap and no margin, the output's mean is the mean score under the hashed colouring.

    That is never above maxval, and on average at least (1 − 1/k)·maxval/2.
    """
    n, m, best = max(graph.vertices) + 1, len(graph.edges), max_value(graph)

    def mean_score(seed: tuple[int, ...]) -> Fraction:
        score = scores(graph, {v: hash_color(colors, seed, v) for v in graph.vertices})
        return Fraction(sum(score[edge] for edge in graph.edges), m)

    uncapped = Parameters(colors, block_size, exact_limit=0, sample_cap=m, margin=Fraction(0))
    outputs = law_of(partial(block_sampling, graph.edges, uncapped, n))
    targets = law_of(lambda below: mean_score(color_seed(colors, n, below)))
    target = expectation(targets, Fraction)
    yield equal(expectation(outputs, Fraction), target, "mean output")
    yield at_most(max(targets), best, "greatest mean score")
    yield at_least(target, (1 - Fraction(1, colors)) * best / 2, "mean score")
