"""The audit of a built-in method: its `lower` is the output, and its state is its memory.

At the default budget a method holds most of the audit's graphs whole. So it also meets a few
graphs too large for that budget, and many too large for a small one, where it claims no ratio
but its lower bound must still hold.
"""

from collections.abc import Sequence
from functools import partial
from itertools import chain

from dicut_streaming.edges import ArraySource
from dicut_streaming.methods import registry
from dicut_streaming.parts.settings import DEFAULT_MEMORY, Settings
from dicut_streaming.running import driver
from dicut_verification.audit.estimators.plan import EstimatorPlan
from dicut_verification.audit.shared.examiner import Job, Trial
from dicut_verification.audit.shared.plans import Stage
from dicut_verification.audit.shared.streams import Outcome, finite

SMALL_BUDGET = 100_000
EDGE_BYTES = 16
# Compiling a kernel for the first time can take this long, and is no hang.
COMPILING_SECONDS = 120.0


def run_method(name: str, job: Job) -> Outcome:
    method = registry.build(name, Settings(job.seed, job.memory or DEFAULT_MEMORY))
    lower = driver.run(method, ArraySource(job.edges)).lower
    return Outcome(finite(lower), method.passes, method.peak_bytes)


class MethodPlan(EstimatorPlan):
    def stages(self) -> Sequence[Stage]:
        beyond_default = round(1.1 * DEFAULT_MEMORY / EDGE_BYTES)
        usual = super().stages()
        return [
            *(stage for stage in usual if not stage.optional_work),
            Stage("sampling at a small budget", self._small_budget, ("overshoot", "space")),
            *(stage for stage in usual if stage.optional_work),
            Stage(
                "graphs too large for the default budget",
                partial(self._beyond_default, beyond_default),
                optional_work=4 * beyond_default,
            ),
        ]

    def space(self, memory: int | None = None) -> None:
        super().space(SMALL_BUDGET)
        if "space" in self.details:
            self.details["space"] = (
                f"within a budget of {SMALL_BUDGET:,} bytes, {self.details['space']}"
            )
            self.notes.append(
                "A method fits itself to its budget, so the space check shows that it keeps "
                "within one, and not how large a budget its ratio needs."
            )

    def _small_budget(self) -> None:
        trials = self.sweep(
            chain(
                self.grower.no_slack(30_000, SMALL_BUDGET),
                self.grower.deal(30_000, 23, SMALL_BUDGET),
            )
        )
        self._note_sampling(trials, SMALL_BUDGET, "for overshoot")

    def _beyond_default(self, edges: int) -> None:
        trials = self.sweep(chain(self.grower.no_slack(edges), self.grower.deal(edges, 1)))
        self._note_sampling(trials, DEFAULT_MEMORY, "for the whole claim")

    def _note_sampling(self, trials: list[Trial], budget: int, purpose: str) -> None:
        least = min(len(trial.instance) for trial in trials)
        held = max((trial.outcome.retained for trial in trials if trial.outcome), default=0)
        verdict = "so it had to sample or sketch"
        if held >= EDGE_BYTES * least:
            verdict = "so it may not have sampled"
        self.notes.append(
            f"At a budget of {budget:,} bytes, {len(trials)} graphs of {least:,} edges or more "
            f"were tried {purpose}. It held at most {held:,} bytes, {verdict}."
        )
