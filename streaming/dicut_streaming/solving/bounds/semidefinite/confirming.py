"""From approximate multipliers to a bound that no rounding error can make false."""

import math
from fractions import Fraction

import numpy as np
from scipy.linalg.lapack import dpotrf
from scipy.sparse import coo_array, csr_array

from dicut_streaming.edges import Counts, Reals
from dicut_streaming.solving.bounds.semidefinite.descent import Numbers
from dicut_streaming.solving.proofs import GRID, Bound, Multipliers

# The search for the least bound ends within this share of its distance from the estimate.
PRECISION = 0.1
# Every entry and sum stays below this, so that it is exact both as an integer and as a double.
MAX_ENTRY = 2**52


def confirmed_bound(
    graph: "csr_array[np.int64]",
    cliques: Numbers,
    multipliers: Reals,
    diagonal: Reals,
    shape: Reals,
    wanted: range,
) -> Bound | None:
    """About the least of the `wanted` bounds that is proved by raising `diagonal` along `shape`.

    The bounds are even, as every cut's weight is. Whatever the floats hold, the result is true.
    """
    size = np.abs(graph.data).sum() + 49 * np.abs(multipliers).sum() + np.abs(diagonal).sum()
    if not 4 * GRID * size < MAX_ENTRY:
        return None
    dual = _Dual(graph, cliques, multipliers, diagonal, shape)
    low = max(wanted.start, math.floor(dual.weight(dual.diagonal) / 2) * 2)
    best, failed, high, reach = None, low - 2, wanted.stop, 0
    while high - failed > max(2, PRECISION * (high - low)):
        target = (failed + high) // 4 * 2 if best else min(low + reach, high - 2)
        if (found := dual.attempt(target)) is None:
            failed, reach = target, 4 * reach + 2
        else:
            best, high = found, target
    return best


def is_positive_definite(matrix: Reals) -> bool:
    """True only if it is so in exact arithmetic. Overwrites the matrix, which must be symmetric.

    By Rump (BIT 46, 2006), it is enough that Cholesky succeeds in floating point once γ/(1 − γ)
    times the trace is taken off the diagonal, with γ ≈ (n + 1)·2⁻⁵³. Eight times that covers the
    subtraction's own error and underflow, and lets the checker's Cholesky succeed too.
    """
    entries = matrix.diagonal()
    np.fill_diagonal(matrix, entries - (len(matrix) + 1) * 2.0**-50 * (np.abs(entries).sum() + 1))
    factor, failure = dpotrf(matrix.T, lower=True, clean=False, overwrite_a=True)
    return not failure and bool(np.isfinite(factor.diagonal()).all())


class _Dual:
    """The multipliers on the grid, and W − Σ λ·bbᵀ in whole numbers, apart from its diagonal."""

    def __init__(
        self,
        graph: "csr_array[np.int64]",
        cliques: Numbers,
        multipliers: Reals,
        diagonal: Reals,
        shape: Reals,
    ) -> None:
        amounts = np.rint(multipliers * GRID).astype(np.int64)
        used = (amounts > 0) & (np.count_nonzero(cliques, axis=1) % 2 == 1)
        cliques, amounts = cliques[used], amounts[used]
        row, place = np.nonzero(cliques)
        members = cliques[row, place].astype(np.int64)
        entries = np.sign(members), (row, np.abs(members) - 1)
        rows = coo_array(entries, shape=(len(cliques), len(diagonal))).tocsr()
        matrix = csr_array(graph * GRID - (rows.T * amounts) @ rows)
        self._rows = np.column_stack([amounts, cliques])
        self._matrix = matrix.astype(np.float64)
        self._constant = int(graph.sum()) * GRID - int(amounts.sum()) - int(matrix.trace())
        self._shape = shape / shape.sum()
        self.diagonal: Counts = np.rint(diagonal * GRID).astype(np.int64) + matrix.diagonal()

    def weight(self, diagonal: Counts) -> Fraction:
        return Fraction(self._constant + int(diagonal.sum()), 4 * GRID)

    def attempt(self, target: int) -> Bound | None:
        """Spend on the diagonal all the room that there is below the next even weight."""
        room = float(4 * GRID * (target + 2 - self.weight(self.diagonal)))
        if not 0 < room < MAX_ENTRY / 2:
            return None
        # The checker rounds its factor to 39 bits, which can cost it this much.
        most = np.maximum(0, self.diagonal + room * self._shape)
        lost = 2.0**-37 * len(most) ** 1.5 * math.sqrt(most.max()) * np.sqrt(most).sum() + 1
        diagonal = self.diagonal + np.floor((room - lost) * self._shape).astype(np.int64)
        matrix = self._matrix.toarray()
        np.fill_diagonal(matrix, diagonal)
        if self.weight(diagonal) < target + 2 and is_positive_definite(matrix):
            return Bound(target, (Multipliers(cliques=self._rows, diagonal=diagonal),))
        return None
