"""The EdgeSource over one or more parts."""

import hashlib
from collections import deque
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from typing import TypeVar

import numpy as np

from dicut_spec.errors import InputError
from dicut_streaming.edges import Batch, EdgeSource, Keys
from dicut_streaming.reading.rows.blocks import Log, Part
from dicut_streaming.reading.rows.keys import FIRST_HASH, label_of

Item = TypeVar("Item")
_BATCHES_AHEAD = 3


class Source(EdgeSource):
    """`is_whole` is false for a partition, which may have no edges."""

    # The thread that reads ahead saves time, but its allocations add to the peak of memory.
    reads_ahead = True

    def __init__(self, parts: Sequence[Part], is_whole: bool = True) -> None:
        self.parts, self.is_whole = parts, is_whole
        more = len({part.name for part in parts}) - 1
        self.name = parts[0].name + (f" and {more} more" if more else "")
        self.rereadable = all(part.rereadable for part in parts)
        self._done = 0
        self._recent_names = b""
        self._checksum: int | None = None

    def batches(self) -> Iterator[Batch]:
        with closing(self.named_batches()) as named:
            for batch, _ in named:
                yield batch

    def named_batches(self) -> Generator[tuple[Batch, bytes], None, None]:
        """One pass, each batch with the names behind its hashed keys."""
        self._done = 0
        # A thread that waits on a pipe could not be stopped, and the writer runs beside us anyway.
        is_threaded = self.rereadable and self.reads_ahead
        with closing(_ahead(self._read()) if is_threaded else self._read()) as items:
            for batch, self._recent_names, self._done in items:
                yield batch, self._recent_names
        self._done = sum(part.size or 0 for part in self.parts)

    def _read(self) -> Generator[tuple[Batch, bytes, int], None, None]:
        log = Log()
        edges = self_loops = checksum = 0
        for part in self.parts:
            with closing(part.rows(log)) as blocks:
                for rows in blocks:
                    self_loops += rows.self_loops()
                    for tails, heads in rows.arcs():
                        checksum += _checksum(tails, heads)
                        yield Batch(tails, heads, edges), rows.names, log.done
                        edges += len(tails)
        # A clock can be too coarse to show a change, so the edges themselves are compared too.
        checksum = hash((checksum % 2**64, edges, self_loops))
        if self._checksum not in (None, checksum):
            raise InputError(f"{self.name}: the file changed between passes")
        self._checksum, self.self_loops, self.notes = checksum, self_loops, log.notes()
        if self.is_whole:
            refuse_empty(self.name, edges, self_loops)

    def fingerprint(self) -> str:
        each = " ".join(part.fingerprint() for part in self.parts)
        return hashlib.sha256(each.encode()).hexdigest()

    def label(self, key: int) -> str:
        if key < FIRST_HASH:
            return str(key)
        for names in self._all_names():
            if (label := label_of(int(key), names)) is not None:
                return label
        return f"(a name with the hash {int(key):x})"

    def _all_names(self) -> Iterator[bytes]:
        yield self._recent_names
        for part in self.parts:
            if part.rereadable:
                with suppress(InputError), closing(part.rows(Log())) as blocks:
                    yield from (rows.names for rows in blocks)

    def progress(self) -> float | None:
        sizes = [part.size for part in self.parts if part.size is not None]
        return min(1.0, self._done / max(1, sum(sizes))) if len(sizes) == len(self.parts) else None

    def partitions(self, count: int) -> Sequence[EdgeSource]:
        if not self.rereadable:
            return [self]
        log = Log()
        for part in self.parts if len(self.parts) > 1 else ():
            part.survey(log)
        total = max(1, sum(part.size or 0 for part in self.parts))
        return [
            Source([piece], is_whole=False)
            for part in self.parts
            for piece in part.split(
                round(count * (part.size or 0) / total) or 1, len(self.parts) == 1
            )
        ]

    def confirm_totals(self, edges: int, self_loops: int) -> None:
        log = Log()
        for part in self.parts:
            part.confirm_totals(edges, self_loops, log)
        self.notes = tuple(dict.fromkeys(self.notes + log.notes()))
        refuse_empty(self.name, edges, self_loops)


def refuse_empty(name: str, edges: int, self_loops: int) -> None:
    if not edges:
        loops = f", only {self_loops} self-loop{'s' * (self_loops > 1)}" if self_loops else ""
        raise InputError(f"{name}: there are no edges{loops}")


def _checksum(tails: Keys, heads: Keys) -> int:
    return int(np.einsum("i,i", tails, heads)) + int(tails.sum())


def _ahead(items: Generator[Item, None, None]) -> Generator[Item, None, None]:
    """The same items, made in another thread while the caller works on those before."""
    with closing(items):
        # The first is made here, so that compilation can be interrupted.
        if (item := next(items, None)) is None:
            return
        worker = ThreadPoolExecutor(1, "dicut-reader")
        try:
            coming = deque(worker.submit(next, items, None) for _ in range(_BATCHES_AHEAD - 1))
            while item is not None:
                coming.append(worker.submit(next, items, None))
                yield item
                item = coming.popleft().result()
        finally:
            worker.shutdown(cancel_futures=True)
