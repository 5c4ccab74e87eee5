"""What both single-pass methods promise: exact on short streams, bounded, resumable, honest."""

import numpy as np
import pytest
from scipy.stats import binom

from dicut_reference.cuts import max_value
from dicut_reference.graphs import Graph, drop_monochromatic
from dicut_reference.positions import pos, upper_bound
from dicut_spec.errors import InputError
from dicut_streaming.edges import ArraySource
from dicut_streaming.methods.adversarial.budget import failure_share
from dicut_streaming.methods.adversarial.sampled_sums import chebyshev_lower_sum, lower_sum
from dicut_streaming.methods.forecast import forecast_adversarial, forecast_random_order
from dicut_streaming.methods.registry import build
from dicut_streaming.parts.enclosure import HELD_WHOLE, TOO_SMALL
from dicut_streaming.parts.neighborhoods import answers
from dicut_streaming.parts.settings import Settings
from dicut_streaming.running.driver import run
from dicut_verification.instances.families import blow_up, copies, random_regular
from support.single_pass import colors_for, cut_by_depth, fed, same_state, tangled

NAMES = ["adversarial", "random-order"]
FALSE_ALARM = 1e-4
TRIANGLE, PATH, TWO_CYCLE = [(0, 1), (1, 2), (2, 0)], [(0, 1), (1, 2)], [(0, 1), (1, 0)]


def shuffled(edges, seed):
    return np.random.default_rng(seed).permutation(edges)


def hub(leaves, inward):
    """A star, whose best cut takes all the edges of one direction."""
    return np.array([(v, 0) if v <= inward else (0, v) for v in range(1, leaves + 1)])


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("settings", [{}, {"depth": 0}, {"depth": 1}, {"paper": True, "radius": 2}])
def test_a_stream_that_fits_is_answered_exactly(name, settings):
    for seed in range(15):
        edges = tangled(seed, 7, 11)
        bounds = fed(name, edges, 4, seed=seed, colors=5, **settings).bounds()
        depth = settings.get("depth", settings.get("radius", 5) - 1)
        colors = colors_for(edges, seed, 5)
        exact = sum(cut_by_depth(edges, colors, depth, "paper" in settings)) / len(edges)
        best = max_value(Graph.of(edges))
        assert bounds.estimate == pytest.approx(float(exact))
        assert max(0.485 * best, exact - 1e-9) <= bounds.lower <= best <= bounds.upper
        assert bounds.notes[:2] == (HELD_WHOLE, answers.depth_note(depth, 5))


@pytest.mark.parametrize("seed", range(8))
def test_under_a_proper_colouring_the_upper_bound_is_the_references(seed):
    edges = tangled(seed, 7, 11)
    graph, colors = Graph.of(edges), colors_for(edges, 1, 1000)
    assert len(set(colors.values())) == len(colors)
    by_pos = upper_bound(graph, colors, pos(drop_monochromatic(graph, colors)))
    surplus = sum(abs(sum((u == w) - (v == w) for u, v in edges)) for w in colors)
    by_bias = (1 + surplus / (2 * len(edges))) / 2
    bounds = fed("adversarial", edges, seed=1, colors=1000).bounds()
    assert bounds.upper == pytest.approx(min(float(by_pos), by_bias))


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("edges", [hub(1500, 500), np.tile(TRIANGLE, (500, 1)), copies(PATH, 700)])
def test_the_state_stays_within_the_budget(name, edges):
    assert fed(name, shuffled(edges, 0), 100, seed=1, memory=10_000).peak_bytes <= 10_000


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("paper", [False, True])
@pytest.mark.parametrize("stop", [1, 8])
def test_a_restored_state_goes_on_to_the_same_answer(name, paper, stop):
    source = ArraySource(random_regular(600, 3, np.random.default_rng(0)), 50)
    settings = Settings(seed=1, paper=paper, memory=10_000)
    whole, first, second = (build(name, settings) for _ in range(3))
    for batch in list(source.batches())[:stop]:
        first.update(batch)
    second.restore(first.arrays())
    assert run(second, source) == run(whole, source)
    assert same_state(second, whole)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("roots", [None, 2])
def test_a_degree_above_the_promise_is_refused_and_one_at_it_is_not(name, roots):
    extra = {"roots": roots} if name == "random-order" else {}
    source = ArraySource(hub(5, 2) + 40)
    assert run(build(name, Settings(seed=1, max_degree=5, **extra)), source).upper >= 0.6
    message = "the degree of vertex 40 is above --max-degree 4: raise that, or use --method multi"
    with pytest.raises(InputError, match=message):
        run(build(name, Settings(seed=1, max_degree=4, **extra)), source)


# On each of these one end of the interval is tight, so that an overconfident one would miss.
TIGHT = {
    "paths": (copies(PATH, 1500), 1 / 2),
    "two-cycles": (copies(TWO_CYCLE, 1500), 1 / 2),
    "heavy two-cycles": (np.repeat(copies(TWO_CYCLE, 30), 50, axis=0), 1 / 2),
    "matching": (copies([(0, 1)], 3000), 1),
    "hub": (hub(3000, 0), 1),
    "two-way hub": (np.vstack([hub(1500, 0), hub(1500, 1500)]), 1 / 2),
    "blown-up path": (blow_up(PATH, 40), 1 / 2),
    "heavy pairs": (np.repeat(copies(PATH, 30), 50, axis=0), 1 / 2),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("family", TIGHT)
def test_the_interval_covers_the_optimum_as_often_as_it_claims(name, family):
    (edges, best), runs, failure = TIGHT[family], 100, 0.1
    misses = 0
    for seed in range(runs):
        settings = {"seed": seed, "memory": 20_000, "confidence": 1 - failure}
        bounds = fed(name, shuffled(edges, seed), 10_000, **settings).bounds()
        assert HELD_WHOLE not in bounds.notes
        misses += not bounds.lower <= best <= bounds.upper
    assert misses <= binom.isf(FALSE_ALARM, runs, failure)


@pytest.mark.parametrize(
    ("name", "settings", "lower", "upper"),
    [
        ("adversarial", {"sample_rate": 0.7}, 0.43, 0.75),
        ("adversarial", {"sample_rate": 0.9, "paper": True, "confidence": 0.5}, 0.4, 0.79),
        ("random-order", {"roots": 1500, "depth": 0}, 0.48, 0.76),
    ],
)
def test_a_fair_sample_gives_a_useful_interval(name, settings, lower, upper):
    # On these paths the oblivious rule earns 1/2, and (1 + B)/2 is 3/4.
    bounds = fed(name, shuffled(copies(PATH, 2500), 0), 10_000, seed=1, **settings).bounds()
    assert lower <= bounds.lower < 0.5 < bounds.upper < upper
    assert bounds.interval == "proved"


@pytest.mark.parametrize("name", NAMES)
def test_a_small_budget_gives_a_note(name):
    edges = random_regular(2000, 3, np.random.default_rng(0))
    assert TOO_SMALL in fed(name, edges, seed=1, memory=10_000).bounds().notes


def overshoot_chance(bound, groups, size, rate):
    """Exactly, for groups of `size` unit terms that each hang on one vertex."""
    sampled = np.arange(groups + 1)
    wrong = [bound(np.full(count * size, 1 / rate)) > groups * size for count in sampled]
    return binom.pmf(sampled, groups, rate) @ wrong


def test_the_sum_bound_holds_with_the_true_overlap_and_fails_without_it():
    assert overshoot_chance(lambda seen: lower_sum(seen, 200, 0.05), 40, 200, 0.2) <= 0.05
    assert overshoot_chance(lambda seen: lower_sum(seen, 1, 0.05), 40, 200, 0.2) > 0.2


def test_chebyshevs_bound_holds_with_the_true_dispersion_and_fails_without_it():
    def bound(dispersion):
        return lambda seen: chebyshev_lower_sum(seen.sum(), dispersion, 0.05)

    assert overshoot_chance(bound(200 / 0.2), 40, 200, 0.2) <= 0.05
    assert overshoot_chance(bound(1 / 0.2), 40, 200, 0.2) > 0.2


def test_the_failure_shares_of_the_rates_sum_to_one():
    assert sum(map(failure_share, range(9999))) == pytest.approx(1 - 1e-4)


@pytest.mark.parametrize(
    ("name", "forecast"),
    [("adversarial", forecast_adversarial), ("random-order", forecast_random_order)],
)
def test_the_forecast_describes_the_run(name, forecast):
    edges = random_regular(3000, 3, np.random.default_rng(0))
    method = fed(name, edges, seed=1, memory=50_000, max_degree=3)
    foreseen, bounds = forecast(50_000, 3, 2000), method.bounds()
    assert method.peak_bytes == pytest.approx(foreseen.state_bytes, rel=0.1)
    assert 0 < fed(name, edges, seed=1).bounds().lower - bounds.lower < foreseen.margin
    ample = forecast(10**7, 3, 2000)
    assert (ample.margin, ample.ratio) == (0, pytest.approx(0.485))


@pytest.mark.slow
@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("family", ["paths", "two-cycles"])
def test_the_interval_of_the_papers_mode_covers_the_optimum(name, family):
    (edges, best), runs, failure = TIGHT[family], 40, 0.1
    settings = {"paper": True, "radius": 1, "memory": 20_000, "confidence": 1 - failure}
    found = [
        fed(name, shuffled(edges, s), 10_000, seed=s, **settings).bounds() for s in range(runs)
    ]
    misses = sum(not bounds.lower <= best <= bounds.upper for bounds in found)
    assert misses <= binom.isf(FALSE_ALARM, runs, failure)
