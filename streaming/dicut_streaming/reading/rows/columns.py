"""Which columns of a table hold the tail, the head, the weight and the type of an edge."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from dicut_spec.errors import InputError
from dicut_streaming.reading.options import Options
from dicut_streaming.reading.rows.cells import shown
from dicut_streaming.reading.unpacking.decoding import tidy

_AFFIX = "(node|vertex)?(id|name|label)?"
_TAIL = re.compile(f"(node)?(source|src|from|tail|origin|sender|start){_AFFIX}")
_HEAD = re.compile(
    f"(node)?(target|tgt|dst|dest|destination|to|head|sink|receiver|recipient|end){_AFFIX}"
)
_NUMBERED = re.compile("(?:node|vertex|id|user|name)(?:id)?([12ab])")
_NO_ID = re.compile("weight|type|time|timestamp|date|index|edgeid|unnamed0")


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

    def given_types(self, values: set[str]) -> "Columns":
        """A column named Type gives directions, unless its first values are something else."""
        is_other = values - {""} and not values & {"directed", "undirected"}
        return replace(self, type=None) if is_other else self


def _word(name: str) -> str:
    return re.sub(r"[\W_]", "", name).lower()


def named_ends(names: Sequence[str]) -> tuple[int, int] | None:
    """The columns whose names mark them as tail and head, such as Source and Target."""
    words = list(map(_word, names))
    tails = [index for index, word in enumerate(words) if _TAIL.fullmatch(word)]
    heads = [index for index, word in enumerate(words) if _HEAD.fullmatch(word)]
    if tails and heads:
        # start and end may be times, so they count only where nothing else does.
        return (
            min(tails, key=lambda index: words[index] == "start"),
            min(heads, key=lambda index: words[index] == "end"),
        )
    numbered = [
        (found[1], index)
        for index, word in enumerate(words)
        if (found := _NUMBERED.fullmatch(word))
    ]
    if [mark for mark, _ in sorted(numbered)] in (["1", "2"], ["a", "b"]):
        return min(numbered)[1], max(numbered)[1]
    return None


def position_of(name: str, names: Sequence[str]) -> int | None:
    """The column with this name, exactly or else apart from case and surrounding spaces."""
    if name in names:
        return names.index(name)
    folded = [tidy(each).strip().casefold() for each in names]
    name = tidy(name).strip().casefold()
    return folded.index(name) if name in folded else None


def choose(names: Sequence[str], width: int, options: Options, where: str) -> Columns:
    """The columns to read, of a table `width` wide whose header, if any, is `names`."""
    weight = weight_column(names, width, options, where)
    if options.columns:
        tail, head = (_find(each, "--columns", names, width, where) for each in options.columns)
    else:
        tail, head = named_ends(names) or _first_two(names, where)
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
    choices = f"one of {_listed(names)}, or " if any(names) else ""
    raise InputError(
        f"{where}: there is no column {shown(column)}; "
        f"{flag} takes {choices}a number from 1 to {width}"
    )


def _first_two(names: Sequence[str], where: str) -> tuple[int, int]:
    # pandas and R write their row numbers in a first column with no name.
    first = int(len(names) > 2 and not names[0])
    for name in names[first : first + 2]:
        if _NO_ID.fullmatch(_word(name)) or (_word(name) == "id" and len(names) > 2):
            raise InputError(
                f"{where}: it is unclear which of {_listed(names)} hold the ids; "
                "name them with --columns TAIL,HEAD"
            )
    return first, first + 1


def ignored_note(columns: Columns, names: Sequence[str], where: str) -> str | None:
    ignored = [name for index, name in enumerate(names) if name and index not in columns.used]
    if not ignored:
        return None
    ends = f"{shown(names[columns.tail])} to {shown(names[columns.head])}"
    return (
        f"{where}: edges run from {ends}, and {_listed(ignored)} "
        f"{'is' if len(ignored) == 1 else 'are'} ignored; see --weight and --columns"
    )


def _listed(names: Sequence[str]) -> str:
    return ", ".join(map(shown, names[:8])) + (", ..." if len(names) > 8 else "")
