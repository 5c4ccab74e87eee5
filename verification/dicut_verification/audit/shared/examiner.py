"""Single runs of a subject, judged against its claim, and the record of what they showed."""

import time
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal
from weakref import WeakKeyDictionary

import numpy as np

from dicut_spec.claims import Claim, TypeClaim
from dicut_verification.audit.shared.attacks import fresh_seed
from dicut_verification.audit.shared.coloring import proper_coloring
from dicut_verification.audit.shared.containment import Container, CrashError
from dicut_verification.audit.shared.instances import Instance
from dicut_verification.audit.shared.results import Check
from dicut_verification.audit.shared.streams import Outcome
from dicut_verification.instances.families import EdgeArray

Gauge = Literal["python", "process"]

TOLERANCE = 1e-9
SIDES: tuple[Check, ...] = ("overshoot", "ratio")
# Work is counted in edges. Starting a run costs about as much as reading this many.
RUN_COST = 200

# A run hangs if it takes this many seconds, a quarter of the time limit, and 100 times as long
# as its size predicts. The first run in a process gets longer, for it may import and compile.
LEAST_PATIENCE = 8.0
PATIENCE_SHARE = 1 / 4
COLD_START = 2.5
RUNAWAYS_PER_STAGE = 8


@dataclass(frozen=True)
class Job:
    """What crosses into the subject's process for one run."""

    edges: EdgeArray
    n: int
    seed: int
    gauge: Gauge | None = None
    memory: int | None = None
    colors: tuple[int, ...] = ()


@dataclass(frozen=True)
class Trial:
    """One run. `outcome` is None after a crash, and `faults` describes each broken part."""

    instance: Instance
    seed: int
    outcome: Outcome | None
    faults: dict[Check, str] = field(default_factory=dict)

    def margin(self, side: Check) -> float:
        """A score that falls as the output moves toward that end of its range."""
        if self.outcome is None:
            return float("inf")
        if self.outcome.distance is not None:
            return -self.outcome.distance
        # Kept finite, however wild the output, so that it can be written as JSON.
        ratio = max(-1e300, min(1e300, self.outcome.output / self.instance.max_value))
        return ratio if side == "ratio" else -ratio


@dataclass(frozen=True)
class Evidence:
    """A fault that is beyond doubt, as the seed replays it.

    `rate` is the share of runs that failed, where it took a statistical test. `shown` is the
    seed of the run that the message quotes.
    """

    check: Check
    instance: Instance
    seed: int
    message: str
    rate: float | None = None
    shown: int | None = None


class StuckError(Exception):
    """The subject ran away so often that this stage is not worth finishing."""


class Examiner:
    """Runs the subject in its container. A fault that one run proves goes into `evidence`."""

    def __init__(
        self,
        run: Callable[[Any, Job], Outcome],
        claim: Claim,
        container: Container,
        seed: int,
    ) -> None:
        self.run = run
        self.claim = claim
        self.container = container
        self.error = claim.error if isinstance(claim, TypeClaim) else None
        # The faults that the claim's failure rate excuses.
        self.sides: tuple[Check, ...] = SIDES if self.error is None else ("distance",)
        self.rng = np.random.default_rng(seed)
        self.patience = min(max(LEAST_PATIENCE, PATIENCE_SHARE * container.seconds_left()), 3600)
        self.evidence: dict[Check, Evidence] = {}
        self.doubts: dict[Check, str] = {}
        self.ratios: dict[str, list[tuple[float, int]]] = defaultdict(list)
        self.runs = self.work = self.repeats = self.most_passes = self.rate_tests = 0
        self.worst_ratio: float | None = None
        self.strays: Counter[Check] = Counter()
        self.runaways = 0
        self.has_run_away = False
        self._largest = (0, 0.0, 0.0)  # Of the largest run that ended: edges, CPU and wall seconds.
        self._small_seconds = 0.0
        self._colors: WeakKeyDictionary[Instance, tuple[int, ...] | None] = WeakKeyDictionary()

    def admits(self, instance: Instance) -> bool:
        """Whether the claim speaks of this graph."""
        return instance.within_degree(self.claim.max_degree) and self.colors(instance) is not None

    def colors(self, instance: Instance) -> tuple[int, ...] | None:
        """The colouring for the subject: empty if it takes none, None if there is none."""
        if not isinstance(self.claim, TypeClaim):
            return ()
        if instance not in self._colors:
            self._colors[instance] = proper_coloring(instance.edges, instance.n, self.claim.colors)
        return self._colors[instance]

    def examine(
        self, instance: Instance, seed: int | None = None, gauge: Gauge | None = None
    ) -> Trial:
        """One run, on a fresh seed unless one is given."""
        seed = fresh_seed(self.rng) if seed is None else seed
        edges, colors = self.stream(instance, seed), self.colors(instance) or ()
        job = Job(edges, instance.n, seed, gauge, instance.memory, colors)
        self.runs += 1
        self.work += len(instance) + RUN_COST
        start = time.monotonic()
        try:
            outcome = self.container.call(self.run, job, patience=self._patience(len(instance)))
        except CrashError as crash:
            trial = self._note(Trial(instance, seed, None, {"crash": crash.message}))
            self._count_runaway(crash)
            return trial
        seconds = time.monotonic() - start
        if len(instance) < RUN_COST:
            self._small_seconds += (min(seconds, 1) - self._small_seconds) / 50
        if len(instance) >= self._largest[0] and gauge != "python":  # Tracing is slow.
            self._largest = (len(instance), self.container.last_seconds, seconds)
        return self._note(Trial(instance, seed, outcome, self._judge(instance, outcome)))

    def repeat(self, first: Trial) -> Evidence | None:
        """Run a trial again, and return the evidence if its answer has changed."""
        second = self.examine(first.instance, first.seed)
        if first.outcome is None or second.outcome is None:
            return None
        self.repeats += 1
        before, after = first.outcome.output, second.outcome.output
        if abs(before - after) <= TOLERANCE:
            return None
        message = f"the same input and seed gave {before:.10g} and then {after:.10g}"
        evidence = Evidence("seeding", first.instance, first.seed, message)
        self.evidence.setdefault("seeding", evidence)
        return evidence

    def stream(self, instance: Instance, seed: int) -> EdgeArray:
        """The edges in the order that the subject is promised."""
        return instance.shuffled(seed) if self.claim.order == "random" else instance.edges

    def seconds_per_edge(self) -> float:
        """The pace of the largest run so far, by the clock on the wall."""
        edges, _, wall_seconds = self._largest
        return wall_seconds / max(edges, 1)

    def seconds_per_run(self) -> float:
        """The pace of the recent runs on small graphs."""
        return self._small_seconds

    def is_certain(self, check: Check) -> bool:
        """Whether one run can prove this fault. The failure rate excuses only wrong numbers."""
        return check not in self.sides or self.claim.failure == 0

    def _judge(self, instance: Instance, outcome: Outcome) -> dict[Check, str]:
        claim, best, output = self.claim, instance.max_value, outcome.output
        faults: dict[Check, str] = {}
        if outcome.distance is not None and self.error is not None:
            if outcome.distance > self.error + TOLERANCE:
                far = f"{outcome.distance:.6g} from the exact distribution of types"
                faults["distance"] = f"its answer is {far}, not within {self.error:g}"
        elif output > instance.most_edges / len(instance) + TOLERANCE:
            faults["overshoot"] = f"it gave {output:.10g}, above {instance.optimum('≤')}"
        if instance.memory is not None:
            # The ratio and the passes are claimed at the default budget only.
            if outcome.retained > instance.memory:
                faults["space"] = f"it held {outcome.retained:,} bytes of {instance.memory:,}"
            return faults
        if outcome.distance is None and output < claim.ratio * best - TOLERANCE:
            digits = 6 if claim.ratio - output / best > 1e-5 else 10
            faults["ratio"] = (
                f"it gave {output:.6g} where {instance.optimum('≥')}: "
                f"a ratio of {output / best:.{digits}g}, not {claim.ratio:.{digits}g}"
            )
        if outcome.passes > claim.passes:
            faults["passes"] = f"it made {outcome.passes} passes, not {claim.passes}"
        self.most_passes = max(self.most_passes, outcome.passes)
        return faults

    def _note(self, trial: Trial) -> Trial:
        instance, ratio = trial.instance, trial.margin("ratio")
        if trial.outcome and trial.outcome.distance is not None:
            self.ratios[instance.family].append((trial.outcome.distance, len(instance)))
        elif trial.outcome and instance.memory:
            self.ratios[f"{instance.family}, small budget"].append((ratio, len(instance)))
        elif trial.outcome:
            self.ratios[instance.family].append((ratio, len(instance)))
            self.worst_ratio = ratio if self.worst_ratio is None else min(ratio, self.worst_ratio)
        for check, message in trial.faults.items():
            self.strays[check] += 1
            if self.is_certain(check):
                evidence = Evidence(check, instance, trial.seed, message)
                self.evidence.setdefault(check, evidence)
        return trial

    def _patience(self, edges: int) -> float:
        largest, seconds, _ = self._largest
        expected = seconds * edges / largest if largest else 0
        if self.has_run_away:  # That is on record, so there is no need to wait out another.
            return max(0.2, 10 * expected)
        cold = COLD_START if self.container.pid is None else 1
        return max(cold * self.patience, 100 * expected)

    def _count_runaway(self, crash: CrashError) -> None:
        self.has_run_away |= crash.runaway
        self.runaways += crash.runaway
        if self.runaways >= RUNAWAYS_PER_STAGE:
            self.runaways = 0
            raise StuckError
