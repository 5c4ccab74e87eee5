"""`dicut check`."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, cast

import typer

from dicut.cli.output import JsonFlag, emit, progress_bar
from dicut.cli.reading import with_reading_flags

if TYPE_CHECKING:
    from dicut.commands.check import CheckResult
    from dicut_streaming.reading import ReadOptions
    from dicut_verification.engine.results import (
        CheckOutcome,
        ErratumOutcome,
        Level,
        StatementOutcome,
    )

_EVIDENCE = ("proved", "exhaustive", "sampled", "defined", "failed", "unchecked")


@with_reading_flags
def command(
    ids: Annotated[
        list[str] | None,
        typer.Argument(metavar="[ID|FILE.py[:NAME]]...", help="Without any, the whole paper."),
    ] = None,
    level: Annotated[
        str, typer.Option(metavar="quick|full", help="How far to enumerate and sample.")
    ] = "quick",
    graph: Annotated[
        str | None, typer.Option(metavar="FILE", help="Check the invariants on this graph instead.")
    ] = None,
    smtlib: Annotated[
        Path | None, typer.Option(metavar="FOLDER", help="Also write the proofs as SMT-LIB.")
    ] = None,
    replay: Annotated[
        str | None, typer.Option(metavar="CASE", help="Run only the instance that a failure names.")
    ] = None,
    json: JsonFlag = False,
    *,
    reading: "ReadOptions",
) -> None:
    """Check the paper's statements and errata, or your own lemmas."""
    from dicut.commands.check import check

    with progress_bar() as progress:
        result = check(
            ids or (),
            level=cast("Level", level),
            graph=graph,
            smtlib=smtlib,
            replay=replay,
            progress=progress,
            **reading,
        )
    emit(result, json, lambda result: show(result, detailed=bool(ids or graph)))
    if not result.passed:
        raise typer.Exit(1)


def show(result: "CheckResult", detailed: bool = False) -> None:
    """What did not pass is always shown in detail."""
    print(*_lines(result, detailed), sep="\n")


def _lines(result: "CheckResult", detailed: bool) -> Iterator[str]:
    ids = [each.id for each in result.statements] + [each.id for each in result.errata]
    width = max(map(len, ids))
    for statement in result.statements:
        twins = f"  {_count(statement.twins_refuted, 'twin', 2)} refuted"
        size = f"{_count(statement.cases, 'case', 9):<15}{twins if statement.twins_refuted else ''}"
        yield f"{statement.id:<{width}}  {statement.evidence:<10}  {size}".rstrip() + _by(statement)
        if detailed or not statement.passed:
            yield from statement_details(statement)
    for erratum in result.errata:
        seen = "reproduced" if erratum.reproduced else "NOT reproduced"
        repair = "holds" if erratum.repair_holds else "FAILS"
        yield f"{erratum.id:<{width}}  erratum {seen}, repair {repair}"
        if detailed or not erratum.passed:
            yield from erratum_details(erratum)
    yield ""
    yield from _summary(result)


def _by(statement: "StatementOutcome") -> str:
    return f"  by {', '.join(statement.provers)}" if statement.provers else ""


def statement_details(statement: "StatementOutcome") -> Iterator[str]:
    for check in statement.checks:
        yield f"    {check.status}: {check.scope}{_size(check)}"
        if check.note:
            yield f"      {check.note}"
        if check.counterexample:
            yield f"      counterexample: {check.counterexample.instance}"
            yield f"      {check.counterexample.violation}"
            if check.counterexample.replay:
                yield f"      replay: {check.counterexample.replay}"
        if check.tightest:
            yield f"      tightest: {check.tightest.comparison}, at {check.tightest.instance}"
        for twin in check.twins:
            reason = "" if twin.verdict == "refuted" else f" ({twin.detail})"
            yield f"      twin {twin.verdict}: {twin.name}{reason}"


def erratum_details(erratum: "ErratumOutcome") -> Iterator[str]:
    facts = {"as written": erratum.as_written, "repaired": erratum.repaired, "error": erratum.note}
    for name, fact in {**facts, **(erratum.numbers or {})}.items():
        if fact:
            refuted = name == "as written" and erratum.reproduced
            yield f"    {name}: {fact}{' is false' if refuted else ''}"


def _count(count: int, noun: str, width: int = 1) -> str:
    return f"{count:>{width},} {noun}{'' if count == 1 else 's'}"


def _size(check: "CheckOutcome") -> str:
    if not check.steps:
        return f" ({_count(check.cases, 'case')})" if check.cases else ""
    confirmed = sum(step.cvc5 == "confirmed" for step in check.steps)
    return f" (z3 steps: {len(check.steps)}, confirmed by cvc5: {confirmed})"


def _summary(result: "CheckResult") -> Iterator[str]:
    if result.statements:
        counts: Counter[str] = Counter(statement.evidence for statement in result.statements)
        tally = ", ".join(f"{counts[name]} {name}" for name in _EVIDENCE if counts[name])
        yield f"Statements: {tally}."
    if twins := sum(statement.twins_refuted for statement in result.statements):
        yield f"False twins: {twins} refuted."
    if result.errata:
        passed = sum(erratum.passed for erratum in result.errata)
        yield f"Errata: {passed} of {len(result.errata)} reproduced and repaired."
    checks = [check for statement in result.statements for check in statement.checks]
    opinions = [step.cvc5 for check in checks for step in check.steps if step.cvc5]
    if "not installed" in opinions:
        yield "Install dicut[cvc5] to have a second solver check the proofs."
    elif opinions:
        yield f"cvc5 confirmed {opinions.count('confirmed')} of z3's {len(opinions)} steps."
    yield from result.notes
