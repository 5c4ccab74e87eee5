"""Cuts from the vectors of a relaxation."""

import numpy as np

from dicut_streaming.edges import Reals
from dicut_streaming.solving.search.annealing import Annealer
from dicut_streaming.solving.signed import Sides

# Only the cold end of annealing, which mends a cut without melting it.
STAGES = np.linspace(0.85, 1, 20).tolist()


def rounded(vectors: Reals, annealer: Annealer, rng: np.random.Generator) -> Sides:
    """Cut by a random hyperplane (Goemans and Williamson), and improve that nearby."""
    annealer.restart(vectors @ rng.standard_normal(vectors.shape[1]) > 0)
    annealer.cool(STAGES, len(vectors))
    while annealer.visit(len(vectors), temperature=0.0):
        pass
    return annealer.sides()
