"""`dicut trace`."""

from collections.abc import Iterator
from fractions import Fraction
from typing import TYPE_CHECKING, Annotated

import typer

from dicut.cli.output import JsonFlag, emit
from dicut.cli.reading import with_reading_flags
from dicut_spec.errors import InputError

if TYPE_CHECKING:
    from dicut.commands.trace import Trace
    from dicut_streaming.reading import ReadOptions

_COLUMNS = {
    "j": "j",
    "vertex": "vertex",
    "color": "colour",
    "side": "opt",
    "a_in": "a_in",
    "a_out": "a_out",
    "pos": "pos",
    "optimal": "pre(opt)",
    "zero": "pre(0)",
    "one": "pre(1)",
    "loss": "loss",
    "gain": "gain",
    "piece_opt_slack": "piece-opt",
    "telescope_slack": "telescope-step",
}
_LEGEND = """\
Step j moves one vertex to pos. pre(opt), pre(0) and pre(1) are the values so far, starting from a
best cut, from all 0 and from all 1. The first suffers the loss, and the other two share the gain.
The last two columns are the slack in those lemmas: 0 is tight."""


@with_reading_flags
def command(
    files: Annotated[list[str], typer.Argument(metavar="FILE...", help="A small graph.")],
    alpha: Annotated[str, typer.Option(metavar="NUMBER", help="Such as 0.1 or 1/10.")] = "0",
    coloring: Annotated[
        str | None,
        typer.Option(metavar="ID=COLOUR,...", help="A proper colouring. Greedy without it."),
    ] = None,
    json: JsonFlag = False,
    *,
    reading: "ReadOptions",
) -> None:
    """Follow the proof that pos is a 1/2-approximation on a small graph, step by step."""
    from dicut.commands.trace import trace

    chosen = None if coloring is None else _parse_coloring(coloring)
    result = trace(files, coloring=chosen, alpha=alpha, **reading)
    emit(result, json, lambda result: print(*_lines(result), sep="\n"))


def _parse_coloring(text: str) -> dict[str, int]:
    coloring = {}
    for item in text.split(","):
        label, _, color = (part.strip() for part in item.rpartition("="))
        if not label or not color.isdecimal() or len(color) > 18:
            raise InputError(f"--coloring takes items such as a=1,b=2, not {item!r}")
        if label in coloring:
            raise InputError(f"--coloring names the vertex {label!r} twice")
        coloring[label] = int(color)
    return coloring


def _lines(result: "Trace") -> Iterator[str]:
    start = {"j": 0, "optimal": result.max_value, "zero": 0, "one": 0}
    rows = [list(_COLUMNS.values()), [_cell(start.get(name, "")) for name in _COLUMNS]]
    rows += [[_cell(getattr(step, name)) for name in _COLUMNS] for step in result.steps]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        yield "  ".join(map(str.rjust, row, widths)).rstrip()
    yield f"\n{_LEGEND}\n"
    yield (
        f"val(pos) = {_cell(result.value)} ≥ (1/2 − {result.alpha}) × maxval "
        f"{_cell(result.max_value)}, with slack {_cell(result.slack)}."
    )
    yield from result.notes


def _cell(value: object) -> str:
    """Exact where that is short enough to read. --json is always exact."""
    if isinstance(value, Fraction) and value.denominator >= 1000:
        return f"≈{float(value):.4g}"
    text = str(value)
    return text if text.isprintable() else repr(text)
