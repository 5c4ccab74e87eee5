"""`dicut.explain`: one statement or erratum, with the code and the checks behind it."""

import inspect
from dataclasses import dataclass
from pkgutil import resolve_name

from dicut_spec import catalogue
from dicut_spec.statements import Erratum, Statement
from dicut_verification.engine.kinds import Context
from dicut_verification.engine.results import ErratumOutcome, StatementOutcome
from dicut_verification.suite.selection import run_selected


@dataclass(frozen=True)
class Explanation:
    """`outcome` is from a quick run made now, and `source` is the reference code that it ran."""

    id: str
    entry: Statement | Erratum
    outcome: StatementOutcome | ErratumOutcome
    used_by: tuple[str, ...]
    errata: tuple[str, ...]
    source: tuple[str, ...]


def explain(id: str) -> Explanation:
    """What the statement or erratum says, where it stands, and why to believe it.

    >>> explain("pre").errata
    ('color-order',)
    """
    entry = catalogue.find(id)
    statements, errata = run_selected([id], Context(), None)
    functions = [name for outcome in statements for name in outcome.reference]
    return Explanation(
        id=id,
        entry=entry,
        outcome=statements[0] if statements else errata[0],
        used_by=tuple(each.id for each in catalogue.statements().values() if id in each.depends_on),
        errata=tuple(each.id for each in catalogue.errata().values() if id in each.affects),
        source=tuple(inspect.getsource(resolve_name(name)) for name in functions),
    )
