"""Why no cut of a piece weighs more than some bound, in the terms that a certificate uses.

A piece's vertices are numbered from 1, with the anchor last, and −v stands for v's opposite.
"""

from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from dicut_streaming.edges import Counts

# Multipliers are rounded to multiples of 1/GRID, so that a bound is found in whole numbers.
GRID = 1 << 20


@dataclass(frozen=True)
class Branch:
    """The proof for `gone` beside `kept` follows, and then that for the two apart."""

    kept: int
    gone: int

    def entry(self) -> dict[str, object]:
        return {"rule": "branch", "pair": [self.kept, self.gone]}


@dataclass(frozen=True)
class Enumerated:
    def entry(self) -> dict[str, object]:
        return {"rule": "enumerate"}


@dataclass(frozen=True)
class Multipliers:
    """A dual solution. Each row is a multiplier and then vertices; cliques are padded with 0."""

    cycles: list[tuple[int, ...]] = field(default_factory=list)
    cliques: Counts = field(default_factory=lambda: np.zeros((0, 1), np.int64))
    diagonal: Counts = field(default_factory=lambda: np.zeros(0, np.int64))

    def entry(self) -> dict[str, object]:
        return {
            "rule": "bound",
            "cycles": self.cycles,
            "cliques": [[first, *filter(None, rest)] for first, *rest in self.cliques.tolist()],
            "diagonal": self.diagonal.tolist(),
        }


Proof = tuple[Branch | Enumerated | Multipliers, ...]


@dataclass(frozen=True)
class Bound:
    """No cut weighs more than this. Without a proof, that rests on HiGHS's word."""

    weight: float | Fraction
    proof: Proof | None
