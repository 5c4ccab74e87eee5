import math
from fractions import Fraction

import numpy as np
import pytest
from scipy import stats

from dicut_reference import biases
from dicut_reference.graphs import Graph
from dicut_spec import bias_formulas
from dicut_streaming.edges import ArraySource
from dicut_streaming.methods.bias_sketch import norm
from dicut_streaming.methods.bias_sketch.estimators import Cgv, Gvv
from dicut_streaming.methods.bias_sketch.sketch import CELLS, PROJECTIONS, SCALE, L1Sketch
from dicut_streaming.parts.hashing import keyed_all, salt
from dicut_verification.instances.families import copies
from support.baselines import FALSE_ALARM, finished, most_misses, skewed


def sketch_of(edges, buckets, seed=0):
    sketch = L1Sketch(buckets, seed)
    for batch in ArraySource(edges).batches():
        sketch.absorb(batch)
    return sketch


def exact_norm(edges):
    return float(2 * len(edges) * biases.total_bias(Graph.of(edges)))


def written(sums, guesses):
    """A sketch with these (floor, degree) pairs, whose projections give these guesses."""
    sketch = L1Sketch(len(sums), 0)
    sketch.sums[:, [0, CELLS]] = sums
    unit = SCALE / math.cos(math.pi / (2 * PROJECTIONS)) ** PROJECTIONS
    sketch.projections[:] = np.round(unit * np.array(guesses, float))[:, None]
    return sketch


def test_the_counters_are_a_fixed_matrix_times_the_reference_surpluses():
    edges, buckets = skewed(150, 40), 5
    graph, sketch = Graph.of(edges), sketch_of(edges, buckets, seed=7)
    projections, sums = np.zeros((buckets, PROJECTIONS)), np.zeros((buckets, CELLS + 1), int)
    for v in graph.vertices:
        key = np.array([v], np.uint64)
        high, low = divmod(int(keyed_all(key, salt(7, "buckets"))[0]), 2**32)
        own_key = keyed_all(key, salt(7, "projections"))[0]
        draws = keyed_all(np.arange(PROJECTIONS // 2, dtype=np.uint64), own_key).view(np.int32)
        bucket, surplus = high * buckets >> 32, biases.surplus(graph, v)
        projections[bucket] += surplus / np.tan((draws + 0.5) * np.pi / 2**32)
        sums[bucket, low * CELLS >> 32] += surplus
        sums[bucket, CELLS] += np.count_nonzero(edges == v)
    assert np.array_equal(sketch.sums, sums)
    rounding = 4e-5 * exact_norm(edges)
    assert sketch.projections / SCALE == pytest.approx(projections, rel=1e-5, abs=rounding)


def test_a_graph_and_its_reverse_cancel_exactly():
    edges = skewed(50, 20)
    sketch = sketch_of(np.vstack([edges, edges[:, ::-1]]), 3)
    assert not sketch.projections.any()
    assert norm.measure(sketch, 0.01).upper < 1e-3


@pytest.mark.slow
def test_a_projection_is_the_norm_times_a_cauchy_variable():
    edges = skewed(300, 100)
    draws = [sketch_of(edges, 1, seed).projections for seed in range(2000)]
    scaled = np.concatenate(draws) / SCALE / exact_norm(edges)
    assert stats.kstest(scaled.ravel(), "cauchy").pvalue > FALSE_ALARM
    assert stats.kstest(1.1 * scaled.ravel(), "cauchy").pvalue < FALSE_ALARM
    # Were the projections not independent, their geometric mean would spread more.
    logarithms = np.log(norm.geometric_means(scaled))
    ideal = np.log(norm.geometric_means(np.random.default_rng(0).standard_cauchy((20_000, 32))))
    assert stats.ks_2samp(logarithms, ideal).pvalue > FALSE_ALARM


@pytest.mark.parametrize("power", [1, 2, -3])
def test_the_moments_agree_with_an_integral(power):
    half = stats.halfcauchy.expect(lambda c: c ** (power / PROJECTIONS))
    mean = stats.halfcauchy.expect(lambda c: c ** (1 / PROJECTIONS))
    assert norm.moment(power) == pytest.approx((half / mean**power) ** PROJECTIONS, rel=1e-5)


def test_even_buckets_get_bernsteins_margins():
    found = norm.measure(written([(10, 100)] * 400, [50] * 400), failure=0.02)

    def tail(margin, jump):
        variance = (norm.moment(2) - 1) * 400 * 100**2
        return math.exp(-(margin**2) / (2 * (variance + jump * margin / 3)))

    assert found.estimate == pytest.approx(20_000)
    assert tail(20_000 - found.lower, 200) == pytest.approx(0.01, rel=1e-4)
    assert tail(found.upper - 20_000, 100) == pytest.approx(0.005, rel=1e-4)


def test_a_hub_counts_by_its_sums_and_a_wild_guess_is_capped():
    light, guesses = [(10, 100)] * 400, [50] * 399
    plain = norm.measure(written(light, [*guesses, 200]), 0.02)
    wild = norm.measure(written(light, [*guesses, 9000]), 0.02)
    assert wild.lower == pytest.approx(plain.lower)
    hubs = norm.measure(
        written([(90_000, 90_010), (7, 7), *light], [90_000, 1, *guesses, 200]), 0.02
    )
    assert hubs.lower - plain.lower == pytest.approx(90_007)
    assert hubs.estimate - plain.estimate == pytest.approx(90_007)


@pytest.mark.parametrize(("empty", "counted"), [(0, 900), (52, 10)])
def test_a_heavy_bucket_is_left_to_its_sums_only_if_little_can_cancel_in_it(empty, counted):
    # Leaving it out costs about the median degree, which empty buckets bring down from 1000 to 0.
    sums = [(10, 1001), *[(10, 1000)] * 50, *[(0, 0)] * empty]
    found = norm.measure(written(sums, [900] * 51 + [0] * empty), 0.9)
    assert found.estimate == pytest.approx(51 * counted)


def test_the_interval_stays_between_the_floors_and_the_degrees():
    for guess in (1, 10**4):
        found = norm.measure(written([(40, 60), (7, 7), (20, 30)], [guess] * 3), 0.01)
        assert found.lower == found.estimate == 67 <= found.upper <= 97
    assert found.upper == 97


@pytest.mark.parametrize("seed", range(6))
def test_as_many_buckets_are_set_aside_as_costs_least(seed):
    rng = np.random.default_rng(seed)
    degrees = np.sort(rng.pareto(1, 12) + 1)[::-1]
    losses = 1.5 * rng.random(12) * np.sqrt(degrees)

    def margin(rest):
        # Bernstein's exponent t²/(2·(variance + jump·t/3)) must reach ln(1/failure) = 3.
        variance, jump = (norm.moment(2) - 1) * rest @ rest, 2 * rest.max(initial=0)
        return max(np.roots([1, -2 * jump, -6 * variance]))

    heavy = min(range(13), key=lambda count: losses[:count].sum() + margin(degrees[count:]))
    found = norm._set_aside(losses, degrees, 2, math.exp(-3))
    assert found == (heavy, pytest.approx(margin(degrees[heavy:])))


def test_a_projection_that_rounds_to_zero_counts_as_half_a_step():
    zero, step = norm.geometric_means(np.outer([0, 1 / SCALE], np.ones(PROJECTIONS)))
    assert zero == pytest.approx(step / 2)


def test_a_balanced_hub_is_bounded_by_a_multiple_of_its_guess():
    found = norm.measure(written([(10, 10**6)], [20]), failure=0.04)
    factor = norm.least_factor(0.01)
    assert (found.lower, found.upper) == (10, pytest.approx(20 / factor))
    markov = min(factor**power * norm.moment(-power) for power in range(1, PROJECTIONS))
    assert markov == pytest.approx(0.01)


NORM_CASES = {
    "even": copies([(0, 1)] * 9 + [(1, 0)], 1000),
    "unit": copies([(0, 1)], 5000),
    "skewed": skewed(8000, 3000),
    "hubs": np.vstack([copies([(0, 1)] * 700 + [(1, 0)] * 300, 4), 10 + skewed(3000, 2000)]),
}


def count_misses(edges, runs, failure, distortion=1.0):
    truth, low, high = exact_norm(edges), 0, 0
    for seed in range(runs):
        sketch = sketch_of(edges, 100, seed)
        sketch.projections = (sketch.projections * distortion).astype(np.int64)
        found = norm.measure(sketch, failure)
        low, high = low + (found.lower > truth), high + (found.upper < truth)
    return low, high


@pytest.mark.slow
@pytest.mark.parametrize("case", NORM_CASES)
def test_each_end_of_the_interval_holds_as_often_as_it_claims(case):
    assert max(count_misses(NORM_CASES[case], 300, 0.2)) <= most_misses(300, 0.1)


@pytest.mark.slow
def test_a_distorted_sketch_would_be_caught():
    assert count_misses(NORM_CASES["even"], 100, 0.2, 1.15)[0] > most_misses(100, 0.1)
    assert count_misses(NORM_CASES["even"], 100, 0.2, 0.85)[1] > most_misses(100, 0.1)


@pytest.mark.parametrize(("kind", "formula"), [(Gvv, bias_formulas.gvv), (Cgv, bias_formulas.cgv)])
def test_the_promises_are_the_proved_formulas(kind, formula):
    for step in range(61):
        assert kind.promise(step / 60) == pytest.approx(float(formula(Fraction(step, 60))))


def test_the_bounds_follow_from_the_interval_for_the_norm():
    method = finished("cgv", skewed(400, 200), memory=10_000, confidence=0.9)
    found, bounds = norm.measure(method.sketch, 0.1), method.bounds()
    assert len(method.sketch.sums) == 30
    assert bounds.estimate == Cgv.promise(found.estimate / 800)
    assert bounds.lower == pytest.approx(Cgv.promise(found.lower / 800))
    assert bounds.upper == pytest.approx(bias_formulas.bias_ceiling(found.upper / 800))
