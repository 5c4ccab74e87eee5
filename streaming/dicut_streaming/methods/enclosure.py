"""What the earlier methods have in common: the last step, and room for their scalars."""

from dicut_streaming.confidence import ROUNDING
from dicut_streaming.method import Bounds, Interval

# The part of the budget that goes to a method's counts and flags.
RESERVED_BYTES = 256


def enclosure(
    estimate: float, lower: float, upper: float, interval: Interval, *notes: str
) -> Bounds:
    """The bounds, widened by a rounding error and cut back to [¼, 1], where every maxval lies.

    >>> enclosure(0.3, 0.1, 1.2, "proved")
    Bounds(estimate=0.3, lower=0.25, upper=1.0, interval='proved', notes=())
    """
    lower = min(max(lower - ROUNDING, 0.25), 1.0)
    return Bounds(estimate, lower, min(max(upper + ROUNDING, lower), 1.0), interval, notes)
