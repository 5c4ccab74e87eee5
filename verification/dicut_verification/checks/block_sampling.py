"""Checks on block sampling, the algorithm for which Coq proves Theorem 1.1."""

from itertools import pairwise, product

from dicut_reference import block_sampling, cones
from dicut_reference.block_sampling_facts import (
    block_sampling_is_unbiased,
    sample_shows_true_scores,
)
from dicut_reference.graphs import Graph
from dicut_verification.engine.cases import Domain
from dicut_verification.engine.kinds import Context, side_condition
from dicut_verification.engine.twins import edited, tightened
from dicut_verification.instances.enumeration import distinct_multigraphs


def _small_graphs(context: Context) -> Domain:
    n, m = context.pick((3, 2), (4, 4))
    return Domain(
        f"block sampling, over all its coins: every multigraph up to {n} vertices and {m} edges, "
        "with 2 or 3 colours and blocks of 2",
        product(distinct_multigraphs(n, m), (2, 3), [2]),
    )


def _paths(context: Context) -> Domain:
    n = context.pick(6, 9)
    directions = [((u, v), (v, u)) for u, v in pairwise(range(n))]
    rising = {v: v for v in range(n)}
    return Domain(
        f"block sampling's cones: every orientation of a path through {n} rising colours",
        ((Graph.of(edges), rising, 2) for edges in product(*directions)),
    )


CHECKS = (
    side_condition("adversarial-theorem", sample_shows_true_scores, _paths).refuting(
        edited("stores only the edges within the sample", block_sampling.is_stored, "any(", "all("),
        edited("cuts a cone off at the neighbours", cones.cone, "cone(graph, colors, u)", "{u}"),
    ),
    side_condition(
        "adversarial-theorem",
        block_sampling_is_unbiased,
        _small_graphs,
        [block_sampling.block_sampling, block_sampling.total_score, block_sampling_is_unbiased],
    ).refuting(
        edited("weighs every cone alike", block_sampling.total_score, "len(blocks)", "2"),
        tightened("mean score"),
    ),
)
