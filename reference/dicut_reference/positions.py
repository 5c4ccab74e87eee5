"""The fractional cut pos of a coloured graph, its shallow versions, and the bound it certifies."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction

from dicut_reference.cuts import Assignment, cut_edges
from dicut_reference.graphs import ColoredGraph, Coloring, Graph, drop_monochromatic
from dicut_spec import formulas
from dicut_spec.arithmetic import Number
from dicut_spec.formulas import Vertex

Rule = Callable[[Number, Number], Number]


@dataclass(frozen=True)
class EdgeParts:
    """The far end of each edge at a vertex, by its direction and by that end's colour."""

    in_low: tuple[int, ...]
    in_high: tuple[int, ...]
    out_low: tuple[int, ...]
    out_high: tuple[int, ...]

    def vertex(self, z_in: Fraction | int, z_out: Fraction | int, alpha: Fraction | int) -> Vertex:
        sizes = len(self.in_low), len(self.in_high), len(self.out_low), len(self.out_high)
        return Vertex(*sizes, z_in, z_out, alpha)


def edge_parts(colored: ColoredGraph, v: int) -> EdgeParts:
    """v's neighbours, split by direction and by whether their colour is lower."""
    color = colored.colors
    tails, heads = colored.graph.in_neighbors[v], colored.graph.out_neighbors[v]
    return EdgeParts(
        in_low=tuple(u for u in tails if color[u] < color[v]),
        in_high=tuple(u for u in tails if color[u] > color[v]),
        out_low=tuple(u for u in heads if color[u] < color[v]),
        out_high=tuple(u for u in heads if color[u] > color[v]),
    )


def source_weight(x: Assignment, tails: Iterable[int]) -> Fraction | int:
    """The sum of x over these tails: z_in, if they are the lower in-neighbours."""
    return sum(x[u] for u in tails)


def sink_weight(x: Assignment, heads: Iterable[int]) -> Fraction | int:
    """The sum of 1 − x over these heads: z_out, if they are the lower out-neighbours."""
    return sum(1 - x[u] for u in heads)


def vertex_quantities(
    colored: ColoredGraph, v: int, x: Assignment, alpha: Fraction | int
) -> Vertex:
    """y, z and a at v, when its neighbours of lower colour stand at x."""
    parts = edge_parts(colored, v)
    return parts.vertex(source_weight(x, parts.in_low), sink_weight(x, parts.out_low), alpha)


def color_order(colored: ColoredGraph) -> list[int]:
    """The vertices by rising colour: the paper's π. Any tie-break would do."""
    return sorted(colored.graph.vertices, key=colored.colors.__getitem__)


def pos(
    colored: ColoredGraph, alpha: Fraction | int = 0, rule: Rule | None = None
) -> dict[int, Fraction]:
    """Place each vertex after all those of lower colour. `rule` replaces the last step.

    >>> pos(ColoredGraph.of([(0, 1), (1, 2), (2, 0)], [1, 2, 3]))
    {0: Fraction(1, 2), 1: Fraction(1, 2), 2: Fraction(1, 1)}
    """
    placed: dict[int, Fraction] = {}
    for v in color_order(colored):
        placed[v] = _step(vertex_quantities(colored, v, placed, alpha), rule)
    return placed


def pos_at_depth(
    colored: ColoredGraph, depth: int, alpha: Fraction | int = 0, rule: Rule | None = None
) -> dict[int, Fraction]:
    """From ½ everywhere, step all vertices at once, depth + 1 times. At depth k − 1 it is pos."""
    x = dict.fromkeys(colored.graph.vertices, formulas.HALF)
    for _ in range(depth + 1):
        x = {v: _step(vertex_quantities(colored, v, x, alpha), rule) for v in x}
    return x


def _step(vertex: Vertex, rule: Rule | None) -> Fraction:
    if rule is None:
        return Fraction(formulas.position(vertex))
    return Fraction(rule(Fraction(vertex.a_in), Fraction(vertex.a_out)))


def upper_bound(graph: Graph, colors: Coloring, x: Assignment) -> Fraction:
    """A bound on maxval from any fractional assignment, and any colouring, proper or not."""
    kept = drop_monochromatic(graph, colors)
    monochromatic = len(graph.edges) - len(kept.graph.edges)
    vertices = {v: vertex_quantities(kept, v, x, 0) for v in graph.vertices}
    losses = sum(formulas.worst_loss(x[v], at.a_in, at.a_out) for v, at in vertices.items())
    return Fraction(cut_edges(kept.graph, x) + losses + monochromatic, len(graph.edges))
