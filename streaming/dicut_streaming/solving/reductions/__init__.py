"""Exact steps that shrink a graph to its core."""
