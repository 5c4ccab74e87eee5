"""The shape of an audit: stages of bounded work, run in order until the time limit."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from dicut_streaming.edges import Progress
from dicut_verification.audit.shared.climbing import climb
from dicut_verification.audit.shared.containment import OutOfTimeError
from dicut_verification.audit.shared.examiner import Examiner, StuckError, Trial
from dicut_verification.audit.shared.instances import Instance
from dicut_verification.audit.shared.rates import settle
from dicut_verification.audit.shared.results import Check
from dicut_verification.audit.shared.shrinking import shrink

# What any run of the subject puts to the test.
PER_RUN: tuple[Check, ...] = ("overshoot", "ratio", "passes", "crash", "seeding")
REPEAT_EVERY = 8


@dataclass(frozen=True)
class Stage:
    """None of `checks` can pass unless this stage is finished.

    A stage with `optional_work` is begun only if nothing has failed yet, and if that many edges
    fit easily in the time that is left. Cutting it short matters only if a run in it went wrong.
    """

    label: str
    run: Callable[[], object]
    checks: tuple[Check, ...] = PER_RUN
    optional_work: int | None = None


class Plan(ABC):
    """The stages for one kind of subject, and what a pass of each check then rests on."""

    shrinks = True

    def __init__(self, examiner: Examiner) -> None:
        self.examiner = examiner
        self.notes: list[str] = []
        self.details: dict[Check, str] = {}
        self.proved = False
        self.best_ratio: float | None = None
        self.worst_graph: tuple[tuple[int, int, int], ...] = ()
        self.small_trials: list[Trial] = []
        self._shrunk: set[Check] = set()

    @abstractmethod
    def stages(self) -> Sequence[Stage]: ...

    def carry_out(self, progress: Progress) -> None:
        stages = self.stages()
        unfinished = []
        for index, stage in enumerate(stages):
            if stage.optional_work and self.examiner.evidence:
                continue
            report = partial(_report, progress, index / len(stages))
            if not (self._has_time_for(stage) and self._finishes(stage, report)):
                unfinished.append(stage)
            self._shrink_findings(report)
        if extras := [stage.label for stage in unfinished if stage.optional_work]:
            self.notes.append(f"Left out or cut short by the time limit: {'; '.join(extras)}.")

    def sweep(self, instances: Iterable[Instance]) -> list[Trial]:
        """Run each instance within the promise, repeat some, and follow up what looked wrong."""
        examiner = self.examiner
        promised = (each for each in instances if each.within_degree(examiner.claim.max_degree))
        trials = [examiner.examine(instance) for instance in promised]
        if 2 * sum(trial.outcome is None for trial in trials) > len(trials):
            self.doubt(PER_RUN, "most runs on some kind of graph crashed")
        for trial in trials[::REPEAT_EVERY]:
            examiner.repeat(trial)
        settle(examiner, trials)
        return trials

    def search(self, pool: list[Trial], sides: Sequence[Check], walks: int, steps: int) -> None:
        """Mutate the graphs that came off worst in the pool, which gains the new trials."""
        trials: list[Trial] = []
        for side in sides:
            for start in self._starts(ranked(pool, side), walks):
                trials += climb(self.examiner, start, side, steps)
        settle(self.examiner, trials)
        pool += trials

    def doubt(self, checks: Iterable[Check], reason: str) -> None:
        for check in checks:
            self.examiner.doubts.setdefault(check, reason)

    def _starts(self, trials: list[Trial], walks: int) -> list[Trial]:
        """The first, and others from near the front."""
        others = self.examiner.rng.integers(len(trials) // 8 + 1, size=walks - 1)
        return [trials[index] for index in (0, *others)] if trials else []

    def _finishes(self, stage: Stage, report: Callable[[str], None]) -> bool:
        strays = self.examiner.strays.total()
        try:
            report(stage.label)
            self.examiner.container.check_time()
            stage.run()
        except StuckError:
            self.doubt(stage.checks, f"it ran away too often to finish: {stage.label}")
        except OutOfTimeError:
            if not stage.optional_work or self.examiner.strays.total() > strays:
                self.doubt(stage.checks, f"the time limit came before the end of: {stage.label}")
            return False
        return True

    def _shrink_findings(self, report: Callable[[str], None]) -> None:
        while self.shrinks and (new := sorted(self.examiner.evidence.keys() - self._shrunk)):
            self._shrunk.add(check := new[0])
            # A ladder has nothing to shrink, and each step toward a smaller hang takes seconds.
            if check != "space" and not (check == "crash" and self.examiner.has_run_away):
                report(f"shrinking the {check} counterexample")
                with suppress(StuckError, OutOfTimeError):
                    shrink(self.examiner, check)

    def _has_time_for(self, stage: Stage) -> bool:
        if not stage.optional_work:
            return True
        expected = stage.optional_work * self.examiner.seconds_per_edge()
        return 4 * expected < self.examiner.container.seconds_left()


def ranked(trials: Iterable[Trial], side: Check) -> list[Trial]:
    """The trials that gave an answer, from the one that went furthest toward this side."""
    answered = (trial for trial in trials if trial.outcome)
    return sorted(answered, key=lambda trial: round(trial.margin(side), 6))


def _report(progress: Progress, share: float, label: str) -> None:
    progress(label, share)
