"""One run of a type estimator, beside the exact distribution of types."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from dicut_reference.edge_types import ROOT, EdgeType, edge_type, type_of
from dicut_reference.graphs import Edge, Graph
from dicut_spec.subjects import Colors, TypeEstimator
from dicut_verification.audit.shared.examiner import TOLERANCE, Job
from dicut_verification.audit.shared.streams import BadResultError, Outcome, finite, run_estimator
from dicut_verification.instances.families import EdgeArray

Masses = dict[EdgeType, float]


class ArrayColors(Colors):
    def __init__(self, colors: Sequence[int] | EdgeArray) -> None:
        self._colors = np.asarray(colors)

    def __getitem__(self, vertex: Any) -> Any:
        found = self._colors[vertex]
        return found if found.ndim else int(found)

    def __iter__(self) -> Iterator[int]:
        return iter(range(len(self)))

    def __len__(self) -> int:
        return len(self._colors)

    def __contains__(self, vertex: object) -> bool:
        return vertex in range(len(self))


def run_distribution(subject: TypeEstimator, job: Job) -> Outcome:
    masses, outcome = _estimated(subject, job)
    if job.gauge:  # Only its memory is in question.
        return Outcome(0, outcome.passes, outcome.retained, distance=0)
    exact = exact_masses(job.edges, job.colors, subject.radius, subject.claim.trimmed)
    distance = sum(abs(masses.get(kind, 0) - exact.get(kind, 0)) for kind in masses | exact) / 2
    # The output stands for the answer when a run is repeated, so every mass should move it.
    digest = sum(mass * (hash(kind) % 1009) for kind, mass in masses.items()) / 1009
    return Outcome(digest, outcome.passes, 0, distance)


def run_function(subject: TypeEstimator, job: Job) -> Outcome:
    """The function's mean over the edges: what either sampler would estimate."""
    total = 0.0
    for kind, mass in exact_masses(job.edges, job.colors, subject.radius, trimmed=True).items():
        if not -TOLERANCE <= (chance := finite(subject.function(kind))) <= 1 + TOLERANCE:
            raise BadResultError(f"it gave {chance:.10g}, which is not a probability, for {kind}")
        total += mass * chance
    return Outcome(total, 1, 0)


def type_value(subject: TypeEstimator) -> Callable[[Any], Any]:
    """The function for a sampler, whose types become the reference's, as in the audit."""

    def value(kind: Any) -> Any:
        return subject.function(_as_type(kind))

    value.__name__ = subject.name
    return value


def exact_masses(edges: EdgeArray, colors: Sequence[int], radius: int, trimmed: bool) -> Masses:
    """By the reference, a component at a time, since most large graphs repeat a few."""
    ordered = edges[np.lexsort(edges.T)]
    return _exact_masses(ordered.tobytes(), tuple(colors), radius, trimmed)


@lru_cache(maxsize=4)
def _exact_masses(data: bytes, colors: tuple[int, ...], radius: int, trimmed: bool) -> Masses:
    edges = np.frombuffer(data, np.int64).reshape(-1, 2)
    matrix = coo_array((np.ones(len(edges)), tuple(edges.T)), shape=(len(colors),) * 2)
    component = connected_components(matrix, directed=False)[1].tolist()
    pieces = defaultdict(list)
    for u, v in edges.tolist():
        pieces[component[u]].append((u, v))
    counts: Counter[EdgeType] = Counter()
    for (piece, palette), copies in Counter(_renamed(p, colors) for p in pieces.values()).items():
        graph, coloring = Graph.of(piece), dict(enumerate(palette))
        for edge in piece:
            counts[edge_type(graph, coloring, radius, edge, trimmed=trimmed)] += copies
    return {kind: count / len(edges) for kind, count in counts.items()}


def _renamed(piece: list[Edge], colors: Sequence[int]) -> tuple[tuple[Edge, ...], tuple[int, ...]]:
    name = {v: index for index, v in enumerate(dict.fromkeys(v for edge in piece for v in edge))}
    return tuple((name[u], name[v]) for u, v in piece), tuple(colors[v] for v in name)


def _estimated(subject: TypeEstimator, job: Job) -> tuple[Masses, Outcome]:
    answers, color = [], ArrayColors(job.colors)

    def function(stream: object, rng: object) -> int:
        answers.append(subject.function(stream, color, rng))
        return 0

    metered, whole_process = job.gauge is not None, job.gauge == "process"
    outcome = run_estimator(function, job.edges, job.n, job.seed, metered, whole_process)
    return checked_masses(answers[0]), outcome


def checked_masses(answer: object) -> Masses:
    if not isinstance(answer, Mapping):
        raise BadResultError(f"it returned {answer!r:.60}, not a mapping from types to masses")
    masses: Masses = defaultdict(float)
    for kind, mass in answer.items():
        masses[_as_type(kind)] += finite(mass)
    return dict(masses)


def _as_type(kind: Any) -> EdgeType:
    try:
        return type_of(Graph.of(kind.edges), dict(enumerate(kind.colors)), ROOT)
    except (AttributeError, TypeError, ValueError, KeyError):
        raise BadResultError(
            f"{kind!r:.60} is not a type: make one with dicut.reference.edge_type"
        ) from None
