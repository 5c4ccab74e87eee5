from collections import Counter
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import binom, chisquare

from dicut_streaming.edges import ArraySource
from dicut_streaming.parts.confidence import lower_mean, upper_mean
from dicut_streaming.parts.hashing import keyed_all, salt
from dicut_streaming.parts.sampling import EdgeSample, offer_rows, with_replacement

FALSE_ALARM = 1e-6


def path(edges):
    return np.array([(i, i + 1) for i in range(edges)], dtype=np.uint64)


@given(st.integers(1, 40), st.integers(1, 12), st.integers(1, 9), st.integers(0, 9), st.booleans())
def test_sample_is_the_least_priorities_however_it_is_fed(edges, capacity, batch, seed, odd_only):
    halves = [EdgeSample(capacity, seed), EdgeSample(capacity, seed)]
    for number, each in enumerate(ArraySource(path(edges), batch).batches()):
        halves[number % 2].absorb(each, each.tails % 2 == 1 if odd_only else None)
    halves[0].merge(halves[1])
    order = np.argsort(keyed_all(np.arange(edges, dtype=np.uint64), salt(seed, "edges")))
    wanted = order[order % 2 == 1] if odd_only else order
    assert halves[0].edges().tolist() == path(edges)[wanted[:capacity]].tolist()
    assert halves[0].nbytes <= capacity * EdgeSample.BYTES_PER_EDGE


@pytest.mark.parametrize("size", range(1, 9))
def test_a_heap_keeps_its_least_rows_and_leaves_its_neighbours_alone(size):
    offered = np.random.default_rng(size).permutation(40).astype(np.uint64)
    heaps = np.full((size + 5, 2), 99, dtype=np.uint64)
    for count, priority in enumerate(offered, 1):
        offer_rows(heaps, 3, size, np.array([[priority, priority + 100]], dtype=np.uint64))
        least = sorted([*offered[:count].tolist(), *[99] * size])[:size]
        assert (heaps[3, 0], sorted(heaps[3:-2, 0])) == (least[-1], least)
    assert (heaps[3:-2, 1] == heaps[3:-2, 0] + 100).all()
    assert (heaps[[0, 1, 2, -2, -1]] == 99).all()


def test_draws_with_replacement_are_independent_and_uniform():
    counts = Counter()
    for seed in range(1350):
        sample = EdgeSample(3, seed)
        sample.absorb(next(ArraySource(path(3)).batches()))
        counts[tuple(sample.edges()[with_replacement(3, 3, salt(seed, "draws")), 0])] += 1
    assert chisquare([counts[cell] for cell in product(range(3), repeat=3)]).pvalue > FALSE_ALARM


def miss_probability(bound, size, mean, failure):
    """Exactly how often a lower bound from 0/1 terms exceeds their mean."""
    ones = np.arange(size + 1)
    misses = [bound((np.arange(size) < count).astype(float), failure) > mean for count in ones]
    return binom.pmf(ones, size, mean) @ misses


@pytest.mark.parametrize("size", [1, 10, 200])
@pytest.mark.parametrize("mean", [0.01, 0.5, 0.97])
def test_lower_bound_fails_no_more_often_than_it_may(size, mean):
    assert miss_probability(lower_mean, size, mean, 0.05) <= 0.05


def test_a_normal_approximation_would_fail_that_test():
    def normal(terms, _):
        return terms.mean() - 1.645 * terms.std() / len(terms) ** 0.5

    assert miss_probability(normal, 10, 0.97, 0.05) > 0.05


@pytest.mark.parametrize(("size", "ceiling"), [(100, 1.0), (4000, 3.0), (10**6, 1.0)])
def test_gap_solves_the_stated_inequality_for_the_best_bet(size, ceiling):
    terms = np.resize([0.25, 1.0], size)
    gap = (ceiling * terms.mean() - lower_mean(ceiling * terms, 0.01, ceiling)) / ceiling
    bets = 0.5 ** np.arange(1, 11)
    wealth = bets * gap + (bets + np.log(1 - bets)) * (terms.var() + gap**2)
    assert wealth.max() == pytest.approx(np.log(10 / 0.01) / size)
    assert upper_mean(ceiling * terms, 0.01, ceiling) == pytest.approx(ceiling * (0.625 + gap))


def test_too_few_terms_say_nothing():
    assert (lower_mean(np.ones(2), 0.01), upper_mean(np.zeros(2), 0.01)) == (0, 1)
