"""The audit, lemmas and the reference, for use in your own test suite."""

import os
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import cache, partial
from typing import Any

from dicut.commands.audit import AuditResult, audit
from dicut_spec.errors import InputError
from dicut_spec.lemmas import kind_of
from dicut_spec.subjects import Subject
from dicut_verification.audit.auditing import resolve
from dicut_verification.audit.shared.results import CHECKS
from dicut_verification.engine.kinds import Context
from dicut_verification.engine.results import StatementOutcome
from dicut_verification.lemmas.checking import check_lemma
from dicut_verification.lemmas.finding import Lemma, Target, Unusable, as_targets, lemmas_of

Auditable = Subject | str | Callable[..., object]
Reasons = Mapping[str, str]


class ClaimFailedError(AssertionError):
    """The audit refuted this part of the claim. No other failure can be an expected one."""


def parametrize_with_checks(
    subjects: Iterable[Auditable],
    *,
    expected_failed_checks: Callable[[Any], Reasons] | None = None,
    seed: int = 0,
    time_limit: float = 30,
    out: str | os.PathLike[str] = "dicut-findings",
) -> Any:
    """A pytest mark that gives `test(subject, check)` one case for each part of each claim.

    The test calls `check(subject)`. Each subject is audited once, when its first case runs.
    `expected_failed_checks(subject)` maps the checks that must fail to the reasons why. An
    inconclusive check fails its test, expected or not. A lemma has the one check `lemma`.
    """
    import pytest

    if isinstance(subjects, str) or not isinstance(subjects, Iterable):
        subjects = [subjects]
    audit_once = cache(partial(audit, seed=seed, time_limit=time_limit, out=out))
    cases = []
    for subject in subjects:
        title, checks = _checks_of(subject, audit_once)
        reasons = (expected_failed_checks(subject) if expected_failed_checks else None) or {}
        _require_reasons(title, checks, reasons)
        for name, check in checks.items():
            marks = []
            if name in reasons:
                marks = [
                    pytest.mark.xfail(reason=reasons[name], raises=ClaimFailedError, strict=True)
                ]
            cases.append(pytest.param(subject, check, id=f"{title}-{name}", marks=marks))
    return pytest.mark.parametrize(("subject", "check"), cases)


def lemma_tests(lemmas: Target | Sequence[Target]) -> Callable[..., None]:
    """A pytest test with a case for each lemma, given as a function or as FILE.py[:NAME].

    Write `test_lemmas = dicut.lemma_tests([half, third])`. Only a lemma that passes, passes.
    """
    import pytest

    found = [lemma for target in as_targets(lemmas) for lemma in lemmas_of(target)]
    if not found:
        raise InputError("lemma_tests needs at least one lemma")

    @pytest.mark.parametrize("lemma", found, ids=[lemma.name for lemma in found])
    def test(lemma: Lemma | Unusable) -> None:
        __tracebackhide__ = True
        _require_passed(check_lemma(lemma, Context()))

    return test


def compare_with_reference(
    implementation: Callable[..., Any],
    quantity: str,
    *,
    examples: int = 300,
    seed: int = 0,
    tolerance: float = 1e-9,
) -> None:
    """Raise AssertionError, with a shrunk case, if the implementation differs from the reference.

    It is called with a list of edges on 0, …, n − 1, and then the arguments of the quantity:
    max_value(edges), value(edges, x), pos(edges, colors, alpha), upper_bound(edges, colors, x),
    sampled_pos(edges, colors, alpha, draw) or type_masses(edges, colors, radius).

    >>> compare_with_reference(lambda edges: 1, "max_value")
    Traceback (most recent call last):
    AssertionError: max_value(edges=[(0, 1), (1, 0)]) is 1/2, but it gave 1
    """
    from dicut_verification.audit.agreement import disagreement

    if examples < 1 or not tolerance >= 0:
        raise InputError("compare_with_reference needs examples ≥ 1 and tolerance ≥ 0")
    if complaint := disagreement(implementation, quantity, examples, seed, tolerance):
        raise AssertionError(complaint)


def _checks_of(
    subject: Any, audit_once: Callable[[Any], AuditResult]
) -> tuple[str, dict[str, Callable[[Any], None]]]:
    if kind_of(subject):
        [lemma] = lemmas_of(subject)
        return lemma.name, {"lemma": lambda _: _require_passed(check_lemma(lemma, Context()))}
    candidate = resolve(subject)
    names = CHECKS[candidate.kind]
    return candidate.name, {name: partial(_check, audit_once, name) for name in names}


def _require_passed(outcome: StatementOutcome) -> None:
    __tracebackhide__ = True
    if found := outcome.counterexample:
        raise ClaimFailedError(
            f"{found.violation}, at {found.instance}\nReproduce with: {found.replay}"
        )
    if not outcome.passed:
        raise AssertionError(f"{outcome.id} is unchecked: {outcome.checks[-1].note}")


def _require_reasons(title: str, checks: Collection[str], reasons: Reasons) -> None:
    if not isinstance(reasons, Mapping):
        raise InputError(f"{title}: expected failures map each check to its reason")
    for name, reason in reasons.items():
        if name not in checks:
            raise InputError(f"{title} has no check {name!r}, only {', '.join(checks)}")
        if not (isinstance(reason, str) and reason.strip()):
            raise InputError(f"{title}: the expected failure of {name} needs a reason")


def _check(audit_once: Callable[[Auditable], AuditResult], name: str, subject: Auditable) -> None:
    __tracebackhide__ = True
    result = audit_once(subject)
    for finding in result.findings:
        if finding.check == name:
            raise ClaimFailedError(
                f"{name}: {finding.message}\nReproduce with: {finding.reproduce}"
            )
    summary = next(summary for summary in result.checks if summary.check == name)
    if summary.verdict != "pass":
        raise AssertionError(f"{name} is inconclusive: {summary.detail}")
