"""Graphs, cuts, biases, and the bounds on them."""

from fractions import Fraction
from random import Random

from dicut_reference import biases, cuts, graph_facts, graphs, layered_sampling
from dicut_reference.graphs import ColoredGraph, Coloring, Edge, Graph
from dicut_reference.layered_sampling import Draw, Layers
from dicut_verification.checks.graphs import refused
from dicut_verification.checks.restated.domains import on_draws, on_graphs
from dicut_verification.engine.cases import Case
from dicut_verification.engine.kinds import restated, sides
from dicut_verification.instances.assorted import any_coloring, assignment, share
from dicut_verification.oracles.plain import cuts as plain

_LARGE = on_graphs(lambda colored, _: (colored.graph,))
_SOLVABLE = on_graphs(lambda colored, _: (colored.graph,), most=7)
_ASSIGNED = on_graphs(lambda colored, rng: (colored.graph, assignment(rng, colored.graph)))
_CENTERED = on_graphs(lambda c, rng: (c.graph, rng.randint(0, 9), rng.choice(c.graph.vertices)))
_RECOLORED = on_graphs(lambda colored, rng: (colored.graph, any_coloring(rng, colored.graph)))


def _built(edges: list[Edge], extra: list[int]) -> object:
    if refused(Graph.of, edges, extra):
        return None
    graph = Graph.of(edges, extra)
    return graph.vertices, graph.edges, refused(Graph, graph.vertices[1:], graph.edges)


def _plain_built(edges: list[Edge], extra: list[int]) -> object:
    vertices = sorted(set(extra).union(*edges))
    proper = all(len(set(edge)) == 2 for edge in edges)
    return (tuple(vertices), tuple(edges), plain.degree(edges, vertices[0]) > 0) if proper else None


def _edge_list(rng: Random) -> Case:
    edges = [(rng.randrange(7), rng.randrange(7)) for _ in range(rng.randint(1, 9))]
    return edges, rng.sample([-1, 3, 9], rng.randrange(3))


def _degrees(graph: Graph) -> object:
    counts = graphs.in_degree, graphs.out_degree, graphs.degree
    return [[count(graph, v) for count in counts] for v in graph.vertices], graphs.max_degree(graph)


def _plain_degrees(graph: Graph) -> object:
    tails, heads = zip(*graph.edges, strict=True)
    rows = [[heads.count(v), tails.count(v), (tails + heads).count(v)] for v in graph.vertices]
    return rows, plain.max_degree(graph.edges)


def _colorings(graph: Graph, colors: Coloring) -> object:
    kept, greedy = graphs.drop_monochromatic(graph, colors), graphs.greedy_coloring(graph)
    dropped = graph_facts.monochromatic_share(graph, colors)
    return refused(ColoredGraph, graph, colors), kept.graph, kept.colors, dropped, greedy.colors


def _plain_colorings(graph: Graph, colors: Coloring) -> object:
    kept, greedy = plain.bichromatic(graph.edges, colors), dict.fromkeys(graph.vertices, 0)
    for v in graph.vertices:
        taken = {greedy[u] for u in plain.within(graph.edges, 1, [v])}
        greedy[v] = min(set(range(len(taken) + 1)) - taken)
    dropped = 1 - Fraction(len(kept), len(graph.edges))
    return dropped > 0, Graph(graph.vertices, tuple(kept)), colors, dropped, greedy


def _between(graph: Graph, output: Fraction, ratio: str) -> object:
    best = plain.max_value(graph.edges)
    return [(Fraction(ratio) * best, output), (output, best)]


def _oblivious(graph: Graph) -> dict[int, Fraction]:
    return {v: plain.oblivious(graph.edges, v) for v in graph.vertices}


def _tilted(graph: Graph, tilt: Fraction) -> object:
    total, half = plain.total_bias(graph.edges), Fraction(1, 2)
    x = {v: half + (tilt if plain.bias(graph.edges, v) > 0 else -tilt) for v in graph.vertices}
    return [(half**2 - tilt**2 + total * tilt * (1 + 2 * tilt), plain.value(graph.edges, x))]


def _relaxed(graph: Graph, x: dict[int, Fraction]) -> object:
    relaxed = sum(min(x[u], 1 - x[v]) for u, v in graph.edges) / Fraction(len(graph.edges))
    return [(plain.value(graph.edges, x), relaxed), (relaxed, 2 * plain.value(graph.edges, x))]


def _layered(graph: Graph, layers: Layers, draw: Draw) -> object:
    return [
        (
            layered_sampling.weight(graph, layers, draw, place),
            layered_sampling.seen_bias(graph, draw, u, place),
        )
        for place, (u, _) in enumerate(graph.edges)
    ]


def _plain_layered(graph: Graph, layers: Layers, draw: Draw) -> object:
    def at(place: int, tail: int, head: int) -> tuple[Fraction, Fraction]:
        def layer(a: int) -> list[Edge]:
            return [e for i, e in enumerate(graph.edges) if i != place and draw.depths[i] >= a]

        chance, classes = Fraction(1), []
        for v in (tail, head):
            full = [plain.degree(layer(a), v) >= layers.class_degree for a in range(layers.top + 1)]
            classes.append(max(0, sum(full) - 1))
            chance *= min(1, layers.rate * 2 ** classes[-1]) * (draw.first_layers[v] <= classes[-1])
        chance *= Fraction(draw.depths[place] >= min(classes), 2 ** min(classes))
        first = draw.first_layers[tail]
        return chance and 1 / chance, plain.bias([(tail, head), *layer(first) * 2**first], tail)

    return [at(place, *edge) for place, edge in enumerate(graph.edges)]


def _layered_case(colored: ColoredGraph, rng: Random) -> Case:
    graph, top = colored.graph, rng.randint(0, 4)
    firsts = {v: rng.randint(0, rng.randint(0, top + 1)) for v in graph.vertices}
    draw = Draw(firsts, [rng.randint(0, top) for _ in graph.edges])
    return graph, Layers(Fraction(1, rng.randint(1, 9)), top, rng.randint(1, 3)), draw


CHECKS = (
    restated("graph", _built, _plain_built, on_draws("lists of edges", _edge_list)),
    restated("degree", _degrees, _plain_degrees, _LARGE),
    restated("value", cuts.value, lambda graph, x: plain.value(graph.edges, x), _ASSIGNED),
    restated(
        "max-value",
        cuts.max_value,
        lambda graph: plain.max_value(graph.edges),
        on_graphs(lambda colored, _: (colored.graph,), most=11),
    ),
    restated(
        "induced-subgraph",
        graphs.induced_subgraph,
        lambda graph, kept: Graph(tuple(kept), tuple(plain.inside(graph.edges, kept))),
        on_graphs(lambda c, rng: (c.graph, [v for v in c.graph.vertices if rng.random() < 0.7])),
    ),
    restated(
        "ball",
        graphs.ball,
        lambda graph, radius, v: plain.within(graph.edges, radius, [v]),
        _CENTERED,
    ),
    restated(
        "ball-size",
        sides(graph_facts.ball_size),
        lambda graph, radius, v: [
            (
                len(plain.within(graph.edges, radius, [v])),
                2 * max(plain.max_degree(graph.edges), 2) ** radius,
            )
        ],
        _CENTERED,
    ),
    restated("colored-graph", _colorings, _plain_colorings, _RECOLORED),
    restated(
        "quarter-bound",
        sides(graph_facts.quarter_bound),
        lambda graph: [(Fraction(1, 4), plain.max_value(graph.edges))],
        _SOLVABLE,
    ),
    restated(
        "bias",
        lambda graph: ([biases.bias(graph, v) for v in graph.vertices], biases.total_bias(graph)),
        lambda graph: (
            [plain.bias(graph.edges, v) for v in graph.vertices],
            plain.total_bias(graph.edges),
        ),
        _LARGE,
    ),
    restated(
        "bias-ceiling",
        sides(biases.bias_ceiling),
        lambda graph: [(plain.max_value(graph.edges), (1 + plain.total_bias(graph.edges)) / 2)],
        _SOLVABLE,
    ),
    restated(
        "tilted-cut",
        sides(biases.tilted_cut),
        _tilted,
        on_graphs(lambda c, rng: (c.graph, share(rng) / 2), 12),
    ),
    restated(
        "gvv-ratio",
        sides(biases.gvv_ratio),
        lambda graph: _between(graph, max(plain.total_bias(graph.edges), Fraction(1, 4)), "2/5"),
        _SOLVABLE,
    ),
    restated(
        "cgv-ratio",
        sides(biases.cgv_ratio),
        lambda graph: _between(graph, plain.cgv(plain.total_bias(graph.edges)), "4/9"),
        _SOLVABLE,
    ),
    restated("oblivious-rule", biases.oblivious_assignment, _oblivious, _LARGE),
    restated(
        "oblivious-ratio",
        sides(biases.oblivious_ratio),
        lambda graph: _between(graph, plain.value(graph.edges, _oblivious(graph)), "0.485"),
        _SOLVABLE,
    ),
    restated("half-integral-rounding", sides(biases.half_integral_rounding), _relaxed, _ASSIGNED),
    restated("layered-weights", _layered, _plain_layered, on_graphs(_layered_case, most=8)),
)
