"""The two methods. They share the sketch, and differ in the cut that they promise for a given B."""

from abc import abstractmethod
from typing import Self

from dicut_spec.claims import Claim
from dicut_streaming.edges import Batch
from dicut_streaming.methods.bias_sketch.norm import measure
from dicut_streaming.methods.bias_sketch.sketch import L1Sketch
from dicut_streaming.parts.enclosure import enclosure
from dicut_streaming.parts.method import RESERVED_BYTES, Bounds, Method
from dicut_streaming.parts.settings import Settings

# Enough to hold B within about 0.02. More would only fall out of the processor's cache.
MAX_BUCKETS = 8192


class BiasSketch(Method):
    """One pass in any order, in a state whose size is fixed before the first edge."""

    mergeable = True
    positional = False
    stored = ("sketch",)

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        affordable = (settings.memory - RESERVED_BYTES) // L1Sketch.BYTES_PER_BUCKET
        self.sketch = L1Sketch(min(affordable, MAX_BUCKETS), settings.seed)

    @staticmethod
    @abstractmethod
    def promise(total_bias: float) -> float:
        """A value that some cut reaches in every graph with this B. It grows with B."""

    def absorb(self, batch: Batch) -> None:
        self.sketch.absorb(batch)

    def combine(self, other: Self) -> None:
        self.sketch.merge(other.sketch)

    def bounds(self) -> Bounds:
        norm = measure(self.sketch, 1 - self.settings.confidence)
        ends = 2 * self.edges
        return enclosure(
            self.promise(norm.estimate / ends),
            self.promise(norm.lower / ends),
            (1 + norm.upper / ends) / 2,
            "proved",
        )


class Gvv(BiasSketch):
    """Guruswami, Velingker and Velusamy: max(¼, B), which is at least 2/5 of maxval."""

    name = "gvv"
    claim = Claim(ratio=0.385)

    @staticmethod
    def promise(total_bias: float) -> float:
        return max(0.25, total_bias)


class Cgv(BiasSketch):
    """Chou, Golovnev and Velusamy: a better use of a small B, for at least 4/9 of maxval."""

    name = "cgv"
    claim = Claim(ratio=0.43)

    @staticmethod
    def promise(total_bias: float) -> float:
        if total_bias > 1 / 3:
            return total_bias
        return 0.25 + total_bias**2 / (4 * (1 - 2 * total_bias))
