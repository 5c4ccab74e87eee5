"""Ties for balls, types, and the algorithm that estimates one type's mass."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import product
from random import Random

from dicut_reference import adversarial, edge_types, graph_facts, graphs
from dicut_reference.graphs import ColoredGraph, Graph
from dicut_spec import single_pass_constants as constants
from dicut_verification.proofs.coq.tie import Case, Tie, given, naturals, pairs, rational

# Small components with twins and near twins: a reversed edge, a doubled one, another colour.
_EDGES = [(0, 1), (1, 2), (5, 3), (3, 4), (6, 7), (8, 7), (9, 10), (9, 10), (10, 11), (12, 13)]
TWINS = ColoredGraph.of([*_EDGES, (13, 14)], [1, 2, 3, 2, 3, 1, 1, 2, 3, 1, 2, 3, 1, 2, 1])
# The edge 2→3 joins two vertices on the rim of the radius-1 ball of 0→1.
SQUARE = ColoredGraph.of([(0, 1), (1, 2), (2, 3), (0, 3), (3, 4), (4, 5)], [1, 2, 3, 2, 1, 3])
CHAIN = ColoredGraph.of([(0, 1), (2, 1), (2, 3), (3, 4), (4, 2), (4, 5)], [4, 3, 2, 1, 3, 2])
PAIRS = ColoredGraph.of([(0, 1), (2, 3), (5, 4), (6, 7), (8, 9), (10, 9)], [1, 2] * 5 + [1])
PATH = ColoredGraph.of([(0, 1), (1, 2)], [1, 2, 1])


def _ends(graph: Graph) -> list[int]:
    return [end for edge in graph.edges for end in edge]


def ball_cases() -> Iterator[Case]:
    rng = Random("balls")
    for colored, radius in ((SQUARE, 0), (SQUARE, 1), (CHAIN, 2), (TWINS, 1)):
        graph, n = colored.graph, len(colored.colors)
        sample = rng.sample(graph.vertices, n - 2)
        balls = [graphs.ball(graph, radius, v) for v in graph.vertices]
        balls += (around := [edge_types.edge_ball(graph, radius, edge) for edge in graph.edges])
        yield (
            f"{given(colored)} map of_nat (flat_map (fun vs => length vs :: "
            f"filter (fun v => member v vs) (seq 0 {n})) "
            f"(map (ball G {radius}) (seq 0 {n}) ++ map (edge_ball G {radius}) G) "
            f"++ map (degree G) (seq 0 {n}) ++ map (fun e => length (overlapping G {radius} e)) G "
            f"++ overlap_bound 2 {radius} :: write_edges (induced G {naturals(sample)}))",
            [
                *(number for ball in balls for number in (len(ball), *sorted(ball))),
                *(graphs.degree(graph, v) for v in graph.vertices),
                *(sum(bool(ball & other) for other in around) for ball in around),
                constants.overlap_bound(2, radius),
                *_ends(graphs.induced_subgraph(graph, sample)),
            ],
        )


def share_cases() -> Iterator[Case]:
    rng = Random("shares")
    for graph in (SQUARE.graph, TWINS.graph):
        colors = [rng.randint(1, 2) for _ in graph.vertices]
        yield (
            f"[monochromatic_share {pairs(graph.edges)} (fun v => nth v {naturals(colors)} O)]",
            [graph_facts.monochromatic_share(graph, colors)],
        )


def type_cases() -> Iterator[Case]:
    """Each type's size, number of edges and Local. The masses show which types are equal."""
    for colored, radius, trimmed in product((SQUARE, CHAIN), (1, 2), (False, True)):
        graph, colors = colored.graph, colored.colors
        kinds = [
            edge_types.edge_type(graph, colors, radius, e, trimmed=trimmed) for e in graph.edges
        ]
        expected: list[Fraction | int] = []
        for kind in kinds:
            expected += [edge_types.local(kind), kind.size, len(kind.edges)]
        yield (
            f"{given(colored)} flat_map (fun T => "
            "[local T; of_nat (type_size T); of_nat (length (edges_of T))]) "
            f"(map (edge_type {str(trimmed).lower()} G chi {radius}) G)",
            expected,
        )
    masses = edge_types.edge_type_distribution(TWINS.graph, TWINS.colors, 1)
    yield (
        f"{given(TWINS)} map (fun e => type_mass G chi 1 (edge_type false G chi 1 e)) G",
        [masses[edge_types.edge_type(TWINS.graph, TWINS.colors, 1, e)] for e in TWINS.graph.edges],
    )


def count_cases() -> Iterator[Case]:
    rng = Random("counts")
    for colored, radius, lost in ((SQUARE, 1, 1), (CHAIN, 1, 1), (TWINS, 1, 3), (TWINS, 2, 2)):
        graph, colors = colored.graph, colored.colors
        sample = rng.sample(graph.vertices, len(colors) - lost)
        counts = adversarial.captured_types(adversarial.sketch(graph.edges, sample), colors, radius)
        yield (
            f"{given(colored)} map (fun e => of_nat (type_count (sketch_of {naturals(sample)} G) "
            f"chi {radius} (edge_type false G chi {radius} e))) G",
            [counts[edge_types.edge_type(graph, colors, radius, edge)] for edge in graph.edges],
        )


def _drawn(sample: list[int], rate: Fraction) -> list[int]:
    return sample


def fixed_type_cases() -> Iterator[Case]:
    """Large values of ε make K exceed 1 on a small graph, so that the rate and the cap act."""
    for colored, epsilon, guess, n in (
        *((PAIRS, *sizes) for sizes in ((1, 4, 11), (1, 3, 11), (1, 2, 11), (16, 4, 11))),
        *((PAIRS, *sizes) for sizes in ((17, 4, 11), (31, 4, 21), (32, 4, 22), (64, 5, 22))),
        *((PATH, 80, 2, n) for n in (3, 4)),
    ):
        graph, colors, delta = colored.graph, colored.colors, Fraction(1, 2)
        target = edge_types.edge_type(graph, colors, 1, (0, 1))
        sample = [v for v in graph.vertices if v != 7]
        sampling = constants.Sampling(2, 1, Fraction(epsilon), delta)
        attempt = adversarial.fixed_type(
            graph.edges, colors, target, guess, n, sampling, partial(_drawn, sample)
        )
        rate, fixed = sampling.rate(guess, target.size), f"2 1 {epsilon} {rational(delta)}"
        yield (
            f"{given(colored)} let T := edge_type false G chi 1 (0, 1)%nat in "
            f"let sampled := {naturals(sample)} in let p := rate {fixed} {guess} (type_size T) in "
            f"[p; thinning {fixed} {guess}; least_vertices {fixed} (type_size T); "
            f"failure_bound 2 1 {epsilon} p (type_size T) (length G); of_nat (length (held "
            f"(sketch_of sampled (edges_read {fixed} {n} {guess} T G sampled))))] ++ match "
            f"fixed_type {fixed} {n} {guess} chi T G sampled with Some y => [y] | None => [] end",
            [
                rate,
                sampling.thinning(guess),
                sampling.least_vertices(target.size),
                sampling.failure_bound(rate, target.size, len(graph.edges)),
                attempt.stored_edges,
                *([] if attempt.output is None else [attempt.output]),
            ],
        )


_ACCURACY = ("fixed-type-accuracy",)
_COUNTS = (*_ACCURACY, "fixed-type-count")
_TYPES = (*_COUNTS, "edge-ball-captured", "types-determine-value", "value-from-close-types")
_BALLS = (*_TYPES, "induced-twice", "ball-size", "vertex-ball-captured", "few-overlapping-balls")
_tie = partial(
    Tie, imports=("Definitions.Machine", "Definitions.Coloring", "Definitions.VertexSampling")
)

TIES = (
    _tie(name="balls", supports=_BALLS, cases=ball_cases),
    _tie(name="the monochromatic share", supports=("random-coloring",), cases=share_cases),
    _tie(name="edge types", supports=_TYPES, cases=type_cases),
    _tie(name="the count of a type", supports=_COUNTS, cases=count_cases),
    _tie(name="the fixed-type algorithm", supports=_ACCURACY, cases=fixed_type_cases),
)
