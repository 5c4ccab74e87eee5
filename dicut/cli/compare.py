"""`dicut compare`."""

import sys
from contextlib import redirect_stdout
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Option

from dicut.cli.output import JsonFlag, SeedOption, emit, progress_bar
from dicut.cli.reading import with_reading_flags

if TYPE_CHECKING:
    from dicut.commands.compare import MethodComparison
    from dicut_streaming.reading import ReadOptions
    from dicut_verification.comparing.results import Row

_HEADER = ("method", "maxval in", "interval", "estimate", "ratio", "passes", "bytes", "seconds")
_TEXT_COLUMNS = 3


@with_reading_flags
def command(
    files: Annotated[list[str], typer.Argument(help="One graph. - is standard input.")],
    method: Annotated[
        list[str] | None, Option(metavar="NAME", help="Run only this method. May be repeated.")
    ] = None,
    estimator: Annotated[
        list[str] | None,
        Option(metavar="FILE.py:NAME", help="Your own, as for estimate. May be repeated."),
    ] = None,
    memory: Annotated[str, Option(metavar="SIZE", help="The budget of every method.")] = "64MB",
    seed: SeedOption = None,
    confidence: Annotated[float, Option(help="How often each interval must hold.")] = 0.99,
    time_limit: Annotated[float, Option(help="Seconds to spend on the best cut.")] = 10.0,
    plot: Annotated[
        str | None,
        Option(metavar="OUT.png", help="Draw the intervals, and the error against memory."),
    ] = None,
    as_json: JsonFlag = False,
    *,
    reading: "ReadOptions",
) -> None:
    """Run every method, and your own, on one graph at one memory budget."""
    from dicut.commands.compare import compare
    from dicut_streaming.methods.registry import METHODS

    # Standard output is the result's, whatever a user's estimator prints.
    with progress_bar() as progress, redirect_stdout(sys.stderr):
        result = compare(
            files,
            methods=method or METHODS,
            estimators=estimator or (),
            memory=memory,
            seed=seed,
            confidence=confidence,
            time_limit=time_limit,
            plot=plot,
            progress=progress,
            **reading,
        )
    emit(result, as_json, _show)


def _show(result: "MethodComparison") -> None:
    loops = f", and {result.self_loops:,} self-loops left out" if result.self_loops else ""
    proof = "optimal" if result.optimal else f"none exceeds {result.upper_edges:,}"
    print(f"edges     {result.edges:,}{loops}")
    print(f"best cut  {result.cut_edges:,} = {result.cut_edges / result.edges:.4f} ({proof})")
    print(f"budget    {result.memory:,} bytes, seed {result.seed}, confidence {result.confidence}")
    print()
    _print_table([_HEADER, *map(_cells, result.rows)])
    print("\nThe ratio is the lower bound over the best cut.")
    for absent in result.left_out:
        print(f"left out  {absent.method}: {absent.reason}")
    for row in result.rows:
        if row.assumes:
            print(f"assumes   {row.method}: {', '.join(row.assumes)}")
    for note in result.notes:
        print(f"note      {note}")
    for note in dict.fromkeys(note for row in result.rows for note in row.notes):
        methods = ", ".join(row.method for row in result.rows if note in row.notes)
        print(f"note      {methods}: {note}")


def _cells(row: "Row") -> tuple[str, ...]:
    from dicut_streaming.parts.confidence import interval_text

    return (
        row.method,
        "-" if row.upper is None else interval_text(row.lower, row.upper),
        row.interval or "-",
        f"{row.estimate:.4f}",
        f"{row.ratio:.3f}",
        str(row.passes),
        f"{row.state_bytes:,}",
        f"{row.seconds:.3f}",
    )


def _print_table(lines: list[tuple[str, ...]]) -> None:
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        cells = (
            cell.ljust(width) if column < _TEXT_COLUMNS else cell.rjust(width)
            for column, (cell, width) in enumerate(zip(line, widths, strict=True))
        )
        print("  ".join(cells))
