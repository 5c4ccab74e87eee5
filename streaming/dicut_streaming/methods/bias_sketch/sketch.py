"""A linear ℓ₁ sketch of the vector x(v) = out-degree − in-degree.

Indyk's sketch projects x on random Cauchy vectors, and each projection is ‖x‖₁ times one Cauchy
variable. Accuracy ε takes 1/ε² projections, all of which every edge would touch. So, after Kane,
Nelson, Porat and Woodruff, the vertices are hashed into buckets that have a few projections each,
and plain sums look after the buckets that hold a hub.

Every counter is an integer, so the sketch does not depend on the order of the updates.
"""

from typing import Self

import numpy as np

from dicut_streaming.compiled import inlined, kernel
from dicut_streaming.edges import Batch, Counts, Keys
from dicut_streaming.parts.hashing import keyed, salt
from dicut_streaming.parts.state import State

PROJECTIONS = 32
CELLS = 7
# A coefficient is stored as a whole multiple of 1/SCALE.
SCALE = 2**16

_CHUNK = 64
_PAIRS = PROJECTIONS // 2
_HALF_WORD = np.uint64(32)
_LOW_HALF = np.uint64(2**32 - 1)
_ANGLE_STEP = np.float32(np.pi / 2**32)
# Adding this rounds a float to a whole number, and leaves that in its low bits. A cast would do,
# but only AVX-512 can vectorise one.
_ROUNDER = np.float64(1.5 * 2**52)
_ROUNDER_BITS = _ROUNDER.view(np.int64)


class L1Sketch(State):
    """Row j of `projections` holds the Cauchy projections of bucket j's part of x.

    Row j of `sums` adds x up over each of the bucket's cells, and ends in its total degree.
    """

    stored = ("projections", "sums")
    BYTES_PER_BUCKET = 8 * (PROJECTIONS + CELLS + 1)

    def __init__(self, buckets: int, seed: int) -> None:
        self.placing = salt(seed, "buckets")
        self.projecting = salt(seed, "projections")
        self.projections: Counts = np.zeros((buckets, PROJECTIONS), dtype=np.int64)
        self.sums: Counts = np.zeros((buckets, CELLS + 1), dtype=np.int64)

    def absorb(self, batch: Batch) -> None:
        for vertices, sign in ((batch.tails, 1), (batch.heads, -1)):
            _add(vertices, sign, self.placing, self.projecting, self.projections, self.sums)

    def merge(self, other: Self) -> None:
        self.projections += other.projections
        self.sums += other.sums


@inlined
def _cauchy(draw: np.int32, scale: np.float32) -> np.float32:
    """scale·cot(angle), for the uniform angle in (−π/2, π/2) that 32 random bits give.

    This Padé approximant is within 2·10⁻⁵ of cot. Unlike a library's, it is vectorised and gives
    the same bits on every machine.
    """
    angle = (np.float32(draw) + np.float32(0.5)) * _ANGLE_STEP
    square = angle * angle
    above = np.float32(945) + square * (np.float32(15) * square - np.float32(420))
    below = np.float32(945) + square * (square - np.float32(105))
    return scale * above / (angle * below)


@kernel
def _add(
    vertices: Keys,
    sign: int,
    placing: np.uint64,
    projecting: np.uint64,
    projections: Counts,
    sums: Counts,
) -> None:
    # Each step is its own long loop over a chunk, which is what lets the compiler vectorise it.
    words = np.empty(_CHUNK * _PAIRS, dtype=np.uint64)
    draws = words.view(np.int32)
    coefficients = np.empty(_CHUNK * PROJECTIONS, dtype=np.float64)
    rows = coefficients.view(np.int64).reshape(_CHUNK, PROJECTIONS)
    buckets = np.empty(_CHUNK, dtype=np.uint64)
    for start in range(0, len(vertices), _CHUNK):
        chunk = vertices[start : start + _CHUNK]
        for i in range(len(chunk)):
            word = keyed(chunk[i], placing)
            buckets[i] = ((word >> _HALF_WORD) * np.uint64(len(sums))) >> _HALF_WORD
            sums[buckets[i], ((word & _LOW_HALF) * np.uint64(CELLS)) >> _HALF_WORD] += sign
            sums[buckets[i], CELLS] += 1
            own_key = keyed(chunk[i], projecting)
            for pair in range(_PAIRS):
                words[i * _PAIRS + pair] = own_key
        for i in range(len(chunk) * _PAIRS):
            words[i] = keyed(np.uint64(i & (_PAIRS - 1)), words[i])
        for i in range(len(chunk) * PROJECTIONS):
            coefficients[i] = _ROUNDER + _cauchy(draws[i], np.float32(sign * SCALE))
        for i in range(len(chunk)):
            counters, steps = projections[buckets[i]], rows[i]
            for column in range(len(counters)):
                counters[column] += steps[column] - _ROUNDER_BITS
