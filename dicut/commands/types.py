"""The distribution of edge types in a graph, exact or estimated in one pass."""

from dataclasses import dataclass, replace
from numbers import Integral
from typing import Unpack

from dicut_spec.display import Shown
from dicut_spec.errors import InputError
from dicut_streaming.edges import Progress
from dicut_streaming.parts.method import Assumption
from dicut_streaming.parts.neighborhoods.defaults import PAPER_COLORS
from dicut_streaming.parts.neighborhoods.work import MOST_STEPS, Work
from dicut_streaming.parts.settings import Settings, flag, memory_bytes, seed_or_fresh
from dicut_streaming.reading import GraphInput, ReadOptions, open_graph
from dicut_streaming.running.census import TypeShare as TypeShare
from dicut_streaming.running.census import exact_census, mean_local, sampled_census
from dicut_streaming.running.shuffle import Shuffled

_METHODS = ("exact", "adversarial", "random-order")


@dataclass(frozen=True)
class TypeDistribution(Shown):
    """The types of the edges that join two colours, or of all edges if `colors` is None.

    The likeliest come first. `value` is the mean of their `local`. `assumes` lists what
    the estimate takes on trust, as in an `Estimate`.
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
    assumes: tuple[Assumption, ...] = ()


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
    max_steps: int = MOST_STEPS,
    progress: Progress | None = None,
    **reading: Unpack[ReadOptions],
) -> TypeDistribution:
    """What the edges see within `radius`, under the colouring that the seed gives every method.

    `exact` holds the graph. `adversarial` and `random-order` are the paper's single-pass
    estimators, within `memory`. The types of `random-order` are always trimmed. A job of more
    than `max_steps` looks at an edge is refused, as soon as its pace shows that.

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
    if not (isinstance(max_steps, Integral) and 0 < int(max_steps) < 10**18):
        raise InputError(f"--max-steps must be a positive whole number, not {max_steps!r}")
    settings = replace(settings, colors=settings.colors or PAPER_COLORS)
    source = open_graph(graph, **reading)
    if shuffle:
        source = Shuffled(source, settings.seed)
    work = Work(int(max_steps))
    if method == "exact":
        found = exact_census(source, settings, not uncolored, trimmed, work, progress)
    else:
        found = sampled_census(source, method, settings, trimmed, work, progress)
    shares = found.shares(radius, colored=not uncolored)
    empty = () if shares else ("no edge between two colours was seen with its whole ball",)
    return TypeDistribution(
        method=method,
        seed=settings.seed,
        edges=found.edges,
        self_loops=source.self_loops,
        radius=int(radius),
        colors=None if uncolored else settings.colors,
        trimmed=trimmed or method == "random-order",
        value=mean_local(shares),
        types=shares,
        notes=source.notes + found.notes + empty,
        assumes=found.assumes,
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
