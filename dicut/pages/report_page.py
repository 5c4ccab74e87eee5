"""The page for `dicut report`. Every mark of evidence on it comes from the run it is given."""

import inspect
import pkgutil
import textwrap
from collections import Counter
from dataclasses import dataclass

from dicut.commands.check import CheckResult
from dicut.pages import illustrations
from dicut.pages.dependencies import sections
from dicut.pages.drawing import Picture, draw
from dicut.pages.rendering import render_template
from dicut.pages.typesetting import Typesetter
from dicut_spec import catalogue
from dicut_verification.engine.results import Drawing, ProofStep, StatementOutcome
from dicut_verification.proofs.coq.development import Development

_MEANINGS = {
    "proved": "Coq or z3 proved it, for instances of every size.",
    "exhaustive": "True on every instance up to a stated size, in exact arithmetic.",
    "sampled": "True on generated instances, or at a stated false-alarm rate.",
    "defined": "A definition or algorithm, run on a worked example.",
    "failed": "A check found a counterexample.",
    "unchecked": "A check timed out, was skipped or is missing. That is no pass.",
}


@dataclass(frozen=True)
class Proof:
    """All that the two solvers were asked about one statement."""

    outcome: StatementOutcome
    steps: list[ProofStep]

    def with_opinion(self, opinion: str | None) -> list[ProofStep]:
        return [step for step in self.steps if step.cvc5 == opinion]


def render(result: CheckResult) -> str:
    outcomes = {outcome.id: outcome for outcome in result.statements}
    statements = {id: catalogue.statements()[id] for id in outcomes}
    typesetter = Typesetter()
    formulas = {id: typesetter.formula(statement.formula) for id, statement in statements.items()}
    proofs = [Proof(o, [step for c in o.checks for step in c.steps]) for o in result.statements]
    return render_template(
        "report.html",
        script="report.js",
        result=result,
        outcomes=outcomes,
        statements=statements,
        errata=[(catalogue.errata()[outcome.id], outcome) for outcome in result.errata],
        meanings=_MEANINGS,
        counts=Counter(outcome.evidence for outcome in result.statements),
        sections=sections(list(statements.values())),
        formulas=formulas,
        outlines=typesetter.outlines,
        proofs=[proof for proof in proofs if proof.steps],
        opinions=Counter(step.cvc5 for proof in proofs for step in proof.steps),
        walk=illustrations.walk(),
        seen_type=illustrations.seen_type(),
        picture=_picture,
        source=_source,
        formal=Development().shown,
    )


def render_lemmas(result: CheckResult) -> str:
    """The page for a user's own lemmas."""
    return render_template("lemmas.html", result=result, meanings=_MEANINGS, picture=_picture)


def _picture(drawing: Drawing) -> Picture:
    return draw(drawing.edges, drawing.colors)


def _source(name: str) -> str:
    try:
        return textwrap.dedent(inspect.getsource(pkgutil.resolve_name(name)))
    except (OSError, TypeError):
        return "The source is not installed."
