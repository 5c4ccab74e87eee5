"""The canonical form of a coloured multigraph with a root edge."""

from collections import Counter
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

Edge = tuple[int, int]
# Each vertex's place in an ordering. Vertices that are not yet told apart share their first place.
Places = list[int]


class EdgeType(NamedTuple):
    """A graph on the vertices 0, 1, …, whose root is the edge 0 → 1."""

    colors: tuple[int, ...]
    edges: tuple[Edge, ...]


def type_of(root: Edge, edges: Iterable[Edge], colors: Mapping[int, int]) -> EdgeType:
    """Equal for two rooted graphs exactly when they are isomorphic. `edges` includes the root.

    >>> type_of((7, 5), [(9, 7), (7, 5)], {5: 1, 7: 2, 9: 1})
    EdgeType(colors=(2, 1, 1), edges=((0, 1), (2, 0)))
    """
    numbers = {root[0]: 0, root[1]: 1}
    numbered = [
        (numbers.setdefault(tail, len(numbers)), numbers.setdefault(head, len(numbers)))
        for tail, head in edges
    ]
    return _canonical(EdgeType(tuple(colors[v] for v in numbers), tuple(sorted(numbered))))


@lru_cache(maxsize=1 << 12)
def _canonical(graph: EdgeType) -> EdgeType:
    search = _Search(graph)
    marks = [(min(vertex, 2), color) for vertex, color in enumerate(graph.colors)]
    return search.least_form(search.refine(_places_by(marks)))


def _places_by(marks: Iterable[tuple[object, ...]]) -> Places:
    listed = list(marks)
    first: dict[object, int] = {}
    for place, mark in enumerate(sorted(listed)):
        first.setdefault(mark, place)
    return [first[mark] for mark in listed]


class _Search:
    """Refine by neighbours, single out each vertex of a tie in turn, and keep the least form."""

    def __init__(self, graph: EdgeType) -> None:
        self.graph = graph
        self.arcs: list[list[Edge]] = [[] for _ in graph.colors]
        for tail, head in sorted(graph.edges):
            self.arcs[tail].append((head, 0))
            self.arcs[head].append((tail, 1))

    def refine(self, places: Places) -> Places:
        while len(set(places)) < len(places):
            finer = _places_by(
                (place, *sorted([2 * places[other] + inward for other, inward in arcs]))
                for place, arcs in zip(places, self.arcs, strict=True)
            )
            if finer == places:
                break
            places = finer
        return places

    def least_form(self, places: Places) -> EdgeType:
        branches = self._branches(places)
        if not branches:
            return self._form(places)
        if len(branches) > 1:
            # Branches that lead to one form are images of each other under an automorphism.
            branches = list({self._some_form(branch): branch for branch in branches}.values())
        return min(map(self.least_form, branches))

    def _some_form(self, places: Places) -> EdgeType:
        while tie := _first_tie(places):
            places = self._single_out(places, tie if self._twins(tie) else tie[:1])
        return self._form(places)

    def _branches(self, places: Places) -> list[Places]:
        tie = _first_tie(places)
        if tie and self._twins(tie):
            return [self._single_out(places, tie)]
        return [self._single_out(places, [vertex]) for vertex in tie]

    def _twins(self, vertices: list[int]) -> bool:
        """Vertices with the same neighbours may be put in any order."""
        first = sorted(self.arcs[vertices[0]])
        return all(sorted(self.arcs[vertex]) == first for vertex in vertices[1:])

    def _single_out(self, places: Places, chosen: list[int]) -> Places:
        start = places[chosen[0]]
        split = [place + len(chosen) if place == start else place for place in places]
        for place, vertex in enumerate(chosen, start):
            split[vertex] = place
        return self.refine(split)

    def _form(self, places: Places) -> EdgeType:
        colors = tuple(color for _, color in sorted(zip(places, self.graph.colors, strict=True)))
        return EdgeType(colors, tuple(sorted((places[u], places[v]) for u, v in self.graph.edges)))


def _first_tie(places: Places) -> list[int]:
    shared = min((place for place, count in Counter(places).items() if count > 1), default=None)
    return [vertex for vertex, place in enumerate(places) if place == shared]
