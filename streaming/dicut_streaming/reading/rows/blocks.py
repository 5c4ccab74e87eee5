"""What every format is read into, and how its rows become arcs."""

from abc import ABC, abstractmethod
from collections.abc import Generator, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from dicut_streaming.edges import BATCH_EDGES, Counts, Keys

Flags = NDArray[np.bool_]


@dataclass(frozen=True)
class Rows:
    """Consecutive rows of an input. `names` holds the label of each key that is a hash."""

    tails: Keys
    heads: Keys
    names: bytes = b""
    weights: Counts | None = None
    undirected: bool | Flags = False

    @cached_property
    def _loops(self) -> Flags:
        loops: Flags = self.tails == self.heads
        return loops

    def self_loops(self) -> int:
        loops = self._loops
        return int(np.count_nonzero(loops) if self.weights is None else self.weights[loops].sum())

    def arcs(self) -> Iterator[tuple[Keys, Keys]]:
        """The arcs in order, at most BATCH_EDGES at a time. Each reverse follows its arc."""
        proper = ~self._loops
        if self.weights is None and self.undirected is False:
            if proper.all():
                yield self.tails, self.heads
            elif proper.any():
                yield self.tails[proper], self.heads[proper]
            return
        both = np.broadcast_to(self.undirected, proper.shape)
        copies = proper * (1 + both) * (1 if self.weights is None else self.weights)
        stops = np.cumsum(copies)
        starts = stops - copies
        for first in range(0, stops[-1], BATCH_EDGES):
            last = min(first + BATCH_EDGES, stops[-1])
            low, high = np.searchsorted(stops, first, "right"), np.searchsorted(starts, last)
            taken = np.minimum(stops[low:high], last) - np.maximum(starts[low:high], first)
            row = np.repeat(np.arange(low, high), taken)
            flip = both[row] & ((np.arange(first, last) - starts[row]) & 1 == 1)
            tails, heads = self.tails[row], self.heads[row]
            yield np.where(flip, heads, tails), np.where(flip, tails, heads)


@dataclass
class Log:
    """What one pass has to tell besides its edges."""

    done: int = 0
    has_numbers: bool = False
    first_name: str = ""
    # For each width of table: a file with no header, and one whose header moves its ends.
    unheaded: dict[int, str] = field(default_factory=dict)
    rearranged: dict[int, tuple[str, str]] = field(default_factory=dict)
    _notes: dict[str, dict[str, str]] = field(default_factory=dict)

    def note(self, kind: str, name: str, text: str) -> None:
        """Keep the first note of each kind on each input."""
        self._notes.setdefault(kind, {}).setdefault(name, text)

    def has_noted(self, kind: str, name: str) -> bool:
        return name in self._notes.get(kind, ())

    def notes(self) -> tuple[str, ...]:
        notes = [
            next(iter(texts.values())) + (f" (likewise in {len(texts)} files)" * (len(texts) > 1))
            for texts in self._notes.values()
        ]
        if self.has_numbers and self.first_name:
            notes.append(self.first_name)
        return tuple(notes)


Reading = Generator[Rows, None, None]


class Part(ABC):
    """One file, a piece of one, or an object in memory. `size` is in the unit of `Log.done`."""

    name: str
    size: int | None
    rereadable: bool = True

    @abstractmethod
    def rows(self, log: Log) -> Reading:
        """One pass, in non-empty blocks of at most BATCH_EDGES rows."""

    @abstractmethod
    def fingerprint(self) -> str: ...

    def split(self, count: int, alone: bool) -> Sequence["Part"]:
        """About `count` pieces. Only a part that is `alone` will be told their totals."""
        return [self]

    def survey(self, log: Log) -> None:  # noqa: B027
        """Check what only the beginnings of all the parts together can show."""

    def confirm_totals(self, edges: int, self_loops: int, log: Log) -> None:  # noqa: B027
        """Check what none of the pieces could check by itself."""
