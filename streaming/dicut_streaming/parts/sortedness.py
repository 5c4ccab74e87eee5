"""Evidence, from the opening edges of a stream, that its order is not random."""

import numpy as np

from dicut_streaming.edges import Keys
from dicut_streaming.parts.neighborhoods.counted import Flags

FALSE_ALARM = 1e-6
_TESTS = 4


def sign_of_order(tails: Keys, heads: Keys) -> str | None:
    """What gives the order away, if anything does.

    Each test counts events that a uniform order of any graph makes fair coin flips, so such an
    order is accused at most once in a million times.

    >>> path = np.arange(200, dtype=np.uint64)
    >>> sign_of_order(path[:-1], path[1:])
    'the ids of the edges rise or fall steadily'
    """
    third = len(tails) // 3
    # Each triple is two consecutive edges and a distant one.
    first, second = slice(0, 2 * third, 2), slice(1, 2 * third, 2)
    distant = slice(2 * third, 3 * third)

    def reverses(other: slice) -> Flags:
        return np.asarray((tails[first] == heads[other]) & (heads[first] == tails[other]))

    def touches(other: slice) -> Flags:
        pairs = [one[first] == two[other] for one in (tails, heads) for two in (tails, heads)]
        return np.asarray(pairs[0] | pairs[1] | pairs[2] | pairs[3])

    def rises(major: Keys, minor: Keys, before: slice, after: slice) -> Flags:
        level = major[before] == major[after]
        return np.where(level, minor[before] < minor[after], major[before] < major[after])

    if _unfair(reverses(second), reverses(distant)):
        return "each arc is followed by its reverse"
    for ends in ((tails, heads), (heads, tails)):
        if _unfair(rises(*ends, first, second), rises(*ends, second, first)):
            return "the ids of the edges rise or fall steadily"
    if _unfair(touches(second), touches(distant)):
        return "consecutive edges share a vertex more or less often than chance allows"
    return None


def order_notes(tails: Keys, heads: Keys, held_whole: bool) -> list[str]:
    """A warning if the order is evidently not random."""
    sign = sign_of_order(tails, heads)
    effect = (
        "that does no harm to a stream this short, but a longer one needs --shuffle"
        if held_whole
        else "the estimate is unreliable, and the interval keeps to what holds in any order: "
        "pass --shuffle"
    )
    return [f"the input looks sorted ({sign}); {effect}"] if sign else []


def _unfair(one: Flags, other: Flags) -> bool:
    """A two-sided sign test, by Hoeffding's inequality."""
    flips = np.count_nonzero(one != other)
    lead = int(np.count_nonzero(one)) - int(np.count_nonzero(other))
    return bool(lead**2 > 2 * flips * np.log(2 * _TESTS / FALSE_ALARM))
