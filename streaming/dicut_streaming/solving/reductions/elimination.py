"""Vertices of a signed graph whose best side follows from their neighbors', taken out exactly.

Every cut of the signed graph weighs an even amount, and each step here keeps that so.
"""

import time
from collections import deque
from itertools import combinations, pairwise

import numpy as np
from scipy.sparse import csr_array

from dicut_streaming.solving.signed import Sides, undirected

Weights = dict[int, int]
# A vertex that was taken out, and the edges that decide its side.
Step = tuple[int, Weights]


def eliminate(
    graph: "csr_array[np.int64]", deadline: float
) -> tuple["csr_array[np.int64]", list[Step]]:
    """Isolate every vertex but the anchor that has three neighbors or one decisive edge.

    Any cut of the result, once restored, weighs the same plus a constant, and a best cut stays
    best. That holds too if the deadline cuts the work short.
    """
    neighbors, weights = graph.indices.tolist(), graph.data.tolist()
    rows = [
        dict(zip(neighbors[start:stop], weights[start:stop], strict=True))
        for start, stop in pairwise(graph.indptr.tolist())
    ]
    anchor = len(rows) - 1
    queue, seen = deque(range(anchor)), set(range(anchor + 1))
    steps = []
    while queue and time.monotonic() < deadline:
        vertex = queue.popleft()
        seen.remove(vertex)
        star = rows[vertex]
        if deciding := _take_out(rows, vertex):
            steps.append((vertex, deciding))
            queue.extend(neighbor for neighbor in star if neighbor not in seen)
            seen.update(star)
    return _matrix(rows), steps


def restore(sides: Sides, steps: list[Step]) -> Sides:
    """Put each vertex back, on the side that cuts more of its deciding edges."""
    chosen = sides.tolist()
    for vertex, deciding in reversed(steps):
        chosen[vertex] = sum(-w if chosen[other] else w for other, w in deciding.items()) > 0
    return np.array(chosen, dtype=np.bool_)


def _take_out(rows: list[Weights], vertex: int) -> Weights:
    """The edges that decide the vertex's side, or none if it has to stay."""
    star = rows[vertex]
    sizes = list(map(abs, star.values()))
    if star and 2 * max(sizes) >= sum(sizes):
        leader = list(star)[sizes.index(max(sizes))]
        _detach(rows, vertex)
        _merge_into(rows, star, leader)
        return {leader: star[leader]}
    if len(star) == 3:
        _detach(rows, vertex)
        _star_to_triangle(rows, star)
        return star
    return {}


def _merge_into(rows: list[Weights], star: Weights, leader: int) -> None:
    """An edge that outweighs all the others together is cut if positive, and else is not."""
    sign = -1 if star[leader] > 0 else 1
    for other, weight in star.items():
        if other != leader:
            _add(rows, leader, other, sign * weight)


def _star_to_triangle(rows: list[Weights], star: Weights) -> None:
    """Three edges among the neighbors can earn what the center would, up to a constant."""
    total = sum(star.values())
    # What the center gains when this neighbor is alone on its side, and not with the other two.
    alone = {other: (abs(total - 2 * weight) - abs(total)) // 2 for other, weight in star.items()}
    for first, second in combinations(star, 2):
        _add(rows, first, second, alone[first] + alone[second] - sum(alone.values()) // 2)


def _detach(rows: list[Weights], vertex: int) -> None:
    for other in rows[vertex]:
        del rows[other][vertex]
    rows[vertex] = {}


def _add(rows: list[Weights], first: int, second: int, weight: int) -> None:
    total = rows[first].pop(second, 0) + weight
    rows[second].pop(first, None)
    if total:
        rows[first][second] = rows[second][first] = total


def _matrix(rows: list[Weights]) -> "csr_array[np.int64]":
    entries = [(u, v, w) for u, row in enumerate(rows) for v, w in row.items() if u < v]
    first, second, weights = np.array(entries, dtype=np.int64).reshape(-1, 3).T
    return undirected(first, second, weights, len(rows))
