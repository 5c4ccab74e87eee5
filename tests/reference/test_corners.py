"""Cases that the checks pass over, though a wrong reference would differ on them."""

from decimal import Context
from fractions import Fraction as F
from typing import NamedTuple

from dicut_reference import graph_facts
from dicut_reference import probability_facts as facts
from dicut_reference.comparison import show
from dicut_reference.distributions import total_variation, uniform
from dicut_reference.graphs import ColoredGraph, Graph
from dicut_reference.passes import MeteredStream, Reservoir, streamed_multipass

HALF = F(1, 2)


def test_rounding_down_takes_the_worse_side_even_where_that_is_the_source_side():
    # Vertex 0 cuts two edges from the sink side, and one from the source side.
    down, up = graph_facts.rounding(Graph.of([(1, 0), (1, 0), (0, 2)]), {0: HALF, 1: 1, 2: 0})
    assert (down.left, down.right, up.left) == (0, HALF, F(2, 3))


def test_rounding_down_is_greedy_and_need_not_reach_zero():
    # Vertex 0 joins the source side to spare two edges, and vertex 2 the sink side likewise.
    graph = Graph.of([(1, 0), (1, 0), (0, 2), (2, 3), (2, 3)])
    down, _ = graph_facts.rounding(graph, {0: HALF, 1: 1, 2: HALF, 3: 0})
    assert down.left == F(1, 5)


def test_a_local_rule_runs_at_alpha_zero():
    seen = []

    def rule(a_in, a_out):
        seen.append((a_in, a_out))
        return 1

    graph_facts.local_rule_ratio(ColoredGraph.of([(0, 1)], [1, 2]), rule, 1)
    assert seen == [(0, 1), (1, -1)]


def test_decay_stays_below_the_exponential_when_the_exponent_must_be_rounded():
    precise = Context(prec=50)
    exact = F(precise.exp(precise.divide(-100, 3)))
    assert exact * (1 - F(1, 10**12)) < facts.decay(F(100, 3)) < exact


def test_a_tail_bound_needs_a_positive_t_and_a_bound_below_one(monkeypatch):
    assert not list(facts.hoeffding_tail(uniform([F(0)]), 1, 1))
    monkeypatch.setattr(facts, "decay", lambda exponent: HALF)
    assert not list(facts.hoeffding_tail(uniform([F(1)]), 2, 1))


def test_a_miss_of_exactly_delta_is_a_miss():
    assert not facts.is_accurate(uniform([HALF]), F(1, 4), F(1, 4))


def test_the_distance_between_no_weights_is_exact():
    assert repr(total_variation({}, {})) == "Fraction(0, 1)"


def test_a_named_tuple_is_shown_with_its_names():
    class Point(NamedTuple):
        x: int

    assert show(Point(1)) == "Point(x=1)"


def test_a_slot_takes_the_new_item_when_it_draws_zero():
    draws = iter([0, 0, 0, 1])
    reservoir = Reservoir(2, lambda size: next(draws))
    reservoir.offer("old")
    reservoir.offer("new")
    assert reservoir.sample == ["new", "old"]


def test_the_words_of_two_runs_on_one_stream_add_up():
    stream, words = MeteredStream([(0, 1)]), []
    for _ in range(2):
        streamed_multipass(stream, {0: 1, 1: 2}, 0, 0, 1, 1, lambda size: 0)
        words.append(stream.words)
    assert words[1] == 2 * words[0] > 0
