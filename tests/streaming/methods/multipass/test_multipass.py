from collections import Counter, deque
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import binom, chisquare

from dicut_reference.cuts import max_value, value
from dicut_reference.graphs import Graph, drop_monochromatic
from dicut_reference.positions import edge_parts, pos, pos_at_depth, upper_bound
from dicut_reference.sampled_positions import multipass, multipass_law
from dicut_spec.arithmetic import where
from dicut_spec.errors import InputError
from dicut_streaming.edges import ArraySource
from dicut_streaming.methods.multipass import sizing
from dicut_streaming.methods.registry import build
from dicut_streaming.parts.confidence import lower_mean, upper_mean
from dicut_streaming.parts.hashing import coloring, colors_of
from dicut_streaming.parts.settings import Settings
from dicut_streaming.running.driver import run
from dicut_verification.instances.families import blow_up, copies, random_regular
from dicut_verification.instances.strategies import graphs

FALSE_ALARM = 1e-6
small_graphs = graphs(max_vertices=6, max_edges=12)
seeds = st.integers(0, 99)
alphas = st.sampled_from([Fraction(0), Fraction(1, 8), Fraction(1)])
KITE = [(0, 1), (0, 2), (1, 2), (2, 3), (3, 0), (0, 1)]


def greedy(a_in, a_out):
    return where(a_out >= a_in + Fraction(1, 997), 1, 0)


def finish(edges, batch=1000, **parameters):
    method = build("multipass", Settings(**parameters))
    return method, run(method, ArraySource(edges, batch))


def colors_for(graph, seed, k):
    vertices = sorted(graph.vertices)
    colors = colors_of(np.array(vertices, dtype=np.uint64), coloring(seed, k))
    return dict(zip(vertices, colors.tolist(), strict=True))


def bias_bounds(edges):
    out, into = Counter(u for u, _ in edges), Counter(v for _, v in edges)
    bias = {v: (out[v] - into[v]) / (out[v] + into[v]) for v in out | into}
    x = {v: min(1, max(0, 0.5 + bias[v] * 309 / 298)) for v in bias}
    total_bias = sum(abs(out[v] - into[v]) for v in bias) / (2 * len(edges))
    return np.mean([x[u] * (1 - x[v]) for u, v in edges]), (1 + total_bias) / 2


class TestDefaultMode:
    @given(
        small_graphs,
        seeds,
        st.integers(2, 6),
        alphas,
        st.none() | st.integers(0, 3),
        st.sampled_from([None, greedy]),
        st.integers(1, 5),
    )
    def test_equals_the_reference_when_nothing_is_left_out(
        self, graph, seed, k, alpha, depth, rule, batch
    ):
        given = {"seed": seed, "colors": k, "alpha": alpha, "depth": depth, "rule": rule}
        method, bounds = finish(graph.edges, batch, fan_out=12, **given)
        colors = colors_for(graph, seed, k)
        kept = drop_monochromatic(graph, colors)
        x = pos(kept, alpha, rule) if depth is None else pos_at_depth(kept, depth, alpha, rule)
        floor, ceiling = bias_bounds(graph.edges)
        assert bounds.estimate == pytest.approx(value(graph, x))
        assert bounds.lower == pytest.approx(max(value(graph, x), floor, 0.25))
        assert bounds.upper == pytest.approx(min(upper_bound(graph, colors, x), ceiling))
        assert bounds.lower <= max_value(graph) <= bounds.upper
        assert (method.passes, bounds.interval) == (3, "proved")

    @given(small_graphs, seeds)
    def test_with_every_edge_a_root_the_bounds_always_hold(self, graph, seed):
        _, bounds = finish(graph.edges, seed=seed, fan_out=1)
        assert bounds.lower <= max_value(graph) <= bounds.upper

    @pytest.mark.parametrize(
        ("depth", "memory", "reached", "halvings"),
        [
            (0, 10**6, 0, 0),
            (3, 10**6, 3, 0),
            (None, 10**6, 2, 0),
            (None, 50_000, 0, 0),
            (3, 50_000, 3, 1),
            (3, 45_000, 3, 2),
        ],
    )
    def test_sampled_roots_get_the_reference_terms(self, depth, memory, reached, halvings):
        edges = random_regular(1500, 4, np.random.default_rng(0))
        roots = 100 if memory < 10**6 else 60
        given = {"seed": 2, "colors": 30, "depth": depth, "memory": memory, "roots": roots}
        method, bounds = finish(edges, confidence=0.5, **given)
        assert (method.depth, method.halvings, method.passes) == (reached, halvings, reached + 3)
        assert method.peak_bytes <= memory
        graph = Graph.of(map(tuple, edges.tolist()))
        colors = colors_for(graph, 2, 30)
        kept = drop_monochromatic(graph, colors)
        x = pos_at_depth(kept, reached)

        def regret(w):
            at = edge_parts(kept, w)
            pull = sum(x[u] for u in at.in_low) - sum(1 - x[u] for u in at.out_low)
            loss = max(x[w] * (len(at.in_high) + pull), (1 - x[w]) * (len(at.out_high) - pull))
            return loss / len(at.in_low + at.in_high + at.out_low + at.out_high)

        pairs = method.roots.tolist()
        cut = np.array([float(x[u] * (1 - x[v])) for u, v in pairs])
        above = [
            1.0 if colors[u] == colors[v] else float(x[u] * (1 - x[v]) + regret(u) + regret(v))
            for u, v in pairs
        ]
        risk = 0.5 / 4 / ((halvings + 1) * (halvings + 2)) / (4 if depth is None else 1)
        assert len(pairs) == roots >> halvings
        assert bounds.estimate == pytest.approx(cut.mean())
        own = method.cut_bounds()
        assert own.lower == pytest.approx(lower_mean(cut, risk))
        assert own.upper == pytest.approx(min(1, upper_mean(np.array(above), risk, 3)))

    def test_probes_at_a_hub_are_fresh_and_uniform(self):
        star = [(leaf, 0) for leaf in range(1, 7)] * 40
        graph, counts = Graph.of(star), Counter()
        for seed in range(150):
            colors = colors_for(graph, seed, 1000)
            lower = sorted({u for u, _ in star if colors[u] < colors[0]})
            method, _ = finish(star, seed=seed, roots=10, fan_out=2, depth=0)
            probes = method.probes.take(method.probes_of.reshape(-1, 2, 2)[:, 1, 0]).members
            assert set(probes.tolist()) <= set(lower)
            if len(lower) >= 2:
                assert len(probes) == 20
                counts[len(lower), "hits"] += int((probes == lower[0]).sum())
                counts[len(lower), "draws"] += 20
        for size in range(2, 7):
            least, most = binom.interval(1 - FALSE_ALARM, counts[size, "draws"], 1 / size)
            assert least <= counts[size, "hits"] <= most

    @pytest.mark.slow
    @pytest.mark.parametrize("edges", [copies(KITE, 3000), blow_up(KITE, 60)])
    def test_interval_covers_as_often_as_it_claims(self, edges):
        runs = [finish(edges, 10**5, seed=s, memory=400_000, confidence=0.9)[1] for s in range(200)]
        misses = sum(not each.lower <= 0.5 <= each.upper for each in runs)
        assert misses <= binom.isf(FALSE_ALARM, 200, 0.1)
        assert max(each.upper - each.lower for each in runs) < 0.45

    @settings(max_examples=25)
    @given(seeds, st.integers(10_000, 60_000), st.none() | st.integers(0, 1), st.integers(1, 4))
    def test_state_stays_within_the_budget(self, seed, memory, depth, fan_out):
        rng = np.random.default_rng(seed)
        hub = np.column_stack([np.zeros(200, dtype=int), rng.integers(1, 100, 200)])
        edges = np.vstack([random_regular(500, 10, rng), hub])
        method, _ = finish(edges, seed=seed, memory=memory, depth=depth, fan_out=fan_out)
        assert memory / 4 < method.peak_bytes <= memory

    @pytest.mark.parametrize("leaves", [20, 60, 160, 400])
    def test_a_hub_fits_the_least_budget(self, leaves):
        star = [(0, leaf) if leaf % 2 else (leaf, 0) for leaf in range(1, leaves + 1)]
        for seed in range(4):
            method, bounds = finish(star, seed=seed, memory=10_000)
            assert bounds.lower <= 0.5 <= bounds.upper
            assert method.peak_bytes <= 10_000

    def test_notes_say_what_ran(self):
        assert finish(KITE, seed=1)[1].notes[0] == (
            "Ran pos at full depth, 1000 colours and fan-out 64 on every edge, "
            "which puts maxval in [0.4212, 0.6389]."
        )
        _, bounds = finish(copies(KITE, 9), seed=1, roots=5, depth=0, rule=greedy, colors=7)
        assert bounds.notes == (
            "Ran the rule at depth 0, 7 colours and fan-out 4 on 5 sampled edges, "
            "which puts maxval in [0.0000, 1.0000].",
        )

    @pytest.mark.parametrize(
        ("memory", "roots"), [(8 * 10**6, 18_347), (20 * 10**6, 30_000), (10**9, 500_000)]
    )
    def test_budget_buys_roots(self, memory, roots):
        assert sizing.root_count(Settings(0, memory)) == roots
        assert sizing.fan_out(Settings(0, memory), roots // 3) == 12

    def test_what_cannot_fit_is_refused(self):
        with pytest.raises(InputError, match=r"needs at least 44100 bytes.*lower --roots"):
            finish(KITE, seed=0, memory=44_099, roots=100)
        assert finish(KITE, seed=0, memory=44_100, roots=100)[0].done
        dense = random_regular(20_000, 40, np.random.default_rng(0))
        with pytest.raises(InputError, match="not even one edge's cone fits --memory"):
            finish(dense, seed=0, memory=10_000, depth=9, fan_out=20)


class TestRules:
    def test_one_written_for_a_single_vertex_works(self):
        def branching(a_in, a_out):
            return 1 if a_out >= a_in + 1 / 997 else 0

        assert finish(KITE, seed=1, rule=branching)[1] == finish(KITE, seed=1, rule=greedy)[1]

    @pytest.mark.parametrize(
        ("rule", "message"),
        [
            (lambda a_in, a_out: 2, r"gave 2 at a_in = -0.5, a_out = 0.5: it must stay within"),
            (lambda a_in, a_out: -0.5, "gave -0.5 at"),
            (lambda a_in, a_out: float("nan"), "gave nan at"),
            (lambda a_in, a_out: {}[0], r"raised KeyError\(0\) at a_in"),
        ],
    )
    def test_a_broken_one_is_named(self, rule, message):
        with pytest.raises(InputError, match=message):
            finish([(0, 1)], seed=1, rule=rule)


class TestPaperMode:
    @given(small_graphs, seeds, st.integers(2, 4), alphas, st.integers(1, 2), st.integers(1, 5))
    def test_equals_the_reference_on_the_same_draws(self, graph, seed, k, alpha, fan_out, batch):
        given = {"seed": seed, "colors": k, "alpha": alpha, "fan_out": fan_out, "roots": 3}
        method, bounds = finish(graph.edges, batch, paper=True, **given)
        colors = colors_for(graph, seed, k)
        roots, draw = replay(method, drop_monochromatic(graph, colors))
        assert bounds.estimate == pytest.approx(multipass(graph, colors, alpha, 0, roots, draw))
        assert method.passes <= k + 1

    @pytest.mark.parametrize(("fan_out", "same"), [(2, True), (1, False)])
    def test_has_the_reference_distribution(self, fan_out, same):
        edges = [(0, 2), (1, 2), (2, 1), (0, 2), (3, 2), (0, 3)]
        colors = {0: 1, 1: 1, 2: 3, 3: 2}
        graph = Graph.of(edges)
        outputs = Counter()
        for seed in range(400):
            # Choose labels that this seed colours as planned.
            painted = colors_of(np.arange(90, dtype=np.uint64), coloring(seed, 3))
            names = [np.flatnonzero(painted == colors[v])[v] for v in range(4)]
            given = {"seed": seed, "colors": 3, "alpha": 1, "fan_out": fan_out, "roots": 1}
            outputs[round(finish(np.take(names, edges), paper=True, **given)[1].estimate, 9)] += 1
        law = multipass_law(graph, colors, 1, 0, roots=1, fan_out=2)
        expected = {round(float(output), 9): 400 * float(mass) for output, mass in law.items()}
        assert set(outputs) <= set(expected)
        common = [output for output in expected if expected[output] >= 10]
        seen, due = [outputs[each] for each in common], [expected[each] for each in common]
        fit = chisquare([*seen, 400 - sum(seen)], [*due, 400 - sum(due)])
        assert (fit.pvalue > FALSE_ALARM) == same

    def test_roots_are_uniform_over_the_kept_edges(self):
        edges = copies([(0, 1)], 8)
        method, _ = finish(edges, paper=True, seed=3, colors=2, alpha=0, fan_out=1, roots=600)
        colors = colors_of(np.arange(16, dtype=np.uint64), coloring(3, 2)).reshape(8, 2)
        counts = np.bincount(method.calls[:1200:2].astype(int) // 2, minlength=8)
        kept = colors[:, 0] != colors[:, 1]
        assert not counts[~kept].any()
        assert chisquare(counts[kept]).pvalue > FALSE_ALARM

    def test_bounds_are_scaled_by_the_kept_share(self):
        method, bounds = finish(
            copies([(0, 1)], 99), paper=True, seed=0, colors=3, alpha=0, fan_out=1
        )
        share = method.kept / 99
        assert 0.5 < bounds.estimate == share < 0.8
        assert bounds.lower == pytest.approx(share * lower_mean(np.ones(1000), 0.005))
        assert bounds.notes == ("1000 roots led to 3000 calls of the estimate P.",)
        method, bounds = finish(
            copies([(0, 1), (1, 0)], 99), paper=True, seed=0, colors=3, alpha=0, fan_out=1
        )
        ceiling = upper_mean(np.full(1000, 0.5), 0.005)
        assert bounds.upper == pytest.approx(1 - method.kept / 198 * (1 - ceiling))
        assert (bounds.lower, bounds.interval) == (0.25, "proved")

    def test_its_parameters_must_be_given_and_must_fit(self):
        with pytest.raises(InputError, match="needs --colors, --alpha and --fan-out"):
            finish(KITE, paper=True, seed=0, colors=3, alpha=0)
        given = {"paper": True, "seed": 0, "colors": 9, "alpha": 0, "fan_out": 9, "roots": 10}
        with pytest.raises(InputError, match=r"needs at least \d+ bytes, more than --memory"):
            finish(KITE, memory=20_000, **given)
        assert finish(KITE, memory=10**7, **given)[0].peak_bytes <= 10**7


def replay(method, kept):
    """The streaming run's draws, as the `roots` and `draw` that the reference takes."""
    calls, first = method.calls.tolist(), 2 * method.roots if method.kept else 0
    unclaimed, children = iter(range(first, len(calls))), []
    for vertex in calls:
        at = edge_parts(kept, vertex)
        sides = [side for side in (at.in_low, at.out_low) if side]
        children.append([[next(unclaimed) for _ in range(method.fan_out)] for _ in sides])
    assert next(unclaimed, None) is None

    def depth_first(call):
        for side in children[call]:
            yield [calls[child] for child in side]
            for child in side:
                yield from depth_first(child)

    script = deque(sample for call in range(first) for sample in depth_first(call))

    def draw(population):
        assert set(script[0]) <= set(population)
        return script.popleft()

    return lambda edges: list(zip(calls[:first:2], calls[1:first:2], strict=True)), draw


@pytest.mark.parametrize("mode", [{}, {"paper": True, "colors": 3, "alpha": 0.01, "fan_out": 2}])
@pytest.mark.parametrize("paths", [1, 40, pytest.param(50_000, marks=pytest.mark.slow)])
def test_two_edge_paths_never_overshoot(mode, paths):
    edges = copies([(0, 1), (1, 2)], paths)
    for seed in range(20 if paths > 40 else 3):
        assert finish(edges, 10**5, seed=seed, memory=8 * 10**6, **mode)[1].lower <= 0.5
