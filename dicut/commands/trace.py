"""`dicut.trace`: the proof that pos is a ½-approximation, followed on one small graph."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Unpack

from dicut_reference.graphs import ColoredGraph, Graph, greedy_coloring
from dicut_spec.errors import InputError
from dicut_streaming.reading import GraphInput, ReadOptions, load_graph
from dicut_verification.suite.tracing import Trace as Trace
from dicut_verification.suite.tracing import traced

# The trace needs a best cut, which it finds by trying them all.
MAX_VERTICES = 24
MAX_EDGES = 10_000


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
    return traced(colored, exact_alpha, loaded.labels, loaded.notes)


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
