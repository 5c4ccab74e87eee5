"""A near miss on the Python side changes a tie's values, and never its Coq terms."""

import pytest

from dicut_reference import distributions as finite
from dicut_reference import probability_facts, random_order, visibility_facts
from dicut_reference import reservoir_roots as roots
from dicut_reference import visibility as visible
from dicut_verification.proofs.coq.ties import distributions, reservoir_roots, visibility
from support.ties import assert_only_the_values_change

NEAR_MISSES = [
    (reservoir_roots.weight_cases, roots, " - partial)", ")"),
    (reservoir_roots.weight_cases, roots, " / law[whole]", ""),
    (reservoir_roots.weight_cases, roots.views, "if edge == root", "if place == order.index(root)"),
    (reservoir_roots.run_cases, roots.grow, "if touches else", "if edge else"),
    (reservoir_roots.run_cases, roots.read_edge, "below(count)", "below(2 * count - 1)"),
    (reservoir_roots.run_cases, roots.read_edge, "budget]", "budget + 1]"),
    (reservoir_roots.run_cases, roots.output, "<= parameters", "< parameters"),
    (reservoir_roots.run_cases, roots.output, "sum(weights)", "sum(max(0, w) for w in weights)"),
    (reservoir_roots.law_cases, roots.output, " - parameters.shift", ""),
    (distributions.mass_cases, finite.total_variation, " / 2", ""),
    (distributions.mass_cases, finite.normalize, "sum(weights", "max(weights"),
    (distributions.kernel_cases, finite.compose, "mass * chance", "chance"),
    (distributions.kernel_cases, probability_facts.differing_kernels, "!=", "=="),
    (distributions.drawing_cases, finite.without_replacement, "(multiset, d", "({*multiset}, d"),
    (distributions.drawing_cases, finite.with_replacement, "p * q", "p * p"),
    (distributions.shuffle_cases, finite.orderings, "permutations(multiset)", "[tuple(multiset)]"),
    (visibility.neighborhood_cases, visible, "radius - 1", "radius"),
    (visibility.neighborhood_cases, visible.visible_neighborhood, " or v in near", ""),
    (visibility.disjoint_cases, visibility_facts.disjoint_balls, "not any(", "not all("),
    (visibility.matrix_cases, visible.inverse_column, "-weight", "weight"),
    (visibility.matrix_cases, visible.visible_distribution, "Fraction(count)", "Fraction(1)"),
    (visibility.estimate_cases, random_order.root_types, "[:roots]", "[-roots:]"),
    (
        visibility.estimate_cases,
        random_order.root_types,
        "(stream, c",
        "([root, *stream[roots:]], c",
    ),
]


@pytest.mark.parametrize(("cases", "within", "old", "new"), NEAR_MISSES)
def test_a_near_miss_breaks_the_tie(monkeypatch, cases, within, old, new):
    assert_only_the_values_change(monkeypatch, cases, within, old, new)
