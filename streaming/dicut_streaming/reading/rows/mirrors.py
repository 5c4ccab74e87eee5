"""Undirected edges that are listed in both directions, which would count each twice."""

from dataclasses import dataclass

import numpy as np

from dicut_streaming.edges import Keys
from dicut_streaming.reading.rows.blocks import Rows

MIRRORED = (
    "each undirected edge is listed in both directions, so it would count twice; --directed reads "
    "each row as one arc"
)
_ODD = np.uint64(0x9E3779B97F4A7C15), np.uint64(0xD6E8FEB86659FD93)
_HALF = np.uint64(32)


@dataclass
class Mirrors:
    """A sum in which each undirected row cancels its reverse, wherever that stands."""

    rows: int = 0
    balance: int = 0

    def add(self, rows: Rows) -> None:
        if rows.undirected is not False:
            chosen = (rows.tails != rows.heads) & rows.undirected
            tails, heads = rows.tails[chosen], rows.heads[chosen]
            self.rows += len(tails)
            self.balance += _digest(tails, heads) - _digest(heads, tails)

    @property
    def are_complete(self) -> bool:
        return self.rows > 2 and self.balance % 2**64 == 0


def _digest(tails: Keys, heads: Keys) -> int:
    mixed = tails * _ODD[0]
    for odd in _ODD:
        mixed = ((mixed ^ (mixed >> _HALF)) + heads) * odd
    return int((mixed ^ (mixed >> _HALF)).sum())
