"""The best cut and the best bound so far, for the whole graph and for each piece of its core."""

import math
from copy import deepcopy
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from dicut_streaming.solving.reductions.core import Core
from dicut_streaming.solving.reductions.roof import Roof
from dicut_streaming.solving.signed import Edges, Sides, crossing_weights, cut_size, surplus


class Standing:
    """A real cut of the graph, always counted from its edges, and a bound on every cut."""

    def __init__(self, edges: Edges, rng: np.random.Generator) -> None:
        self.edges = edges
        pulls = surplus(edges)
        self.sides: Sides = 2 * pulls + rng.integers(2, size=len(pulls), dtype=np.int8) > 0
        self.size = cut_size(edges, self.sides)
        if 4 * self.size < len(edges):
            self.offer(rng.integers(2, size=len(pulls), dtype=np.bool_))
        # The positive weights of the signed graph, all cut at once.
        self.upper = (len(edges) + int(np.maximum(pulls, 0).sum())) // 2
        self.lp_bound: float | None = None
        self.notes: list[str] = []

    @property
    def optimal(self) -> bool:
        return self.size == self.upper

    def offer(self, sides: Sides) -> None:
        """Keep the cut if it is the best yet."""
        size = cut_size(self.edges, sides)
        if size > self.size:
            self.size, self.sides = size, sides

    def apply(self, roof: Roof) -> None:
        self.lp_bound = roof.bound
        self.upper = min(self.upper, math.floor(roof.bound))
        self.offer(roof.imposed_on(self.sides))


@dataclass(frozen=True)
class PieceCut:
    """A cut of one piece, with the anchor last and on the False side."""

    piece: int
    sides: Sides


@dataclass(frozen=True)
class PieceBound:
    """No cut of the piece weighs more than this."""

    piece: int
    weight: float | Fraction


class Ledger:
    """For each piece of a core, the heaviest cut seen and an even bound on all its cuts."""

    def __init__(self, core: Core, edges: Edges) -> None:
        self.core = core
        self.sides: Sides = np.zeros(core.graph.shape[0], np.bool_)
        self.values = np.zeros(len(core.starts) - 1, np.int64)
        self._empty_size = cut_size(edges, core.lift(self.sides))
        # An edge to the anchor is in only one of its piece's rows, and any other is in two.
        ends = np.ones(len(self.sides), np.int64)
        ends[-1] = 2
        self.bounds = self._by_piece(np.asarray(core.graph.maximum(0) @ ends)) // 4 * 2

    @property
    def size(self) -> int:
        """The number of edges in the lifted cut."""
        return self._empty_size + int(self.values.sum()) // 2

    @property
    def bound(self) -> int:
        """The most edges that a cut of the whole graph can have."""
        return self._empty_size + int(self.bounds.sum()) // 2

    def copy(self) -> "Ledger":
        """A ledger of the same core that later entries here leave alone."""
        return deepcopy(self, {id(self.core): self.core})

    def is_open(self, piece: int) -> bool:
        return bool(self.values[piece] < self.bounds[piece])

    def sides_of(self, piece: int) -> Sides:
        return np.append(self.sides[self._span(piece)], False)

    def offer(self, sides: Sides) -> None:
        """Keep the pieces of a cut of the whole core that are the best yet."""
        values = self._by_piece(crossing_weights(self.core.graph, sides))
        better = np.append(np.repeat(values > self.values, np.diff(self.core.starts)), False)
        self.sides = np.where(better, sides, self.sides)
        self.values = np.maximum(self.values, values)

    def enter(self, news: PieceCut | PieceBound) -> None:
        if isinstance(news, PieceBound):
            if news.weight < self.bounds[news.piece]:
                self.bounds[news.piece] = math.floor(news.weight / 2) * 2
            return
        value = crossing_weights(self.core.piece(news.piece), news.sides).sum()
        if value > self.values[news.piece]:
            self.values[news.piece] = value
            self.sides[self._span(news.piece)] = news.sides[:-1]

    def _span(self, piece: int) -> slice:
        return slice(*self.core.starts[piece : piece + 2])

    def _by_piece(self, per_vertex: NDArray[np.int64]) -> NDArray[np.int64]:
        return np.diff(np.append(0, np.cumsum(per_vertex))[self.core.starts])
