"""A source as a user's estimator sees it: a `Stream`, whose vertices are 0, 1, …, n − 1."""

from collections.abc import Iterator

import numpy as np

from dicut_spec.errors import InputError
from dicut_spec.subjects import Stream
from dicut_streaming.edges import Batch, Counts, EdgeSource, Progress
from dicut_streaming.parts.degrees import DegreeTable
from dicut_streaming.parts.method import TooLargeError
from dicut_streaming.parts.numbering import Numbering
from dicut_streaming.running.driver import naming_vertices

_BYTES_PER_VERTEX = 30


class NumberedStream(Stream):
    """Making one reads the source, to number its vertices as `load_graph` does. No edge is kept.

    That reading also gives `bias`, the total bias B, and `max_degree`.
    """

    def __init__(self, source: EdgeSource, memory: int, progress: Progress | None = None) -> None:
        if not source.rereadable:
            raise InputError(
                f"{source.name} can be read only once, and your estimator needs its vertices "
                "numbered first: save it to a file"
            )
        self._source, self._progress = source, progress
        self.passes = 0
        table = self._count_degrees(memory)
        self.nbytes = table.nbytes
        keys, degrees = table.drain()
        outward, inward = degrees.astype(np.int64).T
        self.n, self.edges = len(keys), int(outward.sum())
        if not self.edges:
            raise InputError(f"{source.name} has no edges")
        self.bias = int(np.abs(outward - inward).sum()) / (2 * self.edges)
        self.max_degree = int((outward + inward).max())
        self.numbering = Numbering(keys)

    def __iter__(self) -> Iterator[tuple[int, int]]:
        for batch in self.batches():
            yield from zip(*batch.T.tolist(), strict=True)

    def batches(self) -> Iterator[Counts]:
        self.passes += 1
        numbers, seen = self.numbering.numbers, 0
        for batch in self._read(f"pass {self.passes}"):
            seen += len(batch)
            yield np.column_stack([numbers(batch.tails), numbers(batch.heads)])
        if seen != self.edges:
            raise InputError(
                f"{self._source.name} changed between passes: "
                f"it had {self.edges} edges, then {seen}"
            )

    def _count_degrees(self, memory: int) -> DegreeTable:
        table = DegreeTable(memory // _BYTES_PER_VERTEX)
        try:
            with naming_vertices(self._source):
                for batch in self._read("numbering the vertices"):
                    table.absorb(batch)
        except TooLargeError as error:
            raise TooLargeError(
                f"{error}, and numbering them for your estimator takes {_BYTES_PER_VERTEX} bytes "
                "each: raise --memory"
            ) from None
        return table

    def _read(self, doing: str) -> Iterator[Batch]:
        for batch in self._source.batches():
            yield batch
            if self._progress:
                self._progress(doing, self._source.progress())
