"""One audit from start to end, for any kind of subject."""

import time
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

from dicut_spec.claims import Claim
from dicut_spec.errors import InputError
from dicut_spec.subjects import Estimator, Kind, Subject
from dicut_streaming.edges import Progress
from dicut_streaming.methods import registry
from dicut_streaming.parts.settings import seed_or_fresh
from dicut_verification.audit.estimators.methods import COMPILING_SECONDS, run_method
from dicut_verification.audit.estimators.plan import run_job
from dicut_verification.audit.replaying import ReplayPlan
from dicut_verification.audit.reporting import Filing, result_of
from dicut_verification.audit.shared import counterexamples
from dicut_verification.audit.shared.containment import Container
from dicut_verification.audit.shared.examiner import Examiner, Job
from dicut_verification.audit.shared.loading import (
    global_name,
    load_subject,
    require_subject,
    target_of,
)
from dicut_verification.audit.shared.plans import Plan
from dicut_verification.audit.shared.results import CHECKS, AuditResult
from dicut_verification.audit.shared.rules import run_local_rule, run_oblivious_rule
from dicut_verification.audit.shared.streams import Outcome

# How to run each kind, and its plan. A plan is imported late, for it may need z3 or HiGHS.
_KINDS: dict[str, tuple[Callable[[Any, Job], Outcome], str]] = {
    "estimator": (run_job, "estimators.plan:EstimatorPlan"),
    "local_rule": (run_local_rule, "local_rules.plan:LocalRulePlan"),
    "oblivious_rule": (run_oblivious_rule, "oblivious_rules.plan:ObliviousRulePlan"),
    "method": (run_method, "estimators.methods:MethodPlan"),
}


@dataclass(frozen=True)
class Candidate:
    """A subject, or the name of a built-in method. `target` is as the command line takes it."""

    subject: Subject | str
    name: str
    kind: Kind
    claim: Claim
    target: str | None


def resolve(subject: Subject | str) -> Candidate:
    """A decorated function, FILE.py:NAME, or the name of a built-in method."""
    if not isinstance(subject, str):
        found = require_subject(subject, getattr(subject, "__name__", repr(subject)))
        return _candidate(found, found.name, target_of(found))
    if subject in registry.METHODS:
        return Candidate(
            subject, subject, "estimator", registry.method_class(subject).claim, subject
        )
    if ":" not in subject and not subject.endswith(".py"):
        raise InputError(
            f"{subject}: expected FILE.py:NAME, or one of {', '.join(registry.METHODS)}"
        )
    return _candidate(load_subject(subject), subject.rpartition(":")[2], subject)


def run_audit(
    candidate: Candidate,
    seed: int | None,
    time_limit: float,
    folder: Path,
    replay: Path | None,
    progress: Progress,
) -> AuditResult:
    """The same seed gives the same audit, unless the time limit or a hang cuts it short."""
    is_method = isinstance(candidate.subject, str)
    run, plan_name = _KINDS["method" if is_method else candidate.kind]
    checks = CHECKS[candidate.kind]
    saved = counterexamples.load(replay) if replay else None
    if seed is None:
        seed = saved.seed if saved else seed_or_fresh(None)
    with closing(Container(candidate.subject, time.monotonic() + time_limit)) as container:
        examiner = Examiner(run, candidate.claim, container, seed)
        if is_method:
            examiner.patience = max(examiner.patience, COMPILING_SECONDS)
        plan: Plan
        if saved:
            if saved.check not in checks:
                raise InputError(f"{replay}: {candidate.name} makes no claim about {saved.check}")
            plan, checks = ReplayPlan(examiner, saved), (saved.check,)
        else:
            plan = resolve_name(f"{__package__}.{plan_name}")(examiner)
        plan.carry_out(progress)
    variable = isinstance(candidate.subject, Subject) and global_name(candidate.subject)
    filing = Filing(
        candidate.name, candidate.kind, candidate.target, variable or "subject", folder, replay
    )
    return result_of(plan, filing, seed, checks)


def _candidate(subject: Subject, name: str, target: str | None) -> Candidate:
    claim = subject.claim if isinstance(subject, Estimator) else Claim(subject.ratio, failure=0)
    return Candidate(subject, name, subject.kind, claim, target)
