"""P and the multi-pass algorithm as streaming algorithms, with their passes and words counted."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Generic, TypeVar

from dicut_reference.graphs import Coloring, Edge
from dicut_spec import formulas

T = TypeVar("T")
# Randomness is an argument: `below(n)` is uniform on 0, …, n − 1.
Below = Callable[[int], int]


class Reservoir(Generic[T]):
    """Independent uniform samples of all that was offered, in one slot each and a counter."""

    def __init__(self, slots: int, below: Below) -> None:
        self.slots, self.below = slots, below
        self.count = 0
        self.sample: list[T] = []

    def offer(self, item: T) -> None:
        self.count += 1
        held = self.sample or [item] * self.slots
        self.sample = [item if self.below(self.count) == 0 else old for old in held]


class MeteredStream:
    """Edges that can only be read in order. `words` is what the algorithm has set aside."""

    def __init__(self, edges: Iterable[Edge]) -> None:
        self._edges = tuple(edges)
        self.passes = 0
        self.words = 0

    def __iter__(self) -> Iterator[Edge]:
        self.passes += 1
        return iter(self._edges)


class _Side:
    """What one call of P learns in its pass about the edges into, or out of, its vertex."""

    def __init__(self, fan_out: int, below: Below) -> None:
        self.low: Reservoir[int] = Reservoir(fan_out, below)
        self.high = 0

    def see(self, own: int, neighbor: int, colors: Coloring) -> None:
        if colors[neighbor] < colors[own]:
            self.low.offer(neighbor)
        self.high += colors[neighbor] > colors[own]

    def scaled_sum(self, estimates: Iterator[Fraction]) -> Fraction:
        total = sum(next(estimates) for _ in self.low.sample)
        return Fraction(self.low.count * total, self.low.slots)


def streamed_pos(
    stream: MeteredStream,
    colors: Coloring,
    vertices: Sequence[int],
    alpha: Fraction | int,
    fan_out: int,
    below: Below,
) -> list[Fraction]:
    """An independent P for each of the vertices. The calls of one depth share a pass."""
    if not vertices:
        return []
    calls = [(v, _Side(fan_out, below), _Side(fan_out, below)) for v in vertices]
    stream.words += len(calls) * (1 + 2 * (fan_out + 2))
    for tail, head in stream:
        for v, into, out_of in calls:
            if head == v:
                into.see(v, tail, colors)
            if tail == v:
                out_of.see(v, head, colors)
    sampled = [u for _, into, out_of in calls for u in into.low.sample + out_of.low.sample]
    estimates = iter(streamed_pos(stream, colors, sampled, alpha, fan_out, below))
    return [_place(into, out_of, estimates, alpha) for _, into, out_of in calls]


def _place(
    into: _Side, out_of: _Side, estimates: Iterator[Fraction], alpha: Fraction | int
) -> Fraction:
    z_in = into.scaled_sum(estimates)
    z_out = out_of.low.count - out_of.scaled_sum(estimates)
    sizes = into.low.count, into.high, out_of.low.count, out_of.high
    return Fraction(formulas.position(formulas.Vertex(*sizes, z_in, z_out, alpha)))


def streamed_multipass(
    stream: MeteredStream,
    colors: Coloring,
    alpha: Fraction | int,
    shrink: Fraction | int,
    roots: int,
    fan_out: int,
    below: Below,
) -> Fraction:
    """One pass samples the roots and counts the edges. At most k more give P at their ends."""
    kept: Reservoir[Edge] = Reservoir(roots, below)
    edges = 0
    stream.words += 2 * roots + 2
    for u, v in stream:
        edges += 1
        if colors[u] != colors[v]:
            kept.offer((u, v))
    ends = [end for edge in kept.sample for end in edge]
    placed = streamed_pos(stream, colors, ends, alpha, fan_out, below)
    total = sum(map(formulas.edge_value, placed[::2], placed[1::2]))
    return Fraction(kept.count, edges) * (1 - shrink) * Fraction(total, roots)
