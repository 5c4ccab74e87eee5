"""Checks on reservoir roots, the algorithm for which Coq proves Theorem 1.2."""

from itertools import product

from dicut_reference import reservoir_roots
from dicut_reference.reservoir_roots_facts import reservoir_roots_are_unbiased, weights_are_unbiased
from dicut_verification.engine.cases import Domain
from dicut_verification.engine.kinds import Context, side_condition
from dicut_verification.engine.twins import edited
from dicut_verification.instances.enumeration import colorings, distinct_multigraphs
from dicut_verification.instances.type_instances import PATH


def _colored_graphs(context: Context) -> Domain:
    n, m = context.pick((3, 3), (4, 4))
    # On three vertices every edge touches the root, so none is left out of its region.
    graphs = [PATH.graph, *distinct_multigraphs(n, m)]
    return Domain(
        f"the weights of reservoir roots, over every order: every multigraph up to {n} vertices "
        f"and {m} edges, and a path of 3 edges, in any 3 colours",
        ((graph, colors) for graph in graphs for colors in colorings(graph, 3)),
    )


def _small_graphs(context: Context) -> Domain:
    n, m = context.pick((3, 2), (3, 3))
    return Domain(
        f"reservoir roots, over every order and all coins: every multigraph up to {n} vertices and "
        f"{m} edges, with 2 or 3 colours",
        product(distinct_multigraphs(n, m), (2, 3)),
    )


CHECKS = (
    side_condition("random-order-theorem", weights_are_unbiased, _colored_graphs).refuting(
        edited(
            "takes what a root sees at face value", reservoir_roots, " - partial) / law[whole]", ")"
        ),
        edited("stores every edge", reservoir_roots.grow, "if touches else", "if edge else"),
    ),
    side_condition(
        "random-order-theorem",
        reservoir_roots_are_unbiased,
        _small_graphs,
        [reservoir_roots.reservoir_roots, reservoir_roots.weight, reservoir_roots_are_unbiased],
    ).refuting(
        edited(
            "replaces a root too seldom",
            reservoir_roots.read_edge,
            "below(count)",
            "below(2 * count - 1)",
        ),
    ),
)
