"""One run of `types`: the distribution of edge types, exact or estimated in one pass."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from dicut_spec.display import Shown
from dicut_spec.errors import InputError
from dicut_streaming.edges import EdgeSource, Progress
from dicut_streaming.methods.adversarial.paper import PaperAdversarial
from dicut_streaming.methods.random_order.paper import PaperRandomOrder
from dicut_streaming.methods.registry import build
from dicut_streaming.parts.hashing import coloring
from dicut_streaming.parts.method import Assumption
from dicut_streaming.parts.neighborhoods.ball_types import ball_types, local_value, normalized
from dicut_streaming.parts.neighborhoods.canonical import EdgeType
from dicut_streaming.parts.neighborhoods.counted import CountedGraph
from dicut_streaming.parts.neighborhoods.work import OVERHEAD_STEPS, Work
from dicut_streaming.parts.settings import Settings
from dicut_streaming.running.driver import naming_vertices
from dicut_streaming.running.estimating import still_assumed
from dicut_streaming.running.shuffle import Shuffled


@dataclass(frozen=True)
class TypeShare(Shown):
    """A type, as a graph on the vertices 0, 1, … whose root is the edge 0 → 1.

    Isomorphic types are written alike. `local` is the chance that the root is cut at depth
    radius − 1, which is pos once the radius reaches the number of colours. Uncoloured types have
    neither `colors` nor `local`.
    """

    probability: float
    edges: tuple[tuple[int, int], ...]
    colors: tuple[int, ...] | None
    local: float | None


@dataclass(frozen=True)
class Census:
    edges: int
    masses: Mapping[EdgeType, float]
    notes: tuple[str, ...] = ()
    assumes: tuple[Assumption, ...] = ()

    def shares(self, radius: int, colored: bool) -> tuple[TypeShare, ...]:
        """The likeliest first."""
        ordered = sorted(self.masses.items(), key=lambda pair: (-pair[1], pair[0]))
        if not colored:
            return tuple(TypeShare(mass, kind.edges, None, None) for kind, mass in ordered)
        return tuple(
            TypeShare(mass, kind.edges, kind.colors, local_value(kind, radius))
            for kind, mass in ordered
        )


def mean_local(shares: tuple[TypeShare, ...]) -> float | None:
    terms = [share.probability * share.local for share in shares if share.local is not None]
    return sum(terms) if terms else None


def exact_census(
    source: EdgeSource,
    settings: Settings,
    colored: bool,
    trimmed: bool,
    work: Work,
    progress: Progress | None,
) -> Census:
    assert settings.colors
    assert settings.radius
    batches = []
    for batch in source.batches():
        # A colouring keeps about half of the edges or more, and each kept edge is a root.
        if (batch.start + len(batch)) * OVERHEAD_STEPS > 2 * work.limit:
            raise work.refusal()
        batches.append(np.stack([batch.tails, batch.heads]))
    if not batches:
        raise InputError(f"{source.name} has no edges")
    tails, heads = np.hstack(batches)
    palette = coloring(settings.seed, settings.colors)
    with naming_vertices(source):
        whole = CountedGraph.from_keys(tails, heads, palette, settings.max_degree)
    counts = ball_types(whole, settings.radius, trimmed, colored, progress, work)
    return Census(len(tails), normalized(counts))


def sampled_census(
    source: EdgeSource,
    name: str,
    settings: Settings,
    trimmed: bool,
    work: Work,
    progress: Progress | None,
) -> Census:
    method = build(name, settings)
    assert isinstance(method, PaperAdversarial | PaperRandomOrder)
    with naming_vertices(source):
        for batch in source.batches():
            method.update(batch)
            if progress:
                progress(name, source.progress())
        method.end_pass()
        if not method.edges:
            raise InputError(f"{source.name} has no edges")
        if isinstance(method, PaperAdversarial):
            masses = method.distribution(trimmed, progress, work)
        else:
            masses = method.distribution(progress, work)
    assumes = still_assumed(method, shuffled=isinstance(source, Shuffled))
    return Census(method.edges, masses, tuple(method.notes()), assumes)
