"""What an audit reports."""

from dataclasses import dataclass, field
from typing import Literal

from dicut_spec.display import Shown
from dicut_spec.subjects import Kind

Verdict = Literal["pass", "fail", "inconclusive"]
Check = Literal["overshoot", "ratio", "passes", "space", "crash", "seeding", "distance"]

CHECKS: dict[Kind, tuple[Check, ...]] = {
    "estimator": ("overshoot", "ratio", "passes", "space", "crash", "seeding"),
    "local_rule": ("ratio", "crash", "seeding"),
    "oblivious_rule": ("ratio", "crash", "seeding"),
    "type_estimator": ("distance", "passes", "space", "crash", "seeding"),
    "type_function": ("overshoot", "ratio", "crash", "seeding"),
}


@dataclass(frozen=True)
class Finding(Shown):
    """One broken part of a claim.

    `counterexample` is the path of the saved edge list, and `reproduce` replays it. `edges` is
    that list in stream order: usually a few edges, but thousands where a fault needs them.
    `seed` made the `rng` of the run that the message quotes. `colors` gives each vertex's colour,
    for a local rule or a type estimator. `certificate` is the path of a proof of the graph's
    optimum, for `dicut verify`.
    """

    check: Check
    message: str
    counterexample: str
    reproduce: str
    vertices: int
    edge_count: int
    edges: tuple[tuple[int, int], ...] = field(repr=False, metadata={"json": False})
    seed: int = 0
    colors: tuple[int, ...] | None = field(default=None, repr=False, metadata={"json": False})
    certificate: str | None = None


@dataclass(frozen=True)
class CheckSummary:
    """The verdict on one part of the claim, and what it rests on."""

    check: Check
    verdict: Verdict
    detail: str


@dataclass(frozen=True)
class FamilyRatios:
    """The least, median and greatest output/maxval over the runs on one family of graphs.

    For an estimate of the type distribution, they are its distances from the truth.
    """

    family: str
    runs: int
    most_edges: int
    lowest: float
    median: float
    highest: float


@dataclass(frozen=True)
class AuditResult(Shown):
    """A `pass` is a proof only where `proved` says so, which only a local rule can earn.

    `worst_ratio` is the least output/maxval seen in any run. `best_ratio` is what z3 proves for
    a local rule, or the LP's ratio for an oblivious rule. For an estimator it is the most that it
    could claim, as far as the search can tell: an upper bound. `worst_graph` is the LP's or the
    search's worst case, as rows of (tail, head, multiplicity). With no ratio claimed, that case is
    saved as the `witness`.
    """

    subject: str
    kind: Kind
    claim: dict[str, float | int | str | None]
    seed: int
    verdict: Verdict
    proved: bool
    worst_ratio: float | None
    best_ratio: float | None
    findings: tuple[Finding, ...]
    checks: tuple[CheckSummary, ...]
    families: tuple[FamilyRatios, ...]
    notes: tuple[str, ...]
    worst_graph: tuple[tuple[int, int, int], ...] = ()
    witness: Finding | None = None


@dataclass(frozen=True)
class FileAudit(Shown):
    """An audit of each subject in a file. `errors` has a message for each that was misdeclared."""

    file: str
    verdict: Verdict
    results: tuple[AuditResult, ...]
    errors: tuple[str, ...]
