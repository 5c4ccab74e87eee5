"""What the two modes of `adversarial` share: the pass, and the notes on its sample."""

from typing import Self

from dicut_streaming.edges import Batch
from dicut_streaming.methods.adversarial.budget import failure_share
from dicut_streaming.methods.adversarial.vertex_sample import VertexSample
from dicut_streaming.parts.method import Method
from dicut_streaming.parts.settings import Settings


class VertexSampling(Method):
    name = "adversarial"
    mergeable = True
    positional = False
    stored = ("sample",)

    def __init__(self, settings: Settings, sample: VertexSample) -> None:
        super().__init__(settings)
        self.sample = sample

    def absorb(self, batch: Batch) -> None:
        self.sample.absorb(batch)

    def combine(self, other: Self) -> None:
        self.sample.combine(other.sample)

    def advance(self) -> bool:
        self.sample.settle()
        return False

    def failure_at_this_rate(self) -> float:
        """The sample chooses its own rate, so the failure probability is shared among them all."""
        return (1 - self.settings.confidence) * failure_share(self.sample.drops)

    def sample_note(self) -> str:
        note = f"sampled {len(self.sample.keys)} vertices at rate {self.sample.rate:.3g}"
        if self.settings.sample_rate and self.sample.drops:
            note += f", as --sample-rate {self.settings.sample_rate:g} does not fit --memory"
        return note
