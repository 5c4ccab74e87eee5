"""All the subsets, assignments or renamings of some vertices. Each is made only when asked for."""

from collections.abc import Callable, Sequence
from math import prod
from typing import Any, TypeVar

from dicut_reference.graphs import ColoredGraph, Edge, Graph, greedy_coloring

T = TypeVar("T")


class _Choices(Sequence[T]):
    """What `make` builds from each list of digits, where digit i is below `bases[i]`."""

    def __init__(self, bases: Sequence[int], make: Callable[[list[int]], T]) -> None:
        self._bases, self._make, self._count = bases, make, prod(bases)

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, index: Any) -> Any:
        if not 0 <= index < self._count:
            raise IndexError(index)
        digits = []
        for base in self._bases:
            index, digit = divmod(index, base)
            digits.append(digit)
        return self._make(digits)


def assignments(vertices: Sequence[int], values: Sequence[T]) -> Sequence[dict[int, T]]:
    """
    >>> list(assignments([4, 7], "ab"))
    [{4: 'a', 7: 'a'}, {4: 'b', 7: 'a'}, {4: 'a', 7: 'b'}, {4: 'b', 7: 'b'}]
    """
    return _Choices(
        [len(values)] * len(vertices),
        lambda digits: {v: values[digit] for v, digit in zip(vertices, digits, strict=True)},
    )


def subsets(vertices: Sequence[int], needed: Sequence[int] = ()) -> Sequence[frozenset[int]]:
    """Those that contain the vertices needed."""
    others = [v for v in vertices if v not in needed]
    return _Choices(
        [2] * len(others),
        lambda digits: frozenset([*needed, *(v for v, d in zip(others, digits, strict=True) if d)]),
    )


def renamings(vertices: Sequence[int]) -> Sequence[dict[int, int]]:
    def renaming(digits: list[int]) -> dict[int, int]:
        unused = list(vertices)
        return {v: unused.pop(digit) for v, digit in zip(vertices, digits, strict=True)}

    return _Choices(range(len(vertices), 0, -1), renaming)


def distinct_edges(graph: Graph) -> list[Edge]:
    return sorted(set(graph.edges))


def greedily(graph: Graph) -> list[ColoredGraph]:
    """One colouring, for a lemma that carries the colours along and never compares them."""
    return [greedy_coloring(graph)]
