"""How large a piece each way of bounding may take on, in the memory that there is."""

import ctypes
import math
from contextlib import suppress
from dataclasses import dataclass

# With no limit, the cases of all trees and their proofs take about this many bytes at most.
DEFAULT_FOR_CASES = 10**9
# So much is part of the fixed cost of a run.
LEAST = 2 * 10**6

MOST_TO_ENUMERATE = 20
# The relaxation is confirmed, and checked, on a dense matrix.
MOST_TO_RELAX = 4_000

BYTES_PER_ENUMERATED_CUT = 32
BYTES_PER_RELAXED_PAIR = 12
BYTES_PER_RELAXED_VERTEX = 12_000
BYTES_PER_CYCLE_ENTRY = 250
BYTES_TO_SEPARATE_CYCLES = 16 * 10**6


@dataclass(frozen=True)
class Room:
    """`spare` is the bytes that bounds may take, or None for no limit.

    >>> [(room.to_enumerate, room.to_relax) for room in (Room(), Room(0), Room(64_000_000))]
    [(20, 4000), (15, 112), (20, 1561)]
    """

    spare: int | None = None

    @property
    def is_limited(self) -> bool:
        return self.spare is not None

    @property
    def to_enumerate(self) -> int:
        return int(min(MOST_TO_ENUMERATE, math.log2(self._bytes / BYTES_PER_ENUMERATED_CUT)))

    @property
    def to_relax(self) -> int:
        """The most vertices whose relaxation fits in three quarters of the room."""
        half = BYTES_PER_RELAXED_VERTEX / BYTES_PER_RELAXED_PAIR / 2
        fitting = math.sqrt(half**2 + 0.75 * self._bytes / BYTES_PER_RELAXED_PAIR) - half
        return int(min(MOST_TO_RELAX, fitting))

    @property
    def for_cases(self) -> float:
        return min(DEFAULT_FOR_CASES, self._bytes / 4)

    def fits_cycles(self, graph_entries: int, row_entries: int) -> bool:
        entries = graph_entries + row_entries
        return BYTES_TO_SEPARATE_CYCLES + BYTES_PER_CYCLE_ENTRY * entries <= self._bytes

    @property
    def _bytes(self) -> float:
        return math.inf if self.spare is None else max(self.spare, LEAST)


def release_freed_memory() -> None:
    """glibc keeps freed arrays for reuse, where they still count as the process's memory."""
    with suppress(AttributeError, OSError, TypeError):
        ctypes.CDLL(None).malloc_trim(0)
