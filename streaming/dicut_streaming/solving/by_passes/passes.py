"""Reading the graph again and again, against the clock, and what the first reading sets up."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from dicut_spec.errors import InputError
from dicut_streaming.edges import Batch, Counts, EdgeSource, Progress
from dicut_streaming.parts.degrees import DegreeTable
from dicut_streaming.parts.method import TooLargeError, VertexError
from dicut_streaming.parts.numbering import Numbering
from dicut_streaming.parts.relaxation.state import Relaxation
from dicut_streaming.parts.table import KeyIndex
from dicut_streaming.solving.room import release_freed_memory

# The relaxation, and each vertex's best potential, round and contacts.
BYTES_PER_VERTEX = Relaxation.BYTES_PER_VERTEX + 4 + 2 + 8


class Stop(Exception):
    """The time is up, or the user has asked for the result so far."""


@dataclass
class Passes:
    source: EdgeSource
    deadline: float
    stopped: Callable[[], bool]
    progress: Progress | None
    kept: int = 0  # The passes that must still fit before the deadline when these are over.
    made: int = 0
    seconds: float = 0.0  # That the last one took.

    def batches(self, text: str) -> Iterator[Batch]:
        started = time.monotonic()
        release_freed_memory()
        for batch in self.source.batches():
            if self.stopped() and self.made < 2:
                raise KeyboardInterrupt
            if self.made >= 2 and (self.stopped() or not self.time_for(0)):
                raise Stop
            yield batch
            if self.progress:
                self.progress(f"pass {self.made + 1}: {text}", self.source.progress())
        self.made, self.seconds = self.made + 1, time.monotonic() - started

    def numbered(self, numbering: Numbering, text: str) -> Iterator[tuple[Counts, Counts]]:
        for batch in self.batches(text):
            yield numbering.numbers(batch.tails), numbering.numbers(batch.heads)

    def time_for(self, count: int) -> bool:
        return time.monotonic() + (count + self.kept) * self.seconds < self.deadline


def first_pass(passes: Passes, memory: int, seed: int) -> Relaxation:
    table, relaxation, edges = DegreeTable(memory // BYTES_PER_VERTEX), Relaxation(), 0
    try:
        for batch in passes.batches("counting degrees"):
            table.absorb(batch)
            edges += len(batch)
        if not edges:
            raise InputError(f"{passes.source.name} has no edges")
        relaxation.number(table)
        needed = BYTES_PER_VERTEX * len(relaxation.degrees) + relaxation.numbering.nbytes
        if needed > memory:
            raise TooLargeError(f"the graph's vertices need {needed:,} bytes")
    except TooLargeError as error:
        raise TooLargeError(
            f"{error}, and --memory gives {memory:,} bytes: solve keeps {BYTES_PER_VERTEX + 1} a "
            f"vertex, or {BYTES_PER_VERTEX + KeyIndex.BYTES_PER_KEY} for names and scattered ids; "
            "raise --memory, or use `dicut estimate`"
        ) from None
    except VertexError as error:
        raise InputError(error.text.replace("{vertex}", passes.source.label(error.key))) from None
    release_freed_memory()
    relaxation.begin(edges, seed)
    return relaxation
