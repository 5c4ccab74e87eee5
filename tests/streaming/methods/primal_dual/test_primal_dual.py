"""`primal-dual` against its slow twin and brute force, and the same bits however it is run."""

import json
from fractions import Fraction
from itertools import islice, product
from math import floor

import numba
import numpy as np
import pytest

import dicut
from dicut_reference import primal_dual
from dicut_reference.graphs import Graph
from dicut_streaming.edges import ArraySource
from dicut_streaming.methods.registry import build
from dicut_streaming.parts import threads
from dicut_streaming.parts.hashing import keyed_all, salt
from dicut_streaming.parts.method import TooLargeError
from dicut_streaming.parts.relaxation.kernels import SIDE, UNIT
from dicut_streaming.parts.settings import Settings
from dicut_streaming.running import checkpoint, storage
from dicut_streaming.running.driver import read_pass, run
from support.scale import StopsAfter


def tangle(seed, vertices, edges):
    """A multigraph with hubs, and some edges in both directions."""
    rng = np.random.default_rng(seed)
    pairs = (vertices * rng.random((edges, 2)) ** rng.choice([1, 2])).astype(np.int64)
    pairs = np.vstack([pairs, pairs[: rng.integers(edges), ::-1], [(0, 1)]])
    return pairs[pairs[:, 0] != pairs[:, 1]]


def estimate(graph, **more):
    return dicut.estimate(graph, **{"method": "primal-dual", "seed": 1} | more)


def noise(vertices, seed):
    words = keyed_all(np.array(vertices, dtype=np.uint64), salt(seed, "positions")).tolist()
    return {v: Fraction(word % 3277 - 1638, SIDE) for v, word in zip(vertices, words, strict=True)}


def state(method):
    return {name: array.tobytes() for name, array in method.arrays().items()}


@pytest.mark.parametrize("seed", range(12))
def test_every_pass_agrees_with_the_reference(seed):
    edges = tangle(seed, 25, 20 * (1 + seed % 4)) << (40 * (seed % 2))
    graph, method = Graph.of(edges), build("primal-dual", Settings(seed))
    relaxation, cuts = method.relaxation, primal_dual.cuts(graph, noise(graph.vertices, seed))
    upper, best = len(edges), 0
    for bound in islice(primal_dual.upper_bounds(graph), 25):
        list(read_pass(method, ArraySource(edges, 7)))
        if method.passes:
            sources = next(cuts)
            assert [v in sources for v in graph.vertices] == list(relaxation.rows["x"] > 0)
            best = max(best, sum(u in sources and v not in sources for u, v in graph.edges))
        method.end_pass()
        upper = min(upper, floor(bound))
        assert (relaxation._bound(), relaxation.upper) == (4 * UNIT * bound, upper)
        sides = relaxation.sides[np.searchsorted(graph.vertices, edges)]
        size = np.count_nonzero(sides[:, 0] > sides[:, 1])
        assert relaxation.cut == best == size if best else relaxation.cut <= size


def test_the_interval_always_holds_and_the_claim_too():
    cuts, optimal = np.array(list(product([False, True], repeat=8))), 0
    for seed in range(1000):
        edges = tangle(seed, 8, 1 + seed % 30)
        best = (cuts[:, edges[:, 0]] > cuts[:, edges[:, 1]]).sum(axis=1).max() / len(edges)
        method = build("primal-dual", Settings(seed, passes=(1, 2, 5, 20)[seed % 4]))
        bounds = run(method, ArraySource(edges))
        assert 0.4 * best <= bounds.lower <= best <= bounds.upper
        assert bounds.estimate <= best
        optimal += "optimal" in bounds.notes[0]
    assert optimal > 300, "many upper ends were tight"


@pytest.mark.parametrize("spread", [1, 2**40])
def test_threads_batches_orders_and_merges_give_the_same_bits(monkeypatch, spread):
    edges, settings = tangle(0, 3000, 9000) * spread, Settings(1, passes=6)
    run(plain := build("primal-dual", settings), ArraySource(edges))

    def in_seven_shares(method, source):
        start = storage.dump(method)
        for part in source.partitions(7):
            list(read_pass(share := storage.load(start)[0], part))
            method.merge(share)
            yield None

    monkeypatch.setattr(threads, "LEAST_PER_THREAD", 10)
    monkeypatch.setattr(numba.config, "NUMBA_NUM_THREADS", 5)
    assert len(threads.in_threads(id, 2000)) == 5
    shuffled = ArraySource(np.random.default_rng(0).permutation(edges), 99)
    for make_pass in (None, in_seven_shares):
        run(other := build("primal-dual", settings), shuffled, make_pass=make_pass)
        assert state(other) == state(plain)


@pytest.mark.parametrize("batches", [1, 3, 4, 11])
def test_a_resumed_run_gives_the_same_bits(tmp_path, monkeypatch, batches):
    monkeypatch.setattr(checkpoint, "SECONDS_BETWEEN_SAVES", 0)
    edges, paths = tangle(0, 100, 400)[:300], [tmp_path / "stopped", tmp_path / "straight"]
    with pytest.raises(KeyboardInterrupt):
        estimate(StopsAfter(edges, 100, batches), checkpoint=paths[0])
    with pytest.raises(dicut.InputError, match="made with --passes None, not 7"):
        estimate(ArraySource(edges), checkpoint=paths[0], passes=7)
    assert len({estimate(ArraySource(edges), checkpoint=path) for path in paths}) == 1
    resumed, straight = (state(storage.load(path.read_bytes())[0]) for path in paths)
    assert resumed == straight


@pytest.mark.parametrize(("spread", "per_vertex"), [(1, 46), (2**40, 63)])
def test_the_state_is_so_many_bytes_a_vertex_whatever_the_edges(spread, per_vertex):
    rng = np.random.default_rng(0)
    graphs = [spread * rng.integers(2000, size=(edges, 2)) for edges in (20_000, 200_000)]
    [size] = {estimate(edges, passes=3).state_bytes for edges in graphs}
    assert (per_vertex - 1) * 2000 <= size <= per_vertex * 2000 + 256
    assert estimate(graphs[0], passes=3, memory=size + 256).state_bytes == size
    for memory, cause in [(size - 1, "the graph"), (10_000, "more than 216 vertices")]:
        with pytest.raises(TooLargeError, match=f"{cause}.*keeps 46 a vertex.*raise --memory"):
            estimate(graphs[0], memory=memory)


@pytest.mark.parametrize("spread", [1, 2**40])
@pytest.mark.parametrize("stranger", [0, 5, 10**6])
def test_a_vertex_that_appears_late_is_refused(spread, stranger):
    class Changing(ArraySource):
        def batches(self):
            yield from super().batches()
            self.tails[0] = stranger * spread

    with pytest.raises(dicut.InputError, match="changed between passes"):
        estimate(Changing(spread * np.array([(1, 2), (2, 3), (3, 1), (9, 1), (1, 9)])))


def test_auto_mentions_it_just_where_it_would_fit():
    edges = np.random.default_rng(0).integers(2000, size=(6000, 2))
    for spread, memory, fits in [(1, 105, True), (1, 80, False), (2**40, 105, False)]:
        result = dicut.estimate(edges * spread, memory=1000 * memory, seed=1)
        assert (result.method, "--method primal-dual" in result.notes[-1]) == ("multipass", fits)
    assert "primal-dual" not in str(dicut.estimate(edges, method="multipass", seed=1).notes)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "best", "width"),
    [("Wiki-Vote.txt", 70932, 0.001), ("polblogs.gml", 11141, 0.001), ("s9234.d", 2386, 0.01)],
)
def test_twenty_passes_are_narrow_on_public_graphs(graphs, name, best, width):
    result = estimate(graphs / name)
    assert result.lower <= best / result.edges <= result.upper <= result.lower + width


@pytest.mark.slow
def test_the_command(run_dicut, tmp_path):
    np.savetxt(tmp_path / "graph.txt", tangle(0, 50, 300), fmt="%d")
    flags = ["estimate", "graph.txt", "--method", "primal-dual", "--passes", 4]
    result = json.loads(run_dicut(*flags, "--json").stdout)
    assert [result[key] for key in ("passes", "assumes", "confidence")] == [4, [], 1]
    assert "(proved, certain)" in run_dicut(*flags).stdout


def test_a_gap_that_passes_will_not_close_is_named():
    clique = [(u, v) for u in range(8) for v in range(8) if u != v]
    assert "`dicut solve`" in estimate(clique).notes[-1]
    assert "solve" not in str(estimate(clique, passes=3).notes + estimate([(0, 1), (1, 2)]).notes)
