"""Which statements and errata a run covers, and running them."""

from collections.abc import Callable, Sequence

from dicut_spec import catalogue
from dicut_spec.errors import InputError
from dicut_spec.statements import Statement
from dicut_verification.checks import all_checks
from dicut_verification.engine.kinds import Check, Context, ErratumCheck
from dicut_verification.engine.results import ErratumOutcome, StatementOutcome
from dicut_verification.engine.runner import run_erratum, run_statement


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
