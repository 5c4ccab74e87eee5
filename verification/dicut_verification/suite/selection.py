"""Which statements and errata a run covers, and running them."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from dicut_spec import catalogue
from dicut_spec.errors import InputError
from dicut_spec.statements import Erratum, Statement
from dicut_verification.checks import all_checks
from dicut_verification.engine.cores import usable_cores
from dicut_verification.engine.kinds import Check, Context, ErratumCheck
from dicut_verification.engine.results import CheckOutcome, ErratumOutcome, StatementOutcome
from dicut_verification.engine.runner import (
    graded,
    run_check,
    run_erratum,
    run_statement,
    with_replay,
)
from dicut_verification.suite.parallel import in_parallel

Outcome = StatementOutcome | ErratumOutcome


def run_selected(
    ids: Sequence[str], context: Context, progress: Callable[[str, float | None], None] | None
) -> tuple[list[StatementOutcome], list[ErratumOutcome]]:
    """Run these ids, or with none everything. On a given graph, only the checks that read it."""
    entries = [catalogue.find(id) for id in dict.fromkeys(ids or _every_id(context))]
    checks = statement_checks(on_graph=context.graph is not None)
    reproductions = {check.id: check for check in all_checks() if isinstance(check, ErratumCheck)}
    if context.graph and (unfit := [entry.id for entry in entries if entry.id not in checks]):
        raise InputError(f"{unfit[0]} has no check that reads a graph: leave out --graph")

    def run(entry: Statement | Erratum) -> Outcome:
        if isinstance(entry, Statement):
            own = checks.get(entry.id, [])
            return run_statement(entry, own, context, needs_twin=context.graph is None)
        return run_erratum(entry.id, reproductions.get(entry.id))

    def starting(place: int) -> None:
        if progress:
            progress(entries[place].id, place / len(entries))

    # The checks of a given graph share its solution, which each process would find again.
    workers = 1 if context.graph else min(usable_cores(), len(entries))
    outcomes = in_parallel(run, entries, workers, starting, _lost)
    return (
        [each for each in outcomes if isinstance(each, StatementOutcome)],
        [each for each in outcomes if isinstance(each, ErratumOutcome)],
    )


def _lost(entry: Statement | Erratum) -> Outcome:
    note = "the process that was checking it died"
    if isinstance(entry, Statement):
        return graded(entry.id, [CheckOutcome("unchecked", "the statement", note=note)])
    return ErratumOutcome(entry.id, False, False, note=note)


def run_replay(id: str, token: str, context: Context) -> StatementOutcome:
    """One instance of one check. `token` is CHECK:CASE, or CHECK alone for all of a check."""
    checks = statement_checks(on_graph=context.graph is not None).get(catalogue.find(id).id, [])
    number, _, case = token.partition(":")
    if number not in [str(place + 1) for place in range(len(checks))]:
        raise InputError(f"--replay {token}: {id} has {len(checks)} checks, numbered from 1")
    outcome = run_check(checks[int(number) - 1], replace(context, only=case or None))
    if outcome.status not in ("failed", "unchecked"):
        outcome = replace(outcome, status="sampled")
    scope = f"{'one instance' if case else 'a replay'} of: {outcome.scope}"
    return graded(id, [with_replay(replace(outcome, scope=scope), id, int(number), context)])


def statement_checks(on_graph: bool = False) -> dict[str, list[Check]]:
    grouped: dict[str, list[Check]] = {}
    for check in all_checks():
        if isinstance(check, Check) and check.needs_graph == on_graph:
            grouped.setdefault(check.id, []).append(check)
    return grouped


def _every_id(context: Context) -> list[str]:
    if context.graph is None:
        return [*catalogue.statements(), *catalogue.errata()]
    checks = statement_checks(on_graph=True)
    return [id for id in catalogue.statements() if id in checks]
