"""What a run of the checks found, as plain data."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from dicut_spec.display import Shown

Level = Literal["quick", "full"]
Evidence = Literal["proved", "exhaustive", "sampled", "defined", "failed", "unchecked"]
# A side condition that `holds` is no evidence by itself, though its failure sinks the statement.
Status = Evidence | Literal["holds"]
SecondOpinion = Literal["confirmed", "unfinished", "disagrees", "not installed"]


@dataclass(frozen=True)
class Drawing:
    """A graph to show. `colors` maps each vertex to its colour, and is empty if there are none."""

    edges: tuple[tuple[int, int], ...]
    colors: Mapping[int, int]


@dataclass(frozen=True)
class Counterexample(Shown):
    """`replay` is a command that runs this instance alone, which its check knows as `case`.

    If the predicate `raised` an exception, that is the violation.
    """

    instance: str
    violation: str
    graph: Drawing | None = None
    raised: bool = False
    case: str = ""
    replay: str = ""


@dataclass(frozen=True)
class Tightest:
    """The inequality that held with the least room to spare."""

    instance: str
    comparison: str
    slack: str
    graph: Drawing | None = None


@dataclass(frozen=True)
class TwinOutcome:
    """`detail` is the comparison that refuted the twin, or else says why none did."""

    name: str
    verdict: Literal["refuted", "survived", "not run"]
    detail: str


@dataclass(frozen=True)
class ProofStep:
    """One query to z3. `cvc5` is None where the second solver was not asked."""

    name: str
    status: Literal["proved", "failed", "unchecked"]
    cvc5: SecondOpinion | None = None


@dataclass(frozen=True)
class CheckOutcome:
    """One check. `cases` counts the instances that met its hypotheses, or a proof's steps."""

    status: Status
    scope: str
    cases: int = 0
    counterexample: Counterexample | None = None
    note: str = ""
    steps: tuple[ProofStep, ...] = ()
    provers: tuple[str, ...] = ()
    tightest: Tightest | None = None
    twins: tuple[TwinOutcome, ...] = ()


@dataclass(frozen=True)
class StatementOutcome(Shown):
    """`reference` names the functions that the checks run, each as `module:qualified name`.

    `provers` are those that proved the whole statement, and `counterexample` is the first found.
    """

    id: str
    evidence: Evidence
    cases: int
    checks: tuple[CheckOutcome, ...]
    reference: tuple[str, ...]
    provers: tuple[str, ...] = ()
    twins_refuted: int = 0
    counterexample: Counterexample | None = None

    @property
    def passed(self) -> bool:
        return self.evidence not in ("failed", "unchecked")


@dataclass(frozen=True)
class ErratumOutcome:
    """`as_written` is the comparison that fails, and `repaired` one that holds in its place."""

    id: str
    reproduced: bool
    repair_holds: bool
    as_written: str = ""
    repaired: str = ""
    graph: Drawing | None = None
    numbers: Mapping[str, str] | None = None
    note: str = ""

    @property
    def passed(self) -> bool:
        return self.reproduced and self.repair_holds
