"""What a caller may hand over as a graph, and say about how to read it."""

import io
import os
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Protocol, TypeAlias, TypedDict

from dicut_spec.errors import InputError
from dicut_streaming.edges import EdgeSource

FORMATS = (
    *("edges", "rudy", "dimacs", "matrix-market", "pajek", "gml", "graphml", "parquet"),
    *("adjacency-list", "adjacency-matrix", "transposed", "metis"),
    *("dot", "gexf", "gdf", "ucinet", "lgl", "tgf"),
)
_IN_FORMAT_1 = (
    *("directed", "weight", "columns", "header", "skip_lines"),
    *("separator", "comments", "encoding", "format"),
)
_SEPARATOR_NAMES = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}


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
    comments: str | None
    encoding: str | None
    format: str | None


@dataclass(frozen=True)
class Options:
    """ReadOptions, checked and each in one spelling."""

    directed: bool | None = None
    weight: str | None = None
    columns: tuple[str, ...] = ()
    header: bool | None = None
    skip_lines: int = 0
    separator: str | None = None
    comments: str | None = None
    encoding: str | None = None
    format: str | None = None

    def fingerprint(self) -> str:
        """The text that stored checkpoints hash. A later option appears only if it is set."""
        given, unset = asdict(self), asdict(type(self)())
        later = [name for name in given if name not in _IN_FORMAT_1 and given[name] != unset[name]]
        listed = ", ".join(f"{name}={given[name]!r}" for name in (*_IN_FORMAT_1, *sorted(later)))
        return f"Options({listed})"


def checked(reading: ReadOptions) -> Options:
    for name in sorted(reading.keys() - ReadOptions.__annotations__.keys()):
        raise TypeError(f"unexpected keyword argument {name!r}")
    weight, comments = reading.get("weight"), reading.get("comments")
    if (skip_lines := reading.get("skip_lines") or 0) < 0:
        raise InputError(f"--skip-lines must be 0 or more, not {skip_lines}")
    if reading.get("format") not in (None, *FORMATS):
        raise InputError(f"--format must be one of {', '.join(FORMATS)}, not {reading['format']!r}")
    if comments and not all("!" <= mark <= "~" and not mark.isdigit() for mark in comments):
        raise InputError(f"--comments takes ASCII letters and punctuation, not {comments!r}")
    return Options(
        directed=reading.get("directed"),
        weight=None if weight is None else str(weight),
        columns=_two_columns(reading.get("columns")),
        header=reading.get("header"),
        skip_lines=skip_lines,
        separator=_separator(reading.get("separator")),
        comments=comments,
        encoding=_text_encoding(reading.get("encoding")),
        format=reading.get("format"),
    )


def with_own_weight(options: Options) -> Options:
    """For a format with weights of its own, which --weight 3 names as in an edge list."""
    is_own = (options.weight or "").lower() in ("3", "weight")
    return replace(options, weight="weight") if is_own else options


def _two_columns(columns: str | Sequence[str | int] | None) -> tuple[str, ...]:
    if columns is None:
        return ()
    pair = columns.split(",") if isinstance(columns, str) else columns
    if len(pair) != 2:
        raise InputError(f"--columns takes two columns, as in 1,2 or from,to, not {columns!r}")
    return tuple(str(column).strip() for column in pair)


def _separator(given: str | None) -> str | None:
    if given is None:
        return None
    mark = _SEPARATOR_NAMES.get(given, given)
    if len(mark) != 1 or not mark.isascii() or mark.isalnum() or mark in '"\r\n\0':
        raise InputError(f"--separator takes one punctuation mark, tab or space, not {given!r}")
    return mark


def _text_encoding(name: str | None) -> str | None:
    if name is not None:
        try:
            io.TextIOWrapper(io.BytesIO(), name)
        except (LookupError, ValueError):
            raise InputError(f"--encoding {name!r} is not a known text encoding") from None
    return name
