"""The audit of an estimator, as a black box."""

from collections.abc import Callable, Sequence
from functools import cached_property, partial
from itertools import chain

from dicut_spec.subjects import Estimator
from dicut_verification.audit.estimators import forgetting, weight_search
from dicut_verification.audit.estimators.measuring import Measured, measure
from dicut_verification.audit.estimators.moduli import moduli
from dicut_verification.audit.estimators.space import ladders, measure_growth
from dicut_verification.audit.shared.attacks import Grower, dense_graphs, fresh_seed, small_graphs
from dicut_verification.audit.shared.examiner import Examiner, Gauge, Job, Trial
from dicut_verification.audit.shared.instances import ORDERS
from dicut_verification.audit.shared.labels import PATTERNS, Pattern
from dicut_verification.audit.shared.meters import sees_whole_process
from dicut_verification.audit.shared.plans import Plan, Stage, ranked
from dicut_verification.audit.shared.results import Check
from dicut_verification.audit.shared.streams import Outcome, run_estimator


def run_job(subject: Estimator, job: Job) -> Outcome:
    metered, whole_process = job.gauge is not None, job.gauge == "process"
    return run_estimator(subject.function, job.edges, job.n, job.seed, metered, whole_process)


class EstimatorPlan(Plan):
    """Small graphs come first, so that a fault is met at the least size that shows it."""

    gauges: tuple[Gauge, ...] = ("process", "python")
    # So many walks in a row must find nothing worse: with a claim to test, and with none.
    idle_walks = (12, 40)

    def __init__(self, examiner: Examiner) -> None:
        super().__init__(examiner)
        self.grown_trials: list[Trial] = []
        self.capacity = 0
        self.measured: Measured | None = None

    def stages(self) -> Sequence[Stage]:
        search_small = partial(self.search, self.small_trials, self.examiner.sides)
        search_grown = partial(self.search, self.grown_trials, self.examiner.sides)
        return [
            Stage("small graphs", self.small),
            Stage("mutation search", partial(search_small, walks=1, steps=100)),
            Stage("graphs of 200 edges", partial(self.grown, 200, 48)),
            Stage("graphs of 2,000 edges", self._thousands),
            Stage("graphs of 16,000 edges", partial(self._large, 16_000, 6, len(PATTERNS))),
            self.measuring(),
            Stage("memory growth", self.space, ("space", "crash")),
            Stage("graphs longer than its sample", self.forget, optional_work=1),
            Stage("weight search", self._weights, optional_work=1, measures=True),
            optional("a longer mutation search", 100_000, search_small, 4, 200),
            optional("mutation search at 2,000 edges", 300_000, search_grown, 1, 60),
            optional("the worst cases at 12,000 edges", 800_000, self._worst_cases, 12_000),
            optional("graphs of 30,000 edges", 400_000, self.grown, 30_000, 12),
            optional("graphs of 140,000 edges", 1_000_000, self._large, 140_000, 3, 3),
            Stage("measuring the ratio again", self.measure, (), optional_work=1, measures=True),
        ]

    def measuring(self) -> Stage:
        checks: tuple[Check, ...] = () if self.examiner.claim.ratio else ("ratio",)
        return Stage("measuring the ratio", self.measure, checks, measures=True)

    def measure(self) -> None:
        examiner = self.examiner
        trials, self.tried = self.tried, []
        if evidence := examiner.evidence.get("ratio"):
            trials.append(examiner.examine(evidence.instance, evidence.shown or evidence.seed))
        self.measured = measure(examiner, trials, self.measured)
        if self.measured:
            self.best_ratio, self.witness = max(self.measured.ratio, 0), self.measured.witness

    def grown(self, edges: int, count: int) -> list[Trial]:
        return self.sweep(self.grower.deal(edges, count))

    @cached_property
    def grower(self) -> Grower:
        sides = self.examiner.sides
        worst = [trial.instance for side in sides for trial in ranked(self.small_trials, side)[:1]]
        return Grower(worst, self.examiner.claim.max_degree, self.examiner.rng)

    def small(self) -> None:
        self.small_trials += self.sweep(small_graphs(self.examiner.rng))

    def space(self, memory: int | None = None) -> None:
        examiner, readings = self.examiner, []
        if "process" in self.gauges:
            examiner.container.close()  # A table kept from earlier runs would not grow again.
        gauges = self.gauges if sees_whole_process() else self.gauges[-1:]
        growth = None
        for family in ladders(examiner.claim.max_degree):
            if "space" not in examiner.evidence:
                seed = fresh_seed(examiner.rng)
                growth = measure_growth(examiner, family, seed, memory, gauges, growth)
                if growth is None:
                    self.doubt(["space"], "it crashed while its memory was being measured")
                    return
                readings.append(f"on {family}, {growth.summary()}")
                self.capacity = max(self.capacity, growth.capacity())
        self.details["space"] = "it retained, " + "; ".join(readings)
        if gauges != self.gauges:
            self.notes.append("Without glibc, memory held outside Python's allocator is not seen.")

    def forget(self) -> None:
        examiner = self.examiner
        size, has_changed = forgetting.first_forgetful_size(examiner, self.grower, self.capacity)
        if not has_changed and examiner.claim.space == "linear":
            return
        first = max(size * has_changed, 3 * self.capacity // 2)
        if first <= forgetting.COVERED:
            return
        reached, holds = 0, f"may hold up to {first:,} edges whole"
        try:
            for edges, rounds in ((first, 4), (4 * first, 2)):
                for graphs in forgetting.past_the_sample(self.grower, edges)[:rounds]:
                    work = edges * (4 if reached else 2)  # No verdict holds without the first.
                    if not examiner.evidence and forgetting.can_afford(examiner, work):
                        self.sweep(graphs)
                        reached = edges
        finally:
            if reached:
                self.notes.append(f"It {holds}, so graphs of up to {reached:,} edges were tried.")
            elif size > forgetting.COVERED:
                self.doubt(examiner.sides, f"it {holds}, and there was no time for longer streams")

    def _weights(self) -> None:
        examiner = self.examiner
        if examiner.claim.max_degree is None:
            idle = self.idle_walks[not examiner.claim.ratio]
            self.small_trials += self.sweep(weight_search.leads(examiner, idle))

    def _thousands(self) -> None:
        grower = self.grower
        graphs = (
            grower.deal(2000, 18),
            grower.each_worst_case(2000),
            grower.variations(2000, [*ORDERS]),
            grower.structured(2000, len(PATTERNS)),
        )
        trials = self.sweep(chain(dense_graphs(3, 4, 5, 6, 8, 12, 20), *graphs))
        self.grown_trials += [trial for trial in trials if trial.instance.recipe]
        # What troubles a sampler may differ from what troubles it on a graph that it holds whole.
        worst = (t for side in self.examiner.sides for t in ranked(self.grown_trials, side)[:1])
        grower.troublesome = [t.instance.recipe.parts[-1].base for t in worst if t.instance.recipe]

    def _large(self, edges: int, count: int, patterns: int) -> None:
        grower = self.grower
        graphs = grower.no_slack(edges), grower.variations(edges, []), grower.deal(edges, count)
        steps = moduli(self.examiner.container.subject)[:patterns]
        grids = (grower.halves(edges, "shuffled", Pattern("grid", c, "easy")) for c in steps)
        self.sweep(chain(*graphs, grower.structured(edges, patterns), grids))

    def _worst_cases(self, edges: int) -> None:
        self.sweep(chain(dense_graphs(40, 70), self.grower.each_worst_case(edges)))


def optional(label: str, work: int, run: Callable[..., object], *arguments: int) -> Stage:
    return Stage(label, partial(run, *arguments), optional_work=work)
