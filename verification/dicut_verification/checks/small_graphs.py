"""The domains and worked examples that the checks of pos and of its estimates share."""

from collections.abc import Iterator
from fractions import Fraction

from hypothesis import strategies as st

from dicut_reference.graphs import ColoredGraph
from dicut_verification.engine.cases import Case, Domain
from dicut_verification.engine.kinds import Context
from dicut_verification.instances import strategies
from dicut_verification.instances.enumeration import colored_multigraphs

ALPHAS = (Fraction(0), Fraction(1, 10), Fraction(1, 2), Fraction(1))
LARGER = "Hypothesis's coloured multigraphs, with up to 8 vertices and 16 edges"

# Vertex 2 has edges in all four parts, no two parts are alike, and its lower neighbours differ.
EXAMPLE = ColoredGraph.of(
    [(0, 2), (0, 2), (1, 2), (2, 1), (3, 2), (2, 3), (2, 3), (2, 3), (2, 3)], [1, 1, 2, 3]
)


def size(vertices: int, edges: int) -> str:
    return f"every multigraph with up to {vertices} vertices and {edges} edges"


def every_colored_graph(context: Context) -> Domain:
    """Pairs of a coloured graph and an α."""
    limits = context.pick((3, 4), (4, 5))

    def cases() -> Iterator[Case]:
        for colored in colored_multigraphs(*limits):
            yield from ((colored, alpha) for alpha in ALPHAS)

    return Domain(f"{size(*limits)}, every proper colouring, α in 0, 1/10, 1/2, 1", cases())


def larger_colored_graphs() -> st.SearchStrategy[Case]:
    return st.tuples(strategies.colored_graphs(), st.fractions(0, 2, max_denominator=10))
