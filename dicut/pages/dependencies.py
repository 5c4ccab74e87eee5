"""The statements, arranged as a dependency graph for each section of the paper."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

import networkx as nx

from dicut_spec.statements import Statement

_TITLES = {
    "1": "The main theorems",
    "3": "Graphs and probability",
    "4": "From types to a value",
    "5": "One pass in any order",
    "6": "One pass in a random order",
    "7": "Many passes",
    "": "Beyond the paper",
}

# Rows of ids, in which each statement is below all that it depends on.
Layers = list[list[str]]


@dataclass(frozen=True)
class Section:
    """`clusters` are the connected parts of the section's own dependencies."""

    number: str
    title: str
    clusters: list[Layers]


def sections(statements: Sequence[Statement]) -> list[Section]:
    numbers = sorted({_section(s) for s in statements}, key=lambda number: (not number, number))
    return [
        Section(n, _TITLES.get(n, ""), _clusters([s for s in statements if _section(s) == n]))
        for n in numbers
    ]


def _section(statement: Statement) -> str:
    return statement.place.section.partition(".")[0]


def _clusters(statements: Sequence[Statement]) -> list[Layers]:
    ids = [statement.id for statement in statements]
    graph: nx.DiGraph[str] = nx.DiGraph()
    graph.add_nodes_from(ids)
    graph.add_edges_from((used, s.id) for s in statements for used in s.depends_on if used in ids)
    parts = sorted(nx.weakly_connected_components(graph), key=len, reverse=True)
    return [_layers(graph, [id for id in ids if id in part]) for part in parts]


def _layers(graph: "nx.DiGraph[str]", ids: list[str]) -> Layers:
    """Each statement sits just above its first use, and near what it depends on."""
    order = list(nx.topological_sort(graph.subgraph(ids)))
    row: dict[str, int] = {}
    for id in order:
        row[id] = max((row[used] + 1 for used in graph.predecessors(id)), default=0)
    for id in reversed(order):
        row[id] = min((row[user] - 1 for user in graph.successors(id)), default=row[id])
    layers = [[id for id in ids if row[id] == number] for number in sorted(set(row.values()))]
    for sweep in (layers, layers[::-1], layers):
        for layer in sweep:
            across = {id: i - len(ids) / 2 for ids in layers for i, id in enumerate(ids, start=1)}
            pull = {
                id: fmean(across[n] for n in [id, *nx.all_neighbors(graph, id)]) for id in layer
            }
            layer.sort(key=pull.__getitem__)
    return layers
