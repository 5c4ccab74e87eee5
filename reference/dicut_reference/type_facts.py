"""What is true of balls and types, and of the reduction from Max-DICUT to their distribution."""

from collections.abc import Callable, Collection, Iterator, Sequence
from fractions import Fraction

from dicut_reference.comparison import Comparison, at_least, at_most, equal
from dicut_reference.cuts import max_value
from dicut_reference.distributions import total_variation
from dicut_reference.edge_types import (
    TypeWeights,
    edge_ball,
    edge_type,
    edge_type_distribution,
    local,
    local_value,
    narrow,
)
from dicut_reference.graphs import (
    ColoredGraph,
    Coloring,
    Edge,
    Graph,
    ball,
    degree,
    drop_monochromatic,
    induced_subgraph,
    max_degree,
)
from dicut_reference.positions import pos
from dicut_reference.single_pass import single_pass_value
from dicut_spec import formulas
from dicut_spec.single_pass_constants import (
    Reduction,
    guaranteed_value,
    most_overlaps,
    overlap_bound,
)


def keeps_degrees(graph: Graph, sampled: Graph, vertices: Collection[int]) -> bool:
    return all(degree(sampled, w) == degree(graph, w) for w in vertices)


def vertex_ball_captured(
    graph: Graph, sample: frozenset[int], radius: int, v: int
) -> Iterator[Comparison]:
    """The ball is sampled ⇔ its inner vertices keep their degrees ⇔ it is unchanged in G[S]."""
    sampled = induced_subgraph(graph, sample)
    captured = ball(graph, radius, v) <= sample
    yield equal(keeps_degrees(graph, sampled, ball(sampled, radius - 1, v)), captured, "degrees")
    yield equal(ball(sampled, radius, v) == ball(graph, radius, v), captured, "same ball")


def edge_ball_captured(
    colored: ColoredGraph, sample: frozenset[int], radius: int, edge: Edge
) -> Iterator[Comparison]:
    """The same equivalence for an edge, whose type then survives the sampling."""
    graph, sampled = colored.graph, induced_subgraph(colored.graph, sample)
    captured = edge_ball(graph, radius, edge) <= sample
    core = edge_ball(sampled, radius - 1, edge)
    same_balls = all(ball(sampled, radius, end) == ball(graph, radius, end) for end in edge)
    yield equal(keeps_degrees(graph, sampled, core), captured, "degrees")
    yield equal(same_balls, captured, "same balls")
    if captured:
        seen, true = (edge_type(g, colored.colors, radius, edge) for g in (sampled, graph))
        yield equal(seen, true, "type")


def few_overlapping_balls(graph: Graph, radius: int) -> Iterator[Comparison]:
    """Two balls meet just when one edge has an end within 2ℓ of the other, and few edges do."""
    balls = {edge: edge_ball(graph, radius, edge) for edge in graph.edges}
    most = max_degree(graph)
    for edge, around in balls.items():
        meeting = [other for other in graph.edges if around & balls[other]]
        reach = edge_ball(graph, 2 * radius, edge)
        yield equal(meeting, [other for other in graph.edges if reach.intersection(other)])
        yield at_most(len(meeting), overlap_bound(most, radius), "overlaps")
        yield at_most(len(meeting), most_overlaps(most, radius), "a tree's overlaps")


def overlap_bound_suffices(max_degree: int, radius: int) -> Comparison:
    """Δ covers the full tree, at degrees and radii where that is too large to build."""
    return at_most(most_overlaps(max_degree, radius), overlap_bound(max_degree, radius), "overlaps")


def local_is_pos(colored: ColoredGraph, radius: int, trimmed: bool) -> Iterator[Comparison]:
    """Local gives each edge the value that pos gives it. This needs a radius of k."""
    x = pos(colored)
    for u, v in colored.graph.edges:
        seen = edge_type(colored.graph, colored.colors, radius, (u, v), trimmed=trimmed)
        yield equal(local(seen), formulas.edge_value(x[u], x[v]), f"Local at {u}→{v}")


def types_determine_value(colored: ColoredGraph, trimmed: bool) -> Iterator[Comparison]:
    """The mean of Local over the radius-k types is between maxval/2 and maxval."""
    k = max(colored.colors.values())
    mean = local_value(edge_type_distribution(colored.graph, colored.colors, k, trimmed=trimmed))
    best = max_value(colored.graph)
    yield from local_is_pos(colored, k, trimmed)
    yield at_least(mean, best / 2, "mean of Local")
    yield at_most(mean, best, "mean of Local")


def value_from_close_types(colored: ColoredGraph, estimate: TypeWeights) -> Iterator[Comparison]:
    """With ε the estimate's true error, the mean of Local less ε is in [maxval/2 − 2ε, maxval]."""
    k = max(colored.colors.values())
    epsilon = total_variation(estimate, edge_type_distribution(colored.graph, colored.colors, k))
    output, best = local_value(estimate) - epsilon, max_value(colored.graph)
    yield at_least(output, best / 2 - 2 * epsilon, "output")
    yield at_most(output, best, "output")


def trimming_keeps_inner_types(colored: ColoredGraph, radius: int) -> Iterator[Comparison]:
    """An edge's trimmed type of radius ℓ + 1 determines its induced type of radius ℓ."""
    for edge in colored.graph.edges:
        wider = edge_type(colored.graph, colored.colors, radius + 1, edge, trimmed=True)
        yield equal(narrow(wider, radius), edge_type(colored.graph, colored.colors, radius, edge))


def reduction_is_sound(
    graph: Graph, colors: Coloring, estimate_types: Callable[[Sequence[Edge]], TypeWeights]
) -> Iterator[Comparison]:
    """Under any colouring, the output is bounded by the edges dropped and the types' true error."""
    kept = drop_monochromatic(graph, colors).graph
    accuracy = Fraction(0)
    if kept.edges:
        truth = edge_type_distribution(kept, colors, max(colors.values()), trimmed=True)
        accuracy = total_variation(estimate_types(kept.edges), truth)
    output = single_pass_value(graph.edges, colors, estimate_types, accuracy)
    dropped, best = 1 - Fraction(len(kept.edges), len(graph.edges)), max_value(graph)
    yield at_least(output, guaranteed_value(best, dropped, accuracy), "output")
    yield at_most(output, best, "output")


def reduction_constants_suffice(epsilon: Fraction, best: Fraction) -> Iterator[Comparison]:
    """The colours and the accuracy give the ratio ½ − ε, with probability ⅘, if maxval ≥ ¼."""
    constants = Reduction(epsilon)
    least = guaranteed_value(best, constants.dropped_share, constants.accuracy)
    bad_coloring = 1 / (constants.dropped_share * constants.colors)
    yield at_least(least, (formulas.HALF - epsilon) * best, "guaranteed output")
    yield at_most(bad_coloring + constants.failure, Fraction(1, 5), "chance of failure")
