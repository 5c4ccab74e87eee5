"""Edge sources that fail on cue."""

import os
import signal

import numpy as np

from dicut_streaming.edges import ArraySource


class StopsAfter(ArraySource):
    """Interrupts the run after so many batches, counted across passes."""

    def __init__(self, edges, batch_edges, batches):
        super().__init__(edges, batch_edges)
        self.left = batches

    def batches(self):
        for batch in super().batches():
            if not self.left:
                raise KeyboardInterrupt
            self.left -= 1
            yield batch


class KillsItsWorker(ArraySource):
    """Kills the first process that is halfway through a partition on its third reading."""

    def __init__(self, edges, mark, number=None):
        super().__init__(edges, 50)
        self.mark, self.number = mark, number

    def partitions(self, count):
        parts = super().partitions(count)
        pairs = [np.column_stack([part.tails, part.heads]) for part in parts]
        return [KillsItsWorker(edges, self.mark, number) for number, edges in enumerate(pairs)]

    def batches(self):
        readings = self.mark.with_suffix(f".{self.number}")
        with open(readings, "a") as file:
            file.write(".")
        for batch in super().batches():
            if self.number == 1 and batch.start == 100 and readings.read_text() == "...":
                self.mark.write_text(str(os.getpid()))
                os.kill(os.getpid(), signal.SIGKILL)
            yield batch
