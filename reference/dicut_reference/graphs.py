"""Directed multigraphs, their neighbourhoods and their colourings."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count

from dicut_spec.display import Shown

Edge = tuple[int, int]
Coloring = Mapping[int, int]


@dataclass(frozen=True)
class Graph(Shown):
    """A directed multigraph without self-loops. The edges keep their order, as in a stream.

    >>> print(Graph.of([(0, 1), (0, 1), (2, 1)]))
    {0→1, 0→1, 2→1}
    """

    vertices: tuple[int, ...]
    edges: tuple[Edge, ...]

    def __post_init__(self) -> None:
        known = set(self.vertices)
        for u, v in self.edges:
            if u == v or u not in known or v not in known:
                raise ValueError(f"the edge {u}→{v} must join two different vertices of the graph")

    @staticmethod
    def of(edges: Iterable[Iterable[int]], vertices: Iterable[int] = ()) -> "Graph":
        """The graph on the ends of these edges, and on any further `vertices`."""
        pairs = tuple((int(u), int(v)) for u, v in edges)
        return Graph(tuple(sorted({*vertices, *(end for pair in pairs for end in pair)})), pairs)

    @cached_property
    def in_neighbors(self) -> Mapping[int, Sequence[int]]:
        """For each v, the tail of every edge into v, with repeats."""
        return self._group((v, u) for u, v in self.edges)

    @cached_property
    def out_neighbors(self) -> Mapping[int, Sequence[int]]:
        return self._group(self.edges)

    def _group(self, pairs: Iterable[Edge]) -> dict[int, list[int]]:
        groups: dict[int, list[int]] = {v: [] for v in self.vertices}
        for v, neighbor in pairs:
            groups[v].append(neighbor)
        return groups

    def __str__(self) -> str:
        return "{" + ", ".join(f"{u}→{v}" for u, v in self.edges) + "}"


@dataclass(frozen=True)
class ColoredGraph(Shown):
    """A graph with a proper colouring. The paper's colours are 1 to k."""

    graph: Graph
    colors: Coloring = field(hash=False)

    def __post_init__(self) -> None:
        for u, v in self.graph.edges:
            if self.colors[u] == self.colors[v]:
                raise ValueError(f"both ends of the edge {u}→{v} have colour {self.colors[u]}")

    @staticmethod
    def of(edges: Iterable[Iterable[int]], colors: Iterable[int]) -> "ColoredGraph":
        """The graph on vertices 0, 1, …, which take the colours in turn.

        >>> print(ColoredGraph.of([(0, 1)], [2, 1]))
        {0→1} with χ = {0: 2, 1: 1}
        """
        coloring = dict(enumerate(map(int, colors)))
        return ColoredGraph(Graph.of(edges, coloring), coloring)

    def __str__(self) -> str:
        return f"{self.graph} with χ = {dict(self.colors)}"


def in_degree(graph: Graph, v: int) -> int:
    """The edges into v, with repeats."""
    return len(graph.in_neighbors[v])


def out_degree(graph: Graph, v: int) -> int:
    """The edges out of v, with repeats."""
    return len(graph.out_neighbors[v])


def degree(graph: Graph, v: int) -> int:
    """The edges at v in either direction, with repeats."""
    return in_degree(graph, v) + out_degree(graph, v)


def max_degree(graph: Graph) -> int:
    """The least D for which the graph is D-bounded."""
    return max((degree(graph, v) for v in graph.vertices), default=0)


def neighbors(graph: Graph, v: int) -> frozenset[int]:
    """The vertices joined to v by an edge in either direction."""
    return frozenset([*graph.in_neighbors[v], *graph.out_neighbors[v]])


def induced_subgraph(graph: Graph, vertices: Collection[int]) -> Graph:
    """G[U]: these vertices, and every edge between them."""
    kept = set(vertices)
    return Graph.of(((u, v) for u, v in graph.edges if u in kept and v in kept), kept)


def ball(graph: Graph, radius: int, center: int) -> frozenset[int]:
    """The vertices within `radius` steps of the centre, whichever way the edges point."""
    reached = frozenset([center])
    for _ in range(radius):
        reached = reached.union(*(neighbors(graph, v) for v in reached))
    return reached


def drop_monochromatic(graph: Graph, colors: Coloring) -> ColoredGraph:
    """Make any colouring proper by discarding the edges that it gets wrong."""
    kept = tuple((u, v) for u, v in graph.edges if colors[u] != colors[v])
    return ColoredGraph(Graph(graph.vertices, kept), colors)


def greedy_coloring(graph: Graph) -> ColoredGraph:
    """A proper colouring: each vertex in turn takes the least colour that no neighbour has."""
    colors: dict[int, int] = {}
    for v in graph.vertices:
        taken = {colors.get(u) for u in neighbors(graph, v)}
        colors[v] = next(color for color in count(1) if color not in taken)
    return ColoredGraph(graph, colors)
