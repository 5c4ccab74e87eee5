"""The audit of an estimator, as a black box."""

from collections.abc import Sequence
from functools import cached_property, partial

from dicut_spec.subjects import Estimator
from dicut_verification.audit.attacks import Grower, fresh_seed, small_graphs
from dicut_verification.audit.examiner import SIDES, Job, Trial
from dicut_verification.audit.plans import PER_RUN, Plan, Stage
from dicut_verification.audit.space import ladders, measure_growth
from dicut_verification.audit.streams import Outcome, run_estimator


def run_job(subject: Estimator, job: Job) -> Outcome:
    return run_estimator(subject.function, job.edges, job.n, job.seed, job.metered)


class EstimatorPlan(Plan):
    """Small graphs come first, so that a fault is met at the least size that shows it."""

    def stages(self) -> Sequence[Stage]:
        return [
            Stage("small graphs", self._small),
            Stage("mutation search", partial(self.search, SIDES, walks=2, steps=150)),
            self.large(200, 48),
            self.large(2_000, 30),
            Stage("memory growth", self.space, ("space", "crash")),
            self.large(16_000, 9),
            Stage(
                "a longer mutation search",
                partial(self.search, SIDES, walks=3, steps=250),
                optional_work=100_000,
            ),
            self.large(20_000, 18, optional=True),
            self.large(140_000, 6, optional=True),
        ]

    def large(self, edges: int, count: int, optional: bool = False) -> Stage:
        label = f"{count} graphs of {edges:,} edges or so"
        work = 2 * edges * count if optional else None
        return Stage(label, partial(self.grown, edges, count), PER_RUN, work)

    def grown(self, edges: int, count: int) -> list[Trial]:
        return self.sweep(self.grower.deal(edges, count))

    @cached_property
    def grower(self) -> Grower:
        return Grower(self.troublesome(), self.examiner.claim.max_degree, self.examiner.rng)

    def space(self, memory: int | None = None) -> None:
        examiner, readings = self.examiner, []
        for family in ladders(examiner.claim.max_degree):
            if "space" not in examiner.evidence:
                growth = measure_growth(examiner, family, fresh_seed(examiner.rng), memory)
                if growth is None:
                    self.doubt(["space"], "it crashed while its memory was being measured")
                    return
                readings.append(f"on {family}, {growth.summary()}")
        self.details["space"] = "it retained, " + "; ".join(readings)

    def _small(self) -> None:
        self.small_trials = self.sweep(small_graphs(self.examiner.rng))
