"""The plain integer program and its relaxation, through PuLP and HiGHS.

max Σ z_uv,  where z_uv ≤ x_u and z_uv ≤ 1 − x_v for each edge u → v.
"""

from collections import Counter
from typing import Any

import highspy
import pulp
from numpy.typing import ArrayLike

from dicut_verification.oracles.cuts import Cut, UnsolvedError, as_edges, counted_cut


def with_ilp(edges: ArrayLike, time_limit: float | None = None) -> Cut:
    """A largest cut. Raises UnsolvedError unless HiGHS has proved it within `time_limit` seconds.

    >>> with_ilp([(0, 1), (1, 2), (2, 0)]).size
    1
    """
    problem, is_source = _program(edges, pulp.LpInteger)
    if not is_source:
        return Cut(0, frozenset())
    _run(problem, time_limit)
    sources = frozenset(vertex for vertex, x in is_source.items() if x.value() > 0.5)
    cut = counted_cut(edges, sources)
    # PuLP hands HiGHS the negated objective, to be minimised.
    bound = abs(problem.solverModel.getInfo().mip_dual_bound)
    if bound > cut.size + 0.5:
        raise UnsolvedError(f"HiGHS left a gap between {cut.size} and {bound}")
    return cut


def relaxation(edges: ArrayLike) -> float:
    """The optimum with each x in [0, 1], in edges and in floating point.

    >>> relaxation([(0, 1), (1, 2), (2, 0)])
    1.5
    """
    problem, is_source = _program(edges, pulp.LpContinuous)
    if not is_source:
        return 0.0
    _run(problem, None)
    return float(problem.objective.value())


def _program(edges: ArrayLike, category: str) -> tuple[Any, dict[int, Any]]:
    pairs = as_edges(edges)
    problem = pulp.LpProblem("dicut", pulp.LpMaximize)
    # PuLP 3.3 deprecates variables made apart from their problem, and 3.2 has no other kind.
    variable = getattr(problem, "add_variable", pulp.LpVariable)
    vertices = sorted(set(pairs.ravel().tolist()))
    is_source = {v: variable(f"x{index}", 0, 1, category) for index, v in enumerate(vertices)}
    terms: list[Any] = []
    for (tail, head), repeats in Counter(map(tuple, pairs.tolist())).items():
        is_cut = variable(f"z{len(terms)}", 0, 1)
        problem += is_cut <= is_source[tail]
        problem += is_cut <= 1 - is_source[head]
        terms.append(repeats * is_cut)
    problem += pulp.lpSum(terms)
    return problem, is_source


def _run(problem: Any, time_limit: float | None) -> None:
    # HiGHS's default relative gap would accept a cut that is short by one edge in 10,000.
    problem.solve(pulp.HiGHS(msg=False, gapRel=0, timeLimit=time_limit))
    # PuLP's own status says "optimal" after a time-out too.
    status = problem.solverModel.getModelStatus()
    if status != highspy.HighsModelStatus.kOptimal:
        raise UnsolvedError(f"HiGHS stopped: {problem.solverModel.modelStatusToString(status)}")
