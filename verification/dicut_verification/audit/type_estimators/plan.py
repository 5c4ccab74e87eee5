"""Types are slow to find, so these audits take fewer and smaller graphs than an estimator's."""

from collections.abc import Sequence
from functools import partial
from itertools import chain

from dicut_verification.audit.estimators.plan import EstimatorPlan, optional
from dicut_verification.audit.shared.plans import Stage


class DistributionPlan(EstimatorPlan):
    def stages(self) -> Sequence[Stage]:
        search = partial(self.search, self.small_trials, self.examiner.sides)
        stages = [
            Stage("small graphs", self.small),
            Stage("mutation search", partial(search, walks=1, steps=100)),
            Stage("graphs of 200 edges", partial(self.grown, 200, 24)),
            Stage("graphs of 2,000 edges", partial(self._mixed, 2000, 6)),
            optional("graphs of 16,000 edges", 150_000, self._mixed, 16_000, 3),
        ]
        if self.examiner.claim.space == "linear":
            self.details["space"] = "linear space is any amount here, so it was not measured"
        else:
            stages.insert(-1, Stage("memory growth", self.space, ("space", "crash")))
        return [*stages, optional("graphs of 140,000 edges", 1_000_000, self._mixed, 140_000, 1)]

    def _mixed(self, edges: int, count: int) -> None:
        grower = self.grower
        halves = (grower.halves(edges, order) for order in ("easy part first", "hard part first"))
        self.sweep(chain(halves, grower.structured(edges, 2), grower.deal(edges, count)))


class FunctionPlan(EstimatorPlan):
    """A function's mean does not change with the number of copies, so small graphs say most."""

    def stages(self) -> Sequence[Stage]:
        search = partial(self.search, self.small_trials, self.examiner.sides)
        return [
            Stage("small graphs", self.small),
            Stage("graphs of 200 edges", partial(self.grown, 200, 24)),
            Stage("mutation search", partial(search, walks=4, steps=300)),
            self.measuring(),
        ]
