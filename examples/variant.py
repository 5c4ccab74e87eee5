"""Variants of the built-in estimators: one made of their parts, and a wrong one with its repair."""

from collections import Counter

import numpy as np

import dicut
from dicut.parts import DegreeCounter, EdgeSample, feed


@dicut.estimator(passes=2)
def three_steps(stream: dicut.Stream, rng: np.random.Generator) -> float:
    """`snapshot-two-pass` with Trevisan's rule, whose ratio is 3/8."""
    sample = EdgeSample(100_000, rng)
    feed(stream, sample)
    degrees = DegreeCounter(sample.edges())
    feed(stream, degrees)
    bias = degrees.biases(sample.edges())
    x = np.select([bias > 1 / 3, bias < -1 / 3], [1, 0], default=1 / 2)
    lower, _ = sample.bounds(x[:, 0] * (1 - x[:, 1]), failure=0.1)
    return lower


def total_bias(stream: dicut.Stream) -> float:
    surplus, edges = Counter[int](), 0
    for u, v in stream:
        surplus[u] += 1
        surplus[v] -= 1
        edges += 1
    return sum(map(abs, surplus.values())) / (2 * edges)


@dicut.estimator(ratio=4 / 9, space="linear")
def first_try(stream: dicut.Stream, rng: np.random.Generator) -> float:
    return max(1 / 4, total_bias(stream))


@dicut.estimator(ratio=4 / 9, space="linear")
def repaired(stream: dicut.Stream, rng: np.random.Generator) -> float:
    bias = total_bias(stream)
    return bias if bias > 1 / 3 else 1 / 4 + bias**2 / (4 * (1 - 2 * bias))
