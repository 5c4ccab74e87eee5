"""Solving a graph that does not fit: bound it by passes, and peel it down to a core that does."""
