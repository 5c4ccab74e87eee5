"""The value of a rule on a graph. To the search, a rule is an estimator that may never fail."""

from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

from dicut_reference.cuts import value
from dicut_reference.graphs import ColoredGraph, Graph
from dicut_reference.positions import pos
from dicut_spec.arithmetic import Number
from dicut_spec.partial import rational
from dicut_spec.subjects import LocalRule, ObliviousRule, Subject
from dicut_verification.audit.shared.examiner import TOLERANCE, Job
from dicut_verification.audit.shared.loading import describe_error, source_file
from dicut_verification.audit.shared.streams import BadResultError, Outcome, finite
from dicut_verification.instances.families import EdgeArray

EXACT_VERTICES = 18


def answer(rule: Subject, *arguments: Number) -> Number:
    """On fractions, or on floats if the rule needs them for numpy."""
    if isinstance(rule, LocalRule):
        with suppress(TypeError, AttributeError):
            return rule(*arguments)
    return rule(*map(float, arguments))


def probability(rule: Subject, *arguments: Number) -> Number:
    """The rule's answer, or a complaint that names the arguments."""

    def call() -> str:
        return f"{rule.name}({', '.join(map(str, arguments))})"

    try:
        result = answer(rule, *arguments)
        share = finite(result)
    except BadResultError as error:
        raise BadResultError(f"{call()}: {error}") from None
    except MemoryError:
        raise
    except Exception as error:
        raise BadResultError(
            f"{call()} raised {describe_error(error, source_file(rule))}"
        ) from error
    if not -TOLERANCE <= share <= 1 + TOLERANCE:
        raise BadResultError(f"{call()} = {share:.10g} is not a probability")
    return min(1, max(0, result))


def vertex_colors(n: int) -> tuple[int, ...]:
    """pos depends only on the order of the colours, so naming the vertices also colours them."""
    return tuple(range(1, n + 1))


def run_local_rule(rule: LocalRule, job: Job) -> Outcome:
    colored = ColoredGraph(Graph.of(job.edges.tolist()), dict(enumerate(vertex_colors(job.n))))
    # Along a long path exact answers would grow without bound, so there they are rounded.
    kept = rational if len(colored.graph.vertices) <= EXACT_VERTICES else float
    x = pos(colored, 0, lambda a_in, a_out: rational(kept(probability(rule, a_in, a_out))))
    return Outcome(float(value(colored.graph, x)), 1, 0)


def run_oblivious_rule(rule: ObliviousRule, job: Job) -> Outcome:
    weights = np.ones(len(job.edges), np.int64)
    return Outcome(oblivious_edges(rule, job.edges, weights) / len(job.edges), 1, 0)


def oblivious_edges(rule: ObliviousRule, edges: EdgeArray, weights: NDArray[np.int64]) -> float:
    """The expected weight that the rule cuts."""
    out, into = (np.bincount(ends, weights, edges.max() + 1).tolist() for ends in edges.T)
    degrees = zip(out, into, strict=True)
    x = np.array([probability(rule, (a - b) / (a + b)) if a + b else 0 for a, b in degrees], float)
    return float(weights @ (x[edges[:, 0]] * (1 - x[edges[:, 1]])))
