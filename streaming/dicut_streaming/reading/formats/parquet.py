"""Parquet files, read a batch at a time from the columns that are needed."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO

import numpy as np

from dicut_spec.errors import InputError
from dicut_streaming.edges import BATCH_EDGES
from dicut_streaming.reading.objects.in_memory import object_rows
from dicut_streaming.reading.objects.tables import Column, arrow_values, table_columns, table_rows
from dicut_streaming.reading.options import Options
from dicut_streaming.reading.rows.blocks import Log, Reading
from dicut_streaming.reading.rows.cells import one_line
from dicut_streaming.reading.unpacking.compression import PIECE_BYTES


@contextmanager
def _opened(file: BinaryIO, name: str) -> Iterator[Any]:
    import pyarrow as pa
    from pyarrow.parquet import ParquetFile

    try:
        yield ParquetFile(
            file, buffer_size=PIECE_BYTES, pre_buffer=False, page_checksum_verification=True
        )
    except (pa.ArrowException, OSError, UnicodeError) as error:
        cause = one_line(error)
        raise InputError(f"{name}: the Parquet file is damaged or truncated: {cause}") from None


def row_groups(file: BinaryIO, name: str) -> int:
    with _opened(file, name) as parquet:
        return int(parquet.num_row_groups)


def parquet_rows(
    file: BinaryIO, name: str, size: int, groups: range | None, options: Options, log: Log
) -> Reading:
    """The rows of the given row groups, or of all. `size` is added to `log.done` bit by bit."""
    with _opened(file, name) as parquet:
        names = parquet.schema_arrow.names
        if len(set(names)) < len(names):
            raise InputError(f"{name}: two columns have the same name")

        def batches(groups: range, *indices: int) -> Any:
            columns = [names[index] for index in indices]
            for group in groups:
                yield from parquet.iter_batches(BATCH_EDGES, [group], columns, use_threads=False)

        def first_values(index: int) -> Column:
            batch = next(batches(every, index), None)
            return np.empty(0) if batch is None else arrow_values(batch.column(0))

        every = range(parquet.num_row_groups)
        groups = every if groups is None else groups
        if 2 < len(names) >= parquet.metadata.num_rows > 0:
            # So few rows may be a matrix, which is read across. One part reads them all.
            table = parquet.read()
            log.done += size
            yield from object_rows(table, name, options, log)[1] if groups.start == 0 else ()
            return
        columns = table_columns(name, names, first_values, options, log)
        counts = [parquet.metadata.row_group(group).num_rows for group in every]
        first, total = sum(counts[: groups.start]), sum(counts[groups.start : groups.stop])
        row, done = first, log.done
        for batch in batches(groups, *columns.used):
            values = {index: arrow_values(batch.column(names[index])) for index in columns.used}
            log.done = done + size * (row + len(batch) - first) // max(total, 1)
            yield from table_rows(name, values.__getitem__, columns, names, options, log, row)
            row += len(batch)
        if row - first != total:
            raise InputError(f"{name}: the footer counts {total} rows, but there are {row - first}")
