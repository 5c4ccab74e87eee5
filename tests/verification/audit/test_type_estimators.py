"""Both forms of `@dicut.type_estimator`, audited."""

import pytest

import dicut
from dicut_verification.audit.type_estimators.plan import DistributionPlan
from support import type_subjects

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(("name", "expected"), type_subjects.EXPECTED.items())
def test_each_gets_its_verdict_and_a_finding_replays(name, expected, monkeypatch):
    stages = DistributionPlan.stages
    monkeypatch.setattr(DistributionPlan, "stages", lambda plan: stages(plan)[:4])
    subject = getattr(type_subjects, name)
    result = dicut.audit(subject, seed=1, time_limit=1000)
    assert result.verdict == ("fail" if expected else "pass")
    assert [finding.check for finding in result.findings] == [expected] * bool(expected)
    for finding in result.findings:
        assert all(finding.colors[u] != finding.colors[v] for u, v in finding.edges)
        assert dicut.audit(subject, replay=finding.counterexample, time_limit=1000).findings
    if name == "measured_share":
        assert result.best_ratio == pytest.approx(1 / 2)  # On a 2-cycle.


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"radius": 0}, "radius must be a whole number from 1 up"),
        ({"colors": 1}, "colors must be a whole number from 2 up"),
        ({"error": 1}, "error must be at least 0 and below 1"),
        ({"ratio": 0.4}, "only a function of one type claims a ratio"),
    ],
)
def test_a_claim_that_makes_no_sense_is_refused(arguments, message):
    with pytest.raises(dicut.InputError, match=message):
        dicut.type_estimator(**arguments)(lambda stream, color, rng: {})
