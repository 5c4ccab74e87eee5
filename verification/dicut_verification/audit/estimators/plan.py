"""The audit of an estimator, as a black box."""

from collections.abc import Callable, Sequence
from functools import cached_property, partial
from itertools import chain

from dicut_spec.subjects import Estimator
from dicut_verification.audit.estimators.space import ladders, measure_growth
from dicut_verification.audit.shared.attacks import Grower, dense_graphs, fresh_seed, small_graphs
from dicut_verification.audit.shared.examiner import SIDES, Examiner, Job, Trial
from dicut_verification.audit.shared.instances import ORDERS
from dicut_verification.audit.shared.plans import Plan, Stage, ranked
from dicut_verification.audit.shared.streams import Outcome, run_estimator


def run_job(subject: Estimator, job: Job) -> Outcome:
    return run_estimator(subject.function, job.edges, job.n, job.seed, job.metered)


class EstimatorPlan(Plan):
    """Small graphs come first, so that a fault is met at the least size that shows it."""

    def __init__(self, examiner: Examiner) -> None:
        super().__init__(examiner)
        self.grown_trials: list[Trial] = []

    def stages(self) -> Sequence[Stage]:
        search_small = partial(self.search, self.small_trials, SIDES)
        search_grown = partial(self.search, self.grown_trials, SIDES)
        return [
            Stage("small graphs", self._small),
            Stage("mutation search", partial(search_small, walks=1, steps=100)),
            Stage("graphs of 200 edges", partial(self.grown, 200, 48)),
            Stage("graphs of 2,000 edges", self._thousands),
            Stage("memory growth", self.space, ("space", "crash")),
            Stage("graphs of 16,000 edges", partial(self._large, 16_000, 6)),
            _optional("a longer mutation search", 100_000, search_small, 4, 200),
            _optional("mutation search at 2,000 edges", 300_000, search_grown, 1, 60),
            _optional("the worst cases at 12,000 edges", 800_000, self._worst_cases, 12_000),
            _optional("graphs of 30,000 edges", 400_000, self.grown, 30_000, 12),
            _optional("graphs of 140,000 edges", 1_000_000, self._large, 140_000, 3),
        ]

    def grown(self, edges: int, count: int) -> list[Trial]:
        return self.sweep(self.grower.deal(edges, count))

    @cached_property
    def grower(self) -> Grower:
        worst = [trial.instance for side in SIDES for trial in ranked(self.small_trials, side)[:1]]
        return Grower(worst, self.examiner.claim.max_degree, self.examiner.rng)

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
        self.small_trials += self.sweep(small_graphs(self.examiner.rng))

    def _thousands(self) -> None:
        grower = self.grower
        graphs = (
            grower.deal(2000, 18),
            grower.each_worst_case(2000),
            grower.variations(2000, [*ORDERS]),
        )
        trials = self.sweep(chain(dense_graphs(3, 4, 5, 6, 8, 12, 20), *graphs))
        self.grown_trials += [trial for trial in trials if trial.instance.recipe]
        # What troubles a sampler may differ from what troubles it on a graph that it holds whole.
        recipes = (t.instance.recipe for side in SIDES for t in ranked(self.grown_trials, side)[:1])
        grower.troublesome = [recipe.parts[-1].base for recipe in recipes if recipe]

    def _large(self, edges: int, count: int) -> None:
        grower = self.grower
        self.sweep(
            chain(grower.no_slack(edges), grower.variations(edges, []), grower.deal(edges, count))
        )

    def _worst_cases(self, edges: int) -> None:
        self.sweep(chain(dense_graphs(40, 70), self.grower.each_worst_case(edges)))


def _optional(label: str, work: int, run: Callable[..., object], *arguments: int) -> Stage:
    return Stage(label, partial(run, *arguments), optional_work=work)
