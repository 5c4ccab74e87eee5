"""The parameters of a run, and the values that they may take."""

import re
import secrets
from collections.abc import Callable
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any

from dicut_spec.errors import InputError

DEFAULT_MEMORY = 64_000_000
MIN_MEMORY = 10_000
MAX_COLORS = 2**20

_UNITS = {"": 1} | {
    prefix + binary: (1024 if binary else 1000) ** power
    for power, prefix in enumerate("kmgt", start=1)
    for binary in ("", "i")
}
_WHOLE_RANGES = {
    "seed": (0, 2**64 - 1),
    "colors": (2, MAX_COLORS),
    "depth": (0, MAX_COLORS),
    "fan_out": (1, 10**9),
    "roots": (1, 10**9),
    "max_degree": (1, 10**9),
    "radius": (1, 1000),
    "passes": (1, 10**6),
}
_REAL_RANGES: dict[str, tuple[Callable[[float], bool], str]] = {
    "confidence": (lambda value: 0 < value < 1, "above 0 and below 1"),
    "alpha": (lambda value: 0 <= value <= 1e6, "from 0 to 1000000"),
    "sample_rate": (lambda value: 0 < value <= 1, "above 0 and at most 1"),
}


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
    passes: int | None = None
    type_value: Callable[[Any], Any] | None = None

    def __post_init__(self) -> None:
        if self.memory < MIN_MEMORY:
            raise InputError(f"--memory must be at least 10kB, not {self.memory} bytes")
        # Plain numbers from here on, whatever numpy or Fraction the caller passed.
        for name, (least, most) in _WHOLE_RANGES.items():
            if (value := getattr(self, name)) is not None:
                if not (isinstance(value, Integral) and least <= int(value) <= most):
                    wanted = f"a whole number from {least} to {most}"
                    raise InputError(f"{flag(name)} must be {wanted}, not {value!r}")
                object.__setattr__(self, name, int(value))
        for name, (allowed, wanted) in _REAL_RANGES.items():
            if (value := getattr(self, name)) is not None:
                if not (isinstance(value, Real) and allowed(float(value))):
                    raise InputError(f"{flag(name)} must be a number {wanted}, not {value!r}")
                object.__setattr__(self, name, float(value))


def flag(setting: str) -> str:
    return "--" + setting.replace("_", "-")


def seed_or_fresh(seed: int | None) -> int:
    return secrets.randbelow(2**32) if seed is None else seed


def memory_bytes(size: int | str) -> int:
    """A size such as 64MB in bytes. MB is 10^6 and MiB is 2^20.

    >>> memory_bytes("1.5 MB"), memory_bytes("2KiB"), memory_bytes(50_000)
    (1500000, 2048, 50000)
    """
    match = re.fullmatch(r"(\d{1,18}(?:\.\d+)?) *([kmgt]i?|)b?", str(size).strip().lower())
    if not match:
        raise InputError(f"--memory must be a size such as 500kB, 64MB or 2GiB, not {size!r}")
    return round(float(match[1]) * _UNITS[match[2]])
