"""What `solve` found, however the graph was held."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress
from typing import Any

import numpy as np

from dicut_streaming.solving.certificates.evidence import Evidence, evidence_of
from dicut_streaming.solving.certificates.writing import InMemory, Listing, certificate
from dicut_streaming.solving.ledger import Standing
from dicut_streaming.solving.signed import Sides


@dataclass(frozen=True)
class Answer:
    """A cut of `size` edges. No cut exceeds `upper`, and `evidence()` proves `certified`."""

    graph: Listing
    edges: int
    sides: Sides
    size: int
    upper: int
    certified: int
    evidence: Callable[[], Evidence]
    lp_bound: float | None
    notes: Sequence[str]

    @classmethod
    def of(cls, found: Standing, labels: Sequence[str]) -> "Answer":
        return cls(
            InMemory(found.edges, labels),
            len(found.edges),
            found.sides,
            found.size,
            found.upper,
            found.certified,
            lambda: evidence_of(found),
            found.lp_bound,
            found.notes,
        )

    def labelled(self) -> Iterator[tuple[str, bool]]:
        """Each vertex's label, and whether it is a source."""
        for numbers, labels in self.graph.labels():
            yield from zip(labels, self.sides[numbers].tolist(), strict=True)

    def certificate(self) -> Iterator[str]:
        return certificate(self.graph, self.edges, self.sides, self.size, self.evidence())


class Sources(Sequence[str]):
    """The labels on the source side, as a tuple that is built only when it is first used."""

    def __init__(self, graph: Listing, sides: Sides) -> None:
        self._graph, self._sides = graph, sides

    @cached_property
    def _labels(self) -> tuple[str, ...]:
        chosen: list[str] = []
        for numbers, labels in self._graph.labels():
            chosen += compress(labels, self._sides[numbers].tolist())
        return tuple(chosen)

    def __len__(self) -> int:
        return int(np.count_nonzero(self._sides))

    def __getitem__(self, index: Any) -> Any:
        return self._labels[index]

    def __iter__(self) -> Iterator[str]:
        return iter(self._labels)

    def __eq__(self, other: object) -> bool:
        return self._labels == other

    def __hash__(self) -> int:
        return hash(self._labels)

    def __repr__(self) -> str:
        return repr(self._labels)

    def __reduce__(self) -> tuple[Any, ...]:
        return tuple, (self._labels,)
