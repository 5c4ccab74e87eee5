"""The quantities that the earlier algorithms estimate, and the bounds that they rest on."""

from fractions import Fraction

from dicut_reference.comparison import Comparison, at_least, at_most
from dicut_reference.cuts import Assignment, max_value, value
from dicut_reference.graphs import Graph, degree, in_degree, out_degree
from dicut_spec import bias_formulas as formulas
from dicut_spec.arithmetic import quotient


def surplus(graph: Graph, v: int) -> int:
    """Out-degree less in-degree."""
    return out_degree(graph, v) - in_degree(graph, v)


def bias(graph: Graph, v: int) -> Fraction:
    """In [−1, 1], and 0 at an isolated vertex."""
    return Fraction(quotient(surplus(graph, v), degree(graph, v)))


def total_bias(graph: Graph) -> Fraction:
    """B: the mean of the absolute bias over the ends of the edges.

    >>> total_bias(Graph.of([(0, 1), (1, 2)]))
    Fraction(1, 2)
    """
    return Fraction(sum(abs(surplus(graph, v)) for v in graph.vertices), 2 * len(graph.edges))


def gvv_value(graph: Graph) -> Fraction:
    """The 2/5-approximation that the total bias gives."""
    return Fraction(formulas.gvv(total_bias(graph)))


def cgv_value(graph: Graph) -> Fraction:
    """The 4/9-approximation that the total bias gives."""
    return Fraction(formulas.cgv(total_bias(graph)))


def oblivious_assignment(graph: Graph) -> Assignment:
    """Each vertex's chance of the source side, from its bias alone."""
    return {v: formulas.selection(bias(graph, v)) for v in graph.vertices}


def oblivious_value(graph: Graph) -> Fraction:
    """What the four snapshot methods estimate."""
    return value(graph, oblivious_assignment(graph))


def relaxed_value(graph: Graph, x: Assignment) -> Fraction:
    """The objective of the LP relaxation."""
    total = sum(formulas.relaxed_edge_value(x[u], x[v]) for u, v in graph.edges)
    return Fraction(total, len(graph.edges))


def bias_ceiling(graph: Graph) -> Comparison:
    return at_most(max_value(graph), formulas.bias_ceiling(total_bias(graph)), "maxval")


def tilted_cut(graph: Graph, tilt: Fraction) -> Comparison:
    x = {v: formulas.tilted(surplus(graph, v), tilt) for v in graph.vertices}
    return at_least(value(graph, x), formulas.tilted_floor(total_bias(graph), tilt), "val")


def gvv_ratio(graph: Graph) -> list[Comparison]:
    return _approximates(graph, gvv_value(graph), formulas.GVV_RATIO)


def cgv_ratio(graph: Graph) -> list[Comparison]:
    return _approximates(graph, cgv_value(graph), formulas.CGV_RATIO)


def oblivious_ratio(graph: Graph) -> list[Comparison]:
    return _approximates(graph, oblivious_value(graph), formulas.OBLIVIOUS_RATIO)


def half_integral_rounding(graph: Graph, x: Assignment) -> list[Comparison]:
    relaxed, real = relaxed_value(graph, x), value(graph, x)
    return [at_least(relaxed, real, "LP"), at_most(relaxed, 2 * real, "LP")]


def _approximates(graph: Graph, output: Fraction, ratio: Fraction) -> list[Comparison]:
    best = max_value(graph)
    return [at_least(output, ratio * best, "output"), at_most(output, best, "output")]
