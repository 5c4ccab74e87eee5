"""One run of `estimate`, from a source to its bounds and what they rest on."""

from contextlib import ExitStack
from dataclasses import dataclass
from typing import Self

from dicut_spec.display import Shown
from dicut_streaming.edges import EdgeSource, Progress
from dicut_streaming.methods.multipass.fitted import Multipass
from dicut_streaming.methods.primal_dual.estimator import room_notes
from dicut_streaming.parts.enclosure import TOO_SMALL
from dicut_streaming.parts.method import Assumption, Bounds, Interval, Method
from dicut_streaming.parts.settings import Settings, flag
from dicut_streaming.running import driver
from dicut_streaming.running.checkpoint import Checkpoint
from dicut_streaming.running.shuffle import Shuffled

CAVEATS = {
    "random-order": "The interval assumes that the order is random: --shuffle makes sure of it.",
    "max-degree": "The interval assumes a bound on the degrees, which a sample cannot confirm.",
    "claim": "The interval assumes that the estimator keeps its claim: `dicut audit` tests that.",
}


@dataclass(frozen=True)
class Outcome:
    method: Method
    bounds: Bounds
    self_loops: int
    notes: tuple[str, ...]
    assumes: tuple[Assumption, ...]


@dataclass(frozen=True)
class Estimate(Shown):
    """`lower` and `upper` enclose maxval. `estimate` is the value of the method's own cut.

    All three are shares of `edges`. `assumes` lists what the interval takes on trust:
    "random-order", "max-degree", or the "claim" of your own estimator. The interval is certain if
    that is empty and `confidence` is 1.
    """

    method: str
    seed: int
    edges: int
    self_loops: int
    estimate: float
    lower: float
    upper: float
    interval: Interval
    confidence: float
    passes: int
    state_bytes: int
    notes: tuple[str, ...]
    assumes: tuple[Assumption, ...] = ()

    @classmethod
    def _of(cls, outcome: Outcome) -> Self:
        method, bounds = outcome.method, outcome.bounds
        return cls(
            method=method.name,
            seed=method.settings.seed,
            edges=method.edges,
            self_loops=outcome.self_loops,
            estimate=bounds.estimate,
            lower=bounds.lower,
            upper=bounds.upper,
            interval=bounds.interval,
            confidence=method.settings.confidence if method.samples else 1.0,
            passes=method.passes,
            state_bytes=method.peak_bytes,
            notes=outcome.notes,
            assumes=outcome.assumes,
        )


def automatic_method(source: EdgeSource) -> str:
    return "multipass" if source.rereadable else "cgv"


def run_estimate(
    method: Method,
    source: EdgeSource,
    shuffle: bool = False,
    saved: Checkpoint | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Outcome:
    if shuffle:
        source = Shuffled(source, method.settings.seed)
    if saved:
        saved.resume(method, source)
    with ExitStack() as stack:
        shared = None
        if workers is not None or scheduler is not None:
            from dicut_streaming.running.cluster import shared_passes

            shared = stack.enter_context(shared_passes(method, source, workers, scheduler))
        bounds = driver.run(method, source, progress, saved.save_if_due if saved else None, shared)
    notes = source.notes
    if shared and shared.starts:
        notes += ("The workers read the input once more, to number its edges.",)
    return conclude(method, bounds, source.self_loops, notes, shuffle)


def conclude(
    method: Method, bounds: Bounds, self_loops: int, notes: tuple[str, ...], shuffled: bool
) -> Outcome:
    assumes = still_assumed(method, shuffled)
    # A stream that was found to be sorted has a warning of its own.
    warned = ["random-order"] if any("--shuffle" in note for note in bounds.notes) else []
    caveats = [CAVEATS[name] for name in assumes if name not in warned]
    own = [_with_remedy(note, method.settings) for note in bounds.notes]
    return Outcome(method, bounds, self_loops, (*notes, *caveats, *own), assumes)


def _with_remedy(note: str, settings: Settings) -> str:
    """More memory alone does not enlarge a sample whose size the user has fixed."""
    if note != TOO_SMALL or not (settings.roots or settings.sample_rate):
        return note
    return note.replace(
        "--memory", f"{flag('roots' if settings.roots else 'sample_rate')} and --memory"
    )


def still_assumed(method: Method, shuffled: bool) -> tuple[Assumption, ...]:
    return tuple(name for name in method.assumes() if not (shuffled and name == "random-order"))


def advice(outcome: Outcome) -> tuple[str, ...]:
    """What to tell a user who left the choice of method to us."""
    method = outcome.method
    if not isinstance(method, Multipass):
        return ()
    return room_notes(*method.vertex_forecast(), method.settings.memory)
