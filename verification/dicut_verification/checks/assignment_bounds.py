"""Checks of the upper bound, of pos at a depth, and of the ratio of a local rule."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import product

from hypothesis import strategies as st

from dicut_reference import graph_facts, positions
from dicut_reference.comparison import Comparison
from dicut_reference.graphs import ColoredGraph
from dicut_spec import formulas
from dicut_spec.arithmetic import Number, where
from dicut_verification.checks.small_graphs import LARGER, larger_colored_graphs, size
from dicut_verification.engine.cases import Case, Domain
from dicut_verification.engine.kinds import Context, exhaustive, generated
from dicut_verification.instances import strategies
from dicut_verification.instances.enumeration import (
    colored_multigraphs,
    colorings,
    distinct_multigraphs,
    grid,
)
from dicut_verification.proofs.smt.kind import proof
from dicut_verification.proofs.smt.lemmas import obligations
from dicut_verification.proofs.smt.local_rules import rule_obligations
from dicut_verification.proofs.smt.solver import Obligation
from dicut_verification.proofs.smt.telescoping import ANY_RULE, UPPER_BOUND


def _greedy(a_in: Number, a_out: Number) -> Number:
    return where(a_out >= a_in, 1, 0)


_RULES = ((formulas.truncated_ratio, 2), (_greedy, 1))


def _rules_qualify() -> list[Obligation]:
    return [step for rule, factor in _RULES for step in rule_obligations(rule, factor)]


def _rules_earn_their_ratios(colored: ColoredGraph) -> Iterator[Comparison]:
    return (graph_facts.local_rule_ratio(colored, rule, factor) for rule, factor in _RULES)


def _colored_graphs(context: Context) -> Domain:
    limits = context.pick((3, 4), (4, 5))
    cases = ((colored,) for colored in colored_multigraphs(*limits))
    return Domain(f"{size(*limits)}, every proper colouring", cases)


def _at_one_alpha(context: Context) -> Domain:
    graphs = _colored_graphs(context)
    return Domain(f"{graphs.scope}, α = 1/10", ((*case, Fraction(1, 10)) for case in graphs.cases))


def _any_coloring_and_assignment(context: Context) -> Domain:
    limits = context.pick((3, 2), (3, 5))
    cases = (
        (graph, colors, dict(enumerate(x)))
        for graph in distinct_multigraphs(*limits)
        for colors in colorings(graph, 3)
        for x in product(grid(2), repeat=len(graph.vertices))
    )
    return Domain(f"{size(*limits)}, every colouring, every assignment in halves", cases)


@st.composite
def _larger_assignments(draw: st.DrawFn) -> Case:
    graph = draw(strategies.graphs())
    return graph, draw(strategies.colorings(graph)), draw(strategies.assignments(graph))


CHECKS = (
    proof(
        "assignment-upper-bound",
        "graphs of every size, every colouring, every fractional assignment",
        lambda: obligations(*UPPER_BOUND),
        [positions.upper_bound, formulas.worst_loss],
    ),
    exhaustive(
        "assignment-upper-bound",
        graph_facts.assignment_bounds_max_value,
        _any_coloring_and_assignment,
    ),
    generated(
        "assignment-upper-bound",
        graph_facts.assignment_bounds_max_value,
        LARGER,
        _larger_assignments,
    ),
    exhaustive(
        "pos-at-depth",
        graph_facts.depth_reaches_pos,
        _at_one_alpha,
        [positions.pos_at_depth, graph_facts.depth_reaches_pos],
    ),
    generated("pos-at-depth", graph_facts.depth_reaches_pos, LARGER, larger_colored_graphs),
    proof(
        "local-rule-ratio",
        "graphs of every size, every rule, every c ≥ 0",
        lambda: obligations(*ANY_RULE),
        [formulas.gain, formulas.worst_loss, formulas.rule_ratio],
    ),
    proof(
        "local-rule-ratio", "pos has c = 2, and the greedy rule c = 1", _rules_qualify, whole=False
    ),
    exhaustive(
        "local-rule-ratio",
        _rules_earn_their_ratios,
        _colored_graphs,
        [graph_facts.local_rule_ratio],
    ),
)
