"""The checks of a `lemma`."""

from random import Random

from dicut_reference.graphs import ColoredGraph, Graph, greedy_coloring
from dicut_verification.engine.cases import Domain, Predicate
from dicut_verification.engine.kinds import Check, Context, on_graph
from dicut_verification.engine.ranging import ranged, space_of
from dicut_verification.instances.points.point import ALPHAS

_LISTED = (12_000, 300_000)
_WORK = (12_000, 200_000)
_DRAWS = 8


def graph_checks(name: str, predicate: Predicate, context: Context) -> list[Check]:
    space = space_of(predicate)
    if context.graph is not None:
        return [on_graph(name, predicate, lambda graph: _drawn_on(graph, space.names))]
    size = space.largest_listing(context.pick(*_LISTED))
    return ranged(name, predicate, up_to=(size, size), work=_WORK, renamings=True)


def _drawn_on(graph: Graph, names: tuple[str, ...]) -> Domain:
    rng, greedy, cases = Random(0), greedy_coloring(graph).colors, []
    for draw in range(1 if set(names) <= {"graph"} else _DRAWS):
        palette = rng.sample(range(1, max(greedy.values()) + 1), max(greedy.values()))
        values = {
            "graph": graph,
            "colored": ColoredGraph(graph, {v: palette[c - 1] for v, c in greedy.items()}),
            "alpha": ALPHAS[draw % len(ALPHAS)],
            "x": {v: rng.randrange(2) for v in graph.vertices},
            "order": tuple(rng.sample(graph.edges, len(graph.edges))) if draw else graph.edges,
        }
        cases.append(tuple(values[name] for name in names))
    return Domain("your graph, with anything else drawn at random", cases)
