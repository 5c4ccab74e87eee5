"""The largest cut by z3."""

from collections import Counter

import z3
from numpy.typing import ArrayLike

from dicut_verification.oracles.cuts import Cut, UnsolvedError, as_edges, counted_cut


def with_z3(edges: ArrayLike, effort: int = 0) -> Cut:
    """A largest cut: ask for a larger one until z3 finds that unsatisfiable.

    `effort` caps each query in z3's own resource units, and 0 means no cap.

    >>> with_z3([(0, 1), (1, 2), (2, 0)]).size
    1
    """
    pairs = as_edges(edges)
    best = Cut(0, frozenset())
    if not len(pairs):
        return best
    is_source = {vertex: z3.Bool(f"source_{vertex}") for vertex in pairs.ravel().tolist()}
    terms = [
        (z3.And(is_source[tail], z3.Not(is_source[head])), repeats)
        for (tail, head), repeats in Counter(map(tuple, pairs.tolist())).items()
    ]
    solver = z3.SolverFor("QF_FD")
    solver.set("rlimit", effort)
    while True:
        solver.add(z3.PbGe(terms, best.size + 1))
        answer = solver.check()
        if answer == z3.unsat:
            return best
        if answer != z3.sat:
            raise UnsolvedError(f"z3 gave up: {solver.reason_unknown()}")
        model = solver.model()
        sources = (vertex for vertex, flag in is_source.items() if z3.is_true(model[flag]))
        best = counted_cut(pairs, frozenset(sources))
