"""Graphs whose optimum is known exactly: small ones by brute force, large ones by construction."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dicut_verification.audit.shared.labels import Pattern
from dicut_verification.instances import families
from dicut_verification.instances.families import EdgeArray
from dicut_verification.oracles.brute_force import brute_force

Mask = NDArray[np.bool_]
Shape = Literal["copies", "lift", "hub", "repeats"]
Ids = Literal["natural", "scrambled", "sparse"] | Pattern

SOLVABLE_VERTICES = 18
SPARSE_IDS = 100_000

# Each maps the edges, and which of them the best cut takes, to a key that the stream is sorted by.
ORDERS: dict[str, Callable[[EdgeArray, Any, np.random.Generator], ArrayLike]] = {
    "easy part first": lambda edges, cut, rng: np.arange(len(edges)),
    "hard part first": lambda edges, cut, rng: -np.arange(len(edges)),
    "sorted": lambda edges, cut, rng: _rank(edges),
    "reversed": lambda edges, cut, rng: -_rank(edges),
    "grouped by head": lambda edges, cut, rng: edges[:, 1],
    "cut edges first": lambda edges, cut, rng: ~cut,
    "cut edges last": lambda edges, cut, rng: cut,
    "shuffled": lambda edges, cut, rng: rng.permutation(len(edges)),
}


@dataclass(frozen=True, eq=False)
class Instance:
    """A stream on ids below n, whose best cut has `cut_edges` edges.

    `memory` is a budget, other than the default, at which a built-in method is to run on it.
    If a user's graph was not solved, `cut_edges` is the best cut found and `upper_edges` a bound.
    """

    family: str
    edges: EdgeArray
    n: int
    cut_edges: int
    recipe: "Recipe | None" = None
    memory: int | None = None
    upper_edges: int | None = None
    certificate: str | None = None

    def __len__(self) -> int:
        return len(self.edges)

    @property
    def max_value(self) -> float:
        return self.cut_edges / len(self)

    @property
    def most_edges(self) -> int:
        return self.upper_edges or self.cut_edges

    def optimum(self, side: Literal["≥", "≤"]) -> str:
        edges = self.cut_edges if side == "≥" else self.most_edges
        return f"maxval {side if self.upper_edges else '='} {edges}/{len(self)}"

    def within_degree(self, bound: int | None) -> bool:
        return bound is None or int(np.bincount(self.edges.ravel()).max()) <= bound

    def shuffled(self, seed: int) -> EdgeArray:
        """A uniform order that depends on the seed alone, and not on the order at hand."""
        return self._sorted[np.random.default_rng([seed, 1]).permutation(len(self))]

    @cached_property
    def _sorted(self) -> EdgeArray:
        return self.edges[np.argsort(_rank(self.edges))]


def solved(family: str, edges: ArrayLike, n: int | None = None) -> Instance:
    """A graph that `is_solvable`, with its optimum.

    >>> solved("a path", [(0, 1), (1, 2)]).max_value
    0.5
    """
    pairs = np.asarray(edges, dtype=np.int64)
    best = sum(brute_force(piece).size for piece in _pieces(pairs))
    return Instance(family, pairs, n or int(pairs.max()) + 1, best)


def is_solvable(edges: EdgeArray) -> bool:
    return all(len(np.unique(piece)) <= SOLVABLE_VERTICES for piece in _pieces(edges))


def compacted(edges: EdgeArray) -> EdgeArray:
    """The same graph on ids 0, 1, …, in the same order."""
    return np.searchsorted(np.unique(edges), edges).astype(np.int64)


@dataclass(frozen=True, eq=False)
class Part:
    """A small graph, blown up by `twins`, and then taken `count` times in some shape."""

    base: Instance
    shape: Shape = "copies"
    count: int = 1
    twins: int = 1

    def grow(self, rng: np.random.Generator) -> tuple[EdgeArray, Mask]:
        """The edges, and which of them a best cut takes. Every shape keeps the base's maxval."""
        small = compacted(self.base.edges)
        is_source = np.isin(small, list(brute_force(small).sources))
        cut = np.repeat(is_source[:, 0] & ~is_source[:, 1], self.twins**2)
        unit = families.blow_up(small, self.twins)
        if self.shape == "hub":
            edges = families.hub(unit, self.count)
        elif self.shape == "repeats":
            edges = np.tile(unit, (self.count, 1))
        elif self.shape == "lift" and self._meets_bias_bound():
            edges = families.random_lift(unit, self.count, rng)
        else:
            edges = families.copies(unit, self.count)
        return edges, np.tile(cut, self.count)

    def _meets_bias_bound(self) -> bool:
        out, into = (np.bincount(ends, minlength=self.base.n) for ends in self.base.edges.T)
        return bool(4 * self.base.cut_edges == 2 * len(self.base) + np.abs(out - into).sum())


@dataclass(frozen=True)
class Recipe:
    """A disjoint union of parts. Scrambled ids leave some unused, and sparse ones need 17 bits."""

    parts: tuple[Part, ...]
    order: str
    ids: Ids
    seed: int

    def build(self, family: str | None = None, memory: int | None = None) -> Instance:
        rng = np.random.default_rng(self.seed)
        pieces, cuts, sizes, n = [], [], [], 0
        for part in sorted(self.parts, key=lambda part: -part.base.max_value):
            piece, taken = part.grow(rng)
            pieces.append(piece + n)
            cuts.append(taken)
            sizes.append((int(piece.max()) + 1, part.twins * len(np.unique(part.base.edges))))
            n += sizes[-1][0]
        edges, cut = np.concatenate(pieces), np.concatenate(cuts)
        if isinstance(self.ids, Pattern):
            edges = self.ids.ids(sizes)[edges]
            n = int(edges.max()) + 1
        elif self.ids != "natural":
            used, n = n, n + int(rng.integers(n // 2 + 1))
            n = max(n, SPARSE_IDS) if self.ids == "sparse" else n
            edges = rng.choice(n, used, replace=False)[edges]
        key = np.asarray(ORDERS[self.order](edges, cut, rng))
        order = key if self.order == "shuffled" else np.argsort(key, kind="stable")
        return Instance(family or self._family(), edges[order], n, int(cut.sum()), self, memory)

    def _family(self) -> str:
        if isinstance(self.ids, Pattern):
            return "structured ids"
        if len(self.parts) > 1:
            return "mixtures"
        part = self.parts[0]
        return "blow-ups" if part.twins > 1 else part.shape.removesuffix("s") + "s"


def _rank(edges: EdgeArray) -> NDArray[np.int64]:
    return edges[:, 0] << 32 | edges[:, 1]


def _pieces(edges: EdgeArray) -> list[EdgeArray]:
    """The whole graph if it is small enough to solve at once, or else its components."""
    if len(np.unique(edges)) <= SOLVABLE_VERTICES:
        return [edges]
    import networkx as nx

    components = nx.connected_components(nx.Graph(np.unique(edges, axis=0).tolist()))
    return [edges[np.isin(edges[:, 0], list(component))] for component in components]
