"""What `solve` found, however the graph was held."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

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
