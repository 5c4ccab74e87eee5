"""Rows from typed columns: those of arrays, data frames, Arrow tables and Parquet files."""

import unicodedata
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dicut_spec.errors import InputError
from dicut_streaming.edges import BATCH_EDGES, Keys
from dicut_streaming.reading.options import Options
from dicut_streaming.reading.rows.blocks import Log, Rows
from dicut_streaming.reading.rows.cells import Cells, shown
from dicut_streaming.reading.rows.columns import Columns, choose, ignored_note
from dicut_streaming.reading.rows.joins import without_headers
from dicut_streaming.reading.rows.keys import keys_of
from dicut_streaming.reading.text.sample import SAMPLE_ROWS
from dicut_streaming.reading.text.spellings import as_integers, spelling_of
from dicut_streaming.reading.unpacking.decoding import decoded, tidy_names

Column = NDArray[Any]


def table_columns(
    name: str,
    names: Sequence[str],
    first_values: Callable[[int], Column],
    options: Options,
    log: Log,
) -> Columns:
    """The columns to read. An unnamed column has the name ""."""
    if len(names) < 2:
        raise InputError(f"{name}: an edge needs two columns, but there is {len(names) or 'none'}")

    def first_rows(count: int) -> Sequence[Sequence[str]]:
        return as_text([first_values(index)[:count] for index in range(len(names))])

    columns = choose(names if any(names) else [], len(names), options, name, first_rows)
    if columns.type is not None:
        values = {spelled(value).lower() for value in first_values(columns.type)[:SAMPLE_ROWS]}
        columns = columns.given_types(values)
    shown_names = [each or f"column {index + 1}" for index, each in enumerate(names)]
    if note := ignored_note(columns, shown_names, name):
        log.note("columns", name, note)
    return columns


def table_rows(
    name: str,
    column: Callable[[int], Column],
    columns: Columns,
    header: Sequence[str],
    options: Options,
    log: Log,
    first_row: int = 0,
) -> Iterator[Rows]:
    values = {index: column(index) for index in columns.used}
    ends = [values[columns.tail][:SAMPLE_ROWS], values[columns.head][:SAMPLE_ROWS]]
    are_numbers = spelling_of([cell.strip() for row in as_text(ends) for cell in row]) == "plain"
    for start in range(0, len(values[columns.tail]), BATCH_EDGES):

        def place(row: int, start: int = start) -> str:
            return f"{name}, row {first_row + start + row + 1}"

        keys: dict[int | None, Keys] = {}
        names = b""
        for index, whole in values.items():
            part = whole[start : start + BATCH_EDGES]
            if index in (columns.tail, columns.head):
                _refuse_inexact(part, place)
            keys[index], more = _keys(part, place)
            if (mended := _as_in_a_file(more, are_numbers)) != more:
                keys[index], more = keys_of(mended), mended
            names += more
        tails, heads = keys[columns.tail], keys[columns.head]
        cells = Cells(tails, heads, keys.get(columns.weight), keys.get(columns.type), names, place)
        is_named = any(header) and options.header is not False
        if kept := without_headers(cells, columns.named(header), name, log) if is_named else cells:
            yield kept.rows(log, False, options.directed)


def _as_in_a_file(names: bytes, are_numbers: bool) -> bytes:
    """Without the blanks around each name, and with "2.0" as 2 among plain numbers."""
    names = tidy_names(names)[0]
    if b" " in names or b"\t" in names:
        names = b"\0".join(name.strip(b" \t") for name in names.split(b"\0"))
    return as_integers(names) if are_numbers and (b"." in names or b"+" in names) else names


def as_text(columns: Sequence[Column]) -> list[tuple[str, ...]]:
    """The rows of these columns, as a file would spell them."""
    values = [column if column.dtype.kind == "M" else column.tolist() for column in columns]
    return list(zip(*(map(spelled, each) for each in values), strict=True))


def spelled(value: object) -> str:
    """A value as a label. Whole numbers lose their point, and missing values are ""."""
    if isinstance(value, str):
        return value
    if type(value) is int:
        return str(value)
    if isinstance(value, bytes):
        return decoded(value)[0]
    if isinstance(value, float | np.floating | Decimal):
        if value != value:
            return ""
        return str(int(value)) if -(2**63) < value < 2**63 and value == int(value) else str(value)
    if isinstance(value, bool | np.bool_):
        return str(int(value))
    return "" if value is None or type(value).__name__ in ("NAType", "NaTType") else str(value)


def _refuse_inexact(ids: Column, place: Callable[[int], str]) -> None:
    """A float that is fractional is no id, and one past its precision may have been two."""
    if ids.dtype.kind == "f":
        bad = (np.abs(ids) >= 2.0 ** (np.finfo(ids.dtype).nmant + 1)) | (np.floor(ids) < ids)
        if bad.any() and not np.isnan(ids).any():
            row = int(bad.argmax())
            raise InputError(
                f"{place(row)}: the float {ids[row]} is not an exact whole number; "
                "store ids as integers or as text"
            )


def _keys(values: Column, place: Callable[[int], str]) -> tuple[Keys, bytes]:
    kind = values.dtype.kind
    is_whole = kind in "biu" or (kind == "f" and bool((np.floor(values) == values).all()))
    if is_whole and values.min().item() >= 0 and values.max().item() < 2**63:
        return values.astype(np.uint64), b""
    return keys_of_values(values.tolist(), place)


def keys_of_values(values: Sequence[object], place: Callable[[int], str]) -> tuple[Keys, bytes]:
    """The key of each value, and the names behind them."""
    labels = [value if type(value) is str else spelled(value) for value in values]
    text = unicodedata.normalize("NFC", "\0".join(labels) + "\0")
    if text.count("\0") != len(labels):
        row = next(row for row, label in enumerate(labels) if "\0" in label)
        raise InputError(f"{place(row)}: {shown(labels[row])} holds a NUL character")
    try:
        names = text.encode()
    except UnicodeEncodeError as error:
        row = text.count("\0", 0, error.start)
        raise InputError(f"{place(row)}: {shown(labels[row])} is not valid Unicode") from None
    return keys_of(names), names


def arrow_values(column: Any) -> Column:
    import pyarrow as pa

    if pa.types.is_dictionary(column.type):
        column = column.cast(column.type.value_type)
    values: Column = column.to_numpy(zero_copy_only=False)
    return values
