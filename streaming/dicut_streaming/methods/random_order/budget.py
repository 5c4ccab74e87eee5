"""How `random-order` spends a memory budget."""

import math
from dataclasses import dataclass

from dicut_spec.errors import InputError
from dicut_streaming.parts.method import RESERVED_BYTES

PAPER_ROOTS = 2048

_MOST_ROOTS = 1 << 15
_ROOTS_FOR_CONES = 1 << 13
_DEGREE_FOR_CONES = 4
_ROOT_BYTES = 114
_LOGGED_EDGE_BYTES = 38


@dataclass(frozen=True)
class RootBudget:
    """How many roots `random-order` takes, how far it follows them, and the room for that."""

    roots: int
    depth: int
    logged_per_root: int

    @property
    def nbytes(self) -> int:
        return RESERVED_BYTES + self.roots * _bytes_per_root(self.logged_per_root)


def cone_budget(
    memory: int, roots: int | None, depth: int | None, max_degree: int | None
) -> RootBudget:
    """Cones of depth 1 where enough roots fit to pay for their variance, and else of depth 0."""
    degree = max_degree or _DEGREE_FOR_CONES
    if depth is None:
        wanted = max(roots or 0, _ROOTS_FOR_CONES)
        affordable = RootBudget(wanted, 1, _logged(degree, 1, share=1 / 2)).nbytes <= memory
        depth = int(affordable and degree <= _DEGREE_FOR_CONES)
    logged = _logged(degree, depth, share=1 / 2) if depth else 0
    return _fitted(memory, roots, _MOST_ROOTS, depth, logged)


def ball_budget(memory: int, roots: int | None, radius: int, max_degree: int) -> RootBudget:
    """Room for the visible neighbourhoods of the paper's mode."""
    return _fitted(memory, roots, PAPER_ROOTS, radius - 1, _logged(max_degree, radius - 1, share=1))


def _logged(degree: int, depth: int, share: float) -> int:
    """The edges around a root, if each vertex leads on by a share of its other edges.

    More than 64 are of no use, since no larger neighbourhood is inverted.
    """
    reached = sum(2 * (share * (degree - 1)) ** step for step in range(min(depth, 8) + 1))
    return min(64, math.ceil(1 + reached * (degree - 1)))


def _bytes_per_root(logged: int) -> int:
    return _ROOT_BYTES + _LOGGED_EDGE_BYTES * logged


def _fitted(memory: int, roots: int | None, most: int, depth: int, logged: int) -> RootBudget:
    fitting = (memory - RESERVED_BYTES) // _bytes_per_root(logged)
    budget = RootBudget(roots or min(most, fitting), depth, logged)
    if budget.nbytes > memory:
        raise InputError(
            f"--roots {roots} needs {budget.nbytes} bytes here, and --memory gives {memory}: "
            f"raise it, or take at most {fitting} roots"
        )
    if budget.roots * (logged + 2) >= 2**30:
        raise InputError(f"--roots must be below {2**30 // (logged + 2)} here, not {roots}")
    return budget
