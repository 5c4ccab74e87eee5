"""Graphs and runs that the tests of the earlier methods share."""

import numpy as np
from scipy.stats import binom

from dicut_streaming.edges import ArraySource
from dicut_streaming.methods.registry import build
from dicut_streaming.parts.settings import Settings
from dicut_streaming.running.driver import run

FALSE_ALARM = 1e-6


def skewed(edges, vertices, seed=0):
    """A multigraph with a few hubs, many leaves and all sorts of biases."""
    rng = np.random.default_rng(seed)
    pairs = (vertices * rng.random((2 * edges, 2)) ** [3, 2]).astype(np.int64)
    return pairs[pairs[:, 0] != pairs[:, 1]][:edges]


def finished(name, edges, seed=0, batch_edges=1 << 16, **settings):
    method = build(name, Settings(seed, **settings))
    run(method, ArraySource(edges, batch_edges))
    return method


def bounds_of(name, edges, seed=0, **settings):
    return run(build(name, Settings(seed, **settings)), ArraySource(edges))


def most_misses(runs, failure):
    """A method that misses at the rate `failure` exceeds this only as a false alarm."""
    return int(binom.isf(FALSE_ALARM, runs, failure))
