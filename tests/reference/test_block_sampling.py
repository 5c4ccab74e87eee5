"""Block sampling on examples worked by arithmetic, and the hash under it."""

from fractions import Fraction
from itertools import combinations

import pytest

from dicut_reference.block_sampling import block_sampling
from dicut_reference.cones import color_seed, hash_color
from dicut_reference.distributions import law_of, probability
from dicut_spec.block_sampling_constants import Parameters, adversarial_parameters


@pytest.mark.parametrize("colors", [2, 3, 4])
def test_two_vertices_collide_once_in_k(colors):
    law = law_of(lambda below: color_seed(colors, 6, below))
    for u, v in combinations(range(6), 2):
        chance = probability(
            law, lambda seed, u=u, v=v: hash_color(colors, seed, u) == hash_color(colors, seed, v)
        )
        assert chance == Fraction(1, colors)


def test_an_edge_across_two_blocks_counts_four_times_when_both_are_kept():
    parameters = Parameters(2, block_size=2, exact_limit=0, sample_cap=1, margin=Fraction(0))
    law = law_of(lambda below: block_sampling([(0, 2)], parameters, 3, below))
    assert law == {4: Fraction(1, 8), 0: Fraction(7, 8)}


def test_the_proved_constants_answer_a_small_graph_exactly():
    parameters = adversarial_parameters(Fraction(1, 10), max_degree=2, vertices=3)
    triangle = [(0, 1), (1, 2), (2, 0)]
    assert block_sampling(triangle, parameters, 3, lambda size: 0) == Fraction(1, 3)
