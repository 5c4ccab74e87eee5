from fractions import Fraction
from random import Random

import pytest

from dicut_reference.graphs import Graph
from dicut_reference.machines import bits
from dicut_reference.reservoir_roots import (
    Parameters,
    read_edge,
    start,
    visible,
    weight,
)
from dicut_reference.reservoir_roots_facts import output_distribution

FALLING = {0: 3, 1: 2, 2: 1, 3: 0}


def test_a_root_misses_an_edge_that_comes_before_the_way_to_it():
    assert visible(FALLING, (0, 1), [(1, 2), (2, 3)]) == ((2, 3), (1, 2), (0, 1))
    assert visible(FALLING, (0, 1), [(2, 3), (1, 2)]) == ((1, 2), (0, 1))


def test_a_cone_does_not_grow_towards_higher_colors():
    assert visible(FALLING, (2, 3), [(1, 2), (0, 1)]) == ((1, 2), (2, 3))


def test_edges_that_no_order_shows_have_no_weight():
    with pytest.raises(ValueError, match="no order shows all"):
        weight(FALLING, (2, 3), [(0, 1), (1, 2), (2, 3)])


def test_a_stream_within_the_budget_is_solved_exactly():
    triangle = Graph.of([(0, 1), (1, 2), (2, 0)])
    assert output_distribution(triangle, Parameters(2, 1, 3, Fraction(1, 9))) == {Fraction(1, 3): 1}


def test_the_state_grows_with_the_digits_of_a_name_and_not_with_the_stream():
    rng, n, parameters = Random(0), 1000, Parameters(2, 3, 2, Fraction(0))
    memory = start(parameters, n, rng.randrange)
    # With two colours and degree 2, a cone has at most 4 vertices and so 8 edges.
    numbers = len(memory.seed) + 1 + 2 * 2 + 3 * (2 + 2 * 8)
    for edge in rng.sample([(v, (v + 1) % n) for v in range(n)], n):
        memory = read_edge(parameters, memory, edge, rng.randrange)
        assert bits(memory.written()) <= numbers * n.bit_length() + 6
