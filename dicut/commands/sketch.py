"""A single-pass method's state, in the caller's hands."""

from dataclasses import replace
from typing import Any, Self, Unpack

from dicut.commands.estimate import Estimate
from dicut_spec.errors import InputError
from dicut_streaming.methods.registry import build
from dicut_streaming.parts.method import Method
from dicut_streaming.parts.settings import Settings, memory_bytes
from dicut_streaming.reading import GraphInput, ReadOptions, open_graph
from dicut_streaming.running import storage
from dicut_streaming.running.driver import naming_vertices

# Each part numbers its edges in a range of its own, since sampling hashes those numbers.
_EDGES_PER_PART, _PARTS = 2**44, 2**18


class Sketch:
    """Update it with edges as they come, merge it with others, store it, and estimate at any time.

    Sketches merge if they share the method, seed and parameters, which are those of `estimate`.
    For a method that samples edges, give each sketch to be merged its own `part` number.

    >>> left, right = Sketch("cgv", seed=1), Sketch("cgv", seed=1)
    >>> left.update([(0, 1), (0, 2)])
    >>> right.update([(3, 1)])
    >>> left.merge(Sketch.from_bytes(right.to_bytes()))
    >>> left.estimate().edges
    3
    """

    def __init__(
        self,
        method: str,
        *,
        seed: int,
        memory: int | str = "64MB",
        part: int = 0,
        **parameters: Any,
    ) -> None:
        self._method = build(method, Settings(seed, memory_bytes(memory), **parameters))
        if self._method.claim.passes > 1:
            raise InputError(f"{method} makes several passes, and a sketch is for one")
        if not 0 <= part < (_PARTS if self._method.mergeable else 1):
            raise InputError(f"part must be below {_PARTS}, and 0 for a method that cannot merge")
        self._parts = [int(part)]
        self._self_loops = 0
        self._notes: tuple[str, ...] = ()

    def update(self, graph: GraphInput, **reading: Unpack[ReadOptions]) -> None:
        """Add edges. If they are refused, the sketch stays as it was."""
        source, method = open_graph(graph, **reading), self._copy()
        first = self._parts[0] * _EDGES_PER_PART + method.seen
        with naming_vertices(source):
            for batch in source.batches():
                method.update(replace(batch, start=first + batch.start))
        self._adopt(method, source.self_loops, source.notes)

    def merge(self, other: "Sketch") -> None:
        """Add the edges that `other` has seen."""
        if difference := storage.first_difference(self._method, other._method):
            setting, ours, theirs = difference
            raise InputError(f"cannot merge sketches that differ in {setting}: {ours} and {theirs}")
        method = self._copy()
        with naming_vertices():
            method.merge(other._method)
        if method.positional and (shared := set(self._parts) & set(other._parts)):
            raise InputError(
                f"both sketches hold part {min(shared)}: {method.name} samples edges, "
                "so each sketch to be merged needs its own `part` number"
            )
        self._parts = list(dict.fromkeys(self._parts + other._parts))
        self._adopt(method, other._self_loops, other._notes)

    def estimate(self) -> Estimate:
        """The bounds for the edges so far."""
        method = self._copy()
        if not method.seen:
            raise InputError("the sketch has no edges")
        with naming_vertices():
            method.end_pass()
            return Estimate._of(method, method.bounds(), self._self_loops, self._notes)

    def to_bytes(self) -> bytes:
        context = {"parts": self._parts, "self_loops": self._self_loops, "notes": self._notes}
        return storage.dump(self._method, context)

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        sketch = cls.__new__(cls)
        sketch._method, context = storage.load(data)
        if "parts" not in context:
            raise InputError("the data is a checkpoint, not a sketch: give it to `estimate`")
        sketch._parts, sketch._self_loops = context["parts"], context["self_loops"]
        sketch._notes = tuple(context["notes"])
        return sketch

    def _copy(self) -> Method:
        twin = type(self._method)(self._method.settings)
        twin.restore(self._method.arrays())
        return twin

    def _adopt(self, method: Method, self_loops: int, notes: tuple[str, ...]) -> None:
        self._method = method
        self._self_loops += self_loops
        self._notes = tuple(dict.fromkeys(self._notes + notes))
