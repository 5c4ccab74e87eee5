"""One peer on one graph: given NAME EDGES.npy SECONDS, this prints its cut, bound and seconds.

Each runs in a process of its own, since OR-Tools and highspy bring clashing builds of HiGHS.
All get one model: max Σ out(v)·x_v − Σ w·y, with y ≥ x_u + x_v − 1 for each pair joined by w edges.
"""

import json
import math
import os
import sys
import time

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.int64]
# Each vertex's value, a bound, and the seconds spent once the model was built.
Outcome = tuple[list[float], float, float]

CORES = os.cpu_count() or 1


def highs(gains: Numbers, pairs: Numbers, weights: Numbers, limit: float) -> Outcome:
    import highspy

    model, count, rows = highspy.Highs(), len(gains), len(pairs)
    options = {"output_flag": False, "mip_rel_gap": 0.0, "threads": CORES, "time_limit": limit}
    for name, value in options.items():
        model.setOptionValue(name, value)
    every = np.arange(count + rows, dtype=np.int32)
    model.addVars(len(every), np.zeros(len(every)), np.ones(len(every)))
    model.changeColsCost(len(every), every, np.concatenate([gains, -weights]).astype(float))
    model.changeColsIntegrality(len(every), every, np.ones(len(every), np.uint8))
    model.changeObjectiveSense(highspy.ObjSense.kMaximize)
    columns = np.column_stack([pairs, every[count:]]).astype(np.int32).ravel()
    matrix = 3 * every[:rows], columns, np.tile([1.0, 1.0, -1.0], rows)
    model.addRows(rows, np.full(rows, -np.inf), np.ones(rows), 3 * rows, *matrix)
    model.run()
    return model.getSolution().col_value[:count], model.getInfo().mip_dual_bound, model.getRunTime()


def scip(gains: Numbers, pairs: Numbers, weights: Numbers, limit: float) -> Outcome:
    from pyscipopt import Model

    model = Model()
    model.hideOutput()
    model.setParam("limits/time", limit)
    x = [model.addVar(vtype="B", obj=gain) for gain in gains.tolist()]
    for (u, v), weight in zip(pairs.tolist(), weights.tolist(), strict=True):
        model.addCons(x[u] + x[v] - model.addVar(vtype="B", obj=-weight) <= 1)
    model.setMaximize()
    model.optimize()
    values = [model.getVal(each) if model.getNSols() else 0 for each in x]
    return values, model.getDualbound(), model.getSolvingTime()


def cp_sat(gains: Numbers, pairs: Numbers, weights: Numbers, limit: float) -> Outcome:
    from ortools.sat.python import cp_model

    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    x, y = ([model.new_bool_var("") for _ in each] for each in (gains, pairs))
    for (u, v), both in zip(pairs.tolist(), y, strict=True):
        model.add(x[u] + x[v] - both <= 1)
    model.maximize(cp_model.LinearExpr.weighted_sum(x + y, [*gains.tolist(), *(-weights).tolist()]))
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = limit, CORES
    # With few workers, its default would leave out the search that has the full LP and its cuts.
    solver.parameters.subsolvers.append("max_lp")
    started = time.perf_counter()
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return [0] * len(x), math.inf, limit
    return list(map(solver.value, x)), solver.best_objective_bound, time.perf_counter() - started


PEERS = {"HiGHS": highs, "SCIP": scip, "CP-SAT": cp_sat}

if __name__ == "__main__":
    edges = np.load(sys.argv[2])
    out_degrees = np.bincount(edges[:, 0], minlength=edges.max() + 1)
    merged = np.unique(np.sort(edges), axis=0, return_counts=True)
    values, bound, seconds = PEERS[sys.argv[1]](out_degrees, *merged, float(sys.argv[3]))
    sides = np.array(values) > 0.5
    cut = int(np.count_nonzero(sides[edges[:, 0]] > sides[edges[:, 1]]))
    print(json.dumps([cut, math.floor(min(bound, len(edges)) + 1e-4), seconds]))
