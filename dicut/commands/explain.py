"""`dicut.explain`: one statement or erratum, with the code and the checks behind it."""

import inspect
from dataclasses import dataclass
from pkgutil import resolve_name

from dicut_spec import catalogue
from dicut_spec.display import Shown
from dicut_spec.statements import Erratum, Statement
from dicut_streaming.edges import Progress
from dicut_verification.engine.kinds import Context
from dicut_verification.engine.results import ErratumOutcome, StatementOutcome
from dicut_verification.proofs.coq.development import Development
from dicut_verification.suite.targets import run_targets


@dataclass(frozen=True)
class Explanation(Shown):
    """`outcome` is from a quick run made now, and `source` is the reference code that it ran.

    `formal` is the statement in Coq, or is empty if there is none.
    """

    id: str
    entry: Statement | Erratum
    outcome: StatementOutcome | ErratumOutcome
    used_by: tuple[str, ...]
    errata: tuple[str, ...]
    source: tuple[str, ...]
    formal: str = ""
    notes: tuple[str, ...] = ()


def explain(id: str, *, progress: Progress | None = None) -> Explanation:
    """What the statement or erratum says, where it stands, and why to believe it.

    >>> explain("pre").errata
    ('color-order',)
    """
    entry = catalogue.find(id)
    run = run_targets([id], Context(), progress)
    statements, errata = run.statements, run.errata
    functions = [name for outcome in statements for name in outcome.reference]
    return Explanation(
        id=id,
        entry=entry,
        outcome=statements[0] if statements else errata[0],
        used_by=tuple(each.id for each in catalogue.statements().values() if id in each.depends_on),
        errata=tuple(each.id for each in catalogue.errata().values() if id in each.affects),
        source=tuple(inspect.getsource(resolve_name(name)) for name in functions),
        formal=Development().shown(id),
        notes=tuple(run.notes),
    )
