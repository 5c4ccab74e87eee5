"""A sample of the vertices by hash, with their degrees and the edges between them."""

from typing import Self

import numpy as np

from dicut_streaming.compiled import kernel
from dicut_streaming.edges import Batch, Keys
from dicut_streaming.methods.adversarial.budget import VertexBudget
from dicut_streaming.methods.adversarial.tallying import merge_tallies, tally_ends
from dicut_streaming.parts.hashing import (
    color_of,
    colors_of,
    keyed_all,
    polynomial,
    polynomial_hash,
    salt,
    scattered,
)
from dicut_streaming.parts.neighborhoods.counted import (
    LARGEST_DEGREE,
    PARTS,
    CountedGraph,
    Flags,
    Tallies,
    degree_error,
)
from dicut_streaming.parts.radix import key_order, numbers
from dicut_streaming.parts.state import State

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
        if len(self.coefficients):
            return _polynomial_hashes(keys.ravel(), self.coefficients).reshape(keys.shape)
        hashes = keyed_all(keys.ravel(), self.salt)
        hashes >>= np.uint64(3)  # To the range of the polynomial.
        return hashes.reshape(keys.shape)

    def absorb(self, batch: Batch) -> None:
        self.kept += _count_kept(batch.tails, batch.heads, self.palette)
        touching = np.minimum(self.hashes(batch.tails), self.hashes(batch.heads)) < self.threshold
        done = 0
        while done < len(batch):
            self._make_room(len(batch))
            done, self.waiting = _collect(
                batch.tails, batch.heads, touching, done, self.buffer, self.waiting
            )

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
        for side in (1, 0):
            self.edges = self.edges.take(key_order(self.edges[:, side]), axis=0)

    def graph(self) -> CountedGraph:
        """The settled sample, with its vertices numbered as in `keys`."""
        tails, heads = (numbers(self.keys, ends) for ends in self.edges.T)
        return CountedGraph(tails, heads, colors_of(self.keys, self.palette), self.tallies)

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


@kernel
def _polynomial_hashes(vertices: Keys, coefficients: Keys) -> Keys:
    hashes = np.empty(len(vertices), dtype=np.uint64)
    for i in range(len(vertices)):
        hashes[i] = polynomial_hash(scattered(vertices[i]), coefficients)
    return hashes


@kernel
def _count_kept(tails: Keys, heads: Keys, palette: Keys) -> int:
    kept = 0
    for i in range(len(tails)):
        kept += int(color_of(tails[i], palette) != color_of(heads[i], palette))
    return kept


@kernel
def _collect(
    tails: Keys, heads: Keys, wanted: Flags, start: int, buffer: Keys, waiting: int
) -> tuple[int, int]:
    """Copy the wanted edges until the buffer is full. Gives where it stopped in each."""
    stop = min(len(tails), start + len(buffer) - waiting)
    while start < stop:
        for i in range(start, stop):
            # Writing every edge, and moving on only after a hit, needs no branch.
            buffer[waiting, 0], buffer[waiting, 1] = tails[i], heads[i]
            waiting += int(wanted[i])
        start, stop = stop, min(len(tails), stop + len(buffer) - waiting)
    return start, waiting
