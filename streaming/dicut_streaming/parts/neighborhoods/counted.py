"""A piece of a coloured graph whose vertices know their degrees in the whole, and pos on it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from dicut_streaming.compiled import inlined, kernel
from dicut_streaming.edges import Counts, Keys, Reals
from dicut_streaming.parts.hashing import colors_of
from dicut_streaming.parts.method import VertexError
from dicut_streaming.parts.radix import numbers
from dicut_streaming.parts.table import distinct

# A vertex counts its edges in six parts: by direction, and by the colour at the other end.
IN_LOW, OUT_LOW, IN_HIGH, OUT_HIGH, IN_SAME, OUT_SAME = range(6)
PARTS = 6
Tallies = NDArray[np.uint32]
Flags = NDArray[np.bool_]
LARGEST_DEGREE = 2**32 - 1

# An a_in that is exactly 0 may be rounded either way, and must still give pos = 1.
_TIE = 1e-10


@inlined
def inward_part(own_color: np.int64, other_color: np.int64) -> int:
    """The part of an edge that enters the vertex. One that leaves is in the next part."""
    return IN_HIGH * int(other_color > own_color) + IN_SAME * int(other_color == own_color)


@inlined
def position(y_in: float, y_out: float, z_in: float, z_out: float) -> float:
    if y_in + z_in - z_out <= _TIE:
        return 1.0
    if y_out + z_out - z_in <= 0:
        return 0.0
    return (y_out + z_out - z_in) / (y_in + y_out)


def degree_error(key: int, max_degree: int | None) -> VertexError:
    limit = f"--max-degree {max_degree}: raise that, or" if max_degree else f"{LARGEST_DEGREE}:"
    return VertexError(
        f"the degree of vertex {{vertex}} is above {limit} "
        "use --method multipass, which takes any degree",
        key,
    )


@dataclass(frozen=True)
class CountedGraph:
    """Edges between the vertices 0, 1, …, which may have further edges that `tallies` counts."""

    tails: Counts
    heads: Counts
    colors: Counts
    tallies: Tallies

    @classmethod
    def whole(cls, tails: Counts, heads: Counts, colors: Counts) -> Self:
        """A graph with no further edges."""
        return cls(tails, heads, colors, _tally(tails, heads, colors))

    @classmethod
    def from_keys(cls, tails: Keys, heads: Keys, palette: Keys, max_degree: int | None) -> Self:
        """The same from vertex keys, which are numbered in order."""
        keys = distinct(np.concatenate([tails, heads]))
        graph = cls.whole(numbers(keys, tails), numbers(keys, heads), colors_of(keys, palette))
        if max_degree and graph.degrees().max() > max_degree:
            raise degree_error(int(keys[graph.degrees().argmax()]), max_degree)
        return graph

    def kept(self) -> Flags:
        """Which edges join two colours."""
        return np.asarray(self.colors[self.tails] != self.colors[self.heads])

    def degrees(self) -> Counts:
        return self.total(*range(PARTS))

    def total(self, *parts: int) -> Counts:
        """Each vertex's number of edges in these parts."""
        return _total(self.tallies, sum(1 << part for part in parts))

    def cut(self, x: Reals) -> Reals:
        """Each edge's chance of being cut."""
        return x[self.tails] * (1 - x[self.heads])

    def assignments(self) -> Iterator[Reals]:
        """The assignments of depth 0, 1, …, up to the first that is pos.

        A vertex's entry is right if the piece holds its cone of that depth.
        """
        x = _first_step(self.tallies)
        while True:
            yield x
            before, x = x, _step(self.tails, self.heads, self.colors, self.tallies, x)
            if np.array_equal(before, x):
                return

    def assignment(self, depth: int | None) -> Reals:
        """The assignment of one depth, or pos for None."""
        for level, x in enumerate(self.assignments()):
            if level == depth:
                return x
        return x

    def losses(self, x: Reals) -> Reals:
        """For each vertex a share of its edges, such that no cut has more than m less the sum.

        Split each edge between its ends: the tail gets 1 − x and the head x, for the x of the
        end with the lower colour, or half each if they tie. An edge is cut only if both ends
        agree, and a vertex must give up either all that comes in or all that goes out.
        """
        return _losses(self.tails, self.heads, self.colors, self.tallies, x)


@kernel
def _tally(tails: Counts, heads: Counts, colors: Counts) -> Tallies:
    tallies = np.zeros((len(colors), PARTS), dtype=np.uint32)
    for edge in range(len(tails)):
        tail, head = tails[edge], heads[edge]
        tallies[tail, inward_part(colors[tail], colors[head]) + 1] += 1
        tallies[head, inward_part(colors[head], colors[tail])] += 1
    return tallies


@kernel
def _total(tallies: Tallies, parts: int) -> Counts:
    totals = np.empty(len(tallies), dtype=np.int64)
    for v in range(len(tallies)):
        total = 0
        for part in range(PARTS):
            total += int(np.int64(tallies[v, part])) * ((parts >> part) & 1)
        totals[v] = total
    return totals


@kernel
def _first_step(tallies: Tallies) -> Reals:
    x = np.empty(len(tallies))
    for v in range(len(tallies)):
        y_in, y_out = float(tallies[v, IN_HIGH]), float(tallies[v, OUT_HIGH])
        x[v] = position(y_in, y_out, tallies[v, IN_LOW] / 2, tallies[v, OUT_LOW] / 2)
    return x


@kernel
def _from_below(tails: Counts, heads: Counts, colors: Counts, x: Reals) -> tuple[Reals, Reals]:
    z_in, z_out = np.zeros(len(x)), np.zeros(len(x))
    for edge in range(len(tails)):
        tail, head = tails[edge], heads[edge]
        if colors[tail] < colors[head]:
            z_in[head] += x[tail]
        elif colors[head] < colors[tail]:
            z_out[tail] += 1 - x[head]
    return z_in, z_out


@kernel
def _step(tails: Counts, heads: Counts, colors: Counts, tallies: Tallies, x: Reals) -> Reals:
    z_in, z_out = _from_below(tails, heads, colors, x)
    after = z_in  # Each entry is read before it is overwritten.
    for v in range(len(x)):
        y_in, y_out = float(tallies[v, IN_HIGH]), float(tallies[v, OUT_HIGH])
        after[v] = position(y_in, y_out, z_in[v], z_out[v])
    return after


@kernel
def _losses(tails: Counts, heads: Counts, colors: Counts, tallies: Tallies, x: Reals) -> Reals:
    z_in, z_out = _from_below(tails, heads, colors, x)
    losses = z_in
    for v in range(len(x)):
        inward = z_in[v] + x[v] * tallies[v, IN_HIGH] + tallies[v, IN_SAME] / 2
        outward = z_out[v] + (1 - x[v]) * tallies[v, OUT_HIGH] + tallies[v, OUT_SAME] / 2
        losses[v] = min(inward, outward)
    return losses
