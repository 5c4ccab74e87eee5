"""How close the sampled estimates come to pos, with α, the fan-out D and the tolerances free.

Each lemma is checked against the exact law. The paper's own versions follow from these by the
inequalities between its constants.
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction

from dicut_reference.comparison import Comparison, at_most
from dicut_reference.cuts import Assignment, value
from dicut_reference.distributions import Law, combine, image, probability, sample_mean, uniform
from dicut_reference.graphs import ColoredGraph, Edge, Graph
from dicut_reference.positions import edge_parts, pos, vertex_quantities
from dicut_reference.probability_facts import (
    error,
    hoeffding_tail,
    is_accurate,
    mean,
    mean_from_tail,
)
from dicut_reference.sampled_positions import SampledLaws
from dicut_spec import formulas


class Estimates:
    """The laws of the estimates on one coloured graph, beside what they estimate."""

    def __init__(self, colored: ColoredGraph, alpha: Fraction, fan_out: int) -> None:
        self.colored, self.alpha, self.fan_out = colored, alpha, fan_out
        self.laws = SampledLaws(colored, alpha, fan_out)
        self.pos = pos(colored, alpha)
        self.at = {v: vertex_quantities(colored, v, self.pos, alpha) for v in self.pos}
        self.parts = {v: edge_parts(colored, v) for v in self.pos}

    def bias(self, vertices: Iterable[int]) -> Fraction:
        """b: the furthest that the mean of P is from pos at any of these vertices."""
        return max(abs(mean(self.laws.pos[u]) - self.pos[u]) for u in vertices)

    def lower(self, v: int) -> tuple[int, ...]:
        return self.parts[v].in_low + self.parts[v].out_low

    def edge_value(self, edge: Edge) -> Fraction:
        return Fraction(formulas.edge_value(self.pos[edge[0]], self.pos[edge[1]]))

    def ends_are_accurate(self, edge: Edge, delta: Fraction) -> bool:
        return all(is_accurate(self.laws.pos[v], self.pos[v], delta) for v in edge)

    def __str__(self) -> str:
        return f"{self.colored}, α = {self.alpha}, D = {self.fan_out}"


def _excess(law: Law, target: Fraction, unit: Fraction | int, bias: Fraction | int) -> Law:
    """The t at which the error is unit·(b + t)."""
    return image(error(law, target), lambda distance: distance / unit - bias)


def sampled_pos_mean(run: Estimates, v: int, delta: Fraction) -> Comparison | None:
    return mean_from_tail(run.laws.pos[v], run.pos[v], delta)


def neighbor_sample_concentration(run: Estimates, v: int) -> Iterator[Comparison]:
    """The mean of pos over D sampled lower neighbours is near its mean over all of them."""
    for lower in filter(None, (run.parts[v].in_low, run.parts[v].out_low)):
        one_draw = uniform(run.pos[u] for u in lower)
        sampled = sample_mean(one_draw, run.fan_out)
        yield from hoeffding_tail(error(sampled, mean(one_draw)), 2, run.fan_out)


def sampled_z_accuracy(run: Estimates, v: int) -> Iterator[Comparison]:
    """Z misses z by (b + t) for each of its edges with probability at most 2·exp(−2Dt²)."""
    for law, z, lower in (
        (run.laws.z_in[v], run.at[v].z_in, run.parts[v].in_low),
        (run.laws.z_out[v], run.at[v].z_out, run.parts[v].out_low),
    ):
        if lower:
            yield from hoeffding_tail(_excess(law, z, len(lower), run.bias(lower)), 2, run.fan_out)


def sampled_z_difference(run: Estimates, v: int) -> Iterator[Comparison]:
    """The same of Z_in − Z_out, with twice the probability."""
    if lower := run.lower(v):
        law = combine(run.laws.z_in[v], run.laws.z_out[v], lambda z_in, z_out: z_in - z_out)
        excess = _excess(law, run.at[v].z_in - run.at[v].z_out, len(lower), run.bias(lower))
        yield from hoeffding_tail(excess, 4, run.fan_out)


def sampled_pos_accuracy(run: Estimates, v: int) -> Iterator[Comparison]:
    """P misses pos by (b + t)/α with probability at most 4·exp(−2Dt²)."""
    if lower := run.lower(v):
        excess = _excess(run.laws.pos[v], run.pos[v], 1 / run.alpha, run.bias(lower))
        yield from hoeffding_tail(excess, 4, run.fan_out)


def sampled_edge_accuracy(run: Estimates, edge: Edge, delta: Fraction) -> Comparison | None:
    """The paper allows an error of 5δ. 2δ is enough, and can fail at sizes that can be run."""
    if not run.ends_are_accurate(edge, delta):
        return None
    errors = error(run.laws.edge(edge), run.edge_value(edge))
    return at_most(probability(errors, lambda miss: miss >= 2 * delta), 2 * delta, "Pr[miss]")


def sampled_edge_mean(run: Estimates, edge: Edge, delta: Fraction) -> Comparison | None:
    """Likewise 4δ, for the paper's 10δ."""
    if not run.ends_are_accurate(edge, delta):
        return None
    return at_most(abs(mean(run.laws.edge(edge)) - run.edge_value(edge)), 4 * delta, "bias")


def edge_sample_concentration(graph: Graph, x: Assignment, roots: int) -> Iterator[Comparison]:
    one_root = uniform(Fraction(formulas.edge_value(x[u], x[v])) for u, v in graph.edges)
    return hoeffding_tail(error(sample_mean(one_root, roots), value(graph, x)), 2, roots)


def sampled_value_accuracy(run: Estimates, roots: int) -> Iterator[Comparison]:
    """Before shrinking, the mean over R roots misses val(pos) by b + t as seldom as Hoeffding's."""
    graph = run.colored.graph
    bias = max(abs(mean(run.laws.edge(edge)) - run.edge_value(edge)) for edge in graph.edges)
    return hoeffding_tail(_excess(run.laws.value(roots), value(graph, run.pos), 1, bias), 2, roots)
