"""What the first lines of a text file say about the rows that follow."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from dicut_spec.errors import InputError
from dicut_streaming.reading.rows.blocks import Log
from dicut_streaming.reading.rows.cells import GEPHI_TYPES
from dicut_streaming.reading.rows.columns import Columns


@dataclass(frozen=True)
class Declared:
    """The sizes that a header gives. `escape` tells how to read the file without them."""

    line: int
    rows: int | None
    vertices: int | None
    escape: str = ""


@dataclass(frozen=True)
class Layout:
    # The byte of the stream's head at which the rows begin.
    start: int = 0
    columns: Columns = field(default_factory=Columns)
    separator: str = " "
    comments: str = "#%"
    # The number of columns in a row, where rows of another width deserve a word.
    width: int | None = None
    undirected: bool = False
    types: Mapping[str, bool] = field(default_factory=GEPHI_TYPES.copy)
    declared: Declared | None = None
    # A first row that is read as an edge, but would also fit as the counts.
    possible_counts: Declared | None = None
    # The header's names for the tail and the head.
    header: tuple[str, str] | None = None
    # Whether the ids are names, which might begin with a comment mark. None where they cannot be.
    has_names: bool | None = None
    # A column of the format's own weights, which are not asked for but must not be negative.
    unused_weight: int | None = None
    default_weight: bool = False
    has_multiline_cells: bool = False
    notes: Mapping[str, str] = field(default_factory=dict)

    def confirm_rows(self, rows: int, name: str, log: Log) -> None:
        if (declared := self.declared) and declared.rows not in (None, rows):
            cause = ", so it may be truncated" if rows < (declared.rows or 0) else ""
            raise InputError(
                f"{name}, line {declared.line}: the header counts {declared.rows} edges, "
                f"but the file has {rows}{cause}{declared.escape}"
            )
        if (counts := self.possible_counts) and counts.rows == rows - 1:
            log.note(
                "counts",
                name,
                f"{name}, line {counts.line}: read as an edge, though it could count the vertices "
                f"and edges; if it does, use --skip-lines {counts.line} or --format rudy",
            )
