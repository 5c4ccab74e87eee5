"""What `dicut compare` returns."""

from dataclasses import dataclass

from dicut_spec.display import Shown
from dicut_streaming.parts.method import Assumption, Interval


@dataclass(frozen=True)
class Row(Shown):
    """`ratio` is `lower` over the best known cut. `seconds` leaves out reading the graph.

    A user's estimator gives one number. That is its `estimate` and its `lower`, and it has no
    `upper` or `interval`. `assumes` is as in an `Estimate`.
    """

    method: str
    memory: int
    estimate: float
    lower: float
    upper: float | None
    interval: Interval | None
    ratio: float
    passes: int
    state_bytes: int
    seconds: float
    notes: tuple[str, ...]
    assumes: tuple[Assumption, ...] = ()


@dataclass(frozen=True)
class LeftOut:
    method: str
    reason: str


@dataclass(frozen=True)
class MethodComparison(Shown):
    """The best known cut has `cut_edges` edges, and none has more than `upper_edges`.

    `sweep` has the rows at smaller budgets that were run for a plot.
    """

    edges: int
    self_loops: int
    seed: int
    memory: int
    confidence: float
    cut_edges: int
    upper_edges: int
    optimal: bool
    rows: tuple[Row, ...]
    left_out: tuple[LeftOut, ...]
    sweep: tuple[Row, ...]
    notes: tuple[str, ...]
