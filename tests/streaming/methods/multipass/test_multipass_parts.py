"""The parts of the multi-pass method one at a time, on worked examples."""

from collections import Counter
from itertools import product

import numpy as np
import pytest
from scipy.stats import chisquare

from dicut_reference.graphs import Graph, drop_monochromatic
from dicut_reference.positions import pos_at_depth
from dicut_spec.errors import InputError
from dicut_streaming.edges import ArraySource
from dicut_streaming.methods.multipass import sizing
from dicut_streaming.methods.multipass.cones import Cones
from dicut_streaming.methods.multipass.lists import run_means
from dicut_streaming.methods.multipass.step import a_values, positions
from dicut_streaming.methods.multipass.visit import Visit
from dicut_streaming.methods.registry import build
from dicut_streaming.parts.confidence import ROUNDING, interval_text, upper_mean
from dicut_streaming.parts.hashing import coloring
from dicut_streaming.parts.method import Bounds
from dicut_streaming.parts.settings import Settings
from dicut_streaming.running.driver import read_pass, run
from dicut_verification.instances.families import copies
from support.single_pass import keys_with_colors

FALSE_ALARM = 1e-6
KEY = np.uint64(5)


def keys(*values):
    return np.array(values, dtype=np.uint64)


def visited(edges, calls, fan_out, colors):
    visit = Visit(keys(*calls), fan_out)
    visit.absorb(next(ArraySource(edges).batches()), coloring(1, colors), KEY)
    return visit


def refusal(action, *arguments, **keywords):
    with pytest.raises(InputError) as caught:
        action(*arguments, **keywords)
    return str(caught.value)


def finished(edges, seed=1, **settings):
    method = build("multipass", Settings(seed, **settings))
    return method, run(method, ArraySource(edges))


class TestVisit:
    HUB, *LEAVES = keys_with_colors([2] + [1] * 6, 1, 2)

    def lists(self, leaves, whole_up_to):
        """The in-lists of two calls at a hub, at fan-out 2."""
        calls = [self.HUB] * 2
        visit = visited([(leaf, self.HUB) for leaf in self.LEAVES[:leaves]], calls, 2, 2)
        pool, starts, sizes = visit.draws(keys(*calls), KEY, whole_up_to)
        assert sizes[1::2].tolist() == [0, 0]
        return starts[::2].tolist(), [
            sorted(pool[start : start + size])
            for start, size in zip(starts[::2], sizes[::2], strict=True)
        ]

    def test_a_side_that_was_kept_whole_is_shared_by_its_calls(self):
        assert self.lists(4, whole_up_to=4) == ([0, 0], [self.LEAVES[:4]] * 2)

    @pytest.mark.parametrize(("leaves", "whole_up_to"), [(4, 3), (5, 9)])
    def test_otherwise_each_call_draws_for_itself(self, leaves, whole_up_to):
        starts, lists = self.lists(leaves, whole_up_to)
        assert (starts, list(map(len, lists))) == ([0, 2], [2, 2])
        assert {*lists[0], *lists[1]} <= set(self.LEAVES[:leaves])

    def test_draws_are_independent_and_uniform(self):
        calls = [self.HUB] * 450
        visit = visited([(leaf, self.HUB) for leaf in self.LEAVES[:3]], calls, 2, 2)
        pool, starts, _ = visit.draws(keys(*calls), KEY, whole_up_to=0)
        pairs = Counter(
            zip(pool[starts[::2]].tolist(), pool[starts[::2] + 1].tolist(), strict=True)
        )
        assert set(pairs) == set(product(self.LEAVES[:3], repeat=2))
        assert chisquare(list(pairs.values())).pvalue > FALSE_ALARM

    @pytest.mark.parametrize("fan_out", [0, 3])
    def test_a_call_costs_what_the_budget_allows_for(self, fan_out):
        small, large = (Visit(keys(*range(calls)), fan_out).nbytes for calls in (4, 8))
        assert large - small == 4 * Visit.bytes_per_call(fan_out)


class TestCones:
    # A path whose colours fall from 5 to 1.
    PATH = keys_with_colors([5, 4, 3, 2, 1], 1, 5)

    def explored(self, count):
        cones = Cones()
        edges = list(zip(self.PATH, self.PATH[1:], strict=False))
        cones.add(visited(edges, self.PATH[:count], 1, 5))
        return cones

    def test_the_frontier_is_what_is_wanted_and_unexplored(self):
        frontier = self.explored(2).frontier(keys(self.PATH[0], self.PATH[4]))
        assert frontier.tolist() == sorted([self.PATH[2], self.PATH[4]])

    @pytest.mark.parametrize("radius", [0, 1, 2])
    def test_pruning_keeps_what_is_within_the_radius_below(self, radius):
        cones = self.explored(5)
        cones.prune(keys(self.PATH[1]), radius)
        assert cones.vertices.tolist() == sorted(self.PATH[1 : radius + 2])

    @pytest.mark.parametrize("depth", [0, 1, 2])
    def test_each_unit_of_depth_is_one_more_step(self, depth):
        cones, colors = self.explored(5), dict(zip(self.PATH, range(5, 0, -1), strict=True))
        edges = list(zip(self.PATH, self.PATH[1:], strict=False))
        expected = pos_at_depth(drop_monochromatic(Graph.of(edges), colors), depth)
        x = cones.assignment(depth, 0.0, None)
        assert dict(zip(cones.vertices.tolist(), x.tolist(), strict=True)) == expected

    def test_an_unexplored_neighbour_stands_at_a_half(self):
        # The second vertex has one edge in from above, and one out to below: ½ / (½ + ½).
        cones = self.explored(2)
        assert cones.assignment(3, 0.0, None)[cones.numbers(keys(self.PATH[1]))] == 0.5


def test_an_empty_run_has_the_mean_of_a_half():
    assert run_means(np.array([1.0, 0.5, 0.0]), np.array([2, 0, 1])).tolist() == [0.75, 0.5, 0]


class TestStep:
    @pytest.mark.parametrize(("error", "pull"), [(1.9e-14, 0), (-1.9e-14, 0), (2.1e-14, 2.1e-11)])
    def test_a_pull_within_rounding_of_the_degree_is_a_tie(self, error, pull):
        parts = np.array([[(1000, 1000), (0, 0), (0, 0)]])
        a_in, a_out = a_values(parts, np.array([[0.5 + error, 0.5]]), 0.0)
        assert a_in == -a_out == pytest.approx(pull, abs=3e-13)

    def test_a_rule_may_give_one_number_for_all_vertices_and_may_be_given_them_at_once(self):
        parts, sizes = np.ones((3, 3, 2), dtype=np.int64), []

        def constant(a_in, a_out):
            sizes.append(np.size(a_in))
            return 1

        x = positions(parts, np.full((3, 2), 0.5), 0.0, constant)
        assert (x.tolist(), x.dtype, sizes[0]) == ([1, 1, 1], np.float64, 3)
        assert 1 not in sizes

    @pytest.mark.parametrize(
        ("rule", "message"),
        [
            (lambda a_in, a_out: a_in, "gave 2 at a_in = 2, a_out = 3: it must stay within [0, 1]"),
            (
                lambda a_in, a_out: [][0],
                "raised IndexError('list index out of range') at a_in = 0, a_out = 1",
            ),
        ],
    )
    def test_a_broken_rule_is_shown_where_it_first_fails(self, rule, message):
        parts = np.array([[(0, 0), higher, (0, 0)] for higher in [(0, 1), (2, 3), (4, 5)]])
        assert refusal(positions, parts, np.full((3, 2), 0.5), 0.0, rule) == f"the rule {message}"


class TestDefaultMode:
    def test_the_biases_are_mentioned_only_where_they_say_more(self):
        # Two colours drop many edges of a matching, which the biases cut whole.
        assert finished(copies([(0, 1)], 9), colors=2)[1].notes[1:] == (
            "The vertices' biases put it in [1.0000, 1.0000].",
        )
        assert finished(copies([(0, 1)], 9))[1].notes[1:] == ()
        # An edge within a colour counts whole towards pos's upper bound, but cuts as the biases do.
        u, v = keys_with_colors([1, 1], 1, 2)
        assert finished([(u, v), (v, u)], colors=2, rule=lambda *_: 0.5)[1].notes[1:] == (
            "The vertices' biases put it in [0.2500, 0.5000].",
        )

    def test_with_every_edge_a_root_only_rounding_is_allowed_for(self):
        # The lower end of a 2-cycle stands at ½, and the higher at 1 or 0.
        own = finished([(0, 1), (1, 0)])[0].cut_bounds()
        assert (own.estimate, own.lower) == (0.25, 0.25 - ROUNDING)
        matching = finished([(0, 1)])[0].cut_bounds()
        assert (matching.lower, matching.upper) == (1 - ROUNDING, 1)

    def test_each_end_of_a_lone_edge_adds_its_whole_regret(self):
        # With both ends at ½ the edge is cut by ¼. The lower end regrets ½, and the higher ¼.
        method, _ = finished([(0, 1)], rule=lambda *_: 0.5)
        assert method._ceiling_terms(np.full(2, 0.5), np.array([0.25])).tolist() == [1]

    def test_the_biases_get_half_of_the_risk(self, monkeypatch):
        calls = []
        for name in ("lower_mean", "upper_mean"):
            monkeypatch.setattr(
                f"dicut_streaming.methods.multipass.fitted.{name}",
                lambda terms, *rest: calls.append((terms.tolist(), *rest)) or 0.4,
            )
        finished(copies([(0, 1), (1, 0)], 3), roots=2, confidence=0.5)
        assert calls[:2] == [([0.25] * 2, 0.125), ([0.5] * 2, 0.125, 1)]

    def after_two_passes(self, room, **settings):
        """One root of a matching, planned with this much room for each of its two ends."""
        source, method = (
            ArraySource(copies([(0, 1)], 3)),
            build("multipass", Settings(1, roots=1, **settings)),
        )
        for _ in range(2):
            list(read_pass(method, source))
            method.end_pass()
        method.visit = Visit()
        object.__setattr__(method.settings, "memory", 500 + method.nbytes + 2 * room)
        return method

    @pytest.mark.parametrize(
        ("depth", "room", "samples"),
        [(None, 146, 8), (None, 145, 0), (None, 82, 0), (1, 146, 8), (0, 146, 0), (0, 82, 0)],
    )
    def test_a_level_samples_onwards_if_there_is_room_and_a_reason(self, depth, room, samples):
        # A vertex takes 82 bytes, and 16 for each sample on each side.
        method = self.after_two_passes(room, depth=depth, fan_out=2)
        method._fan_out = lambda: 2
        assert method._plan_next_level()
        assert len(method.visit.heaps) == samples

    def test_the_budget_gives_up_depth_before_roots(self):
        method = self.after_two_passes(81)
        method.depth, method._fan_out = 0, lambda: 2
        assert (method._plan_next_level(), method.depth, method.halvings) == (False, 0, 0)

    @pytest.mark.parametrize(("depth", "room"), [(None, 81), (0, 81), (1, 145)])
    def test_a_level_that_cannot_fit_is_refused(self, depth, room):
        method = self.after_two_passes(room, depth=depth, fan_out=2)
        method._fan_out = lambda: 2
        assert refusal(method._plan_next_level) == (
            "not even one edge's cone fits --memory: raise it, or lower --depth or --fan-out"
        )

    def test_a_budget_for_a_single_root_is_enough(self):
        # A root takes 16 bytes, and each end 82 and 32 for each unit of fan-out.
        assert sizing.root_count(Settings(0, 500 + 180 + 64 * 200, fan_out=200)) == 1
        assert refusal(sizing.root_count, Settings(0, 13_479, fan_out=200)) == (
            "multipass needs at least 13480 bytes, more than --memory allows: "
            "raise it, or lower --roots or --fan-out"
        )


class TestPaperMode:
    def settings(self, **more):
        return {"paper": True, "colors": 2, "alpha": 0, "fan_out": 2} | more

    def test_a_colouring_that_keeps_no_edge_says_nothing(self):
        method, bounds = finished([keys_with_colors([1, 1], 1, 2)], **self.settings())
        note = "The colouring kept no edge, so the bounds are those of any graph."
        assert (bounds, method.passes) == (Bounds(0, 0.25, 1, "proved", (note,)), 1)

    def test_the_ceiling_comes_from_the_biases_over_the_kept_edges(self):
        # The middle vertex has bias ⅓ over its kept edges, and the ends have bias ±1.
        low, middle, high, same = keys_with_colors([1, 2, 3, 2], 1, 3)
        edges = [(low, middle), (middle, high), (middle, high), (same, middle)]
        bounds = finished(edges, **self.settings(colors=3, roots=60, confidence=0.8))[1]
        ceiling = upper_mean(np.full(60, 1 / 2 + (1 + 1 / 3) / 4), 0.1)
        assert bounds.upper == pytest.approx(1 - 3 / 4 * (1 - ceiling))

    def test_the_calls_made_and_to_be_made_must_fit(self):
        # A call takes 56 bytes for good, and 146 while it is visited. 80 calls lead to 80 more.
        first, second = 500 + 80 * (56 + 146), 500 + 160 * 56 + 80 * 146
        edges, settings = [keys_with_colors([1, 2], 1, 2)], self.settings(roots=40)
        message = (
            "multipass --paper needs at least {} bytes, more than --memory allows: "
            "raise it, or lower --roots, --fan-out or --colors"
        )
        assert refusal(build, "multipass", Settings(1, first - 1, **settings)) == message.format(
            first
        )
        assert refusal(finished, edges, memory=first, **settings) == message.format(second)
        assert finished(edges, memory=second, **settings)[1].estimate == 1

    def test_each_pass_and_each_purpose_has_its_own_randomness(self):
        method, salts = build("multipass", Settings(1, **self.settings())), set()
        for method.passes in (1, 2):
            salts |= {method._salt("draws"), method._salt("neighbors")}
        assert len(salts) == 4


def test_an_interval_is_rounded_outwards_only_beyond_a_rounding_error():
    assert interval_text(0.5 - 2e-10, 0.5 + 2e-10) == "[0.4999, 0.5001]"
    assert interval_text(0.5 - 2e-11, 0.5 + 2e-11) == "[0.5000, 0.5000]"
