"""Both sides of every lemma at one instance, so that none can be loosened unnoticed."""

import math
from fractions import Fraction as F

import pytest

from dicut_reference import graph_facts, streaming_facts, telescoping
from dicut_reference import probability_facts as facts
from dicut_reference import sampling_accuracy as accuracy
from dicut_reference.distributions import uniform
from dicut_reference.graphs import ColoredGraph, Graph
from dicut_spec import formulas
from dicut_verification.checks.small_graphs import EXAMPLE
from dicut_verification.engine.cases import comparisons

PATH = Graph.of([(0, 1), (1, 2)])
TRIANGLE = ColoredGraph.of([(0, 1), (1, 2), (2, 0)], [1, 2, 3])
FAIR, SKEWED = uniform([0, 1]), uniform([0, 1, 1, 1])
COIN = uniform([F(0), F(1)])


def lines(verdict):
    return [str(each) for each in comparisons(verdict)]


def assert_tails(verdict, factor, draws, tails):
    """`tails` maps each t whose bound is below 1 to the probability of reaching it."""
    found = comparisons(verdict)
    assert [(each.label, each.left, each.relation) for each in found] == [
        (f"the tail from t = {t}", tail, "≤") for t, tail in tails.items()
    ]
    bounds = [factor * math.exp(-2 * draws * t * t) for t in tails]
    assert [float(each.right) for each in found] == pytest.approx(bounds, rel=1e-12)


def test_the_steps_of_the_telescope():
    walk, x = telescoping.Telescope(EXAMPLE, F(1, 2)), {0: 0, 1: 0, 2: 1, 3: 0}
    assert (list(walk.steps), walk.moved(3)) == ([1, 2, 3, 4], 2)
    assert lines(telescoping.pos_as_truncated_ratio(walk, 3)) == ["pos(2): 4/11 = 4/11"]
    assert lines(telescoping.piece(walk, 3, x)) == ["edges lost at vertex 2: 14/11 = 14/11"]
    assert lines(telescoping.piece_opt(walk, 3, x)) == ["edges lost at vertex 2: 14/11 ≤ 14/11"]
    assert lines(telescoping.telescope_step(walk, 3, x)) == [
        "edges gained at vertex 2: 29/11 ≥ 6/11"
    ]


def test_half_approximation():
    assert lines(
        telescoping.half_approximation(ColoredGraph(PATH, {0: 1, 1: 2, 2: 3}), F(1, 10))
    ) == [
        "val(pos): 1/2 ≥ 1/5",
        "val(pos): 1/2 ≤ 1/2",
    ]
    assert lines(telescoping.half_approximation(TRIANGLE, 0))[1] == "val(pos): 1/4 ≤ 1/3"


def test_half_approximation_runs_pos_at_its_alpha():
    # pos is (1/2, 1/4, 5/8) at α = 1, so the edges earn 3/8, 3/32 and 5/16.
    assert lines(telescoping.half_approximation(TRIANGLE, 1))[1] == "val(pos): 25/96 ≤ 1/3"


def test_the_second_width_of_the_cutoff_is_alpha_for_each_edge_downwards():
    vertex = formulas.Vertex(2, 0, 2, 3, 0, 0, F(1, 2))
    bounds = [each.right for each in telescoping.cutoff_lipschitz(vertex, F(0), F(1))]
    assert bounds == [F(1, 4), F(1, 2)]


def test_cutoff_lipschitz():
    vertex = formulas.Vertex(1, 1, 0, 3, 0, 0, F(1, 2))
    assert lines(telescoping.cutoff_lipschitz(vertex, F(-2), F(1))) == [
        "shift from -2 to 1: 1/2 ≤ 3/4",
        "shift from -2 to 1: 1/2 ≤ 6",
    ]
    assert not lines(telescoping.cutoff_lipschitz(formulas.Vertex(1, 0, 0, 0, 0, 0, 0), F(0), F(1)))


def test_facts_about_graphs():
    halves = dict.fromkeys(range(3), F(1, 2))
    assert lines(graph_facts.rounding(PATH, halves)) == [
        "rounded down: 0 ≤ 1/4",
        "rounded up: 1/2 ≥ 1/4",
    ]
    assert lines(graph_facts.quarter_bound(PATH)) == ["maxval: 1/2 ≥ 1/4"]
    assert lines(graph_facts.induced_twice(PATH, [0, 1, 2], [0, 1])) == ["{0→1} = {0→1}"]
    assert lines(graph_facts.ball_size(Graph.of([(0, 1)]), 3, 0)) == [
        "vertices in the ball: 2 ≤ 16"
    ]
    assert lines(graph_facts.ball_size(EXAMPLE.graph, 1, 0)) == ["vertices in the ball: 2 ≤ 18"]
    assert lines(graph_facts.assignment_bounds_max_value(PATH, {0: 1, 1: 2, 2: 3}, halves)) == [
        "maxval: 1/2 ≤ 3/4"
    ]
    assert lines(graph_facts.local_rule_ratio(TRIANGLE, lambda a_in, a_out: 1, 1)) == [
        "val: 0 ≥ 1/9"
    ]
    assert lines(graph_facts.depth_reaches_pos(TRIANGLE, 1)) == [
        "at depth 0: (1/2) = (1/2)",
        "at depth 1: (1/2, 1/4) = (1/2, 1/4)",
        "at depth 2: (1/2, 1/4, 5/8) = (1/2, 1/4, 5/8)",
    ]


def test_random_coloring_needs_an_independent_family():
    family = uniform([(1, 1, 1), (1, 1, 2), (1, 2, 1), (1, 2, 1)])
    assert lines(graph_facts.random_coloring(PATH, 5, family)) == [
        "Pr[share ≥ 1]: 1/4 ≤ 1/5",
        "Pr[share ≥ 1/2]: 1/2 ≤ 2/5",
    ]


def test_facts_about_distributions():
    assert lines(facts.expectation_shift(FAIR, SKEWED, [F(0), F(1, 2)])) == ["shift: 1/8 ≤ 1/4"]
    assert lines(facts.data_processing([FAIR, SKEWED], FAIR, SKEWED)) == [
        "distance after the kernel: 1/16 ≤ 1/4"
    ]
    assert lines(facts.differing_kernels([FAIR, FAIR], [FAIR, SKEWED], SKEWED)) == [
        "distance: 3/16 ≤ 3/4"
    ]
    assert lines(facts.replacement_distance([0, 1, 2, 3], 3)) == ["distance: 5/8 ≤ 3/4"]
    assert lines(facts.normalization(FAIR, {0: F(1, 2), 1: F(3, 2)})) == [
        "total mass: 1 = 1",
        "distance: 1/4 ≤ 1",
    ]
    assert not lines(facts.normalization(FAIR, {0: F(0)}))


def test_mean_from_tail_holds_to_its_hypothesis():
    law = uniform([F(1, 4), F(1, 4), F(1, 4), F(1, 2)])
    assert lines(facts.mean_from_tail(law, F(1, 4), F(1, 4))) == ["bias: 1/16 ≤ 1/2"]
    assert not lines(facts.mean_from_tail(law, F(1, 4), F(1, 5)))
    assert not lines(facts.mean_from_tail(COIN, F(1, 4), F(1, 4)))


def test_tail_bounds():
    assert F("0.3678794411714") < facts.decay(F(1)) < F("0.36787944117144232159")
    assert_tails(facts.hoeffding([{F(1): F(1, 2), F(3): F(1, 2)}] * 4), 2, F(1, 16), {4: F(1, 8)})
    assert not lines(facts.hoeffding([uniform([F(1)])]))
    assert_tails(
        facts.empirical_convergence(FAIR, 8), 4, 8, {F(1, 2): F(1, 128), F(3, 8): F(9, 128)}
    )
    assert_tails(facts.hoeffding_tail(uniform([F(-1), F(1)]), 2, 9), 2, 9, {1: F(1, 2)})
    x = {0: 1, 1: 0, 2: 0}
    assert_tails(accuracy.edge_sample_concentration(PATH, x, 2), 2, 2, {F(1, 2): F(1, 2)})


def test_hoeffding_squares_the_range_of_each_term():
    assert_tails(facts.hoeffding([uniform([F(0), F(3)])] * 4), 2, F(1, 36), {6: F(1, 8)})


def test_empirical_convergence_pays_for_every_subset_of_the_outcomes():
    # Only three equal draws are far enough for 2³·exp(−6t²) to be below 1.
    assert_tails(facts.empirical_convergence(uniform([0, 1, 2]), 3), 8, 3, {F(2, 3): F(1, 9)})


def test_a_tail_that_is_too_heavy_is_caught():
    assert not all(facts.hoeffding_tail(COIN, 2, 4))


@pytest.fixture
def split():
    """Vertex 2 samples between in-neighbours at 1 and 1/2, and has one lower out-neighbour."""
    colored = ColoredGraph.of([(0, 2), (1, 2), (2, 1)], [1, 1, 2])
    return accuracy.Estimates(colored, F(1, 2), 24)


def test_accuracy_at_a_vertex(split):
    # The mean of 24 draws from {1/2, 1} misses 3/4 by i/48 when 12 ± i of them are 1.
    def tail(i):
        return F(2 * sum(math.comb(24, ones) for ones in range(12 + i, 25)), 2**24)

    one_side = {F(i, 48): tail(i) for i in range(12, 5, -1)}
    assert_tails(accuracy.neighbor_sample_concentration(split, 2), 2, 24, one_side)
    assert_tails(accuracy.sampled_z_accuracy(split, 2), 2, 24, one_side)
    # Two of its three edges downwards are sampled, which scales t by 2/3, so no bound is below 1.
    assert not lines(accuracy.sampled_z_difference(split, 2))
    assert not lines(accuracy.sampled_pos_accuracy(split, 0))
    assert str(split).endswith("α = 1/2, D = 24")
    # No edge goes upwards, so each y is α times the edges downwards.
    assert (split.at[2].y_in, split.at[2].y_out) == (1, F(1, 2))


class Skewed(accuracy.Estimates):
    """Estimates whose laws are wrong by known amounts, as a faulty sampler's would be."""

    def __init__(self):
        super().__init__(TRIANGLE, F(1, 2), 100)
        self.laws.pos[0] = uniform([self.pos[0] + F(1, 100)])
        self.laws.pos[1] = uniform([self.pos[1] + F(1, 50)])
        self.laws.pos[2] = uniform([self.pos[2] - F(1, 2)])
        self.laws.z_in[2] = uniform([self.at[2].z_in + F(1, 2)])
        self.laws.z_out[2] = uniform([self.at[2].z_out - F(1, 4)])


def test_the_accuracy_lemmas_catch_a_faulty_sampler():
    run = Skewed()
    z_in, z_out = F(1, 2) - F(1, 50), F(1, 4) - F(1, 100)
    assert_tails(accuracy.sampled_z_accuracy(run, 2), 2, 100, {z_in: 1, z_out: 1})
    assert_tails(accuracy.sampled_z_difference(run, 2), 4, 100, {F(3, 8) - F(1, 50): 1})
    assert_tails(accuracy.sampled_pos_accuracy(run, 2), 4, 100, {F(1, 4) - F(1, 50): 1})


def test_accuracy_on_an_edge():
    run = Skewed()
    assert lines(accuracy.sampled_pos_mean(run, 1, F(1, 10))) == ["bias: 1/50 ≤ 1/5"]
    # pos is 1/2 and 1/3 at the two ends, and 0.51·(2/3 − 0.02) = 1/3 − 53/15000.
    assert lines(accuracy.sampled_edge_mean(run, (0, 1), F(1, 10))) == ["bias: 53/15000 ≤ 2/5"]
    assert not lines(accuracy.sampled_edge_mean(run, (1, 2), F(1, 10)))
    assert not lines(accuracy.sampled_edge_accuracy(run, (1, 2), F(1, 10)))
    assert lines(accuracy.sampled_edge_accuracy(run, (0, 1), F(1, 10))) == ["Pr[miss]: 0 ≤ 1/5"]
    run.laws.edge = lambda edge: uniform(F(1, 3) + miss for miss in (F(1, 6), F(1, 5), F(1, 4), 0))
    assert lines(accuracy.sampled_edge_accuracy(run, (0, 1), F(1, 10))) == ["Pr[miss]: 1/2 ≤ 1/5"]


def test_accuracy_of_the_value():
    run = accuracy.Estimates(ColoredGraph(PATH, {0: 1, 1: 2, 2: 3}), F(1, 2), 1)
    assert_tails(accuracy.sampled_value_accuracy(run, 2), 2, 2, {F(1, 2): F(1, 2)})
    # A tail at 9/10 gives the edges 9/10 and 0, so b = 1/10 and the mean misses by at most 1/2.
    run.laws.pos[0] = uniform([F(9, 10)])
    assert_tails(accuracy.sampled_value_accuracy(run, 3), 2, 3, {F(2, 5): F(1, 8)})


def test_streaming_facts():
    law = "{(0): 1/3, (1): 2/3}"
    [found] = comparisons(streaming_facts.reservoir_sampling([0, 1, 1], 1))
    assert (found.label, found.holds, str(found).endswith(law)) == ("law of the sample", True, True)
    assert lines(streaming_facts.reservoir_sampling([], 2)) == [
        "law of the sample: {(): 1} = {(): 1}"
    ]
    assert lines(streaming_facts.sampled_pos_streams(TRIANGLE, 1, F(1), 2)) == [
        "law of the output: {1/4: 1} = {1/4: 1}",
        "passes: 2 ≤ 2",
        "words: 27 ≤ 400",
    ]
