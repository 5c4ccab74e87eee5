"""Counting the edges at each vertex by sorting, which reads memory in order and needs no table."""

import numpy as np

from dicut_streaming.compiled import kernel
from dicut_streaming.edges import NO_VERTEX, Keys
from dicut_streaming.parts.hashing import color_of
from dicut_streaming.parts.neighborhoods.counted import PARTS, Flags, Tallies, inward_part
from dicut_streaming.parts.radix import Tags, sort_tagged


def tally_ends(edges: Keys, held: Flags, palette: Keys) -> tuple[Keys, Tallies]:
    """The vertices at the ends that `held` marks, in order, and their edges by part."""
    return _count_runs(*sort_tagged(*_held_ends(edges, held, palette)))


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
        left, right, size = left + int(one <= two), right + int(two <= one), size + 1
    return merged[:size], sums[:size], -1


@kernel
def _held_ends(edges: Keys, held: Flags, palette: Keys) -> tuple[Keys, Tags]:
    ends = np.empty(np.count_nonzero(held) + 1, dtype=np.uint64)
    parts, size = np.empty(len(ends), dtype=np.uint32), 0
    for i in range(len(edges)):
        tail_color, head_color = color_of(edges[i, 0], palette), color_of(edges[i, 1], palette)
        ends[size], parts[size] = edges[i, 0], inward_part(tail_color, head_color) + 1
        size += int(held[i, 0])
        ends[size], parts[size] = edges[i, 1], inward_part(head_color, tail_color)
        size += int(held[i, 1])
    return ends[:size], parts[:size]


@kernel
def _count_runs(ends: Keys, parts: Tags) -> tuple[Keys, Tallies]:
    runs = min(1, len(ends))
    for i in range(1, len(ends)):
        runs += int(ends[i] != ends[i - 1])
    keys, tallies = np.empty(runs, dtype=np.uint64), np.zeros((runs, PARTS), dtype=np.uint32)
    row = 0
    for i in range(len(ends)):
        row += int(ends[i] != ends[max(0, i - 1)])
        keys[row] = ends[i]
        tallies[row, parts[i]] += 1
    return keys, tallies
