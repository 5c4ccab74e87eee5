"""The loops of `Relaxation`: one over the edges of a pass, and the others over the vertices.

Every value is a whole number, so no result depends on the order of the work. Stored states depend
on every constant here. The step sizes were tuned on public graphs, and affect only the width.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dicut_streaming.compiled import inlined, kernel
from dicut_streaming.compiled.prefetching import AHEAD, prefetch
from dicut_streaming.edges import Counts, Keys
from dicut_streaming.parts.degrees import Degrees
from dicut_streaming.parts.hashing import keyed

# What stands for 1 in the dual, and in a position.
UNIT, SIDE = 1 << 16, 1 << 14
# The eighths of a new residual that may go into the mix.
SHARES = (0, 1, 2, 4, 6, 8)

# All that an edge touches at one end lies together, so that it waits for memory once.
ROW = np.dtype(
    [("z_sum", "<i8"), ("x_sum", "<i8"), ("potential", "<i4"), ("x", "<i2"), ("drift", "<i2")]
)
Rows = NDArray[Any]
Velocities = NDArray[np.int32]

_LARGEST = 1 << 30
_NOISE = SIDE // 10
# 1.5·min(d^¼, 2) for each degree d up to 16, in 256ths.
_GAINS = np.array([math.isqrt(math.isqrt(384**4 * degree)) for degree in range(17)])


@inlined
def _clip(value: Any, limit: int) -> Any:
    return max(-limit, min(value, limit))


@inlined
def _quotient(numerator: Any, denominator: Any) -> Any:
    """Floor division, which floats do faster, and exactly while the numerator is below 2^53."""
    return math.floor(numerator / denominator)


@inlined
def _surplus(degrees: Degrees, vertex: int) -> Any:
    return np.int64(degrees[vertex, 0]) - np.int64(degrees[vertex, 1])


@inlined
def _degree(degrees: Degrees, vertex: int) -> Any:
    return np.int64(degrees[vertex, 0]) + np.int64(degrees[vertex, 1])


@kernel
def start(rows: Rows, degrees: Degrees, mixed: Counts, keys: Keys, salt: np.uint64) -> None:
    """Noise breaks the symmetry, but never moves a vertex to the side against its surplus."""
    for v in range(len(rows)):
        surplus = _surplus(degrees, v)
        noise = np.int64(keyed(keys[v], salt) % np.uint64(2 * _NOISE + 1)) - _NOISE
        x = _clip(_quotient(3 * SIDE * surplus, _degree(degrees, v)) + noise, SIDE)
        rows[v]["x"] = max(x, 1) if surplus > 0 else min(x, 0) if surplus < 0 else x
        mixed[v] = UNIT * surplus


@kernel
def add_edges(rows: Rows, tails: Counts, heads: Counts) -> int:
    """Add each edge's dual value, and each end's position, at its ends. Returns the edges cut."""
    cut = 0
    for edge in range(len(tails)):
        later = min(edge + AHEAD, len(tails) - 1)
        prefetch(rows, tails[later])
        prefetch(rows, heads[later])
        tail, head = rows[np.uint64(tails[edge])], rows[np.uint64(heads[edge])]
        z = _clip(np.int64(tail["potential"]) + np.int64(head["potential"]), UNIT)
        tail["z_sum"] += z
        head["z_sum"] += z
        tail["x_sum"] += head["x"]
        head["x_sum"] += tail["x"]
        cut += int((tail["x"] > 0) & (head["x"] <= 0))
    return cut


@kernel
def mix_norms(rows: Rows, degrees: Degrees, mixed: Counts) -> Counts:
    """Eight times the 1-norm that the mix would have, for each of SHARES."""
    norms = np.zeros(len(SHARES), dtype=np.int64)
    for v in range(len(rows)):
        change = UNIT * _surplus(degrees, v) - rows[v]["z_sum"] - mixed[v]
        for place in range(len(SHARES)):
            norms[place] += abs(8 * mixed[v] + SHARES[place] * change)
    return norms


@kernel
def step_dual(
    rows: Rows, degrees: Degrees, mixed: Counts, velocities: Velocities, share: int, step: int
) -> tuple[int, int]:
    """Mix in the residuals, and move the potentials for round `step`, which counts from 1.

    Returns the mix's 1-norm, and the eighths that rounding it down has lost.
    """
    momentum, quarters = UNIT * (step - 1) // (step + 2), 6 if step == 1 else 5
    norm = lost = 0
    for v in range(len(rows)):
        row = rows[v]
        residual = UNIT * _surplus(degrees, v) - row["z_sum"]
        eighths = (8 - share) * mixed[v] + share * residual
        mixed[v] = eighths >> 3
        norm, lost = norm + abs(mixed[v]), lost + (eighths & 7)
        push = _quotient(quarters * residual, 4 * _degree(degrees, v))
        velocities[v] = _clip(((np.int64(velocities[v]) * momentum) >> 16) + push, _LARGEST)
        row["potential"] = _clip(np.int64(row["potential"]) + velocities[v], _LARGEST)
        row["z_sum"] = 0
    return norm, lost


@kernel
def step_cut(rows: Rows, degrees: Degrees, spring: int) -> None:
    """Pull each position towards its better side, against a spring, between walls at ±1."""
    for v in range(len(rows)):
        row, degree = rows[v], _degree(degrees, v)
        force = _quotient(SIDE * _surplus(degrees, v) - row["x_sum"], degree)
        x = np.int64(row["x"])
        drift = row["drift"] + ((_GAINS[min(degree, 16)] * force) >> 8) - ((spring * x) >> 16)
        row["x"] = _clip(x + drift, SIDE)
        row["drift"] = drift * int(abs(x + drift) < SIDE)
        row["x_sum"] = 0
