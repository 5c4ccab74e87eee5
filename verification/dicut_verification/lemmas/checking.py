"""One lemma from start to end, in a process of its own, so that its mistakes stop nothing else."""

import math
from dataclasses import replace

from dicut_spec.errors import InputError
from dicut_spec.lemmas import kind_of
from dicut_verification.audit.shared.containment import Container, CrashError
from dicut_verification.engine.kinds import Check, Context
from dicut_verification.engine.results import CheckOutcome, StatementOutcome
from dicut_verification.engine.runner import graded, run_check, with_replay
from dicut_verification.lemmas.finding import Lemma, Unusable
from dicut_verification.lemmas.guarding import Guard, MistakeError, caller
from dicut_verification.lemmas.on_graphs import graph_checks

# Seconds of CPU for one lemma, at each level.
_SECONDS = (180, 3600)
_VACUOUS = "no instance met the hypotheses"


def check_lemma(
    lemma: Lemma | Unusable, context: Context, replay: str | None = None
) -> StatementOutcome:
    if isinstance(lemma, Unusable):
        return graded(lemma.name, [_mistake(lemma.reason)])
    container = Container(lemma, math.inf)
    try:
        outcomes = container.call(_outcomes, context, replay, patience=2 * context.pick(*_SECONDS))
    except CrashError as crash:
        outcomes = [_mistake(f"{lemma.place()}: {crash.message}")]
    finally:
        container.close()
    if not outcomes:
        raise InputError(f"--replay {replay}: {lemma.name} has no such check")
    return graded(lemma.name, outcomes)


def _outcomes(lemma: Lemma, context: Context, replay: str | None) -> list[CheckOutcome]:
    try:
        checks = dict(enumerate(_checks(lemma, context), start=1))
    except MistakeError as mistake:
        return [_mistake(str(mistake))]
    if replay is not None:
        wanted, _, case = replay.partition(":")
        checks = {number: check for number, check in checks.items() if str(number) == wanted}
        context = replace(context, only=case or None)
    outcomes = []
    for number, check in checks.items():
        outcomes.append(_reported(run_check(check, context), lemma, number, context))
        if outcomes[-1].status in ("failed", "unchecked") and outcomes[-1].note != _VACUOUS:
            break
    if replay is not None:
        return [_as_a_replay(outcome) for outcome in outcomes]
    # Hypotheses that only a large instance meets are met all the same.
    return [outcome for outcome in outcomes if outcome.note != _VACUOUS] or outcomes


def _checks(lemma: Lemma, context: Context) -> list[Check]:
    guard = Guard(lemma, context.pick(*_SECONDS))
    if kind_of(lemma.function) == "graph":
        return graph_checks(lemma.name, guard.predicate(caller(lemma)), context)
    from dicut_verification.lemmas.on_vertices import vertex_checks

    return vertex_checks(lemma, guard)


def _reported(outcome: CheckOutcome, lemma: Lemma, number: int, context: Context) -> CheckOutcome:
    found = outcome.counterexample
    if found is None:
        return replace(outcome, note=outcome.note.removeprefix("skipped: "))
    if found.raised:
        message = found.violation.removeprefix(f"{MistakeError.__name__}: ")
        return _mistake(f"{message}, at {found.instance}" if found.instance else message)
    if lemma.home:
        return with_replay(outcome, f"{lemma.home}:{lemma.name}", number, context)
    call = f"dicut.check({lemma.name}, level={context.level!r}, replay='{number}:{found.case}'"
    return replace(outcome, counterexample=replace(found, replay=call + _graph(context) + ")"))


def _graph(context: Context) -> str:
    return "" if context.graph is None else ", graph=graph"


def _as_a_replay(outcome: CheckOutcome) -> CheckOutcome:
    status = outcome.status if outcome.status in ("failed", "unchecked") else "sampled"
    return replace(outcome, status=status, scope=f"a replay of: {outcome.scope}")


def _mistake(message: str) -> CheckOutcome:
    return CheckOutcome("unchecked", "the lemma could not be run", note=message)
