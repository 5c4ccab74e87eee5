"""The canonical form of a coloured multigraph with a root edge."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache, partial
from typing import NamedTuple

from dicut_streaming.parts.neighborhoods.work import OVERHEAD_STEPS, Work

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
    return Classifier(Work())(root, edges, colors)


class Classifier:
    """`type_of` for a whole job, which counts its steps and remembers its recent answers."""

    def __init__(self, work: Work) -> None:
        self.work = work
        self.canonical = lru_cache(maxsize=1 << 12)(partial(_canonical, work))

    def __call__(self, root: Edge, edges: Iterable[Edge], colors: Mapping[int, int]) -> EdgeType:
        numbers = {root[0]: 0, root[1]: 1}
        numbered = [
            (numbers.setdefault(tail, len(numbers)), numbers.setdefault(head, len(numbers)))
            for tail, head in edges
        ]
        self.work.spend(2 * len(numbered))
        return self.canonical(EdgeType(tuple(colors[v] for v in numbers), tuple(sorted(numbered))))


def _canonical(work: Work, graph: EdgeType) -> EdgeType:
    marks = [(min(vertex, 2), color) for vertex, color in enumerate(graph.colors)]
    search = _Search(graph, work)
    return search.form(search.ordering(_places_by(marks), thorough=True))


def _places_by(marks: Iterable[tuple[object, ...]]) -> Places:
    listed = list(marks)
    first: dict[object, int] = {}
    for place, mark in enumerate(sorted(listed)):
        first.setdefault(mark, place)
    return [first[mark] for mark in listed]


class _Search:
    """Tell vertices apart by their neighbours, and settle what still ties one part at a time."""

    def __init__(self, graph: EdgeType, work: Work) -> None:
        work.spend(OVERHEAD_STEPS + 2 * len(graph.edges))
        self.graph, self.work = graph, work
        self.arcs: list[list[Edge]] = [[] for _ in graph.colors]
        for tail, head in graph.edges:
            self.arcs[tail].append((head, 0))
            self.arcs[head].append((tail, 1))

    def form(self, places: Places) -> EdgeType:
        colors = tuple(color for _, color in sorted(zip(places, self.graph.colors, strict=True)))
        return EdgeType(colors, tuple(sorted((places[u], places[v]) for u, v in self.graph.edges)))

    def ordering(self, places: Places, thorough: bool) -> Places:
        """Break every tie. If `thorough`, the resulting form does not depend on the names."""
        places = self._refined(places)
        parts = list(self._tied_parts(places))
        if parts and len(parts[0]) == len(places):
            return self._by_trial(places, thorough)
        marks = [(place, 0, 0) for place in places]
        # Parts with equal forms can be exchanged, so their order does not matter.
        settled = sorted((*self._settled(part, places, thorough), part) for part in parts)
        for rank, (_, inner, part) in enumerate(settled):
            for vertex, place in zip(part, inner, strict=True):
                marks[vertex] = (places[vertex], rank, place)
        return _places_by(marks)

    def _refined(self, places: Places) -> Places:
        while len(set(places)) < len(places):
            self.work.spend(3 * len(places) + len(self.graph.edges))
            finer = _places_by(
                (place, *sorted([2 * places[other] + inward for other, inward in arcs]))
                for place, arcs in zip(places, self.arcs, strict=True)
            )
            if finer == places:
                break
            places = finer
        return places

    def _tied_parts(self, places: Places) -> Iterator[list[int]]:
        """The components that are left without the vertices that have a place to themselves."""
        sizes = Counter(places)
        tied = {vertex for vertex, place in enumerate(places) if sizes[place] > 1}
        while tied:
            part = [tied.pop()]
            for vertex in part:
                neighbors = tied.intersection(other for other, _ in self.arcs[vertex])
                tied -= neighbors
                part += neighbors
            yield part

    def _settled(self, part: list[int], places: Places, thorough: bool) -> tuple[EdgeType, Places]:
        """A part on its own. Its places, taken as colours, say how it is joined to the rest."""
        number = {vertex: index for index, vertex in enumerate(part)}
        edges = [
            (number[vertex], number[other])
            for vertex in part
            for other, inward in self.arcs[vertex]
            if not inward and other in number
        ]
        search = _Search(
            EdgeType(tuple(places[vertex] for vertex in part), tuple(edges)), self.work
        )
        inner = search.ordering(_places_by((places[vertex],) for vertex in part), thorough)
        return search.form(inner), inner

    def _by_trial(self, places: Places, thorough: bool) -> Places:
        """Single out each vertex of the first tie in turn, and keep the least form."""
        tie = [vertex for vertex, place in enumerate(places) if place == 0]
        if all(self._exchangeable(tie[0], vertex) for vertex in tie[1:]):
            return self.ordering(_singled_out(places, tie), thorough)
        branches = [_singled_out(places, [vertex]) for vertex in tie]
        if not thorough:
            return self.ordering(branches[0], thorough)
        # Branches that can lead to one form are images of each other under an automorphism.
        distinct = {self.form(self.ordering(branch, False)): branch for branch in branches}
        return min((self.ordering(branch, True) for branch in distinct.values()), key=self.form)

    def _exchangeable(self, one: int, two: int) -> bool:
        swapped = [(one if other == two else other, inward) for other, inward in self.arcs[one]]
        return sorted(swapped) == sorted(self.arcs[two])


def _singled_out(places: Places, chosen: list[int]) -> Places:
    """Give the first places to these vertices of the first tie."""
    split = [place or len(chosen) for place in places]
    for place, vertex in enumerate(chosen):
        split[vertex] = place
    return split
