"""From a finished plan to its result, with each counterexample saved."""

import shlex
import tempfile
from dataclasses import asdict, dataclass
from pathlib import Path
from statistics import median

from dicut_spec.errors import InputError
from dicut_spec.subjects import Kind
from dicut_verification.audit.shared import counterexamples
from dicut_verification.audit.shared.examiner import Evidence, Examiner
from dicut_verification.audit.shared.plans import Plan
from dicut_verification.audit.shared.results import (
    CHECKS,
    AuditResult,
    Check,
    CheckSummary,
    FamilyRatios,
    Finding,
    Verdict,
)
from dicut_verification.audit.shared.rules import vertex_colors
from dicut_verification.audit.shared.shrinking import FAMILY as SHRINKING


@dataclass(frozen=True)
class Filing:
    """Where findings go. `target` names the subject on a command line, if anything can,
    and `variable` names it in Python.
    """

    name: str
    kind: Kind
    target: str | None
    variable: str
    folder: Path
    replayed: Path | None

    def command(self, path: Path) -> str:
        if self.target is None:
            return f"dicut.audit({self.variable}, replay={str(path)!r})"
        return shlex.join(["dicut", "audit", self.target, "--replay", str(path)])


def result_of(plan: Plan, filing: Filing, seed: int, checks: tuple[Check, ...]) -> AuditResult:
    examiner, notes = plan.examiner, list(plan.notes)
    found = [examiner.evidence[each] for each in CHECKS[filing.kind] if each in examiner.evidence]
    findings = tuple(_finding(examiner, evidence, filing, notes) for evidence in found)
    shown = [each for each in CHECKS[filing.kind] if each in checks or each in examiner.evidence]
    summaries = tuple(_summary(plan, check) for check in shown)
    families = _families(examiner)
    verdicts = {summary.verdict for summary in summaries}
    verdict: Verdict = "fail" if findings else "pass" if verdicts == {"pass"} else "inconclusive"
    claim = examiner.claim
    return AuditResult(
        subject=filing.name,
        kind=filing.kind,
        claim=asdict(claim) if filing.kind == "estimator" else {"ratio": claim.ratio},
        seed=seed,
        verdict=verdict,
        proved=plan.proved and verdict == "pass",
        worst_ratio=examiner.worst_ratio,
        best_ratio=plan.best_ratio,
        findings=findings,
        checks=summaries,
        families=families,
        notes=tuple(notes),
        worst_graph=plan.worst_graph,
    )


def _finding(examiner: Examiner, evidence: Evidence, filing: Filing, notes: list[str]) -> Finding:
    instance = evidence.instance
    seed = evidence.seed if evidence.shown is None else evidence.shown
    edges = examiner.stream(instance, seed)
    try:
        path = filing.replayed or counterexamples.save(
            filing.folder, filing.name, evidence, edges, filing.command
        )
    except InputError as error:  # A finding is worth more than its place.
        notes.append(f"{error}. The counterexample went to a temporary folder.")
        folder = Path(tempfile.mkdtemp(prefix="dicut-"))
        path = counterexamples.save(folder, filing.name, evidence, edges, filing.command)
    return Finding(
        check=evidence.check,
        message=evidence.message,
        counterexample=str(path),
        reproduce=filing.command(path),
        vertices=instance.n,
        edge_count=len(instance),
        seed=seed,
        edges=tuple(map(tuple, edges.tolist())),
        colors=vertex_colors(instance.n) if filing.kind == "local_rule" else None,
    )


def _summary(plan: Plan, check: Check) -> CheckSummary:
    examiner = plan.examiner
    if check in examiner.evidence:
        return CheckSummary(check, "fail", examiner.evidence[check].message)
    if check in examiner.doubts:
        return CheckSummary(check, "inconclusive", examiner.doubts[check])
    return CheckSummary(check, "pass", plan.details.get(check) or _grounds(examiner, check))


def _grounds(examiner: Examiner, check: Check) -> str:
    if check == "passes":
        return f"no run made more than {examiner.most_passes}"
    if check == "seeding":
        return f"{examiner.repeats:,} runs were repeated, with the same answers"
    if strays := examiner.strays[check]:
        return f"in {strays:,} of {examiner.runs:,} runs, but on no graph shown to be too often"
    return f"none in {examiner.runs:,} runs"


def _families(examiner: Examiner) -> tuple[FamilyRatios, ...]:
    rows = []
    for family, runs in examiner.ratios.items():
        ratios, sizes = zip(*runs, strict=True)
        rows.append(
            FamilyRatios(family, len(runs), max(sizes), min(ratios), median(ratios), max(ratios))
        )
    return tuple(sorted(rows, key=lambda row: row.family == SHRINKING))
