"""The ways in which a pass can see one type, with the entries of M and M⁻¹ for each."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations

from dicut_reference.edge_types import EdgeType, type_of
from dicut_reference.graphs import Coloring, Edge, Graph
from dicut_reference.visibility import inverse_column, visible_distribution


@dataclass(frozen=True)
class PartSeen:
    """The visible type T′ that is left without the `hidden` edges, M(T′, T) and M⁻¹(T′, T)."""

    hidden: tuple[Edge, ...]
    chance: Fraction
    weight: Fraction


def parts_seen(edges: Sequence[Edge], colors: Coloring, radius: int) -> list[PartSeen]:
    """Largest first. The edges are distinct, and form a trimmed type rooted at the first."""

    def without(hidden: Sequence[Edge]) -> EdgeType:
        return type_of(Graph.of(edge for edge in edges if edge not in hidden), colors, edges[0])

    subsets = [each for size in range(len(edges)) for each in combinations(edges[1:], size)]
    hiding = {without(hidden): hidden for hidden in reversed(subsets)}
    chances, weights = (
        visible_distribution(without(()), radius),
        inverse_column(without(()), radius),
    )
    return [
        PartSeen(hiding[seen], chances[seen], weights.get(seen, Fraction(0)))
        for seen in sorted(chances, key=lambda seen: (-len(seen.edges), seen))
    ]
