"""The most that an estimator could claim: its ratio on the worst graph that the search has met.

A claim may fail with probability `failure`, so a graph allows that quantile of output/maxval. The
search picks the graphs, and fresh seeds then bound the quantile from above.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from dicut_verification.audit.shared.examiner import RUN_COST, Evidence, Examiner, Trial
from dicut_verification.audit.shared.instances import Instance
from dicut_verification.audit.shared.plans import ranked
from dicut_verification.engine.binomial import upper_tail

# An audit bounds at most eight graphs, so its bound is wrong under once in 1,000 audits.
ERROR = Fraction(1, 10_000)
SCREENING_WORK = 150_000
BOUNDING_WORK = 100_000
LEAST_RUNS = 8
MOST_RUNS = 512
# Graphs this large may be sampled, so they compete apart from the others.
LARGE = 1000
WORTH_A_LOOK = 0.001


@dataclass(frozen=True)
class Measured:
    ratio: float
    witness: Evidence


def measure(examiner: Examiner, trials: Sequence[Trial], best: Measured | None) -> Measured | None:
    """`best`, or a lower bound on a graph of these trials."""
    trials = sorted((t for t in trials if t.instance.memory is None), key=lambda t: len(t.instance))
    if examiner.claim.failure == 0:
        bounds = [_measured(trial, "") for trial in ranked(trials, "ratio")[:1]]
        return min(filter(None, [best, *bounds]), key=lambda each: each.ratio, default=None)
    for large in (False, True):
        ceiling = best.ratio - WORTH_A_LOOK if best else float("inf")
        field = [t for t in ranked(trials, "ratio") if (len(t.instance) >= LARGE) == large]
        for instance in _finalists(examiner, field, ceiling):
            found = bound(examiner, instance)
            best = found if found and (not best or found.ratio < best.ratio - 1e-9) else best
    return best


def bound(examiner: Examiner, instance: Instance, seed: int | None = None) -> Measured | None:
    """The least of the runs' ratios above which a claim would fail too often to be true."""
    if not (allowed := examiner.claim.failure):
        trial = examiner.examine(instance, seed)
        return _measured(trial, "") if trial.outcome else None
    count = max(LEAST_RUNS, min(MOST_RUNS, BOUNDING_WORK // (len(instance) + RUN_COST)))
    runs = _fresh(examiner, instance, count)
    if (failures := _too_many(len(runs), allowed)) is None:
        return None
    often = f". At least {failures} of {len(runs)} fresh seeds did no better"
    return _measured(runs[failures - 1], often)


@lru_cache(maxsize=256)
def _too_many(runs: int, allowed: float) -> int | None:
    return next((k for k in range(1, runs + 1) if upper_tail(k, runs, allowed) <= ERROR), None)


def typical(examiner: Examiner, instance: Instance) -> float:
    """The ratio of the middle one of three fresh runs, which a rare failure does not sway."""
    runs = _fresh(examiner, instance, 3)
    return runs[len(runs) // 2].margin("ratio") if runs else float("inf")


def _finalists(examiner: Examiner, field: Sequence[Trial], ceiling: float) -> Iterator[Instance]:
    budget, scores = examiner.work + SCREENING_WORK, dict[Instance, float]()
    for trial in field:
        enough = len(scores) >= 6 and trial.margin("ratio") >= min(scores.values()) - 1e-9
        if enough or trial.margin("ratio") >= ceiling or examiner.work > budget:
            break
        if trial.instance not in scores and _can_afford(examiner, trial.instance):
            scores[trial.instance] = round(typical(examiner, trial.instance), 6)
    leaders = sorted(scores, key=scores.__getitem__)[:6]
    if leaders and len(leaders[0]) < LARGE:
        place = int(20 * examiner.claim.failure)
        for instance in leaders:
            runs = _fresh(examiner, instance, 20)
            # Short of the quantile's own place, one stray failure would pick the winner.
            scores[instance] = sum(run.margin("ratio") for run in runs[place : place + 4])
        leaders.sort(key=lambda each: round(scores[each], 6))
    yield from leaders[: 1 if leaders and len(leaders[0]) >= LARGE else 2]


def _can_afford(examiner: Examiner, instance: Instance) -> bool:
    seconds = 2 * LEAST_RUNS * len(instance) * examiner.seconds_per_edge()
    return len(instance) < LARGE or 4 * seconds < examiner.container.seconds_left()


def _fresh(examiner: Examiner, instance: Instance, count: int) -> list[Trial]:
    """Runs on new seeds, the lowest first. Thirty-two that agree stand for any number."""
    runs = [examiner.examine(instance) for _ in range(min(count, 32))]
    if len({round(run.margin("ratio"), 9) for run in runs}) > 1:
        runs += [examiner.examine(instance) for _ in range(count - len(runs))]
    return sorted((run for run in runs if run.outcome), key=lambda run: run.margin("ratio"))


def _measured(trial: Trial, often: str) -> Measured:
    assert trial.outcome
    instance, ratio = trial.instance, trial.margin("ratio")
    message = (
        f"it gave {trial.outcome.output:.6g} where {instance.optimum('≥')}: "
        f"a ratio of {ratio:.6g}{often}"
    )
    return Measured(ratio, Evidence("ratio", instance, trial.seed, message))
