"""One method or one of the user's estimators, run on a graph in memory for `dicut compare`."""

import sys
import time
from contextlib import redirect_stdout, suppress
from dataclasses import dataclass, replace

import numpy as np

from dicut_spec.claims import Claim
from dicut_spec.errors import InputError
from dicut_spec.subjects import Estimator, LocalRule
from dicut_streaming.edges import ArraySource, EdgeSource
from dicut_streaming.methods.registry import build, method_class
from dicut_streaming.parts.method import Bounds, Interval, Method
from dicut_streaming.parts.settings import Settings
from dicut_streaming.reading import LoadedGraph
from dicut_streaming.running import driver
from dicut_streaming.running.shuffle import Shuffled
from dicut_verification.audit.shared.loading import describe_error
from dicut_verification.audit.shared.streams import run_estimator

Contender = str | Estimator | LocalRule

_SHUFFLED = "it was given the edges in a random order"
# Too small a budget for these many edges, so that a trial run loads the code that samples.
_TRIAL_EDGES = 4000
_TRIAL_MEMORY = 50_000


@dataclass(frozen=True)
class Row:
    """`ratio` is `lower` over the best known cut. `seconds` leaves out reading the graph.

    A user's estimator gives one number. That is its `estimate` and its `lower`, and it has no
    `upper` or `interval`.
    """

    method: str
    memory: int
    estimate: float
    lower: float
    upper: float | None
    interval: Interval | None
    ratio: float
    passes: int
    state_bytes: int
    seconds: float
    notes: tuple[str, ...]


@dataclass(frozen=True)
class LeftOut:
    method: str
    reason: str


def name_of(contender: Contender) -> str:
    return contender if isinstance(contender, str) else contender.name


class Arena:
    """A graph, with the shares of its edges that the best known cut has and that none exceeds."""

    def __init__(self, graph: LoadedGraph, best: float, ceiling: float) -> None:
        self.graph = graph
        self.best = best
        self.ceiling = ceiling
        # By their own keys, so that a row is what `dicut estimate` gives for the same seed.
        self.source = ArraySource(graph.keys[graph.edges])
        self.max_degree = int(np.bincount(graph.edges.ravel()).max())

    def run(self, contender: Contender, settings: Settings) -> Row | LeftOut:
        if isinstance(contender, Estimator):
            return self._run_estimator(contender, settings)
        try:
            if isinstance(contender, str):
                return self._run_method(contender, contender, settings)
            with redirect_stdout(sys.stderr):
                return self._run_method(
                    contender.name, "multipass", replace(settings, rule=contender)
                )
        except InputError as error:
            return LeftOut(name_of(contender), str(error))

    def _run_method(self, label: str, name: str, settings: Settings) -> Row | LeftOut:
        claim = method_class(name).claim
        with suppress(InputError):
            trial = build(name, replace(settings, memory=min(settings.memory, _TRIAL_MEMORY)))
            _drive(trial, ArraySource(self.graph.edges[:_TRIAL_EDGES]))
        started = time.perf_counter()
        method = build(name, settings)
        bounds = _drive(method, self.source)
        seconds = time.perf_counter() - started
        broken = self._broken_promise(claim)
        if broken and bounds.interval != "proved":
            return LeftOut(label, broken)
        notes = [_SHUFFLED] if claim.order == "random" else []
        notes += [f"{broken}: the interval holds, but its ratio is not promised"] if broken else []
        return Row(
            method=label,
            memory=settings.memory,
            estimate=bounds.estimate,
            lower=bounds.lower,
            upper=bounds.upper,
            interval=bounds.interval,
            ratio=bounds.lower / self.best,
            passes=method.passes,
            state_bytes=method.peak_bytes,
            seconds=seconds,
            notes=(*notes, *bounds.notes),
        )

    def _run_estimator(self, subject: Estimator, settings: Settings) -> Row | LeftOut:
        if broken := self._broken_promise(subject.claim):
            return LeftOut(subject.name, broken)
        edges, notes = self.graph.edges, []
        if subject.claim.order == "random":
            edges = np.random.default_rng([settings.seed, 1]).permutation(edges)
            notes.append(_SHUFFLED)
        arguments = (subject, edges, len(self.graph.keys), settings.seed)
        try:
            with redirect_stdout(sys.stderr):
                started = time.perf_counter()
                outcome = run_estimator(*arguments)
                seconds = time.perf_counter() - started
                # Apart, as the meter slows it. Second, so that what it imports is not counted.
                retained = run_estimator(*arguments, metered=True).retained
        except (Exception, SystemExit) as error:
            code = getattr(subject.function, "__code__", None)
            cause = describe_error(error, code.co_filename if code else None)
            return LeftOut(subject.name, f"it failed with {cause}")
        if retained > settings.memory:
            notes.append("it kept more than --memory")
        if outcome.passes > subject.claim.passes:
            notes.append(f"it made more passes than the {subject.claim.passes} that it claims")
        if outcome.output > self.ceiling + 1e-9:
            notes.append("it overshoots: no cut is that large")
        return Row(
            method=subject.name,
            memory=settings.memory,
            estimate=outcome.output,
            lower=outcome.output,
            upper=None,
            interval=None,
            ratio=outcome.output / self.best,
            passes=outcome.passes,
            state_bytes=retained,
            seconds=seconds,
            notes=tuple(notes),
        )

    def _broken_promise(self, claim: Claim) -> str | None:
        if claim.max_degree is None or self.max_degree <= claim.max_degree:
            return None
        return f"it is for degrees up to {claim.max_degree}, and the graph has {self.max_degree}"


def _drive(method: Method, source: EdgeSource) -> Bounds:
    shuffle = method.claim.order == "random"
    return driver.run(method, Shuffled(source, method.settings.seed) if shuffle else source)
