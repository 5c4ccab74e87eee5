"""The largest directed cut of a graph in memory: exact solvers, LP bounds and their union."""
