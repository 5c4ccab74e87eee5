"""Estimators to audit: try `dicut audit examples/estimators.py:snapshot`."""

import math
from collections import Counter
from itertools import islice

import numpy as np

import dicut

SAMPLE = 1000
BETA = 149 / 309


@dicut.estimator(ratio=4 / 9, space="linear", failure=0)
def exact_bias(stream: dicut.Stream, rng: np.random.Generator) -> float:
    """Chou, Golovnev and Velusamy's formula, from a table of every vertex's out − in."""
    surplus, edges = np.zeros(stream.n, dtype=np.int64), 0
    for batch in stream.batches():
        np.add.at(surplus, batch[:, 0], 1)
        np.add.at(surplus, batch[:, 1], -1)
        edges += len(batch)
    bias = np.abs(surplus).sum() / (2 * edges)
    return bias if bias > 1 / 3 else 1 / 4 + bias**2 / (4 * (1 - 2 * bias))


@dicut.estimator(ratio=0.35, order="random")
def snapshot(stream: dicut.Stream, rng: np.random.Generator) -> float:
    """Keep the first edges, track their ends' biases, and apply an oblivious rule to them."""
    edges = iter(stream)
    sample = list(islice(edges, SAMPLE))
    out, into = Counter(u for u, _ in sample), Counter(v for _, v in sample)
    tracked, margin = out.keys() | into.keys(), 0.0
    for u, v in edges:
        margin = math.sqrt(math.log(2 / 0.1) / (2 * SAMPLE))  # Hoeffding, once it is a sample.
        if u in tracked:
            out[u] += 1
        if v in tracked:
            into[v] += 1
    bias = {v: (out[v] - into[v]) / (out[v] + into[v]) for v in tracked}
    x = {v: min(1, max(0, 1 / 2 + bias[v] / (2 * BETA))) for v in tracked}
    return max(1 / 4, sum(x[u] * (1 - x[v]) for u, v in sample) / len(sample) - margin)
