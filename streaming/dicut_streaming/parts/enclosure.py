"""The last step of a method: its bounds, and the notes that qualify them."""

from dicut_streaming.parts.confidence import ROUNDING
from dicut_streaming.parts.method import Bounds, Interval

RANDOM_CUT = 0.25
_WIDE_MARGIN = 0.05

HELD_WHOLE = "the whole stream was held, so there is no sampling error"
TOO_SMALL = (
    "the sample is too small for a useful answer on this graph, so the interval is wide: "
    "raise --memory, or use --method multipass"
)


def enclosure(
    estimate: float, lower: float, upper: float, interval: Interval, *notes: str
) -> Bounds:
    """The bounds, widened by a rounding error and cut back to [¼, 1], where every maxval lies.

    >>> enclosure(0.3, 0.1, 1.2, "proved")
    Bounds(estimate=0.3, lower=0.25, upper=1.0, interval='proved', notes=())
    """
    lower = min(max(lower - ROUNDING, RANDOM_CUT), 1.0)
    return Bounds(estimate, lower, min(max(upper + ROUNDING, lower), 1.0), interval, notes)


def width_notes(margin: float) -> list[str]:
    """A warning if sampling error has moved an end of the interval by more than a little."""
    return [TOO_SMALL] if margin > _WIDE_MARGIN else []
