"""From the outcomes of a statement's checks to its evidence."""

import shlex
from collections.abc import Sequence
from dataclasses import replace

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
from dicut_verification.engine.twins import run_twin

# A statement shows the first of these that any of its checks gave: bad news comes first.
_PRECEDENCE: tuple[Evidence, ...] = (
    "failed",
    "unchecked",
    "proved",
    "exhaustive",
    "sampled",
    "defined",
)


def run_statement(
    statement: Statement, checks: Sequence[Check], context: Context, needs_twin: bool = False
) -> StatementOutcome:
    """The twins run only if every check passes, since a check that fails refutes anything."""
    outcomes = [
        with_replay(run_check(check, context), statement.id, number, context)
        for number, check in enumerate(checks, start=1)
    ]
    if not any(outcome.status == "failed" for outcome in outcomes):
        outcomes = [
            replace(outcome, twins=tuple(run_twin(twin, check, context) for twin in check.twins))
            for check, outcome in zip(checks, outcomes, strict=True)
        ]
        outcomes += _doubts(outcomes, statement.is_result, needs_twin)
    functions = [function for check in checks for function in check.runs]
    reference = tuple(dict.fromkeys(filter(None, map(_importable_name, functions))))
    return graded(statement.id, outcomes, reference)


def graded(
    id: str, outcomes: Sequence[CheckOutcome], reference: tuple[str, ...] = ()
) -> StatementOutcome:
    """What these checks show together. To add a check to an outcome, grade it again."""
    statuses = {outcome.status for outcome in outcomes}
    shown = [status for status in _PRECEDENCE if status in statuses]
    evidence: Evidence = shown[0] if shown else "unchecked"
    proofs = [outcome for outcome in outcomes if outcome.status == evidence == "proved"]
    found = [outcome.counterexample for outcome in outcomes if outcome.counterexample]
    return StatementOutcome(
        id=id,
        evidence=evidence,
        cases=sum(outcome.cases for outcome in outcomes),
        checks=tuple(outcomes),
        reference=reference,
        provers=tuple(dict.fromkeys(prover for proof in proofs for prover in proof.provers)),
        twins_refuted=_verdicts(outcomes).count("refuted"),
        # A proof's values are a poorer witness than an instance, and a crash than a comparison.
        counterexample=min(found, key=lambda each: (each.raised, not each.case), default=None),
    )


def _verdicts(outcomes: Sequence[CheckOutcome]) -> list[str]:
    return [twin.verdict for outcome in outcomes for twin in outcome.twins]


def _doubts(
    outcomes: Sequence[CheckOutcome], is_result: bool, needs_twin: bool
) -> list[CheckOutcome]:
    """Why checks that found nothing wrong still leave the statement unchecked."""
    notes = [
        f"a false twin passes too: {twin.name}"
        for outcome in outcomes
        for twin in outcome.twins
        if twin.verdict == "survived"
    ]
    idle = ("holds", "defined") if is_result else ("holds",)
    if all(outcome.status in idle for outcome in outcomes):
        notes.append("no check gives evidence")
    elif needs_twin and is_result and "refuted" not in _verdicts(outcomes):
        notes.append("no false twin was refuted, so nothing shows that the checks can fail")
    return [CheckOutcome("unchecked", "the statement", note=note) for note in notes]


def run_check(check: Check, context: Context) -> CheckOutcome:
    try:
        outcome = check.run(context)
    except Skip as skip:
        return CheckOutcome("unchecked", "nothing", note=f"skipped: {skip}")
    except Exception as error:
        violation = f"{type(error).__name__}: {error}"
        found = Counterexample("while building the instances", violation, raised=True)
        return CheckOutcome("failed", "nothing", counterexample=found)
    if outcome.steps and outcome.status == "proved" and not outcome.provers:
        confirmed = all(step.cvc5 == "confirmed" for step in outcome.steps)
        return replace(outcome, provers=("z3", "cvc5") if confirmed else ("z3",))
    return outcome


def with_replay(outcome: CheckOutcome, id: str, number: int, context: Context) -> CheckOutcome:
    """Give the counterexample of a statement's check the command that runs it again."""
    if (found := outcome.counterexample) is None:
        return outcome
    words = ["dicut", "check", id, "--replay", f"{number}:{found.case}".rstrip(":")]
    words += ["--level", "full"] if context.level == "full" else []
    words += ["--graph", "FILE"] if context.graph else []
    return replace(outcome, counterexample=replace(found, replay=shlex.join(words)))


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
