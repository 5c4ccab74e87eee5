"""`snapshot-two-pass` and `snapshot-random`: fix some edges, then count their ends' degrees."""

from typing import Self

import numpy as np

from dicut_spec.claims import Claim
from dicut_spec.errors import InputError
from dicut_streaming.edges import Batch, Counts, Keys
from dicut_streaming.parts.confidence import lower_mean
from dicut_streaming.parts.crowding import crowding_notes
from dicut_streaming.parts.enclosure import HELD_WHOLE, enclosure, width_notes
from dicut_streaming.parts.method import RESERVED_BYTES, Assumption, Bounds, Method
from dicut_streaming.parts.oblivious import bias, ceiling_terms, cut_terms
from dicut_streaming.parts.sampling import EdgeSample
from dicut_streaming.parts.settings import Settings
from dicut_streaming.parts.sortedness import order_notes
from dicut_streaming.parts.state import State
from dicut_streaming.parts.table import KeyIndex

# Enough for a margin of about 0.005 on the rule's value.
DEFAULT_ROOTS = 2**15


class Snapshot(State):
    """Some edges, the roots, and the out- and in-degrees seen so far at their ends."""

    stored = ("index", "roots", "degrees")
    BYTES_PER_ROOT = 2 * (KeyIndex.BYTES_PER_KEY + 4 + 16)

    def __init__(self, roots: Keys) -> None:
        self.index = KeyIndex(roots)
        self.roots = self.index.numbers(roots).astype(np.int32)
        self.degrees: Counts = np.zeros((2, len(self.index)), dtype=np.int64)

    def absorb(self, batch: Batch) -> None:
        for degrees, vertices in zip(self.degrees, (batch.tails, batch.heads), strict=True):
            np.add.at(degrees, self.index.hits(vertices)[1], 1)

    @classmethod
    def replayed(cls, roots: Keys) -> Self:
        """A snapshot that has seen the roots themselves."""
        snapshot = cls(roots)
        tails, heads = roots.T.copy()
        snapshot.absorb(Batch(tails, heads, 0))
        return snapshot

    def bounds(self, edges: int, confidence: float, *notes: str, uniform: bool = True) -> Bounds:
        """Unless the roots are a `uniform` sample of the edges, they speak only for themselves."""
        tail_bias, head_bias = bias(*self.degrees)[self.roots.T]
        cut, losses = cut_terms(tail_bias, head_bias), 1 - ceiling_terms(tail_bias, head_bias)
        value, lower, loss = (
            float(cut.mean()),
            float(cut.sum()) / edges,
            float(losses.sum()) / edges,
        )
        if len(cut) == edges:
            notes = (*notes, HELD_WHOLE)
        elif uniform:
            failure = (1 - confidence) / 2
            lower = max(lower, lower_mean(cut, failure))
            loss = max(loss, lower_mean(losses, failure, ceiling=0.5))
            notes = (*notes, *width_notes(value - lower))
        return enclosure(value, lower, 1 - loss, "proved", *notes)


def _no_edges() -> Keys:
    return np.empty((0, 2), dtype=np.uint64)


def _root_count(settings: Settings) -> int:
    affordable = (settings.memory - RESERVED_BYTES) // Snapshot.BYTES_PER_ROOT
    if settings.roots is None:
        return min(DEFAULT_ROOTS, affordable)
    if settings.roots > affordable:
        raise InputError(
            f"--roots {settings.roots} does not fit in --memory, which has room for {affordable}"
        )
    return settings.roots


class TwoPassSnapshot(Method):
    """Samples the roots in one pass, and counts the degrees in another."""

    name = "snapshot-two-pass"
    claim = Claim(ratio=0.47, passes=2)
    parameters = frozenset({"roots"})
    mergeable = True
    stored = ("sample", "snapshot")

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.sample = EdgeSample(_root_count(settings), settings.seed)
        self.snapshot = Snapshot(_no_edges())

    def absorb(self, batch: Batch) -> None:
        (self.snapshot if self.passes else self.sample).absorb(batch)

    def combine(self, other: Self) -> None:
        self.sample.merge(other.sample)
        self.snapshot.degrees += other.snapshot.degrees

    def advance(self) -> bool:
        if self.passes == 2:
            return False
        self.snapshot = Snapshot(self.sample.edges())
        self.sample.clear()
        return True

    def bounds(self) -> Bounds:
        return self.snapshot.bounds(self.edges, self.settings.confidence)


class RandomOrderSnapshot(Method):
    """Takes the first edges as its roots, which a random order makes a uniform sample."""

    name = "snapshot-random"
    claim = Claim(ratio=0.47, order="random")
    parameters = frozenset({"roots"})
    stored = ("opening", "snapshot")

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.root_count = _root_count(settings)
        self.opening = _no_edges()
        self.snapshot = Snapshot(_no_edges())

    def absorb(self, batch: Batch) -> None:
        if room := max(self.root_count - self.seen, 0):
            arrivals = np.column_stack([batch.tails[:room], batch.heads[:room]])
            self.opening = np.concatenate([self.opening, arrivals])
            if len(self.opening) == self.root_count:
                self._replay_opening()
        self.snapshot.absorb(batch.after(room))

    def advance(self) -> bool:
        if len(self.opening):
            self._replay_opening()
        return False

    def bounds(self) -> Bounds:
        tails, heads = self.snapshot.index.keys[self.snapshot.roots.T]
        notes = order_notes(tails, heads, held_whole=len(tails) == self.edges)
        ends, degrees = self.snapshot.roots.ravel().astype(np.int64), self.snapshot.degrees
        notes = notes or crowding_notes(ends, degrees.sum(axis=0), self.edges)
        return self.snapshot.bounds(self.edges, self.settings.confidence, *notes, uniform=not notes)

    def assumes(self) -> tuple[Assumption, ...]:
        return () if len(self.snapshot.roots) == self.edges else ("random-order",)

    def _replay_opening(self) -> None:
        self.snapshot, self.opening = Snapshot.replayed(self.opening), _no_edges()
