"""Following the first edges of a stream: their ends' degrees, and the edges that come into view."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dicut_streaming.compiled import inlined, kernel
from dicut_streaming.edges import Batch, Counts, Keys
from dicut_streaming.methods.random_order.budget import RootBudget
from dicut_streaming.methods.random_order.visibility import MOST_EDGES, NONE, Links, Log
from dicut_streaming.parts.hashing import color_of, colors_of, mix
from dicut_streaming.parts.neighborhoods.counted import (
    LARGEST_DEGREE,
    PARTS,
    CountedGraph,
    Tallies,
    degree_error,
    inward_part,
)
from dicut_streaming.parts.state import State

# The entries of `Watch.sizes`.
_VERTICES, _ROOT_ENDS, _LOGGED, _OVERFLOWED = range(4)


class _Tables(NamedTuple):
    sizes: Counts
    filter: Keys
    slots: Links
    keys: Keys
    reach: NDArray[np.int8]
    latest: Links
    tallies: Tallies
    ends: Links
    earlier: Links


class Watch(State):
    """Takes the first edges as roots, replays them, and then follows the rest of the stream.

    A vertex is watched from the moment that logged edges put it within `budget.depth` steps of a
    root, and its `reach` is the steps left. From then on its edges between two colours are logged.
    One log serves all the roots, and holds at least what each would have seen alone. With
    `descending`, a step must lead to a lower colour.

    The arrays are allocated once the stream outgrows the roots, and never change size.
    """

    stored = ("roots", *_Tables._fields)

    def __init__(
        self, palette: Keys, budget: RootBudget, max_degree: int | None, descending: bool
    ) -> None:
        self.palette = palette
        self.budget = budget
        self.max_degree = max_degree
        self.descending = descending
        self.roots: Keys = np.empty((2, 0), dtype=np.uint64)
        self._allocate(0)

    @property
    def holds_all(self) -> bool:
        """Whether every edge so far is a root."""
        return not self.sizes[_VERTICES]

    @property
    def overflowed(self) -> bool:
        """Whether the log ran out of room. The degrees of the roots' ends are right regardless."""
        return bool(self.sizes[_OVERFLOWED])

    def absorb(self, batch: Batch) -> None:
        if room := self.budget.roots - self.roots.shape[1]:
            self.roots = np.hstack([self.roots, [batch.tails[:room], batch.heads[:room]]])
            batch = batch.after(room)
        if len(batch):
            if self.holds_all:
                self._allocate(self.budget.roots)
                _watch_roots(self.roots.ravel(), min(self.budget.depth, MOST_EDGES), self._tables())
                self._follow(self.roots[0], self.roots[1])
            self._follow(batch.tails, batch.heads)

    def root_graph(self) -> CountedGraph:
        """The roots, with the degrees of their ends in the whole stream."""
        if self.holds_all:
            return CountedGraph.from_keys(
                self.roots[0], self.roots[1], self.palette, self.max_degree
            )
        count = self.sizes[_ROOT_ENDS]
        tails, heads = _numbers(self.roots.ravel(), self._tables()).reshape(2, -1)
        colors = colors_of(self.keys[:count], self.palette)
        return CountedGraph(tails, heads, colors, self.tallies[:count])

    def log(self) -> Log:
        """Its vertices are numbered as in `root_graph`."""
        colors = colors_of(self.keys[: self.sizes[_VERTICES]], self.palette)
        return Log(self.ends, self.earlier, self.latest, colors)

    def _allocate(self, roots: int) -> None:
        edges = roots * self.budget.logged_per_root
        vertices = 2 * roots + edges  # A logged edge brings at most one new vertex.
        self.sizes: Counts = np.zeros(4, dtype=np.int64)
        self.filter: Keys = np.zeros(roots + edges // 16 + 1, dtype=np.uint64)
        self.slots: Links = np.full(2 * vertices, NONE, dtype=np.int32)
        self.keys: Keys = np.zeros(vertices, dtype=np.uint64)
        self.reach: NDArray[np.int8] = np.full(vertices, NONE, dtype=np.int8)
        self.latest: Links = np.full(vertices, NONE, dtype=np.int32)
        self.tallies: Tallies = np.zeros((2 * roots, PARTS), dtype=np.uint32)
        self.ends: Links = np.zeros(2 * edges, dtype=np.int32)
        self.earlier: Links = np.zeros(2 * edges, dtype=np.int32)

    def _tables(self) -> _Tables:
        return _Tables(*(getattr(self, name) for name in _Tables._fields))

    def _follow(self, tails: Keys, heads: Keys) -> None:
        limit = self.max_degree or LARGEST_DEGREE - 1
        offender = _follow(tails, heads, self.palette, limit, self.descending, self._tables())
        if offender != NONE:
            raise degree_error(int(self.keys[offender]), self.max_degree)


@inlined
def _spot(vertex: np.uint64, words: int) -> tuple[np.uint64, np.uint64]:
    """A word of the filter, and two bits in it."""
    word, one = mix(vertex), np.uint64(1)
    place = ((word >> np.uint64(32)) * np.uint64(words)) >> np.uint64(32)
    return place, (one << (word & np.uint64(63))) | (
        one << ((word >> np.uint64(6)) & np.uint64(63))
    )


@inlined
def _slot(vertex: np.uint64, slots: Links, keys: Keys) -> int:
    """The slot that holds the vertex's number, or the empty one that would."""
    slot = np.int64(_spot(vertex, len(slots))[0])
    while slots[slot] != NONE and keys[slots[slot]] != vertex:
        slot = slot + 1 if slot + 1 < len(slots) else np.int64(0)
    return int(slot)


@inlined
def _number(vertex: np.uint64, slots: Links, keys: Keys, sizes: Counts) -> int:
    """The vertex's number, which is a new one if it had none."""
    slot = _slot(vertex, slots, keys)
    if slots[slot] == NONE:
        slots[slot], keys[sizes[_VERTICES]] = sizes[_VERTICES], vertex
        sizes[_VERTICES] += 1
    return int(slots[slot])


@kernel
def _numbers(vertices: Keys, tables: _Tables) -> Counts:
    numbers = np.empty(len(vertices), dtype=np.int64)
    for i in range(len(vertices)):
        numbers[i] = _number(vertices[i], tables.slots, tables.keys, tables.sizes)
    return numbers


@kernel
def _watch_roots(vertices: Keys, depth: int, tables: _Tables) -> None:
    for number in _numbers(vertices, tables):
        tables.reach[number] = depth
        place, bits = _spot(tables.keys[number], len(tables.filter))
        tables.filter[place] |= bits
    tables.sizes[_ROOT_ENDS] = tables.sizes[_VERTICES]


@kernel
def _spots(vertices: Keys, words: int) -> tuple[NDArray[np.uint32], Keys]:
    """Hashing in a loop of its own lets the processor do several at once."""
    places, bits = np.empty(len(vertices), dtype=np.uint32), np.empty_like(vertices)
    for i in range(len(vertices)):
        places[i], bits[i] = _spot(vertices[i], words)
    return places, bits


@kernel
def _follow(
    tails: Keys, heads: Keys, palette: Keys, limit: int, descending: bool, tables: _Tables
) -> int:
    """Gives the number of a root's end whose degree has passed `limit`, or NONE."""
    sizes, words, slots, keys, reach, latest, tallies, ends, earlier = tables
    tail_places, tail_bits = _spots(tails, len(words))
    head_places, head_bits = _spots(heads, len(words))
    start = 0
    while True:
        for i in range(max(start, 0), len(tails)):
            lacking = (tail_bits[i] & ~words[tail_places[i]], head_bits[i] & ~words[head_places[i]])
            if not min(lacking):
                break
        else:
            return NONE
        start, pair = i + 1, (tails[i], heads[i])
        colors = (color_of(pair[0], palette), color_of(pair[1], palette))
        watched = False
        for side in range(2):
            if lacking[side]:
                continue
            number = slots[_slot(pair[side], slots, keys)]
            watched |= number != NONE and reach[number] >= 0
            if 0 <= number < sizes[_ROOT_ENDS]:
                tallies[number, inward_part(colors[side], colors[1 - side]) + 1 - side] += 1
                degree = 0
                for part in range(PARTS):
                    degree += int(np.int64(tallies[number, part]))
                if degree > limit:
                    return int(number)
        if watched and colors[0] != colors[1]:
            first = 2 * sizes[_LOGGED]
            if first == len(ends):
                sizes[_OVERFLOWED] = 1
            else:
                sizes[_LOGGED] += 1
                for side in range(2):
                    number = _number(pair[side], slots, keys, sizes)
                    ends[first + side], earlier[first + side] = number, latest[number]
                    latest[number] = first + side
                near = int(reach[ends[first + 1]] > reach[ends[first]])
                gain = reach[ends[first + near]] - 1 - reach[ends[first + 1 - near]]
                if gain > 0 and not (descending and colors[near] < colors[1 - near]):
                    _spread(first + near, palette, descending, tables)


@kernel
def _spread(start: int, palette: Keys, descending: bool, tables: _Tables) -> None:
    """Pass reach across a new edge from its end `start`, and on: old distances may shrink too."""
    keys, reach, ends = tables.keys, tables.reach, tables.ends
    pending = [np.int64(start)]
    while pending:
        end = pending.pop()
        near, far = ends[end], ends[end ^ 1]
        if reach[far] < reach[near] - 1 and (
            not descending or color_of(keys[far], palette) < color_of(keys[near], palette)
        ):
            reach[far] = reach[near] - 1
            place, bits = _spot(keys[far], len(tables.filter))
            tables.filter[place] |= bits
            onward = tables.latest[far] if reach[far] else np.int32(NONE)
            while onward != NONE:
                pending.append(np.int64(onward))
                onward = tables.earlier[onward]
