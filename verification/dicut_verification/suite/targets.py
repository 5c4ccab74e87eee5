"""A run over any mix of the paper's statements and a user's lemmas."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from dicut_spec import catalogue
from dicut_spec.errors import InputError
from dicut_streaming.edges import Progress
from dicut_verification.engine.kinds import Context
from dicut_verification.engine.results import ErratumOutcome, StatementOutcome
from dicut_verification.engine.runner import graded
from dicut_verification.lemmas.checking import check_lemma
from dicut_verification.lemmas.finding import Target, lemmas_of, names_lemmas
from dicut_verification.proofs.coq.evidence import coq_evidence
from dicut_verification.suite.selection import run_replay, run_selected


@dataclass
class Run:
    statements: list[StatementOutcome] = field(default_factory=list)
    errata: list[ErratumOutcome] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def run_targets(targets: Sequence[Target], context: Context, progress: Progress | None) -> Run:
    """The paper's statements come first. With no target, all of them are run."""
    ids = [catalogue.find(str(each)).id for each in targets if not names_lemmas(each)]
    lemmas = [lemma for each in targets if names_lemmas(each) for lemma in lemmas_of(each)]
    run = _run_paper(ids, context, progress) if ids or not targets else Run()
    for done, lemma in enumerate(lemmas):
        if progress:
            progress(lemma.name, done / len(lemmas))
        run.statements.append(check_lemma(lemma, context))
    return run


def replay_target(targets: Sequence[Target], token: str, context: Context) -> StatementOutcome:
    if len(targets) == 1 and not names_lemmas(targets[0]):
        return run_replay(str(targets[0]), token, context)
    if len(targets) == 1 and len(lemmas := lemmas_of(targets[0])) == 1:
        return check_lemma(lemmas[0], context, token)
    raise InputError("--replay needs exactly one id, or one FILE.py:NAME")


def _run_paper(ids: Sequence[str], context: Context, progress: Progress | None) -> Run:
    statements, errata = run_selected(ids, context, progress)
    if context.graph is not None:
        return Run(statements, errata)
    coq = coq_evidence([each.id for each in statements], progress)
    regraded = [
        graded(each.id, [*each.checks, *coq.checks.get(each.id, ())], each.reference)
        for each in statements
    ]
    return Run(regraded, errata, [*coq.notes])
