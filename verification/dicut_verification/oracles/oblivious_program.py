"""The LP that gives the worst-case ratio of a step function of the bias, and a worst graph.

A node is a bias class on one side of the optimal cut, and the variables are the weights of the
edges between nodes. The weight across the cut is 1, each node's bias lies in its class, and the
rule's value is minimised. There are (2·classes)² variables but few are ever used, so they are
generated as their reduced costs call for them.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import highspy
import numpy as np

from dicut_streaming.edges import Reals
from dicut_verification.oracles.cuts import UnsolvedError

TOLERANCE = 1e-10


@dataclass(frozen=True)
class Step:
    """A vertex with a bias in [low, high] joins the source side with this probability."""

    low: float
    high: float
    probability: float


@dataclass(frozen=True)
class WorstCase:
    """The ratio, in floating point, and a weighted graph that attains it. It may have loops.

    Node i < len(steps) has class i and lies on the optimal cut's source side. Node
    len(steps) + i has class i and lies on the other.
    """

    ratio: float
    weights: dict[tuple[int, int], float]


def discretized(rule: Callable[[float], float], beta: float, classes: int) -> list[Step]:
    """Equal cells on [0, β], then [β, 1], their mirror images and {0}, at their midpoints' values.

    >>> [(step.low, step.high) for step in discretized(lambda bias: 0.5, 0.5, 5)]
    [(-1.0, -0.5), (-0.5, 0.0), (0.0, 0.0), (0.0, 0.5), (0.5, 1.0)]
    """
    ends = [*np.linspace(0, beta, (classes - 3) // 2 + 1).tolist(), 1.0]
    cells = pairwise([0 - end for end in reversed(ends)] + ends)
    return [Step(low, high, rule((low + high) / 2)) for low, high in cells]


def worst_case(steps: Sequence[Step], each_round: Callable[[], None] = lambda: None) -> WorstCase:
    """The least value/maxval of the step function over all weighted graphs.

    >>> worst_case([Step(-1, 1, 0.5)]).ratio
    0.25
    """
    program = _Program(steps)
    while program.grow():
        each_round()
    return program.solution()


class _Program:
    """Row 0 fixes the cut's weight. Rows 1 + 2a and 2 + 2a hold node a's bias in its class."""

    def __init__(self, steps: Sequence[Step]) -> None:
        table = np.array([(step.low, step.high, step.probability) for step in steps] * 2, float)
        self.low, self.high, self.probability = table.T
        self.classes = len(steps)
        self.edges: dict[tuple[int, int], None] = {}
        self.highs = highspy.Highs()
        self.highs.setOptionValue("output_flag", False)
        self.highs.setOptionValue("simplex_strategy", 4)  # Primal, as new columns keep feasibility.
        self.highs.setOptionValue("primal_feasibility_tolerance", TOLERANCE)
        self.highs.setOptionValue("dual_feasibility_tolerance", TOLERANCE)
        self.highs.addRow(1, 1, 0, [], [])
        for _ in range(4 * self.classes):
            self.highs.addRow(0, highspy.kHighsInf, 0, [], [])
        # The cut's weight can be bought at a price that no graph exceeds, so the start is feasible.
        self.highs.addCol(2, 0, highspy.kHighsInf, 1, [0], [1])

    def grow(self) -> bool:
        """Solve, then add each node's most profitable edges. False once there are none."""
        self.highs.run()
        if self.highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            raise UnsolvedError(f"HiGHS did not solve the LP with {self.classes} bias classes")
        reduced = self._reduced_costs(np.array(self.highs.getSolution().row_dual))
        nodes = range(2 * self.classes)
        best = {
            *zip(nodes, reduced.argmin(axis=1).tolist(), strict=True),
            *zip(reduced.argmin(axis=0).tolist(), nodes, strict=True),
        }
        new = [edge for edge in sorted(best - self.edges.keys()) if reduced[edge] < -TOLERANCE]
        # Adding them all makes each solve slower by more than it saves in rounds.
        for edge in sorted(new, key=reduced.__getitem__)[: self.classes // 2 + 50]:
            self._add(*edge)
        return bool(new)

    def solution(self) -> WorstCase:
        values = self.highs.getSolution().col_value[1:]
        pairs = zip(self.edges, values, strict=True)
        weights = {edge: weight for edge, weight in pairs if weight > 10 * TOLERANCE}
        return WorstCase(self.highs.getObjectiveValue(), weights)

    def _reduced_costs(self, duals: Reals) -> Reals:
        above, below = duals[1::2], duals[2::2]
        as_tail = above * (1 - self.low) + below * (self.high - 1)
        as_head = above * (-1 - self.low) + below * (self.high + 1)
        costs = np.outer(self.probability, 1 - self.probability) - as_tail[:, None] - as_head
        costs[: self.classes, self.classes :] -= duals[0]
        return np.asarray(costs, dtype=np.float64)

    def _add(self, tail: int, head: int) -> None:
        # (out − in) − low·(out + in) ≥ 0, and high·(out + in) − (out − in) ≥ 0.
        column = {0: 1.0} if tail < self.classes <= head else {}
        for node, sign in ((tail, 1), (head, -1)):
            column[1 + 2 * node] = column.get(1 + 2 * node, 0) + sign - self.low[node]
            column[2 + 2 * node] = column.get(2 + 2 * node, 0) + self.high[node] - sign
        cost = self.probability[tail] * (1 - self.probability[head])
        self.highs.addCol(cost, 0, highspy.kHighsInf, len(column), [*column], [*column.values()])
        self.edges[tail, head] = None
