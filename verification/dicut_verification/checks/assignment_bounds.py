"""Checks of the upper bound, of pos at a depth, and of the ratio of a local rule."""

from collections.abc import Iterator
from random import Random

from dicut_reference import graph_facts, positions
from dicut_reference.comparison import Comparison
from dicut_reference.graphs import ColoredGraph
from dicut_spec import formulas
from dicut_spec.arithmetic import Number, where
from dicut_verification.engine.cases import Domain
from dicut_verification.engine.kinds import Context, sampled
from dicut_verification.engine.quantifiers import Each
from dicut_verification.engine.ranging import BRIEF_SEARCH, ranged
from dicut_verification.engine.twins import edited, instead, tightened
from dicut_verification.instances.assorted import any_coloring, assignment, assorted_graphs
from dicut_verification.instances.choices import (
    assignments,
)
from dicut_verification.instances.enumeration import (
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


def _larger_assignments(context: Context, rng: Random) -> Domain:
    graphs = (each.graph for each in assorted_graphs(rng, context.pick(24, 500), 8))
    cases = ((graph, any_coloring(rng, graph), assignment(rng, graph)) for graph in graphs)
    return Domain("paths, hubs and multigraphs with up to 8 vertices", cases)


def _trap(_: Context, __: Random) -> Domain:
    trap = ColoredGraph.of([(0, 1)] * 4 + [(1, 0)] * 5 + [(2, 1)] * 9, [1, 2, 3])
    return Domain("a graph on which the greedy rule earns 5/13 of the best cut", [(trap,)])


CHECKS = (
    proof(
        "assignment-upper-bound",
        "graphs of every size, every colouring, every fractional assignment",
        lambda: obligations(*UPPER_BOUND),
        [positions.upper_bound, formulas.worst_loss],
    ),
    *ranged(
        "assignment-upper-bound",
        graph_facts.assignment_bounds_max_value,
        tightened("maxval"),
        *(
            edited(f"without {term}", positions.upper_bound, old, "")
            for term, old in [
                ("the monochromatic edges", " + monochromatic"),
                ("the losses", " + losses"),
                ("the value of x", "cut_edges(kept.graph, x) + "),
            ]
        ),
        up_to=((3, 2), (3, 5)),
        work=BRIEF_SEARCH,
        each=Each(
            "every colouring in 3 colours, every assignment in halves",
            colors=lambda graph: assignments(graph.vertices, (1, 2, 3)),
            x=lambda graph: assignments(graph.vertices, grid(2)),
        ),
    ),
    sampled("assignment-upper-bound", graph_facts.assignment_bounds_max_value, _larger_assignments),
    *ranged(
        "pos-at-depth",
        graph_facts.depth_reaches_pos,
        edited("one step fewer", positions.pos_at_depth, "range(depth + 1)", "range(depth)"),
        up_to=((3, 3), (4, 5)),
        runs=[positions.pos_at_depth, graph_facts.depth_reaches_pos],
    ),
    proof(
        "local-rule-ratio",
        "graphs of every size, every rule, every c ≥ 0",
        lambda: obligations(*ANY_RULE),
        [formulas.gain, formulas.worst_loss, formulas.rule_ratio],
    ),
    proof(
        "local-rule-ratio", "pos has c = 2, and the greedy rule c = 1", _rules_qualify, whole=False
    ),
    *ranged(
        "local-rule-ratio",
        _rules_earn_their_ratios,
        tightened("val"),
        up_to=((3, 3), (4, 5)),
        runs=[graph_facts.local_rule_ratio],
    ),
    sampled("local-rule-ratio", _rules_earn_their_ratios, _trap).refuting(
        instead(
            "the greedy rule has c = 2",
            lambda colored: graph_facts.local_rule_ratio(colored, _greedy, 2),
        ),
    ),
)
