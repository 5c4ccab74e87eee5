"""Each interval's parts and its share of the risk, on graphs where they are known in closed form.

A test of coverage cannot see a bound that spends twice its risk, since the bounds are so seldom
tight. In a 2-cycle every vertex has bias 0 and loses ½, and the oblivious rule cuts ¼ of each edge.
"""

import math

import numpy as np
import pytest

from dicut_streaming.methods import forecast
from dicut_streaming.methods.adversarial import fitted, paper
from dicut_streaming.methods.adversarial.sampled_sums import chebyshev_lower_sum, lower_sum
from dicut_streaming.methods.random_order import base
from dicut_streaming.methods.random_order import budget as sizing
from dicut_streaming.methods.random_order.budget import RootBudget
from dicut_streaming.parts.confidence import ROUNDING, lower_mean
from dicut_streaming.parts.enclosure import TOO_SMALL
from dicut_streaming.parts.method import Bounds
from dicut_streaming.parts.neighborhoods import answers
from dicut_verification.instances.families import copies
from support.single_pass import fed

TWO_CYCLES = copies([(0, 1), (1, 0)], 20)


def record(monkeypatch, module, name, *results):
    """Make a function give these results in turn, and list the calls to it."""
    calls, results = [], iter(results)

    def stand_in(*arguments, **keywords):
        calls.append([np.asarray(each).tolist() for each in (*arguments, *keywords.values())])
        return next(results)

    monkeypatch.setattr(module, name, stand_in)
    return calls


def sampled(rate=0.5, **settings):
    """The method, and the numbers of vertices and of edges that it holds."""
    method = fed("adversarial", TWO_CYCLES, seed=1, sample_rate=rate, confidence=0.2, **settings)
    graph = method.sample.graph()
    assert 0 < len(graph.tails) < len(graph.colors)
    return method, len(graph.colors), len(graph.tails)


@pytest.mark.parametrize(("seen", "wide"), [(36.1, False), (35.9, True)])
def test_adversarial_shares_its_risk_among_four_bounds(monkeypatch, seen, wide):
    method, vertices, edges = sampled(colors=1000)
    calls = record(monkeypatch, fitted, "lower_sum", 4, 8, 12, 16, seen)
    bounds = method.bounds()
    # The first rate gets half of the risk.
    assert [failure for *_, failure in calls] == [pytest.approx(0.8 / 2 / 4)] * 5
    by_bias, _, oblivious, by_pos, every_edge = (call[:2] for call in calls)
    assert by_bias == [[1] * vertices, 1]
    assert oblivious == [[1] * edges, [2] * edges]
    # At depth 0 the lower end stands at ½ and the higher at 1.
    assert (sorted(by_pos[0]), by_pos[1]) == ([0] * (edges // 2) + [2] * (edges // 2), [2] * edges)
    assert every_edge == [[4] * edges, [2] * edges]
    assert (bounds.lower, bounds.upper) == pytest.approx((16 / 40, 1 - 8 / 40))
    assert (TOO_SMALL in bounds.notes) == wide


@pytest.mark.parametrize(("seen", "wide"), [(36.1, False), (35.9, True)])
def test_the_papers_adversarial_shares_its_risk_between_two(monkeypatch, seen, wide):
    method, vertices, edges = sampled(paper=True, radius=1, max_degree=3)
    calls = record(monkeypatch, paper, "chebyshev_lower_sum", 16, 8, seen)
    bounds, failure = method.bounds(), pytest.approx(0.8 / 2 / 2)
    assert calls == [[edges, 24, failure], [vertices, 6, failure], [4 * edges, 24, failure]]
    assert (bounds.lower, bounds.upper) == pytest.approx((16 / 40, 1 - 8 / 40))
    assert (TOO_SMALL in bounds.notes) == wide
    assert bounds.notes[:3] == (
        f"sampled {vertices} vertices at rate 0.5",
        "a ball of 6 vertices is seldom sampled whole at this rate, "
        "so large types may be missing: raise --memory, or lower --radius",
        "the estimate is for the depth-0 approximation to pos, with 2 colours",
    )


def test_an_edge_is_weighted_by_the_square_of_the_rate(monkeypatch):
    method, _, edges = sampled(0.8)
    calls = record(monkeypatch, fitted, "lower_sum", *[0] * 5)
    method.bounds()
    assert (calls[2][0], calls[4][0]) == (
        pytest.approx([0.25 / 0.64] * edges),
        pytest.approx([1 / 0.64] * edges),
    )
    method, _, edges = sampled(0.8, paper=True, radius=1, max_degree=3)
    calls = record(monkeypatch, paper, "chebyshev_lower_sum", 0, 0, 0)
    method.bounds()
    assert calls[0][:2] == pytest.approx([edges / 4 / 0.64, 6 / 0.64])
    assert calls[2][:2] == pytest.approx([edges / 0.64, 6 / 0.64])


def following_four_roots(**settings):
    edges = [(0, 1), (2, 3), (4, 5), (6, 7), (1, 0), (3, 2), (5, 4), (7, 6)]
    return fed("random-order", edges, seed=1, roots=4, depth=0, confidence=0.7, **settings)


@pytest.mark.parametrize(("sure", "wide"), [(0.201, False), (0.199, True)])
def test_random_order_shares_its_risk_among_three_bounds(monkeypatch, sure, wide):
    calls = record(monkeypatch, base, "lower_mean", 0.3, 0.4, 0.35, sure)
    monkeypatch.setattr(answers, "bias_losses", lambda roots: np.ones(1))
    bounds, failure = following_four_roots().bounds(), pytest.approx(0.1)
    oblivious, by_pos, losses, margin = calls
    assert oblivious == margin == [[0.25] * 4, failure]
    assert (set(by_pos[0]) <= {0, 0.25, 0.5}, by_pos[1]) == (True, failure)
    assert losses == [[0.5] * 4, failure, 0.5]
    assert (bounds.lower, bounds.upper) == pytest.approx((0.4, 0.65))
    assert (bounds.notes[0], TOO_SMALL in bounds.notes) == (
        "followed the first 4 edges",
        wide,
    )


def test_what_the_roots_prove_needs_no_chance():
    assert lower_mean(np.full(4, 0.5), 0.1, 0.5) == 0
    assert following_four_roots().bounds().upper == pytest.approx(1 - 8 * 0.5 / 8)
    matching = fed("random-order", copies([(0, 1)], 5), seed=1, roots=4, depth=0).bounds()
    assert (matching.lower, matching.upper) == pytest.approx((4 / 5, 1))


def test_an_answer_is_cut_down_to_what_is_possible():
    assert answers.answer(-1, 0, 2, ["a"]) == Bounds(0, 0.25, 1, "proved", ("a",))
    assert answers.answer(0.9, 0.5, 0.6, []) == Bounds(
        0.6 + ROUNDING, 0.5 - ROUNDING, 0.6 + ROUNDING, "proved"
    )
    note = "the lower bound exceeds the estimate, as it takes the best of two cuts"
    assert answers.answer(0.5, 3, 0, ["a"]) == Bounds(0.5, 1, 1, "proved", ("a", note))


def test_a_deeper_step_must_be_four_times_as_quiet():
    errors = [(0.008, 1), (0.0081, 1), (0.002, 2), (0.0021, 2), (0.0005, 3), (0.00051, 3)]
    assert [answers.worth_a_step(*each) for each in errors] == [True, False] * 3


def test_the_sum_bound_is_its_formula_where_no_term_is_rounded():
    best = max(
        (500 * math.log1p(bet * 8) / 2 + 300 * math.log1p(bet) - math.log(32 / 0.1)) / bet
        for bet in 0.5 ** np.arange(32)
    )
    terms, overlaps = np.repeat([4.0, 1.0], [500, 300]), np.repeat([2, 1], [500, 300])
    assert lower_sum(terms, overlaps, 0.1) == pytest.approx(best, rel=1e-12)
    assert lower_sum(np.ones(2), 1, 0.1) == 0


def test_chebyshevs_bound_solves_its_equation():
    mean = chebyshev_lower_sum(500, 3, 0.1)
    assert mean + math.sqrt(3 * mean / 0.1) == pytest.approx(500)


def test_the_budgets_for_roots():
    # At degree 4 a cone has 2 + 3 vertices with 3 further edges each, and a ball has 2 + 6.
    assert sizing.cone_budget(10**6, 10, 1, None) == RootBudget(10, 1, 16)
    assert sizing.ball_budget(10**8, None, 2, 4) == RootBudget(2048, 1, 25)
    assert sizing.ball_budget(10**6, 10, 3, 4) == RootBudget(10, 2, 64)
    enough = 256 + 8192 * (114 + 38 * 16)
    assert sizing.cone_budget(enough, None, None, 4) == RootBudget(8192, 1, 16)
    assert sizing.cone_budget(enough - 1, None, None, 4) == RootBudget(32768, 0, 0)
    assert sizing.cone_budget(enough, 8193, None, 4) == RootBudget(8193, 0, 0)
    assert sizing.cone_budget(10**9, None, None, 5) == RootBudget(32768, 0, 0)


@pytest.mark.parametrize("fixed_count", [False, True])
def test_a_forecast_takes_two_gaussian_deviations(fixed_count):
    # The logarithms are 8 and 2, so the deviations are 4 and 2.
    found = forecast._sampling_forecast({"a": 1}, 7, 3600, math.e**6, 1 - math.e**-2, fixed_count)
    values = 0.485 * np.arange(25, 101) / 100
    lowers = values - 0.1 * np.sqrt(values * (1 - fixed_count * values))
    ratio = 0.485 * min(np.maximum(0.25, lowers) / values)
    assert found == forecast.Forecast({"a": 1}, 7, pytest.approx(0.1), pytest.approx(ratio))
    assert forecast._sampling_forecast({}, 7, 0, 1, 0.5, fixed_count).margin == 0.75


def test_the_forecasts_count_their_samples_and_their_events():
    def margin(events, samples):
        logs = math.log(events / 0.01), math.log(1 / 0.01)
        return pytest.approx(sum(math.sqrt(2 * log / samples) for log in logs))

    # At the rate ½ the sample takes 256 + 32·50,000 + 16·25,000 bytes beside a buffer of an eighth.
    found = forecast.forecast_adversarial(2_300_000, 2, 100_000)
    assert found.parameters == {"colors": 34, "sample_rate": 0.5}
    assert found.state_bytes == 2_000_256 + 16 * (2_300_000 // 128)
    assert found.margin == margin(4 * 32 * 9 * 10, 25_000 / 2)
    found = forecast.forecast_random_order(114_256, 2, 1001)
    assert (found.state_bytes, found.margin) == (114_256, margin(3 * 10, 1000))
    assert forecast.forecast_random_order(114_256, 2, 1000).margin == 0
    found = forecast.forecast_multipass(8_000_000, 3, 10**6)
    assert found.parameters == {"colors": 1000, "roots": 18_347, "depth": 2, "fan_out": 4}
    assert (found.state_bytes, found.margin) == (8_000_000, margin(4 * 10, 18_347))
    found = forecast.forecast_multipass(8_000_000, 3, 1001)
    assert (found.parameters["roots"], found.parameters["fan_out"], found.margin) == (1501, 48, 0)


def test_a_forecast_lowers_the_rate_one_step_at_a_time():
    # 20,000 vertices and as many edges take 256 + 960,000 bytes, beside a buffer of an eighth.
    whole, lowered = (forecast.forecast_adversarial(m, 2, 20_000) for m in (1_100_000, 1_090_000))
    assert (whole.parameters["sample_rate"], whole.margin) == (1, 0)
    assert lowered.parameters["sample_rate"] == pytest.approx(2 ** (-1 / 8))


def test_only_the_adversarial_sample_has_a_random_size(monkeypatch):
    monkeypatch.setattr(
        forecast, "_sampling_forecast", lambda *given, **named: [*given, *named.values()]
    )
    kinds = (
        forecast.forecast_adversarial,
        forecast.forecast_random_order,
        forecast.forecast_multipass,
    )
    found = [kind(10**8, 5, 100) for kind in kinds]
    assert [bool(arguments[-1]) for arguments in found] == [False, True, True]
    # Cones are not followed above degree 4.
    assert found[1][0]["depth"] == 0
