"""A sample of the vertices by hash, with their degrees and the edges between them."""

from typing import Self

import numpy as np

from dicut_streaming.compiled import inlined, kernel
from dicut_streaming.edges import Batch, Counts, Keys
from dicut_streaming.hashing import color_of, colors_of, keyed, polynomial, polynomial_hash, salt
from dicut_streaming.single_pass.counted import (
    LARGEST_DEGREE,
    PARTS,
    CountedGraph,
    Tallies,
    degree_error,
    numbers,
)
from dicut_streaming.single_pass.sizing import VertexBudget
from dicut_streaming.single_pass.tallying import merge_tallies, tally_ends
from dicut_streaming.state import State

_HASH_RANGE = 2**61


class VertexSample(State):
    """Holds each vertex whose hash is below a threshold, which drops until the sample fits.

    What a threshold costs only grows along the stream. So the final threshold is the highest that
    the whole stream allows, and the settled state is the same for every order and partition.

    Edges that touch the sample wait in a buffer, and are then sorted into it all at once.
    """

    stored = ("drops", "kept", "keys", "tallies", "edges", "buffer", "waiting")

    def __init__(
        self,
        seed: int,
        palette: Keys,
        budget: VertexBudget,
        max_degree: int | None = None,
        independence: int = 0,
    ) -> None:
        """The hash is a polynomial of the given `independence`, or for 0 the mixing hash."""
        self.palette = palette
        self.budget = budget
        self.max_degree = max_degree
        self.salt = salt(seed, "vertex sample")
        self.coefficients = polynomial(seed, "vertex polynomial", independence)
        self.drops = 0
        self.kept = 0  # The edges of the whole stream that join two colours.
        self.keys: Keys = np.empty(0, dtype=np.uint64)
        self.tallies: Tallies = np.empty((0, PARTS), dtype=np.uint32)
        self.edges: Keys = np.empty((0, 2), dtype=np.uint64)
        self.buffer: Keys = np.empty((0, 2), dtype=np.uint64)
        self.waiting = 0

    @property
    def threshold(self) -> np.uint64:
        return np.uint64(self.budget.rate_after(self.drops) * _HASH_RANGE)

    @property
    def rate(self) -> float:
        """Each vertex's chance of being held."""
        return int(self.threshold) / _HASH_RANGE

    def hashes(self, keys: Keys) -> Keys:
        return _hashes(keys.ravel(), self.salt, self.coefficients).reshape(keys.shape)

    def absorb(self, batch: Batch) -> None:
        self.kept += _count_kept(batch.tails, batch.heads, self.palette)
        while len(batch):
            self._make_room(len(batch))
            hashing = (self.salt, self.coefficients, self.threshold)
            read, self.waiting = _collect(
                batch.tails, batch.heads, *hashing, self.buffer, self.waiting
            )
            batch = batch.after(read)

    def combine(self, other: Self) -> None:
        self.kept += other.kept
        self._flush()
        self.drops = max(self.drops, other.drops)
        self._add(other.keys, other.tallies, other.edges)
        self._add_edges(other.buffer[: other.waiting])

    def settle(self) -> None:
        """Empty the buffer, and put the edges in order."""
        self._flush()
        self.buffer = np.empty((0, 2), dtype=np.uint64)
        tails, heads = self._numbered_edges()
        self.edges = self.edges.take(np.argsort(tails * len(self.keys) + heads), axis=0)

    def graph(self) -> CountedGraph:
        """The settled sample, with its vertices numbered as in `keys`."""
        tails, heads = self._numbered_edges()
        return CountedGraph(tails, heads, colors_of(self.keys, self.palette), self.tallies)

    def _numbered_edges(self) -> tuple[Counts, Counts]:
        return numbers(self.keys, self.edges[:, 0]), numbers(self.keys, self.edges[:, 1])

    def _make_room(self, wanted: int) -> None:
        if self.waiting == self.budget.buffer_edges:
            self._flush()
        elif self.waiting == len(self.buffer):
            size = min(self.budget.buffer_edges, 4 * self.waiting + wanted)
            grown = np.zeros((size, 2), dtype=np.uint64)
            grown[: self.waiting] = self.buffer
            self.buffer = grown

    def _flush(self) -> None:
        self._add_edges(self.buffer[: self.waiting])
        self.waiting = 0

    def _add_edges(self, edges: Keys) -> None:
        if not len(edges):
            return
        held = self.hashes(edges) < self.threshold
        inner = edges.compress(held[:, 0] & held[:, 1], axis=0)
        self._add(*tally_ends(edges, held, self.palette), inner)

    def _add(self, keys: Keys, tallies: Tallies, edges: Keys) -> None:
        limit = min(self.max_degree or LARGEST_DEGREE, LARGEST_DEGREE)
        keys, tallies, offender = merge_tallies(self.keys, self.tallies, keys, tallies, limit)
        if offender >= 0:
            raise degree_error(int(keys[offender]), self.max_degree)
        self.keys, self.tallies = keys, tallies
        self.edges = np.concatenate([self.edges, edges])
        self._fit()

    def _fit(self) -> None:
        vertex_hashes = self.hashes(self.keys)
        edge_hashes = np.maximum(*self.hashes(self.edges).T)
        while True:
            vertices, edges = vertex_hashes < self.threshold, edge_hashes < self.threshold
            if self.budget.holds(int(np.count_nonzero(vertices)), int(np.count_nonzero(edges))):
                break
            self.drops += 1
        if not vertices.all():
            self.keys = self.keys.compress(vertices)
            self.tallies = self.tallies.compress(vertices, axis=0)
            self.edges = self.edges.compress(edges, axis=0)


@inlined
def _hash(vertex: np.uint64, key: np.uint64, coefficients: Keys) -> np.uint64:
    if len(coefficients):
        return polynomial_hash(vertex, coefficients)
    return keyed(vertex, key) >> np.uint64(3)


@kernel
def _hashes(vertices: Keys, key: np.uint64, coefficients: Keys) -> Keys:
    hashes = np.empty(len(vertices), dtype=np.uint64)
    for i in range(len(vertices)):
        hashes[i] = _hash(vertices[i], key, coefficients)
    return hashes


@kernel
def _count_kept(tails: Keys, heads: Keys, palette: Keys) -> int:
    kept = 0
    for i in range(len(tails)):
        kept += int(color_of(tails[i], palette) != color_of(heads[i], palette))
    return kept


@kernel
def _collect(
    tails: Keys,
    heads: Keys,
    key: np.uint64,
    coefficients: Keys,
    threshold: np.uint64,
    buffer: Keys,
    waiting: int,
) -> tuple[int, int]:
    """Copy the edges that touch the sample. Gives how many were read, and how many now wait."""
    for i in range(len(tails)):
        if waiting == len(buffer):
            return i, waiting
        # Writing every edge, and moving on only after a hit, needs no branch.
        buffer[waiting, 0], buffer[waiting, 1] = tails[i], heads[i]
        least = min(_hash(tails[i], key, coefficients), _hash(heads[i], key, coefficients))
        waiting += int(least < threshold)
    return len(tails), waiting
