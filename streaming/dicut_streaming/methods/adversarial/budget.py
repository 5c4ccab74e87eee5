"""How `adversarial` spends a memory budget."""

import math
from dataclasses import dataclass

from dicut_streaming.parts.method import RESERVED_BYTES

EDGE_BYTES = 16
_VERTEX_BYTES = 32
_LARGEST_BUFFER = 1 << 20


def sample_bytes(vertices: float, edges: float) -> float:
    return RESERVED_BYTES + _VERTEX_BYTES * vertices + EDGE_BYTES * edges


def failure_share(drops: int) -> float:
    """Shares that sum to 1, one for each rate that a sample may end at."""
    return 1 / ((drops + 1) * (drops + 2))


@dataclass(frozen=True)
class VertexBudget:
    """The sampling rates that `adversarial` tries in turn, and the memory that must hold one."""

    memory: int
    first_rate: float = 1.0
    drops_per_halving: int = 8

    @property
    def buffer_edges(self) -> int:
        return min(self.memory // 8 // EDGE_BYTES, _LARGEST_BUFFER)

    def rate_after(self, drops: int) -> float:
        return self.first_rate * math.exp2(-drops / self.drops_per_halving)

    def holds(self, vertices: float, edges: float) -> bool:
        return sample_bytes(vertices, edges) + EDGE_BYTES * self.buffer_edges <= self.memory
