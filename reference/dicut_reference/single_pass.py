"""From an estimate of the type distribution to an estimate of maxval, in either stream order."""

from collections.abc import Callable, Sequence
from fractions import Fraction

from dicut_reference.edge_types import TypeWeights, local_value
from dicut_reference.graphs import Coloring, Edge, Graph, drop_monochromatic


def single_pass_value(
    stream: Sequence[Edge],
    colors: Coloring,
    estimate_types: Callable[[Sequence[Edge]], TypeWeights],
    accuracy: Fraction | int = 0,
) -> Fraction:
    """The mean of Local over the kept edges' types, less `accuracy`, as a share of all edges.

    The colouring may be improper. The types must have a radius of at least the number of colours.
    """
    kept = drop_monochromatic(Graph.of(stream), colors).graph.edges
    if not kept:
        return Fraction(0)
    return Fraction(len(kept), len(stream)) * (local_value(estimate_types(kept)) - accuracy)
