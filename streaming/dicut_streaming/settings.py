"""The parameters of a run."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

DEFAULT_MEMORY = 64_000_000


@dataclass(frozen=True)
class Settings:
    """A parameter left at None is the method's to choose."""

    seed: int
    memory: int = DEFAULT_MEMORY
    confidence: float = 0.99
    paper: bool = False
    colors: int | None = None
    alpha: float | None = None
    depth: int | None = None
    fan_out: int | None = None
    roots: int | None = None
    sample_rate: float | None = None
    max_degree: int | None = None
    radius: int | None = None
    rule: Callable[[Any, Any], Any] | None = None
