"""The paper's objects, exact and slow, for stating lemmas and testing implementations.

Every number is an int or a Fraction. Vertices are ints, and an assignment maps each vertex to its
chance of being on the source side.

>>> triangle = ColoredGraph.of([(0, 1), (1, 2), (2, 0)], colors=[1, 2, 3])
>>> print(at_least(value(triangle.graph, pos(triangle)), max_value(triangle.graph) / 2))
1/4 ≥ 1/6
"""

from dicut_reference.biases import bias, total_bias
from dicut_reference.comparison import Comparison, at_least, at_most, equal, less_than
from dicut_reference.cuts import (
    Assignment,
    best_cut,
    boolean_assignments,
    cut_edges,
    max_value,
    value,
)
from dicut_reference.distributions import expectation, total_variation
from dicut_reference.edge_types import (
    EdgeType,
    all_types,
    edge_type,
    edge_type_distribution,
    local,
    local_value,
)
from dicut_reference.graphs import (
    ColoredGraph,
    Edge,
    Graph,
    ball,
    degree,
    drop_monochromatic,
    greedy_coloring,
    in_degree,
    induced_subgraph,
    max_degree,
    neighbors,
    out_degree,
)
from dicut_reference.positions import (
    EdgeParts,
    color_order,
    edge_parts,
    pos,
    pos_at_depth,
    upper_bound,
    vertex_quantities,
)
from dicut_reference.telescoping import pre
from dicut_reference.visibility import (
    graph_visible_distribution,
    visible_distribution,
    visible_neighborhood,
    visible_type,
)
from dicut_spec.arithmetic import absolute, maximum, quotient
from dicut_spec.formulas import Vertex, cutoff, position

__all__ = [
    "Assignment",
    "ColoredGraph",
    "Comparison",
    "Edge",
    "EdgeParts",
    "EdgeType",
    "Graph",
    "Vertex",
    "absolute",
    "all_types",
    "at_least",
    "at_most",
    "ball",
    "best_cut",
    "bias",
    "boolean_assignments",
    "color_order",
    "cut_edges",
    "cutoff",
    "degree",
    "drop_monochromatic",
    "edge_parts",
    "edge_type",
    "edge_type_distribution",
    "equal",
    "expectation",
    "graph_visible_distribution",
    "greedy_coloring",
    "in_degree",
    "induced_subgraph",
    "less_than",
    "local",
    "local_value",
    "max_degree",
    "max_value",
    "maximum",
    "neighbors",
    "out_degree",
    "pos",
    "pos_at_depth",
    "position",
    "pre",
    "quotient",
    "total_bias",
    "total_variation",
    "upper_bound",
    "value",
    "vertex_quantities",
    "visible_distribution",
    "visible_neighborhood",
    "visible_type",
]
