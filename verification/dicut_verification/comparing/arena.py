"""One method or one of the user's estimators, run on a graph in memory for `dicut compare`."""

import threading
import time
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from dicut_spec.claims import Claim
from dicut_spec.errors import InputError
from dicut_spec.subjects import Estimator, LocalRule, TypeFunction
from dicut_streaming.edges import ArraySource, EdgeSource
from dicut_streaming.methods.registry import build, method_class
from dicut_streaming.parts.method import Method
from dicut_streaming.parts.settings import Settings
from dicut_streaming.reading import LoadedGraph
from dicut_streaming.running.estimating import Outcome, run_estimate
from dicut_verification.audit.shared.loading import describe_error, source_file
from dicut_verification.audit.shared.streams import run_estimator
from dicut_verification.comparing.own import host
from dicut_verification.comparing.results import LeftOut, Row
from dicut_verification.comparing.watchdog import Overdue, stopped_after


@dataclass(frozen=True)
class Hosted:
    """A user's function inside a built-in method."""

    name: str
    subject: LocalRule | TypeFunction
    method: str


Contender = str | Estimator | Hosted

_SHUFFLED = "it was given the edges in a random order"
# Too small a budget for these many edges, so that a trial run loads the code that samples.
_TRIAL_EDGES = 4000
_TRIAL_MEMORY = 50_000
# A user's code gets so many times the time limit, and this much more for each edge.
_PATIENCE = 3
_SECONDS_PER_EDGE = 2e-4
_METER_SLOWDOWN = 30
# The memory meter watches the whole process, so users' estimators take turns.
_METERING = threading.Lock()


def name_of(contender: Contender) -> str:
    return contender if isinstance(contender, str) else contender.name


class Arena:
    """A graph, with the shares of its edges that the best known cut has and that none exceeds."""

    def __init__(self, graph: LoadedGraph, best: float, ceiling: float, time_limit: float) -> None:
        self.patience = _PATIENCE * time_limit + _SECONDS_PER_EDGE * len(graph.edges)
        self.graph = graph
        self.best = best
        self.ceiling = ceiling
        # By their own keys, so that a row is what `dicut estimate` gives for the same seed.
        self.source = ArraySource(graph.keys[graph.edges])
        self.max_degree = int(np.bincount(graph.edges.ravel()).max())

    def run(self, contender: Contender, settings: Settings) -> Row | LeftOut:
        try:
            if isinstance(contender, str):
                return self._run_method(contender, contender, settings)
            if isinstance(contender, Estimator):
                return self._run_estimator(contender, settings)
            name, own = host(contender.subject, contender.method, settings)
            if isinstance(contender.subject, TypeFunction) and (
                broken := self._broken_promise(contender.subject.claim)
            ):
                return LeftOut(contender.name, broken)
            # The first run compiles, which is not the function's fault.
            self._run_method(contender.name, name, replace(own, rule=None, type_value=None))
            with stopped_after(self.patience):
                return self._run_method(contender.name, name, own)
        except InputError as error:
            return LeftOut(name_of(contender), str(error))
        except Overdue as error:
            subject = contender.subject if isinstance(contender, Hosted) else contender
            place = describe_error(error, source_file(subject)).removeprefix("Overdue")
            reason = f"it was stopped after {self.patience:.3g} s{place}: raise --time-limit"
            return LeftOut(name_of(contender), reason)

    def _run_method(self, label: str, name: str, settings: Settings) -> Row | LeftOut:
        claim = method_class(name, settings.paper).claim
        claim = replace(claim, max_degree=settings.max_degree or claim.max_degree)
        with suppress(InputError):
            trial = build(name, replace(settings, memory=min(settings.memory, _TRIAL_MEMORY)))
            _drive(trial, ArraySource(self.graph.edges[:_TRIAL_EDGES]))
        started = time.perf_counter()
        method = build(name, settings)
        outcome = _drive(method, self.source)
        bounds = outcome.bounds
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
            assumes=outcome.assumes,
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
            with _METERING, stopped_after(self.patience):
                started = time.perf_counter()
                outcome = run_estimator(*arguments)
                seconds = time.perf_counter() - started
            # Apart, as the meter slows it. Second, so that what it imports is not counted.
            with _METERING, stopped_after(self.patience + _METER_SLOWDOWN * seconds):
                retained = run_estimator(*arguments, metered=True).retained
        except (Exception, SystemExit) as error:
            cause = describe_error(error, source_file(subject))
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
            assumes=("claim",),
        )

    def _broken_promise(self, claim: Claim) -> str | None:
        if claim.max_degree is None or self.max_degree <= claim.max_degree:
            return None
        return f"it is for degrees up to {claim.max_degree}, and the graph has {self.max_degree}"


def _drive(method: Method, source: EdgeSource) -> Outcome:
    return run_estimate(method, source, shuffle=method.claim.order == "random")
