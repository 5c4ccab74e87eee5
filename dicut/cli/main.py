"""The `dicut` command."""

import sys
from importlib import import_module
from typing import Annotated

import typer

from dicut.cli.terminal import print_on_any_terminal
from dicut_spec.errors import InputError

COMMANDS = (
    "check",
    "explain",
    "trace",
    "report",
    "audit",
    "estimate",
    "types",
    "compare",
    "plan",
    "solve",
    "verify",
)
BAD_INPUT = 2

# Plain help, because loading rich's formatter would double the start-up time.
app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"dicut {version('dicut')}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Print it and exit."
        ),
    ] = False,
) -> None:
    """Check, audit, estimate and solve Maximum Directed Cut."""


for _name in COMMANDS:
    app.command(_name)(import_module(f"dicut.cli.{_name}").command)


def main() -> None:
    print_on_any_terminal()
    try:
        app(prog_name="dicut")
    except InputError as error:
        print(f"dicut: {error}", file=sys.stderr)
        sys.exit(BAD_INPUT)
