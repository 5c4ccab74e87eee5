"""Both sides of each bound on the path 0→1→2, whose total bias and maxval are both ½."""

from fractions import Fraction as F

import pytest

from dicut_reference import biases, layered_sampling
from dicut_reference.graphs import Graph
from dicut_reference.layered_sampling import Draw, Layers
from dicut_spec import bias_formulas as formulas
from dicut_verification.engine.cases import comparisons

PATH = Graph.of([(0, 1), (1, 2)])


def lines(verdict):
    return [str(each) for each in comparisons(verdict)]


def test_the_bounds_on_a_path():
    assert lines(biases.bias_ceiling(PATH)) == ["maxval: 1/2 ≤ 3/4"]
    assert lines(biases.tilted_cut(PATH, F(1, 4))) == ["val: 3/8 ≥ 3/8"]
    assert lines(biases.gvv_ratio(PATH)) == ["output: 1/2 ≥ 1/5", "output: 1/2 ≤ 1/2"]
    assert lines(biases.cgv_ratio(PATH)) == ["output: 1/2 ≥ 2/9", "output: 1/2 ≤ 1/2"]
    assert lines(biases.oblivious_ratio(PATH)) == ["output: 1/2 ≥ 97/400", "output: 1/2 ≤ 1/2"]
    x = {0: F(1, 2), 1: F(1, 2), 2: 0}
    assert lines(biases.half_integral_rounding(PATH, x)) == ["LP: 1/2 ≥ 3/8", "LP: 1/2 ≤ 3/4"]


def test_a_balanced_vertex_leans_to_the_sink_side():
    assert [formulas.leaning(surplus) for surplus in (-1, 0, 1)] == [-1, -1, 1]


@pytest.mark.parametrize(
    ("bias", "chance"),
    [(-1, 0), (F(-149, 309), 0), (0, F(1, 2)), (F(149, 618), F(3, 4)), (F(149, 309), 1), (1, 1)],
)
def test_the_oblivious_rule(bias, chance):
    assert formulas.selection(bias) == chance


def test_the_mean_weights_of_two_layers():
    assert lines(layered_sampling.layered_weights(PATH, Layers(F(1, 3), 1, 1))) == [
        "the mean weight of edge 0: 1 = 1",
        "the mean weight of edge 1: 1 = 1",
    ]


def test_the_best_tilt_is_the_top_of_the_parabola_or_a_half():
    # At a total bias of 1/5 the floor is ¼ + t/5 − 3t²/5, which peaks at t = 1/6.
    assert formulas.best_tilt(F(1, 5)) == F(1, 6)
    assert formulas.tilted_floor(F(1, 5), F(1, 6)) == formulas.cgv(F(1, 5)) == F(4, 15)
    assert formulas.best_tilt(F(2, 5)) == F(1, 2)


def test_each_layer_doubles_the_vertex_rate_and_halves_the_edge_rate():
    layers = Layers(F(1, 3), 2, 1)
    assert [layers.vertex_rate(layer) for layer in range(3)] == [F(1, 3), F(2, 3), 1]
    assert [layers.edge_rate(layer) for layer in range(3)] == [1, F(1, 2), F(1, 4)]


def test_the_bias_seen_in_the_third_layer():
    # The edge that enters counts once, and the one that leaves stands for 8.
    assert layered_sampling.seen_bias(PATH, Draw({1: 3}, [3, 3]), 1, 0) == F(7, 9)


def test_no_degree_class_is_above_the_top_layer():
    assert layered_sampling.degree_class(PATH, Layers(F(1, 3), 1, 1), Draw({}, [3, 3]), 1, 0) == 1
