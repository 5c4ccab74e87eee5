"""The flags that say how to read a graph, shared by every command that takes one."""

import functools
import inspect
from collections.abc import Callable
from typing import Annotated, Any

import typer

_FLAGS: dict[str, object] = {
    "directed": Annotated[
        bool | None,
        typer.Option(
            "--directed/--undirected", help="Overrule the file. An undirected edge is two arcs."
        ),
    ],
    "weight": Annotated[
        str | None,
        typer.Option(metavar="COLUMN", help="Whole multiplicities: a name, or a number from 1."),
    ],
    "columns": Annotated[
        str | None,
        typer.Option(metavar="TAIL,HEAD", help="The two columns of ids, by name or number."),
    ],
    "header": Annotated[
        bool | None,
        typer.Option("--header/--no-header", help="Whether the first row names the columns."),
    ],
    "skip_lines": Annotated[
        int | None, typer.Option(metavar="N", min=0, help="Ignore the first N lines of each file.")
    ],
    "separator": Annotated[
        str | None,
        typer.Option(metavar="CHARACTER", help="Between columns: one character, tab or space."),
    ],
    "comments": Annotated[
        str | None,
        typer.Option(metavar="MARKS", help="What begins a comment line. '' for nothing."),
    ],
    "encoding": Annotated[
        str | None, typer.Option(metavar="NAME", help="Such as utf-8, cp1252 or shift_jis.")
    ],
    "format": Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="edges, rudy, dimacs, matrix-market, pajek, gml, graphml, parquet, "
            "adjacency-list, adjacency-matrix, transposed, metis, dot, gexf, gdf, ucinet, lgl or "
            "tgf.",
        ),
    ],
}


def with_reading_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Show the reading flags in place of the parameter `reading`, which receives those given."""

    @functools.wraps(command)
    def with_flags(**arguments: Any) -> None:
        flags = {name: arguments.pop(name, None) for name in _FLAGS}
        reading = {name: value for name, value in flags.items() if value is not None}
        command(**arguments, reading=reading)

    signature = inspect.signature(command)
    parameters = [each for each in signature.parameters.values() if each.name != "reading"]
    parameters += [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=flag)
        for name, flag in _FLAGS.items()
    ]
    with_flags.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
    with_flags.__annotations__ = {each.name: each.annotation for each in parameters}
    return with_flags
