"""The types of the edges whose whole ball is at hand, and what a distribution of types is worth."""

from collections import Counter
from collections.abc import Mapping

import numpy as np

from dicut_spec.errors import InputError
from dicut_streaming.edges import Progress
from dicut_streaming.parts.hashing import keyed_all
from dicut_streaming.parts.neighborhoods import counted
from dicut_streaming.parts.neighborhoods.canonical import Classifier, Edge, EdgeType
from dicut_streaming.parts.neighborhoods.counted import CountedGraph
from dicut_streaming.parts.neighborhoods.work import OVERHEAD_STEPS, Work

MOST_BALL_EDGES = 2000
_REPORT_EVERY = 256


def ball_types(
    graph: CountedGraph,
    radius: int,
    trimmed: bool = False,
    colored: bool = True,
    progress: Progress | None = None,
    work: Work | None = None,
) -> Counter[EdgeType]:
    """How many edges have each type, among those whose ball lies wholly in the piece.

    A ball is whole if each vertex inside its rim has all of its edges. A trimmed type leaves out
    the edges with both ends on the rim. Without `colored`, every vertex has the colour 0;
    otherwise the edges within a colour are dropped first.
    """
    work = work or Work()
    balls, classify = _Balls(graph, colored, work), Classifier(work)
    found: Counter[EdgeType] = Counter()
    # In a scattered order, the first roots tell how much work the rest will be.
    order = np.argsort(keyed_all(np.arange(len(balls.roots), dtype=np.uint64), np.uint64(0)))
    for done, place in enumerate(order):
        if progress and done % _REPORT_EVERY == 0:
            progress("classifying edges", done / len(order))
        work.reach((done + 1) / len(order))
        root = tuple(balls.roots[place].tolist())
        inner, rim = balls.around(root, radius)
        if inner:
            edges = balls.edges_of(inner, rim, trimmed)
            colors = {v: int(graph.colors[v]) if colored else 0 for v in inner + rim}
            found[classify(root, edges, colors)] += 1
    return found


def local_value(kind: EdgeType, radius: int) -> float:
    """The chance that the root is cut by the deepest assignment that the radius determines.

    That is pos, once the radius is at least the number of colours.

    >>> local_value(EdgeType(colors=(1, 2, 2), edges=((0, 1), (2, 0))), radius=2)
    0.5
    """
    tails, heads = np.array(kind.edges).T.copy()
    x = CountedGraph.whole(tails, heads, np.array(kind.colors)).assignment(radius - 1)
    return float(x[0] * (1 - x[1]))


def mean_value(masses: Mapping[EdgeType, float], radius: int) -> float:
    return sum(mass * local_value(kind, radius) for kind, mass in masses.items())


def normalized(masses: Mapping[EdgeType, float]) -> dict[EdgeType, float]:
    """The positive masses, scaled to sum to 1. One within rounding of 0 counts as 0."""
    noise = 1e-12 * max(map(abs, masses.values()), default=0)
    total = sum(mass for mass in masses.values() if mass > noise)
    return {kind: mass / total for kind, mass in masses.items() if mass > noise}


class _Balls:
    def __init__(self, graph: CountedGraph, colored: bool, work: Work) -> None:
        self.work = work
        kept = graph.kept() if colored else slice(None)
        tails, heads = graph.tails[kept], graph.heads[kept]
        degrees = graph.total(*range(counted.IN_SAME)) if colored else graph.degrees()
        ends = np.column_stack([tails, heads]).ravel()
        present = np.bincount(ends, minlength=len(degrees))
        self.whole = present == degrees
        hopeful = self.whole[tails] & self.whole[heads]
        self.roots = ends.reshape(-1, 2)[hopeful]
        self.starts = np.append(0, present.cumsum())
        self.edges = ends.reshape(-1, 2)[np.argsort(ends, kind="stable") // 2]

    def at(self, vertex: int) -> list[list[int]]:
        edges: list[list[int]] = self.edges[self.starts[vertex] : self.starts[vertex + 1]].tolist()
        self.work.spend(2 + len(edges))
        return edges

    def around(self, root: Edge, radius: int) -> tuple[list[int], list[int]]:
        """The vertices inside the ball's rim and those on it, or none if the ball is not whole."""
        self.work.spend(OVERHEAD_STEPS)
        inner: list[int] = []
        rim, known = list(root), set(root)
        for _ in range(radius):
            if not all(self.whole[vertex] for vertex in rim):
                return [], []
            inner += rim
            ends = [end for vertex in rim for edge in self.at(vertex) for end in edge]
            rim = [end for end in dict.fromkeys(ends) if end not in known]
            known.update(rim)
            if not rim:
                break
        return inner, rim

    def edges_of(self, inner: list[int], rim: list[int], trimmed: bool) -> list[Edge]:
        inside, ball = set(inner), {*inner, *rim}
        edges = [
            (tail, head)
            for vertex in inner + rim
            for tail, head in self.at(vertex)
            if tail == vertex and head in ball and (not trimmed or tail in inside or head in inside)
        ]
        if len(edges) > MOST_BALL_EDGES:
            raise InputError(
                f"a neighbourhood has {len(edges)} edges, and a type may have {MOST_BALL_EDGES}: "
                "lower --radius, or use a graph of smaller degree"
            )
        return edges
