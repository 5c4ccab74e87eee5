"""Lists and tuples: of edges, or of whole columns as in (tails, heads)."""

from collections.abc import Collection, Iterable, Iterator, Sequence, Sized
from typing import Any

import numpy as np

from dicut_spec.errors import InputError
from dicut_streaming.reading.objects.attributed import PLAIN, Edge
from dicut_streaming.reading.objects.tables import Column, arrow_values, spelled
from dicut_streaming.reading.options import Options
from dicut_streaming.reading.rows.cells import shown


def are_columns(items: Sequence[Any], options: Options) -> bool:
    """Whether the items are the tails, the heads and perhaps the weights."""
    if len(items) not in (2, 3) or not all(isinstance(item, Sized) for item in items):
        return False
    are_arrays = all(_is_vector(item) for item in items)
    are_lists = isinstance(items, tuple) and all(
        _is_vector(item) or _is_even_list(item) for item in items
    )
    asked = [int(each) for each in (*options.columns, options.weight or "") if each.isdecimal()]
    if not (are_arrays or are_lists) or max(asked, default=0) > len(items):
        return False
    lengths = sorted({len(item) for item in items})
    if len(lengths) > 1:
        raise InputError(
            f"the columns: they must be equally long, not {lengths[0]} and {lengths[-1]}"
        )
    if 2 <= lengths[0] <= len(items) and are_arrays and isinstance(items, tuple):
        if options.columns:
            return True
        raise InputError(
            f"the columns: {len(items)} arrays of {lengths[0]} could be the tails and the heads, "
            "or an edge each; pass columns=(1, 2) for the first, or a list for the second"
        )
    return not 2 <= lengths[0] <= len(items)


def _is_vector(item: object) -> bool:
    """A numpy array, a series of pandas or polars, an Arrow array, a range and the like."""
    is_array = hasattr(item, "to_numpy") or hasattr(item, "__array__") or isinstance(item, range)
    return is_array and len(getattr(item, "shape", [0])) == 1


def _is_even_list(item: object) -> bool:
    return isinstance(item, list) and len({isinstance(value, str) for value in item}) <= 1


def as_column(item: Any) -> Column:
    if isinstance(item, list):
        return objects(item)
    if hasattr(item, "to_arrow") or hasattr(item, "to_pylist"):
        return arrow_values(item.to_arrow() if hasattr(item, "to_arrow") else item)
    return np.asarray(item)


def list_columns(rows: Sequence[Any]) -> list[Column]:
    width = len(rows[0]) if rows and isinstance(rows[0], Sized) else 2
    for number, row in enumerate(rows, 1):
        is_row = isinstance(row, tuple | list) or (isinstance(row, np.ndarray) and row.ndim == 1)
        if not is_row or len(row) != width or width < 2:
            expected = f"{width} values, as in row 1" if number > 1 else "a pair of ids"
            raise InputError(f"the list, row {number}: expected {expected}, not {shown(str(row))}")
    return [objects(row[index] for row in rows) for index in range(width)]


def listed_edges(rows: Iterable[Any], name: str) -> Iterator[Edge]:
    """An adjacency list: each row is a vertex and its neighbors, which may be grouped."""
    for number, row in enumerate(rows, 1):
        if not isinstance(row, list | tuple | np.ndarray) or not len(row):
            raise InputError(f"{name}, row {number}: expected a vertex and then its neighbors")
        tail, *heads = row
        # A tuple among tuples is a vertex.
        is_group = len(heads) == 1 and isinstance(heads[0], Collection)
        if is_group and not isinstance(heads[0], str | bytes | type(tail)):
            heads = heads[0]
        yield from ((number, tail, head, PLAIN, False) for head in heads if spelled(head))


def objects(values: Iterable[object]) -> Column:
    return np.fromiter(values, object)
