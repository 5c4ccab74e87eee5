from fractions import Fraction

import pytest

from dicut_reference.adversarial import (
    Attempt,
    estimate_distribution,
    fixed_type,
    guesses,
    sketch,
)
from dicut_reference.adversarial_facts import weights_are_unbiased
from dicut_reference.edge_types import edge_type_distribution
from dicut_reference.graphs import ColoredGraph, Graph
from dicut_reference.single_pass import single_pass_value
from dicut_spec import single_pass_constants as constants
from dicut_verification.checks.adversarial import (
    LONE_EDGE,
    MANY_VERTICES,
    MATCHING,
    attempt_on,
    matching_of,
)

HALF = Fraction(1, 2)


@pytest.mark.parametrize("trimmed", [False, True])
@pytest.mark.parametrize("radius", [1, 2])
def test_unbiased_over_every_sample_of_a_graph_with_a_cycle_and_a_repeat(radius, trimmed):
    edges = [(0, 1), (1, 2), (2, 3), (0, 3), (3, 4), (3, 4), (5, 4), (5, 6)]
    colored = ColoredGraph.of(edges, [1, 2, 1, 2, 3, 1, 2])
    assert weights_are_unbiased(colored, radius, Fraction(2, 5), trimmed)


def test_the_sketch_keeps_true_degrees_and_inner_edges():
    held = sketch([(0, 1), (1, 2), (0, 1), (3, 2), (3, 4)], {0, 1, 3, 9})
    assert held.graph == Graph.of([(0, 1), (0, 1)], [3])
    assert held.degrees == {0: 2, 1: 3, 3: 2}


def test_a_guess_is_dropped_at_exactly_twice_its_size():
    assert attempt_on(7, 4, 14, range(14)) == Attempt(Fraction(1), 7)
    assert attempt_on(8, 4, 16, range(16)) == Attempt(None, 8)
    assert attempt_on(50, 4, 100, range(100)) == Attempt(None, 8)


def test_the_cap_stops_the_pass_but_spares_a_stream_that_is_stored_whole():
    assert attempt_on(64, 64, 128, range(128)) == Attempt(None, 20)
    assert attempt_on(64, 64, 645, range(128)).output is None
    assert attempt_on(64, 64, 646, range(128)).output == 1
    assert attempt_on(40, 32, 80, range(80)).output == 1


def test_a_type_that_does_not_occur_has_mass_zero():
    falling = matching_of(0, 2)
    stream, colors = falling.graph.edges, falling.colors
    assert fixed_type(stream, colors, LONE_EDGE, 2, 4, MATCHING, lambda _: range(4)).output == 0


@pytest.mark.parametrize(("edges", "rate"), [(1023, 1), (1024, HALF), (4096, HALF / 2)])
def test_each_type_draws_its_own_sample_at_the_shared_out_constants(edges, rate):
    matching, asked = matching_of(edges, 0), []

    def draw(wanted):
        asked.append(wanted)
        return range(2)

    stream, colors = matching.graph.edges, matching.colors
    assert estimate_distribution(stream, colors, 2, MANY_VERTICES, MATCHING, draw) == {LONE_EDGE: 1}
    assert asked == [rate, rate]


def test_the_algorithm_fails_on_an_empty_sample_or_when_one_call_gives_up():
    matching = matching_of(512, 512)
    stream, colors = matching.graph.edges, matching.colors
    assert estimate_distribution(stream, colors, 2, 2048, MATCHING, lambda _: ()) is None
    samples = iter([range(2), range(2048)])
    assert estimate_distribution(stream, colors, 2, 2048, MATCHING, lambda _: next(samples)) is None


def test_guesses():
    assert (guesses(5, 3), guesses(8, 2)) == ([1, 2, 4], [1, 2, 4, 8])


def test_the_value_is_a_share_of_all_edges():
    stream, colors = [(0, 1), (1, 2)], {0: 1, 1: 2, 2: 2}

    def exact(kept):
        return edge_type_distribution(Graph.of(kept), colors, 2)

    assert single_pass_value(stream, colors, exact) == HALF
    assert single_pass_value(stream, colors, exact, Fraction(1, 10)) == Fraction(9, 20)
    assert single_pass_value(stream[1:], colors, exact) == 0


def test_sampling_constants():
    sampling = constants.Sampling(max_degree=3, radius=2, epsilon=HALF, delta=Fraction(1, 5))
    assert constants.overlap_bound(3, 2) == 2 * 3**8
    assert sampling.thinning(80 * 3**9) == 1
    assert [MATCHING.rate(32 * k, 3) for k in (1, 7, 8, 63, 64)] == [1, 1, HALF, HALF, HALF / 2]
    assert MATCHING.failure_bound(HALF, 3, 640) == Fraction(1, 10)
    assert MATCHING.least_vertices(3) == 8**6 * 128**2
    assert [constants.reaches_cap(held, 64, 3) for held in (31, 32)] == [False, True]


def test_reduction_constants():
    reduction = constants.Reduction(Fraction(3, 100))
    assert (reduction.colors, reduction.failure) == (13334, Fraction(1, 10))
    assert (reduction.dropped_share, reduction.accuracy) == (Fraction(3, 800), Fraction(3, 1600))
    assert constants.guaranteed_value(HALF, Fraction(1, 10), Fraction(1, 50)) == Fraction(4, 25)


def test_root_constants():
    assert constants.enough_roots(38, Fraction(1, 10), Fraction(3, 16)) == 50 * (38 + 5)
    assert constants.enough_edges(10, 2, 1, Fraction(1, 10)) == 30 * 45 * 128 + 1
