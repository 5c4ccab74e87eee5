"""Graphs that are Python objects, and typed columns."""
