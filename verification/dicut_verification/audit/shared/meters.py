"""Two ways to weigh what a run holds: Python's allocations exactly, or the whole process's."""

import ctypes
import gc
import mmap
import sys
import tracemalloc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

# Python's small objects are counted, not weighed. They take from 16 to 512 bytes.
TYPICAL_BLOCK = 40
LARGEST_BLOCK = 512
# Python maps the space for them a megabyte at a time.
ARENA_SLACK = 4_000_000


class Meter:
    """The peak, over its readings, of what was allocated since it began and is still alive."""

    def __init__(self, held: Callable[[], int]) -> None:
        self.held = held
        self.peak = 0

    def read(self) -> None:
        if self.held() > self.peak:
            gc.collect()
            self.peak = max(self.peak, self.held())


@contextmanager
def metering(whole_process: bool = False) -> Iterator[Meter]:
    """Tracing sees Python and numpy alone, and slows them. The whole process needs glibc."""
    already_tracing = tracemalloc.is_tracing()
    gc.freeze()  # So that a collection looks only at what the estimator made.
    try:
        if whole_process and sees_whole_process():
            yield Meter(_process_growth())
        else:
            tracemalloc.start()
            start = tracemalloc.get_traced_memory()[0]
            yield Meter(lambda: tracemalloc.get_traced_memory()[0] - start)
    finally:
        if not already_tracing:
            tracemalloc.stop()
        gc.unfreeze()


def sees_whole_process() -> bool:
    return _malloc_report() is not None


class _MallocReport(ctypes.Structure):
    """glibc's struct mallinfo2."""

    _fields_ = (
        ("heap", ctypes.c_size_t),
        ("_counts", 3 * ctypes.c_size_t),
        ("mapped", ctypes.c_size_t),
        ("_small", 2 * ctypes.c_size_t),
        ("used", ctypes.c_size_t),
        ("_free", 2 * ctypes.c_size_t),
    )


@cache
def _malloc_report() -> Callable[[], _MallocReport] | None:
    report = getattr(ctypes.CDLL(None), "mallinfo2", None) if sys.platform == "linux" else None
    if report:
        report.restype = _MallocReport
    return report


def _process_growth() -> Callable[[], int]:
    start = _process_usage()

    def held() -> int:
        exact, blocks, private = (
            now - then for now, then in zip(_process_usage(), start, strict=True)
        )
        unexplained = private - LARGEST_BLOCK * max(blocks, 0) - ARENA_SLACK
        return exact + TYPICAL_BLOCK * blocks + max(unexplained, 0)

    return held


def _process_usage() -> tuple[int, int, int]:
    """Bytes in use, Python's small objects, and the bytes of private maps that are not malloc's.

    Maps count at their full size, so a table that is touched little by little does not grow.
    """
    report = _malloc_report()
    assert report
    malloc = report()
    pages = Path("/proc/self/statm").read_bytes().split()
    mapped, private = (int(pages[field]) * mmap.PAGESIZE for field in (0, 5))
    # Arrow's allocator reserves a great range at once, and hands it out unseen.
    arrow = getattr(sys.modules.get("pyarrow"), "total_allocated_bytes", int)()
    exact = malloc.used + malloc.mapped + mapped - private + arrow
    return exact, sys.getallocatedblocks(), private - malloc.heap - malloc.mapped
