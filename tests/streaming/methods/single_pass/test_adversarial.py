"""`adversarial` against the reference, and its promises about order, merging and memory."""

from fractions import Fraction
from itertools import islice, product

import numpy as np
import pytest

from dicut_reference import adversarial as reference
from dicut_reference.distributions import normalize
from dicut_reference.edge_types import local_value
from dicut_spec.errors import InputError
from dicut_streaming.edges import ArraySource
from dicut_streaming.methods.adversarial.cones import START, SampledCones
from dicut_streaming.methods.registry import build
from dicut_streaming.parts.enclosure import TOO_SMALL
from dicut_streaming.parts.neighborhoods import answers
from dicut_streaming.parts.neighborhoods.counted import CountedGraph
from dicut_streaming.parts.radix import key_order
from dicut_streaming.parts.settings import Settings
from dicut_streaming.running.driver import run
from dicut_verification.instances.families import random_regular
from support.single_pass import (
    close,
    colors_for,
    cut_by_depth,
    fed,
    in_reference_types,
    kept_edges,
    same_state,
    tangled,
)

SPARSE = random_regular(900, 3, np.random.default_rng(1))


def held_vertices(method, edges):
    vertices = np.unique(np.asarray(edges, dtype=np.uint64))
    return vertices[method.sample.hashes(vertices) < method.sample.threshold].tolist()


@pytest.mark.parametrize("trimmed", [False, True])
@pytest.mark.parametrize(("radius", "batch_edges"), [(1, 1), (1, 7), (2, 1000)])
def test_the_papers_mode_counts_the_references_types(radius, batch_edges, trimmed):
    edges = [(u + 20 * copy, v + 20 * copy) for copy in range(6) for u, v in tangled(copy, 9, 10)]
    settings = {"seed": 3, "paper": True, "colors": 3, "radius": radius, "sample_rate": 0.8}
    method = fed("adversarial", edges, batch_edges, **settings)
    colors = colors_for(edges, 3, 3)
    kept, sample = kept_edges(edges, colors), set(held_vertices(method, edges))
    counts = reference.captured_types(
        reference.sketch(kept, sample), colors, radius, trimmed=trimmed
    )
    assert 0 < counts.total() < len(kept)
    assert in_reference_types(method.counts(trimmed)) == counts
    weights = reference.type_weights(kept, colors, radius, sample, 0.8, trimmed=trimmed)
    total = sum(weights.values())
    expected = {kind: weight / total for kind, weight in weights.items()}
    assert close(in_reference_types(method.distribution(trimmed)), expected)


def test_the_papers_mode_gives_the_references_value():
    edges = SPARSE[:300].tolist()
    method = fed("adversarial", edges, seed=2, paper=True, sample_rate=0.75, max_degree=3)
    colors = colors_for(edges, 2, 2)
    kept, sample = kept_edges(edges, colors), set(held_vertices(method, edges))
    weights = normalize(reference.type_weights(kept, colors, 2, sample, Fraction(3, 4)))
    assert method.bounds().estimate == pytest.approx(local_value(weights) * len(kept) / 300)
    assert len(method.sample.coefficients) == 2 * 14


def piece(whole, sampled):
    """What a sample of these vertices leaves of a graph."""
    sampled = np.array(sampled, dtype=bool)
    inside, number = sampled[whole.tails] & sampled[whole.heads], sampled.cumsum() - 1
    tails, heads = number[whole.tails[inside]], number[whole.heads[inside]]
    return CountedGraph(tails, heads, whole.colors[sampled], whole.tallies[sampled])


@pytest.mark.parametrize("batch_edges", [13, 1000])
def test_the_pass_leaves_the_sampled_piece_with_true_degrees(batch_edges):
    method = fed("adversarial", SPARSE, batch_edges, seed=1, colors=3, memory=10_000)
    sample = method.sample
    whole = CountedGraph.from_keys(*SPARSE.T.astype(np.uint64), sample.palette, None)
    expected = piece(whole, np.isin(np.unique(SPARSE), held_vertices(method, SPARSE)))
    found = sample.graph()
    assert np.array_equal(found.tallies, expected.tallies)
    assert list(zip(found.tails, found.heads, strict=True)) == sorted(
        zip(expected.tails, expected.heads, strict=True)
    )
    assert sample.kept == whole.kept().sum()
    assert sample.rate == pytest.approx(2 ** (-sample.drops / 8))
    assert 0.8 * 10_000 < method.nbytes + 16 * sample.budget.buffer_edges <= 10_000


@pytest.mark.parametrize("seed", range(4))
def test_over_every_sample_the_sums_are_unbiased(seed):
    edges, rate = tangled(seed, 6, 9), 0.3
    numbers = np.unique(edges, return_inverse=True)[1].reshape(-1, 2)
    colors = np.random.default_rng(seed).integers(1, 5, numbers.max() + 1)
    whole = CountedGraph.whole(*numbers.T.copy(), colors)
    means, lost = np.zeros(4), 0.0
    for sampled in islice(product([0, 1], repeat=len(colors)), 1, None):
        chance = rate ** sum(sampled) * (1 - rate) ** (len(colors) - sum(sampled))
        cones = SampledCones(piece(whole, sampled), rate)
        for depth, (changes, weights) in enumerate(cones.changes()):
            means[depth] += chance * (changes @ weights)
        lost += chance * cones.losses(cones.graph.assignment(0))[0].sum()
    pairs, palette = list(map(tuple, numbers.tolist())), dict(enumerate(colors.tolist()))
    exact = [float(sum(cut_by_depth(pairs, palette, depth))) for depth in range(4)]
    assert START * len(edges) + means.cumsum() == pytest.approx(exact)
    assert lost == pytest.approx(whole.losses(whole.assignment(0)).sum())


def test_a_vertexs_overlap_counts_the_terms_that_share_its_busiest_vertex():
    # Vertex 0 is below 1, 2 and 3, and each of those has an edge in and an edge out.
    tails, heads = np.array([0, 0, 0, 1, 2, 3]), np.array([1, 2, 3, 0, 0, 0])
    cones = SampledCones(CountedGraph.whole(tails, heads, np.array([1, 2, 2, 2])), 0.5)
    weighted, overlaps = cones.losses(np.full(4, 0.5))
    assert weighted.tolist() == [1.5 * 2, 0.5 * 4, 0.5 * 4, 0.5 * 4]
    assert overlaps.tolist() == [7, 7, 7, 7]


@pytest.mark.parametrize("depth", [0, 1, 2])
def test_a_chosen_depth_is_used_however_noisy(depth):
    method = fed("adversarial", SPARSE, seed=1, colors=5, sample_rate=0.7, depth=depth)
    steps = list(islice(SampledCones(method.sample.graph(), method.sample.rate).changes(), 3))
    mean = START + sum(change @ weight for change, weight in steps[: depth + 1]) / steps[0][1].sum()
    bounds = method.bounds()
    assert bounds.estimate == pytest.approx(mean)
    assert answers.depth_note(depth, 5) in bounds.notes


@pytest.mark.parametrize(("rate", "depth"), [(0.3, 0), (0.9, 1)])
def test_the_noise_chooses_the_depth(rate, depth):
    edges = random_regular(3000, 3, np.random.default_rng(0))
    notes = fed("adversarial", edges, seed=1, colors=10, sample_rate=rate).bounds().notes
    assert f"the estimate is for the depth-{depth} approximation to pos, with 10 colours" in notes


@pytest.mark.parametrize("paper", [False, True])
def test_any_order_and_any_partition_give_the_same_state(paper):
    settings = {"seed": 5, "memory": 10_000, "paper": paper, "radius": 1 if paper else None}
    alone = fed("adversarial", SPARSE, **settings)
    assert alone.sample.drops
    assert same_state(fed("adversarial", SPARSE[::-1], 17, **settings), alone)
    for cuts in ([1, 800], [450, 450], [700]):
        workers = [build("adversarial", Settings(**settings)) for _ in range(len(cuts) + 1)]
        for worker, part in zip(workers, np.split(SPARSE, cuts), strict=True):
            for batch in ArraySource(part).batches():
                worker.update(batch)
        for worker in workers[1:]:
            workers[0].merge(worker)
        workers[0].end_pass()
        assert same_state(workers[0], alone)
        assert workers[0].peak_bytes <= 10_000


def test_a_rate_that_does_not_fit_is_lowered_with_a_note():
    method = fed("adversarial", SPARSE, seed=1, memory=10_000, sample_rate=0.9)
    assert method.bounds().notes[0] == (
        f"sampled {len(method.sample.keys)} vertices at rate {method.sample.rate:.3g}, "
        "as --sample-rate 0.9 does not fit --memory"
    )


@pytest.mark.parametrize("paper", [False, True])
@pytest.mark.parametrize("rate", [1e-300, 1e-3])
def test_an_empty_sample_gives_the_widest_interval(paper, rate):
    bounds = fed("adversarial", SPARSE[:20], seed=1, sample_rate=rate, paper=paper).bounds()
    assert (bounds.lower, bounds.upper) == (0.25, 1)
    assert TOO_SMALL in bounds.notes


def test_a_sampled_vertex_above_the_degree_is_named_and_an_unsampled_one_is_not():
    star = [(7, leaf) for leaf in range(100, 104)]
    outcomes = set()
    for seed in range(8):
        method = build("adversarial", Settings(seed=seed, sample_rate=0.5, max_degree=3))
        held = 7 in held_vertices(method, star)
        outcomes.add(held)
        if held:
            with pytest.raises(InputError, match=r"vertex 7 is above --max-degree 3: .* multipass"):
                run(method, ArraySource(star))
        else:
            assert run(method, ArraySource(star)).upper == 1
    assert outcomes == {True, False}


def test_a_count_that_would_overflow_is_refused():
    method = fed("adversarial", [(1, 2)], seed=1)
    method.sample.tallies[0, 0] = 2**32 - 2
    with pytest.raises(InputError, match="is above 4294967295: use --method multipass"):
        method.merge(fed("adversarial", [(1, 3)], seed=1))


def test_the_papers_hash_is_refused_where_it_would_be_huge():
    with pytest.raises(InputError, match="--radius 3 and --max-degree 8 a ball may have over 512"):
        build("adversarial", Settings(seed=1, paper=True, radius=3, max_degree=8))


@pytest.mark.parametrize("size", [0, 1, 40, 300])
def test_the_radix_sort_is_numpys_stable_sort(size):
    rng = np.random.default_rng(size)
    keys = rng.choice(rng.integers(0, 2**64, 30, dtype=np.uint64), size)
    assert np.array_equal(key_order(keys), np.argsort(keys, kind="stable"))
