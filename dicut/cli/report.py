"""`dicut report`."""

from typing import TYPE_CHECKING, Annotated, cast

import typer

from dicut.cli.check import show
from dicut.cli.output import JsonFlag, emit, progress_bar

if TYPE_CHECKING:
    from dicut.commands.report import Report
    from dicut_verification.engine.results import Level


def command(
    path: Annotated[str, typer.Argument(metavar="OUT.html", help="The page to write.")],
    lemmas: Annotated[
        list[str] | None,
        typer.Argument(metavar="[FILE.py[:NAME]]...", help="Your lemmas, in place of the paper."),
    ] = None,
    level: Annotated[
        str, typer.Option(metavar="quick|full", help="How far to enumerate and sample.")
    ] = "quick",
    as_json: JsonFlag = False,
) -> None:
    """Run every check, and write the results as one page."""
    from dicut.commands.report import report

    with progress_bar() as progress:
        result = report(path, lemmas or (), level=cast("Level", level), progress=progress)
    emit(result, as_json, _show)
    if not result.checks.passed:
        raise typer.Exit(1)


def _show(result: "Report") -> None:
    show(result.checks)
    print(f"Wrote the report to {result.path}")
