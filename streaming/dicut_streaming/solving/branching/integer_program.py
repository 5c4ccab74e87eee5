"""The integer program of a signed graph's cuts, on top of its odd-cycle inequalities."""

import math
from collections.abc import Callable
from typing import Any

import highspy
import numpy as np
from scipy.sparse import coo_array

from dicut_streaming.solving.bounds.highs import add_rows, maximizer, run_until
from dicut_streaming.solving.bounds.tightening import CycleProgram
from dicut_streaming.solving.signed import Sides

# Cuts weigh even amounts, so HiGHS may drop a branch that cannot gain this much.
GAP = 1.0
# Allowed on top of its bound for its floating-point tolerances, per unit of total weight.
TOLERANCE = 1e-7


def branch(
    program: CycleProgram, start: Sides, deadline: float, found: Callable[[Sides], None]
) -> float:
    """Branch and bound from the cut `start`, passing better cuts to `found`.

    Returns a bound on the weight of every cut, which is infinite if HiGHS has none.
    """
    # A cut and its mirror image weigh the same, so one vertex can be pinned: best the heaviest.
    ends = np.concatenate([program.first, program.second])
    pinned = int(np.bincount(ends, np.tile(np.abs(program.weights), 2)).argmax())
    highs = _model(program, pinned)
    crossing = start[program.first] != start[program.second]
    values = np.concatenate([crossing, start != start[pinned]]).astype(np.float64)
    highs.setSolution(len(values), np.arange(len(values), dtype=np.int32), values)

    def report(columns: Any) -> None:
        sides = np.array(columns)[len(program.weights) :] > 0.5
        found(sides != sides[-1])

    highs.cbMipImprovingSolution.subscribe(lambda event: report(event.data_out.mip_solution))
    status = run_until(highs, deadline)
    info = highs.getInfo()
    has_cut = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    if has_cut:
        report(highs.getSolution().col_value)
    # Before its first node HiGHS has no bound, whatever the field holds.
    was_stopped = status == highspy.HighsModelStatus.kTimeLimit and info.mip_node_count > 0
    if not (has_cut and (status == highspy.HighsModelStatus.kOptimal or was_stopped)):
        return math.inf
    bound = max(info.mip_dual_bound, info.objective_function_value + GAP)
    return float(bound + 1e-3 + TOLERANCE * np.abs(program.weights).sum())


def _model(program: CycleProgram, pinned: int) -> Any:
    """A column y for each edge, and then a whole-number column x for each vertex."""
    edges, count = len(program.weights), program.count
    highs = maximizer(np.concatenate([program.weights, np.zeros(count, np.int64)]))
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("mip_abs_gap", GAP)
    vertices = np.arange(edges, edges + count, dtype=np.int32)
    highs.changeColsIntegrality(count, vertices, np.full(count, highspy.HighsVarType.kInteger))
    highs.changeColBounds(int(vertices[pinned]), 0, 0)
    add_rows(highs, program.rows, program.limits)
    _tie_edges_to_vertices(highs, program)
    return highs


def _tie_edges_to_vertices(highs: Any, program: CycleProgram) -> None:
    """y ≤ [x_u ≠ x_v] for an edge that is worth cutting, and y ≥ [x_u ≠ x_v] for the others."""
    edges = len(program.weights)
    sign = np.sign(program.weights)
    rows = np.tile(np.arange(edges), 3)
    columns = np.concatenate([np.arange(edges), edges + program.first, edges + program.second])
    for side, limits in ((1, sign + 1), (-1, 0 * sign)):
        entries = np.concatenate([sign, np.full(edges, side), side * sign])
        add_rows(highs, coo_array((entries, (rows, columns))).tocsr(), limits)
