"""Rows from edges that come one at a time, each with its attributes."""

import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from types import MappingProxyType

import numpy as np

from dicut_spec.errors import InputError
from dicut_streaming.edges import BATCH_EDGES
from dicut_streaming.reading.objects.tables import keys_of_values, spelled
from dicut_streaming.reading.options import Options
from dicut_streaming.reading.rows.blocks import Log, Rows
from dicut_streaming.reading.rows.cells import Cells, as_number, shown

Attributes = Mapping[str, object]
# The number of its line or row, its tail, its head, its attributes and whether it is undirected.
Edge = tuple[int, object, object, Attributes, bool]
PLAIN: Attributes = MappingProxyType({})


def attributed_rows(
    name: str, unit: str, edges: Iterable[Edge], options: Options, log: Log
) -> Iterator[Rows]:
    """As in networkx, an edge that lacks the weight has weight 1. `unit` is line or row."""
    weight, is_missing = options.weight, None
    remaining = iter(edges)
    while batch := list(islice(remaining, BATCH_EDGES)):
        numbers, tails, heads, data, undirected = zip(*batch, strict=True)

        def place(row: int, numbers: Sequence[object] = numbers) -> str:
            return f"{name}, {unit} {numbers[row]}"

        columns: list[Sequence[object]] = [tails, heads]
        if weight is None:
            _note_weights(name, data, log)
        else:
            is_missing = is_missing is not False and not any(weight in each for each in data)
            columns.append([each.get(weight, 1) for each in data])
        keys, names = zip(*(keys_of_values(column, place) for column in columns), strict=True)
        weights = None if weight is None else keys[2]
        cells = Cells(keys[0], keys[1], weights, None, b"".join(names), place)
        yield cells.rows(log, np.array(undirected, np.bool_), options.directed)
    if is_missing:
        raise InputError(
            f"{name}: no edge has the attribute {shown(weight or '')} that --weight names"
        )


def _note_weights(name: str, data: Sequence[Attributes], log: Log) -> None:
    for attribute in () if log.has_noted("columns", name) else ("weight", "value"):
        values = {spelled(each[attribute]) for each in data if attribute in each}
        if any(as_number(value) != 1 for value in values):
            log.note("columns", name, f"{name}: the edges' {attribute!r} is ignored; see --weight")


def refuse_namesakes(name: str, nodes: Iterable[object]) -> None:
    seen: dict[str, object] = {}
    for node in nodes:
        other = seen.setdefault(unicodedata.normalize("NFC", spelled(node)), node)
        if other is not node:
            raise InputError(f"{name}: the vertices {other!a} and {node!a} have the same label")
