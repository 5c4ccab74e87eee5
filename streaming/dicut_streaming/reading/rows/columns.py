"""Which columns of a table hold the tail, the head, the weight and the type of an edge."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from dicut_spec.errors import InputError
from dicut_streaming.reading.options import Options
from dicut_streaming.reading.rows.cells import listed, shown
from dicut_streaming.reading.rows.ends import Evidence, FirstRows
from dicut_streaming.reading.unpacking.decoding import tidy


@dataclass(frozen=True)
class Columns:
    """Column indices, from 0."""

    tail: int = 0
    head: int = 1
    weight: int | None = None
    type: int | None = None

    @property
    def roles(self) -> tuple[int | None, ...]:
        return self.tail, self.head, self.weight, self.type

    @property
    def used(self) -> list[int]:
        return sorted(index for index in self.roles if index is not None)

    def named(self, names: Sequence[str]) -> tuple[str, ...]:
        """The names of the columns that are read, in the order of their roles."""
        return tuple(names[index] for index in self.roles if index is not None) if names else ()

    def given_types(self, values: set[str]) -> "Columns":
        """A column named Type gives directions, unless its first values are something else."""
        is_other = values - {""} and not values & {"directed", "undirected"}
        return replace(self, type=None) if is_other else self


def position_of(name: str, names: Sequence[str]) -> int | None:
    """The column with this name, exactly or else apart from case and surrounding spaces."""
    if name in names:
        return names.index(name)
    folded = [tidy(each).strip().casefold() for each in names]
    name = tidy(name).strip().casefold()
    return folded.index(name) if name in folded else None


def choose(
    names: Sequence[str],
    width: int,
    options: Options,
    where: str,
    first_rows: FirstRows = lambda _: (),
) -> Columns:
    """The columns to read, of a table `width` wide whose header, if any, is `names`."""
    weight = weight_column(names, width, options, where)
    if options.columns:
        tail, head = (_find(each, "--columns", names, width, where) for each in options.columns)
    else:
        # --format edges takes the values at their word.
        rows = first_rows if options.format != "edges" else lambda _: ()
        tail, head = Evidence(names, width, weight, rows, where).ends()
    if len({tail, head, weight}) < 3:
        raise InputError(f"{where}: tail, head and weight must be different columns; see --columns")
    kind = position_of("type", names) if options.directed is None else None
    return Columns(tail, head, weight, None if kind in (tail, head, weight) else kind)


def weight_column(names: Sequence[str], width: int, options: Options, where: str) -> int | None:
    if options.weight is None:
        return None
    return _find(options.weight, "--weight", names, width, where)


def _find(column: str, flag: str, names: Sequence[str], width: int, where: str) -> int:
    if re.fullmatch("[0-9]{1,6}", column) and 1 <= int(column) <= width:
        return int(column) - 1
    if (index := position_of(column, names)) is not None:
        return index
    choices = f"one of {listed(names)}, or " if any(names) else ""
    raise InputError(
        f"{where}: there is no column {shown(column)}; "
        f"{flag} takes {choices}a number from 1 to {width}"
    )


def ignored_note(columns: Columns, names: Sequence[str], where: str) -> str | None:
    ignored = [name for index, name in enumerate(names) if name and index not in columns.used]
    if not ignored:
        return None
    ends = f"{shown(names[columns.tail])} to {shown(names[columns.head])}"
    return (
        f"{where}: edges run from {ends}, and {listed(ignored)} "
        f"{'is' if len(ignored) == 1 else 'are'} ignored; see --weight and --columns"
    )
