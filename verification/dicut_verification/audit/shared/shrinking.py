"""Making a counterexample small, and showing a fault again on a given graph."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

import numpy as np

from dicut_verification.audit.shared.attacks import fresh_seed, worst_cases
from dicut_verification.audit.shared.examiner import Evidence, Examiner
from dicut_verification.audit.shared.instances import Instance, Part, compacted, is_solvable, solved
from dicut_verification.audit.shared.rates import false_alarm_share, rate_test
from dicut_verification.audit.shared.results import Check
from dicut_verification.instances.families import EdgeArray

SHRINK_WORK = 600_000
SHRINK_RUNS = 24  # Of the first graph's size, on top of that work.
LARGEST_SIZE = 50_000
EDITABLE_EDGES = 200
FAMILY = "shrinking"


def shrink(examiner: Examiner, check: Check) -> None:
    """Replace the evidence for a check by ever smaller evidence, each step as sure as the first."""
    size = min(len(examiner.evidence[check].instance), LARGEST_SIZE)
    budget = examiner.work + SHRINK_WORK + SHRINK_RUNS * size
    tried: set[int] = set()
    while smaller := _step(examiner, examiner.evidence[check], budget, tried):
        examiner.evidence[check] = smaller


def reproduce(
    examiner: Examiner, check: Check, instance: Instance, seed: int, attempts: int = 1
) -> Evidence | None:
    """Look for a fault that one run proves: on this seed, and then on fresh ones."""
    for attempt in range(attempts):
        trial = examiner.examine(instance, fresh_seed(examiner.rng) if attempt else seed)
        if check in trial.faults:
            return Evidence(check, instance, trial.seed, trial.faults[check])
        if check == "seeding":
            # Another graph in between, for a subject that carries state from run to run.
            examiner.examine(replace(worst_cases()[0], family=FAMILY))
            if evidence := examiner.repeat(trial):
                return evidence
    return None


def _step(examiner: Examiner, evidence: Evidence, budget: int, tried: set[int]) -> Evidence | None:
    for candidate in _candidates(evidence.instance):
        if examiner.work > budget:
            break
        key = hash((candidate.n, candidate.edges.tobytes()))
        is_smaller = (len(candidate), candidate.n) < (len(evidence.instance), evidence.instance.n)
        if is_smaller and key not in tried and examiner.admits(candidate):
            tried.add(key)
            if found := _still_fails(examiner, evidence, candidate):
                return found
    return None


def _still_fails(examiner: Examiner, evidence: Evidence, candidate: Instance) -> Evidence | None:
    if evidence.rate is None:
        return reproduce(examiner, evidence.check, candidate, evidence.seed)
    # Asking for nearly the same rate keeps the counterexample easy to see, and the test short.
    sought = 0.9 * evidence.rate + 0.1 * examiner.claim.failure
    open_sides = (side for side in examiner.sides if side not in examiner.evidence)
    both = sorted({evidence.check, *open_sides})
    seed = fresh_seed(examiner.rng)
    found = rate_test(examiner, candidate, both, seed, false_alarm_share(10), sought).evidence
    return found if found and found.check == evidence.check else None


def _candidates(instance: Instance) -> Iterator[Instance]:
    if recipe := instance.recipe:
        for parts in _smaller_parts(recipe.parts):
            yield replace(recipe, parts=parts).build(FAMILY, instance.memory)
        if recipe.ids != "natural":
            yield replace(recipe, ids="natural").build(FAMILY, instance.memory)
    if len(np.unique(instance.edges)) <= EDITABLE_EDGES and is_solvable(instance.edges):
        for edges in _smaller_graphs(instance.edges):
            if len(edges) and is_solvable(edges):
                yield replace(solved(FAMILY, compacted(edges)), memory=instance.memory)
                if edges.max() >= len(np.unique(edges)):  # The fault may need its unused ids.
                    yield replace(solved(FAMILY, edges, instance.n), memory=instance.memory)


def _smaller_parts(parts: tuple[Part, ...]) -> Iterator[tuple[Part, ...]]:
    def scaled(part: Part, share: float) -> Part:
        if part.count > 1:
            return replace(part, count=max(1, int(part.count * share)))
        return replace(part, twins=max(1, int(part.twins * share**0.5)))

    for share in (0, 1 / 64, 1 / 8, 1 / 2):
        yield tuple(scaled(part, share) for part in parts)
    if len(parts) > 1:
        yield from ((part,) for part in parts)
    for share in (1 / 2, 3 / 4, 9 / 10):
        for chosen in parts:
            yield tuple(scaled(part, share) if part is chosen else part for part in parts)


def _smaller_graphs(edges: EdgeArray) -> Iterator[EdgeArray]:
    yield edges
    distinct, counts = np.unique(edges, axis=0, return_counts=True)
    for share in (1 / 16, 1 / 8, 1 / 6, 1 / 4, 1 / 3, 1 / 2, 2 / 3, 3 / 4, 9 / 10):
        for rounding in (np.rint, np.floor, np.ceil):
            yield np.repeat(distinct, rounding(counts * share).astype(np.int64), axis=0)
    yield np.repeat(distinct, counts - 1, axis=0)
    if len(edges) > EDITABLE_EDGES:
        return
    vertices = np.unique(edges).tolist()
    for vertex in vertices:
        yield edges[(edges != vertex).all(axis=1)]
    for length in sorted({len(edges) >> halving for halving in range(1, 9)} - {0}, reverse=True):
        for start in range(0, len(edges), length):
            yield np.delete(edges, slice(start, start + length), axis=0)
    for kept, merged in combinations(vertices[:12], 2):
        renamed = np.where(edges == merged, kept, edges)
        yield renamed[renamed[:, 0] != renamed[:, 1]]
    if len(edges) <= 24:
        for pair in combinations(range(len(edges)), 2):
            yield np.delete(edges, pair, axis=0)
