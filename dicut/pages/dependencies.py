"""The statements, arranged as a dependency graph for each section of the paper."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

import networkx as nx

from dicut_spec.statements import Statement

# In the order shown. A subsection that is named here stands apart from its section.
_TITLES = {
    "1": "The main theorems",
    "3": "Graphs",
    "3.3": "Probability",
    "4": "From types to a value",
    "5": "One pass in any order",
    "6": "One pass in a random order",
    "7.1": "The fractional cut pos",
    "7": "Estimating pos in many passes",
    "": "Beyond the paper",
}

# Rows of ids, in which each statement is below all that it depends on.
Layers = list[list[str]]


@dataclass(frozen=True)
class Section:
    """`clusters` are the connected parts of the section's own dependencies.

    `lines` gives what each statement uses, less what it also reaches through another.
    """

    number: str
    title: str
    clusters: list[Layers]
    lines: dict[str, list[str]]


def sections(statements: Sequence[Statement]) -> list[Section]:
    groups: dict[str, list[Statement]] = {number: [] for number in _TITLES}
    for statement in statements:
        number = statement.place.section
        groups.setdefault(number if number in groups else number.partition(".")[0], []).append(
            statement
        )
    return [_section(number, members) for number, members in groups.items() if members]


def _section(number: str, statements: Sequence[Statement]) -> Section:
    ids = [statement.id for statement in statements]
    graph: nx.DiGraph[str] = nx.DiGraph()
    graph.add_nodes_from(ids)
    graph.add_edges_from((used, s.id) for s in statements for used in s.depends_on if used in ids)
    parts = sorted(nx.weakly_connected_components(graph), key=len, reverse=True)
    clusters = [_layers(graph, [id for id in ids if id in part]) for part in parts]
    direct = nx.transitive_reduction(graph)
    lines = {id: sorted(direct.predecessors(id)) for id in ids}
    return Section(number, _TITLES.get(number, ""), clusters, lines)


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
