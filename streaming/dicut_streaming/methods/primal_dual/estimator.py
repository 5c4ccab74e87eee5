"""`primal-dual`: a real cut as the lower end, and a dual solution as the upper end."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Self

from dicut_spec.claims import Claim
from dicut_streaming.edges import Batch
from dicut_streaming.parts.degrees import DegreeTable
from dicut_streaming.parts.enclosure import enclosure
from dicut_streaming.parts.method import RESERVED_BYTES, Bounds, Method, TooLargeError
from dicut_streaming.parts.numbering import Numbering
from dicut_streaming.parts.relaxation.state import Relaxation
from dicut_streaming.parts.settings import Settings
from dicut_streaming.parts.table import KeyIndex

DEFAULT_PASSES = 20
# With the map from labels, for ids that lie close together and for any others.
DENSE_BYTES = Relaxation.BYTES_PER_VERTEX + 1
SCATTERED_BYTES = Relaxation.BYTES_PER_VERTEX + KeyIndex.BYTES_PER_KEY
_WIDE = 0.02
_STALLED = (
    "more passes seldom close such a gap, which is usually the LP's own: "
    "`dicut solve` has stronger bounds"
)


def room_notes(vertices: float, spread: int, memory: int) -> tuple[str, ...]:
    """A mention of this method, if about so many vertices would fit."""
    needed = RESERVED_BYTES + Relaxation.BYTES_PER_VERTEX * vertices
    if needed + Numbering.bytes_for(vertices, spread) > memory:
        return ()
    return (
        f"The vertices, about {round(vertices):,}, should fit in --memory: "
        "--method primal-dual gives a certain interval, and usually a far narrower one.",
    )


class PrimalDual(Method):
    """The first cut already has max(¼, B) of the edges, which is 2/5 of maxval: hence the claim."""

    name = "primal-dual"
    claim = Claim(ratio=0.4, passes=DEFAULT_PASSES, space="linear", failure=0)
    parameters = frozenset({"passes"})
    mergeable = True
    positional = False
    samples = False
    stored = ("table", "relaxation")

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.table = DegreeTable((settings.memory - RESERVED_BYTES) // Relaxation.BYTES_PER_VERTEX)
        self.relaxation = Relaxation()

    def absorb(self, batch: Batch) -> None:
        if self.passes:
            numbers = self.relaxation.numbering.numbers
            self.relaxation.add(numbers(batch.tails), numbers(batch.heads))
        else:
            with self._advice():
                self.table.absorb(batch)

    def combine(self, other: Self) -> None:
        if self.passes:
            self.relaxation.merge(other.relaxation)
        else:
            with self._advice():
                self.table.merge(other.table)

    def advance(self) -> bool:
        relaxation = self.relaxation
        if self.passes > 1:
            relaxation.end_round()
        else:
            with self._advice():
                needed = relaxation.number(self.table) - relaxation.nbytes + self.nbytes
                if needed > self.settings.memory:
                    raise TooLargeError(f"the graph's vertices need {needed:,} bytes")
            relaxation.begin(self.edges, self.settings.seed)
        wanted = self.settings.passes or DEFAULT_PASSES
        return self.passes < wanted and relaxation.cut < relaxation.upper

    def bounds(self) -> Bounds:
        cut, upper = self.relaxation.cut, self.relaxation.upper
        if cut == upper:
            note = f"a cut of {cut:,} edges is optimal"
        else:
            size = f"{cut:,}" if self.passes > 1 else f"at least {cut:,}"
            note = f"a cut has {size} edges, and none has more than {upper:,}"
        stalled = self.passes >= DEFAULT_PASSES and upper - cut > max(1, _WIDE * self.edges)
        notes = (note, _STALLED) if stalled else (note,)
        return enclosure(cut / self.edges, cut / self.edges, upper / self.edges, "proved", *notes)

    @contextmanager
    def _advice(self) -> Iterator[None]:
        try:
            yield
        except TooLargeError as error:
            raise TooLargeError(
                f"{error}, and --memory gives {self.settings.memory:,} bytes: primal-dual keeps "
                f"{DENSE_BYTES} a vertex, or {SCATTERED_BYTES} for names and scattered ids; "
                "raise --memory, or use --method multipass"
            ) from None
