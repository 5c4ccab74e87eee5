"""The visible types of the paper's mode, and the inverse of M applied to their counts."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping

import numpy as np

from dicut_spec.errors import InputError
from dicut_streaming.compiled import kernel
from dicut_streaming.edges import Counts, Reals
from dicut_streaming.methods.random_order import visibility
from dicut_streaming.methods.random_order.visibility import (
    Log,
    bit_count,
    list_subsets,
    order_chances,
    set_row,
    uncertain_edges,
)
from dicut_streaming.parts.neighborhoods.canonical import Classifier, EdgeType, type_of
from dicut_streaming.parts.neighborhoods.work import Work

_MOST_UNCERTAIN = 16
_MOST_ENTRIES = 2_000_000

TOO_LARGE = (
    "the neighbourhoods are too large for the paper's random-order algorithm: "
    "lower --radius or --colors, or estimate without --paper"
)


def visible_types(
    log: Log, tails: Counts, heads: Counts, radius: int, work: Work | None = None
) -> Counter[EdgeType]:
    """The visible type of each root."""
    rows, colors = visibility.blank()
    found: Counter[EdgeType] = Counter()
    work = work or Work()
    classify = Classifier(work)
    for done, root in enumerate(zip(tails, heads, strict=True), start=1):
        work.reach(done / len(tails))
        size = visibility.surroundings(log, root, radius - 1, False, rows, colors)
        if size == visibility.NONE:
            raise InputError(TOO_LARGE)
        found[classify((0, 1), rows[:size, :2].tolist(), dict(enumerate(colors.tolist())))] += 1
    return found


def inverted(
    visible: Mapping[EdgeType, float], radius: int, work: Work | None = None
) -> dict[EdgeType, float]:
    """M⁻¹ times a vector, by back substitution from the types with the most edges.

    Only the columns of M that lie under a type of the vector are computed. Entries of the result
    may be negative.
    """
    by_size: defaultdict[int, defaultdict[EdgeType, float]] = defaultdict(
        lambda: defaultdict(float)
    )
    for kind, mass in visible.items():
        by_size[len(kind.edges)][kind] = mass
    work = work or Work()
    work.reach(1)
    classify = Classifier(work)
    solved, entries = {}, 0
    while by_size:
        for kind, mass in by_size.pop(max(by_size)).items():
            *smaller, (_, diagonal) = visible_distribution(kind, radius, classify)
            solved[kind] = mass / diagonal
            for part, chance in smaller:
                by_size[len(part.edges)][part] -= solved[kind] * chance
            if (entries := entries + len(smaller)) > _MOST_ENTRIES:
                raise InputError(TOO_LARGE)
    return solved


def visible_distribution(
    kind: EdgeType, radius: int, classify: Callable[..., EdgeType] = type_of
) -> Iterator[tuple[EdgeType, float]]:
    """A column of M: each set of edges that may be the visible one, ending with the whole."""
    colors = dict(enumerate(kind.colors))
    masks, chances = _column(np.array(kind.edges), np.array(kind.colors), radius - 1)
    if not len(masks):
        raise InputError(TOO_LARGE)
    for mask, chance in zip(masks.tolist(), chances.tolist(), strict=True):
        edges = [edge for place, edge in enumerate(kind.edges) if mask >> place & 1]
        yield classify((0, 1), edges, colors), chance


@kernel
def _column(edges: Counts, colors: Counts, depth: int) -> tuple[Counts, Reals]:
    size = len(edges)
    rows = np.empty((size, 4), dtype=np.int64)
    for edge in range(size):
        set_row(rows, edge, edges[edge, 0], edges[edge, 1], colors, False)
    gates, behind = uncertain_edges(rows, size)
    if bit_count(gates | behind) > _MOST_UNCERTAIN:
        return np.empty(0, dtype=np.int64), np.empty(0)
    count = 1 << bit_count(gates | behind)
    members, views = np.empty(count, dtype=np.int64), np.empty(count, dtype=np.int64)
    list_subsets(rows, size, gates | behind, depth, members, views)
    masks, column, chances = np.empty(count, dtype=np.int64), np.empty(count), np.empty(count)
    found = 0
    for subset in range(count):
        seen = members[subset]
        if seen & gates == gates and seen & views[subset] == seen:
            order_chances(subset, members, views, behind & ~seen, chances)
            masks[found], column[found] = seen | ~behind, chances[subset]
            found += 1
    return masks[:found], column[:found]
