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
    # For counts that are only possible: whether chance alone would hardly make them fit.
    is_likely: bool = False
    or_rows: int | None = None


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
    # The header's names for the columns that are read, in the order of their roles.
    header: tuple[str, ...] = ()
    # The whole header, where it names the ends by numbers, so that their keys cannot give it away.
    numbered_header: bytes = b""
    # The number of columns, if this is a table that may be one part of a file that was split.
    part_width: int | None = None
    # How the ids are spelled, if they are whole numbers: "plain" or "floats".
    spelling: str | None = None
    # The key of the weight, in the dictionary that networkx puts at the end of each row.
    attribute: str | None = None
    # The columns of a matrix entry's value. An entry that is zero is no edge.
    values: tuple[int, ...] = ()
    # Whether the ids are names, which might begin with a comment mark. None where they cannot be.
    has_names: bool | None = None
    # A column of the format's own weights, which are not asked for but must not be negative.
    unused_weight: int | None = None
    # Whether undirected rows that all come in both directions are more than a matter for a note.
    refuses_mirrors: bool = False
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
        if (counts := self.possible_counts) and rows - 1 in (counts.rows, counts.or_rows):
            if counts.is_likely:
                raise InputError(
                    f"{name}, line {counts.line}: this could be an edge, but it also counts the "
                    f"vertices and the {rows - 1} edges below it; use --skip-lines "
                    f"{counts.line} or --format rudy if those are counts, or else --no-header"
                )
            log.note(
                "counts",
                name,
                f"{name}, line {counts.line}: read as an edge, though it could count the vertices "
                f"and edges; if it does, use --skip-lines {counts.line} or --format rudy",
            )

    def confirm_header(self, name: str, log: Log) -> None:
        """A header that moves the ends may or may not hold for a file that has none."""
        if (width := self.part_width) is None:
            return
        ends = self.columns.tail + 1, self.columns.head + 1
        if not self.header:
            log.unheaded.setdefault(width, name)
        elif ends != (1, 2) or self.columns.type is not None:
            log.rearranged.setdefault(width, (name, "{},{}".format(*ends)))
        if width in log.unheaded and width in log.rearranged:
            headed, columns = log.rearranged[width]
            raise InputError(
                f"{log.unheaded[width]}: it has no header, and that of {headed} may or may not "
                f"hold for it; use --columns {columns} if it does, or give each file a header"
            )
