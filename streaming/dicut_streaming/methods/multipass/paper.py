"""The paper's multi-pass algorithm, with its parameters free and its overshoot repaired."""

from typing import Self

import numpy as np

from dicut_spec.claims import Claim
from dicut_spec.errors import InputError
from dicut_streaming.edges import Batch, Counts, Keys, Reals
from dicut_streaming.methods.multipass.lists import NO_KEYS, Lists, run_means
from dicut_streaming.methods.multipass.sizing import SPARE_BYTES
from dicut_streaming.methods.multipass.step import positions
from dicut_streaming.methods.multipass.visit import HIGHER, IN, LOWER, OUT, Visit
from dicut_streaming.parts import oblivious
from dicut_streaming.parts.confidence import lower_mean, upper_mean
from dicut_streaming.parts.hashing import coloring, colors_of, salt
from dicut_streaming.parts.method import Bounds, Method
from dicut_streaming.parts.sampling import EdgeSample, with_replacement
from dicut_streaming.parts.settings import Settings

_DEFAULT_ROOTS = 1000
_BYTES_PER_CALL = 8 + 6 * 8


class PaperMultipass(Method):
    """Draw root edges, then unfold every call of the estimate P, one level of calls per pass.

    No two calls share randomness, even at the same vertex. `calls` lists them level by level, and
    a call's children are consecutive in the next level: first the in side, then the out side.
    """

    name = "multipass"
    # Its accuracy is whatever the caller's parameters make it, so it claims only the trivial 1/4.
    claim = Claim(ratio=1 / 4, passes=3)
    parameters = frozenset({"colors", "alpha", "fan_out", "roots", "rule"})
    mergeable = True
    stored = ("sample", "kept", "calls", "parts", "visit")

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        if settings.colors is None or settings.alpha is None or settings.fan_out is None:
            raise InputError("multipass --paper needs --colors, --alpha and --fan-out")
        self.alpha, self.fan_out = settings.alpha, settings.fan_out
        self.roots = settings.roots or _DEFAULT_ROOTS
        self.palette = coloring(settings.seed, settings.colors)
        self.sample = EdgeSample(self.roots, settings.seed)
        self.kept = 0
        self.calls: Keys = NO_KEYS
        self.parts: Counts = np.empty((0, 3, 2), dtype=np.int64)
        self.visit = Visit()
        self._require_room(2 * self.roots)

    def absorb(self, batch: Batch) -> None:
        if self.passes:
            self.visit.absorb(batch, self.palette, self._salt("neighbors"))
        else:
            kept = colors_of(batch.tails, self.palette) != colors_of(batch.heads, self.palette)
            self.kept += int(kept.sum())
            self.sample.absorb(batch, kept)

    def combine(self, other: Self) -> None:
        if self.passes:
            self.visit.merge(other.visit)
        else:
            self.kept += other.kept
            self.sample.merge(other.sample)

    def advance(self) -> bool:
        level = self._draw_roots() if self.passes == 1 else self._draw_children()
        self._require_room(len(level))
        self.calls = np.append(self.calls, level)
        self.visit = Visit(level, self.fan_out)
        return len(level) > 0

    def bounds(self) -> Bounds:
        if not self.kept:
            note = "The colouring kept no edge, so the bounds are those of any graph."
            return Bounds(0.0, 1 / 4, 1.0, "proved", (note,))
        ends = self.estimates()[: 2 * self.roots].reshape(-1, 2)
        terms = ends[:, 0] * (1 - ends[:, 1])
        degrees = self.parts[: 2 * self.roots, LOWER] + self.parts[: 2 * self.roots, HIGHER]
        biases = oblivious.bias(degrees[:, OUT], degrees[:, IN]).reshape(-1, 2)
        failure = (1 - self.settings.confidence) / 2
        ceiling = upper_mean(oblivious.ceiling_terms(*biases.T), failure)
        # The roots speak for the kept edges alone. Without this factor the output overshoots.
        share = self.kept / self.edges
        return Bounds(
            estimate=share * float(terms.mean()),
            lower=max(1 / 4, share * lower_mean(terms, failure)),
            upper=1 - share * (1 - ceiling),
            interval="proved",
            notes=(f"{self.roots} roots led to {len(self.calls)} calls of the estimate P.",),
        )

    def estimates(self) -> Reals:
        """The value of P at every call, found from the last level back to the first."""
        fans = np.where(self.parts[:, LOWER] > 0, self.fan_out, 0)
        stops = [0, 2 * self.roots]
        while stops[-1] < len(self.calls):
            stops.append(stops[-1] + int(fans[stops[-2] : stops[-1]].sum()))
        levels = [np.empty(0)]
        for level in map(slice, stops[-2::-1], stops[:0:-1]):
            means = run_means(levels[0], fans[level].ravel()).reshape(-1, 2)
            levels.insert(0, positions(self.parts[level], means, self.alpha, self.settings.rule))
        return np.concatenate(levels)

    def _draw_roots(self) -> Keys:
        edges = self.sample.edges()
        self.sample.clear()
        if not self.kept:
            return NO_KEYS
        return np.ravel(edges[with_replacement(self.roots, self.kept, self._salt("roots"))])

    def _draw_children(self) -> Keys:
        level = self.calls[len(self.parts) :]
        self.parts = np.concatenate([self.parts, self.visit.parts[self.visit.index.numbers(level)]])
        return Lists.cut_from(*self.visit.draws(level, self._salt("draws"), whole_up_to=0)).members

    def _require_room(self, new_calls: int) -> None:
        needed = SPARE_BYTES + (len(self.calls) + new_calls) * _BYTES_PER_CALL
        needed += new_calls * Visit.bytes_per_call(self.fan_out)
        if needed > self.settings.memory:
            raise InputError(
                f"multipass --paper needs at least {needed} bytes, more than --memory allows: "
                "raise it, or lower --roots, --fan-out or --colors"
            )

    def _salt(self, purpose: str) -> np.uint64:
        return salt(self.settings.seed, f"{purpose} {self.passes}")
