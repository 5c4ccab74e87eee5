"""The best cut and the best bound so far, for the whole graph and for each piece of its core."""

import math
from copy import copy
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dicut_streaming.solving.proofs import Bound, Multipliers, Proof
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
        self._by_degrees = (len(edges) + int(np.maximum(pulls, 0).sum())) // 2
        self.roof: Roof | None = None
        self.ledger: Ledger | None = None
        self.notes: list[str] = []

    @property
    def lp_bound(self) -> float | None:
        return self.roof.bound if self.roof else None

    @property
    def certified(self) -> int:
        """The least bound that a certificate can prove."""
        bound = math.floor(self.roof.bound) if self.roof else self._by_degrees
        return min(bound, self.ledger.certified) if self.ledger else bound

    @property
    def upper(self) -> int:
        return min(self.certified, self.ledger.bound) if self.ledger else self.certified

    @property
    def optimal(self) -> bool:
        return self.size == self.upper

    def offer(self, sides: Sides) -> None:
        """Keep the cut if it is the best yet."""
        size = cut_size(self.edges, sides)
        if size > self.size:
            self.size, self.sides = size, sides

    def apply(self, roof: Roof) -> None:
        self.roof = roof
        self.offer(roof.imposed_on(self.sides))


@dataclass(frozen=True)
class PieceCut:
    """A cut of one piece, with the anchor last and on the False side."""

    piece: int
    sides: Sides


@dataclass(frozen=True)
class PieceBound:
    piece: int
    bound: Bound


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
        self._proved = self.bounds.copy()
        self._proofs: dict[int, Proof] = {}

    @property
    def size(self) -> int:
        """The number of edges in the lifted cut."""
        return self._empty_size + int(self.values.sum()) // 2

    @property
    def bound(self) -> int:
        """The most edges that a cut of the whole graph can have."""
        return self._empty_size + int(self.bounds.sum()) // 2

    @property
    def certified(self) -> int:
        """The same, from only the bounds that have a proof."""
        return self._empty_size + int(self._proved.sum()) // 2

    def proof_of(self, piece: int) -> Proof:
        return self._proofs.get(piece, (Multipliers(),))

    def copy(self) -> "Ledger":
        """A ledger of the same core that later entries here leave alone."""
        twin = copy(self)
        vars(twin).update({name: copy(each) for name, each in vars(self).items()}, core=self.core)
        return twin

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

    def enter(self, news: PieceCut | PieceBound) -> bool:
        """Keep it, and say so, if it is better than what is known."""
        if isinstance(news, PieceBound):
            return self._enter_bound(news.piece, news.bound)
        value = crossing_weights(self.core.piece(news.piece), news.sides).sum()
        if is_better := bool(value > self.values[news.piece]):
            self.values[news.piece] = value
            self.sides[self._span(news.piece)] = news.sides[:-1]
        return is_better

    def _enter_bound(self, piece: int, bound: Bound) -> bool:
        if not bound.weight < int((self._proved if bound.proof else self.bounds)[piece]):
            return False
        even = math.floor(bound.weight / 2) * 2
        self.bounds[piece] = min(self.bounds[piece], even)
        if bound.proof:
            self._proved[piece], self._proofs[piece] = even, bound.proof
        return True

    def _span(self, piece: int) -> slice:
        return slice(*self.core.starts[piece : piece + 2])

    def _by_piece(self, per_vertex: NDArray[np.int64]) -> NDArray[np.int64]:
        return np.diff(np.append(0, np.cumsum(per_vertex))[self.core.starts])
