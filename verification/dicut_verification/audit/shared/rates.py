"""From runs that went wrong to a failure rate above the claim's: search first, then confirm.

The search may pick its suspects in any way. A test then uses fresh seeds alone, and looks at its
count only at the sizes in LOOKS. The j-th test of an audit may err with probability
FALSE_ALARM/(j·(j + 1)), split evenly among its looks, and these sum to less than FALSE_ALARM.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from statistics import fmean

import numpy as np

from dicut_verification.audit.shared.attacks import fresh_seed
from dicut_verification.audit.shared.examiner import RUN_COST, Evidence, Examiner, Trial
from dicut_verification.audit.shared.instances import Instance
from dicut_verification.audit.shared.results import Check
from dicut_verification.engine.binomial import upper_tail

FALSE_ALARM = Fraction(1, 1000)
LOOKS = tuple(8 << doubling for doubling in range(10))
TEST_WORK = 1_500_000
RACE_WORK = 40_000
# A test stops without a finding once the claimed rate explains it e³ times better than the
# rate that it seeks. Stopping early can only lower the chance of a false alarm.
HOPELESS = -3
# A test whose count is this unlikely goes on, for up to so many times its usual length.
SUSPICIOUS = Fraction(1, 100)
OVERTIME = 4


@dataclass(frozen=True)
class RateTest:
    """`evidence` is set if the claimed rate was rejected."""

    failures: int
    runs: int
    p_value: Fraction
    evidence: Evidence | None = None


def false_alarm_share(test_number: int) -> Fraction:
    return FALSE_ALARM / (test_number * (test_number + 1))


def rate_test(
    examiner: Examiner,
    instance: Instance,
    sides: Sequence[Check],
    seed: int,
    false_alarm: Fraction,
    sought: float = 0,
) -> RateTest:
    """An exact binomial test of the chance that a run falls off any of these sides.

    `sought` is the true rate that it should not give up on. It is at least what the test has the
    power to show, and a test that seeks less never gives up sooner, so a replay can seek that.
    """
    allowed = examiner.claim.failure
    most_runs = max(32, min(LOOKS[-1], TEST_WORK // (len(instance) + RUN_COST)))
    sought = max(sought, _detectable(allowed, most_runs))
    seeds = np.random.default_rng(seed)
    failed: list[Trial] = []
    for runs in range(1, LOOKS[-1] + 1):
        trial = examiner.examine(instance, fresh_seed(seeds))
        if any(side in trial.faults for side in sides):
            failed.append(trial)
        if runs in LOOKS:
            p_value = upper_tail(len(failed), runs, allowed)
            if p_value <= false_alarm / len(LOOKS):
                evidence = _evidence(failed, runs, sides, seed, allowed)
                return RateTest(len(failed), runs, p_value, evidence)
            is_close = p_value <= SUSPICIOUS and runs < OVERTIME * most_runs
            if 2 * runs > most_runs and len(failed) < runs and not is_close:
                break
        if _log_odds(len(failed), runs, sought, allowed) < HOPELESS:
            break
    return RateTest(len(failed), runs, upper_tail(len(failed), runs, allowed))


def settle(examiner: Examiner, trials: Sequence[Trial]) -> None:
    """Race the graphs that came off worst in these trials, and test the winners."""
    for side in examiner.sides:
        if side in examiner.evidence:
            continue
        for suspect in _race(examiner, trials, side):
            if side not in examiner.evidence:
                _confirm(examiner, suspect)


def _confirm(examiner: Examiner, suspect: Instance) -> None:
    # The claim bounds the two sides' rates together, so both count until one is on record.
    sides = [side for side in examiner.sides if side not in examiner.evidence]
    examiner.rate_tests += 1
    share = false_alarm_share(examiner.rate_tests)
    test = rate_test(examiner, suspect, sides, fresh_seed(examiner.rng), share)
    if test.evidence:
        examiner.evidence[test.evidence.check] = test.evidence
    elif test.p_value <= FALSE_ALARM:
        doubt = (
            f"{test.failures} of {test.runs} runs on a graph of {len(suspect):,} edges were out "
            "of range: too many to pass, and too few to be sure"
        )
        examiner.doubts |= dict.fromkeys(sides, doubt)


def _race(examiner: Examiner, trials: Sequence[Trial], side: Check) -> Iterator[Instance]:
    """Successive halving: rerun the field, keep the worst third, and rerun those more."""

    def rank(runs: list[Trial]) -> tuple[float, float]:
        rate = fmean(side in run.faults for run in runs)
        return -rate, len(runs[0].instance) if rate == 1 else min(run.margin(side) for run in runs)

    field = sorted(([trial] for trial in trials if trial.outcome), key=rank)
    if not field:
        return
    affordable = RACE_WORK // (len(field[0][0].instance) + RUN_COST)
    caught = sum(side in runs[0].faults for runs in field)
    field = field[: min(max(caught, min(affordable // 8, 9)), max(affordable, 4), 81)]
    reruns = 2
    while len(field) > 2:
        for runs in field:
            runs += [examiner.examine(runs[0].instance) for _ in range(reruns)]
        field = sorted(field, key=rank)[: max(2, len(field) // 3)]
        reruns *= 2
    if not examiner.is_certain(side):
        yield from (runs[0].instance for runs in field if any(side in run.faults for run in runs))


def _detectable(allowed: float, runs: int) -> float:
    reach = allowed + 4 * math.sqrt(allowed / runs) + 4 / runs
    return min(max(reach, 1.5 * allowed), (1 + allowed) / 2)


def _log_odds(failures: int, runs: int, sought: float, allowed: float) -> float:
    for_failures = failures * math.log(sought / allowed)
    return for_failures + (runs - failures) * math.log((1 - sought) / (1 - allowed))


def _evidence(
    failed: list[Trial], runs: int, sides: Sequence[Check], seed: int, allowed: float
) -> Evidence:
    check = max(sides, key=lambda side: sum(side in trial.faults for trial in failed))
    example = next(trial for trial in failed if check in trial.faults)
    message = (
        f"{example.faults[check]}. {len(failed)} of {runs} fresh seeds were out of range, "
        f"where the claim allows {100 * allowed:g}%"
    )
    return Evidence(check, example.instance, seed, message, len(failed) / runs, example.seed)
