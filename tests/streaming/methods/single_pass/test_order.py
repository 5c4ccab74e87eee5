"""Shuffling a stream, and noticing one that was not."""

import tempfile
from collections import Counter

import numpy as np
import pytest
from scipy.stats import chisquare

from dicut_spec.errors import InputError
from dicut_streaming.edges import ArraySource
from dicut_streaming.parts.sortedness import sign_of_order
from dicut_streaming.running import shuffle
from dicut_streaming.running.shuffle import Shuffled
from dicut_verification.instances.families import copies, random_regular
from support.single_pass import fed

FALSE_ALARM = 1e-4
SPARSE = random_regular(600, 3, np.random.default_rng(0))


def read(source):
    edges = []
    for batch in source.batches():
        assert batch.start == len(edges)
        assert len(batch)
        assert batch.tails.flags.c_contiguous
        edges += zip(batch.tails.tolist(), batch.heads.tolist(), strict=True)
    return edges


@pytest.mark.parametrize("held", [5, 100, 1000])
def test_the_order_depends_on_the_seed_alone_and_loses_nothing(held):
    source = Shuffled(ArraySource(SPARSE, 7), 1, held)
    order = read(source)
    assert sorted(order) == sorted(map(tuple, SPARSE.tolist()))
    assert order == read(source) == read(Shuffled(ArraySource(SPARSE), 1, held))
    assert order != read(Shuffled(ArraySource(SPARSE), 2, held))
    assert source.progress() == 1


@pytest.mark.parametrize("held", [2, 4])
def test_every_order_is_equally_likely(held, monkeypatch):
    # With two piles, one is often too large and is dealt again.
    monkeypatch.setattr(shuffle, "_PILES", 2)
    source = ArraySource(copies([(0, 1)], 4), 3)
    orders = Counter(tuple(read(Shuffled(source, seed, held))) for seed in range(720))
    assert len(orders) == 24
    assert chisquare(list(orders.values())).pvalue > FALSE_ALARM


def test_it_speaks_for_its_source():
    inner = ArraySource([(1, 1), (1, 2)])
    inner.name, inner.rereadable, inner.notes, inner.label = "pipe", False, ("note",), hex
    source = Shuffled(inner, 1)
    assert source.progress() is None
    assert read(source) == [(1, 2)]
    assert (source.name, source.rereadable, source.notes) == ("pipe", False, ("note",))
    assert (source.self_loops, source.label(255)) == (1, "0xff")
    assert len({source.fingerprint(), Shuffled(inner, 2).fingerprint(), inner.fingerprint()}) == 3


def test_a_missing_temporary_folder_is_explained(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
    assert len(read(Shuffled(ArraySource(SPARSE, 7), 1, held_edges=600))) == 600
    with pytest.raises(InputError) as caught:
        read(Shuffled(ArraySource(SPARSE, 7), 1, held_edges=599))
    assert str(caught.value) == (
        "--shuffle cannot use its temporary files: No such file or directory; "
        "set TMPDIR to a folder with room for 16 bytes an edge"
    )


def test_a_long_order_comes_in_bounded_batches_with_its_progress(monkeypatch):
    order = read(Shuffled(ArraySource(SPARSE), 1))
    monkeypatch.setattr(shuffle, "BATCH_EDGES", 150)
    source = Shuffled(ArraySource(SPARSE, 7), 1)
    assert read(source) == order
    assert [(len(batch), source.progress()) for batch in source.batches()] == [
        (150, share) for share in (None, 0.25, 0.5, 0.75)
    ]


def sign(edges):
    return sign_of_order(*np.asarray(edges, dtype=np.uint64).T)


def by_column(edges, column):
    return edges[np.argsort(edges[:, column], kind="stable")]


NAMES = np.random.default_rng(1).permutation(10_000)
ORDERED = {
    "by tail": (by_column(SPARSE, 0), "rise or fall"),
    "by head, falling": (by_column(SPARSE, 1)[::-1], "rise or fall"),
    "undirected": (np.hstack([SPARSE, SPARSE[:, ::-1]]).reshape(-1, 2), "followed by its reverse"),
    "grouped by name": (NAMES[by_column(SPARSE, 0)], "share a vertex"),
    "a walk": (NAMES[np.column_stack([np.arange(300), np.arange(1, 301)])], "share a vertex"),
}


@pytest.mark.parametrize("kind", ORDERED)
def test_an_evident_order_is_noticed_and_its_shuffle_is_not(kind):
    edges, reason = ORDERED[kind]
    assert reason in sign(edges)
    assert sign(np.random.default_rng(0).permutation(edges)) is None


@pytest.mark.parametrize(
    "edges", [[(0, 1)], [(0, 1)] * 500, [(0, 1), (1, 0)] * 500, [(0, v) for v in range(1, 500)]]
)
def test_a_random_order_of_a_lopsided_graph_is_not_accused(edges):
    assert not any(sign(np.random.default_rng(seed).permutation(edges)) for seed in range(30))


def triples(count, first, second, distant):
    """Pairs of consecutive edges, and then a distant edge for each, all on vertices of their own.

    Every other triple is mirrored, so that its ids fall where the others' rise.
    """

    def placed(edge, number):
        return [100 * number + (v if number % 2 else 9 - v) for v in edge]

    pairs = [placed(edge, number) for number in range(count) for edge in (first, second)]
    return pairs + [placed(distant, number) for number in range(count)]


REVERSED = "each arc is followed by its reverse"
STEADY = "the ids of the edges rise or fall steadily"
TOUCHING = "consecutive edges share a vertex more or less often than chance allows"


@pytest.mark.parametrize(
    ("second", "distant", "reason"),
    [
        ((1, 0), (2, 3), REVERSED),
        ((2, 3), (1, 0), REVERSED),
        *(((2, 3), touching, TOUCHING) for touching in [(0, 4), (4, 0), (1, 4), (4, 1)]),
        *((touching, (2, 3), TOUCHING) for touching in [(0, 4), (4, 0), (1, 4), (4, 1)]),
    ],
)
def test_it_takes_32_flips_that_all_agree(second, distant, reason):
    # Hoeffding's bound for n agreeing flips is 2·exp(−n/2), and each of 4 tests may spend 1e-6/4.
    assert 2 * np.exp(-32 / 2) < 1e-6 / 4 < 2 * np.exp(-31 / 2)
    assert sign(triples(32, (0, 1), second, distant)) == reason
    assert sign(triples(31, (0, 1), second, distant)) is None


def test_flips_that_disagree_cancel():
    def mixed(rising, falling):
        pairs = [(0, 1), (2, 3)] * rising + [(2, 3), (0, 1)] * falling
        return sign(pairs + [(4, 5)] * (rising + falling))

    # With 100 flips the lead must pass √(200·ln(8e6)) = 56.4.
    assert [mixed(79, 21), mixed(78, 22), mixed(21, 79)] == [STEADY, None, STEADY]


@pytest.mark.parametrize("column", [0, 1])
def test_a_tie_in_one_column_is_settled_by_the_other(column):
    # One column rises in half of the pairs and is level in the rest, where the other rises. That
    # other column falls in the first half, so by itself it looks fair.
    pairs = [(0, 9), (1, 8)] * 16 + [(0, 8), (0, 9)] * 16 + [(4, 5)] * 32
    assert sign(np.array(pairs)[:, [column, 1 - column]]) == STEADY


def test_on_a_sorted_stream_the_interval_keeps_to_what_holds_in_any_order():
    # The first edges are a matching, which suggests a maxval of 1. The rest are triangles.
    easy, hard = copies([(0, 1)], 400), 1000 + copies([(0, 1), (1, 2), (2, 0)], 200)
    bounds = fed("random-order", np.vstack([easy, hard]), seed=1, roots=400).bounds()
    assert (bounds.lower, bounds.upper) == (pytest.approx(0.4), 1)
    assert bounds.notes[0] == (
        f"the input looks sorted ({STEADY}); the estimate is unreliable, "
        "and the interval keeps to what holds in any order: pass --shuffle"
    )


def test_a_sorted_stream_that_fits_gets_a_milder_warning():
    bounds = fed("random-order", by_column(SPARSE, 0), seed=1).bounds()
    assert bounds.notes[0].endswith(
        "); that does no harm to a stream this short, but a longer one needs --shuffle"
    )
