"""Sorting vertex keys by their digits, which beats numpy's comparisons several times over."""

import numpy as np
from numpy.typing import NDArray

from dicut_streaming.compiled import kernel
from dicut_streaming.edges import Counts, Keys

Tags = NDArray[np.uint32]


@kernel
def sort_tagged(keys: Keys, tags: Tags) -> tuple[Keys, Tags]:
    """The keys in order, with their tags, stably. Both arguments are used as scratch space.

    >>> keys, tags = sort_tagged(np.array([7, 2, 7], np.uint64), np.arange(3, dtype=np.uint32))
    >>> keys.tolist(), tags.tolist()
    ([2, 7, 7], [1, 0, 2])
    """
    width = 8 if len(keys) > 64 else 2
    mask = np.uint64((1 << width) - 1)
    varying = np.uint64(0)
    for i in range(len(keys)):
        varying |= keys[i] ^ keys[0]
    spare_keys, spare_tags = np.empty_like(keys), np.empty_like(tags)
    for digit in range(64 // width):
        shift = np.uint64(digit * width)
        if (varying >> shift) & mask:
            starts = np.zeros((1 << width) + 1, dtype=np.uint64)
            for i in range(len(keys)):
                starts[((keys[i] >> shift) & mask) + np.uint64(1)] += np.uint64(1)
            for value in range(1 << width):
                starts[value + 1] += starts[value]
            for i in range(len(keys)):
                bucket = (keys[i] >> shift) & mask
                place = starts[bucket]
                spare_keys[place], spare_tags[place] = keys[i], tags[i]
                starts[bucket] = place + np.uint64(1)
            keys, spare_keys, tags, spare_tags = spare_keys, keys, spare_tags, tags
    return keys, tags


def key_order(keys: Keys) -> Tags:
    """The stable argsort of fewer than 2^32 keys."""
    return sort_tagged(keys.copy(), np.arange(len(keys), dtype=np.uint32))[1]


def numbers(keys: Keys, members: Keys) -> Counts:
    """The place of each member among the sorted keys."""
    return _places(keys, *sort_tagged(members.copy(), np.arange(len(members), dtype=np.uint32)))


@kernel
def _places(keys: Keys, members: Keys, origins: Tags) -> Counts:
    places, place = np.empty(len(members), dtype=np.int64), 0
    for i in range(len(members)):
        while keys[place] != members[i]:
            place += 1
        places[origins[i]] = place
    return places
