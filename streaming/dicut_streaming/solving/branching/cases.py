"""A tree of cases, in each of which some vertices of a piece are tied to others."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
from scipy.sparse import csr_array

from dicut_streaming.solving.bounds.semidefinite.descent import Numbers
from dicut_streaming.solving.bounds.semidefinite.relaxation import Relaxation
from dicut_streaming.solving.proofs import Bound, Branch, Multipliers, Proof
from dicut_streaming.solving.signed import undirected


@dataclass(eq=False)
class Case:
    """The cuts of the piece where vertex v is at images[v] of a smaller graph, or opposite it.

    They weigh `offset` more than in that graph. `proof` shows that none weighs over `bound`.
    """

    images: Numbers
    offset: int
    bound: int
    proof: Proof = (Multipliers(),)
    branch: Branch | None = None
    children: list["Case"] = field(default_factory=list)

    @classmethod
    def of(cls, graph: "csr_array[np.int64]", images: Numbers, offset: int) -> "Case":
        """At first the bound is all the positive weights, cut at once."""
        return cls(images, offset, offset + int(np.maximum(graph.data, 0).sum()) // 4 * 2)

    def accept(self, found: Bound | None) -> None:
        if found and found.proof and self.offset + found.weight < self.bound:
            self.bound, self.proof = self.offset + int(found.weight), found.proof

    def split(self, relaxation: Relaxation) -> Iterator[tuple["Case", Relaxation]]:
        """The case with two vertices side by side, and then the one with them apart."""
        kept, gone = relaxation.undecided_pair()
        self.branch = Branch(kept + 1, gone + 1)
        for sign in (1, -1):
            images = np.arange(1, relaxation.count + 1, dtype=np.int32)
            images[gone:] -= 1
            images[gone] = sign * (kept + 1)
            graph, gain = _image(relaxation.graph, images)
            composed = np.sign(self.images) * images[np.abs(self.images) - 1]
            self.children.append(Case.of(graph, composed, self.offset + gain))
            yield self.children[-1], relaxation.merged(graph, images, gone)


def best_proof(root: Case) -> Bound:
    """For each case, its own proof or its children's, whichever shows more."""
    cases = [root]
    for case in cases:
        cases += case.children
    least: dict[Case, int] = {}
    for case in reversed(cases):
        least[case] = min(
            case.bound, max(map(least.__getitem__, case.children), default=case.bound)
        )
    proof: list[Proof] = []
    waiting = [root]
    while waiting:
        case = waiting.pop()
        if case.branch and case.bound > least[root]:
            proof.append((case.branch,))
            waiting += reversed(case.children)
        else:
            proof.append(case.proof)
    return Bound(least[root], tuple(step for steps in proof for step in steps))


def _image(graph: "csr_array[np.int64]", images: Numbers) -> tuple["csr_array[np.int64]", int]:
    """The graph with each vertex moved to its image, and the weight that every cut loses."""
    entries = graph.tocoo()
    first, second = images[entries.row], images[entries.col]
    # An edge to a negated vertex is cut just when the edge to that vertex is not.
    turned = (first > 0) != (second > 0)
    weights = np.where(turned, -entries.data, entries.data)
    first, second = np.abs(first) - 1, np.abs(second) - 1
    once = first < second
    image = undirected(first[once], second[once], weights[once], len(images) - 1)
    return image, int(entries.data[turned].sum()) // 2
