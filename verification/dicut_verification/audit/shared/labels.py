"""Vertex ids with a structure. The adversary names the vertices too, and a weak hash shows it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

# A subject may keep a table of every id, so a structure spreads them little further than this.
ROOMY_IDS = 2**21
# Every number up to 12 divides it, and so do 16, 100 and most other small moduli.
MANY_DIVISORS = 277_200


@dataclass(frozen=True)
class Pattern:
    """How one part of a graph, or each, is numbered. The other vertices fill the gaps in order.

    In a "grid" the ids of one copy of a small graph differ by multiples of `step`, so they share
    their low digits. With "multiples", every id is a multiple of `step`.
    """

    kind: Literal["grid", "multiples"]
    step: int
    part: Literal["easy", "hard", "all"]

    def ids(self, parts: Sequence[tuple[int, int]]) -> NDArray[np.int64]:
        """An id for each vertex. A part is (its vertices, those of one copy), the easiest first.

        >>> Pattern("grid", 4, "easy").ids([(4, 2), (3, 3)]).tolist()
        [0, 4, 1, 5, 2, 3, 6]
        """
        wanted = {"easy": [0], "hard": [len(parts) - 1], "all": range(len(parts))}[self.part]
        chosen = np.repeat(np.isin(range(len(parts)), wanted), [count for count, _ in parts])
        rows = np.concatenate([np.arange(parts[index][0]) % parts[index][1] for index in wanted])
        ids = np.empty(len(chosen), np.int64)
        ids[chosen] = self._structured(rows)
        free = np.ones(len(ids), np.bool_)
        free[ids[chosen][ids[chosen] < len(ids)]] = False
        ids[~chosen] = np.flatnonzero(free)[: len(ids) - len(rows)]
        return ids

    def _structured(self, rows: NDArray[np.int64]) -> NDArray[np.int64]:
        step, spread = self.step, len(rows) if self.kind == "multiples" else int(rows.max())
        while step % 2 == 0 and step > 2 and step * spread > ROOMY_IDS:
            step //= 2
        if self.kind == "multiples":
            return step * np.arange(len(rows))
        columns = np.cumsum(rows == 0) - 1
        return np.asarray(rows * step * -(-(int(columns[-1]) + 1) // step) + columns)


PATTERNS = (
    Pattern("grid", 2**16, "easy"),
    Pattern("grid", MANY_DIVISORS, "easy"),
    Pattern("grid", 2**16, "hard"),
    Pattern("grid", MANY_DIVISORS, "all"),
    Pattern("multiples", 64, "easy"),
    Pattern("multiples", 60, "hard"),
    Pattern("multiples", 64, "all"),
    Pattern("multiples", 210, "all"),
    Pattern("multiples", 2, "hard"),
)
