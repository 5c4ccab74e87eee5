"""Solving the core that peeling leaves, and carrying its cut and its proof to the whole graph."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from dicut_streaming.edges import Counts
from dicut_streaming.parts.relaxation.kernels import UNIT
from dicut_streaming.solving.answer import Answer
from dicut_streaming.solving.by_passes.peeling import Peeled
from dicut_streaming.solving.by_passes.remainder import Remainder
from dicut_streaming.solving.certificates.evidence import Evidence, evidence_of
from dicut_streaming.solving.combined import best_cut
from dicut_streaming.solving.ledger import Standing
from dicut_streaming.solving.signed import Sides

# What the core and the steps that reduced it still take while it is bounded.
HELD_PER_EDGE = 150
HELD_PER_VERTEX = 400


def finish(
    peeled: Peeled,
    seconds: float,
    seed: int = 0,
    watch: Callable[[int, int], None] = lambda size, upper: None,
    stopped: Callable[[], bool] = lambda: False,
) -> Answer:
    """The better of what the passes found and what their core gives.

    >>> from dicut_streaming.edges import ArraySource
    >>> from dicut_streaming.solving.by_passes.peeling import peel
    >>> triangle = ArraySource([(0, 1), (1, 2), (2, 0)])
    >>> answer = finish(peel(triangle, 10_000, float("inf"), seed=0), seconds=60)
    >>> answer.size, answer.upper, answer.certified, answer.lp_bound
    (1, 1, 1, 1.5)
    """
    answer = Answer(
        graph=peeled,
        edges=peeled.edges,
        sides=peeled.sides,
        size=peeled.size,
        upper=peeled.upper,
        certified=peeled.certified,
        evidence=lambda: Evidence(peeled.certified, peeled.potentials, UNIT),
        lp_bound=None,
        notes=peeled.notes,
    )
    if not peeled.core:
        return answer
    core = _StandIn(peeled.core)

    def upper_from(found: Standing) -> int:
        # A vertex that the dual fixed is only known to be right in cuts that beat the passes' own.
        return min(peeled.upper, max(peeled.size, found.upper + core.shift))

    def report(found: Standing) -> None:
        watch(max(peeled.size, found.size + core.shift), upper_from(found))

    spare = peeled.spare - HELD_PER_EDGE * len(core.edges) - HELD_PER_VERTEX * len(core.places)
    found = best_cut(core.edges, seconds, seed, report, stopped, spare)
    answer = replace(answer, upper=upper_from(found), notes=found.notes)
    free_sides, size = core.lift(found.sides)
    if size > answer.size:
        sides = peeled.rounds > 0
        sides[peeled.core.vertices] = free_sides
        answer = replace(answer, sides=sides, size=size)
    if answer.size > answer.upper:
        raise AssertionError(f"a cut of {answer.size} beats the bound {answer.upper}")
    if peeled.by_dual or found.lp_bound is None:
        return answer
    answer = replace(answer, lp_bound=found.lp_bound + core.shift)
    if (certified := found.certified + core.shift) > answer.certified:
        return answer
    return replace(answer, certified=certified, evidence=lambda: _evidence(peeled, core, found))


class _StandIn:
    """A plain graph whose best cut has `shift` edges fewer than the remainder's.

    It has the vertices with an edge, and then a source and a sink, whose edges make the pulls. A
    pull that outweighs its vertex's edges decides its side, and is cut down to one that just does.
    """

    def __init__(self, left: Remainder) -> None:
        self.left = left
        self.places: Counts = np.unique(left.edges)
        self._inner, count = self.places.searchsorted(left.edges), len(self.places)
        out_degree, in_degree = (np.bincount(ends, minlength=count) for ends in self._inner.T)
        pull = np.clip(left.pull[self.places], -out_degree - 1, in_degree + 1)
        vertices, source, sink = np.arange(count), count, count + 1
        pulling = np.column_stack(
            [np.where(pull > 0, vertices, source), np.where(pull > 0, sink, vertices)]
        )
        self.edges = np.vstack([self._inner, pulling.repeat(abs(pull), axis=0), [(source, sink)]])
        gains = int(left.pull.sum(where=left.pull > 0))
        self.shift = left.offset + gains - int(abs(pull).sum()) - 1

    def lift(self, sides: Sides) -> tuple[Sides, int]:
        """The side of each free vertex, and the size of that cut in the whole graph."""
        free_sides = self.left.pull > 0
        free_sides[self.places] = sides[:-2]
        inside = np.count_nonzero(sides[self._inner[:, 0]] > sides[self._inner[:, 1]])
        return free_sides, self.left.offset + int(inside + self.left.pull.sum(where=free_sides))


def _evidence(peeled: Peeled, core: _StandIn, found: Standing) -> Evidence:
    """The core's evidence, under the peeled vertices, which outrank it in the order of fixing."""
    inner, numbers = evidence_of(found), core.left.vertices[core.places]
    top = int(np.abs(inner.potentials).max()) + int(np.abs(peeled.rounds).max()) + 1
    potentials = np.sign(peeled.rounds, dtype=np.int32)
    potentials *= top
    potentials -= peeled.rounds
    potentials[numbers] = inner.potentials[:-2]
    return Evidence(
        inner.upper + core.shift,
        potentials,
        slopes=np.column_stack([numbers[inner.slopes[:, :2]], inner.slopes[:, 2]]),
        free=numbers[inner.free],
        eliminated=numbers[inner.eliminated],
        pieces=[(numbers[vertices], proof) for vertices, proof in inner.pieces],
    )
