"""Counting the edges at each vertex by sorting, which reads memory in order and needs no table."""

import numpy as np

from dicut_streaming.compiled import kernel
from dicut_streaming.edges import NO_VERTEX, Counts, Keys
from dicut_streaming.hashing import color_of
from dicut_streaming.single_pass.counted import PARTS, Flags, Tallies, inward_part
from dicut_streaming.table import distinct


def tally_ends(edges: Keys, held: Flags, palette: Keys) -> tuple[Keys, Tallies]:
    """The vertices at the ends that `held` marks, in order, and their edges by part."""
    ends, stops = _ends_by_part(edges, np.flatnonzero(held), palette)
    for part in range(PARTS):
        ends[stops[part] : stops[part + 1]].sort()
    keys = distinct(ends)
    return keys, _count_runs(keys, ends, stops)


@kernel
def merge_tallies(
    keys: Keys, tallies: Tallies, more_keys: Keys, more_tallies: Tallies, limit: int
) -> tuple[Keys, Tallies, int]:
    """The sum of two lists in key order, and the place of a degree above `limit`, or −1."""
    merged = np.empty(len(keys) + len(more_keys), dtype=np.uint64)
    sums = np.empty((len(merged), PARTS), dtype=np.uint32)
    left = right = size = 0
    while left < len(keys) or right < len(more_keys):
        one = keys[left] if left < len(keys) else NO_VERTEX
        two = more_keys[right] if right < len(more_keys) else NO_VERTEX
        merged[size] = min(one, two)
        degree = 0
        for part in range(PARTS):
            count = np.int64(tallies[left, part]) if one <= two else np.int64(0)
            count += np.int64(more_tallies[right, part]) if two <= one else np.int64(0)
            sums[size, part] = count
            degree += int(count)
        if degree > limit:
            return merged, sums, size
        left += int(one <= two)
        right += int(two <= one)
        size += 1
    return merged[:size], sums[:size], -1


@kernel
def _ends_by_part(edges: Keys, places: Counts, palette: Keys) -> tuple[Keys, Counts]:
    parts = np.empty(len(places), dtype=np.uint8)
    stops = np.zeros(PARTS + 1, dtype=np.int64)
    for i in range(len(places)):
        edge, side = places[i] >> 1, places[i] & 1
        own, other = color_of(edges[edge, side], palette), color_of(edges[edge, 1 - side], palette)
        parts[i] = inward_part(own, other) + 1 - side
        stops[parts[i] + 1] += 1
    for part in range(PARTS):
        stops[part + 1] += stops[part]
    ends, filled = np.empty(len(places), dtype=np.uint64), stops.copy()
    for i in range(len(places)):
        ends[filled[parts[i]]] = edges[places[i] >> 1, places[i] & 1]
        filled[parts[i]] += 1
    return ends, stops


@kernel
def _count_runs(keys: Keys, ends: Keys, stops: Counts) -> Tallies:
    tallies = np.zeros((len(keys), PARTS), dtype=np.uint32)
    for part in range(PARTS):
        row, end = 0, stops[part]
        while end < stops[part + 1]:
            found = int(keys[row] == ends[end])
            tallies[row, part] += found
            end += found
            row += 1 - found
    return tallies
