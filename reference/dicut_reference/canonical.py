"""An exact canonical numbering of a small multigraph whose vertices carry ordered marks.

The method is individualisation and refinement. Vertices are ranked by all that can be said of them
without their names, each way of breaking a remaining tie is followed, and the least of the edge
lists that result is the answer. Nothing is hashed, so nothing can collide.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

Pairs = tuple[tuple[int, int], ...]
Ranks = dict[int, int]


def canonical_edges(edges: Sequence[tuple[int, int]], marks: Mapping[int, Any]) -> Pairs:
    """The sorted edges, with the vertices renumbered from 0 in order of their marks.

    Two graphs with the same multiset of marks get the same result exactly when they are isomorphic.

    >>> canonical_edges([(7, 8), (9, 7)], {7: "a", 8: "b", 9: "b"})
    ((0, 1), (2, 0))
    """
    return _least_form(edges, _refined(edges, _ranked(marks)))


def _least_form(edges: Sequence[tuple[int, int]], ranks: Ranks) -> Pairs:
    # Branches with a common form are isomorphic, so one of them stands for all. Without this a
    # tree would take time exponential in its size.
    branches = {
        (_some_form(edges, branch), tuple(sorted(branch.values()))): branch
        for branch in _tie_breaks(edges, ranks)
    }
    forms = [_least_form(edges, branch) for branch in branches.values()]
    return min(forms) if forms else _renumbered(edges, ranks)


def _some_form(edges: Sequence[tuple[int, int]], ranks: Ranks) -> Pairs:
    while branch := next(_tie_breaks(edges, ranks), None):
        ranks = branch
    return _renumbered(edges, ranks)


def _tie_breaks(edges: Sequence[tuple[int, int]], ranks: Ranks) -> Iterator[Ranks]:
    """Each way to put one vertex of the lowest tied rank ahead of its equals."""
    values = list(ranks.values())
    tied = min((rank for rank in values if values.count(rank) > 1), default=None)
    for chosen in ranks:
        if ranks[chosen] == tied:
            yield _refined(edges, _ranked({v: (ranks[v], v != chosen) for v in ranks}))


def _refined(edges: Sequence[tuple[int, int]], ranks: Ranks) -> Ranks:
    """Split equal ranks by the ranks of their neighbours, until nothing splits."""
    while True:
        heads: dict[int, list[int]] = {v: [] for v in ranks}
        tails: dict[int, list[int]] = {v: [] for v in ranks}
        for u, v in edges:
            heads[u].append(ranks[v])
            tails[v].append(ranks[u])
        finer = _ranked({v: (ranks[v], sorted(heads[v]), sorted(tails[v])) for v in ranks})
        if finer == ranks:
            return ranks
        ranks = finer


def _ranked(keys: Mapping[int, Any]) -> Ranks:
    """For each vertex, how many have a smaller key."""
    ordered = sorted(keys.values())
    return {v: ordered.index(key) for v, key in keys.items()}


def _renumbered(edges: Sequence[tuple[int, int]], ranks: Ranks) -> Pairs:
    return tuple(sorted((ranks[u], ranks[v]) for u, v in edges))
