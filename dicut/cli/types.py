"""`dicut types`."""

from typing import TYPE_CHECKING, Annotated

import typer

from dicut.cli.output import JsonFlag, SeedOption, emit, progress_bar
from dicut.cli.reading import with_reading_flags

if TYPE_CHECKING:
    from dicut.commands.types import TypeDistribution, TypeShare
    from dicut_streaming.reading import ReadOptions

_SHOWN_TYPES = 20
_SHOWN_EDGES = 16


@with_reading_flags
def command(
    files: Annotated[
        list[str], typer.Argument(metavar="FILE...", help="The graph, or - for standard input.")
    ],
    method: Annotated[
        str, typer.Option(help="exact, or in one pass: adversarial or random-order.")
    ] = "exact",
    radius: Annotated[int, typer.Option(help="How far a type reaches from its edge.")] = 1,
    colors: Annotated[int | None, typer.Option(help="The number of colours. [default: 2]")] = None,
    uncolored: Annotated[
        bool, typer.Option("--uncolored", help="Use no colours, and so drop no edge.")
    ] = False,
    trimmed: Annotated[
        bool, typer.Option("--trimmed", help="Leave out the edges with both ends on the rim.")
    ] = False,
    seed: SeedOption = None,
    memory: Annotated[str, typer.Option(help="The most state that a pass may keep.")] = "64MB",
    sample_rate: Annotated[
        float | None, typer.Option(help="The share of the vertices that adversarial keeps.")
    ] = None,
    roots: Annotated[
        int | None, typer.Option(help="The number of edges that random-order follows.")
    ] = None,
    max_degree: Annotated[
        int | None, typer.Option(help="A promise on the degrees. [default: 4, or none for exact]")
    ] = None,
    shuffle: Annotated[
        bool, typer.Option("--shuffle", help="Put the edges in random order first.")
    ] = False,
    max_steps: Annotated[
        int, typer.Option(help="The limit on the work. The default is a minute or two.")
    ] = 200_000_000,
    as_json: JsonFlag = False,
    *,
    reading: "ReadOptions",
) -> None:
    """Show the distribution of edge types, exact or estimated in one pass."""
    from dicut.commands.types import types

    with progress_bar() as progress:
        result = types(
            files,
            method=method,
            radius=radius,
            colors=colors,
            uncolored=uncolored,
            trimmed=trimmed,
            seed=seed,
            memory=memory,
            sample_rate=sample_rate,
            roots=roots,
            max_degree=max_degree,
            shuffle=shuffle,
            max_steps=max_steps,
            progress=progress,
            **reading,
        )
    emit(result, as_json, show)


def show(result: "TypeDistribution") -> None:
    kind = "trimmed" if result.trimmed else "induced"
    palette = f"{result.colors} colours, seed {result.seed}" if result.colors else "uncoloured"
    print(
        f"{len(result.types)} {kind} types of radius {result.radius} "
        f"in {result.edges} edges ({result.method}, {palette})"
    )
    if result.types:
        print(f"share   {'local   ' if result.colors else ''}type, with root 0>1")
    for share in result.types[:_SHOWN_TYPES]:
        print(_row(share))
    if rest := result.types[_SHOWN_TYPES:]:
        print(f"{sum(share.probability for share in rest):.4f}  in {len(rest)} more: see --json")
    if result.value is not None:
        print(f"value {result.value:.4f} of the edges that join two colours")
    if result.assumes:
        print(f"assumes: {', '.join(result.assumes)}")
    for note in result.notes:
        print(f"note: {note}")


def _row(share: "TypeShare") -> str:
    edges = " ".join(f"{tail}>{head}" for tail, head in share.edges[:_SHOWN_EDGES])
    if len(share.edges) > _SHOWN_EDGES:
        edges += f" ... ({len(share.edges)} edges)"
    elif share.colors:
        edges += f"  colours {' '.join(map(str, share.colors))}"
    local = "" if share.local is None else f"{share.local:.4f}  "
    return f"{share.probability:.4f}  {local}{edges}"
