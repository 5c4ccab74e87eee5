"""Ties for visible types, the matrix M and its inverse, and the paper's Algorithm 3."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import combinations, product
from random import Random

from dicut_reference import distributions, edge_types, random_order, visibility, visibility_facts
from dicut_reference.graphs import ColoredGraph
from dicut_verification.proofs.coq.tie import Case, Tie, given, pairs

PATH = ColoredGraph.of([(0, 1), (1, 2), (3, 2), (3, 4)], [3, 2, 1, 2, 1])
DOUBLED = ColoredGraph.of([(0, 1), (0, 1), (2, 1), (2, 3)], [2, 3, 1, 2])
SQUARE = ColoredGraph.of([(0, 1), (1, 2), (2, 3), (3, 0)], [1, 2, 3, 2])
LONG = ColoredGraph.of([(0, 1), (1, 2), (2, 3), (0, 3), (3, 4), (5, 4), (5, 6), (6, 7)], [1, 2] * 4)


def neighborhood_cases() -> Iterator[Case]:
    rng, edges = Random("visible"), LONG.graph.edges
    for radius, _ in product((1, 2, 3), range(2)):
        stream = rng.sample(edges, len(edges))
        seen = [visibility.visible_neighborhood(stream, radius, root) for root in edges]
        ball = edge_types.edge_ball(LONG.graph, radius, edges[0])
        parts = [*(kept.edges for kept in seen), visibility_facts.induced_order(stream, ball)]
        yield (
            f"{given(LONG)} let stream := {pairs(stream)} in "
            "flat_map (fun H => map of_nat (length H :: write_edges H)) "
            f"(map (fun root => visible_neighborhood {radius} root stream) G "
            f"++ [induced stream (edge_ball G {radius} {edges[0]}%nat)])",
            [number for part in parts for number in (len(part), *sum(part, ()))],
        )


def disjoint_cases() -> Iterator[Case]:
    for radius, count in ((0, 3), (1, 2)):
        chosen = list(combinations(LONG.graph.edges, count))
        yield (
            f"{given(LONG)} map (fun roots => indicator (disjoint_balls {radius} G roots)) "
            f"[{'; '.join(map(pairs, chosen))}]",
            [int(visibility_facts.disjoint_balls(LONG.graph, radius, roots)) for roots in chosen],
        )


def matrix_cases() -> Iterator[Case]:
    """The diagonal of M, and M and its inverse applied to Local and to the number of edges."""
    functions = (edge_types.local, lambda kind: len(kind.edges))
    for colored, radius in product((PATH, DOUBLED, SQUARE), (1, 2, 3)):
        whole = edge_types.edge_type(colored.graph, colored.colors, radius, (0, 1), trimmed=True)
        column = visibility.visible_distribution(whole, radius)
        columns = (column, visibility.inverse_column(whole, radius))
        yield (
            f"{given(colored)} let T := edge_type true G chi {radius} (0, 1)%nat in "
            f"let column := visible_distribution {radius} T in "
            "probability column (fun V => same_type V T) :: flat_map (fun f => "
            f"[expect column f; inverse_column {radius} f T]) "
            "[local; fun V => of_nat (length (edges_of V))]",
            [column[whole], *(distributions.expectation(c, f) for f in functions for c in columns)],
        )


def estimate_cases() -> Iterator[Case]:
    """Algorithm 3's distance from the graph's visible distribution, over all types that occur."""
    for colored in (PATH, SQUARE):
        graph, colors = colored.graph, colored.colors
        truth = visibility.graph_visible_distribution(graph, colors, 2)
        stream = graph.edges[::-1]
        estimates = [random_order.visible_estimate(stream, colors, 2, t) for t in (1, 2, 3)]
        expected: list[Fraction | int] = [len(truth), edge_types.local_value(truth)]
        yield (
            f"{given(colored)} let law := graph_visible_distribution 2 G chi in "
            "let types := fold_right (fun T found => if existsb (same_type T) found then found "
            "else T :: found) [] (support law) in of_nat (length types) :: expect law local :: "
            "map (fun t => type_distance types (root_types 2 chi t (rev G)) law) (seq 1 3)",
            [*expected, *(distributions.total_variation(found, truth) for found in estimates)],
        )


_ESTIMATE = ("visible-distribution-estimate",)
_INDEPENDENT = ("independent-orderings", "independent-visible-types")
_MATRIX = (*_ESTIMATE, "independent-visible-types", "visibility-matrix-invertible")
_ALL = (*_MATRIX, "independent-orderings", "visible-type-invariance", "visible-type-locality")
_tie = partial(Tie, imports=("Definitions.Machine", "Definitions.Visibility"))

TIES = (
    _tie(name="visible neighbourhoods", supports=_ALL, cases=neighborhood_cases),
    _tie(name="disjoint balls", supports=_INDEPENDENT, cases=disjoint_cases),
    _tie(name="the matrix M", supports=_MATRIX, cases=matrix_cases),
    _tie(
        name="Algorithm 3", supports=(*_ESTIMATE, "independent-visible-types"), cases=estimate_cases
    ),
)
