"""From a finished plan to its result, with each counterexample saved."""

import shlex
import tempfile
from contextlib import suppress
from dataclasses import asdict, dataclass
from itertools import groupby, islice
from pathlib import Path
from statistics import median
from typing import Any

from dicut_spec.claims import Claim
from dicut_spec.errors import InputError
from dicut_spec.subjects import Kind
from dicut_verification.audit.shared import counterexamples
from dicut_verification.audit.shared.examiner import Evidence, Examiner
from dicut_verification.audit.shared.optima import certify
from dicut_verification.audit.shared.plans import SPOILERS, Plan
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
from dicut_verification.instances.families import EdgeArray

# For one certificate, which is made once the time limit may have passed.
CERTIFYING_SECONDS = 10
MOST_ROWS = 1000


@dataclass(frozen=True)
class Filing:
    """Where findings go. `target` names the subject on a command line, if anything can,
    and `variable` names it in Python.
    """

    name: str
    kind: Kind
    claims_ratio: bool
    target: tuple[str, ...] | None
    variable: str
    folder: Path
    replayed: Path | None

    def command(self, path: Path) -> str:
        if self.target is None:
            return f"dicut.audit({self.variable}, replay={str(path)!r})"
        return shlex.join(["dicut", "audit", *self.target, "--replay", str(path)])


def result_of(plan: Plan, filing: Filing, seed: int, checks: tuple[Check, ...]) -> AuditResult:
    examiner, notes = plan.examiner, list(plan.notes)
    found = [examiner.evidence[each] for each in CHECKS[filing.kind] if each in examiner.evidence]
    findings = tuple(_finding(examiner, evidence, filing, notes) for evidence in found)
    best_ratio, worst_graph, witness = plan.best_ratio, plan.worst_graph, None
    if plan.witness and SPOILERS & examiner.evidence.keys():
        best_ratio = None
    elif plan.witness:
        worst_graph = _rows(examiner, plan.witness)
        notes.append(
            f"The most that it could claim is {best_ratio:.6g}. "
            "That is an upper bound, found by search, and not a proof."
        )
        if not filing.claims_ratio:
            witness = _finding(examiner, plan.witness, filing, notes)
            plan.details["ratio"] = f"none is claimed; {witness.message}"
    shown = [each for each in CHECKS[filing.kind] if each in checks or each in examiner.evidence]
    summaries = tuple(_summary(plan, check) for check in shown)
    verdicts = {summary.verdict for summary in summaries}
    verdict: Verdict = "fail" if findings else "pass" if verdicts == {"pass"} else "inconclusive"
    return AuditResult(
        subject=filing.name,
        kind=filing.kind,
        claim=_claim(examiner.claim, filing),
        seed=seed,
        verdict=verdict,
        proved=plan.proved and verdict == "pass" and filing.claims_ratio,
        worst_ratio=examiner.worst_ratio,
        best_ratio=best_ratio,
        findings=findings,
        checks=summaries,
        families=_families(examiner),
        notes=tuple(dict.fromkeys(notes)),
        worst_graph=worst_graph,
        witness=witness,
    )


def _claim(claim: Claim, filing: Filing) -> dict[str, Any]:
    parts = asdict(claim) | {"ratio": claim.ratio if filing.claims_ratio else None}
    if filing.kind == "type_function":
        return {name: parts[name] for name in ("ratio", "radius", "colors", "max_degree")}
    return {"ratio": parts["ratio"]} if filing.kind.endswith("rule") else parts


def _rows(examiner: Examiner, witness: Evidence) -> tuple[tuple[int, int, int], ...]:
    """The stream with its runs of equal edges counted, unless that is too long to show."""
    stream = examiner.stream(witness.instance, witness.seed)
    runs = islice(groupby(map(tuple, stream)), MOST_ROWS + 1)
    rows = tuple((int(u), int(v), len(list(run))) for (u, v), run in runs)
    return rows if len(rows) <= MOST_ROWS else ()


def _finding(examiner: Examiner, evidence: Evidence, filing: Filing, notes: list[str]) -> Finding:
    instance = evidence.instance
    seed = evidence.seed if evidence.shown is None else evidence.shown
    edges = examiner.stream(instance, seed)
    path, certificate = filing.replayed, None
    if path is None:
        path, certificate = _save(evidence, edges, filing, notes)
    colors = vertex_colors(instance.n) if filing.kind == "local_rule" else None
    return Finding(
        check=evidence.check,
        message=evidence.message,
        counterexample=str(path or ""),
        reproduce=filing.command(path) if path else "",
        vertices=instance.n,
        edge_count=len(instance),
        seed=seed,
        edges=tuple(zip(*edges.T.tolist(), strict=True)),
        colors=colors or examiner.colors(instance) or None,
        certificate=str(certificate) if certificate else None,
    )


def _save(
    evidence: Evidence, edges: EdgeArray, filing: Filing, notes: list[str]
) -> tuple[Path | None, Path | None]:
    """The counterexample and its certificate. A finding is worth more than its place."""
    text, gap = certify(evidence.instance, CERTIFYING_SECONDS)
    if gap:
        notes.append(f"The certificate of the {evidence.check} counterexample proves {gap}.")

    def into(folder: Path) -> tuple[Path, Path]:
        path = counterexamples.save(folder, filing.name, evidence, edges, filing.command)
        return path, counterexamples.write_anew(path.with_suffix(".json"), lambda _: text)

    try:
        return into(filing.folder)
    except InputError as error:
        with suppress(OSError, InputError):
            paths = into(Path(tempfile.mkdtemp(prefix="dicut-")))
            notes.append(f"{error}. The counterexample went to a temporary folder.")
            return paths
        notes.append(f"{error}. There is no temporary folder either, so nothing was saved.")
        return None, None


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
