"""The user's label for each numbered vertex, a block at a time."""

from collections.abc import Iterator

import numpy as np

from dicut_streaming.edges import Counts, EdgeSource
from dicut_streaming.parts.numbering import Numbering
from dicut_streaming.reading.rows.keys import FIRST_HASH, keys_of
from dicut_streaming.reading.source import Source
from dicut_streaming.solving.certificates.writing import BLOCK

Block = tuple[Counts, list[str]]


def label_blocks(source: EdgeSource, numbering: Numbering) -> Iterator[Block]:
    """Numbers with their labels, each vertex once. Names take a pass: only hashes are kept."""
    first, has_names = 0, False
    for keys in numbering.key_blocks():
        if isinstance(source, Source):
            has_names = bool((keys >= FIRST_HASH).any()) or has_names
            keys = keys[keys < FIRST_HASH]
        for start in range(0, len(keys), BLOCK):
            labels = list(map(source.label, keys[start : start + BLOCK].tolist()))
            yield np.arange(first, first + len(labels)), labels
            first += len(labels)
    if has_names and isinstance(source, Source):
        yield from _names(source, numbering, first)


def _names(source: Source, numbering: Numbering, first: int) -> Iterator[Block]:
    """The vertices from number `first` on. Hashes lie far apart, so `numbering` has an index."""
    waiting, last = np.ones(len(numbering.index), dtype=np.bool_), b""
    waiting[:first] = False
    for _, text in source.named_batches():
        if text is last:
            continue
        names = list(dict.fromkeys((last := text).split(b"\0")))
        for start in range(0, len(names), BLOCK):
            block = names[start : start + BLOCK]
            places, numbers = numbering.index.hits(keys_of(b"\0".join(block) + b"\0"))
            numbers, once = np.unique(numbers, return_index=True)
            fresh = waiting[numbers]
            waiting[numbers] = False
            yield numbers[fresh], [block[place].decode() for place in places[once[fresh]]]
