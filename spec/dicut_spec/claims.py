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
