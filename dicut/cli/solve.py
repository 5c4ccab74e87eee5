"""`dicut solve`."""

from typing import TYPE_CHECKING, Annotated

import typer
from typer import Option

from dicut.cli.output import JsonFlag, emit, progress_bar
from dicut.cli.reading import with_reading_flags

if TYPE_CHECKING:
    from dicut.commands.solve import Solution
    from dicut_streaming.reading import ReadOptions


@with_reading_flags
def command(
    files: Annotated[list[str], typer.Argument(help="One graph. - is standard input.")],
    time_limit: Annotated[float, Option(metavar="SECONDS", help="Reading included.")] = 10.0,
    memory: Annotated[
        str | None, Option(metavar="SIZE", help="Read the graph in passes, keeping at most this.")
    ] = None,
    cut: Annotated[
        str | None, Option(metavar="OUT", help="Write each vertex's side here, as CSV.")
    ] = None,
    certificate: Annotated[
        str | None, Option(metavar="OUT", help="Write the cut and the bound's proof, for verify.")
    ] = None,
    seed: Annotated[int, Option(min=0, help="For the local search.")] = 0,
    as_json: JsonFlag = False,
    *,
    reading: "ReadOptions",
) -> None:
    """Find a largest directed cut, or a good one and a bound."""
    from dicut.commands.solve import Interrupted, NotWrittenError, solve

    try:
        with progress_bar() as progress:
            result = solve(
                files,
                time_limit=time_limit,
                memory=memory,
                cut=cut,
                certificate=certificate,
                seed=seed,
                progress=progress,
                **reading,
            )
    except (NotWrittenError, Interrupted) as error:
        emit(error.solution, as_json, _show)
        raise
    emit(result, as_json, _show)


def _show(result: "Solution") -> None:
    loops = f", and {result.self_loops:,} self-loops left out" if result.self_loops else ""
    gap = result.upper_edges - result.cut_edges
    verdict = "proved optimal" if result.optimal else f"not proved optimal, at most {gap:,} short"
    print(f"edges     {result.edges:,}{loops}")
    print(f"cut       {result.cut_edges:,} ({result.cut_edges / result.edges:.4f}), {verdict}")
    print(f"at most   {result.upper_edges:,}")
    if result.certified_upper_edges is not None:
        print(f"certified {result.certified_upper_edges:,}")
    if result.lp_bound is not None:
        print(f"LP bound  {result.lp_bound:,.1f}".removesuffix(".0"))
    for note in result.notes:
        print(f"note      {note}")
