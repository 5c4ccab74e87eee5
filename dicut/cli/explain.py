"""`dicut explain`."""

import textwrap
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

import typer

from dicut.cli.check import erratum_details, statement_details
from dicut.cli.output import JsonFlag, emit, progress_bar

if TYPE_CHECKING:
    from dicut.commands.explain import Explanation

_WIDTH = 96


def command(
    id: Annotated[str, typer.Argument(metavar="ID", help="As `dicut check` lists it.")],
    json: JsonFlag = False,
) -> None:
    """Show a statement or an erratum, with its checks and its reference code."""
    from dicut.commands.explain import explain

    with progress_bar() as progress:
        result = explain(id, progress=progress)
    emit(result, json, lambda result: print(*_lines(result), sep="\n"))
    if not result.outcome.passed:
        raise typer.Exit(1)


def _lines(result: "Explanation") -> Iterator[str]:
    from dicut_verification.engine.results import StatementOutcome

    yield f"{result.id}: {result.entry.title}"
    yield f"{result.entry.place}\n"
    for name, text in _facts(result).items():
        if text:
            yield textwrap.fill(f"{name}: {text}", _WIDTH, subsequent_indent="    ")
    if result.formal:
        yield "\nIn Coq:\n" + textwrap.indent(result.formal, "    ")
    if isinstance(result.outcome, StatementOutcome):
        yield f"\nEvidence: {result.outcome.evidence}"
        yield from statement_details(result.outcome)
    else:
        yield f"\nReproduced and repaired: {'yes' if result.outcome.passed else 'NO'}"
        yield from erratum_details(result.outcome)
    yield from result.notes
    if result.source:
        yield "\nReference code:"
    for source in result.source:
        yield "\n" + textwrap.indent(textwrap.dedent(source).rstrip(), "    ")


def _facts(result: "Explanation") -> dict[str, str]:
    from dicut_spec.statements import Erratum

    entry = result.entry
    if isinstance(entry, Erratum):
        return {
            "As written": entry.as_written,
            "Counterexample": entry.counterexample,
            "Repair": entry.repair,
            "Affects": ", ".join(entry.affects),
        }
    return {
        entry.kind.capitalize(): entry.text,
        "Given": "; ".join(entry.hypotheses),
        "Formula, in LaTeX": entry.formula,
        "Depends on": ", ".join(entry.depends_on),
        "Used by": ", ".join(result.used_by),
        "Errata": ", ".join(result.errata),
    }
