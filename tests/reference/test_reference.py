"""The definitions and algorithms, against values computed elsewhere or worked out on paper."""

import json
from collections import Counter
from fractions import Fraction as F
from pathlib import Path
from random import Random

import pytest

from dicut_reference import distributions, graphs
from dicut_reference.comparison import at_least, at_most, equal, less_than, show
from dicut_reference.cuts import best_cut, max_value, value
from dicut_reference.distributions import law_of, uniform
from dicut_reference.graphs import ColoredGraph, Graph
from dicut_reference.passes import MeteredStream, streamed_multipass, streamed_pos
from dicut_reference.positions import pos, pos_at_depth, upper_bound
from dicut_reference.sampled_positions import (
    SampledLaws,
    independent_draws,
    multipass,
    multipass_law,
    sampled_pos,
)
from dicut_spec import formulas
from dicut_verification.engine import binomial

GOLDEN = json.loads((Path(__file__).parents[1] / "data/golden/pos.json").read_text())
TRIANGLE = ColoredGraph.of([(0, 1), (1, 2), (2, 0)], [1, 2, 3])
FORK = ColoredGraph.of([(0, 2), (2, 1), (1, 2)], [1, 1, 2])


def test_there_are_42_golden_cases():
    assert len(GOLDEN) == 42


@pytest.mark.parametrize("case", GOLDEN, ids=lambda case: case["name"])
def test_golden_values(case):
    colored, alpha = ColoredGraph.of(case["edges"], case["colouring"]), F(case["alpha"])
    placed = pos(colored, alpha)
    assert [placed[v] for v in range(case["n"])] == [F(each) for each in case["pos"]]
    assert value(colored.graph, placed) == F(case["val"])
    assert max_value(colored.graph) == F(case["maxval"])
    assert pos_at_depth(colored, case["k"] - 1, alpha) == placed
    assert pos(colored, alpha, formulas.truncated_ratio) == placed
    assert {v: sampled_pos(colored, v, alpha, list) for v in placed} == placed


def test_a_positive_alpha_can_fall_below_a_half():
    cycle = ColoredGraph.of([(0, 1), (1, 2), (2, 3), (3, 0)], [1, 2, 3, 4])
    assert value(cycle.graph, pos(cycle, F(1, 10))) == F(29279, 117128)


def test_each_depth_sees_one_colour_further():
    path = ColoredGraph.of([(0, 1), (1, 2), (2, 3), (3, 2)], [1, 2, 3, 4])
    assert pos_at_depth(path, 0) == {0: 1, 1: F(1, 2), 2: F(1, 4), 3: 1}
    assert pos_at_depth(path, 1) == {0: 1, 1: 0, 2: F(1, 4), 3: 1}
    assert pos_at_depth(path, 2) == {0: 1, 1: 0, 2: F(1, 2), 3: 1}


def test_a_rule_replaces_the_last_step():
    def greedy(a_in, a_out):
        return int(a_out >= a_in)

    assert pos(TRIANGLE, rule=greedy) == {0: 1, 1: 0, 2: 1}
    assert pos_at_depth(TRIANGLE, 0, rule=greedy) == {0: 1, 1: 1, 2: 1}


def test_upper_bound_counts_the_cut_the_losses_and_the_dropped_edges():
    graph, x = Graph.of([(0, 1), (1, 2), (2, 0)]), {0: F(1, 4), 1: F(1, 2), 2: 1}
    # The kept edges cut 1/8 + 3/4, the vertices may lose 3/4, 1/8 and 0, and 1→2 is dropped.
    assert upper_bound(graph, {0: 1, 1: 2, 2: 2}, x) == (F(7, 8) + F(7, 8) + 1) / 3


def test_graphs_refuse_what_the_definitions_exclude():
    for edge in ((0, 0), (0, 2), (2, 0)):
        message = f"^the edge {edge[0]}→{edge[1]} must join two different vertices of the graph$"
        with pytest.raises(ValueError, match=message):
            Graph((0, 1), (edge,))
    with pytest.raises(ValueError, match=r"^both ends of the edge 0→1 have colour 2$"):
        ColoredGraph.of([(0, 1)], [2, 2])


def test_graph_helpers():
    assert ColoredGraph.of([(0, 1)], [1, 2, 1]).graph.vertices == (0, 1, 2)
    assert graphs.max_degree(Graph.of([])) == 0
    wheel = Graph.of([(0, 1), (1, 2), (2, 0), (3, 0), (3, 1)])
    assert graphs.greedy_coloring(wheel).colors == {0: 1, 1: 2, 2: 3, 3: 3}
    assert best_cut(Graph.of([(0, 1), (2, 1)])) == {0: 1, 1: 0, 2: 1}
    assert hash(TRIANGLE) == hash(ColoredGraph(TRIANGLE.graph, dict(TRIANGLE.colors)))


def test_comparisons_give_both_sides_and_the_slack():
    made = [at_most(1, 3, "a"), less_than(3, 3, "b"), at_least(1, 3, "c"), equal(3, 3, "d")]
    assert [str(each) for each in made] == ["a: 1 ≤ 3", "b: 3 < 3", "c: 1 ≥ 3", "d: 3 = 3"]
    assert [bool(each) for each in made] == [True, False, False, True]
    assert [each.slack for each in made] == [2, 0, -2, None]
    bare = [make(3, 3) for make in (at_most, less_than, at_least, equal)]
    assert [str(each) for each in bare if each] == ["3 ≤ 3", "3 ≥ 3", "3 = 3"]
    assert str(bare[1]) == "3 < 3"


def test_show_rounds_only_what_is_too_long_to_read():
    assert show({1: [F(1, 2), 10**18], 2: (-(10**18) - 1,)}) == (
        "{1: (1/2, 1000000000000000000), 2: (≈-1.000000e+18)}"
    )
    assert show(F(10**5000, 3)) == "≈3.333333e+4999"


def test_distribution_helpers():
    assert distributions.collect([("a", F(1)), ("a", F(-1)), ("b", F(1))]) == {"b": 1}
    assert distributions.normalize({0: F(1), 1: F(3)}) == {0: F(1, 4), 1: F(3, 4)}
    coin = uniform([F(0), F(1)])
    assert distributions.sample_mean(coin, 2) == {0: F(1, 4), F(1, 2): F(1, 2), 1: F(1, 4)}
    assert distributions.with_replacement(uniform("aab"), 2)["a", "b"] == F(2, 9)
    assert law_of(lambda below: below(2) + below(3)) == uniform([0, 1, 2, 1, 2, 3])


@pytest.mark.parametrize("fan_out", [1, 3, 5])
def test_at_alpha_zero_sampling_need_not_converge(fan_out):
    colored = ColoredGraph.of([(0, 2), (0, 2), (2, 0), (2, 1)], [1, 1, 2])
    assert SampledLaws(colored, 0, fan_out).pos[2] == {0: F(1, 2), 1: F(1, 2)}


def test_random_runs_follow_the_exact_law():
    draw = independent_draws(Random(0), 2)
    seen = Counter(sampled_pos(FORK, 2, 1, draw) for _ in range(400))
    law = SampledLaws(FORK, 1, 2).pos[2]
    assert law == {0: F(3, 4), F(1, 6): F(1, 4)}
    assert all(binomial.rate_equals(seen[outcome], 400, mass) for outcome, mass in law.items())


def test_the_three_forms_of_the_algorithm_have_one_law():
    graph, colors = Graph.of([*FORK.graph.edges, (0, 1)]), FORK.colors
    alpha, shrink = F(1, 2), F(1, 10)

    def streamed(below):
        return streamed_multipass(MeteredStream(graph.edges), colors, alpha, shrink, 2, 1, below)

    def whole(below):
        def draws(count):
            return lambda population: [population[below(len(population))] for _ in range(count)]

        return multipass(graph, colors, alpha, shrink, draws(2), draws(1))

    law = multipass_law(graph, colors, alpha, shrink, 2, 1)
    assert law_of(streamed) == law_of(whole) == law
    assert max(law) == F(3, 4) * F(9, 10)


def test_passes_and_words_are_counted():
    stream = MeteredStream(TRIANGLE.graph.edges)
    assert streamed_pos(stream, TRIANGLE.colors, [1], 0, 3, Random(0).randrange) == [F(1, 2)]
    # One call at vertex 1, and three at vertex 0, each with a vertex, 4 counters and 6 slots.
    assert (stream.passes, stream.words) == (2, 44)
    stream = MeteredStream([(0, 1)])
    assert streamed_multipass(stream, {0: 1, 1: 2}, 0, 0, 3, 1, Random(0).randrange) == 1
    assert (stream.passes, stream.words) == (3, 8 + 9 * 7)
