"""Why reservoir roots estimate the mean score of pos, over every order and all coins."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from itertools import permutations

from dicut_reference.comparison import Comparison, at_most, equal
from dicut_reference.cones import color_seed, hash_color, region, scores
from dicut_reference.distributions import compose, expectation, law_of, uniform
from dicut_reference.graphs import Coloring, Graph
from dicut_reference.reservoir_roots import Parameters, reservoir_roots, views, weight


def weights_are_unbiased(graph: Graph, colors: Coloring) -> Iterator[Comparison]:
    """A root stores no more than its region, and the mean weight of what it sees is its score."""
    for root, score in scores(graph, colors).items():
        law = views(colors, root, graph.edges)
        yield at_most(max(map(len, law)), len(region(graph, colors, root)), "edges stored")
        yield equal(expectation(law, partial(weight, colors, root)), score, "mean weight")


def output_distribution(graph: Graph, parameters: Parameters) -> dict[Fraction, Fraction]:
    """Over a uniform order and all the coins."""
    n = max(graph.vertices) + 1
    orders = uniform(permutations(graph.edges))
    return compose(lambda order: law_of(partial(reservoir_roots, order, parameters, n)), orders)


def reservoir_roots_are_unbiased(graph: Graph, colors: int) -> Comparison:
    """With no budget and no shift, the output's mean is the mean score under the hashed colours."""

    def mean_score(below: Callable[[int], int]) -> Fraction:
        seed = color_seed(colors, max(graph.vertices) + 1, below)
        score = scores(graph, {v: hash_color(colors, seed, v) for v in graph.vertices})
        return Fraction(sum(score[edge] for edge in graph.edges), len(graph.edges))

    outputs = output_distribution(graph, Parameters(colors, roots=1, budget=0, shift=Fraction(0)))
    target = expectation(law_of(mean_score), Fraction)
    return equal(expectation(outputs, Fraction), target, "mean output")
