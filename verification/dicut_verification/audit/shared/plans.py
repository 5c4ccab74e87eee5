"""The shape of an audit: stages of bounded work, run in order until the time limit."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from dicut_streaming.edges import Progress
from dicut_verification.audit.shared.climbing import MAX_EDGES, MAX_VERTICES, climb
from dicut_verification.audit.shared.containment import OutOfTimeError
from dicut_verification.audit.shared.examiner import Evidence, Examiner, StuckError, Trial
from dicut_verification.audit.shared.instances import ORDERS, Instance
from dicut_verification.audit.shared.rates import settle
from dicut_verification.audit.shared.results import Check
from dicut_verification.audit.shared.shrinking import shrink

# What any run of the subject puts to the test.
PER_RUN: tuple[Check, ...] = ("overshoot", "ratio", "passes", "crash", "seeding", "distance")
# After one of these, there is no ratio to measure.
SPOILERS: set[Check] = {"overshoot", "crash", "seeding"}
REPEAT_EVERY = 8
GIVEN_ORDERS = ("sorted", "grouped by head", "shuffled")


@dataclass(frozen=True)
class Stage:
    """None of `checks` can pass unless this stage is finished.

    A stage with `optional_work` is begun only if nothing has failed yet, and if that many edges
    fit easily in the time that is left. Cutting it short matters only if a run in it went wrong.
    A stage that `measures` the ratio goes ahead after a failure too, while a ratio makes sense.
    """

    label: str
    run: Callable[[], object]
    checks: tuple[Check, ...] = PER_RUN
    optional_work: int | None = None
    measures: bool = False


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
        self.witness: Evidence | None = None
        self.small_trials: list[Trial] = []
        self.tried: list[Trial] = []
        self._shrunk: set[Check] = set()

    @abstractmethod
    def stages(self) -> Sequence[Stage]: ...

    def carry_out(self, progress: Progress, graphs: Sequence[Instance] = ()) -> None:
        stages = list(self.stages())
        if graphs:  # After the small graphs, which give smaller counterexamples.
            stages.insert(1, Stage("the given graphs", partial(self._given, graphs)))
        unfinished = []
        for index, stage in enumerate(stages):
            failed = self.examiner.evidence.keys()
            if failed & SPOILERS if stage.measures else stage.optional_work and failed:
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
        promised = (each for each in instances if examiner.admits(each))
        trials = [examiner.examine(instance) for instance in promised]
        if 2 * sum(trial.outcome is None for trial in trials) > len(trials):
            self.doubt(PER_RUN, "most runs on some kind of graph crashed")
        for trial in trials[::REPEAT_EVERY]:
            examiner.repeat(trial)
        self.tried += trials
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
        self.tried += trials

    def doubt(self, checks: Iterable[Check], reason: str) -> None:
        for check in checks:
            self.examiner.doubts.setdefault(check, reason)

    def _given(self, graphs: Sequence[Instance]) -> None:
        """Each as it stands, several times if the subject is random, and in three other orders."""
        for graph in graphs:
            if not self.examiner.admits(graph):
                self.notes.append(f"{graph.family} is outside the claim's degree or colours.")
                continue
            keys = (ORDERS[order](graph.edges, None, self.examiner.rng) for order in GIVEN_ORDERS)
            others = (replace(graph, edges=graph.edges[np.argsort(key)]) for key in keys)
            trials = self.sweep([graph] * (3 if self.examiner.claim.failure else 1) + [*others])
            if graph.n <= MAX_VERTICES and len(graph) <= MAX_EDGES:
                self.small_trials += trials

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
        except OutOfTimeError as error:
            if not stage.optional_work or self.examiner.strays.total() > strays:
                reason = f"the time limit came before the end of: {stage.label}"
                self.doubt(stage.checks, "; ".join([reason, *error.args]))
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
