"""What a caller may hand over as a graph, and say about how to read it."""

import os
from collections.abc import Iterable, Sequence
from typing import Protocol, TypeAlias, TypedDict

from dicut_streaming.edges import EdgeSource


class Tabular(Protocol):
    """An array, a sparse matrix or a table."""

    @property
    def shape(self) -> tuple[int, ...]: ...


GraphInput: TypeAlias = str | os.PathLike[str] | EdgeSource | Tabular | Iterable[object]


class ReadOptions(TypedDict, total=False):
    """Each option that is left out, or None, is worked out from the input."""

    directed: bool | None
    weight: str | int | None
    columns: str | Sequence[str | int] | None
    header: bool | None
    skip_lines: int | None
    separator: str | None
    encoding: str | None
    format: str | None
