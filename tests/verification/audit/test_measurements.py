"""The stream, the memory meter and the statistical test, each alone and in this process."""

import math
from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest

from dicut_spec.claims import Claim
from dicut_verification.audit.estimators.plan import run_job
from dicut_verification.audit.estimators.space import RUNGS, grows_too_fast, measure_growth
from dicut_verification.audit.shared import rates
from dicut_verification.audit.shared.containment import OutOfTimeError
from dicut_verification.audit.shared.examiner import SIDES, Examiner, Job
from dicut_verification.audit.shared.instances import solved
from dicut_verification.audit.shared.plans import Plan, Stage
from dicut_verification.audit.shared.streams import BadResultError, Outcome, run_estimator
from dicut_verification.instances.families import copies

EDGES = copies([(0, 1)], 20_000)


def measured(function):
    return run_estimator(function, EDGES, 40_000, seed=0, metered=True)


def examiner_of(answer, claim):
    """An examiner whose subject is `answer(job)`, with no process around it."""
    container = SimpleNamespace(
        call=lambda run, job, patience: answer(job), seconds_left=lambda: 1, pid=1, last_seconds=0
    )
    container.check_time = lambda: None
    return Examiner(run_job, claim, container, seed=0)


def test_a_peek_is_a_pass_and_an_unused_iterator_is_not():
    def peeks(stream, rng):
        iter(stream), stream.batches()
        return next(iter(stream))[0] + len(next(stream.batches()))

    assert measured(peeks).passes == 2


def test_an_estimator_cannot_damage_the_graph():
    def scribbles(stream, rng):
        for batch in stream.batches():
            batch[:] = 0
        return sum(head for _, head in stream)

    assert measured(scribbles).output == 20_000**2


@pytest.mark.parametrize(
    ("function", "least", "most"),
    [
        (lambda stream, rng: sum(1 for _ in stream), 0, 5000),
        (lambda stream, rng: len(list(stream)), 56 * 20_000, math.inf),
        (lambda stream, rng: len(list(stream.batches())), 16 * 20_000, 17 * 20_000),
        (lambda stream, rng: len({u for u, _ in stream}), 28 * 20_000, math.inf),
        (lambda stream, rng: sum(len(np.ones(10**6)) for _ in stream.batches()), 0, 25_000),
    ],
)
def test_the_meter_counts_what_is_kept_and_not_what_passes_through(function, least, most):
    assert least <= measured(function).retained <= most


@pytest.mark.parametrize("result", [None, "0.5", math.nan, math.inf, 1j, np.ones(2), [0.5]])
def test_only_a_finite_number_is_an_answer(result):
    with pytest.raises(BadResultError, match="not a finite number"):
        run_estimator(lambda stream, rng: result, EDGES, 1, 0)


@pytest.mark.parametrize(
    ("law", "broken"),
    [
        (lambda m: 10**7, []),
        (lambda m: 100 * math.log2(m) ** 3, []),
        (lambda m: 16 * min(m, 200_000), []),
        (lambda m: 10**6 * (m > 300_000), []),
        (lambda m: 10**7 + 50 * m**0.5, ["log"]),
        (lambda m: m**0.5 * math.log2(m) ** 2, ["log"]),
        (lambda m: 100 * m / math.log2(m), ["log", "sqrt"]),
        (lambda m: 10**7 + m / 8, ["log", "sqrt", "sublinear"]),
        (lambda m: m * math.log2(m), ["log", "sqrt", "sublinear"]),
        (lambda m: m**2, ["log", "sqrt", "sublinear", "linear"]),
    ],
)
def test_which_claims_a_growth_law_breaks(law, broken):
    retained = [round(law(m)) for m in RUNGS]
    spaces = ["log", "sqrt", "sublinear", "linear"]
    assert [space for space in spaces if grows_too_fast(retained, space)] == broken


@pytest.mark.parametrize(
    ("law", "is_convicted"),
    [
        (lambda m: 16 * m, True),
        (lambda m: 20_000 * m**0.5, True),
        (lambda m: 16 * min(m, 1_000_000), False),
    ],
)
def test_a_ladder_cut_short_convicts_only_if_it_was_not_levelling_off(law, is_convicted):
    examiner = examiner_of(lambda job: Outcome(0.5, 1, round(law(len(job.edges)))), Claim(0))
    examiner.seconds_per_edge = lambda: 1e-7  # Time for the first high rung, and not the second.
    assert measure_growth(examiner, "a hub", 0, gauges=["process"]).top == 4 * RUNGS[-1]
    assert ("space" in examiner.evidence, "space" in examiner.doubts) == (
        is_convicted,
        not is_convicted,
    )


@pytest.mark.parametrize(
    ("output", "faults"),
    [(0.5 + 2e-9, ["overshoot"]), (0.5 + 5e-10, []), (0.25 - 5e-10, []), (0.25 - 2e-9, ["ratio"])],
)
def test_the_range_has_a_tolerance_of_a_billionth(output, faults):
    examiner = examiner_of(lambda job: Outcome(output, 1, 0), Claim(0.5))
    assert list(examiner.examine(solved("", [(0, 1), (1, 0)])).faults) == faults


def test_the_tests_of_one_audit_share_one_false_alarm_in_a_thousand():
    assert sum(map(rates.false_alarm_share, range(1, 500))) < Fraction(1, 1000)


def rejections(rate, false_alarm, tests):
    def answer(job: Job):
        return Outcome(float(job.seed % 1000 >= 1000 * rate), 1, 0)

    examiner, edge = examiner_of(answer, Claim(1, failure=0.3)), solved("", [(0, 1)])
    results = (rates.rate_test(examiner, edge, SIDES, seed, false_alarm) for seed in range(tests))
    return sum(result.evidence is not None for result in results)


def test_the_binomial_test_keeps_its_level_and_has_power():
    # At level 1/10, over 43 of 200 tests would reject a true claim under once in a million times.
    assert rejections(0.3, Fraction(1, 10), 200) <= 43
    assert rejections(0.6, rates.false_alarm_share(10), 20) >= 15


@pytest.mark.parametrize(
    ("optional_work", "output", "doubted"), [(None, 1, True), (1, 1, False), (1, 0, True)]
)
def test_a_stage_cut_short_leaves_a_doubt_unless_it_was_an_extra_and_all_was_well(
    optional_work, output, doubted
):
    examiner = examiner_of(lambda job: Outcome(output, 1, 0), Claim(1))

    def cut_short():
        examiner.examine(solved("", [(0, 1)]))
        raise OutOfTimeError

    class OneStage(Plan):
        def stages(self):
            return [Stage("it", cut_short, ("ratio",), optional_work)]

    plan = OneStage(examiner)
    plan.carry_out(lambda text, share: None)
    assert ("ratio" in examiner.doubts) == doubted
    assert bool(plan.notes) == bool(optional_work)


def test_a_suspicion_that_cannot_be_settled_is_a_doubt(monkeypatch):
    monkeypatch.setattr(rates, "FALSE_ALARM", Fraction(1, 2))
    monkeypatch.setattr(rates, "false_alarm_share", lambda number: Fraction(0))
    monkeypatch.setattr(rates, "LOOKS", (8, 16))
    examiner = examiner_of(lambda job: Outcome(0, 1, 0), Claim(1))
    rates.settle(examiner, [examiner.examine(solved("", [(0, 1)]))])
    assert not examiner.evidence
    assert examiner.doubts["ratio"].startswith("16 of 16 runs")
