"""A search that mutates graphs toward a worse ratio, or toward an overshoot."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from dicut_verification.audit.shared.examiner import Examiner, Trial
from dicut_verification.audit.shared.instances import Instance, compacted, solved
from dicut_verification.audit.shared.results import Check
from dicut_verification.instances.families import EdgeArray

MAX_VERTICES = 12
MAX_EDGES = 150
MAX_GROWN_EDGES = 8000
FAMILY = "mutation search"
# A step that is this much worse is taken about one time in three, to get off plateaus.
TEMPERATURE = 0.002


def climb(examiner: Examiner, start: Trial, side: Check, steps: int) -> Iterator[Trial]:
    """Every trial of one annealed walk from `start`, within the claim's degree bound."""
    rng, current = examiner.rng, start
    for step in range(steps):
        if side in examiner.evidence:
            return
        if step % 16 == 15:  # A fresh look, or one lucky seed would hold the walk for ever.
            current = examiner.examine(current.instance)
            continue
        instance = _neighbor(current.instance, rng)
        if instance and examiner.admits(instance):
            yield (trial := examiner.examine(instance))
            if trial.margin(side) <= current.margin(side) + rng.exponential(TEMPERATURE):
                current = trial


def _neighbor(instance: Instance, rng: np.random.Generator) -> Instance | None:
    """A small graph is mutated itself. A large one is grown again, from a mutated base."""
    if len(instance) <= MAX_EDGES or not (recipe := instance.recipe):
        return _small_neighbor(instance, rng)
    parts = list(recipe.parts)
    part = parts[index := int(rng.integers(len(parts)))]
    base = _small_neighbor(part.base, rng)
    if not base:
        return None
    count = max(1, round(part.count * len(part.base) / len(base)))
    parts[index] = replace(part, base=base, count=count)
    grown = replace(recipe, parts=tuple(parts)).build(FAMILY)
    return grown if len(grown) <= MAX_GROWN_EDGES else None


def _small_neighbor(instance: Instance, rng: np.random.Generator) -> Instance | None:
    if len(instance) > 2 * MAX_EDGES:
        return None
    edges = mutated(compacted(instance.edges), rng)
    fits = 0 < len(edges) <= MAX_EDGES and edges.max() < MAX_VERTICES
    return solved(FAMILY, edges) if fits else None


def mutated(edges: EdgeArray, rng: np.random.Generator) -> EdgeArray:
    """A graph one or two changes away, without self-loops or unused ids. It may be empty."""
    pairs = edges.tolist()
    for _ in range(rng.integers(1, 3)):
        pairs = _changed(pairs, rng) or pairs
    return compacted(np.array([(u, v) for u, v in pairs if u != v], np.int64).reshape(-1, 2))


def _changed(pairs: list[list[int]], rng: np.random.Generator) -> list[list[int]]:
    index = int(rng.integers(len(pairs)))
    before, (tail, head), after = pairs[:index], pairs[index], pairs[index + 1 :]
    u, v = rng.integers(max(map(max, pairs)) + 2, size=2).tolist()  # Either may be a new vertex.
    swap = {u: v, v: u}
    changes = (
        lambda: [*before, [u, v], *pairs[index:]],
        lambda: before + after,
        lambda: [*pairs, [tail, head]],
        lambda: [*pairs, [head, tail]],
        lambda: [*pairs, [u, v], [v, u]],
        lambda: [*before, [head, tail], *after],
        lambda: [*before, [tail, v], *after],
        lambda: [*before, [u, head], *after],
        lambda: [*before, [tail, v], [v, head], *after],
        lambda: [[tail, head], *before, *after],
        lambda: [pair for pair in pairs if pair != [tail, head]],
        lambda: [[swap.get(end, end) for end in pair] for pair in pairs],
        lambda: pairs + before + after,  # Doubling allows finer weights.
    )
    return changes[rng.integers(len(changes))]()
