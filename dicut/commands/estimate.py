"""Estimating maxval from a stream."""

import os
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass
from typing import Any, Self, Unpack

from dicut_streaming.edges import EdgeSource, Progress
from dicut_streaming.methods.registry import build
from dicut_streaming.parts.enclosure import HELD_WHOLE
from dicut_streaming.parts.method import Bounds, Interval, Method
from dicut_streaming.parts.settings import Settings, memory_bytes, seed_or_fresh
from dicut_streaming.reading import GraphInput, ReadOptions, open_graph
from dicut_streaming.running import driver
from dicut_streaming.running.checkpoint import Checkpoint
from dicut_streaming.running.cluster import shared_passes


@dataclass(frozen=True)
class Estimate:
    """`lower` and `upper` enclose maxval. `estimate` is the value of the method's own cut.

    All three are shares of `edges`.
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

    @classmethod
    def _of(cls, method: Method, bounds: Bounds, self_loops: int, notes: tuple[str, ...]) -> Self:
        return cls(
            method=method.name,
            seed=method.settings.seed,
            edges=method.edges,
            self_loops=self_loops,
            estimate=bounds.estimate,
            lower=bounds.lower,
            upper=bounds.upper,
            interval=bounds.interval,
            confidence=method.settings.confidence,
            passes=method.passes,
            state_bytes=method.peak_bytes,
            notes=notes + bounds.notes,
        )


def estimate(
    graph: GraphInput,
    *,
    method: str = "auto",
    seed: int | None = None,
    memory: int | str = "64MB",
    confidence: float = 0.99,
    paper: bool = False,
    colors: int | None = None,
    alpha: float | None = None,
    depth: int | None = None,
    fan_out: int | None = None,
    roots: int | None = None,
    sample_rate: float | None = None,
    max_degree: int | None = None,
    radius: int | None = None,
    rule: Callable[[Any, Any], Any] | None = None,
    shuffle: bool = False,
    checkpoint: str | os.PathLike[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    **reading: Unpack[ReadOptions],
) -> Estimate:
    """Bound the best directed cut of a graph, keeping at most `memory` bytes of state.

    The arguments are the flags of `dicut estimate`. `rule(a_in, a_out)` replaces the last step of
    pos in `multipass`, and the interval holds for any function of those two numbers.

    >>> result = estimate([(0, 1), (0, 2), (3, 1)], seed=1)
    >>> round(result.lower, 6), result.upper, result.interval
    (1.0, 1.0, 'proved')
    """
    source = open_graph(graph, **reading)
    if method == "auto":
        method = "multipass" if source.rereadable else "cgv"
    saved = Checkpoint(checkpoint) if checkpoint is not None else None
    if seed is None and saved and saved.found:
        seed = saved.found.settings.seed
    settings = Settings(
        seed=seed_or_fresh(seed),
        memory=memory_bytes(memory),
        confidence=confidence,
        paper=paper,
        colors=colors,
        alpha=alpha,
        depth=depth,
        fan_out=fan_out,
        roots=roots,
        sample_rate=sample_rate,
        max_degree=max_degree,
        radius=radius,
        rule=rule,
    )
    running = build(method, settings)
    if shuffle:
        source = _shuffled(source, settings.seed)
    if saved:
        saved.resume(running, source)
    with ExitStack() as stack:
        shared = None
        if workers is not None or scheduler is not None:
            shared = stack.enter_context(shared_passes(running, source, workers, scheduler))
        bounds = driver.run(running, source, progress, saved.save_if_due if saved else None, shared)
    notes = source.notes
    if not shuffle and _trusts_the_order(running, bounds):
        notes += ("The interval assumes that the order is random: --shuffle makes sure of it.",)
    if shared and shared.starts:
        notes += ("The workers read the input once more, to number its edges.",)
    return Estimate._of(running, bounds, source.self_loops, notes)


def _trusts_the_order(method: Method, bounds: Bounds) -> bool:
    """No test can show that an order is random, and a few roots cannot even show it sorted."""
    settled = any(note == HELD_WHOLE or "--shuffle" in note for note in bounds.notes)
    return method.claim.order == "random" and not settled


def _shuffled(source: EdgeSource, seed: int) -> EdgeSource:
    from dicut_streaming.running.shuffle import Shuffled

    return Shuffled(source, seed)
