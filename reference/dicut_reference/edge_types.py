"""What an edge sees around itself, up to renaming, and the value that this view determines.

A colouring need not be proper here, so giving every vertex one colour yields uncoloured types.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property, lru_cache
from itertools import permutations

from dicut_reference.canonical import canonical_edges
from dicut_reference.distributions import expectation, uniform
from dicut_reference.graphs import ColoredGraph, Coloring, Edge, Graph, ball, degree
from dicut_reference.positions import pos
from dicut_spec import formulas
from dicut_spec.display import Shown

ROOT = (0, 1)


@dataclass(frozen=True, order=True)
class EdgeType(Shown):
    """An isomorphism class of doubly rooted coloured graphs, held as its canonical member.

    The root is 0→1, and vertex v has the colour `colors[v]`. Make one with `type_of`.
    """

    edges: tuple[Edge, ...]
    colors: tuple[int, ...]

    @cached_property
    def graph(self) -> Graph:
        return Graph.of(self.edges)

    @property
    def coloring(self) -> dict[int, int]:
        return dict(enumerate(self.colors))

    @property
    def size(self) -> int:
        """The number of vertices: the paper's a(T)."""
        return len(self.colors)

    def __str__(self) -> str:
        return f"{self.graph} with χ = {self.colors}"


TypeWeights = Mapping[EdgeType, Fraction]


def type_of(graph: Graph, colors: Coloring, root: Edge) -> EdgeType:
    """Equal for two graphs just when a renaming matches their edges, colours and roots.

    >>> print(type_of(Graph.of([(7, 5), (5, 3)]), {7: 1, 5: 2, 3: 1}, (5, 3)))
    {0→1, 2→0} with χ = (2, 1, 1)
    """
    vertices = [*root, *sorted(set(graph.vertices) - set(root), key=colors.__getitem__)]
    name = {v: index for index, v in enumerate(vertices)}
    edges = tuple(sorted((name[u], name[v]) for u, v in graph.edges))
    return _canonical(edges, tuple(colors[v] for v in vertices))


@lru_cache(maxsize=1 << 16)
def _canonical(edges: tuple[Edge, ...], colors: tuple[int, ...]) -> EdgeType:
    marks = {v: (min(v, len(ROOT)), color) for v, color in enumerate(colors)}
    return EdgeType(canonical_edges(edges, marks), colors)


def edge_ball(graph: Graph, radius: int, edge: Edge) -> frozenset[int]:
    """The vertices within `radius` steps of either end of the edge."""
    return ball(graph, radius, edge[0]) | ball(graph, radius, edge[1])


def neighborhood(graph: Graph, radius: int, edge: Edge, *, trimmed: bool = False) -> Graph:
    """The subgraph that the ball induces. Trimming drops the edges with both ends on its rim."""
    inside = edge_ball(graph, radius, edge)
    core = edge_ball(graph, radius - 1, edge) if trimmed else inside
    induced = [(u, v) for u in inside for v in graph.out_neighbors[u] if v in inside]
    return Graph.of((u, v) for u, v in induced if u in core or v in core)


def edge_type(
    graph: Graph, colors: Coloring, radius: int, edge: Edge, *, trimmed: bool = False
) -> EdgeType:
    """The type of the edge's neighbourhood, rooted at the edge."""
    return type_of(neighborhood(graph, radius, edge, trimmed=trimmed), colors, edge)


def edge_type_distribution(
    graph: Graph, colors: Coloring, radius: int, *, trimmed: bool = False
) -> dict[EdgeType, Fraction]:
    """The type of a uniformly random edge."""
    return uniform(edge_type(graph, colors, radius, edge, trimmed=trimmed) for edge in graph.edges)


def narrow(whole: EdgeType, radius: int, *, trimmed: bool = False) -> EdgeType:
    """The type that the root has within this one."""
    return edge_type(whole.graph, whole.coloring, radius, ROOT, trimmed=trimmed)


@cache
def all_types(
    colors: int, radius: int, max_degree: int, *, trimmed: bool = False
) -> tuple[EdgeType, ...]:
    """Every properly coloured type, grown an edge at a time, so that the smaller come first.

    >>> len(all_types(2, 1, 2)), len(all_types(2, 1, 2, trimmed=True))
    (38, 22)
    """
    found: list[EdgeType] = []
    layer = {EdgeType((ROOT,), ends) for ends in permutations(range(1, colors + 1), 2)}
    while layer:
        found += sorted(layer)
        grown = {larger for old in layer for larger in _with_one_more_edge(old, colors, max_degree)}
        layer = {new for new in grown if narrow(new, radius, trimmed=trimmed) == new}
    return tuple(found)


def _with_one_more_edge(old: EdgeType, colors: int, max_degree: int) -> Iterator[EdgeType]:
    unsaturated = [v for v in old.graph.vertices if degree(old.graph, v) < max_degree]
    for new_color in range(1, colors + 1):
        coloring = {**old.coloring, old.size: new_color}
        for u, v in permutations([*unsaturated, old.size], 2):
            if coloring[u] != coloring[v]:
                yield type_of(Graph.of([*old.edges, (u, v)]), coloring, ROOT)


@lru_cache(maxsize=1 << 16)
def local(whole: EdgeType) -> Fraction:
    """Local(T): the chance that the root is cut, when pos runs inside the type at α = 0."""
    x = pos(ColoredGraph(whole.graph, whole.coloring))
    return Fraction(formulas.edge_value(x[ROOT[0]], x[ROOT[1]]))


def local_value(weights: TypeWeights) -> Fraction:
    """The mean of Local. The weights may be signed."""
    return expectation(weights, local)
