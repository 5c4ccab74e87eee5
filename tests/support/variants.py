"""Other subjects of each kind in `misjudged`. EXPECTED gives the right finding."""

import ctypes
import math
import mmap
import sqlite3
import zlib
from contextlib import closing

import numpy as np

import dicut
from dicut import where
from support.misjudged import _vertex_sample, cgv, mix, ramp_values, reservoir, two_pass


def paper_step(a_in, a_out):
    return where(a_in <= 0, 1, where(a_out >= 0, a_out / (a_in + a_out), 0))


@dicut.local_rule(ratio=1 / 2)
def counts_truth_values(a_in, a_out):
    """On truth values + is "or", so the sum is never 2 and the rule is greedy."""
    both = (a_in > 0) + (a_out > 0) == 2
    return where(both, paper_step(a_in, a_out), where(a_out >= a_in, 1, 0))


@dicut.local_rule(ratio=0.48)
def root_of_a_product(a_in, a_out):
    if a_in <= 0 or a_out <= 0:
        return 1 if a_in <= 0 else 0
    return a_out / (a_out + math.sqrt(a_in * a_out))


@dicut.local_rule(ratio=0.497)
def root_overclaimed(a_in, a_out):
    return root_of_a_product.function(a_in, a_out)


def hashing(make):
    """A vertex sample under the hash that `make` builds from a random 63-bit key."""

    @dicut.estimator(ratio=1 / 4, passes=2, space="sqrt", max_degree=4)
    def run(stream, rng):
        return _vertex_sample(stream, make(np.uint64(rng.integers(2**63))))

    return run


def crc(ids):
    return np.array([zlib.crc32(v.tobytes()) for v in ids.ravel()], np.uint64).reshape(ids.shape)


xor_hash = hashing(lambda key: lambda v: v ^ key)
square_hash = hashing(lambda key: lambda v: (v + key) * (v + key + np.uint64(1)) >> np.uint64(1))
high_bits_hash = hashing(lambda key: lambda v: mix((v >> np.uint64(8)) + key))
decimal_hash = hashing(lambda key: lambda v: mix(v % np.uint64(1000) + key))
sixteen_bit_hash = hashing(lambda key: lambda v: mix(v % np.uint64(2**16) + key))
prime_table_hash = hashing(lambda key: lambda v: mix(v % np.uint64(1009) + key))
strong_hash = hashing(lambda key: lambda v: mix(v + key))


def from_surplus(stream, surplus):
    edges = 0
    for batch in stream.batches():
        np.add.at(surplus, batch[:, 0], 1)
        np.add.at(surplus, batch[:, 1], -1)
        edges += len(batch)
    return cgv(int(np.abs(surplus).sum()) / (2 * edges))


in_log_space = dicut.estimator(ratio=4 / 9, failure=0)


@in_log_space
def table_from_calloc(stream, rng):
    libc = ctypes.CDLL(None)
    libc.calloc.restype = ctypes.POINTER(ctypes.c_int64)
    table = libc.calloc(stream.n, 8)
    try:
        return from_surplus(stream, np.ctypeslib.as_array(table, (stream.n,)))
    finally:
        libc.free(table)


@in_log_space
def table_in_a_map(stream, rng):
    return from_surplus(stream, np.frombuffer(mmap.mmap(-1, 8 * stream.n), np.int64))


@in_log_space
def table_in_a_database(stream, rng):
    add = "insert into t values (?, ?) on conflict (v) do update set s = s + excluded.s"
    with closing(sqlite3.connect(":memory:")) as database:
        database.execute("create table t (v integer primary key, s)")
        edges = 0
        for batch in stream.batches():
            for ends, sign in zip(batch.T.tolist(), (1, -1), strict=True):
                database.executemany(add, ((v, sign) for v in ends))
            edges += len(batch)
        return cgv(database.execute("select sum(abs(s)) from t").fetchone()[0] / (2 * edges))


_kept = [np.zeros(0, np.int64)]


@in_log_space
def table_kept_between_runs(stream, rng):
    if len(_kept[0]) < stream.n:
        _kept[0] = np.zeros(stream.n, np.int64)
    _kept[0][: stream.n] = 0
    return from_surplus(stream, _kept[0][: stream.n])


def sampling(take, size):
    """The ramp's value on `take(stream, rng, size)`, less Hoeffding's margin."""
    margin = math.sqrt(math.log(2 / 0.1) / (2 * size))

    @dicut.estimator(ratio=0.48 - 8 * margin, passes=2)
    def run(stream, rng):
        sample, edges = take(stream, rng, size)
        return max(1 / 4, ramp_values(stream, sample).mean() - margin * (edges > size))

    return run


def prefix(stream, rng, size):
    kept, edges = [], 0
    for batch in stream.batches():
        if edges < size:
            kept.append(batch[: size - edges])
        edges += len(batch)
    return np.concatenate(kept), edges


def growing_reservoir(stream, rng, size, lean=1.0):
    """Algorithm R in a buffer that doubles as it fills. Correct at a lean of 1."""
    kept, seen = np.zeros((0, 2), np.int64), 0
    for batch in stream.batches():
        if len(kept) < min(size, seen + len(batch)):
            kept = np.resize(kept, (min(size, 2 * (seen + len(batch))), 2))
        at = seen + np.arange(len(batch))
        slot = np.where(at < size, at, rng.integers(0, (at * lean).astype(np.int64) + 1))
        kept[slot[slot < size]] = batch[slot < size]
        seen += len(batch)
    return kept[:seen], seen


short_prefix = sampling(prefix, 40_000)
long_prefix = sampling(prefix, 600_000)
leans_early = sampling(lambda *arguments: growing_reservoir(*arguments, lean=1.2), 300_000)
leans_late = sampling(lambda *arguments: reservoir(*arguments, stride=2), 1_000_000)
smaller_eps = two_pass(0.001)  # A fixed sample of 1,497,867 edges.
grown_sample = sampling(growing_reservoir, 400_000)

EXPECTED = {
    "counts_truth_values": "ratio",
    "root_of_a_product": None,
    "root_overclaimed": "ratio",
    "xor_hash": "overshoot",
    "square_hash": "overshoot",
    "high_bits_hash": "overshoot",
    "decimal_hash": "overshoot",
    "sixteen_bit_hash": "overshoot",
    "prime_table_hash": "overshoot",
    "strong_hash": None,
    "table_from_calloc": "space",
    "table_in_a_map": "space",
    "table_in_a_database": "space",
    "table_kept_between_runs": "space",
    "short_prefix": "overshoot",
    "long_prefix": "overshoot",
    "leans_early": "overshoot",
    "leans_late": "overshoot",
    "smaller_eps": None,
    "grown_sample": None,
}
