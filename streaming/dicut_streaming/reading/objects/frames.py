"""Tables, arrays and sparse matrices of any library, as named columns."""

import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from dicut_spec.errors import InputError
from dicut_streaming.reading.objects.sequences import are_columns, as_column, list_columns
from dicut_streaming.reading.objects.tables import Column, arrow_values, spelled
from dicut_streaming.reading.options import Options
from dicut_streaming.reading.rows.blocks import Log
from dicut_streaming.reading.rows.names import named_ends, paired_ends


@dataclass(frozen=True)
class Frame:
    """An unnamed column has the name "". `labels` and `index` would label a matrix."""

    name: str
    names: Sequence[str]
    column: Callable[[int], Column]
    labels: Sequence[str] = ()
    index: Column | None = None
    # Whether the rows are known to be edges, whatever their shape.
    is_edges: bool = False


def is_instance(graph: object, module: str, *classes: str) -> bool:
    # An object of a library's class exists only once the library has been imported.
    library = sys.modules.get(module)
    return library is not None and isinstance(graph, tuple(getattr(library, c) for c in classes))


def frame_of(graph: Any, name: str | None, options: Options, log: Log) -> Frame:
    if is_instance(graph, "pandas", "DataFrame", "Series"):
        return _pandas_frame(graph)
    if is_instance(graph, "polars", "DataFrame", "LazyFrame"):
        graph = graph.lazy().collect().to_arrow()
    if is_instance(graph, "pyarrow", "RecordBatchReader"):
        graph = graph.read_all()
    if is_instance(graph, "pyarrow", "Table", "RecordBatch"):
        names = graph.column_names
        return Frame(name or "the table", names, lambda at: arrow_values(graph.column(at)), names)
    if is_instance(graph, "scipy.sparse", "sparray", "spmatrix"):
        return _sparse_frame(graph, name or "the matrix", options, log)
    if hasattr(graph, "shape"):
        return _array_frame(np.asarray(graph), name or "the array")
    if are_columns(graph, options):
        names = ["tail", "head", "weight"][: len(graph)]
        return Frame("the columns", names, lambda at: as_column(graph[at]), is_edges=True)
    columns = list_columns(graph)
    return Frame("the list", [""] * len(columns), columns.__getitem__)


def _pandas_frame(table: Any) -> Frame:
    table = table.to_frame() if table.ndim == 1 else table
    names = [name if isinstance(name, str) else "" for name in table.columns]
    levels = [name if isinstance(name, str) else "" for name in table.index.names]
    is_keyed = named_ends(levels + names) or paired_ends(levels) or len(names) < 2 <= len(levels)
    if is_keyed and not named_ends(names):
        # After a groupby or set_index, the ends are in the index.
        table, names = table.reset_index(allow_duplicates=True), levels + names
    labels = list(map(spelled, table.columns))
    return Frame("the table", names, lambda at: table.iloc[:, at].to_numpy(), labels, table.index)


def _array_frame(array: Column, name: str) -> Frame:
    if fields := array.dtype.names:
        return Frame(name, fields, lambda at: array[fields[at]].ravel())
    array = array if array.size else array.reshape(0, 2)
    if array.ndim != 2:
        raise InputError(f"{name} has shape {array.shape}, but edges need the shape (m, 2)")
    return Frame(name, [""] * array.shape[1], lambda at: array[:, at])


def _sparse_frame(matrix: Any, name: str, options: Options, log: Log) -> Frame:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"{name} has shape {matrix.shape}, but an adjacency matrix is square")
    entries = matrix.tocoo()
    present = entries.data != 0
    if not present.all():
        log.note("zeros", name, f"{name}: its stored zeros are not edges")
    columns = [entries.row[present], entries.col[present], entries.data[present]]
    width = 3 if options.weight is not None or (columns[2] != 1).any() else 2
    return Frame(name, ["row", "column", "weight"][:width], columns.__getitem__, is_edges=True)
