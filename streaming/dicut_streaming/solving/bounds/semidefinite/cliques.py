"""The search for cliques b whose vectors nearly cancel, and so break |Vᵀb|² ≥ 1.

A clique is a row of vertices numbered from 1, negated where b is −1, and padded with zeros.
"""

import numpy as np
from numpy.typing import NDArray

from dicut_streaming.compiled import approximate
from dicut_streaming.edges import Reals
from dicut_streaming.solving.bounds.semidefinite.descent import Numbers

WIDTH = 7
MIN_VIOLATION = 0.02
MAX_SWAPS = 6

# Fixed odd words, whose sum over a row tells it from others.
_TAGS = np.random.default_rng(0).integers(2**62, size=WIDTH) * 2 + 1


def violated(vectors: Reals, seeds: Numbers, known: Numbers, most: int) -> Numbers:
    """The worst new cliques that come of completing each seed, which has an even size."""
    coarse = vectors.astype(np.float32)
    cliques, squares = seeds.copy(), np.empty(len(seeds))
    _complete(coarse @ coarse.T.copy(), cliques, squares)
    order = np.argsort(squares)[: np.count_nonzero(squares < 1 - MIN_VIOLATION)]
    cliques = canonical(cliques[order])
    _, first = np.unique(np.concatenate([known, cliques]) @ _TAGS, return_index=True)
    first = np.sort(first) - len(known)
    found: Numbers = cliques[first[first >= 0][:most]]
    return found


def canonical(cliques: Numbers) -> Numbers:
    """Each row in falling order of vertex, and signed so that the first is positive."""
    rows = np.take_along_axis(cliques, np.argsort(-np.abs(cliques), axis=1), axis=1)
    return rows * np.sign(rows[:, :1])


def renamed(cliques: Numbers, multipliers: Reals, images: Numbers) -> tuple[Numbers, Reals]:
    """The cliques after a merge, less those that now hold a vertex twice. Equal ones add up."""
    rows = canonical(np.sign(cliques) * images[np.abs(cliques) - 1])
    sizes = np.abs(rows)
    whole = ~((sizes[:, 1:] == sizes[:, :-1]) & (sizes[:, 1:] > 0)).any(axis=1)
    _, first, group = np.unique(rows[whole] @ _TAGS, return_index=True, return_inverse=True)
    return rows[whole][first], np.bincount(group, multipliers[whole]).astype(np.float64)


def pair_seeds(pairs: NDArray[np.integer], rng: np.random.Generator) -> Numbers:
    """The pairs with random signs, each to be completed to a triangle."""
    seeds = np.zeros((len(pairs), WIDTH), np.int32)
    seeds[:, :2] = pairs * rng.choice([-1, 1], pairs.shape)
    return seeds


def grown_seeds(cliques: Numbers, count: int, rng: np.random.Generator) -> Numbers:
    """Each clique with a random vertex more, or two fewer and one more if it is full."""
    seeds, rows = cliques.copy(), np.arange(len(cliques))
    sizes = np.count_nonzero(cliques, axis=1)
    extra = rng.integers(1, count + 1, len(rows)) * rng.choice([-1, 1], len(rows))
    seeds[rows, np.where(sizes < WIDTH, sizes, rng.integers(WIDTH - 1, size=len(rows)))] = extra
    seeds[sizes == WIDTH, -1] = 0
    return seeds


@approximate
def _complete(gram: NDArray[np.float32], cliques: Numbers, squares: Reals) -> None:
    """Fill each row's first gap, and then swap its members in turn while |Vᵀb|² falls."""
    count = len(gram)
    along, sizes = np.empty(count, np.float32), np.empty(count, np.float32)
    # Floats that are not negative compare as their bits do, and whole numbers vectorise better.
    bits = sizes.view(np.int32)
    for row in range(len(cliques)):
        size = 1
        for k in range(count):
            along[k] = 0
        while cliques[row, size - 1]:
            j, sign = abs(cliques[row, size - 1]) - 1, np.float32(np.sign(cliques[row, size - 1]))
            for k in range(count):
                along[k] += sign * gram[j, k]
            size += 1
        place, unchanged = size - 1, 0
        for _ in range(1 if size == 3 else MAX_SWAPS * size):
            old = cliques[row, place]
            j, sign = max(0, abs(old) - 1), np.float32(np.sign(old))
            for k in range(count):
                along[k] -= sign * gram[j, k]
                sizes[k] = abs(along[k])
            for other in range(size):
                if other != place:
                    bits[abs(cliques[row, other]) - 1] = -1
            top = np.int32(-1)
            for k in range(count):
                top = max(top, bits[k])
            j = 0
            while bits[j] != top:
                j += 1
            sign = np.float32(-1 if along[j] > 0 else 1)
            for k in range(count):
                along[k] += sign * gram[j, k]
            cliques[row, place] = int(sign) * (j + 1)
            unchanged = unchanged + 1 if cliques[row, place] == old else 1
            place = (place + 1) % size
            if unchanged == size:
                break
        squares[row] = 0
        for place in range(size):
            squares[row] += np.sign(cliques[row, place]) * along[abs(cliques[row, place]) - 1]
