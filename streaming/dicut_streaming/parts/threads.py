"""Sharing a loop over the vertices among the cores."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numba

Result = TypeVar("Result")

# A shorter loop is over before a thread has started.
LEAST_PER_THREAD = 1 << 16


def in_threads(work: Callable[[slice], Result], size: int) -> list[Result]:
    """Call `work` on slices that cover range(size). NUMBA_NUM_THREADS limits the threads."""
    count = min(numba.config.NUMBA_NUM_THREADS, size // LEAST_PER_THREAD)
    if count < 2:
        return [work(slice(0, size))]
    slices = [slice(size * i // count, size * (i + 1) // count) for i in range(count)]
    with ThreadPoolExecutor(count, "dicut-sweep") as pool:
        return list(pool.map(work, slices))
