"""The best cut of a graph: reductions, search, bounds and branching."""
