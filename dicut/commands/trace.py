"""`dicut.trace`: the proof that pos is a ½-approximation, followed on one small graph."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Unpack

from dicut_reference import telescoping
from dicut_reference.comparison import Comparison, at_least
from dicut_reference.cuts import Assignment, value
from dicut_reference.graphs import ColoredGraph, Graph, greedy_coloring
from dicut_spec import formulas
from dicut_spec.errors import InputError
from dicut_streaming.reading import GraphInput, ReadOptions, load_graph
from dicut_verification.oracles.brute_force import brute_force

# The trace needs a best cut, which it finds by trying them all.
MAX_VERTICES = 24
MAX_EDGES = 10_000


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
class Trace:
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


def trace(
    graph: GraphInput,
    *,
    coloring: Mapping[str, int] | Mapping[int, int] | None = None,
    alpha: Fraction | float | str = 0,
    **reading: Unpack[ReadOptions],
) -> Trace:
    """Walk a best cut, all 0 and all 1 to pos, and give each inequality's exact slack.

    `coloring` maps each label to its colour. Without it, the graph is coloured greedily.

    >>> tight = trace([(0, 1), (1, 0)])
    >>> print(tight.value, tight.max_value, tight.slack)
    1/4 1/2 0
    """
    exact_alpha = _exact(alpha)
    loaded = load_graph(graph, **reading)
    if len(loaded.labels) > MAX_VERTICES or len(loaded.edges) > MAX_EDGES:
        raise InputError(
            f"trace takes at most {MAX_VERTICES} vertices and {MAX_EDGES:,} edges, and the graph "
            f"has {len(loaded.labels):,} and {len(loaded.edges):,}: try `dicut check --graph`"
        )
    small = Graph.of(loaded.edges.tolist())
    colored = (
        greedy_coloring(small) if coloring is None else _colored(small, loaded.labels, coloring)
    )
    walk = telescoping.Telescope(colored, exact_alpha)
    sources = brute_force(loaded.edges).sources
    best = {v: int(v in sources) for v in small.vertices}
    earned, optimum = value(small, walk.pos), value(small, best)
    return Trace(
        edges=len(small.edges),
        alpha=exact_alpha,
        max_value=optimum,
        value=earned,
        slack=_slack(at_least(earned, formulas.half_ratio(exact_alpha) * optimum)),
        steps=tuple(_step(walk, j, best, loaded.labels) for j in walk.steps),
        notes=loaded.notes,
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


def _exact(alpha: Fraction | float | str) -> Fraction:
    """Through its text, so that 0.1 means 1/10."""
    refusal = InputError(
        f"alpha must be a number from 0 up with at most 18 digits, such as 1/10, not {alpha!r}"
    )
    # Fraction would expand an exponent like 1e999999999 in full.
    if len(str(alpha).lower().partition("e")[2].lstrip("+-")) > 2:
        raise refusal
    try:
        exact = Fraction(str(alpha))
    except (ValueError, ZeroDivisionError):
        raise refusal from None
    if exact < 0 or max(exact.numerator, exact.denominator) > 10**18:
        raise refusal
    return exact


def _colored(
    graph: Graph, labels: Sequence[str], colors: Mapping[str, int] | Mapping[int, int]
) -> ColoredGraph:
    by_label = {str(label): color for label, color in colors.items()}
    if missing := [label for label in labels if label not in by_label]:
        raise InputError(f"the colouring leaves out the vertex {missing[0]!r}")
    coloring = {v: by_label[label] for v, label in enumerate(labels)}
    for u, v in graph.edges:
        if coloring[u] == coloring[v]:
            raise InputError(
                f"the colouring is not proper: {labels[u]!r} and {labels[v]!r} are joined, "
                f"and both have colour {coloring[u]}"
            )
    return ColoredGraph(graph, coloring)
