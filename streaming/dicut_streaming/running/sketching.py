"""A single-pass method's state as a value. Each operation gives a new one, or changes nothing."""

from dataclasses import dataclass, replace
from typing import Self

from dicut_spec.errors import InputError
from dicut_streaming.edges import EdgeSource
from dicut_streaming.parts.method import Method
from dicut_streaming.running import storage
from dicut_streaming.running.driver import naming_vertices
from dicut_streaming.running.estimating import Outcome, conclude

# Each part numbers its edges in a range of its own, since sampling hashes those numbers.
_EDGES_PER_PART, _PARTS = 2**44, 2**18


@dataclass(frozen=True)
class Sketched:
    """`parts` lists the parts of the stream that it holds. New edges go to the first."""

    method: Method
    parts: tuple[int, ...]
    self_loops: int = 0
    notes: tuple[str, ...] = ()

    @classmethod
    def empty(cls, method: Method, part: int) -> Self:
        if method.claim.passes > 1:
            raise InputError(f"{method.name} makes several passes, and a sketch is for one")
        if not 0 <= part < (_PARTS if method.mergeable else 1):
            raise InputError(f"part must be below {_PARTS}, and 0 for a method that cannot merge")
        return cls(method, (int(part),))

    def updated(self, source: EdgeSource) -> "Sketched":
        method = self._copy()
        first = self.parts[0] * _EDGES_PER_PART + method.seen
        with naming_vertices(source):
            for batch in source.batches():
                method.update(replace(batch, start=first + batch.start))
        return self._joined(method, Sketched(method, (), source.self_loops, source.notes))

    def merged(self, other: "Sketched") -> "Sketched":
        if difference := storage.first_difference(self.method, other.method):
            setting, ours, theirs = difference
            raise InputError(f"cannot merge sketches that differ in {setting}: {ours} and {theirs}")
        method = self._copy()
        with naming_vertices():
            method.merge(other._copy())
        if method.positional and (shared := set(self.parts) & set(other.parts)):
            raise InputError(
                f"both sketches hold part {min(shared)}: {method.name} samples edges, "
                "so each sketch to be merged needs its own `part` number"
            )
        return self._joined(method, other)

    def outcome(self) -> Outcome:
        method = self._copy()
        if not method.seen:
            raise InputError("the sketch has no edges")
        with naming_vertices():
            method.end_pass()
            return conclude(method, method.bounds(), self.self_loops, self.notes, shuffled=False)

    def to_bytes(self) -> bytes:
        context = {"parts": self.parts, "self_loops": self.self_loops, "notes": self.notes}
        return storage.dump(self.method, context)

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        method, context = storage.load(data)
        if "parts" not in context:
            raise InputError("the data is a checkpoint, not a sketch: give it to `estimate`")
        return cls(method, tuple(context["parts"]), context["self_loops"], tuple(context["notes"]))

    def _copy(self) -> Method:
        twin = type(self.method)(self.method.settings)
        twin.restore(self.method.arrays())
        return twin

    def _joined(self, method: Method, other: "Sketched") -> "Sketched":
        return Sketched(
            method,
            tuple(dict.fromkeys(self.parts + other.parts)),
            self.self_loops + other.self_loops,
            tuple(dict.fromkeys(self.notes + other.notes)),
        )
