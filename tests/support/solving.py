"""Graphs for the solvers' tests, and jobs that a worker process can import."""

import os
import threading
import time
from itertools import product

import numpy as np

from dicut_streaming.solving import proving, room
from dicut_streaming.solving.bounds.semidefinite import relaxation
from dicut_streaming.solving.branching import tree
from dicut_streaming.solving.worker import heard


def random_graph(seed, vertices, edges, *, symmetric=0.0):
    """Dense vertex numbers and no loops. A share of the edges also run the other way."""
    rng = np.random.default_rng(seed)
    tails = rng.integers(vertices, size=edges)
    pairs = np.column_stack([tails, (tails + rng.integers(1, vertices, size=edges)) % vertices])
    pairs = np.concatenate([pairs, pairs[rng.random(edges) < symmetric, ::-1]])
    return np.searchsorted(np.unique(pairs), pairs)


def mixed_graphs(count, max_vertices):
    """From sparse to dense, and from directed to undirected, where the LP fixes nothing."""
    rng = np.random.default_rng(count)
    for seed in range(count):
        vertices = int(rng.integers(2, max_vertices + 1))
        edges = int(rng.integers(1, 4 * vertices))
        yield random_graph(seed, vertices, edges, symmetric=(0, 0.7, 0.9, 1)[seed % 4])


def clique(vertices):
    return np.array([(u, v) for u in range(vertices) for v in range(vertices) if u != v])


def all_sides(vertices):
    return map(np.array, product([False, True], repeat=vertices))


def labelled(edges):
    return [(str(u), str(v)) for u, v in np.asarray(edges).tolist()]


def force(monkeypatch, way):
    """Make a graph that brute force can judge take the path of a large one."""
    monkeypatch.setattr(room, "MOST_TO_ENUMERATE", 20 if way == "enumerate" else 0)
    monkeypatch.setattr(tree, "SMALL_CASE", 8 if way == "branch" else 3)
    if way == "cycles":
        monkeypatch.setattr(room, "MOST_TO_RELAX", 0)
    else:
        monkeypatch.setattr(proving, "MAX_DENSITY_FOR_CYCLES", 0)
    if way == "branch":
        monkeypatch.setattr(relaxation, "LEAST_NEW", 1)
        monkeypatch.setattr(relaxation, "NEW_PER_VERTEX", 0)
        monkeypatch.setattr(tree, "_is_stuck", lambda gaps, _: True)


def hang(send, *arguments):
    threading.Event().wait()


def greet_and_hang(send):
    print("noise from a library", flush=True)
    send(os.getpid())
    hang(send)


def echo(send):
    while True:
        for message in heard():
            send(message)
        time.sleep(0.01)


def fail(send, *arguments):
    raise MemoryError("no room")


def vanish(send, *arguments):
    os._exit(1)
