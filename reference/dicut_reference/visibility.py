"""What one pass can see of an edge's neighbourhood, and the matrix M that describes the loss."""

from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from itertools import permutations

from dicut_reference.distributions import collect, compose, image, normalize
from dicut_reference.edge_types import (
    ROOT,
    EdgeType,
    TypeWeights,
    all_types,
    edge_ball,
    edge_type_distribution,
    type_of,
)
from dicut_reference.graphs import Coloring, Edge, Graph


def visible_neighborhood(order: Iterable[Edge], radius: int, root: Edge) -> Graph:
    """Keep each edge that touches a vertex within radius − 1 of the root, by the edges kept so far.

    >>> print(visible_neighborhood([(0, 1), (2, 3), (1, 2)], 2, (0, 1)))
    {0→1, 1→2}
    """
    kept: list[Edge] = []
    near = frozenset(root)
    for u, v in order:
        if u in near or v in near:
            kept.append((u, v))
            near = _near(frozenset(kept), radius, root)
    return Graph.of(kept, root)


@lru_cache(maxsize=1 << 12)
def _near(kept: frozenset[Edge], radius: int, root: Edge) -> frozenset[int]:
    return edge_ball(Graph.of(kept, root), radius - 1, root)


def visible_type(order: Iterable[Edge], colors: Coloring, radius: int, root: Edge) -> EdgeType:
    """The type of what one pass in this order keeps around the root."""
    return type_of(visible_neighborhood(order, radius, root), colors, root)


@lru_cache(maxsize=1 << 14)
def visible_distribution(whole: EdgeType, radius: int) -> TypeWeights:
    """VisDist(T), the column of M at T: the visible type under a uniformly random order.

    It takes (edges − 1)! steps. The root is put first, since its place makes no difference.
    """
    others = list(whole.edges)
    others.remove(ROOT)
    seen = Counter(
        tuple(sorted(visible_neighborhood([ROOT, *order], radius, ROOT).edges))
        for order in permutations(others)
    )
    shares = normalize({edges: Fraction(count) for edges, count in seen.items()})
    return image(shares, lambda edges: type_of(Graph.of(edges), whole.coloring, ROOT))


def apply_matrix(weights: TypeWeights, radius: int) -> dict[EdgeType, Fraction]:
    """M·v."""
    return compose(lambda whole: visible_distribution(whole, radius), weights)


def graph_visible_distribution(
    graph: Graph, colors: Coloring, radius: int
) -> dict[EdgeType, Fraction]:
    """Draw the type of a random edge, and then one of its visible types."""
    return apply_matrix(edge_type_distribution(graph, colors, radius), radius)


@lru_cache(maxsize=1 << 14)
def inverse_column(whole: EdgeType, radius: int) -> TypeWeights:
    """The column of M⁻¹ at a trimmed type, by back substitution: all else it shows is smaller."""
    column = visible_distribution(whole, radius)
    if whole not in column:
        raise ValueError(f"M is singular: no order shows all of {whole}, so trim it first")
    rest = apply_inverse({part: mass for part, mass in column.items() if part != whole}, radius)
    terms = [(whole, Fraction(1)), *((part, -weight) for part, weight in rest.items())]
    return collect((part, weight / column[whole]) for part, weight in terms)


def apply_inverse(weights: TypeWeights, radius: int) -> dict[EdgeType, Fraction]:
    """M⁻¹·d. It has the same sum as d, but may have negative entries."""
    return compose(lambda seen: inverse_column(seen, radius), weights)


def inverse_norm(colors: int, radius: int, max_degree: int) -> Fraction:
    """λ = ‖M⁻¹‖₁ on trimmed types: the most that inversion can magnify an error.

    >>> print(inverse_norm(colors=2, radius=2, max_degree=2))
    9
    """
    types = all_types(colors, radius, max_degree, trimmed=True)
    return max(Fraction(sum(map(abs, inverse_column(whole, radius).values()))) for whole in types)
