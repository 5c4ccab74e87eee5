"""Estimating maxval from a stream."""

import os
from collections.abc import Callable, Iterator
from dataclasses import replace
from io import IOBase
from typing import Any, Unpack

from dicut_spec.subjects import Estimator, Subject
from dicut_streaming.edges import Progress
from dicut_streaming.files import refuse_to_overwrite
from dicut_streaming.methods.registry import build
from dicut_streaming.parts.settings import Settings, memory_bytes, seed_or_fresh
from dicut_streaming.reading import GraphInput, ReadOptions, open_graph
from dicut_streaming.running.checkpoint import Checkpoint
from dicut_streaming.running.estimating import Estimate as Estimate
from dicut_streaming.running.estimating import advice, automatic_method, run_estimate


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
    passes: int | None = None,
    rule: Callable[[Any, Any], Any] | None = None,
    estimator: str | Subject | None = None,
    shuffle: bool = False,
    checkpoint: str | os.PathLike[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    **reading: Unpack[ReadOptions],
) -> Estimate:
    """Bound the best directed cut of a graph, keeping at most `memory` bytes of state.

    The arguments are the flags of `dicut estimate`. `rule(a_in, a_out)` replaces the last step of
    pos in `multipass`, and the interval holds for any function of those two numbers. `estimator`
    is a decorated function of your own, or its name as FILE.py:NAME.

    >>> result = estimate([(0, 1), (0, 2), (3, 1)], seed=1)
    >>> round(result.lower, 6), result.upper, result.interval
    (1.0, 1.0, 'proved')
    """
    if isinstance(graph, Iterator) and not isinstance(graph, IOBase):
        graph = list(graph)
    source = open_graph(graph, **reading)
    refuse_to_overwrite(checkpoint, "the checkpoint", {"the graph": graph})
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
        passes=passes,
    )
    if estimator is not None:
        from dicut_verification.comparing import own

        subject = own.subject_of(estimator)
        inputs = {"the estimator's file": own.files([estimator, subject])}
        refuse_to_overwrite(checkpoint, "the checkpoint", inputs)
        if isinstance(subject, Estimator):
            named = None if method == "auto" else method
            sharing = {"workers": workers, "scheduler": scheduler}
            own.refuse_options(subject, settings, method=named, checkpoint=checkpoint, **sharing)
            return own.run_alone(subject, source, settings, shuffle, progress)
        method, settings = own.host(subject, method, settings)
    running = build(automatic_method(source) if method == "auto" else method, settings)
    outcome = run_estimate(running, source, shuffle, saved, workers, scheduler, progress)
    if method == "auto":
        outcome = replace(outcome, notes=outcome.notes + advice(outcome))
    return Estimate._of(outcome)
