"""The primal-dual method in exact arithmetic: a run of cuts, and a run of bounds on all cuts.

It is not in the paper. Each rounding of the streaming method is written out, so that the two can
be compared exactly. The graph has no vertex without an edge.
"""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import count
from math import ceil, floor, isqrt

from dicut_reference.graphs import Graph, degree

Values = Mapping[int, Fraction]

DUAL_GRID = Fraction(1, 2**16)
POSITION_GRID = Fraction(1, 2**14)
_LARGEST_POTENTIAL = 2**14
_SHARES = [Fraction(eighths, 8) for eighths in (0, 1, 2, 4, 6, 8)]


def residuals(graph: Graph, potentials: Values) -> Values:
    """What is left of each vertex's surplus, once each of its edges has taken its dual value."""
    left = {v: _surplus(graph, v) for v in graph.vertices}
    for u, v in graph.edges:
        taken = _clipped(potentials[u] + potentials[v], 1)
        left[u] -= taken
        left[v] -= taken
    return left


def dual_bound(graph: Graph, residual: Values) -> Fraction:
    """No cut has more edges, if `residual` is a convex mix of results of `residuals`.

    >>> cycle = Graph.of([(0, 1), (1, 2), (2, 0)])
    >>> dual_bound(cycle, residuals(cycle, dict.fromkeys(range(3), Fraction(0))))
    Fraction(3, 2)
    """
    return Fraction(len(graph.edges), 2) + _norm(residual) / 4


def upper_bounds(graph: Graph) -> Iterator[Fraction]:
    """A bound on the edges of any cut, after each pass."""
    potentials = velocity = dict.fromkeys(graph.vertices, Fraction(0))
    mixed = residual = residuals(graph, potentials)
    error = Fraction(0)
    for step in count(1):
        yield dual_bound(graph, mixed) + error / 4
        momentum = _down(Fraction(step - 1, step + 2), DUAL_GRID)
        pace = Fraction(3, 2) if step == 1 else Fraction(5, 4)
        velocity = {
            v: _clipped(
                _down(momentum * velocity[v], DUAL_GRID)
                + _down(pace * residual[v] / degree(graph, v), DUAL_GRID),
                _LARGEST_POTENTIAL,
            )
            for v in graph.vertices
        }
        potentials = {v: _clipped(potentials[v] + velocity[v], _LARGEST_POTENTIAL) for v in mixed}
        residual = residuals(graph, potentials)
        blends = {
            share: {v: (1 - share) * mixed[v] + share * residual[v] for v in mixed}
            for share in _SHARES
        }
        share, blend = min(blends.items(), key=lambda pair: _norm(pair[1]))
        mixed = {v: _down(blend[v], DUAL_GRID) for v in blend}
        lost = sum(blend[v] - mixed[v] for v in blend)
        error = ceil(((1 - share) * error + lost) / DUAL_GRID) * DUAL_GRID


def cuts(graph: Graph, noise: Values) -> Iterator[frozenset[int]]:
    """The sources of the cut that each pass after the first one counts."""
    x = {v: _first_position(graph, v, noise[v]) for v in graph.vertices}
    drift = dict.fromkeys(graph.vertices, Fraction(0))
    for step in count(1):
        yield frozenset(v for v in x if x[v] > 0)
        spring = _down(Fraction(3, 4) * Fraction(24, 25) ** step, DUAL_GRID)
        for v in graph.vertices:
            drift[v] += _pull(graph, v, x) - _down(spring * x[v], POSITION_GRID)
        x = {v: _clipped(x[v] + drift[v], 1) for v in x}
        drift = {v: drift[v] if abs(x[v]) < 1 else Fraction(0) for v in x}


def _first_position(graph: Graph, v: int, noise: Fraction) -> Fraction:
    surplus = _surplus(graph, v)
    x = _clipped(_down(3 * surplus / degree(graph, v), POSITION_GRID) + noise, 1)
    if surplus > 0:
        return max(x, POSITION_GRID)
    return min(x, Fraction(0)) if surplus < 0 else x


def _pull(graph: Graph, v: int, x: Values) -> Fraction:
    """1.5·min(degree^¼, 2) times what each of v's edges would gain, on average, if v rose."""
    gain = _surplus(graph, v) - sum(x[u] for u in (*graph.in_neighbors[v], *graph.out_neighbors[v]))
    fourth_power = Fraction(3, 2) ** 4 * min(degree(graph, v), 2**4)
    pace = Fraction(isqrt(isqrt(floor(fourth_power * 256**4))), 256)
    return _down(pace * _down(gain / degree(graph, v), POSITION_GRID), POSITION_GRID)


def _surplus(graph: Graph, v: int) -> Fraction:
    return Fraction(len(graph.out_neighbors[v]) - len(graph.in_neighbors[v]))


def _norm(values: Values) -> Fraction:
    return sum(map(abs, values.values()), Fraction(0))


def _clipped(value: Fraction, limit: int) -> Fraction:
    return max(Fraction(-limit), min(value, Fraction(limit)))


def _down(value: Fraction, grid: Fraction) -> Fraction:
    return floor(value / grid) * grid
