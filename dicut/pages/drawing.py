"""Where to put the vertices and arrows of a small multigraph. A template turns it into SVG."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

import networkx as nx
import numpy as np

Edge = tuple[int, int]
# Points are complex numbers, in pixels.
Places = Mapping[int, complex]

_EDGE_LENGTH = 72
_RADIUS = 14
_PADDING = 28
_ROW_WIDTH = 320
_BEND = 18


@dataclass(frozen=True)
class Dot:
    """`color_at` is the offset of the colour's label."""

    name: int
    at: complex
    color: int | None
    color_at: complex
    faded: bool


@dataclass(frozen=True)
class Arrow:
    """All the copies of one edge. `head` is a triangle, and `label_at` is beside the middle."""

    start: complex
    control: complex
    end: complex
    head: tuple[complex, complex, complex]
    copies: int
    label_at: complex
    is_root: bool
    faded: bool


@dataclass(frozen=True)
class Picture:
    size: complex
    dots: tuple[Dot, ...]
    arrows: tuple[Arrow, ...]
    description: str


def draw(
    edges: Iterable[Edge],
    colors: Mapping[int, int] | None = None,
    root: Edge | None = None,
    faded: Collection[Edge] = (),
) -> Picture:
    """The same edges always get the same layout. A vertex with only `faded` edges fades too."""
    copies = Counter(sorted(edges))
    places = _layout(copies)
    solid = {end for edge in copies if edge not in faded for end in edge}
    dots = (
        Dot(v, at, (colors or {}).get(v), _clear_side(v, places, copies), v not in solid)
        for v, at in places.items()
    )
    arrows = (
        _arrow(places[u], places[v], (v, u) in copies, count, (u, v) == root, (u, v) in faded)
        for (u, v), count in copies.items()
    )
    shown = [f"{u} to {v}" for u, v in copies.elements() if (u, v) not in faded]
    description = "A graph with the edges " + ", ".join(shown[:40]) + ", …" * (len(shown) > 40)
    size = _far_corner(places.values()) + complex(_PADDING, _PADDING)
    return Picture(size, tuple(dots), tuple(arrows), description)


def _layout(edges: Collection[Edge]) -> dict[int, complex]:
    """The connected parts, side by side in rows."""
    graph: nx.Graph[int] = nx.Graph(list(edges))
    places: dict[int, complex] = {}
    corner = complex(_PADDING, _PADDING)
    for part in sorted(map(sorted, nx.connected_components(graph))):
        own = _part_layout(nx.Graph(graph.edges(part)), part)
        width = _far_corner(own.values()).real
        if places and corner.real + width > _ROW_WIDTH:
            corner = complex(_PADDING, _far_corner(places.values()).imag + 2 * _PADDING)
        places |= {v: corner + at for v, at in own.items()}
        corner += width + 2 * _PADDING
    return places


def _part_layout(graph: "nx.Graph[int]", vertices: list[int]) -> dict[int, complex]:
    """A spring layout, turned to lie flat and scaled so that no two vertices touch."""
    # Starting from a walk round the graph keeps a cycle from settling with a twist in it.
    start = nx.circular_layout(nx.path_graph(list(nx.dfs_preorder_nodes(graph, vertices[0]))))
    found = nx.kamada_kawai_layout(graph, pos=start)
    points = np.array([complex(*found[v]) for v in vertices])
    points -= points.mean()
    spread = (points**2).sum()
    is_round = abs(spread) < 0.05 * (abs(points) ** 2).sum()
    points *= np.exp(-1j * (np.angle(points[1] - points[0]) if is_round else np.angle(spread) / 2))
    points *= -1 if points[0].real > points[-1].real else 1
    gaps = abs(points[:, None] - points)[np.triu_indices(len(points), 1)]
    if gaps.min() < 0.03 * gaps.max():
        points = np.exp(2j * np.pi * np.arange(len(points)) / len(points))
        gaps = abs(points[1:] - points[0])
    points *= (_EDGE_LENGTH if len(points) <= 8 else 3.5 * _RADIUS) / gaps.min()
    points -= complex(points.real.min(), points.imag.min())
    return dict(zip(vertices, map(complex, points), strict=True))


def _clear_side(v: int, places: Places, edges: Collection[Edge]) -> complex:
    """The spot on a vertex's rim that is farthest from its edges, preferring the top right."""
    ways = [_unit(places[sum(edge) - v] - places[v]) for edge in edges if v in edge]
    spots = [_unit(1 - 1j) * _unit(1 + 1j) ** -turn for turn in range(8)]
    best = max(spots, key=lambda spot: min(1.3, *(abs(spot - way) for way in ways)))
    return (_RADIUS + 4) * best


def _arrow(
    tail: complex, head: complex, bent: bool, copies: int, is_root: bool, faded: bool
) -> Arrow:
    sideways = -1j * _unit(head - tail)
    control = (tail + head) / 2 + (_BEND * sideways if bent else 0)
    start = tail + _RADIUS * _unit(control - tail)
    backwards = _unit(control - head)
    tip = head + (_RADIUS + 1) * backwards
    end = tip + 9 * backwards
    triangle = tip, end + 4.5j * backwards, end - 4.5j * backwards
    label_at = (tail + head) / 2 + (22 if bent else 12) * sideways
    return Arrow(start, control, end, triangle, copies, label_at, is_root, faded)


def _unit(vector: complex) -> complex:
    return vector / abs(vector)


def _far_corner(points: Collection[complex]) -> complex:
    return complex(max(at.real for at in points), max(at.imag for at in points))
