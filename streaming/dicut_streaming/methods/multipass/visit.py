"""One pass on behalf of a set of vertices: count their edge parts and sample lower neighbours."""

from typing import Self

import numpy as np

from dicut_streaming.compiled import kernel
from dicut_streaming.edges import Batch, Counts, Keys
from dicut_streaming.methods.multipass.lists import NO_KEYS, Lists, offsets
from dicut_streaming.parts.hashing import MAX_HASH, color_of, keyed
from dicut_streaming.parts.sampling import offer_rows, sink, with_replacement
from dicut_streaming.parts.state import State
from dicut_streaming.parts.table import KeyIndex

# `parts[vertex, level, side]` counts edges by the other end's colour and by direction.
LOWER, HIGHER, SAME = 0, 1, 2
IN, OUT = 0, 1


class Visit(State):
    """Each call, that is each mention of a vertex, earns it `fan_out` samples on either side.

    The samples of one side of a vertex share a heap, number 2·vertex + side. So an edge costs
    one comparison however many calls wait at a hub.
    """

    stored = ("index", "parts", "starts", "heaps")

    def __init__(self, calls: Keys = NO_KEYS, fan_out: int = 0) -> None:
        self.index = KeyIndex(calls)
        self.parts: Counts = np.zeros((len(self.index), 3, 2), dtype=np.int64)
        mentions = np.bincount(self.index.numbers(calls), minlength=len(self.index))
        self.starts: Counts = np.append(0, np.cumsum(np.repeat(fan_out * mentions, 2)))
        self.heaps: Keys = np.full((self.starts[-1], 2), MAX_HASH)

    @staticmethod
    def bytes_per_call(fan_out: int) -> int:
        return KeyIndex.BYTES_PER_KEY + 6 * 8 + 2 * 8 + 2 * fan_out * 16

    def absorb(self, batch: Batch, palette: Keys, key: np.uint64) -> None:
        for side, own, other in ((IN, batch.heads, batch.tails), (OUT, batch.tails, batch.heads)):
            places, numbers = self.index.hits(own)
            state = (self.parts, self.starts, self.heaps)
            _tally(own, other, batch.start, places, numbers, side, palette, key, *state)

    def merge(self, other: Self) -> None:
        self.parts += other.parts
        _merge_heaps(self.starts, self.heaps, other.heaps)

    def samples(self) -> Lists:
        """For each side of each vertex, lower neighbours drawn without replacement."""
        sizes = np.minimum(np.diff(self.starts), self._lower_counts())
        return Lists.cut_from(_in_priority_order(self.starts, self.heaps), self.starts[:-1], sizes)

    def draws(self, calls: Keys, key: np.uint64, whole_up_to: int) -> tuple[Keys, Counts, Counts]:
        """A pool of lower neighbours, and the start and size in it of each call's list per side.

        Each list holds `fan_out` independent uniform draws, fresh for its call. But a side of
        at most `whole_up_to` edges, all of them kept, gives its calls that one list instead.
        """
        quotas, available = np.diff(self.starts), self._lower_counts()
        complete = available <= np.minimum(quotas, whole_up_to)
        pool = _in_priority_order(self.starts, self.heaps)
        _redraw(pool, self.starts, available, np.flatnonzero(~complete), key)
        numbers = self.index.numbers(calls)
        heap = 2 * numbers[:, None] + (IN, OUT)
        fan_out = len(pool) // (2 * len(calls))
        own_start = fan_out * _occurrences(numbers)[:, None]
        starts = self.starts[heap] + np.where(complete[heap], 0, own_start)
        return pool, starts.ravel(), np.where(complete[heap], available[heap], fan_out).ravel()

    def _lower_counts(self) -> Counts:
        return self.parts[:, LOWER].ravel()


def _occurrences(numbers: Counts) -> Counts:
    """How many equal numbers come before each."""
    order = np.argsort(numbers, kind="stable")
    earlier = np.empty_like(numbers)
    earlier[order] = np.arange(len(numbers)) - offsets(np.bincount(numbers))[numbers[order]]
    return earlier


@kernel
def _tally(
    own: Keys,
    other: Keys,
    first: int,
    places: Counts,
    numbers: Counts,
    side: int,
    palette: Keys,
    key: np.uint64,
    parts: Counts,
    starts: Counts,
    heaps: Keys,
) -> None:
    for hit in range(len(places)):
        place, number = places[hit], numbers[hit]
        rise = color_of(other[place], palette) - color_of(own[place], palette)
        level = LOWER if rise < 0 else HIGHER if rise > 0 else SAME
        parts[number, level, side] += 1
        if level == LOWER and len(heaps):
            start, stop = starts[2 * number + side], starts[2 * number + side + 1]
            priority = keyed(np.uint64(first + place), key)
            if priority < heaps[start, 0]:
                row = sink(heaps, start, stop - start, priority)
                heaps[row, 0], heaps[row, 1] = priority, other[place]


@kernel
def _merge_heaps(starts: Counts, heaps: Keys, others: Keys) -> None:
    for heap in range(len(starts) - 1):
        start, stop = starts[heap], starts[heap + 1]
        offer_rows(heaps, start, stop - start, others[start:stop])


@kernel
def _in_priority_order(starts: Counts, heaps: Keys) -> Keys:
    """Each heap's neighbours by rising priority. It sorts by emptying the heaps."""
    pool = np.empty(len(heaps), dtype=np.uint64)
    for heap in range(len(starts) - 1):
        start = starts[heap]
        for last in range(starts[heap + 1] - 1, start - 1, -1):
            pool[last] = heaps[start, 1]
            priority, neighbor = heaps[last, 0], heaps[last, 1]
            row = sink(heaps, start, last - start, priority)
            heaps[row, 0], heaps[row, 1] = priority, neighbor
    return pool


@kernel
def _redraw(pool: Keys, starts: Counts, available: Counts, chosen: Counts, key: np.uint64) -> None:
    for heap in chosen:
        start, stop = starts[heap], starts[heap + 1]
        places = with_replacement(stop - start, available[heap], keyed(np.uint64(heap), key))
        # A draw never points past itself, so going backwards overwrites nothing still needed.
        for draw in range(stop - start - 1, -1, -1):
            pool[start + draw] = pool[start + places[draw]]
