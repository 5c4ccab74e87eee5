"""The one protocol that every streaming method follows."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, Literal, Self

from dicut_spec.claims import Claim
from dicut_spec.errors import InputError
from dicut_streaming.edges import Batch
from dicut_streaming.parts.settings import Settings
from dicut_streaming.parts.state import State

Interval = Literal["proved", "empirical"]
# What a result takes on trust: that the order is random, that no degree passes --max-degree, or
# that a user's estimator keeps its claim.
Assumption = Literal["random-order", "max-degree", "claim"]

# The part of the budget that goes to a method's counts and flags.
RESERVED_BYTES = 256


@dataclass(frozen=True)
class Bounds:
    """The value of the method's own cut, and an interval for maxval, as shares of the edges."""

    estimate: float
    lower: float
    upper: float
    interval: Interval
    notes: tuple[str, ...] = ()


class VertexError(InputError):
    """A complaint about one vertex. The driver writes its label where the text has {vertex}."""

    def __init__(self, text: str, key: int) -> None:
        super().__init__(text, key)
        self.text = text
        self.key = key


class TooLargeError(InputError):
    """The budget is too small for a method that cannot sample."""


class Method(State, ABC):
    """Feed it each batch of a pass, end the pass, repeat until `done`, then ask for `bounds`.

    A method is a function of its settings and the stream alone, however the stream is cut into
    batches. It is told neither m nor n, and `nbytes` never exceeds `settings.memory`.
    """

    name: ClassVar[str]
    # What `lower` guarantees at the default settings. The tests audit it.
    claim: ClassVar[Claim]
    # The optional settings that it reads. Any other is refused.
    parameters: ClassVar[frozenset[str]] = frozenset()
    # Whether it implements `combine`, and so can share a pass among workers.
    mergeable: ClassVar[bool] = False
    # Whether it reads `Batch.start`, so that merged parts must number their edges apart.
    positional: ClassVar[bool] = True
    # If not, its interval is certain, and it refuses a graph that outgrows the budget.
    samples: ClassVar[bool] = True

    stored: ClassVar[tuple[str, ...]] = ("edges", "seen", "passes", "done", "peak_bytes")

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.edges = 0  # In the whole stream. Known once the first pass ends.
        self.seen = 0  # In this pass so far.
        self.passes = 0
        self.done = False
        self.peak_bytes = 0  # The most that `nbytes` has been between batches.

    def update(self, batch: Batch) -> None:
        self.absorb(batch)
        self.seen += len(batch)
        self._note_size()

    def merge(self, other: Self) -> None:
        """Take in what a copy, made at the start of this pass, saw of other edges."""
        self.combine(other)
        self.seen += other.seen
        self._note_size()

    def end_pass(self) -> None:
        self.edges, self.seen = self.seen, 0
        self.passes += 1
        self.done = not self.advance()
        self._note_size()

    @abstractmethod
    def absorb(self, batch: Batch) -> None:
        """Update the state from one batch."""

    def combine(self, other: Self) -> None:
        """Reach the very state that one process would have, had it seen both sets of edges."""
        raise InputError(f"{self.name} depends on the order of the edges, so it cannot be merged")

    def advance(self) -> bool:
        """Prepare the next pass, and say whether one is needed."""
        return False

    @abstractmethod
    def bounds(self) -> Bounds:
        """The answer, once `done`."""

    def assumes(self) -> tuple[Assumption, ...]:
        """What the answer takes on trust about the input, once `done`."""
        return ()

    def _note_size(self) -> None:
        self.peak_bytes = max(self.peak_bytes, self.nbytes)
