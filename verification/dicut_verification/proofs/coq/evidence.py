"""What Coq, run on this machine, adds to the evidence for each statement."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from dicut_streaming.edges import Progress
from dicut_verification.engine.results import CheckOutcome
from dicut_verification.proofs.coq import theorems
from dicut_verification.proofs.coq.compiler import SUPPORTED, Compiler, compiler, find_coq
from dicut_verification.proofs.coq.development import TRUSTED, Development, Formal, file_of
from dicut_verification.proofs.coq.evaluation import run_ties
from dicut_verification.proofs.coq.seals import sealed
from dicut_verification.proofs.coq.ties import all_ties

_INSTALL = f"install Coq {SUPPORTED} (apt install coq on Debian 12, or opam install coq.8.16.1)"


@dataclass(frozen=True)
class CoqEvidence:
    checks: Mapping[str, Sequence[CheckOutcome]]
    notes: tuple[str, ...] = ()


def coq_evidence(ids: Collection[str], progress: Progress | None = None) -> CoqEvidence:
    """Further checks for those of the ids that have a sealed statement or a theorem."""
    development, seals = Development(), sealed()
    formals = {id: development.formal(id) for id in ids}
    formals = {id: each for id, each in formals.items() if id in seals or (each and each.proved_in)}
    if not formals:
        return CoqEvidence({})
    if (coq := find_coq()) is None:
        return CoqEvidence({}, (f"Coq did not run. To check its proofs here, {_INSTALL}.",))
    with compiler(coq, development, progress or (lambda text, share: None)) as running:
        checks = _checks(running, formals, seals)
    # Another Coq's refusal says that its library differs, and nothing about the statement.
    if not coq.version.startswith(f"{SUPPORTED}."):
        refused = [id for id in checks if any("Coq refused" in each.note for each in checks[id])]
        if refused:
            note = f"Coq {coq.version.split()[0]} cannot compile all of the proofs: {_INSTALL}."
            return CoqEvidence({id: checks[id] for id in checks if id not in refused}, (note,))
    return CoqEvidence(checks)


def _checks(
    running: Compiler, formals: Mapping[str, Formal | None], seals: Mapping[str, str]
) -> dict[str, list[CheckOutcome]]:
    faults = {id: _fault(running.development, each, seals.get(id)) for id, each in formals.items()}
    sound = {id: each for id, each in formals.items() if each and not faults[id]}
    faults |= theorems.objections(running, sound)
    ties = [tie for tie in all_ties() if not formals.keys().isdisjoint(tie.supports)]
    outcomes = run_ties(running, ties)
    checks = {}
    for id in formals:
        own = [outcome for tie, outcome in zip(ties, outcomes, strict=True) if id in tie.supports]
        checks[id] = [_proof(id, faults[id] or _loose_tie(own)), *own]
    return checks


def _proof(id: str, fault: str | None) -> CheckOutcome:
    scope = f"Coq's theorem {id.replace('-', '_')}_holds"
    if fault:
        return CheckOutcome("unchecked", scope, note=fault)
    return CheckOutcome("proved", f"{scope}, from no axiom", provers=("coq",))


def _loose_tie(outcomes: Sequence[CheckOutcome]) -> str | None:
    if outcomes and all(outcome.status == "holds" for outcome in outcomes):
        return None
    return "its definitions are not shown to be the reference's"


def _fault(development: Development, formal: Formal | None, seal: str | None) -> str | None:
    """What can be told without Coq."""
    if formal is None or formal.proved_in is None:
        return "its statement or its theorem is missing"
    if formal.instance_in is None:
        return f"no {formal.name}_instance shows that its hypotheses can be met"
    if development.meaning(formal) != seal:
        return f"{file_of(formal.stated_in)}, or a definition under it, is not the sealed one"
    if strays := [m for m in development.closure([formal.stated_in]) if not m.startswith(TRUSTED)]:
        return f"its statement imports {file_of(strays[0])}"
    return development.taken_on_trust(development.closure(theorems.modules(formal)))
