"""Each check of `dicut check` as its own test, so that a mutant meets only those it affects."""

import pytest

from dicut_verification.checks import all_checks
from dicut_verification.engine.kinds import Check, Context, ErratumCheck
from dicut_verification.engine.runner import run_check, run_erratum

STATEMENTS = [each for each in all_checks() if isinstance(each, Check) and not each.needs_graph]
ERRATA = [each for each in all_checks() if isinstance(each, ErratumCheck)]


@pytest.mark.parametrize("check", STATEMENTS, ids=lambda check: check.id)
def test_statement(check):
    assert run_check(check, Context()).status not in ("failed", "unchecked")


@pytest.mark.parametrize("check", ERRATA, ids=lambda check: check.id)
def test_erratum(check):
    assert run_erratum(check.id, check).passed
