"""The errata of the adversarial-order algorithm, as written and as repaired."""

from dicut_reference import adversarial
from dicut_reference import adversarial_facts as facts
from dicut_reference.comparison import Comparison, at_most, equal
from dicut_reference.distributions import expectation
from dicut_reference.edge_types import edge_ball, edge_type
from dicut_reference.graphs import ColoredGraph, Graph
from dicut_spec.formulas import HALF
from dicut_verification.checks.adversarial import LONE_EDGE, MATCHING, attempt_on, matching_of
from dicut_verification.engine.kinds import (
    Reproduction,
    erratum,
)


def _small_guess_space() -> Reproduction:
    stream = [(2 * i, 2 * i + 1) for i in range(100_000)]
    everything = range(2 * len(stream))
    small = [g for g in adversarial.guesses(len(everything), 1) if MATCHING.thinning(g) <= 1]
    written = len(small) * len(stream)
    repaired = sum(
        adversarial.fixed_type(
            stream, {}, LONE_EDGE, guess, len(everything), MATCHING, lambda _: everything
        ).stored_edges
        for guess in small
    )
    allowed = round(len(everything) ** (3 / 4))
    return Reproduction(
        at_most(written, allowed, "edges stored, against n^(1−c)"),
        at_most(repaired, allowed, "edges stored, against n^(1−c)"),
        matching_of(4, 0),
        {"m (4 are drawn)": len(stream), "guesses with K ≤ 1": small},
    )


def _space_cap() -> Reproduction:
    # At the rate 1 the sample is every vertex, so one run gives the exact chance.
    least = int(MATCHING.least_vertices(LONE_EDGE.size))
    written, repaired = (
        int(attempt_on(64, 64, n, range(128)).output is None) for n in (128, least)
    )
    return Reproduction(
        at_most(written, MATCHING.delta, "chance of failure"),
        at_most(repaired, MATCHING.delta, "chance of failure"),
        matching_of(4, 0),
        {"m (4 are drawn)": 64, "p": MATCHING.rate(64, LONE_EDGE.size), "least n": least},
    )


def _rescaling() -> Reproduction:
    attempt = attempt_on(64, 64, 646, range(128))
    assert attempt.output is not None
    written = MATCHING.thinning(64) * attempt.stored_edges / 64
    return Reproduction(
        at_most(abs(written - 1), MATCHING.epsilon, "error"),
        at_most(abs(attempt.output - 1), MATCHING.epsilon, "error"),
        matching_of(4, 0),
        {
            "m (4 are drawn)": 64,
            "Kᵃ": MATCHING.thinning(64),
            "p": MATCHING.rate(64, 2),
            "output": written,
        },
    )


def _sampled_ball() -> Reproduction:
    path, sample, root = ColoredGraph.of([(0, 1), (1, 2)], [1, 2, 1]), frozenset([0, 1]), (0, 1)
    held = adversarial.sketch(path.graph.edges, sample)

    def matches_test(graph: Graph) -> Comparison:
        outcomes = held.captures(1, root), edge_ball(graph, 1, root) <= sample
        real, claimed = ("passes" if outcome else "fails" for outcome in outcomes)
        return equal(real, claimed, "the degree test, and what is claimed of it")

    types = {"type in G[S]": held.graph, "type in G": path.graph}
    shown = {name: edge_type(graph, path.colors, 1, root) for name, graph in types.items()}
    return Reproduction(matches_test(held.graph), matches_test(path.graph), path, shown)


def _multiplicity() -> Reproduction:
    double = ColoredGraph.of([(0, 1), (0, 1)], [1, 2])
    edges = double.graph.edges
    mean = expectation(
        facts.vertex_samples(double.graph.vertices, HALF),
        lambda s: adversarial.captured_types(
            adversarial.sketch(edges, s), double.colors, 1
        ).total(),
    )
    return Reproduction(
        equal(mean, HALF**2 * len(set(edges)), "mean of X"),
        equal(mean, HALF**2 * len(edges), "mean of X"),
        double,
    )


CHECKS = (
    erratum("small-guess-space", _small_guess_space),
    erratum("space-cap", _space_cap),
    erratum("rescaling", _rescaling),
    erratum("sampled-ball", _sampled_ball),
    erratum("multiplicity", _multiplicity),
)
