"""The best cut of a small signed graph, by trying them all."""

import numpy as np
from scipy.sparse import csr_array

from dicut_streaming.solving.proofs import Bound, Enumerated
from dicut_streaming.solving.signed import Sides


def enumerated(graph: "csr_array[np.int64]") -> tuple[Sides, Bound]:
    """Tabulate the weight of all 2ⁿ cuts, doubling the table for each vertex but the last."""
    matrix = graph.toarray()
    weights = np.zeros(1, np.int64)
    for vertex, row in enumerate(matrix[:-1]):
        gains = row.sum(keepdims=True)
        for weight in row[:vertex]:
            gains = np.concatenate([gains, gains - 2 * weight])
        weights = np.concatenate([weights, weights + gains])
    best = int(weights.argmax())
    return best >> np.arange(len(matrix)) & 1 == 1, Bound(int(weights[best]), (Enumerated(),))
