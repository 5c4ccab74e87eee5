"""Why a sample of the vertices estimates the type distribution."""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations
from math import ceil

from dicut_reference.adversarial import captured_types, fixed_type, rescale, sketch, type_weights
from dicut_reference.comparison import Comparison, at_most, equal
from dicut_reference.distributions import compose, expectation, image, probability
from dicut_reference.edge_types import EdgeType, edge_ball, edge_type, edge_type_distribution
from dicut_reference.graphs import ColoredGraph, max_degree
from dicut_spec.single_pass_constants import Sampling, reaches_cap


def vertex_samples(vertices: Sequence[int], rate: Fraction) -> dict[frozenset[int], Fraction]:
    """The distribution of S, when each vertex joins it independently."""
    return {
        frozenset(sample): rate**size * (1 - rate) ** (len(vertices) - size)
        for size in range(len(vertices) + 1)
        for sample in combinations(vertices, size)
    }


def fixed_type_count(colored: ColoredGraph, sample: frozenset[int], radius: int) -> Comparison:
    """X counts the edges of G whose ball was sampled, by their type in G."""
    graph, colors = colored.graph, colored.colors
    whole = [edge for edge in graph.edges if edge_ball(graph, radius, edge) <= sample]
    expected = Counter(edge_type(graph, colors, radius, edge) for edge in whole)
    return equal(captured_types(sketch(graph.edges, sample), colors, radius), expected, "X")


def weights_are_unbiased(
    colored: ColoredGraph, radius: int, rate: Fraction, trimmed: bool
) -> Comparison:
    """Over every sample, Y averages to the type distribution."""
    graph, colors = colored.graph, colored.colors
    mean = compose(
        lambda sample: type_weights(graph.edges, colors, radius, sample, rate, trimmed=trimmed),
        vertex_samples(graph.vertices, rate),
    )
    return equal(mean, edge_type_distribution(graph, colors, radius, trimmed=trimmed), "mean of Y")


def fixed_type_accuracy(
    colored: ColoredGraph, radius: int, rate: Fraction, epsilon: Fraction
) -> Iterator[Comparison]:
    """The mean, the variance and the tail of each type's estimate, over every sample."""
    graph, colors, m = colored.graph, colored.colors, len(colored.graph.edges)
    samples = vertex_samples(graph.vertices, rate)
    counts = {s: captured_types(sketch(graph.edges, s), colors, radius) for s in samples}
    constants = Sampling(max_degree(graph), radius, epsilon, delta=Fraction(1))
    for kind, mass in edge_type_distribution(graph, colors, radius).items():
        x = image(samples, {s: count[kind] for s, count in counts.items()}.__getitem__)
        mean = expectation(x, lambda count: count)
        variance = expectation(x, lambda count: count**2) - mean**2
        misses = {count: abs(rescale(count, rate, kind.size, m) - mass) > epsilon for count in x}
        yield equal(rescale(1, rate, kind.size, m) * mean, mass, "mean of Y")
        yield at_most(variance, constants.variance_factor * mean, "variance of X")
        bound = constants.failure_bound(rate, kind.size, m)
        yield at_most(probability(x, misses.__getitem__), bound, "chance of a miss")


def fixed_type_space(
    colored: ColoredGraph, target: EdgeType, guess: int, constants: Sampling
) -> Comparison:
    """Even if every vertex is sampled, a call stores O(1) edges, or D/2 for each under the cap."""
    graph, n = colored.graph, len(colored.graph.vertices)
    everything = frozenset(graph.vertices)
    call = fixed_type(
        graph.edges, colored.colors, target, guess, n, constants, lambda _: everything
    )
    if constants.thinning(guess) <= 1:
        return at_most(call.stored_edges, 2 / constants.thinning(1), "edges stored")
    # The edge that reaches the cap may bring two vertices.
    before = Fraction(2 * call.stored_edges, constants.max_degree) - 2
    return equal(reaches_cap(before, n, target.size), False, "it went on past the cap")


def sampling_constants_suffice(constants: Sampling, size: int, edges: int) -> Iterator[Comparison]:
    """With the right guess, Chebyshev's bound and Markov's for the cap are both at most δ/2."""
    guess = 1 << (edges.bit_length() - 1)
    if constants.thinning(guess) <= 1:
        yield equal(constants.rate(guess, size), 1, "a short stream is stored whole")
        return
    rate, half = constants.rate(guess, size), constants.delta / 2
    vertices = ceil(max(constants.least_vertices(size), Fraction(2 * edges, constants.max_degree)))
    mean_sample = rate * min(vertices, 2 * edges)
    yield at_most(constants.failure_bound(rate, size, edges), half, "chance of a miss")
    yield equal(reaches_cap(mean_sample / half, vertices, size), False, "2/δ means reach the cap")
