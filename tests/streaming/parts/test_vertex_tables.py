"""Counting the degrees of all vertices, and numbering them."""

from collections import Counter

import numpy as np
import pytest

from dicut_streaming.edges import ArraySource
from dicut_streaming.parts.degrees import DegreeTable
from dicut_streaming.parts.method import VertexError
from dicut_streaming.parts.numbering import Numbering
from dicut_streaming.parts.table import KeyIndex


def counted(edges, batch_edges=1000):
    table = DegreeTable(10**6)
    for batch in ArraySource(edges, batch_edges).batches():
        table.absorb(batch)
    return table


@pytest.mark.parametrize("vertices", [2, 48, 49, 5000])
def test_the_degrees_are_right_and_the_size_depends_on_the_vertices_alone(vertices):
    ids = np.random.default_rng(0).integers(2**64 - 1, size=vertices, dtype=np.uint64)
    edges = np.vstack([np.column_stack([ids, np.roll(ids, 1)]), np.tile(ids[:2], (9, 1))])
    merged = counted(edges[:3])
    merged.merge(counted(edges[3:], 7))
    assert merged.nbytes == counted(edges).nbytes <= max(968, 30 * vertices + 8)
    out, inward = Counter(edges[:, 0].tolist()), Counter(edges[:, 1].tolist())
    keys, degrees = merged.drain()
    expected = [(v, [out[v], inward[v]]) for v in sorted(out)]
    assert sorted(zip(keys.tolist(), degrees.tolist(), strict=True)) == expected


def test_a_degree_that_would_overflow_is_refused():
    table, other = counted([(5, 6)]), counted([(5, 6)])
    for _ in range(30):
        other.slots = table.slots.copy()
        table.merge(other)
    other.slots = table.slots.copy()
    with pytest.raises(VertexError, match=r"2\^31 edges"):
        table.merge(other)


@pytest.mark.parametrize("least", [0, 63, 2**64 - 10**8])
@pytest.mark.parametrize("gap", [1, 60, 200])
def test_vertices_are_numbered_in_order(least, gap):
    rng = np.random.default_rng(gap)
    keys = np.uint64(least) + rng.integers(1, gap + 1, size=70_000, dtype=np.uint64).cumsum()
    numbering = Numbering(rng.permutation(keys))
    assert np.array_equal(numbering.numbers(keys), np.arange(len(keys)))
    assert np.array_equal(np.concatenate(list(numbering.key_blocks())), keys)
    forecast = Numbering.bytes_for(len(keys), int(keys[-1] - keys[0]))
    assert numbering.nbytes == pytest.approx(forecast, rel=0.01)


def test_a_large_index_which_fetches_ahead_finds_the_same_members():
    keys = np.unique(np.random.default_rng(0).integers(2**62, size=200_000)).astype(np.uint64)
    asked = np.column_stack([keys, keys + np.uint64(2**62)]).ravel()
    places, numbers = KeyIndex(keys).hits(asked)
    assert places.tolist() == list(range(0, len(asked), 2))
    assert numbers.tolist() == list(range(len(keys)))
