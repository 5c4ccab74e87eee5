"""Graphs that are Python objects, converted once."""

import hashlib
from collections.abc import Iterator, Sequence
from copy import deepcopy
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from dicut_spec.errors import InputError
from dicut_streaming.reading.objects.attributed import attributed_rows
from dicut_streaming.reading.objects.frames import (
    Frame,
    below_header,
    frame_of,
    is_instance,
    transposed,
)
from dicut_streaming.reading.objects.libraries import graph_edges, has_attributes, is_graph
from dicut_streaming.reading.objects.matrices import READ_AS_MATRIX, matrix_edges
from dicut_streaming.reading.objects.sequences import listed_edges
from dicut_streaming.reading.objects.tables import as_text, table_columns, table_rows
from dicut_streaming.reading.options import Options, with_own_weight
from dicut_streaming.reading.rows.blocks import Log, Part, Reading, Rows
from dicut_streaming.reading.rows.names import named_ends
from dicut_streaming.reading.rows.profiles import EVIDENCE_ROWS
from dicut_streaming.reading.rows.shapes import is_transposed
from dicut_streaming.reading.rows.squares import Likeness, Square, is_incidence, square_of

_FIRST_ROWS = 20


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
    name, blocks = object_rows(graph, None, options, log)
    return InMemory(name, list(blocks), log)


def is_typed(graph: object) -> bool:
    """Whether an object is one of those whose items are not its edges."""
    is_lazy = is_instance(graph, "polars", "LazyFrame") or is_instance(
        graph, "pyarrow", "RecordBatchReader"
    )
    return is_lazy or is_graph(graph) or hasattr(graph, "shape")


def object_rows(
    graph: Any, name: str | None, options: Options, log: Log
) -> tuple[str, Iterator[Rows]]:
    """The rows of an object, and its name in messages, which is `name` if it came from a file."""
    if is_graph(graph):
        if options.columns:
            raise InputError("the graph: a graph object has no columns to choose from")
        name = name or "the graph"
        return name, attributed_rows(name, "row", graph_edges(graph, name), options, log)
    if (
        options.weight
        and not options.weight.isdigit()
        and not options.columns
        and has_attributes(graph)
    ):
        edges = ((number, row[0], row[1], row[-1], False) for number, row in enumerate(graph, 1))
        return "the list", attributed_rows("the list", "row", edges, options, log)
    if options.format == "adjacency-list":
        name = name or "the list"
        rows = graph if isinstance(graph, list | tuple) else _rows_of(graph, options, log)
        return name, attributed_rows(name, "row", listed_edges(rows, name), options, log)
    frame = frame_of(graph, name, options, log)
    if options.format == "transposed" and not frame.is_edges:
        frame = transposed(frame)
    return frame.name, frame_rows(frame, options, log)


def _rows_of(graph: Any, options: Options, log: Log) -> Iterator[tuple[object, ...]]:
    frame = frame_of(graph, None, options, log)
    return zip(*map(frame.column, range(len(frame.names))), strict=True)


def frame_rows(frame: Frame, options: Options, log: Log) -> Iterator[Rows]:
    frame = _below_labels(frame, options)
    if square := _square(frame, options):
        log.note("format", frame.name, f"{frame.name}: {READ_AS_MATRIX}")
        rows = enumerate(_text_rows(frame, square), frame.first_row + 1)
        edges = matrix_edges(frame.name, "row", rows, square)
        return attributed_rows(frame.name, "row", edges, with_own_weight(options), log)
    frame = below_header(frame, options, log)
    columns = table_columns(frame.name, frame.names, frame.column, options, log)
    return table_rows(frame.name, frame.column, columns, frame.names, options, log, frame.first_row)


def _below_labels(frame: Frame, options: Options) -> Frame:
    """A matrix may have its labels in its first row, as it has in a file."""
    width = len(frame.names)
    if any(frame.names) or width < 3 or options.columns or len(frame.column(0)) > width + 1:
        return frame
    columns = [frame.column(index) for index in range(width)]
    rows = as_text([column[:_FIRST_ROWS] for column in columns])
    square = square_of(rows, len(columns[0]), True, options.header)
    if options.format == "edges" or not (square and square.labels and square.likeness):
        return frame
    return Frame(frame.name, rows[0], lambda at: columns[at][1:], rows[0], first_row=1)


def _text_rows(frame: Frame, square: Square) -> Iterator[list[str]]:
    columns = [frame.column(index) for index in range(len(frame.names))]
    if frame.index is not None and len(columns) < square.size + square.has_side:
        columns.insert(0, np.asarray(frame.index))
    for start in range(0, len(columns[0]), 256):
        yield from map(list, as_text([column[start : start + 256] for column in columns]))


def _square(frame: Frame, options: Options) -> Square | None:
    """The matrix that a frame evidently is. One that may be no list of edges is refused."""
    width = len(frame.names)
    is_asked = options.format == "adjacency-matrix"
    if frame.is_edges or options.columns or options.format == "edges" or width < 2:
        return None
    height = len(frame.column(0))
    if height > width and (width == 2 or named_ends(frame.names)) and not is_asked:
        return None
    columns = [frame.column(index) for index in range(width)]
    rows = as_text([column[:_FIRST_ROWS] for column in columns])
    if (square := _best_square(frame, rows, height)) and (
        is_asked or square.likeness == Likeness.EVIDENT
    ):
        return square
    # Weights in a numbered column say that the rows are edges.
    is_open = options.weight is None and width > 2 and not named_ends(frame.names)
    is_bare = is_open and frame.name == "the array"
    if (is_open and is_transposed(rows)) or (is_bare and height == 2):
        raise _doubt(frame, height, "an edge in each column", "its transpose")
    if is_asked or (square and square.likeness) or (is_bare and height == width):
        raise _doubt(frame, height, "an adjacency matrix", 'format="adjacency-matrix"')
    if (
        is_open
        and is_incidence(rows)
        and is_incidence(as_text([each[:EVIDENCE_ROWS] for each in columns]))
    ):
        raise _doubt(frame, height, "a two-mode adjacency matrix", "its edges")
    return None


def _best_square(frame: Frame, rows: Sequence[Sequence[str]], height: int) -> Square | None:
    top = [frame.labels] if frame.labels else []
    found = [square_of([*top, *rows], height + len(top), True, bool(top))]
    if frame.index is not None and height == len(frame.labels):
        side = as_text([np.asarray(frame.index[:_FIRST_ROWS])])
        labelled = [[*label, *row] for label, row in zip(side, rows, strict=True)]
        found.insert(0, square_of([*top, *labelled], height + 1, True, True))
    return max(filter(None, found), key=lambda square: square.likeness, default=None)


def _doubt(frame: Frame, height: int, meaning: str, remedy: str) -> InputError:
    return InputError(
        f"{frame.name} has shape {height, len(frame.names)}: if that is {meaning}, pass {remedy}, "
        "and if each row is an edge, pass columns=(1, 2)"
    )
