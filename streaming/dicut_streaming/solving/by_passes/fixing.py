"""Fixing the vertices whose side is already decided.

As a source, a vertex cuts its out-edges to fixed sinks for sure. As a sink, it cuts at most its
in-edges that do not come from them. So it loses nothing as a source, whatever the free vertices
do, once its edges at fixed sinks are as many as its in-edges. The same goes for the other side.
"""

import numpy as np
from numpy.typing import NDArray

from dicut_streaming.compiled import kernel
from dicut_streaming.edges import Counts
from dicut_streaming.parts.degrees import Degrees

# 0 for a free vertex, t for one made a source in round t, and −t for one made a sink.
Rounds = NDArray[np.int16]
# A row for each vertex: its edges at fixed sources, and those at fixed sinks.
Contacts = NDArray[np.uint32]

MOST_ROUNDS = 2**15 - 1


@kernel
def count_contacts(rounds: Rounds, contacts: Contacts, tails: Counts, heads: Counts) -> None:
    for edge in range(len(tails)):
        tail, head = tails[edge], heads[edge]
        if (rounds[tail] == 0) != (rounds[head] == 0):
            free = tail if rounds[tail] == 0 else head
            contacts[free, int(rounds[tail] + rounds[head] < 0)] += 1


@kernel
def fix_dominated(rounds: Rounds, contacts: Contacts, degrees: Degrees, number: int) -> int:
    """One round, which clears `contacts`. Returns at least the edges left between free vertices."""
    ends = 0
    for v in range(len(rounds)):
        if rounds[v] == 0:
            if contacts[v, 1] >= degrees[v, 1]:
                rounds[v] = number
            elif contacts[v, 0] >= degrees[v, 0]:
                rounds[v] = -number
            else:
                for side in range(2):
                    ends += int(np.int64(degrees[v, side]) - np.int64(contacts[v, side]))
            contacts[v, 0] = contacts[v, 1] = 0
    return (ends + 1) // 2


@kernel
def fix_by_dual(rounds: Rounds, mixed: Counts, decisive: int, number: int) -> int:
    """Fix the vertices whose residual is too large for a better cut to go against. How many?"""
    fixed = 0
    for v in range(len(rounds)):
        if rounds[v] == 0 and abs(mixed[v]) >= decisive:
            rounds[v] = number if mixed[v] > 0 else -number
            fixed += 1
    return fixed
