"""One audit from start to end, for any kind of subject."""

import time
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

from dicut_spec.claims import Claim
from dicut_spec.errors import InputError
from dicut_spec.subjects import Kind, Subject
from dicut_streaming.edges import Progress
from dicut_streaming.methods import registry
from dicut_streaming.parts.settings import seed_or_fresh
from dicut_verification.audit.estimators.methods import COMPILING_SECONDS, BuiltIn, run_method
from dicut_verification.audit.estimators.plan import run_job
from dicut_verification.audit.replaying import ReplayPlan
from dicut_verification.audit.reporting import Filing, result_of
from dicut_verification.audit.shared import counterexamples
from dicut_verification.audit.shared.containment import Container
from dicut_verification.audit.shared.examiner import Examiner, Job
from dicut_verification.audit.shared.instances import Instance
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
from dicut_verification.audit.type_estimators.running import run_distribution, run_function

# How to run each kind, and its plan. A plan is imported late, for it may need z3 or HiGHS.
_KINDS: dict[str, tuple[Callable[[Any, Job], Outcome], str]] = {
    "estimator": (run_job, "estimators.plan:EstimatorPlan"),
    "local_rule": (run_local_rule, "local_rules.plan:LocalRulePlan"),
    "oblivious_rule": (run_oblivious_rule, "oblivious_rules.plan:ObliviousRulePlan"),
    "type_estimator": (run_distribution, "type_estimators.plan:DistributionPlan"),
    "type_function": (run_function, "type_estimators.plan:FunctionPlan"),
    "method": (run_method, "estimators.methods:MethodPlan"),
}


@dataclass(frozen=True)
class Candidate:
    """A subject or a built-in method. `target` is as the command line takes it."""

    subject: Subject | BuiltIn
    name: str
    kind: Kind
    claim: Claim
    target: tuple[str, ...] | None


def resolve(subject: object, paper: bool = False) -> Candidate:
    """A decorated function, FILE.py:NAME, or the name of a built-in method."""
    if isinstance(subject, str) and subject in registry.METHODS:
        method, target = BuiltIn(subject, paper), (subject, "--paper")[: 1 + paper]
        return Candidate(method, " ".join(target), "estimator", method.claim, target)
    if paper:
        raise InputError("--paper applies only to a built-in method")
    if not isinstance(subject, str):
        found = require_subject(subject, getattr(subject, "__name__", repr(subject)))
        return candidate_of(found, found.name, target_of(found))
    if ":" not in subject and not subject.endswith(".py"):
        raise InputError(
            f"{subject}: expected FILE.py:NAME, or one of {', '.join(registry.METHODS)}"
        )
    return candidate_of(load_subject(subject), subject.rpartition(":")[2], subject)


def run_audit(
    candidate: Candidate,
    seed: int | None,
    time_limit: float,
    folder: Path,
    replay: Path | None,
    progress: Progress,
    graphs: Sequence[Instance] = (),
) -> AuditResult:
    """The same seed gives the same audit, unless the time limit or a hang cuts it short."""
    subject = candidate.subject
    run, plan_name = _KINDS["method" if isinstance(subject, BuiltIn) else candidate.kind]
    claims_ratio = isinstance(subject, BuiltIn) or subject.ratio is not None
    checks = CHECKS[candidate.kind]
    saved = counterexamples.load(replay) if replay else None
    if seed is None:
        seed = saved.seed if saved else seed_or_fresh(None)
    with closing(Container(subject, time.monotonic() + time_limit)) as container:
        examiner = Examiner(run, candidate.claim, container, seed)
        if isinstance(subject, BuiltIn):
            examiner.patience = max(examiner.patience, COMPILING_SECONDS)
        plan: Plan
        if saved:
            if saved.check not in checks:
                raise InputError(f"{replay}: {candidate.name} makes no claim about {saved.check}")
            plan, checks = ReplayPlan(examiner, saved, not claims_ratio), (saved.check,)
        else:
            plan = resolve_name(f"{__package__}.{plan_name}")(examiner)
        plan.carry_out(progress, graphs)
    variable = (isinstance(subject, Subject) and global_name(subject)) or "subject"
    filing = Filing(
        candidate.name, candidate.kind, claims_ratio, candidate.target, variable, folder, replay
    )
    return result_of(plan, filing, seed, checks)


def candidate_of(subject: Subject, name: str, target: str | None) -> Candidate:
    claim = getattr(subject, "claim", Claim(subject.ratio or 0, failure=0))
    return Candidate(subject, name, subject.kind, claim, (target,) if target else None)
