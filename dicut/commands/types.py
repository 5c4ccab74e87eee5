"""The distribution of edge types in a graph, exact or estimated in one pass."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Unpack

import numpy as np

from dicut_spec.errors import InputError
from dicut_streaming.edges import EdgeSource, Progress
from dicut_streaming.methods.adversarial.paper import PaperAdversarial
from dicut_streaming.methods.random_order.paper import PaperRandomOrder
from dicut_streaming.methods.registry import build
from dicut_streaming.parts.hashing import coloring
from dicut_streaming.parts.neighborhoods.ball_types import ball_types, local_value, normalized
from dicut_streaming.parts.neighborhoods.canonical import EdgeType
from dicut_streaming.parts.neighborhoods.counted import CountedGraph
from dicut_streaming.parts.neighborhoods.sizing import PAPER_COLORS
from dicut_streaming.parts.settings import Settings, flag, memory_bytes, seed_or_fresh
from dicut_streaming.reading import GraphInput, ReadOptions, open_graph
from dicut_streaming.running import driver
from dicut_streaming.running.shuffle import Shuffled

_METHODS = ("exact", "adversarial", "random-order")


@dataclass(frozen=True)
class TypeShare:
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
class TypeDistribution:
    """The types of the edges that join two colours, or of all edges if `colors` is None.

    The likeliest come first. `value` is the mean of their `local`.
    """

    method: str
    seed: int
    edges: int
    self_loops: int
    radius: int
    colors: int | None
    trimmed: bool
    value: float | None
    types: tuple[TypeShare, ...]
    notes: tuple[str, ...]


@dataclass(frozen=True)
class _Found:
    edges: int
    masses: Mapping[EdgeType, float]
    notes: tuple[str, ...] = ()


def types(
    graph: GraphInput,
    *,
    method: str = "exact",
    radius: int = 1,
    colors: int | None = None,
    uncolored: bool = False,
    trimmed: bool = False,
    seed: int | None = None,
    memory: int | str = "64MB",
    sample_rate: float | None = None,
    roots: int | None = None,
    max_degree: int | None = None,
    shuffle: bool = False,
    progress: Progress | None = None,
    **reading: Unpack[ReadOptions],
) -> TypeDistribution:
    """What the edges see within `radius`, under the colouring that the seed gives every method.

    `exact` holds the graph. `adversarial` and `random-order` are the paper's single-pass
    estimators, within `memory`. The types of `random-order` are always trimmed.

    >>> result = types([(0, 1), (1, 2), (2, 3), (3, 4), (4, 5)], uncolored=True)
    >>> [share.probability for share in result.types]
    [0.6, 0.2, 0.2]
    >>> result.types[0].edges
    ((0, 1), (1, 3), (2, 0))
    """
    settings = Settings(
        seed=seed_or_fresh(seed),
        memory=memory_bytes(memory),
        paper=True,
        colors=colors,
        radius=radius,
        sample_rate=sample_rate,
        roots=roots,
        max_degree=max_degree,
    )
    _refuse_conflicts(method, settings, uncolored)
    settings = replace(settings, colors=settings.colors or PAPER_COLORS)
    source = open_graph(graph, **reading)
    if shuffle:
        source = Shuffled(source, settings.seed)
    with driver.naming_vertices(source):
        if method == "exact":
            found = _exact(source, settings, uncolored, trimmed, progress)
        else:
            found = _estimated(source, method, settings, trimmed, progress)
    if not found.edges:
        raise InputError(f"{source.name} has no edges")
    shares = _shares(found.masses, radius, uncolored)
    value = sum(share.probability * (share.local or 0) for share in shares)
    empty = () if shares else ("no edge between two colours was seen with its whole ball",)
    return TypeDistribution(
        method=method,
        seed=settings.seed,
        edges=found.edges,
        self_loops=source.self_loops,
        radius=int(radius),
        colors=None if uncolored else settings.colors,
        trimmed=trimmed or method == "random-order",
        value=value if shares and not uncolored else None,
        types=shares,
        notes=source.notes + found.notes + empty,
    )


def _refuse_conflicts(method: str, settings: Settings, uncolored: bool) -> None:
    if method not in _METHODS:
        raise InputError(f"types has no method {method!r}: choose from {', '.join(_METHODS)}")
    if uncolored and settings.colors:
        raise InputError("--uncolored contradicts --colors")
    if uncolored and method != "exact":
        raise InputError(f"{method} needs colours: --uncolored applies to --method exact")
    for name in ("sample_rate", "roots"):
        if method == "exact" and getattr(settings, name) is not None:
            raise InputError(f"exact has no use for {flag(name)}: choose another --method")


def _exact(
    source: EdgeSource,
    settings: Settings,
    uncolored: bool,
    trimmed: bool,
    progress: Progress | None,
) -> _Found:
    assert settings.colors
    assert settings.radius
    batches = [np.stack([batch.tails, batch.heads]) for batch in source.batches()]
    if not batches:
        return _Found(0, {})
    tails, heads = np.hstack(batches)
    palette = coloring(settings.seed, settings.colors)
    whole = CountedGraph.from_keys(tails, heads, palette, settings.max_degree)
    counts = ball_types(whole, settings.radius, trimmed, not uncolored, progress)
    return _Found(len(tails), normalized(counts))


def _estimated(
    source: EdgeSource,
    name: str,
    settings: Settings,
    trimmed: bool,
    progress: Progress | None,
) -> _Found:
    method = build(name, settings)
    assert isinstance(method, PaperAdversarial | PaperRandomOrder)
    for batch in source.batches():
        method.update(batch)
        if progress:
            progress(name, source.progress())
    method.end_pass()
    if isinstance(method, PaperAdversarial):
        masses = method.distribution(trimmed, progress)
    else:
        masses = method.distribution(progress)
    return _Found(method.edges, masses, tuple(method.notes()))


def _shares(
    masses: Mapping[EdgeType, float], radius: int, uncolored: bool
) -> tuple[TypeShare, ...]:
    ordered = sorted(masses, key=lambda kind: (-masses[kind], kind))
    if uncolored:
        return tuple(TypeShare(masses[kind], kind.edges, None, None) for kind in ordered)
    return tuple(
        TypeShare(masses[kind], kind.edges, kind.colors, local_value(kind, radius))
        for kind in ordered
    )
