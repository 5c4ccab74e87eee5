"""Tables, arrays and sparse matrices of any library, as named columns."""

import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from dicut_spec.errors import InputError
from dicut_streaming.reading.objects.sequences import are_columns, as_column, list_columns
from dicut_streaming.reading.objects.tables import Column, arrow_values, as_text, spelled
from dicut_streaming.reading.options import Options
from dicut_streaming.reading.rows.blocks import Log
from dicut_streaming.reading.rows.cells import shown
from dicut_streaming.reading.rows.names import named_ends, paired_ends
from dicut_streaming.reading.text.header import Table
from dicut_streaming.reading.text.sample import SAMPLE_ROWS, Line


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
    # The rows of the object that stand above these.
    first_row: int = 0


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
        array = (
            np.where(graph.mask, np.array(None), graph)
            if np.ma.is_masked(graph)
            else np.asarray(graph)
        )
        return _array_frame(array, name or "the array")
    if are_columns(graph, options):
        names = ["tail", "head", "weight"][: len(graph)]
        return Frame("the columns", names, lambda at: as_column(graph[at]), is_edges=True)
    columns = list_columns(graph)
    fields = getattr(graph[0], "_fields", None) if graph else None
    return Frame("the list", fields or [""] * len(columns), columns.__getitem__)


def transposed(frame: Frame) -> Frame:
    table = np.array([frame.column(at) for at in range(len(frame.names))], object)
    if table.ndim != 2 or table.shape[1] != 2:
        raise InputError(f"{frame.name}: a transposed edge list has two rows of equal length")
    return Frame(frame.name, ["tail", "head"], lambda at: table[:, at], is_edges=True)


def below_header(frame: Frame, options: Options, log: Log) -> Frame:
    """Columns with no names may have them in their first row, as those of csv.reader do."""
    if any(frame.names) or options.header is False or len(frame.names) < 2:
        return frame
    columns = [frame.column(at) for at in range(len(frame.names))]
    if len(columns[0]) < 2 or not all(isinstance(column[0], str) for column in columns):
        return frame
    rows = as_text([column[:SAMPLE_ROWS] for column in columns])
    lines = [Line(at + 1, at, at + 1, ",".join(row)) for at, row in enumerate(rows)]
    try:
        top = Table(frame.name, lines, rows, ",", options).top()
    except InputError:
        # The doubt is between edges and titles, and an object has no titles.
        return frame
    if top.titles or not top.has_header:
        return frame
    note = f"{shown(lines[0].text)} is read as a header; pass header=False if it is an edge"
    log.note("header", frame.name, f"{frame.name}, row 1: {note}")
    return Frame(frame.name, rows[0], lambda at: columns[at][1:], rows[0], first_row=1)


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
