"""Hypothesis strategies for graphs, colourings and orders, and the types that they give.

A `Graph` has `vertices` and `edges`, a tuple of (tail, head) pairs in stream order. A
`ColoredGraph` has `graph` and `colors`, a mapping from each vertex to its colour.
"""

from dicut_reference.graphs import ColoredGraph, Graph
from dicut_verification.instances.strategies import (
    assignments,
    colored_graphs,
    colorings,
    graphs,
    orders,
    proper_colorings,
)

__all__ = [
    "ColoredGraph",
    "Graph",
    "assignments",
    "colored_graphs",
    "colorings",
    "graphs",
    "orders",
    "proper_colorings",
]
