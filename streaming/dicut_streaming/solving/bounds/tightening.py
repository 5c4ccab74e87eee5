"""The LP of a signed graph's cuts, tightened round by round with odd-cycle inequalities."""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import compress

import highspy
import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import coo_array, csr_array, triu, vstack

from dicut_streaming.edges import Reals
from dicut_streaming.solving.bounds.cycles import Cycle, Separator, Walk
from dicut_streaming.solving.bounds.highs import add_rows, maximizer, run_until
from dicut_streaming.solving.proofs import GRID, Bound, Multipliers
from dicut_streaming.solving.signed import signed_graph

# A row this far from its limit is dropped.
SLACK = 0.01
GRADIENT_STEPS = 200
# The size of the dual steps against the primal ones, per unit of mean weight.
DUAL_PACE = 0.3


def odd_cycle_bound(edges: ArrayLike) -> Fraction:
    """An upper bound in edges on every cut: the LP with all odd-cycle inequalities.

    It is the LP's optimum up to the solver's tolerance, and errs only upward.

    >>> odd_cycle_bound([(0, 1), (1, 2), (2, 0)])
    Fraction(1, 1)
    """
    pairs = np.asarray(edges, dtype=np.int64).reshape(-1, 2)
    pairs = pairs[pairs[:, 0] != pairs[:, 1]]
    if not len(pairs):
        return Fraction(0)
    program = CycleProgram(signed_graph(np.searchsorted(np.unique(pairs), pairs)))
    return Fraction(min(bound.weight for bound in program.simplex_rounds(math.inf))) / 2


class CycleProgram:
    """max weights·y, where rows·y ≤ limits and y in [0, 1] says which edges are cut.

    Each round solves it, yields a proved bound on the weight of a cut, and adds violated cycles.
    The rounds end when there are none, or at the deadline.
    """

    def __init__(self, graph: "csr_array[np.int64]") -> None:
        entries = triu(graph, format="coo")
        self.count = graph.shape[0]
        self.first, self.second = entries.row.astype(np.int32), entries.col.astype(np.int32)
        self.weights: NDArray[np.int64] = entries.data
        self.rows = csr_array((0, entries.nnz), dtype=np.int64)
        self.limits = np.zeros(0, np.int64)
        self._walks: list[Walk] = []
        self._separator = Separator(self.first, self.second, self.count)

    def gradient_rounds(self, deadline: float) -> Iterator[Bound]:
        """Rough rounds, which on a large graph get far before the simplex method gets going."""
        y, duals = (self.weights > 0).astype(np.float64), np.zeros(len(self.limits))
        while cycles := self._separator.violated(y, deadline):
            self._add(cycles)
            y, duals = self._gradient_steps(y, np.append(duals, np.zeros(len(cycles))))
            yield self.certified_bound(duals)
            needed = (duals > 0) | self._is_tight(y)
            self._keep(needed)
            duals = duals[needed]

    def simplex_rounds(self, deadline: float) -> Iterator[Bound]:
        """Exact rounds, by HiGHS."""
        highs = maximizer(self.weights)
        add_rows(highs, self.rows, self.limits)
        best = math.inf
        while True:
            status = run_until(highs, deadline)
            solution = highs.getSolution()
            y, duals = np.array(solution.col_value), np.array(solution.row_dual)
            if len(duals) != len(self.limits):
                return  # It was stopped before it had any.
            yield (bound := self.certified_bound(duals))
            if status != highspy.HighsModelStatus.kOptimal:
                return
            # Rows go only after progress, or the same ones could come and go for ever.
            if bound.weight < best - SLACK:
                best, tight = float(bound.weight), self._is_tight(y)
                highs.deleteRows(np.count_nonzero(~tight), np.flatnonzero(~tight).astype(np.int32))
                self._keep(tight)
            if not (cycles := self._separator.violated(y, deadline)):
                return
            add_rows(highs, *self._add(cycles))

    def certified_bound(self, duals: Reals) -> Bound:
        """λ·limits + Σ max(0, weights − λ·rows) bounds every cut, for any λ ≥ 0 at all.

        So the bound trusts neither a solver's status nor its arithmetic.
        """
        # The cap keeps every sum below within 64 bits.
        cap = 2**61 // (int(np.abs(self.rows.data).sum() + self.limits.sum()) + 1)
        multipliers = (np.fmin(np.fmax(duals, 0), cap / GRID) * GRID).round().astype(np.int64)
        uncovered = np.maximum(0, self.weights * GRID - self.rows.T @ multipliers)
        weight = Fraction(int(multipliers @ self.limits) + int(uncovered.sum()), GRID)
        rows = zip(multipliers.tolist(), self._walks, strict=True)
        return Bound(weight, (Multipliers([(each, *walk) for each, walk in rows if each]),))

    def _gradient_steps(self, y: Reals, duals: Reals) -> tuple[Reals, Reals]:
        """Primal-dual hybrid gradient steps, each scaled by the size of its row or column."""
        rows = self.rows.astype(np.float64)
        columns = rows.T.tocsr()
        pace = DUAL_PACE * np.abs(self.weights).mean()
        primal_step = 1 / (pace * np.maximum(1, np.diff(columns.indptr)))
        dual_step = pace / np.maximum(1, np.diff(rows.indptr))
        for _ in range(GRADIENT_STEPS):
            previous, y = y, np.clip(y + primal_step * (self.weights - columns @ duals), 0, 1)
            duals = np.maximum(0, duals + dual_step * (rows @ (2 * y - previous) - self.limits))
        return y, duals

    def _add(self, cycles: list[Cycle]) -> tuple["csr_array[np.int64]", NDArray[np.int64]]:
        steps = [(row, *step) for row, (cycle, _) in enumerate(cycles) for step in cycle]
        row, edge, sign = np.array(steps, dtype=np.int64).T
        rows = coo_array((sign, (row, edge)), shape=(len(cycles), len(self.weights))).tocsr()
        limits = np.bincount(row[sign > 0], minlength=len(cycles)) - 1
        self.rows = csr_array(vstack([self.rows, rows]))
        self.limits = np.concatenate([self.limits, limits])
        self._walks += [walk for _, walk in cycles]
        return rows, limits

    def _is_tight(self, y: Reals) -> NDArray[np.bool_]:
        return np.asarray(self.rows @ y) > self.limits - SLACK

    def _keep(self, rows: NDArray[np.bool_]) -> None:
        self.rows, self.limits = self.rows[np.flatnonzero(rows)], self.limits[rows]
        self._walks = list(compress(self._walks, rows))
