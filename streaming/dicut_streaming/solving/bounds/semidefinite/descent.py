"""Unit vectors in place of signs, moved by L-BFGS down an augmented Lagrangian."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from dicut_streaming.compiled import approximate
from dicut_streaming.edges import Reals
from dicut_streaming.solving.bounds.semidefinite.lanes import RANK, add_row, dot_rows, set_row

HISTORY = 5
MAX_HALVINGS = 12
# With more than this share of its entries filled, a matrix multiplies faster as a dense one.
DENSE_SHARE = 0.2

Numbers = NDArray[np.int32]


class Lagrangian:
    """⟨W, VVᵀ⟩ + Σ μ²/2ρ, where μ = max(0, λ − ρ·(|Vᵀb|² − 1)), and V is `points` made unit.

    Each evaluation leaves V in `vectors`, μ in `duals`, and v_i·((W − Σ μ·bbᵀ)V)_i in `pulls`.
    """

    def __init__(
        self, graph: "csr_array[np.int64]", cliques: Numbers, multipliers: Reals, penalty: float
    ) -> None:
        count, weights = graph.shape[0], graph.data.astype(np.float64)
        self._sparse = graph.indptr.astype(np.int32), graph.indices.astype(np.int32), weights
        is_dense = graph.nnz > DENSE_SHARE * count**2
        self._dense = graph.toarray().astype(np.float64) if is_dense else None
        self._terms = cliques, multipliers, penalty
        self._shrinks = np.empty(count)
        self.vectors, self.pulls = np.empty((count, RANK)), np.empty(count)
        self.duals = np.empty(len(cliques))

    def evaluate(self, points: Reals) -> tuple[float, Reals]:
        """The value and the gradient. Points and gradients are flat."""
        _normalize(points.reshape(-1, RANK), self._shrinks, self.vectors)
        slope = np.empty_like(self.vectors)
        if self._dense is None:
            _multiply(*self._sparse, self.vectors, slope)
        else:
            np.matmul(self._dense, self.vectors, out=slope)
        outputs = self.duals, self.pulls, slope
        return _add_cliques(*self._terms, self._shrinks, self.vectors, *outputs), slope.ravel()


def descend(function: Lagrangian, here: Reals, steps: int, is_over: Callable[[], bool]) -> None:
    """Leave the function evaluated at a lower point."""
    value, slope = function.evaluate(here)
    moves, turns, stored = np.empty((HISTORY, here.size)), np.empty((HISTORY, here.size)), 0
    for _ in range(steps):
        move = np.empty(here.size)
        promised = _direction(slope, moves, turns, stored, move)
        for _ in range(MAX_HALVINGS):
            new_value, new_slope = function.evaluate(there := here + move)
            if new_value < value + 1e-4 * promised:
                break
            move, promised = move / 2, promised / 2
        else:
            function.evaluate(here)
            return
        if _dot(move, turn := new_slope - slope) > 0:
            moves[stored % HISTORY], turns[stored % HISTORY] = move, turn
            stored += 1
        here, value, slope = there, new_value, new_slope
        if is_over():
            return


@approximate
def _normalize(points: Reals, shrinks: Reals, vectors: Reals) -> None:
    for i in range(len(points)):
        shrinks[i] = 1 / np.sqrt(dot_rows(points, i, points, i))
        set_row(vectors, i, shrinks[i], points, i)


@approximate
def _multiply(
    starts: Numbers, neighbors: Numbers, weights: Reals, vectors: Reals, product: Reals
) -> None:
    for i in range(len(vectors)):
        set_row(product, i, 0.0, vectors, i)
        for slot in range(starts[i], starts[i + 1]):
            add_row(product, i, weights[slot], vectors, neighbors[slot])


@approximate
def _add_cliques(
    cliques: Numbers,
    multipliers: Reals,
    penalty: float,
    shrinks: Reals,
    vectors: Reals,
    duals: Reals,
    pulls: Reals,
    slope: Reals,
) -> float:
    """Turn `slope` from WV into the gradient, and return the value."""
    total, value = np.empty((1, RANK)), 0.0
    for i in range(len(vectors)):
        value += dot_rows(slope, i, vectors, i)
    for row in range(len(cliques)):
        set_row(total, 0, 0.0, vectors, 0)
        size = 0
        for place in range(cliques.shape[1]):
            member = cliques[row, place]
            if not member:
                break
            add_row(total, 0, 2.0 * (member > 0) - 1, vectors, abs(member) - 1)
            size += 1
        dual = max(0.0, multipliers[row] - penalty * (dot_rows(total, 0, total, 0) - 1))
        duals[row] = dual
        value += dual * dual / (2 * penalty)
        for place in range(size * (dual > 0)):
            member = cliques[row, place]
            add_row(slope, abs(member) - 1, dual * (1 - 2.0 * (member > 0)), total, 0)
    for i in range(len(vectors)):
        pulls[i] = dot_rows(vectors, i, slope, i)
        add_row(slope, i, -pulls[i], vectors, i)
        set_row(slope, i, 2 * shrinks[i], slope, i)
    return value


@approximate
def _direction(slope: Reals, moves: Reals, turns: Reals, stored: int, move: Reals) -> float:
    """L-BFGS's two loops. Fills `move`, and returns the rate of change along it."""
    shares, curvatures = np.empty(HISTORY), np.empty(HISTORY)
    for k in range(len(move)):
        move[k] = -slope[k]
    oldest, scale = max(0, stored - HISTORY), 0.3
    for age in range(stored - 1, oldest - 1, -1):
        slot = age % HISTORY
        curvatures[slot] = _dot(moves[slot], turns[slot])
        share = shares[slot] = _dot(moves[slot], move) / curvatures[slot]
        for k in range(len(move)):
            move[k] -= share * turns[slot, k]
        if age == stored - 1:
            scale = curvatures[slot] / _dot(turns[slot], turns[slot])
    for k in range(len(move)):
        move[k] *= scale
    for age in range(oldest, stored):
        slot = age % HISTORY
        share = shares[slot] - _dot(turns[slot], move) / curvatures[slot]
        for k in range(len(move)):
            move[k] += share * moves[slot, k]
    return _dot(slope, move)


@approximate
def _dot(first: Reals, second: Reals) -> float:
    total = 0.0
    for k in range(len(first)):
        total += first[k] * second[k]
    return total
