"""Graphs that are Python objects: pairs, arrays, sparse matrices, tables and networkx graphs."""

import hashlib
import sys
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence, Sized
from copy import deepcopy
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from dicut_spec.errors import InputError
from dicut_streaming.reading.objects.tables import (
    Column,
    arrow_values,
    spelled,
    table_columns,
    table_rows,
)
from dicut_streaming.reading.options import Options
from dicut_streaming.reading.rows.blocks import Log, Part, Reading, Rows
from dicut_streaming.reading.rows.cells import shown
from dicut_streaming.reading.rows.columns import Columns

Edge = tuple[object, object, Mapping[str, object]]


@dataclass
class InMemory(Part):
    """Rows that were converted once, so that later changes to the object cannot reach them."""

    name: str
    blocks: Sequence[Rows]
    log: Log

    def __post_init__(self) -> None:
        self.size = len(self.blocks)

    def rows(self, log: Log) -> Reading:
        vars(log).update(vars(deepcopy(self.log)))
        for block in self.blocks:
            log.done += 1
            yield replace(block, tails=block.tails.copy(), heads=block.heads.copy())

    def fingerprint(self) -> str:
        digest = hashlib.sha256()
        for block in self.blocks:
            for values in (block.tails, block.heads, block.weights, block.undirected):
                digest.update(b"" if values is None else np.asarray(values).tobytes())
        return digest.hexdigest()

    def split(self, count: int, alone: bool) -> Sequence[Part]:
        step = max(1, -(-len(self.blocks) // count))
        starts = range(0, len(self.blocks) or 1, step)
        return [replace(self, blocks=self.blocks[start : start + step]) for start in starts]


def in_memory(graph: Any, options: Options) -> InMemory:
    log = Log()
    if _is_instance(graph, "networkx", "Graph"):
        name, blocks = "the graph", _networkx_rows(graph, options, log)
    else:
        name, names, column = _as_table(graph, options, log)
        columns = table_columns(name, names, column, options, log)
        blocks = table_rows(name, column, columns, options, log)
    return InMemory(name, list(blocks), log)


def is_typed(graph: object) -> bool:
    """Whether an object is one of those whose items are not its edges."""
    return hasattr(graph, "shape") or _is_instance(graph, "networkx", "Graph")


def _is_instance(graph: object, module: str, *classes: str) -> bool:
    # An object of a library's class exists only once the library has been imported.
    library = sys.modules.get(module)
    return library is not None and isinstance(graph, tuple(getattr(library, c) for c in classes))


def _as_table(graph: Any, options: Options, log: Log) -> tuple[str, list[str], Any]:
    """A name for the object, the names of its columns, and a function that gives a column."""
    if _is_instance(graph, "pandas", "DataFrame"):
        names = [name if isinstance(name, str) else "" for name in graph.columns]
        return "the table", names, lambda index: graph.iloc[:, index].to_numpy()
    if _is_instance(graph, "pyarrow", "Table", "RecordBatch"):
        return "the table", graph.column_names, lambda index: arrow_values(graph.column(index))
    if _is_instance(graph, "scipy.sparse", "sparray", "spmatrix"):
        columns = _sparse_columns(graph, options, log)
        return "the matrix", ["row", "column", "weight"][: len(columns)], columns.__getitem__
    if hasattr(graph, "shape"):
        array = np.asarray(graph)
        if fields := array.dtype.names:
            return "the array", list(fields), lambda index: array[fields[index]].ravel()
        array = _edge_array(array, options)
        return "the array", [""] * array.shape[1], lambda index: array[:, index]
    columns = _list_columns(graph)
    return "the list", [""] * len(columns), columns.__getitem__


def _edge_array(array: Column, options: Options) -> Column:
    if array.size == 0:
        return array.reshape(0, 2)
    if array.ndim != 2:
        raise InputError(f"the array has shape {array.shape}, but edges need the shape (m, 2)")
    rows, width = array.shape
    if not options.columns and options.weight is None and width > 2 and rows in (2, width):
        meaning = "an edge in each column" if rows == 2 else "an adjacency matrix"
        remedy = "its transpose" if rows == 2 else "scipy.sparse.coo_array(array)"
        raise InputError(
            f"the array has shape {array.shape}: if that is {meaning}, pass {remedy}, "
            "and if each row is an edge, pass columns=(1, 2)"
        )
    return array


def _sparse_columns(matrix: Any, options: Options, log: Log) -> list[Column]:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"the matrix has shape {matrix.shape}, but an adjacency matrix is square")
    entries = matrix.tocoo()
    present = entries.data != 0
    if not present.all():
        log.note("zeros", "the matrix", "the matrix: its stored zeros are not edges")
    columns = [entries.row[present], entries.col[present], entries.data[present]]
    return columns if options.weight is not None or (columns[2] != 1).any() else columns[:2]


def _list_columns(rows: Sequence[Any]) -> list[Column]:
    width = len(rows[0]) if rows and isinstance(rows[0], Sized) else 2
    for number, row in enumerate(rows, 1):
        is_row = isinstance(row, tuple | list) or (isinstance(row, np.ndarray) and row.ndim == 1)
        if not is_row or len(row) != width or width < 2:
            expected = f"{width} values, as in row 1" if number > 1 else "a pair of ids"
            raise InputError(f"the list, row {number}: expected {expected}, not {shown(str(row))}")
    return [_objects(row[index] for row in rows) for index in range(width)]


def _objects(values: Iterable[object]) -> Column:
    return np.fromiter(values, object)


def _networkx_rows(graph: Any, options: Options, log: Log) -> Iterator[Rows]:
    if options.columns:
        raise InputError("the graph: a networkx graph has no columns to choose from")
    edges = list(graph.edges(data=True))
    undirected = [not graph.is_directed()] * len(edges)
    return attributed_rows("the graph", graph, edges, undirected, options, log)


def attributed_rows(
    name: str,
    nodes: Iterable[object],
    edges: Sequence[Edge],
    undirected: Sequence[bool],
    options: Options,
    log: Log,
) -> Iterator[Rows]:
    """The edges of a networkx graph. As there, an edge that lacks the weight has weight 1."""
    _refuse_namesakes(name, nodes)
    weight = options.weight
    columns = [_objects(edge[end] for edge in edges) for end in (0, 1)]
    columns.append(_objects("undirected" if both else "directed" for both in undirected))
    if weight is not None:
        if edges and not any(weight in data for _, _, data in edges):
            raise InputError(
                f"{name}: no edge has the attribute {shown(weight)} that --weight names"
            )
        columns.append(_objects(data.get(weight, 1) for _, _, data in edges))
    else:
        for attribute in ("weight", "value"):
            if any(data.get(attribute, 1) != 1 for _, _, data in edges):
                log.note(
                    "columns", name, f"{name}: the edges' {attribute!r} is ignored; see --weight"
                )
    roles = Columns(type=2, weight=None if weight is None else 3)
    return table_rows(name, columns.__getitem__, roles, options, log)


def _refuse_namesakes(name: str, nodes: Iterable[object]) -> None:
    seen: dict[str, object] = {}
    for node in nodes:
        other = seen.setdefault(unicodedata.normalize("NFC", spelled(node)), node)
        if other is not node:
            raise InputError(f"{name}: the vertices {other!a} and {node!a} have the same label")
