"""Cases that the checks pass over, though a wrong reference would differ on them."""

from fractions import Fraction as F

from dicut_reference import graph_facts
from dicut_reference.graphs import ColoredGraph, Graph

HALF = F(1, 2)


def test_rounding_down_takes_the_worse_side_even_where_that_is_the_source_side():
    # Vertex 0 cuts two edges from the sink side, and one from the source side.
    down, up = graph_facts.rounding(Graph.of([(1, 0), (1, 0), (0, 2)]), {0: HALF, 1: 1, 2: 0})
    assert (down.left, down.right, up.left) == (0, HALF, F(2, 3))


def test_a_local_rule_runs_at_alpha_zero():
    seen = []

    def rule(a_in, a_out):
        seen.append((a_in, a_out))
        return 1

    graph_facts.local_rule_ratio(ColoredGraph.of([(0, 1)], [1, 2]), rule, 1)
    assert seen == [(0, 1), (1, -1)]
