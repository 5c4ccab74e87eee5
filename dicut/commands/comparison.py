"""What `dicut compare` returns."""

from dataclasses import dataclass

from dicut.commands.contenders import LeftOut, Row


@dataclass(frozen=True)
class MethodComparison:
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
