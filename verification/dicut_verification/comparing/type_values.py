"""An estimate of the distribution of types, turned into an estimate of maxval as in the paper."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

import numpy as np

from dicut_spec.subjects import Estimator, Stream, TypeEstimator
from dicut_streaming.edges import Counts
from dicut_streaming.parts.neighborhoods.ball_types import local_value
from dicut_streaming.parts.neighborhoods.canonical import EdgeType
from dicut_verification.audit.type_estimators.running import ArrayColors, checked_masses


class _Kept(Stream):
    """The edges that join two colours."""

    def __init__(self, stream: Stream, colors: Counts) -> None:
        self.n, self._stream, self._colors = stream.n, stream, colors
        self._edges = self._kept = 0
        self._first = self._pass(counted=True)
        self._opening = next(self._first, None)
        self.is_empty = self._opening is None

    def __iter__(self) -> Iterator[tuple[int, int]]:
        for batch in self.batches():
            yield from zip(*batch.T.tolist(), strict=True)

    def batches(self) -> Iterator[Counts]:
        opening, self._opening = self._opening, None
        if opening is not None:
            return chain([opening], self._first)
        self.share()
        return self._pass(counted=False)

    def share(self) -> float:
        """Of all the edges. It finishes the first pass, which the subject may have left early."""
        for _ in self._first:
            pass
        return self._kept / self._edges

    def _pass(self, counted: bool) -> Iterator[Counts]:
        for batch in self._stream.batches():
            kept = batch[self._colors[batch[:, 0]] != self._colors[batch[:, 1]]]
            if counted:
                self._edges, self._kept = self._edges + len(batch), self._kept + len(kept)
            if len(kept):
                yield kept


def as_estimator(subject: TypeEstimator) -> Estimator:
    """The value of the cut that the types determine, less the most that their error can add."""

    def value(stream: Stream, rng: np.random.Generator) -> float:
        colors = rng.integers(1, subject.colors + 1, stream.n)
        kept = _Kept(stream, colors)
        if kept.is_empty:
            return 0.0
        masses = checked_masses(subject.function(kept, ArrayColors(colors), rng))
        mean = sum(
            mass * local_value(EdgeType(colors=kind.colors, edges=kind.edges), subject.radius)
            for kind, mass in masses.items()
        )
        # The mass in excess of the true distribution, which is the error if the masses add up to 1.
        excess = (subject.claim.error or 0) + (sum(masses.values()) - 1) / 2
        return max(0.0, mean - excess) * kept.share()

    value.__name__ = subject.name
    estimator = Estimator(value, replace(subject.claim, ratio=0.0), None)
    vars(value)["__wrapped__"] = subject.function  # So that messages name the user's file.
    return estimator
