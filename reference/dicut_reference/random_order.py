"""The random-order algorithm, repaired. Its only randomness is the order of the stream."""

from collections.abc import Sequence
from fractions import Fraction

from dicut_reference.distributions import normalize, uniform
from dicut_reference.edge_types import EdgeType, TypeWeights, edge_type_distribution
from dicut_reference.graphs import Coloring, Edge, Graph
from dicut_reference.visibility import apply_inverse, visible_type


def root_types(stream: Sequence[Edge], colors: Coloring, radius: int, roots: int) -> list[EdgeType]:
    """The visible type of each of the first edges. Each sees the whole stream, its start too."""
    return [visible_type(stream, colors, radius, root) for root in stream[:roots]]


def visible_estimate(
    stream: Sequence[Edge], colors: Coloring, radius: int, roots: int
) -> dict[EdgeType, Fraction]:
    """The output of the paper's algorithm: the empirical distribution of the roots' types."""
    return uniform(root_types(stream, colors, radius, roots))


def signed_estimate(
    stream: Sequence[Edge], colors: Coloring, radius: int, roots: int
) -> dict[EdgeType, Fraction]:
    """M⁻¹d, whose mean over all orders is exactly the distribution of trimmed types."""
    return apply_inverse(visible_estimate(stream, colors, radius, roots), radius)


def clip(weights: TypeWeights) -> dict[EdgeType, Fraction]:
    """A distribution from signed weights that sum to 1."""
    return normalize({kind: weight for kind, weight in weights.items() if weight > 0})


def estimate_distribution(
    stream: Sequence[Edge], colors: Coloring, radius: int, roots: int, budget: int = 0
) -> dict[EdgeType, Fraction]:
    """The distribution of trimmed types, exact if the stream has at most `budget` or t edges."""
    if len(stream) <= max(budget, roots):
        return edge_type_distribution(Graph.of(stream), colors, radius, trimmed=True)
    return clip(signed_estimate(stream, colors, radius, roots))
