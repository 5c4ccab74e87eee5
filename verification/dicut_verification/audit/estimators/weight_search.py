"""A search over the weights of small multigraphs, where most worst cases of a ratio lie."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from random import Random
from typing import Any

import numpy as np

from dicut_verification.audit.estimators.measuring import typical
from dicut_verification.audit.shared.attacks import fresh_seed, repeated
from dicut_verification.audit.shared.containment import CrashError
from dicut_verification.audit.shared.examiner import Examiner, Job
from dicut_verification.audit.shared.instances import Instance, compacted, solved
from dicut_verification.audit.shared.streams import Outcome
from dicut_verification.audit.shared.weight_walks import STEPS, Weights, walk

FAMILY = "weight search"
PROGRESS = 0.0005
MOST_WALKS = 150
# Each multiplies the weights of the best so far, so that a bias can come closer to a threshold.
REFINEMENTS = (1, 1, 2, 1, 2, 1, 2)


def leads(examiner: Examiner, patience: int) -> Iterator[Instance]:
    """The end of each walk, until `patience` walks in a row have found nothing worse."""
    stop = 2 / 3 * examiner.container.seconds_left()
    ends: list[tuple[float, Weights]] = []

    def take(start: Weights | None) -> Iterator[Instance]:
        seconds = STEPS * examiner.seconds_per_run()
        if examiner.container.seconds_left() - seconds > stop / 2:
            with suppress(CrashError):  # The other stages look for crashes.
                task = examiner.run, examiner.claim.order, fresh_seed(examiner.rng), start
                weights = examiner.container.call(_walk, *task, patience=10 * examiner.patience)
                yield (instance := solved(FAMILY, compacted(np.array(repeated(weights)))))
                ends.append((typical(examiner, instance), weights))

    record, since = float("inf"), 0
    for _ in range(MOST_WALKS):
        yield from take(None)
        least = min((ratio for ratio, _ in ends), default=record)
        record, since = (least, 0) if least < record - PROGRESS else (record, since + 1)
        if since >= patience:
            break
    for factor in REFINEMENTS[: patience if ends else 0]:
        _, weights = min(reversed(ends), key=lambda end: round(end[0], 6))
        yield from take({edge: factor * weight for edge, weight in weights.items()})


def _walk(
    subject: object,
    run: Callable[[Any, Job], Outcome],
    order: str,
    seed: int,
    start: Weights | None,
) -> Weights:
    rng = np.random.default_rng(seed)

    def earned(weights: Weights, n: int) -> float:
        edges = np.repeat(np.array(list(weights)), list(weights.values()), axis=0)
        edges = rng.permutation(edges) if order == "random" else edges
        return len(edges) * run(subject, Job(edges, n, seed)).output

    return walk(earned, Random(seed), start)[1]
