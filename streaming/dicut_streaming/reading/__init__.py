"""Every way of giving a graph, behind `open_graph` and `load_graph`."""

import io
import os
from collections.abc import Iterable, Mapping
from typing import Unpack

from dicut_spec.errors import InputError
from dicut_streaming.edges import EdgeSource
from dicut_streaming.reading.loading import LoadedGraph, load
from dicut_streaming.reading.objects.in_memory import in_memory, is_typed
from dicut_streaming.reading.options import GraphInput, Options, ReadOptions, checked
from dicut_streaming.reading.paths import File
from dicut_streaming.reading.source import Source

__all__ = ["GraphInput", "LoadedGraph", "ReadOptions", "load_graph", "open_graph"]


def open_graph(graph: GraphInput, **reading: Unpack[ReadOptions]) -> EdgeSource:
    """A source that streams the graph's edges, keeping nothing for each vertex.

    >>> source = open_graph([(1, 2), (2, 2)], directed=False)
    >>> [(batch.tails.tolist(), batch.heads.tolist()) for batch in source.batches()]
    [([1, 2], [2, 1])]
    """
    options = checked(reading)
    if isinstance(graph, EdgeSource):
        if options != Options():
            raise InputError("reading options do not apply to a graph that is already open")
        return graph
    if is_typed(graph):
        return Source([in_memory(graph, options)])
    if isinstance(graph, str | os.PathLike):
        return Source([File(graph, options)])
    if not isinstance(graph, Iterable) or isinstance(graph, Mapping | bytes | io.IOBase):
        raise InputError(
            f"cannot read a graph from an object of type {type(graph).__name__}; pass a path, a "
            "list of pairs, an array, a sparse matrix, a table, or a graph of networkx or igraph"
        )
    items = graph if isinstance(graph, tuple) else list(graph)
    paths = [os.fspath(item) for item in items if isinstance(item, str | os.PathLike)]
    if not items or len(paths) < len(items):
        return Source([in_memory(items, options)])
    if paths.count("-") > 1:
        raise InputError("standard input can be named only once")
    return Source([File(path, options) for path in paths])


def load_graph(graph: GraphInput, **reading: Unpack[ReadOptions]) -> LoadedGraph:
    """The graph in memory, with its exact labels.

    >>> loaded = load_graph([("port", 7), (7, 30)])
    >>> loaded.labels, loaded.edges.tolist()
    (['7', '30', 'port'], [[2, 0], [0, 1]])
    """
    return load(open_graph(graph, **reading))
