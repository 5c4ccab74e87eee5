"""The parts that the built-in methods are made of, for estimators of your own.

A part takes edges through `update`, as arrays of rows (tail, head), and `feed` gives several parts
one pass over a stream. A seed is a whole number or a numpy generator. Here is `snapshot-two-pass`
with a rule of one's own:

>>> import dicut
>>> @dicut.estimator(passes=2)
... def linear_rule(stream, rng):
...     sample = EdgeSample(2000, rng)
...     feed(stream, sample)
...     degrees = DegreeCounter(sample.edges())
...     feed(stream, degrees)
...     x = (1 + degrees.biases(sample.edges())) / 2
...     return sample.bounds(x[:, 0] * (1 - x[:, 1]), failure=0.1)[0]
>>> paths = [(3 * i + j, 3 * i + j + 1) for i in range(5000) for j in range(2)]
>>> result = dicut.estimate(paths, estimator=linear_rule, seed=1)
>>> round(result.estimate, 2), result.passes
(0.49, 2)
"""

from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike

from dicut_spec.errors import InputError
from dicut_spec.subjects import Stream
from dicut_streaming.edges import Batch, Counts, Keys, Reals
from dicut_streaming.methods.adversarial import budget, vertex_sample
from dicut_streaming.methods.bias_sketch import norm, sketch
from dicut_streaming.parts import confidence, hashing, oblivious, sampling, table
from dicut_streaming.parts.neighborhoods import answers
from dicut_streaming.parts.neighborhoods.counted import CountedGraph
from dicut_streaming.parts.neighborhoods.defaults import DEFAULT_COLORS
from dicut_streaming.parts.oblivious import selection
from dicut_streaming.parts.settings import Settings, memory_bytes

__all__ = ["BiasSketch", "DegreeCounter", "EdgeSample", "VertexSample", "feed", "selection"]

Seed = int | np.random.Generator


class _Part:
    seen = 0  # The edges so far, without self-loops.

    def update(self, edges: ArrayLike) -> None:
        """Take in more rows (tail, head). Self-loops are left out."""
        pairs = _keys(edges)
        if pairs.size and pairs.shape[1:] != (2,):
            raise InputError(f"edges must be rows (tail, head), not of shape {pairs.shape}")
        tails, heads = pairs.reshape(-1, 2).T
        batch = Batch(tails[tails != heads], heads[tails != heads], self.seen)
        self._absorb(batch)
        self.seen += len(batch)

    def _absorb(self, batch: Batch) -> None:
        raise NotImplementedError


def feed(stream: Stream, *parts: _Part) -> None:
    """One pass, which every part sees. Each then has the number of edges as `seen`."""
    for edges in stream.batches():
        for part in parts:
            part.update(edges)


class EdgeSample(_Part):
    """`size` edges drawn uniformly without replacement, in 24 bytes each."""

    def __init__(self, size: int, seed: Seed) -> None:
        self._sample = sampling.EdgeSample(_count("size", size), _seed(seed))

    def edges(self) -> Counts:
        """In random order. All of the edges, if there are no more than `size`."""
        return self._sample.edges().astype(np.int64)

    def bounds(self, terms: ArrayLike, failure: float) -> tuple[float, float]:
        """They enclose a mean over all the edges, except with probability `failure`.

        `terms` has a value in [0, 1] for each of `edges()`, which must depend on that edge and the
        graph, and not on the rest of the sample. If every edge was held, both are the exact mean.
        """
        values, each = np.asarray(terms, dtype=np.float64), _failure(failure) / 2
        if not self.seen:
            raise InputError("the sample has no edges")
        if values.shape != (size := len(self._sample.edges()),):
            raise InputError(f"give one term for each of the {size} edges, not {values.shape}")
        if not (values.min() >= 0 and values.max() <= 1):
            raise InputError("each term must lie from 0 to 1")
        if size == self.seen:
            return float(values.mean()), float(values.mean())
        return confidence.lower_mean(values, each), confidence.upper_mean(values, each)

    def _absorb(self, batch: Batch) -> None:
        self._sample.absorb(batch)


class DegreeCounter(_Part):
    """The exact degrees of the chosen `vertices`, an array of any shape, in 34 bytes each."""

    def __init__(self, vertices: ArrayLike) -> None:
        self._index = table.KeyIndex(_keys(vertices))
        self._degrees = np.zeros((2, len(self._index)), dtype=np.int64)

    def degrees(self, vertices: ArrayLike) -> tuple[Counts, Counts]:
        """The out-degrees and the in-degrees, each in the shape of `vertices`."""
        keys = _keys(vertices)
        numbers = self._index.hits(keys.ravel())[1]
        if len(numbers) < keys.size:
            raise InputError("a DegreeCounter knows only the vertices that it was made with")
        outward, inward = self._degrees[:, numbers.reshape(keys.shape)]
        return outward, inward

    def biases(self, vertices: ArrayLike) -> Reals:
        """(out − in)/(out + in), and 0 for a vertex with no edge."""
        outward, inward = self.degrees(vertices)
        isolated = outward + inward == 0
        return oblivious.bias(outward + isolated, inward + isolated)

    def _absorb(self, batch: Batch) -> None:
        for degrees, ends in zip(self._degrees, (batch.tails, batch.heads), strict=True):
            np.add.at(degrees, self._index.hits(ends)[1], 1)


class VertexSample(_Part):
    """Each vertex with the chance `rate`, its degrees, and the edges between such vertices.

    The rate falls from 1 until the sample fits `memory`, as in `adversarial`.
    """

    def __init__(self, memory: int | str, seed: Seed, colors: int = DEFAULT_COLORS) -> None:
        settings = Settings(_seed(seed), memory_bytes(memory), colors=colors)
        palette = hashing.coloring(settings.seed, colors)
        room = budget.VertexBudget(settings.memory)
        self._sample = vertex_sample.VertexSample(settings.seed, palette, room)

    @property
    def rate(self) -> float:
        """The chance that a vertex is in the sample."""
        self._sample.settle()
        return self._sample.rate

    def edges(self) -> Counts:
        """Each edge is here with the chance rate², though those at one vertex come together."""
        self._sample.settle()
        return self._sample.edges.astype(np.int64)

    def biases(self) -> Reals:
        """At both ends of each of `edges()`."""
        return np.column_stack(answers.end_biases(self._graph()))

    def positions(self) -> Reals:
        """The first step of pos, which needs only degrees, at both ends of each of `edges()`."""
        graph = self._graph()
        return graph.assignment(0)[np.column_stack([graph.tails, graph.heads])]

    def _graph(self) -> CountedGraph:
        self._sample.settle()
        return self._sample.graph()

    def _absorb(self, batch: Batch) -> None:
        self._sample.absorb(batch)


class BiasSketch(_Part):
    """The total bias B = Σ|out − in|/2m, from a linear sketch of 320 bytes a bucket."""

    def __init__(self, buckets: int, seed: Seed) -> None:
        self._sketch = sketch.L1Sketch(_count("buckets", buckets), _seed(seed))

    def bounds(self, failure: float) -> tuple[float, float]:
        """They enclose B, except with probability `failure`."""
        if not self.seen:
            raise InputError("the sketch has no edges")
        found = norm.measure(self._sketch, _failure(failure))
        return found.lower / (2 * self.seen), found.upper / (2 * self.seen)

    def _absorb(self, batch: Batch) -> None:
        self._sketch.absorb(batch)


def _keys(vertices: ArrayLike) -> Keys:
    ids = np.asarray(vertices)
    if ids.size and (ids.dtype.kind not in "iu" or ids.min() < 0 or ids.max() >= 2**63):
        raise InputError("vertices must be whole numbers, from 0 and below 2^63")
    return ids.astype(np.uint64)


def _seed(seed: Seed) -> int:
    if isinstance(seed, np.random.Generator):
        return int(seed.integers(2**63))
    return Settings(seed).seed


def _count(name: str, count: int) -> int:
    if not (isinstance(count, Integral) and int(count) > 0):
        raise InputError(f"{name} must be a whole number from 1 up, not {count!r}")
    return int(count)


def _failure(failure: float) -> float:
    if not 0 < failure < 1:
        raise InputError(f"failure must be above 0 and below 1, not {failure!r}")
    return float(failure)
