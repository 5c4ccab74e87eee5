"""Block sampling: one pass in any order. Coq proves Theorem 1.1 for this algorithm.

It keeps each block of s consecutive vertices with probability 1/s, and stores the edges that touch
a kept block. An edge whose whole cone was kept has its true score in the stored graph.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import chain

from dicut_reference.cones import color_seed, edge_cone, hash_color, scores
from dicut_reference.cuts import max_value
from dicut_reference.graphs import Coloring, Edge, Graph
from dicut_reference.machines import pack
from dicut_spec.block_sampling_constants import Parameters, block_count


@dataclass(frozen=True)
class Memory:
    """All that passes from one edge to the next. A block is kept if its coin is 0."""

    seed: tuple[int, ...]
    coins: tuple[int, ...]
    edge_count: int = 0
    first_edges: tuple[Edge, ...] = ()
    sample: tuple[Edge, ...] = ()

    def written(self) -> list[int]:
        edges = chain(*self.first_edges), chain(*self.sample)
        return pack([self.seed, self.coins, [self.edge_count], *edges])


def start(parameters: Parameters, vertices: int, below: Callable[[int], int]) -> Memory:
    """Make every random choice, for a graph on the vertices 0 to n − 1."""
    seed, size = color_seed(parameters.colors, vertices, below), parameters.block_size
    return Memory(seed, coins=tuple(below(size) for _ in range(block_count(size, vertices))))


def is_stored(block_size: int, coins: Sequence[int], edge: Edge) -> bool:
    return any(coins[end // block_size] == 0 for end in edge)


def read_edge(parameters: Parameters, memory: Memory, edge: Edge) -> Memory:
    sampled = (edge,) if is_stored(parameters.block_size, memory.coins, edge) else ()
    return replace(
        memory,
        edge_count=memory.edge_count + 1,
        first_edges=(*memory.first_edges, edge)[: parameters.exact_limit],
        sample=(*memory.sample, *sampled)[: parameters.sample_cap],
    )


def total_score(sample: Graph, colors: Coloring, block_size: int, coins: Sequence[int]) -> Fraction:
    """The scores of the edges whose cone was kept, each divided by the probability of that."""
    score, total = scores(sample, colors), Fraction(0)
    for edge in sample.edges:
        blocks = {v // block_size for v in edge_cone(sample, colors, edge)}
        if all(coins[block] == 0 for block in blocks):
            total += score[edge] * block_size ** len(blocks)
    return total


def answer(parameters: Parameters, memory: Memory) -> Fraction:
    if memory.edge_count <= parameters.exact_limit:
        return max_value(Graph.of(memory.first_edges)) if memory.edge_count else Fraction(0)
    sample = Graph.of(memory.sample)
    colors = {v: hash_color(parameters.colors, memory.seed, v) for v in sample.vertices}
    total = total_score(sample, colors, parameters.block_size, memory.coins)
    return total / memory.edge_count - parameters.margin


def block_sampling(
    stream: Iterable[Edge], parameters: Parameters, vertices: int, below: Callable[[int], int]
) -> Fraction:
    """The estimate of maxval. `below(n)` is uniform on 0 to n − 1.

    >>> keep_all = Parameters(3, block_size=1, exact_limit=1, sample_cap=9, margin=Fraction(1, 8))
    >>> print(block_sampling([(0, 1), (1, 3)], keep_all, 4, lambda n: n - 1))
    3/8
    """
    memory = start(parameters, vertices, below)
    for edge in stream:
        memory = read_edge(parameters, memory, edge)
    return answer(parameters, memory)
