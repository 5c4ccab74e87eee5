"""The graphs of networkx and igraph, and lists of edges that carry networkx's dictionaries."""

from collections.abc import Iterator, Mapping
from typing import Any

from dicut_streaming.reading.objects.attributed import Edge, refuse_namesakes
from dicut_streaming.reading.objects.frames import is_instance
from dicut_streaming.reading.objects.tables import spelled


def is_graph(graph: object) -> bool:
    return is_instance(graph, "networkx", "Graph") or is_instance(graph, "igraph", "Graph")


def graph_edges(graph: Any, name: str) -> Iterator[Edge]:
    if is_instance(graph, "networkx", "Graph"):
        refuse_namesakes(name, graph)
        edges = graph.edges(data=True)
    else:
        edges = _igraph_edges(graph)
    undirected = not graph.is_directed()
    return ((row, tail, head, data, undirected) for row, (tail, head, data) in enumerate(edges, 1))


def _igraph_edges(graph: Any) -> Iterator[tuple[object, object, dict[str, object]]]:
    """Vertices go by their names if each has its own, and otherwise by their numbers."""
    names = graph.vs["name"] if "name" in graph.vs.attributes() else []
    if len(set(map(spelled, names)) - {""}) < graph.vcount():
        names = range(graph.vcount())
    columns = {attribute: graph.es[attribute] for attribute in graph.es.attributes()}
    for row, (tail, head) in enumerate(graph.get_edgelist()):
        data = {key: values[row] for key, values in columns.items() if values[row] is not None}
        yield names[tail], names[head], data


def has_attributes(rows: object) -> bool:
    """Whether these are rows as from `graph.edges(data=True)`."""
    return isinstance(rows, list | tuple) and all(
        isinstance(row, tuple | list) and len(row) > 2 and isinstance(row[-1], Mapping)
        for row in rows
    )
