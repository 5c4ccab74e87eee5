"""The adversarial-order algorithm, repaired. Its sample of vertices is an argument."""

from collections import Counter
from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from dicut_reference.distributions import normalize
from dicut_reference.edge_types import EdgeType, all_types, edge_ball, edge_type
from dicut_reference.graphs import Coloring, Edge, Graph, degree
from dicut_spec.single_pass_constants import Sampling, reaches_cap

# Given a rate p, the vertices that a fresh 2a-wise independent hash keeps.
DrawSample = Callable[[Fraction], Container[int]]


@dataclass(frozen=True)
class Sketch:
    """What the pass leaves: the subgraph (S, F) on the sampled vertices, and their true degrees."""

    graph: Graph
    degrees: Mapping[int, int]

    def captures(self, radius: int, edge: Edge) -> bool:
        """Whether the edge's whole ball was sampled, as far as the degrees can tell."""
        core = edge_ball(self.graph, radius - 1, edge)
        return all(self.degrees[w] == degree(self.graph, w) for w in core)


def sketch(
    stream: Iterable[Edge],
    sample: Container[int],
    is_full: Callable[[int], bool] = lambda held: False,
) -> Sketch:
    """Read the stream, stopping early once `is_full` says so of the number of vertices held."""
    degrees: Counter[int] = Counter()
    stored = []
    for u, v in stream:
        degrees.update(end for end in (u, v) if end in sample)
        if u in degrees and v in degrees:
            stored.append((u, v))
        if is_full(len(degrees)):
            break
    return Sketch(Graph.of(stored, degrees), degrees)


def captured_types(
    held: Sketch, colors: Coloring, radius: int, *, trimmed: bool = False
) -> Counter[EdgeType]:
    """X for every type at once: the edges, with multiplicity, that show it in the sketch."""
    captured = [edge for edge in held.graph.edges if held.captures(radius, edge)]
    return Counter(edge_type(held.graph, colors, radius, e, trimmed=trimmed) for e in captured)


def rescale(count: int, rate: Fraction, size: int, edges: int) -> Fraction:
    return count / (rate**size * edges)


def type_weights(
    stream: Sequence[Edge],
    colors: Coloring,
    radius: int,
    sample: Container[int],
    rate: Fraction,
    *,
    trimmed: bool = False,
) -> dict[EdgeType, Fraction]:
    """Y for every type, from one sample at an explicit rate. Its mean is the type distribution.

    >>> print(*type_weights([(0, 1), (2, 3)], {0: 1, 1: 2}, 1, {0, 1, 2}, Fraction(1, 2)).values())
    2
    """
    counts = captured_types(sketch(stream, sample), colors, radius, trimmed=trimmed)
    return {kind: rescale(count, rate, kind.size, len(stream)) for kind, count in counts.items()}


@dataclass(frozen=True)
class Attempt:
    """One call of the fixed-type algorithm. Its output is None if it gave up."""

    output: Fraction | None
    stored_edges: int


def fixed_type(
    stream: Sequence[Edge],
    colors: Coloring,
    target: EdgeType,
    guess: int,
    vertices: int,
    constants: Sampling,
    draw: DrawSample,
) -> Attempt:
    """Estimate one type's mass at the paper's constants, given n and a guess of m.

    It gives up when the sample reaches its cap, or when twice the guessed edges have passed.
    """

    def is_full(held: int) -> bool:
        return constants.thinning(guess) > 1 and reaches_cap(held, vertices, target.size)

    rate = constants.rate(guess, target.size)
    held = sketch(stream[: 2 * guess], draw(rate), is_full)
    if len(stream) >= 2 * guess or is_full(len(held.degrees)):
        return Attempt(None, len(held.graph.edges))
    count = captured_types(held, colors, constants.radius)[target]
    return Attempt(rescale(count, rate, target.size, len(stream)), len(held.graph.edges))


def guesses(vertices: int, max_degree: int) -> list[int]:
    """The powers of two up to nD/2, the most edges there can be."""
    return [1 << b for b in range((vertices * max_degree // 2).bit_length())]


def estimate_distribution(
    stream: Sequence[Edge],
    colors: Coloring,
    color_count: int,
    vertices: int,
    constants: Sampling,
    draw: DrawSample,
) -> dict[EdgeType, Fraction] | None:
    """The distribution of induced types, or None if a call gave up or nothing was captured.

    A streaming run tries every guess side by side. Only the one with m/2 < m̂ ≤ m is ever read.
    """
    types = all_types(color_count, constants.radius, constants.max_degree)
    count = len(types)
    each = replace(constants, epsilon=constants.epsilon / count, delta=constants.delta / count)
    guess = max(g for g in guesses(vertices, constants.max_degree) if g <= len(stream))
    outputs = {t: fixed_type(stream, colors, t, guess, vertices, each, draw).output for t in types}
    weights = {kind: output for kind, output in outputs.items() if output}
    return None if None in outputs.values() or not weights else normalize(weights)
