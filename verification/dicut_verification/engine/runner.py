"""From the outcomes of a statement's checks to its evidence."""

from collections.abc import Sequence

from dicut_reference.comparison import show
from dicut_spec.statements import Statement
from dicut_verification.engine.cases import Skip, comparisons, drawing
from dicut_verification.engine.kinds import Check, Context, ErratumCheck
from dicut_verification.engine.results import (
    CheckOutcome,
    Counterexample,
    ErratumOutcome,
    Evidence,
    StatementOutcome,
)

# A statement shows the first of these that any of its checks gave: bad news comes first.
_PRECEDENCE: tuple[Evidence, ...] = ("failed", "unchecked", "proved", "exhaustive", "sampled")


def run_statement(
    statement: Statement, checks: Sequence[Check], context: Context
) -> StatementOutcome:
    outcomes = [run_check(check, context) for check in checks]
    statuses = {outcome.status for outcome in outcomes}
    evidence = next((status for status in _PRECEDENCE if status in statuses), None)
    if evidence is None and "defined" in statuses and not statement.is_result:
        evidence = "defined"
    if evidence is None:
        outcomes.append(CheckOutcome("unchecked", "the statement", note="no check gives evidence"))
    functions = [function for check in checks for function in check.runs]
    return StatementOutcome(
        id=statement.id,
        evidence=evidence or "unchecked",
        cases=sum(outcome.cases for outcome in outcomes),
        checks=tuple(outcomes),
        reference=tuple(dict.fromkeys(filter(None, map(_importable_name, functions)))),
    )


def run_check(check: Check, context: Context) -> CheckOutcome:
    try:
        return check.run(context)
    except Skip as skip:
        return CheckOutcome("unchecked", "nothing", note=f"skipped: {skip}")
    except Exception as error:
        found = Counterexample("while building the instances", f"{type(error).__name__}: {error}")
        return CheckOutcome("failed", "nothing", counterexample=found)


def run_erratum(id: str, check: ErratumCheck | None) -> ErratumOutcome:
    if check is None:
        return ErratumOutcome(id, False, False, note="nothing reproduces it")
    try:
        found = check.reproduce()
        written, repaired = comparisons(found.as_written), comparisons(found.repaired)
    except Exception as error:
        return ErratumOutcome(id, False, False, note=f"{type(error).__name__}: {error}")
    refuted = [comparison for comparison in written if not comparison.holds]
    broken = [comparison for comparison in repaired if not comparison.holds]
    return ErratumOutcome(
        id=id,
        reproduced=bool(refuted),
        repair_holds=bool(repaired) and not broken,
        as_written=str(next(iter(refuted or written), "")),
        repaired=str(next(iter(broken or repaired), "")),
        graph=drawing(found.graph),
        numbers={name: show(number) for name, number in found.numbers.items()},
    )


def _importable_name(function: object) -> str | None:
    """A name for `pkgutil.resolve_name`. A lambda or a local function has none."""
    name = getattr(function, "__qualname__", "<")
    return None if "<" in name else f"{function.__module__}:{name}"
