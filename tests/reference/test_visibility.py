from fractions import Fraction

import numpy as np
import pytest

from dicut_reference import random_order
from dicut_reference.distributions import orderings, uniform
from dicut_reference.edge_types import ROOT, EdgeType, all_types, edge_type_distribution, narrow
from dicut_reference.graphs import ColoredGraph
from dicut_reference.visibility import (
    inverse_column,
    inverse_norm,
    visible_distribution,
    visible_neighborhood,
    visible_type,
)
from dicut_reference.visibility_facts import estimates_are_unbiased, independent
from dicut_verification.instances.type_instances import PATH, SHORT_PATH, WHOLE_PATH


@pytest.mark.parametrize(
    ("radius", "norm"), [(1, 1), (2, 9), pytest.param(3, 121, marks=pytest.mark.slow)]
)
def test_norm_of_the_inverse(radius, norm):
    assert inverse_norm(colors=2, radius=radius, max_degree=2) == norm


def test_inverse_agrees_with_numpy():
    types = all_types(2, 2, 2, trimmed=True)

    def matrix(column):
        return np.array([[float(column(t, 2).get(row, 0)) for t in types] for row in types])

    assert np.allclose(np.linalg.inv(matrix(visible_distribution)), matrix(inverse_column))


def test_putting_the_root_first_gives_the_distribution_over_all_orders():
    for whole in all_types(2, 2, 2)[::7]:
        seen = (visible_type(order, whole.coloring, 2, ROOT) for order in orderings(whole.edges))
        assert uniform(seen) == visible_distribution(whole, 2)


def test_an_induced_type_looks_like_its_trimmed_type_and_has_no_inverse():
    square = next(t for t in all_types(2, 1, 2) if len(t.edges) == 4)
    assert visible_distribution(square, 1) == {narrow(square, 1, trimmed=True): 1}
    with pytest.raises(
        ValueError, match=r"^M is singular: no order shows all of .* trim it first$"
    ):
        inverse_column(square, 1)


def test_the_root_ends_are_visible_before_any_edge():
    assert visible_neighborhood([(5, 6)], 3, ROOT).vertices == ROOT


@pytest.mark.parametrize("roots", [1, 3, 6])
def test_unbiased_over_every_order_of_a_graph_with_a_cycle_and_a_repeat(roots):
    edges = [(0, 1), (1, 2), (2, 3), (0, 3), (3, 4), (3, 4)]
    assert all(estimates_are_unbiased(ColoredGraph.of(edges, [1, 2, 1, 2, 3]), 2, roots))


def test_inversion_is_signed_and_clipping_mends_it():
    stream = PATH.graph.edges
    signed = random_order.signed_estimate(stream, PATH.colors, 2, roots=1)
    assert signed == {WHOLE_PATH: 2, SHORT_PATH: -1}
    assert random_order.estimate_distribution(stream, PATH.colors, 2, 1, budget=2) == {
        WHOLE_PATH: 1
    }
    lone, third = EdgeType((ROOT,), (1, 2)), Fraction(1, 3)
    weights = {WHOLE_PATH: 3 * third, SHORT_PATH: -third, lone: third}
    assert random_order.clip(weights) == {WHOLE_PATH: Fraction(3, 4), lone: Fraction(1, 4)}


@pytest.mark.parametrize(("roots", "budget"), [(1, 3), (3, 0), (9, 0)])
def test_a_stream_that_fits_is_answered_exactly(roots, budget):
    found = random_order.estimate_distribution(PATH.graph.edges, PATH.colors, 2, roots, budget)
    assert found == edge_type_distribution(PATH.graph, PATH.colors, 2, trimmed=True)


def test_independent_product():
    assert independent([uniform("ab"), uniform("ccd")])["a", "c"] == Fraction(1, 3)
