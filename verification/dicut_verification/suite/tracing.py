"""The proof that pos is a ½-approximation, followed step by step on one small graph."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from dicut_reference import telescoping
from dicut_reference.comparison import Comparison, at_least
from dicut_reference.cuts import Assignment, value
from dicut_reference.graphs import ColoredGraph
from dicut_spec import formulas
from dicut_spec.display import Shown
from dicut_verification.oracles.brute_force import brute_force


@dataclass(frozen=True)
class TraceStep:
    """Step j moves one vertex to pos. `optimal`, `zero` and `one` are the values of pre_j.

    Like them, the loss, the gain and the slacks are shares of the edges.
    """

    j: int
    vertex: str
    color: int
    side: int
    a_in: Fraction
    a_out: Fraction
    pos: Fraction
    optimal: Fraction
    zero: Fraction
    one: Fraction
    loss: Fraction
    gain: Fraction
    piece_opt_slack: Fraction
    telescope_slack: Fraction


@dataclass(frozen=True)
class Trace(Shown):
    """Before the first step, pre_0 is worth `max_value` from the best cut, and 0 from the others.

    `slack` is by how much `value`, which is val(pos), exceeds (½ − α)·maxval.
    """

    edges: int
    alpha: Fraction
    max_value: Fraction
    value: Fraction
    slack: Fraction
    steps: tuple[TraceStep, ...]
    notes: tuple[str, ...]


def traced(
    colored: ColoredGraph, alpha: Fraction, labels: Sequence[str], notes: tuple[str, ...]
) -> Trace:
    graph = colored.graph
    walk = telescoping.Telescope(colored, alpha)
    sources = brute_force(graph.edges).sources
    best = {v: int(v in sources) for v in graph.vertices}
    earned, optimum = value(graph, walk.pos), value(graph, best)
    return Trace(
        edges=len(graph.edges),
        alpha=alpha,
        max_value=optimum,
        value=earned,
        slack=_slack(at_least(earned, formulas.half_ratio(alpha) * optimum)),
        steps=tuple(_step(walk, j, best, labels) for j in walk.steps),
        notes=notes,
    )


def _step(
    walk: telescoping.Telescope, j: int, best: Assignment, labels: Sequence[str]
) -> TraceStep:
    w, edges = walk.moved(j), len(walk.colored.graph.edges)
    return TraceStep(
        j=j,
        vertex=labels[w],
        color=walk.colored.colors[w],
        side=int(best[w]),
        a_in=Fraction(walk.at[w].a_in),
        a_out=Fraction(walk.at[w].a_out),
        pos=walk.pos[w],
        optimal=walk.cut(j, best) / edges,
        zero=walk.cut(j, walk.zero) / edges,
        one=walk.cut(j, walk.one) / edges,
        loss=walk.loss(j, best) / edges,
        gain=walk.gain(j) / edges,
        piece_opt_slack=_slack(telescoping.piece_opt(walk, j, best)) / edges,
        telescope_slack=_slack(telescoping.telescope_step(walk, j, best)) / edges,
    )


def _slack(inequality: Comparison) -> Fraction:
    assert inequality.slack is not None
    return Fraction(inequality.slack)
