"""HiGHS models built straight from sparse matrices, which is far quicker than through PuLP."""

import time
from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array


def maximizer(costs: NDArray[np.int64]) -> Any:
    """A silent model that maximises costs·x over the unit cube."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.addVars(len(costs), np.zeros(len(costs)), np.ones(len(costs)))
    highs.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs.astype(float))
    highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
    return highs


def add_rows(highs: Any, rows: "csr_array[np.int64]", limits: NDArray[np.int64]) -> None:
    """Require rows·x ≤ limits."""
    unbounded = np.full(len(limits), -highspy.kHighsInf)
    matrix = rows.indptr.astype(np.int32), rows.indices.astype(np.int32), rows.data.astype(float)
    highs.addRows(len(limits), unbounded, limits.astype(float), rows.nnz, *matrix)


def run_until(highs: Any, deadline: float) -> Any:
    """Run the model, and return its status. HiGHS may overrun the deadline."""
    # Its limit counts the time of the model's earlier runs too.
    highs.setOptionValue("time_limit", highs.getRunTime() + max(0, deadline - time.monotonic()))
    highs.run()
    return highs.getModelStatus()
