"""What a streaming estimator promises."""

from dataclasses import dataclass
from typing import Literal

Order = Literal["adversarial", "random"]
Space = Literal["log", "sqrt", "sublinear", "linear"]


@dataclass(frozen=True)
class Claim:
    """ratio·maxval ≤ output ≤ maxval, except with probability `failure`."""

    ratio: float
    passes: int = 1
    order: Order = "adversarial"
    space: Space = "log"
    failure: float = 0.1
    max_degree: int | None = None


@dataclass(frozen=True, kw_only=True)
class TypeClaim(Claim):
    """A claim about properly coloured graphs, and the types of their edges.

    With an `error`, it is that an estimate of their distribution is so close in total variation.
    """

    radius: int
    colors: int
    trimmed: bool
    error: float | None
