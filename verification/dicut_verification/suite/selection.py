"""Which statements and errata a run covers, and running them."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from dicut_spec import catalogue
from dicut_spec.errors import InputError
from dicut_spec.statements import Statement
from dicut_verification.checks import all_checks
from dicut_verification.engine.kinds import Check, Context, ErratumCheck
from dicut_verification.engine.results import ErratumOutcome, StatementOutcome
from dicut_verification.engine.runner import (
    graded,
    run_check,
    run_erratum,
    run_statement,
    with_replay,
)


def run_selected(
    ids: Sequence[str], context: Context, progress: Callable[[str, float | None], None] | None
) -> tuple[list[StatementOutcome], list[ErratumOutcome]]:
    """Run these ids, or with none everything. On a given graph, only the checks that read it."""
    entries = [catalogue.find(id) for id in dict.fromkeys(ids or _every_id(context))]
    checks = statement_checks(on_graph=context.graph is not None)
    reproductions = {check.id: check for check in all_checks() if isinstance(check, ErratumCheck)}
    if context.graph and (unfit := [entry.id for entry in entries if entry.id not in checks]):
        raise InputError(f"{unfit[0]} has no check that reads a graph: leave out --graph")
    statements, errata = [], []
    for done, entry in enumerate(entries):
        if progress:
            progress(entry.id, done / len(entries))
        if isinstance(entry, Statement):
            statements.append(run_statement(entry, checks.get(entry.id, []), context))
        else:
            errata.append(run_erratum(entry.id, reproductions.get(entry.id)))
    return statements, errata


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
