"""What the solver has found, as the steps of a certificate."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array, triu

from dicut_streaming.edges import Counts
from dicut_streaming.solving.ledger import Ledger, Standing
from dicut_streaming.solving.proofs import Proof
from dicut_streaming.solving.reductions.roof import Roof
from dicut_streaming.solving.signed import Edges, Sides


@dataclass(frozen=True)
class Evidence:
    """The proof that no cut has more than `upper` edges. Vertices are numbered from 0.

    `potentials` are in units of 1/`unit`, and mean nothing at the `free` vertices.
    """

    upper: int
    potentials: NDArray[np.signedinteger]
    unit: int = 1
    slopes: Counts = field(default_factory=lambda: np.zeros((0, 3), np.int64))
    free: Counts = field(default_factory=lambda: np.zeros(0, np.int64))
    eliminated: Counts = field(default_factory=lambda: np.zeros(0, np.int64))
    pieces: list[tuple[Counts, Proof]] = field(default_factory=list)


def evidence_of(standing: Standing) -> Evidence:
    """The evidence for `standing.certified`: from the core, the LP, or the degrees alone."""
    if standing.ledger and standing.ledger.certified == standing.certified:
        return _from_core(standing.edges, standing.ledger)
    if roof := standing.roof:
        slopes = _slopes(standing.edges, roof, np.abs(roof.ranks) <= 1)
        return Evidence(standing.certified, roof.ranks, slopes=slopes)
    return Evidence(standing.certified, np.zeros(len(standing.sides), np.int64))


def _from_core(edges: Edges, ledger: Ledger) -> Evidence:
    core = ledger.core
    free = np.flatnonzero(core.roof.halves == 1)
    pieces = np.split(free[core.kept[:-1]], core.starts[1:])[:-1]
    return Evidence(
        ledger.certified,
        core.roof.ranks,
        slopes=_slopes(edges, core.roof, np.abs(core.roof.ranks) == 1),
        free=free,
        eliminated=free[[vertex for vertex, _ in core.steps]],
        pieces=[(vertices, ledger.proof_of(piece)) for piece, vertices in enumerate(pieces)],
    )


def _slopes(edges: Edges, roof: Roof, among: Sides) -> Counts:
    """The flow both ways less the number of edges, for pairs that the ranks do not decide."""
    pairs = np.concatenate([roof.flows[:, :2], edges])
    amounts = np.concatenate([roof.flows[:, 2], np.full(len(edges), -1)])
    first, second = pairs.T
    wanted = among[first] & among[second] & (roof.ranks[first] == -roof.ranks[second])
    places = first[wanted], second[wanted]
    one_way = coo_array((amounts[wanted], places), shape=(len(among),) * 2).tocsr()
    sums = triu(one_way + one_way.T, format="coo")
    return np.column_stack([sums.row, sums.col, sums.data]).astype(np.int64)
