"""The parts of the single-pass methods one at a time, against plain Python or a worked example."""

import math
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest

from dicut_spec.errors import InputError
from dicut_streaming.edges import ArraySource
from dicut_streaming.methods.adversarial import sampled_sums
from dicut_streaming.methods.adversarial.budget import VertexBudget
from dicut_streaming.methods.adversarial.vertex_sample import VertexSample
from dicut_streaming.methods.random_order import budget as sizing
from dicut_streaming.methods.random_order import fitted, visibility, visible_types
from dicut_streaming.methods.random_order.budget import RootBudget
from dicut_streaming.methods.random_order.watch import Watch
from dicut_streaming.methods.registry import build
from dicut_streaming.parts.crowding import crowding_notes
from dicut_streaming.parts.enclosure import HELD_WHOLE, TOO_SMALL, width_notes
from dicut_streaming.parts.hashing import coloring
from dicut_streaming.parts.neighborhoods import answers, ball_types
from dicut_streaming.parts.neighborhoods.canonical import EdgeType
from dicut_streaming.parts.neighborhoods.counted import IN_SAME, CountedGraph, position
from dicut_streaming.parts.settings import Settings
from dicut_streaming.running.driver import run
from dicut_verification.instances.families import copies
from support.single_pass import colors_for, fed, kept_edges, keys_with_colors, tangled

PATHS = copies([(0, 1), (1, 2)], 6)


def refusal(action, *arguments, **keywords):
    with pytest.raises(InputError) as caught:
        action(*arguments, **keywords)
    return str(caught.value)


def absorbed(state, edges, batch_edges=1000):
    for batch in ArraySource(edges, batch_edges).batches():
        state.absorb(batch)
    return state


class TestWatch:
    @staticmethod
    def expected_log(edges, colors, roots, depth, descending):
        """The logged edges, and the distances in the end, searching afresh after every edge."""
        steps, log = nx.DiGraph(("top", v) for root in edges[:roots] for v in root), []

        def in_view():
            return nx.single_source_shortest_path_length(steps, "top", depth + 1)

        for u, v in edges:
            if colors[u] != colors[v] and {u, v} & in_view().keys():
                log.append([u, v])
                ways = [(u, v), (v, u)]
                steps.add_edges_from(
                    (a, b) for a, b in ways if colors[b] < colors[a] or not descending
                )
        return log, {v: distance - 1 for v, distance in in_view().items() if v != "top"}

    @pytest.mark.parametrize("descending", [False, True])
    @pytest.mark.parametrize("depth", [0, 1, 2, 4])
    def test_it_logs_the_edges_in_view_and_no_others(self, depth, descending):
        for seed in range(8):
            edges, roots = tangled(seed, 20, 38), 1 + seed % 2
            watch = Watch(coloring(seed, 9), RootBudget(roots, depth, 40), None, descending)
            absorbed(watch, edges, 9)
            colors = colors_for(edges, seed, 9)
            log, distances = self.expected_log(edges, colors, roots, depth, descending)
            vertices, _, logged, _ = watch.sizes
            assert watch.keys[watch.ends[: 2 * logged]].reshape(-1, 2).tolist() == log
            reaches = zip(watch.keys[:vertices].tolist(), watch.reach.tolist(), strict=False)
            assert {v: depth - left for v, left in reaches if left >= 0} == distances

    @pytest.mark.parametrize(("leaves", "overflowed"), [(3, False), (4, True)])
    def test_a_full_log_leaves_the_degrees_right(self, leaves, overflowed):
        hub, *others = keys_with_colors([2] + [1] * leaves, 1, 2)
        watch = Watch(coloring(1, 2), RootBudget(1, 1, 3), None, descending=True)
        absorbed(watch, [(hub, leaf) for leaf in others])
        assert watch.overflowed is overflowed
        assert watch.root_graph().degrees().tolist() == [leaves, 1]


class TestVertexSample:
    @pytest.mark.parametrize("seed", range(4))
    def test_the_rate_is_the_highest_that_fits(self, seed):
        edges, budget = np.array(tangled(seed, 60, 90), np.uint64), VertexBudget(2000, 0.9)
        sample = absorbed(VertexSample(seed, coloring(seed, 3), budget), edges, 40)
        sample.settle()

        def size_after(drops):
            held = sample.hashes(edges) < 0.9 * 2 ** (61 - drops / 8)
            return 256 + 32 * len(set(edges[held])) + 16 * held.all(axis=1).sum() + 16 * 15

        assert size_after(sample.drops) <= 2000 < size_after(sample.drops - 1)
        inner = edges[(sample.hashes(edges) < sample.threshold).all(axis=1)]
        assert sample.edges.tolist() == sorted(inner.tolist())
        pairs = edges.tolist()
        assert sample.kept == len(kept_edges(pairs, colors_for(pairs, seed, 3)))
        assert sample.tallies.sum(axis=1).tolist() == [(edges == key).sum() for key in sample.keys]

    def test_a_budget_may_be_met_to_the_byte(self):
        # An eighth of it buffers 10 edges.
        assert VertexBudget(1280).holds(20, 14)
        assert not VertexBudget(1280).holds(20, 15)

    def test_the_buffer_grows_with_the_stream_and_not_with_the_budget(self):
        sample = absorbed(VertexSample(1, coloring(1, 3), VertexBudget(10**9)), PATHS, 2)
        assert sample.waiting == 12 <= len(sample.buffer) <= 5 * 12


class TestChoiceOfDepth:
    def adversarial(self, steps, **settings):
        """Each step is (change, weight) for one cone, after four of weight 1 that gain 0.1."""
        steps = [(np.full(4, 0.1), np.ones(4)), *(np.array([step]).T for step in steps)]
        method = build("adversarial", Settings(1, **settings))
        return method._estimate(SimpleNamespace(changes=lambda: steps))

    @pytest.mark.parametrize(
        ("steps", "gain", "depth"),
        [
            ([], 0, 0),
            ([(0.0079, 4), (0.0019, 4)], 0.0098, 2),
            ([(0.0079, 4), (0.0021, 4), (0, 4)], 0.0079, 1),
            ([(0.0081, 4), (0, 4)], 0, 0),
            ([(0.004, 3), (0.001, 5)], 0.00425, 2),
            ([(0.004, 2.9)], 0, 0),
            ([(0.004, 5.1)], 0, 0),
        ],
    )
    def test_adversarial_goes_on_while_a_step_is_quiet_and_covers_the_edges(
        self, steps, gain, depth
    ):
        assert self.adversarial(steps) == (pytest.approx(0.35 + gain), depth)

    def test_adversarial_with_no_cone_stays_at_the_random_cut(self):
        method = build("adversarial", Settings(1))
        assert method._estimate(SimpleNamespace(changes=list)) == (0.25, 0)

    @pytest.mark.parametrize(
        ("depth", "change", "most_uncertain", "reached"),
        [(None, 0.0159, 12, 1), (None, 0.0161, 12, 0), (2, 0.5, 20, 2)],
    )
    def test_random_order_takes_the_deeper_weights_if_they_are_quiet_or_asked_for(
        self, monkeypatch, depth, change, most_uncertain, reached
    ):
        # Every edge of a matching is cut at depth 0. Four equal changes have half the error of one.
        def deeper(log, tails, heads, depth, limit):
            assert limit == most_uncertain
            return np.full(len(tails), 1 - change)

        monkeypatch.setattr(fitted, "cone_weights", deeper)
        method = fed("random-order", copies([(0, 1)], 5), seed=1, colors=999, roots=4, depth=depth)
        assert method.estimate(method.watch.root_graph()) == (
            pytest.approx(1 - change * bool(reached)),
            [f"the estimate is for the depth-{reached} approximation to pos, with 999 colours"],
        )

    def test_random_order_says_what_to_do_about_cones_that_do_not_fit(self, monkeypatch):
        monkeypatch.setattr(fitted, "cone_weights", lambda *_: np.ones(3))
        method = fed("random-order", PATHS, seed=1, colors=3, roots=4, depth=9)
        assert method.estimate(method.watch.root_graph())[1] == [
            "the estimate is for the depth-0 approximation to pos, with 3 colours",
            "the cones are too large for --depth 2: lower it, "
            "give --max-degree, or use --method multipass",
        ]

    def test_one_step_fewer_than_the_colours_is_pos(self):
        assert answers.depth_note(2, 3) == "the estimate is for pos, with 3 colours"
        assert "for the depth-1 approximation to pos" in answers.depth_note(1, 3)


class TestPaperModes:
    @pytest.mark.parametrize(
        ("name", "settings", "steps", "note"),
        [
            ("adversarial", {}, [("classifying edges", 0)], HELD_WHOLE),
            ("random-order", {}, [("classifying edges", 0)], HELD_WHOLE),
            ("random-order", {"roots": 4}, [("inverting M", None)], "followed the first 4 edges"),
        ],
    )
    def test_a_distribution_reports_its_progress_and_its_source(self, name, settings, steps, note):
        method, reported = fed(name, PATHS, seed=1, paper=True, **settings), []
        masses = method.distribution(progress=lambda *both: reported.append(both))
        assert sum(masses.values()) == pytest.approx(1)
        assert (reported, method.notes()) == (steps, [note])

    def test_the_estimate_is_for_one_step_fewer_than_the_radius(self):
        method = fed("random-order", PATHS, seed=1, paper=True, colors=9, radius=2, roots=4)
        assert answers.depth_note(1, 9) in method.bounds().notes

    def test_progress_comes_every_256_edges(self):
        reported = []
        pairs = CountedGraph.whole(np.arange(600), np.arange(600, 1200), np.arange(1200))
        ball_types.ball_types(pairs, 1, progress=lambda _, share: reported.append(share))
        assert reported == [0, 256 / 600, 512 / 600]

    @pytest.mark.parametrize(("kept", "warned"), [(1599, True), (1600, False)])
    def test_fewer_than_a_hundred_expected_balls_get_a_warning(self, kept, warned):
        # A ball has 4 vertices, so one in 16 is sampled whole.
        settings = {"paper": True, "radius": 1, "max_degree": 2, "sample_rate": 0.5}
        method = fed("adversarial", PATHS, seed=1, **settings)
        method.sample.kept = kept
        assert len(method.notes()) == 1 + warned

    @pytest.mark.parametrize("name", ["adversarial", "random-order"])
    def test_a_degree_above_four_is_refused_unless_it_is_promised(self, name):
        star = ArraySource([(0, leaf) for leaf in range(1, 6)])
        message = refusal(run, build(name, Settings(1, paper=True)), star)
        assert message.startswith("the degree of vertex 0 is above --max-degree 4")

    def test_a_log_that_overflowed_gives_no_counts(self):
        method = fed("random-order", PATHS, seed=1, paper=True, roots=4)
        method.watch.sizes[-1] = 1
        assert refusal(method.counts) == visible_types.TOO_LARGE

    def test_a_ball_may_have_512_vertices(self):
        assert build("adversarial", Settings(1, paper=True, radius=1, max_degree=256)).ball == 512
        assert refusal(build, "adversarial", Settings(1, paper=True, radius=1, max_degree=257)) == (
            "at --radius 1 and --max-degree 257 a ball may have over 512 vertices, "
            "too many for the paper's hash: lower one of them"
        )

    @pytest.mark.parametrize("paper", [False, True])
    def test_with_nothing_sampled_the_estimate_is_the_random_cut(self, paper):
        method = fed("adversarial", PATHS, seed=1, paper=paper, sample_rate=1e-9)
        bounds, share = method.bounds(), method.sample.kept / 12 if paper else 1
        assert (bounds.estimate, bounds.lower, bounds.upper) == (share / 4, 0.25, 1)
        assert (bounds.notes[0], bounds.notes[-1]) == (
            "sampled 0 vertices at rate 1e-09",
            TOO_SMALL,
        )

    def test_a_type_has_a_limit(self, monkeypatch):
        star = CountedGraph.whole(np.zeros(3, int), np.arange(1, 4), np.array([1, 2, 2, 2]))
        monkeypatch.setattr(ball_types, "MOST_BALL_EDGES", 3)
        assert ball_types.ball_types(star, 1) == {
            EdgeType((1, 2, 2, 2), ((0, 1), (0, 2), (0, 3))): 3
        }
        [uncolored] = ball_types.ball_types(star, 1, colored=False)
        assert uncolored.colors == (0, 0, 0, 0)
        monkeypatch.setattr(ball_types, "MOST_BALL_EDGES", 2)
        assert refusal(ball_types.ball_types, star, 1) == (
            "a neighbourhood has 3 edges, and a type may have 2: "
            "lower --radius, or use a graph of smaller degree"
        )

    def test_masses_within_rounding_of_zero_are_dropped(self):
        masses = {"a": 3e-6, "b": 1e-6, "noise": 4e-18, "zero": 0, "negative": -5e-6}
        assert ball_types.normalized(masses) == pytest.approx({"a": 0.75, "b": 0.25})
        assert ball_types.normalized({"zero": 0}) == {}

    def test_inverting_m_has_limits(self, monkeypatch):
        def fork(prongs):
            """One gate, with so many edges behind it."""
            ends = range(3, 3 + prongs)
            return EdgeType((1, 2, 2, *ends), ((0, 1), (0, 2), *((2, end) for end in ends)))

        assert refusal(visible_types.inverted, {fork(16): 1}, 2) == visible_types.TOO_LARGE
        # Two edges give 3 smaller sets, and two of those give 1 each.
        monkeypatch.setattr(visible_types, "_MOST_ENTRIES", 5)
        assert sum(visible_types.inverted({fork(2): 1}, 2).values()) == pytest.approx(1)
        monkeypatch.setattr(visible_types, "_MOST_ENTRIES", 4)
        assert refusal(visible_types.inverted, {fork(2): 1}, 2) == visible_types.TOO_LARGE

    @pytest.mark.parametrize("edges", [60, 61])
    def test_a_root_may_see_sixty_edges(self, edges):
        hub, *leaves = keys_with_colors([2] + [1] * edges, 1, 2)
        watch = Watch(coloring(1, 2), RootBudget(1, 0, 64), None, descending=False)
        log = absorbed(watch, [(hub, leaf) for leaf in leaves]).log()
        root = np.int64(0), np.int64(1)
        size = visibility.surroundings(log, root, 0, False, *visibility.blank())
        assert size == (60 if edges == 60 else visibility.NONE)


class TestSizing:
    def test_the_log_has_room_for_the_edges_that_a_root_reaches(self):
        # On a cycle, a ball gains two edges with each step, for up to 8 steps.
        logged = [sizing.ball_budget(10**6, 1, radius, 2).logged_per_root for radius in (1, 9, 10)]
        assert logged == [3, 19, 19]
        # At degree 3 a cone gains two vertices with each step, and each has two further edges.
        assert sizing.cone_budget(10**6, 1, 2, 3) == RootBudget(1, 2, 1 + 6 * 2)

    def test_roots_must_fit_the_memory_and_the_logs_links(self):
        assert sizing.cone_budget(256 + 114 * 90, 90, 0, None) == RootBudget(90, 0, 0)
        assert refusal(sizing.cone_budget, 255 + 114 * 90, 90, 0, None) == (
            "--roots 90 needs 10516 bytes here, and --memory gives 10515: "
            "raise it, or take at most 89 roots"
        )
        # A root takes up 2 vertices and 14 edges, out of 2^30.
        assert sizing._fitted(10**12, 2**26 - 1, 1, 1, 14).roots == 2**26 - 1
        assert refusal(sizing._fitted, 10**12, 2**26, 1, 1, 14) == (
            "--roots must be below 67108864 here, not 67108864"
        )


@pytest.mark.parametrize(
    ("y_and_z", "expected"),
    [
        ((0, 0, 0.1 + 0.2, 0.3), 1),
        ((0, 0, 1e-9, 0), 0),
        ((1, 1, 1, 0), 0),
        ((1, 1, 0, 1), 1),
        ((1, 3, 1.5, 1), 0.625),
    ],
)
def test_a_position_breaks_a_tie_upwards_whatever_the_rounding(y_and_z, expected):
    assert position(*map(float, y_and_z)) == expected


def test_an_edge_within_a_colour_is_split_evenly_between_its_ends():
    # 1 takes in ½ from 0 and ¼ from 2, and gives out ½ to 0 and 2·¾ to 2.
    tails, heads = np.array([(0, 1), (1, 0), (2, 1), (1, 2), (1, 2)]).T.copy()
    graph = CountedGraph.whole(tails, heads, np.array([2, 2, 1]))
    assert graph.losses(np.array([1, 1, 0.25])).tolist() == [0.5, 0.75, 0.5]
    reverse = CountedGraph.whole(heads, tails, graph.colors)
    assert reverse.losses(np.array([1, 1, 0.75])).tolist() == [0.5, 0.75, 0.5]


def test_the_sum_bound_rounds_each_stake_up_and_ignores_its_chunks(monkeypatch):
    # 3 lies between 2^(12/8) and 2^(13/8), a stake below 1 counts as 1, and 2^48 is past the end.
    def kept(stake):
        return math.log1p(stake) / stake

    best = max(
        900 * kept(bet * 2 ** (13 / 8)) + 100 * kept(bet) - math.log(32 / 0.1) / bet
        for bet in 0.5 ** np.arange(32)
    )
    terms, overlaps = np.repeat([1, 0.5, 2**48], [900, 200, 1]), np.repeat([3, 1], [900, 201])
    monkeypatch.setattr(sampled_sums, "_CHUNK", 64)
    assert sampled_sums.lower_sum(terms, overlaps, 0.1) == pytest.approx(best, rel=1e-12)


def test_a_margin_of_a_twentieth_is_not_yet_wide():
    assert (width_notes(0.05), width_notes(0.0501)) == ([], [TOO_SMALL])


def test_rounding_at_a_large_degree_widens_the_exact_interval(monkeypatch):
    # Each end of a 2-cycle counts 10^9 further edges in, so its loss of ½ may be off by 10^9·ε.
    cycle = CountedGraph.whole(np.array([0, 1]), np.array([1, 0]), np.array([1, 1]))
    cycle.tallies[:, IN_SAME] += 10**9
    monkeypatch.setattr(answers, "bias_losses", lambda graph: np.zeros(1))
    upper = answers.exact_answer(cycle, 0, 2, paper=False).upper
    assert upper - 0.5 == pytest.approx(10**9 * 2.0**-52 / 2, rel=1e-3)


@pytest.mark.parametrize(("edges", "warned"), [(191, False), (195, True)])
def test_roots_are_called_crowded_once_chernoffs_bound_allows(edges, warned):
    # All 20 roots, and no other edge, join two vertices. Only 400/m of them are expected there.
    chance = math.exp(20 - 400 / edges) * (20 / edges) ** 20
    assert (4 * edges * chance < 1e-9) == warned
    assert len(crowding_notes(np.tile([0, 1], 20), np.array([20, 20]), edges)) == warned
