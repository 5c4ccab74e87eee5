"""The sample behind `snapshot-general` and, with a single layer, `snapshot-bounded`.

The layers are nested. An edge is sampled in the layers up to its depth, and a vertex in those from
its first layer on.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from math import prod

from dicut_reference.comparison import Comparison, equal
from dicut_reference.graphs import Graph


@dataclass(frozen=True)
class Layers:
    """Layers 0 to `top`. Layer 0 samples vertices at the `rate` θ, and `class_degree` is C."""

    rate: Fraction
    top: int
    class_degree: int

    def vertex_rate(self, layer: int) -> Fraction:
        return min(Fraction(1), self.rate * 2**layer)

    def edge_rate(self, layer: int) -> Fraction:
        return Fraction(1, 2**layer)


@dataclass(frozen=True)
class Draw:
    """A vertex whose first layer is above the top one is never sampled."""

    first_layers: Mapping[int, int]
    depths: Sequence[int]


def other_edges(graph: Graph, draw: Draw, v: int, edge: int, layer: int) -> list[int]:
    """The places of v's edges that a layer samples, leaving out the one at the place `edge`."""
    at_v = (place for place, ends in enumerate(graph.edges) if v in ends and place != edge)
    return [place for place in at_v if draw.depths[place] >= layer]


def degree_class(graph: Graph, layers: Layers, draw: Draw, v: int, edge: int) -> int:
    def is_full(layer: int) -> bool:
        return len(other_edges(graph, draw, v, edge, layer)) >= layers.class_degree

    return max(filter(is_full, range(layers.top + 1)), default=0)


def weight(graph: Graph, layers: Layers, draw: Draw, edge: int) -> Fraction:
    classes = {v: degree_class(graph, layers, draw, v, edge) for v in graph.edges[edge]}
    lower = min(classes.values())
    if draw.depths[edge] < lower or any(draw.first_layers[v] > classes[v] for v in classes):
        return Fraction(0)
    return 1 / prod(map(layers.vertex_rate, classes.values()), start=layers.edge_rate(lower))


def seen_bias(graph: Graph, draw: Draw, v: int, edge: int) -> Fraction:
    """v's bias from this edge, and from the others in its first layer, scaled up."""
    layer = draw.first_layers[v]
    counts = dict.fromkeys(other_edges(graph, draw, v, edge, layer), 2**layer) | {edge: 1}
    outward = sum(count for place, count in counts.items() if graph.edges[place][0] == v)
    return Fraction(2 * outward, sum(counts.values())) - 1


def draws(graph: Graph, layers: Layers) -> Iterator[tuple[Draw, Fraction]]:
    """Every outcome of the sampling, with its probability."""
    numbers = range(layers.top + 1)
    sampled_by = [Fraction(0), *map(layers.vertex_rate, numbers), Fraction(1)]
    sampled_in = [*map(layers.edge_rate, numbers), Fraction(0)]
    first_law = {a: p for a in range(layers.top + 2) if (p := sampled_by[a + 1] - sampled_by[a])}
    depth_law = {a: sampled_in[a] - sampled_in[a + 1] for a in numbers}
    for firsts in product(first_law, repeat=len(graph.vertices)):
        for depths in product(depth_law, repeat=len(graph.edges)):
            chance = prod(
                [*map(first_law.__getitem__, firsts), *map(depth_law.__getitem__, depths)]
            )
            yield Draw(dict(zip(graph.vertices, firsts, strict=True)), depths), Fraction(chance)


def layered_weights(graph: Graph, layers: Layers) -> Iterator[Comparison]:
    outcomes = list(draws(graph, layers))
    for edge in range(len(graph.edges)):
        mean = sum(chance * weight(graph, layers, draw, edge) for draw, chance in outcomes)
        yield equal(mean, 1, f"the mean weight of edge {edge}")
