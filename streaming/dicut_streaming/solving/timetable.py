"""One run of `solve`: its time limit, shared among reading, solving and writing."""

import time
from collections.abc import Callable
from dataclasses import dataclass

from dicut_streaming.edges import EdgeSource, Progress
from dicut_streaming.reading import LoadedGraph
from dicut_streaming.solving.answer import Answer
from dicut_streaming.solving.combined import best_cut

# Held back from the limit, for the interpreter to start and stop and for the labels.
RESERVED_SHARE = 0.07
MAX_RESERVED_SECONDS = 0.7
SECONDS_PER_LABEL = 3e-7
# Granted even if reading has used up the limit, so that the cut is more than a guess.
GRACE_SECONDS = 0.3


@dataclass(frozen=True)
class Timetable:
    """`outputs` counts the files that are to be written within the limit."""

    started: float
    limit: float
    outputs: int
    progress: Progress

    def solve(
        self,
        graph: LoadedGraph | EdgeSource,
        memory: int | None,
        seed: int,
        stopped: Callable[[], bool],
    ) -> Answer:
        """A source needs a `memory`, and is solved by passes."""
        if isinstance(graph, LoadedGraph):
            seconds = self._seconds_left(len(graph.labels), 0)
            found = best_cut(
                graph.edges, seconds, seed, lambda so: self._watch(so.size, so.upper), stopped
            )
            return Answer.of(found, graph.labels)
        from dicut_streaming.solving.by_passes.finishing import finish
        from dicut_streaming.solving.by_passes.peeling import peel

        assert memory is not None
        peeled = peel(graph, memory, self._deadline(), seed, stopped, self.progress, self.outputs)
        seconds = self._seconds_left(len(peeled.sides), self.outputs * peeled.pass_seconds)
        return finish(peeled, seconds, seed, self._watch, stopped)

    def _deadline(self) -> float:
        return self.started + self.limit - min(RESERVED_SHARE * self.limit, MAX_RESERVED_SECONDS)

    def _seconds_left(self, labels: int, rereading: float) -> float:
        writing = SECONDS_PER_LABEL * labels * (1 + 4 * self.outputs) + rereading
        left = self._deadline() - writing - time.monotonic()
        return max(left, min(self.limit / 4, GRACE_SECONDS))

    def _watch(self, size: int, upper: int) -> None:
        share = min(1.0, (time.monotonic() - self.started) / self.limit)
        self.progress(f"cut {size:,} of at most {upper:,}", share)
