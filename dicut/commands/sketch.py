"""A single-pass method's state, in the caller's hands."""

import threading
from typing import Any, Self, Unpack

from dicut.commands.estimate import Estimate
from dicut_streaming.methods.registry import build
from dicut_streaming.parts.settings import Settings, memory_bytes
from dicut_streaming.reading import GraphInput, ReadOptions, open_graph
from dicut_streaming.running.sketching import Sketched


class Sketch:
    """Update it with edges as they come, merge it with others, store it, and estimate at any time.

    Sketches merge if they share the method, seed and parameters, which are those of `estimate`.
    For a method that samples edges, give each sketch to be merged its own `part` number.
    Threads may share one: their updates take turns.

    >>> left, right = Sketch("cgv", seed=1), Sketch("cgv", seed=1)
    >>> left.update([(0, 1), (0, 2)])
    >>> right.update([(3, 1)])
    >>> left.merge(Sketch.from_bytes(right.to_bytes()))
    >>> left.estimate().edges
    3
    """

    _held: Sketched
    _changing: threading.Lock

    def __init__(
        self,
        method: str,
        *,
        seed: int,
        memory: int | str = "64MB",
        part: int = 0,
        **parameters: Any,
    ) -> None:
        settings = Settings(seed, memory_bytes(memory), **parameters)
        self.__setstate__(Sketched.empty(build(method, settings), part))

    def update(self, graph: GraphInput, **reading: Unpack[ReadOptions]) -> None:
        """Add edges. If they are refused, the sketch stays as it was."""
        source = open_graph(graph, **reading)
        with self._changing:
            self._held = self._held.updated(source)

    def merge(self, other: "Sketch") -> None:
        """Add the edges that `other` has seen."""
        with self._changing:
            self._held = self._held.merged(other._held)

    def estimate(self) -> Estimate:
        """The bounds for the edges so far."""
        return Estimate._of(self._held.outcome())

    def to_bytes(self) -> bytes:
        return self._held.to_bytes()

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        sketch = cls.__new__(cls)
        sketch.__setstate__(Sketched.from_bytes(data))
        return sketch

    # A lock can be neither pickled nor copied.
    def __getstate__(self) -> Sketched:
        return self._held

    def __setstate__(self, held: Sketched) -> None:
        self._held = held
        self._changing = threading.Lock()
