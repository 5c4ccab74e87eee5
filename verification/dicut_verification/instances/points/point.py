"""A point: a graph with its colouring, cut, order and α. A space says which of them matter."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import count, islice, product
from typing import Any

from dicut_reference.distributions import orderings
from dicut_reference.graphs import ColoredGraph, Edge, Graph
from dicut_verification.instances.enumeration import (
    colored_multigraphs,
    distinct_multigraphs,
    multigraphs,
)

PARAMETERS = ("graph", "colored", "alpha", "x", "order")
ALPHAS = (Fraction(0), Fraction(1, 10), Fraction(1, 2), Fraction(1))
# Limits on the vertices and the edges, each holding all of the one before.
_SIZES = ((2, 2), (3, 2), (3, 3), (4, 3), (4, 4), (4, 5), (5, 5), (5, 6))


@dataclass(frozen=True)
class Point:
    """The vertices are 0, …, n − 1, each with an edge. The edges are in stream order."""

    edges: tuple[Edge, ...]
    colors: tuple[int, ...]
    sides: tuple[int, ...]
    alpha: Fraction = Fraction(0)

    @property
    def size(self) -> tuple[int, int]:
        return len(self.colors), len(self.edges)

    @property
    def name(self) -> str:
        """
        >>> Point(((0, 1), (1, 0)), (2, 1), (0, 1), Fraction(1, 2)).name
        '0,1,1,0_2,1_0,1_1/2'
        """
        ends = [end for edge in self.edges for end in edge]
        parts: list[Sequence[object]] = [ends, self.colors, self.sides, [self.alpha]]
        return "_".join(",".join(map(str, part)) for part in parts)


@dataclass(frozen=True)
class Space:
    """The instances of a function with these parameters. A listing may skip `renamings`."""

    names: tuple[str, ...]
    renamings: bool = True

    @property
    def has_graph(self) -> bool:
        return bool(set(self.names) - {"alpha"})

    def point(
        self,
        edges: Sequence[Edge],
        colors: Mapping[int, int],
        sides: Mapping[int, int],
        alpha: Fraction,
    ) -> Point:
        """Tidied: no loop, no isolated vertex, proper colours, and nothing the lemma cannot see."""
        edges = [(u, v) for u, v in edges if u != v] if self.has_graph else []
        edges = edges or [(0, 1)]
        vertices = sorted({end for edge in edges for end in edge})
        place = {v: index for index, v in enumerate(vertices)}
        renamed = [(place[u], place[v]) for u, v in edges]
        wanted = [colors.get(v, 1) for v in vertices]
        return Point(
            tuple(renamed if "order" in self.names else sorted(renamed)),
            _proper(renamed, wanted) if "colored" in self.names else (1,) * len(vertices),
            tuple(sides.get(v, 0) if "x" in self.names else 0 for v in vertices),
            alpha if "alpha" in self.names else Fraction(0),
        )

    def named(self, name: str) -> Point:
        """The point with this name. Raises ValueError if there is none."""
        *lists, alpha = name.split("_")
        ends, colors, sides = ([int(number) for number in part.split(",")] for part in lists)
        edges = list(zip(ends[::2], ends[1::2], strict=True))
        if not set(sides) <= {0, 1} or min(colors) < 1 or "-" in name or alpha.endswith("/0"):
            raise ValueError(name)
        return self.point(edges, dict(enumerate(colors)), dict(enumerate(sides)), Fraction(alpha))

    def arguments(self, point: Point) -> tuple[Any, ...]:
        graph = Graph(tuple(range(len(point.colors))), tuple(sorted(point.edges)))
        values = {"graph": graph, "alpha": point.alpha, "order": point.edges}
        values["x"] = dict(enumerate(point.sides))
        if "colored" in self.names:
            values["colored"] = ColoredGraph(graph, dict(enumerate(point.colors)))
        return tuple(values[name] for name in self.names)

    def largest_listing(self, most: int) -> tuple[int, int]:
        """The largest limits under which there are at most so many points."""
        fitting = _SIZES[0]
        for limits in _SIZES[1:] if self.has_graph else ():
            if next(islice(self.every(*limits), most, None), None):
                break
            fitting = limits
        return fitting

    def every(self, vertices: int, edges: int) -> Iterator[Point]:
        """Fewest edges first."""
        for graph, colors in self._graphs(vertices, edges):
            order = len(graph.vertices)
            orders = sorted(orderings(graph.edges)) if "order" in self.names else [graph.edges]
            cuts = product((0, 1) if "x" in self.names else (0,), repeat=order)
            alphas = ALPHAS if "alpha" in self.names else ALPHAS[:1]
            for stream, sides, alpha in product(orders, cuts, alphas):
                yield Point(stream, colors, sides, alpha)

    def _graphs(self, vertices: int, edges: int) -> Iterator[tuple[Graph, tuple[int, ...]]]:
        if not self.has_graph:
            yield Graph.of([(0, 1)]), (1, 1)
        elif "colored" in self.names:
            for each in colored_multigraphs(vertices, edges):
                yield each.graph, tuple(each.colors.values())
        else:
            for graph in (multigraphs if self.renamings else distinct_multigraphs)(vertices, edges):
                yield graph, (1,) * len(graph.vertices)

    def describe(self, vertices: int, edges: int) -> str:
        words = {
            "colored": "every proper colouring by 1, …, k, up to renaming the vertices",
            "x": "every Boolean cut",
            "order": "every order",
            "alpha": "α in " + ", ".join(map(str, ALPHAS)),
        }
        graphs = f"every multigraph with up to {vertices} vertices and {edges} edges"
        graphs += "" if self.renamings or "colored" in self.names else ", up to renaming"
        parts = [graphs] * self.has_graph + [words[name] for name in words if name in self.names]
        return "; ".join(parts) or "its one instance"


def _proper(edges: Sequence[Edge], wanted: Sequence[int]) -> tuple[int, ...]:
    colors = list(wanted)
    for u, v in edges:
        if colors[u] == colors[v]:
            taken = {colors[a + b - v] for a, b in edges if v in (a, b)}
            colors[v] = next(color for color in count(1) if color not in taken)
    return tuple(colors)
