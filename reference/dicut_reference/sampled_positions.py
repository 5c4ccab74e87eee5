"""The sampled estimate P of pos, and the multi-pass algorithm that is built on it.

Randomness is an argument: `draw` takes a population and returns the sample. `draw=list` takes
every member once, which turns P into pos.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from random import Random
from typing import Any

from dicut_reference.distributions import (
    Law,
    combine,
    compose,
    image,
    sample_mean,
    uniform,
)
from dicut_reference.graphs import ColoredGraph, Coloring, Edge, Graph, drop_monochromatic
from dicut_reference.positions import color_order, edge_parts
from dicut_spec import formulas

Draw = Callable[[Sequence[Any]], Sequence[Any]]


def independent_draws(rng: Random, count: int) -> Draw:
    return lambda population: rng.choices(population, k=count)


def sampled_pos(colored: ColoredGraph, v: int, alpha: Fraction | int, draw: Draw) -> Fraction:
    """P(v): pos, with each z scaled up from a sample, and fresh randomness for every call."""

    def scaled_sum(lower: Sequence[int]) -> Fraction:
        if not lower:
            return Fraction(0)
        return len(lower) * _mean([sampled_pos(colored, u, alpha, draw) for u in draw(lower)])

    parts = edge_parts(colored, v)
    z_in, z_out = scaled_sum(parts.in_low), len(parts.out_low) - scaled_sum(parts.out_low)
    return Fraction(formulas.position(parts.vertex(z_in, z_out, alpha)))


def sampled_value(
    colored: ColoredGraph, alpha: Fraction | int, shrink: Fraction | int, roots: Draw, draw: Draw
) -> Fraction:
    """The mean of P(u)·(1 − P(v)) over sampled root edges, less the share `shrink` of it."""
    ends = [
        (sampled_pos(colored, u, alpha, draw), sampled_pos(colored, v, alpha, draw))
        for u, v in roots(colored.graph.edges)
    ]
    return (1 - shrink) * _mean([formulas.edge_value(tail, head) for tail, head in ends])


def multipass(
    graph: Graph,
    colors: Coloring,
    alpha: Fraction | int,
    shrink: Fraction | int,
    roots: Draw,
    draw: Draw,
) -> Fraction:
    """The multi-pass algorithm, repaired: its output is a share of all edges, not the kept ones.

    >>> multipass(Graph.of([(0, 1), (1, 2)]), {0: 1, 1: 2, 2: 2}, 0, 0, list, list)
    Fraction(1, 2)
    """
    kept = drop_monochromatic(graph, colors)
    if not kept.graph.edges:
        return Fraction(0)
    kept_share = Fraction(len(kept.graph.edges), len(graph.edges))
    return kept_share * sampled_value(kept, alpha, shrink, roots, draw)


def _mean(values: Sequence[Fraction]) -> Fraction:
    return Fraction(sum(values), len(values))


class SampledLaws:
    """The exact distributions of P and of what is made from it. Only tiny graphs are feasible.

    >>> fork = ColoredGraph.of([(0, 2), (2, 1), (1, 2)], [1, 1, 2])
    >>> SampledLaws(fork, alpha=1, fan_out=1).pos[2]
    {Fraction(0, 1): Fraction(1, 2), Fraction(1, 6): Fraction(1, 2)}
    """

    def __init__(self, colored: ColoredGraph, alpha: Fraction | int, fan_out: int) -> None:
        self.colored, self.alpha, self.fan_out = colored, alpha, fan_out
        self.z_in: dict[int, Law] = {}
        self.z_out: dict[int, Law] = {}
        self.pos: dict[int, Law] = {}
        for v in color_order(colored):
            self._place(v)

    def _place(self, v: int) -> None:
        parts = edge_parts(self.colored, v)
        self.z_in[v] = self._scaled_sum(parts.in_low)
        self.z_out[v] = image(self._scaled_sum(parts.out_low), lambda z: len(parts.out_low) - z)
        self.pos[v] = combine(
            self.z_in[v],
            self.z_out[v],
            lambda z_in, z_out: Fraction(formulas.position(parts.vertex(z_in, z_out, self.alpha))),
        )

    def _scaled_sum(self, lower: Sequence[int]) -> Law:
        if not lower:
            return uniform([Fraction(0)])
        one_draw = compose(self.pos.__getitem__, uniform(lower))
        return image(sample_mean(one_draw, self.fan_out), lambda mean: len(lower) * mean)

    def edge(self, edge: Edge) -> Law:
        """The law of P(u)·(1 − P(v))."""
        return combine(self.pos[edge[0]], self.pos[edge[1]], formulas.edge_value)

    def value(self, roots: int, shrink: Fraction | int = 0) -> Law:
        """The law of `sampled_value`."""
        one_root = compose(self.edge, uniform(self.colored.graph.edges))
        return image(sample_mean(one_root, roots), lambda mean: (1 - shrink) * mean)


def multipass_law(
    graph: Graph,
    colors: Coloring,
    alpha: Fraction | int,
    shrink: Fraction | int,
    roots: int,
    fan_out: int,
) -> Law:
    """The exact distribution of `multipass` under one colouring."""
    kept = drop_monochromatic(graph, colors)
    if not kept.graph.edges:
        return uniform([Fraction(0)])
    kept_share = Fraction(len(kept.graph.edges), len(graph.edges))
    law = SampledLaws(kept, alpha, fan_out).value(roots, shrink)
    return image(law, lambda output: kept_share * output)
