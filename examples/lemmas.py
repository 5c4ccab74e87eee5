"""The tutorial's lemmas: a false guess, its repair, and the step of its proof at one vertex."""

from fractions import Fraction

import dicut
from dicut.reference import (
    ColoredGraph,
    Comparison,
    Vertex,
    at_least,
    max_value,
    pos,
    position,
    value,
)


@dicut.lemma
def guess(colored: ColoredGraph, alpha: Fraction) -> Comparison:
    """α costs nothing."""
    return at_least(value(colored.graph, pos(colored, alpha)), max_value(colored.graph) / 2)


@dicut.lemma
def mended(colored: ColoredGraph, alpha: Fraction) -> Comparison:
    """α costs at most α/4."""
    earned = value(colored.graph, pos(colored, alpha))
    return at_least(earned, max_value(colored.graph) / 2 - alpha / 4)


@dicut.vertex_lemma
def step(vertex: Vertex) -> list[Comparison]:
    """Moving a vertex to its position gains twice what it can lose, from either side."""
    p = position(vertex)
    gain = p * vertex.a_out + (1 - p) * vertex.a_in
    return [at_least(gain, 2 * p * vertex.a_in), at_least(gain, 2 * (1 - p) * vertex.a_out)]
