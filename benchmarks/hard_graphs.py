"""The seven earlier methods on graphs built to mislead them: their ratios, and their coverage.

This is what the guarantee of `snapshot-general`, and the two empirical intervals, rest on.
"""

from collections.abc import Iterator

import numpy as np

from dicut_streaming.edges import ArraySource
from dicut_streaming.methods.registry import build, method_class
from dicut_streaming.parts.method import Bounds
from dicut_streaming.parts.settings import Settings
from dicut_streaming.running.driver import run
from dicut_verification.instances.families import EdgeArray, blow_up, copies
from harness import publish, table

METHODS = (
    "sparsify",
    "gvv",
    "cgv",
    "snapshot-bounded",
    "snapshot-random",
    "snapshot-two-pass",
    "snapshot-general",
)
SEEDS = 10
EDGES = 1_000_000
SMALL_EDGES, SMALL_MEMORY, SMALL_SEEDS = 30_000, 200_000, 50

# A graph, and the number of edges in its best cut.
Solved = tuple[EdgeArray, int]


def pairs(forward: int, back: int, twins: int, edges: int) -> Solved:
    """Copies of two vertices with so many edges each way, each vertex blown up into twins."""
    piece = blow_up([(0, 1)] * forward + [(1, 0)] * back, twins)
    count = max(1, edges // len(piece))
    return copies(piece, count), count * forward * twins**2


def star(outward: int, inward: int) -> Solved:
    leaves = np.arange(1, outward + inward + 1)
    edges = np.column_stack([np.zeros_like(leaves), leaves])
    edges[outward:] = edges[outward:, ::-1]
    return edges, max(outward, inward)


def beside(first: Solved, second: Solved) -> Solved:
    return np.vstack([first[0], second[0] + first[0].max() + 1]), first[1] + second[1]


def hard_graphs(edges: int) -> Iterator[Solved]:
    for forward, back in ((1, 0), (3, 2), (5, 3), (4, 3), (10, 9), (33, 27), (300, 250)):
        yield pairs(forward, back, 1, edges)
    yield pairs(3, 2, 12, edges)
    yield pairs(10, 9, 3, edges)
    yield pairs(edges * 3 // 5, edges * 2 // 5, 1, edges)
    yield star(edges // 2, edges // 2)
    yield beside(star(edges // 2, 0), pairs(1, 1, 1, edges // 2))
    yield beside(pairs(edges // 4, edges // 4, 1, 0), pairs(1, 0, 1, edges // 2))
    yield beside(pairs(500, 500, 1, edges * 3 // 4), pairs(1, 0, 1, edges // 4))


def trials(name: str, edges: int, memory: int, seeds: int) -> Iterator[tuple[float, list[Bounds]]]:
    """For each graph within the method's promise, its maxval and the bounds for each seed."""
    claim = method_class(name).claim
    for graph, best in hard_graphs(edges):
        if claim.max_degree and np.bincount(graph.ravel()).max() > claim.max_degree:
            continue
        found = []
        for seed in range(seeds):
            order = np.random.default_rng(seed).permutation(len(graph))
            source = ArraySource(graph.take(order, axis=0) if claim.order == "random" else graph)
            found.append(run(build(name, Settings(seed, memory)), source))
        yield best / len(graph), found


def row(name: str) -> list[object]:
    # sparsify holds these graphs whole, so size and seed hardly matter, and solving is slow.
    edges, seeds = (EDGES // 10, 1) if name == "sparsify" else (EDGES, SEEDS)
    large = trials(name, edges, Settings(0).memory, seeds)
    worst = min(min(b.lower for b in runs) / best for best, runs in large)
    small = trials(name, SMALL_EDGES, SMALL_MEMORY, SMALL_SEEDS)
    misses = [sum(not b.lower <= best <= b.upper for b in runs) for best, runs in small]
    missed = f"{sum(misses)} of {SMALL_SEEDS * len(misses)}"
    return [f"`{name}`", method_class(name).claim.ratio, f"{worst:.3f}", missed, max(misses)]


if __name__ == "__main__":
    header = ["Method", "Claimed ratio", "Worst ratio", "Misses", "Most on one graph"]
    publish("methods.md", "hard-graphs", table(header, map(row, METHODS)))
