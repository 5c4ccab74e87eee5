"""What both methods say in the end, and their answer when they hold the whole stream."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from dicut_streaming.edges import Counts, Reals
from dicut_streaming.parts import oblivious
from dicut_streaming.parts.enclosure import HELD_WHOLE, RANDOM_CUT, enclosure
from dicut_streaming.parts.method import Bounds
from dicut_streaming.parts.neighborhoods import counted
from dicut_streaming.parts.neighborhoods.counted import CountedGraph

_FIRST_GAIN = 0.008


def in_and_out(graph: CountedGraph) -> tuple[Counts, Counts]:
    return (
        graph.total(counted.IN_LOW, counted.IN_HIGH, counted.IN_SAME),
        graph.total(counted.OUT_LOW, counted.OUT_HIGH, counted.OUT_SAME),
    )


def end_biases(graph: CountedGraph) -> tuple[Reals, Reals]:
    """The bias of each edge's tail, and of its head."""
    inward, outward = in_and_out(graph)
    tails, heads = graph.tails, graph.heads
    return oblivious.bias(outward[tails], inward[tails]), oblivious.bias(
        outward[heads], inward[heads]
    )


def oblivious_cut(graph: CountedGraph) -> Reals:
    """Each edge's chance of being cut by the oblivious rule."""
    return oblivious.cut_terms(*end_biases(graph))


def bias_losses(graph: CountedGraph) -> Reals:
    """`CountedGraph.losses` with every edge split evenly, which gives the bound (1 + B)/2."""
    return np.asarray(np.minimum(*in_and_out(graph)) / 2)


def worth_a_step(standard_error: float, depth: int) -> bool:
    """Whether a step's noise is below its usual gain, which falls about fourfold each time."""
    return standard_error <= _FIRST_GAIN * 0.25 ** (depth - 1)


def depth_note(depth: int, colors: int) -> str:
    cut = "pos" if depth >= colors - 1 else f"the depth-{depth} approximation to pos"
    return f"the estimate is for {cut}, with {colors} colours"


def answer(estimate: float, lower: float, upper: float, notes: Iterable[str]) -> Bounds:
    """The bounds, with an estimate that weights may have thrown out of range cut back too."""
    bounds = enclosure(estimate, lower, upper, "proved")
    estimate = min(max(0.0, estimate), bounds.upper)
    if bounds.lower > max(estimate, RANDOM_CUT):
        notes = [*notes, "the lower bound exceeds the estimate, as it takes the best of two cuts"]
    return replace(bounds, estimate=estimate, notes=tuple(notes))


def exact_answer(
    graph: CountedGraph, depth: int | None, colors: int, paper: bool, notes: Iterable[str] = ()
) -> Bounds:
    """The bounds from a whole graph, which hold with certainty.

    The estimate of the paper's mode leaves out the edges within a colour.
    """
    edges = len(graph.tails)
    x = graph.assignment(depth)
    cut = graph.cut(x)
    lower = max(cut.sum(), oblivious_cut(graph).sum()) / edges
    # A loss is added up edge by edge, so its rounding error grows with the degree.
    losses = graph.losses(x) * (1 - np.finfo(np.float64).eps * graph.degrees())
    upper = 1 - max(losses.sum(), bias_losses(graph).sum()) / edges
    notes = [
        *notes,
        HELD_WHOLE,
        depth_note(colors if depth is None else depth, colors),
    ]
    estimate = (cut[graph.kept()] if paper else cut).sum() / edges
    return answer(float(estimate), float(lower), float(upper), notes)
