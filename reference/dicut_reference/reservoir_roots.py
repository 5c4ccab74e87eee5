"""Reservoir roots: the algorithm for which Coq proves Theorem 1.2.

Each root is a uniform edge, and grows its cone from the edges after it. A signed weight makes up
for the edges that came too early.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from itertools import chain, permutations

from dicut_reference.cones import color_seed, edge_cone, hash_color, score
from dicut_reference.cuts import max_value
from dicut_reference.distributions import uniform
from dicut_reference.graphs import Coloring, Edge, Graph
from dicut_reference.machines import pack

Edges = tuple[Edge, ...]
# A root, and the edges stored for it, the latest first. The root is among them.
Slot = tuple[Edge, Edges]


def grow(colors: Coloring, root: Edge, stored: Edges, edge: Edge) -> Edges:
    """Store the edge if it touches the root's cone in the edges stored so far."""
    touches = edge_cone(Graph.of(stored, root), colors, root).intersection(edge)
    return (edge, *stored) if touches else stored


def visible(colors: Coloring, root: Edge, later: Iterable[Edge]) -> Edges:
    stored: Edges = (root,)
    for edge in later:
        stored = grow(colors, root, stored, edge)
    return stored


def views(colors: Coloring, root: Edge, edges: Sequence[Edge]) -> dict[Edges, Fraction]:
    """The law of what a uniform copy of the root sees, when the edges come in a uniform order."""
    return uniform(
        tuple(sorted(visible(colors, root, order[place + 1 :])))
        for order in permutations(edges)
        for place, edge in enumerate(order)
        if edge == root
    )


def weight(colors: Coloring, root: Edge, stored: Sequence[Edge]) -> Fraction:
    """The value whose mean, over the views of these edges, is the root's score in them.

    Some order must show all of the edges. It takes len(stored)! steps. Below, the root scores 0.
    Half of the orders show it alone, which weighs 1, so the whole path must weigh −1.

    >>> print(weight({0: 2, 1: 1, 2: 0}, (0, 1), [(0, 1), (1, 2)]))
    -1
    """
    used = tuple((v, colors[v]) for v in sorted(set(chain(*stored))))
    return _weight(used, root, tuple(sorted(stored)))


@lru_cache(maxsize=1 << 14)
def _weight(used: tuple[tuple[int, int], ...], root: Edge, whole: Edges) -> Fraction:
    colors = dict(used)
    law = views(colors, root, whole)
    if whole not in law:
        raise ValueError(f"no order shows all of {Graph.of(whole)} from the root {root}")
    partial = sum(mass * weight(colors, root, seen) for seen, mass in law.items() if seen != whole)
    return (score(Graph.of(whole), colors, root) - partial) / law[whole]


@dataclass(frozen=True)
class Parameters:
    """A stream of at most `budget` edges is solved exactly. `shift` is taken off any other."""

    colors: int
    roots: int
    budget: int
    shift: Fraction


@dataclass(frozen=True)
class Memory:
    seed: tuple[int, ...]
    count: int
    prefix: Edges
    slots: tuple[Slot, ...]

    def written(self) -> list[int]:
        """The numbers whose digits count as space."""
        slots = (chain(root, *stored) for root, stored in self.slots)
        return pack([self.seed, [self.count], chain(*self.prefix), *slots])


def start(parameters: Parameters, vertices: int, below: Callable[[int], int]) -> Memory:
    """The first edge replaces every slot."""
    seed = color_seed(parameters.colors, vertices, below)
    return Memory(seed, 0, (), (((0, 0), ()),) * parameters.roots)


def read_edge(
    parameters: Parameters, memory: Memory, edge: Edge, below: Callable[[int], int]
) -> Memory:
    count = memory.count + 1

    def offer(root: Edge, stored: Edges) -> Slot:
        if below(count) == 0:
            return edge, (edge,)
        return root, grow(_colors(parameters, memory, stored), root, stored, edge)

    prefix = (*memory.prefix, edge)[: parameters.budget]
    slots = tuple(offer(root, stored) for root, stored in memory.slots)
    return replace(memory, count=count, prefix=prefix, slots=slots)


def output(parameters: Parameters, memory: Memory) -> Fraction:
    if memory.count <= parameters.budget:
        return max_value(Graph.of(memory.prefix)) if memory.prefix else Fraction(0)
    weights = [
        weight(_colors(parameters, memory, stored), root, stored) for root, stored in memory.slots
    ]
    return Fraction(sum(weights), len(weights)) - parameters.shift


def reservoir_roots(
    stream: Iterable[Edge], parameters: Parameters, vertices: int, below: Callable[[int], int]
) -> Fraction:
    """One run. All of its coins come from `below(n)`, which is uniform on 0, …, n − 1."""
    memory = start(parameters, vertices, below)
    for edge in stream:
        memory = read_edge(parameters, memory, edge, below)
    return output(parameters, memory)


def _colors(parameters: Parameters, memory: Memory, edges: Edges) -> dict[int, int]:
    return {v: hash_color(parameters.colors, memory.seed, v) for v in chain(*edges)}
