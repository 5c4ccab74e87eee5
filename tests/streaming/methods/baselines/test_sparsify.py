import math

import numpy as np
import pytest

from dicut_streaming.methods.sparsify import estimator as sparsify
from dicut_streaming.parts.confidence import lower_mean
from dicut_streaming.parts.enclosure import HELD_WHOLE, TOO_SMALL
from dicut_verification.instances.families import blow_up, copies
from dicut_verification.oracles.brute_force import brute_force
from dicut_verification.oracles.programs import relaxation
from support.baselines import bounds_of, finished, most_misses, skewed


@pytest.mark.parametrize("seed", range(3))
def test_a_whole_stream_is_bounded_by_its_best_cut_and_its_lp(seed):
    edges = np.random.default_rng(seed).permuted(skewed(41, 9, seed), axis=1)
    bounds = bounds_of("sparsify", 1000 * edges)
    assert bounds.lower == pytest.approx(brute_force(edges).size / 41)
    assert bounds.upper == pytest.approx(math.floor(relaxation(edges) + 1e-6) / 41)
    assert bounds.notes == (HELD_WHOLE,)


def test_a_useless_search_still_leaves_half_of_the_lp(monkeypatch):
    monkeypatch.setattr(sparsify, "local_search", lambda edges, *_: np.zeros(3, bool))
    x, most = sparsify.solve(np.array([(0, 1), (1, 2), (2, 0)] * 2), seed=0)
    assert (x.tolist(), most) == ([0.5] * 3, 3)


@pytest.mark.parametrize("edges", [10, 500])
def test_the_search_takes_the_runs_seed(monkeypatch, edges):
    seeds = []

    def search(edges, seed, sweeps):
        seeds.append(seed)
        return np.zeros(2, bool)

    monkeypatch.setattr(sparsify, "local_search", search)
    assert bounds_of("sparsify", [(0, 1)] * edges, seed=7, memory=10_000).estimate == 1
    assert seeds == [7]


def test_a_sample_is_solved_on_one_part_and_measured_on_the_other():
    method = finished("sparsify", [(0, 1), (0, 1), (1, 0)] * 300, memory=10_000, confidence=0.9)
    forward = (method.sample.edges()[:, 0] == 0).astype(float)
    held_out, training = forward[:101], forward[101:]
    bounds = method.bounds()
    assert len(training) == 305
    assert bounds.estimate == pytest.approx((training.sum() + 595 * held_out.mean()) / 900)
    assert bounds.lower == pytest.approx((training.sum() + 595 * lower_mean(held_out, 0.05)) / 900)
    assert bounds.upper == pytest.approx(training.mean() + math.sqrt(math.log(20) / 610))
    assert (bounds.interval, bounds.notes[0]) == ("proved", "solved 406 sampled edges")


def test_a_sample_that_predicts_the_rest_is_not_called_too_small():
    bounds = bounds_of("sparsify", [(0, 1)] * 410, memory=10_000)
    assert bounds.notes == ("solved 406 sampled edges",)


def test_a_cut_that_fits_only_the_sample_is_not_believed():
    # Nearly every sampled edge stands alone, so the sample's best cut is nearly 1.
    bounds = bounds_of("sparsify", copies([(0, 1), (1, 0)], 2000), memory=10_000)
    assert bounds.lower < bounds.estimate < 0.35
    # A vertex that the training edges miss is at ½, so each of the rest counts ¼.
    matching = bounds_of("sparsify", copies([(0, 1)], 500), memory=10_000)
    assert matching.estimate == pytest.approx((305 + 195 / 4) / 500)
    assert bounds.notes[-1] == TOO_SMALL


@pytest.mark.slow
def test_a_dense_graph_is_nearly_solved_from_a_sample():
    edges = blow_up([(0, 1), (1, 2), (0, 2)], 100)
    runs = [bounds_of("sparsify", edges, s, memory=200_000, confidence=0.9) for s in range(100)]
    assert sum(not run.lower <= 2 / 3 <= run.upper for run in runs) <= most_misses(100, 0.1)
    assert max(run.upper - run.lower for run in runs) < 0.12
