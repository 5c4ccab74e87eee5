"""How many processes a run may keep busy."""

import os

# Each process fills caches of its own, so more than this gain little.
_MOST_PROCESSES = 8


def usable_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return min(_MOST_PROCESSES, len(affinity(0)) if affinity else os.cpu_count() or 1)
