"""`dicut estimate`."""

import sys
from contextlib import redirect_stdout
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Option

from dicut.cli.output import JsonFlag, SeedOption, emit, progress_bar
from dicut.cli.reading import with_reading_flags

if TYPE_CHECKING:
    from dicut.commands.estimate import Estimate
    from dicut_streaming.reading import ReadOptions

_METHODS = (
    "auto (multipass, or cgv on a pipe), primal-dual, multipass, adversarial, random-order, "
    "sparsify, gvv, cgv, snapshot-random, snapshot-two-pass, snapshot-bounded or snapshot-general."
)


@with_reading_flags
def command(
    files: Annotated[list[str], typer.Argument(help="One graph. - is standard input.")],
    method: Annotated[str, Option(metavar="NAME", help=_METHODS)] = "auto",
    estimator: Annotated[
        str | None,
        Option(metavar="FILE.py:NAME", help="Your own estimator, local rule or type estimator."),
    ] = None,
    seed: SeedOption = None,
    memory: Annotated[str, Option(metavar="SIZE", help="The most state to keep.")] = "64MB",
    confidence: Annotated[float, Option(help="How often the interval must hold.")] = 0.99,
    paper: Annotated[bool, Option("--paper", help="The paper's own algorithm, repaired.")] = False,
    colors: Annotated[int | None, Option(help="The number k of colours.")] = None,
    alpha: Annotated[float | None, Option(help="The smoothing α of pos.")] = None,
    depth: Annotated[int | None, Option(help="How many colours down to look.")] = None,
    fan_out: Annotated[int | None, Option(help="Neighbours sampled on each side.")] = None,
    roots: Annotated[int | None, Option(help="Edges sampled.")] = None,
    sample_rate: Annotated[float | None, Option(help="The share of vertices kept.")] = None,
    max_degree: Annotated[int | None, Option(help="The promised bound D on degrees.")] = None,
    radius: Annotated[int | None, Option(help="The radius ℓ of types, with --paper.")] = None,
    passes: Annotated[
        int | None, Option(help="The most passes that primal-dual makes. [default: 20]")
    ] = None,
    shuffle: Annotated[bool, Option("--shuffle", help="Put the edges in random order.")] = False,
    checkpoint: Annotated[
        str | None, Option(metavar="FILE", help="Save progress here, and go on from it.")
    ] = None,
    workers: Annotated[int | None, Option(help="Share each pass among local processes.")] = None,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Share each pass on a Dask cluster.")
    ] = None,
    as_json: JsonFlag = False,
    *,
    reading: "ReadOptions",
) -> None:
    """Bound the best directed cut of a large graph, in little memory."""
    from dicut.commands.estimate import estimate

    # Standard output is the result's, whatever a user's estimator prints.
    with progress_bar() as progress, redirect_stdout(sys.stderr):
        result = estimate(
            files,
            method=method,
            estimator=estimator,
            seed=seed,
            memory=memory,
            confidence=confidence,
            paper=paper,
            colors=colors,
            alpha=alpha,
            depth=depth,
            fan_out=fan_out,
            roots=roots,
            sample_rate=sample_rate,
            max_degree=max_degree,
            radius=radius,
            passes=passes,
            shuffle=shuffle,
            checkpoint=checkpoint,
            workers=workers,
            scheduler=scheduler,
            progress=progress,
            **reading,
        )
    emit(result, as_json, _show)


def _show(result: "Estimate") -> None:
    from dicut_streaming.methods.registry import METHODS
    from dicut_streaming.parts.confidence import interval_text

    loops = f", and {result.self_loops:,} self-loops left out" if result.self_loops else ""
    certain = result.confidence == 1 and not result.assumes
    backing = f"{result.interval}, " + (
        "certain" if certain else f"at confidence {result.confidence}"
    )
    passes = "1 pass" if result.passes == 1 else f"{result.passes} passes"
    print(f"edges     {result.edges:,}{loops}")
    print(f"maxval in {interval_text(result.lower, result.upper)} ({backing})")
    if result.assumes:
        print(f"assumes   {', '.join(result.assumes)}")
    meaning = "the value of the method's own cut" if result.method in METHODS else "its own answer"
    print(f"estimate  {result.estimate:.4f} ({meaning})")
    print(f"method    {result.method}, seed {result.seed}, {passes}, {result.state_bytes:,} bytes")
    for note in result.notes:
        print(f"note      {note}")
