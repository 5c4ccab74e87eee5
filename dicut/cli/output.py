"""How every command prints: a result as JSON or text, and progress on standard error."""

import dataclasses
import json
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from fractions import Fraction
from typing import Annotated, TypeVar

import typer

Result = TypeVar("Result")

JsonFlag = Annotated[bool, typer.Option("--json", help="Print the result alone, as JSON.")]
SeedOption = Annotated[
    int | None, typer.Option(min=0, help="Without one, a seed is drawn and printed.")
]


def emit(result: Result, as_json: bool, show: Callable[[Result], None]) -> None:
    if as_json:
        print(json.dumps(plain(result), indent=2, allow_nan=False))
    else:
        show(result)


def plain(value: object) -> object:
    """A result as JSON data. A field with `metadata={"json": False}` is for Python alone."""
    if dataclasses.is_dataclass(value):
        fields = [field for field in dataclasses.fields(value) if field.metadata.get("json", True)]
        return {field.name: plain(getattr(value, field.name)) for field in fields}
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return str(value) if isinstance(value, Fraction) else value


@contextmanager
def progress_bar() -> Iterator[Callable[[str, float | None], None] | None]:
    """A callback for (what is going on, the share done), or None away from a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("", total=None)

        def advance(text: str, share: float | None) -> None:
            total = None if share is None else 1
            bar.update(task, description=escape(text), total=total, completed=share or 0)

        yield advance
