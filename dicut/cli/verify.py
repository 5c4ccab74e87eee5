"""`dicut verify`."""

from typing import TYPE_CHECKING, Annotated

import typer

from dicut.cli.output import JsonFlag, emit
from dicut.cli.reading import with_reading_flags

if TYPE_CHECKING:
    from dicut.commands.verify import Verification
    from dicut_streaming.reading import ReadOptions


@with_reading_flags
def command(
    files: Annotated[list[str], typer.Argument(help="One graph. - is standard input.")],
    certificate: Annotated[str, typer.Argument(help="Written by solve --certificate.")],
    as_json: JsonFlag = False,
    *,
    reading: "ReadOptions",
) -> None:
    """Check a certificate of a cut and a bound, in exact arithmetic."""
    from dicut.commands.verify import verify

    result = verify(files, certificate, **reading)
    emit(result, as_json, _show)
    if not result.valid:
        raise typer.Exit(1)


def _show(result: "Verification") -> None:
    if result.valid:
        print(f"valid     {'the cut is optimal' if result.optimal else 'it leaves a gap'}")
        print(f"edges     {result.edges:,}")
        print(f"cut       {result.cut_edges:,}")
        print(f"at most   {result.upper_edges:,}")
    else:
        print(f"INVALID   {result.reason}")
    for note in result.notes:
        print(f"note      {note}")
