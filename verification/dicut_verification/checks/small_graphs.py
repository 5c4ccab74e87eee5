"""The worked example that the checks of pos and of its estimates share."""

from dicut_reference.graphs import ColoredGraph

# Vertex 2 has edges in all four parts, no two parts are alike, and its lower neighbours differ.
EXAMPLE = ColoredGraph.of(
    [(0, 2), (0, 2), (1, 2), (2, 1), (3, 2), (2, 3), (2, 3), (2, 3), (2, 3)], [1, 1, 2, 3]
)


def size(vertices: int, edges: int) -> str:
    return f"every multigraph with up to {vertices} vertices and {edges} edges"
