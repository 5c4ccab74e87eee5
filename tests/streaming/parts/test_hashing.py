import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import binom, chisquare

from dicut_streaming.compiled import kernel
from dicut_streaming.parts import hashing, table
from dicut_streaming.parts.table import KeyIndex, distinct

FALSE_ALARM = 1e-6
words = st.integers(0, 2**64 - 2)


def keys(values):
    return np.array(values, dtype=np.uint64)


def test_keyed_is_splitmix64():
    # The generator's published first outputs for the seed 1234567.
    expected = [6457827717110365317, 3203168211198807973, 9817491932198370423]
    assert hashing.keyed_all(keys([1, 2, 3]), np.uint64(1234567)).tolist() == expected


def test_salts_differ_by_seed_and_purpose():
    drawn = {int(hashing.salt(seed, purpose)) for seed in (1, 2, 11) for purpose in ("a", "1:a")}
    assert len(drawn) == 6
    assert hashing.salt(1, "a") == hashing.salts(1, "a", 3)[0]


@given(words, st.integers(0, 99), st.integers(2, 2**20))
def test_color_is_multiply_add_shift(vertex, seed, colors):
    a, b, c, _ = map(int, hashing.coloring(seed, colors))
    high, low = divmod(int(hashing.keyed_all(keys([0]), np.uint64(vertex))[0]), 2**32)
    expected = ((a * low + b * high + c) % 2**64 >> 32) * colors // 2**32 + 1
    assert hashing.colors_of(keys([vertex]), hashing.coloring(seed, colors))[0] == expected


@pytest.mark.parametrize("pair", [(0, 1), (5, 5 + 2**32), (7, 7 + 2**63)])
def test_colors_of_two_vertices_are_uniform_and_independent(pair):
    colors = np.array([hashing.colors_of(keys(pair), hashing.coloring(s, 3)) for s in range(900)])
    counts = np.bincount(3 * colors[:, 0] + colors[:, 1] - 4, minlength=9)
    assert chisquare(counts).pvalue > FALSE_ALARM


_polynomial_hash = hashing.polynomial_hash


@kernel
def _evaluate(vertex, coefficients):
    return _polynomial_hash(vertex, coefficients)


@given(words, st.lists(st.integers(0, 2**61 - 2), min_size=1, max_size=5))
def test_polynomial_hash_is_the_polynomial(vertex, coefficients):
    expected = sum(c * vertex**power for power, c in enumerate(reversed(coefficients)))
    assert _evaluate(np.uint64(vertex), keys(coefficients)) == expected % (2**61 - 1)


def test_polynomial_has_one_coefficient_for_each_degree_of_independence():
    coefficients = hashing.polynomial(1, "test", 40)
    assert len(set(coefficients.tolist())) == 40
    assert coefficients.max() < 2**61 - 1


@given(st.lists(words | st.integers(0, 30), max_size=40), st.lists(st.integers(0, 60)))
def test_index_finds_its_members_and_nothing_else(members, strangers):
    queries, ordered = strangers + members, sorted(set(members))
    index = KeyIndex(keys(members))
    places, numbers = index.hits(keys(queries))
    assert distinct(keys(members)).tolist() == ordered
    assert places.tolist() == [i for i, key in enumerate(queries) if key in ordered]
    assert [ordered[number] for number in numbers] == [queries[place] for place in places]
    assert index.nbytes <= KeyIndex.BYTES_PER_KEY * len(index) + 12


def test_index_turns_away_what_its_filter_lets_through():
    index = KeyIndex(np.arange(0, 200, 2, dtype=np.uint64))
    index.filter[:] = hashing.MAX_HASH
    assert index.hits(np.arange(200, dtype=np.uint64))[0].tolist() == list(range(0, 200, 2))


def test_the_filter_turns_away_nearly_all_strangers():
    # A word holds about 4 keys of 3 bits, so about 1% of strangers find their three bits set.
    index = KeyIndex(np.arange(400, dtype=np.uint64))
    strangers = hashing.keyed_all(np.arange(1000, dtype=np.uint64), np.uint64(1))
    passed = 0
    for word in map(np.uint64, strangers):
        marks = np.uint64(table._marks(word))
        passed += index.filter[table.place_among(word, len(index.filter))] & marks == marks
    assert passed <= binom.isf(FALSE_ALARM, 1000, 0.01)


@pytest.mark.parametrize("vertex", [2**61 - 2, 2**61 - 1, 2**61, 2**62 - 2, 2**64 - 1])
def test_the_polynomial_is_exact_where_its_words_wrap_around(vertex):
    for a, b in [(1, 0), (1, 1), (2**61 - 2, 2**61 - 2)]:
        assert _evaluate(np.uint64(vertex), keys([a, b])) == (a * vertex + b) % (2**61 - 1)


_scattered = hashing.scattered


@kernel
def _scatter(vertex):
    return _scattered(vertex)


def test_only_the_numbers_from_the_prime_up_are_scattered():
    vertices = keys([2**61 - 2, 2**61 - 1, 2**63 - 1, 2**63])
    mixed = [hashing.keyed_all(keys([0]), vertex)[0] for vertex in vertices]
    assert list(map(_scatter, vertices)) == [vertices[0], mixed[1], mixed[2], vertices[3]]
