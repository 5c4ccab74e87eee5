"""A uniformly random order of any source's edges, in bounded memory."""

import tempfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from itertools import chain
from typing import IO

import numpy as np

from dicut_spec.errors import InputError
from dicut_streaming.edges import BATCH_EDGES, Batch, EdgeSource, Keys

HELD_EDGES = 1 << 19
_PILES = 64
_BYTES_PER_EDGE = 16
# Keeps the order independent of whatever else is drawn from the same seed.
_PURPOSE = int.from_bytes(b"shuffle")


class Shuffled(EdgeSource):
    """The edges of `source` in an order that depends on the seed alone, and is uniform.

    Up to `held_edges` edges are permuted in memory. More are dealt at random onto piles in
    temporary files, 16 bytes an edge, and each pile is then shuffled in the same way.

    >>> from dicut_streaming.edges import ArraySource
    >>> [batch] = Shuffled(ArraySource([(0, 1), (2, 3), (4, 5)]), seed=1).batches()
    >>> sorted(batch.tails.tolist())
    [0, 2, 4]
    """

    def __init__(self, source: EdgeSource, seed: int, held_edges: int = HELD_EDGES) -> None:
        self.source = source
        self.seed = seed
        self.held_edges = held_edges
        self.name = source.name
        self.rereadable = source.rereadable
        self._read = self._given = 0

    def batches(self) -> Iterator[Batch]:
        self._read = self._given = 0
        rng = np.random.default_rng([self.seed, _PURPOSE])
        for pairs in self._shuffle(self._pairs(), rng):
            for start in range(0, len(pairs), BATCH_EDGES):
                part = pairs[start : start + BATCH_EDGES]
                yield Batch(part[:, 0].copy(), part[:, 1].copy(), self._given)
                self._given += len(part)

    def fingerprint(self) -> str:
        return f"{self.source.fingerprint()} shuffled by {self.seed} holding {self.held_edges}"

    def label(self, key: int) -> str:
        return self.source.label(key)

    def progress(self) -> float | None:
        return self._given / self._read if self._given else None

    def _pairs(self) -> Iterator[Keys]:
        for batch in self.source.batches():
            self._read += len(batch)
            yield np.column_stack([batch.tails, batch.heads])
        self.self_loops, self.notes = self.source.self_loops, self.source.notes

    def _shuffle(self, chunks: Iterator[Keys], rng: np.random.Generator) -> Iterator[Keys]:
        held, count = [], 0
        for chunk in chunks:
            held.append(chunk)
            count += len(chunk)
            if count > self.held_edges:
                yield from self._through_piles(chain(held, chunks), rng)
                return
        if held:
            yield np.concatenate(held).take(rng.permutation(count), axis=0)

    def _through_piles(self, chunks: Iterable[Keys], rng: np.random.Generator) -> Iterator[Keys]:
        try:
            with ExitStack() as stack:
                piles = [stack.enter_context(tempfile.TemporaryFile()) for _ in range(_PILES)]
                for chunk in chunks:
                    _deal(chunk, piles, rng)
                for pile in piles:
                    yield from self._shuffle(_read_back(pile), rng)
                    pile.close()
        except OSError as error:
            raise InputError(
                f"--shuffle cannot use its temporary files: {error.strerror or error}; "
                "set TMPDIR to a folder with room for 16 bytes an edge"
            ) from error


def _deal(pairs: Keys, piles: Iterable[IO[bytes]], rng: np.random.Generator) -> None:
    # One whole draw for each edge, so that the deal does not depend on the batches.
    targets = (rng.random(len(pairs)) * _PILES).astype(np.uint8)
    dealt = pairs.take(np.argsort(targets, kind="stable"), axis=0)
    stops = np.bincount(targets, minlength=_PILES).cumsum()
    for pile, share in zip(piles, np.split(dealt, stops[:-1]), strict=True):
        pile.write(share.tobytes())


def _read_back(pile: IO[bytes]) -> Iterator[Keys]:
    pile.seek(0)
    while data := pile.read(BATCH_EDGES * _BYTES_PER_EDGE):
        yield np.frombuffer(data, dtype=np.uint64).reshape(-1, 2)
