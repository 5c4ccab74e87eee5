"""`random-order` against the reference, and unbiased over every order."""

from collections import Counter
from itertools import permutations

import numpy as np
import pytest

from dicut_reference import random_order as reference
from dicut_reference import visibility
from dicut_reference.edge_types import edge_type, local, local_value
from dicut_reference.graphs import Graph
from dicut_spec.errors import InputError
from dicut_streaming.methods.random_order.visibility import blank
from dicut_streaming.methods.random_order.visible_types import inverted, visible_distribution
from dicut_streaming.methods.random_order.weights import _root_value, cone_weights
from dicut_streaming.methods.registry import build
from dicut_streaming.parts.neighborhoods import answers
from dicut_streaming.parts.neighborhoods.canonical import type_of
from dicut_streaming.parts.settings import Settings
from dicut_verification.instances.families import random_regular
from support.single_pass import (
    close,
    colors_for,
    cut_by_depth,
    fed,
    in_reference_types,
    kept_edges,
    keys_with_colors,
    same_state,
    tangled,
)

SPARSE = random_regular(900, 3, np.random.default_rng(1))

# Colours, then edges with the root first: a path, a fork, repeated edges, and two cycles.
CONES = [
    ([4, 5, 3, 2, 1], [(0, 1), (2, 0), (2, 3), (4, 3), (2, 1)]),
    ([3, 4, 2, 1, 5, 5], [(0, 1), (0, 2), (3, 2), (2, 4), (3, 5)]),
    ([3, 4, 2, 1], [(0, 1), (0, 2), (2, 0), (2, 3), (3, 2), (2, 3)]),
    ([5, 4, 3, 2, 1], [(0, 1), (2, 0), (3, 2), (3, 4), (4, 1), (4, 2)]),
    ([4, 5, 3, 2, 1, 4], [(0, 1), (0, 2), (1, 3), (3, 2), (4, 3), (5, 4)]),
]
WITHIN_A_COLOR = [
    ([3, 3, 2, 1, 4], [(0, 1), (0, 2), (2, 1), (3, 2), (2, 4)]),
    ([3, 3, 1, 2], [(0, 1), (2, 3)]),
]


def root_weights(method, depth):
    roots = method.watch.root_graph()
    return cone_weights(method.watch.log(), roots.tails, roots.heads, depth, 8)


def with_keys(colors, edges):
    keys = keys_with_colors(colors, 1, 5)
    return [(keys[u], keys[v]) for u, v in edges], dict(zip(keys, colors, strict=True))


@pytest.mark.parametrize("radius", [1, 2, 3, 4, 5])
@pytest.mark.parametrize("batch_edges", [1, 5, 1000])
def test_the_papers_mode_finds_the_references_visible_types(radius, batch_edges):
    for seed in range(12):
        edges, roots = tangled(seed, 14, 24), 1 + seed % 4
        settings = {"seed": seed, "paper": True, "colors": 8, "radius": radius, "roots": roots}
        method = fed("random-order", edges, batch_edges, **settings)
        colors = colors_for(edges, seed, 8)
        kept_roots = len(kept_edges(edges[:roots], colors))
        expected = reference.root_types(kept_edges(edges, colors), colors, radius, kept_roots)
        assert in_reference_types(method.counts()) == Counter(expected)


def test_a_distance_that_shrinks_brings_more_into_view():
    # 3 is first reached by way of 2, and 4 comes into view only once 0 → 3 has arrived.
    edges, _ = with_keys([1, 2, 3, 4, 5, 1], [(0, 1), (1, 2), (2, 3), (3, 4), (0, 3), (4, 5)])
    [kind] = fed("random-order", edges, seed=1, paper=True, colors=5, radius=3, roots=1).counts()
    assert len(kind.edges) == 6


@pytest.mark.parametrize("radius", [1, 2, 3])
@pytest.mark.parametrize(("colors", "edges"), CONES)
def test_a_column_of_m_is_the_references(colors, edges, radius):
    theirs = edge_type(Graph.of(edges), dict(enumerate(colors)), radius, (0, 1), trimmed=True)
    column = Counter()
    for kind, chance in visible_distribution(
        type_of((0, 1), theirs.edges, theirs.coloring), radius
    ):
        column[kind] += chance
    assert close(in_reference_types(column), visibility.visible_distribution(theirs, radius))


@pytest.mark.parametrize("seed", [1, 2])
def test_the_papers_mode_gives_the_references_distribution_and_value(seed):
    edges = tangled(seed, 30, 28, max_degree=2)
    method = fed("random-order", edges, seed=seed, paper=True, colors=3, radius=3, roots=9)
    colors = colors_for(edges, seed, 3)
    kept, roots = kept_edges(edges, colors), len(kept_edges(edges[:9], colors))
    signed = reference.signed_estimate(kept, colors, 3, roots)
    assert min(signed.values()) < 0
    assert close(in_reference_types(method.distribution()), reference.clip(signed))
    estimate, _ = method.estimate(method.watch.root_graph())
    assert estimate == pytest.approx(local_value(signed) * roots / 9)


@pytest.mark.parametrize("depth", [1, 2, 3])
@pytest.mark.parametrize(("colors", "edges"), CONES + WITHIN_A_COLOR)
def test_over_every_order_a_roots_weight_is_unbiased(colors, edges, depth):
    (root, *rest), palette = with_keys(colors, edges)
    weights = []
    for order in permutations(rest):
        method = fed("random-order", [root, *order], seed=1, colors=5, depth=depth, roots=1)
        weights += root_weights(method, depth).tolist()
    assert np.mean(weights) == pytest.approx(float(cut_by_depth([root, *rest], palette, depth)[0]))


@pytest.mark.parametrize("depth", [1, 2])
def test_a_cones_value_is_the_references_whichever_edges_are_present(depth):
    for seed in range(25):
        rng = np.random.default_rng(seed)
        colors, edges = rng.permutation(6), [(0, 1), *tangled(seed, 6, 9)]
        rows, _ = blank()
        rows[: len(edges), :2] = edges
        present = int(rng.integers(1 << len(edges)) | rng.integers(1 << len(edges))) | 1
        chosen = [edge for place, edge in enumerate(edges) if present >> place & 1]
        found = _root_value(rows, colors, len(edges), present, depth, np.full((6, 5), np.nan))
        expected = cut_by_depth(chosen, dict(enumerate(colors.tolist())), depth)[0]
        assert found == pytest.approx(float(expected))


@pytest.mark.parametrize("settings", [{"depth": 0}, {"depth": 4}, {"paper": True, "radius": 5}])
def test_over_every_order_the_estimate_is_unbiased_though_roots_share_a_log(settings):
    edges, palette = with_keys([3, 4, 2, 1, 3], [(0, 1), (2, 0), (2, 3), (3, 1), (0, 4)])
    estimates = []
    for order in permutations(edges):
        method = fed("random-order", order, seed=1, colors=5, roots=2, **settings)
        estimates.append(method.estimate(method.watch.root_graph())[0])
    exact = sum(cut_by_depth(edges, palette, settings.get("depth", 4), "paper" in settings)) / len(
        edges
    )
    assert np.mean(estimates) == pytest.approx(float(exact))
    assert np.std(estimates) > 0.01


def test_weights_stop_at_a_cone_with_too_many_uncertain_edges():
    # One gate, and two edges behind it.
    edges, _ = with_keys([4, 5, 3, 2, 1], [(0, 1), (2, 0), (3, 2), (2, 4)])
    watch = fed("random-order", edges, seed=1, colors=5, depth=1, roots=1).watch
    roots = watch.root_graph()
    found = [cone_weights(watch.log(), roots.tails, roots.heads, 1, most) for most in (2, 3)]
    assert list(map(len, found)) == [0, 1]


def test_on_a_tree_the_weight_is_the_one_that_inverting_m_gives():
    colors, edges = [4, 5, 3, 2, 1, 1], [(0, 1), (2, 0), (3, 2), (2, 4), (3, 5)]
    keyed, _ = with_keys(colors, edges)
    method = fed("random-order", keyed, seed=1, colors=5, depth=4, roots=1)
    whole = edge_type(Graph.of(edges), dict(enumerate(colors)), 5, (0, 1), trimmed=True)
    [weight] = root_weights(method, 4)
    assert weight == pytest.approx(float(local_value(visibility.inverse_column(whole, 5))))
    assert weight != pytest.approx(float(local(whole)))


def test_the_state_is_the_same_for_any_batches_and_its_size_for_any_length():
    settings = {"seed": 1, "roots": 50, "depth": 2}
    method = fed("random-order", SPARSE, **settings)
    assert same_state(fed("random-order", SPARSE, 7, **settings), method)
    assert same_state(fed("random-order", SPARSE, 50, **settings), method)
    assert fed("random-order", SPARSE[:51], **settings).nbytes == method.nbytes


@pytest.mark.parametrize("roots", [3, 200])
def test_cones_that_are_too_large_fall_back_to_depth_zero_with_a_note(roots):
    dense = random_regular(1000, 40, np.random.default_rng(0))
    bounds = fed("random-order", dense, seed=1, roots=roots, depth=1).bounds()
    assert (
        bounds.estimate
        == fed("random-order", dense, seed=1, roots=roots, depth=0).bounds().estimate
    )
    assert any(note.startswith("the cones are too large for --depth 1") for note in bounds.notes)


@pytest.mark.parametrize(("edges", "roots", "depth"), [(900, 100, 0), (20_000, 10_000, 1)])
def test_the_noise_chooses_the_depth(edges, roots, depth):
    graph = random_regular(edges, 3, np.random.default_rng(0))
    notes = fed("random-order", graph, seed=1, colors=4, roots=roots).bounds().notes
    assert answers.depth_note(depth, 4) in notes


@pytest.mark.parametrize("degree", [12, 40])
def test_the_papers_mode_refuses_neighbourhoods_that_it_cannot_invert(degree):
    dense = random_regular(1000, degree, np.random.default_rng(0))
    method = fed("random-order", dense, seed=1, paper=True, roots=20, max_degree=degree)
    with pytest.raises(InputError, match="too large for the paper's random-order algorithm"):
        method.bounds()


def test_inverting_nothing_gives_nothing():
    assert inverted({}, 2) == {}


def test_roots_that_do_not_fit_are_refused():
    message = "--roots 1000 needs 114256 bytes here, and --memory gives 10000: .* at most 85 roots"
    with pytest.raises(InputError, match=message):
        build("random-order", Settings(seed=1, roots=1000, memory=10_000))


def test_it_cannot_be_merged():
    method = build("random-order", Settings(seed=1))
    with pytest.raises(InputError, match="depends on the order"):
        method.merge(method)


@pytest.mark.parametrize("depth", [0, 1, 5])
def test_the_budget_accounts_for_every_byte(depth):
    method = fed("random-order", SPARSE, seed=1, roots=800, depth=depth)
    assert method.nbytes <= method.watch.budget.nbytes < 1.02 * method.nbytes
