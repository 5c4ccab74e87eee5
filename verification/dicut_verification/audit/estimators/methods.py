"""The audit of a built-in method: its `lower` is the output, and its state is its memory.

At the default budget a method holds most of the audit's graphs whole. So it also meets a few
graphs too large for that budget, and many too large for a small one, where it claims no ratio
but its lower bound must still hold.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from typing import Any, cast

from dicut_spec.claims import Claim
from dicut_streaming.edges import ArraySource
from dicut_streaming.methods import registry
from dicut_streaming.parts.settings import DEFAULT_MEMORY, Settings
from dicut_streaming.running import driver
from dicut_verification.audit.estimators.plan import EstimatorPlan, optional
from dicut_verification.audit.shared.examiner import Job, Trial
from dicut_verification.audit.shared.plans import Stage
from dicut_verification.audit.shared.streams import Outcome, finite

SMALL_BUDGET = 100_000
AMPLE_BUDGET = 10**10  # For a method that cannot sample.
EDGE_BYTES = 16
# The paper's own are astronomical. These fit the small budget.
MULTIPASS_PARAMETERS = {"colors": 3, "alpha": 0.1, "fan_out": 2, "roots": 40}
# Compiling a kernel for the first time can take this long, and is no hang.
COMPILING_SECONDS = 120.0


@dataclass(frozen=True)
class BuiltIn:
    """A method by name, fitted to its budget or with the paper's parameters."""

    name: str
    paper: bool

    @property
    def claim(self) -> Claim:
        claim = registry.method_class(self.name, self.paper).claim
        if self.parameters:
            return replace(claim, passes=1 + self.parameters["colors"])
        return claim

    @property
    def parameters(self) -> dict[str, Any]:
        return MULTIPASS_PARAMETERS if self.paper and self.name == "multipass" else {}

    @property
    def samples(self) -> bool:
        return bool(getattr(registry.method_class(self.name, self.paper), "samples", True))


def run_method(subject: BuiltIn, job: Job) -> Outcome:
    memory = job.memory or (DEFAULT_MEMORY if subject.samples else AMPLE_BUDGET)
    settings = Settings(job.seed, memory, paper=subject.paper, **subject.parameters)
    method = registry.build(subject.name, settings)
    lower = driver.run(method, ArraySource(job.edges)).lower
    return Outcome(finite(lower), method.passes, method.peak_bytes)


class MethodPlan(EstimatorPlan):
    gauges = ("python",)  # It counts its own state, whatever the gauge.
    idle_walks = (2, 2)

    @cached_property
    def method(self) -> BuiltIn:
        return cast(BuiltIn, self.examiner.container.subject)

    def stages(self) -> Sequence[Stage]:
        *usual, last = (stage for stage in super().stages() if stage.run != self.forget)
        if self.method.parameters:
            given = ", ".join(f"{name} = {value}" for name, value in self.method.parameters.items())
            self.notes.append(f"It ran with {given}.")
        if not self.method.samples:
            return [*usual, last]
        beyond_default = round(1.1 * DEFAULT_MEMORY / EDGE_BYTES)
        return [
            *(stage for stage in usual if not stage.optional_work),
            Stage("sampling at a small budget", self._small_budget, ("overshoot", "space")),
            *(stage for stage in usual if stage.optional_work),
            last,
            optional(
                "graphs too large for the default budget",
                4 * beyond_default,
                self._beyond_default,
                beyond_default,
            ),
        ]

    def space(self, memory: int | None = None) -> None:
        if not self.method.samples:
            super().space()
            return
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
                (replace(g, memory=SMALL_BUDGET) for g in self.grower.structured(30_000, 4)),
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
