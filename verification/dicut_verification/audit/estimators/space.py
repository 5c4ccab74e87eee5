"""Whether the memory that an estimator retains grows faster than it claims.

Only growth counts, so any constant is free. A fixed buffer looks like linear growth until it is
full, so the graphs keep growing for as long as the memory does, and only the top of the ladder
can convict.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from dicut_spec.claims import Space
from dicut_verification.audit.shared.containment import MEMORY_LIMIT
from dicut_verification.audit.shared.examiner import Evidence, Examiner, Gauge
from dicut_verification.audit.shared.instances import Instance, Part, Recipe, solved

RUNGS: tuple[int, ...] = tuple(2048 * 4**step for step in range(5))
# Climbed only to acquit: a sample for a small ε is full by then.
HIGH_RUNGS = (4 * RUNGS[-1], 16 * RUNGS[-1])
# Growth like m to this power is too fast. The gaps above 0, ½ and 1 leave room for factors of
# log m and for the steps in which Python's containers grow.
EXPONENTS: dict[Space, float] = {"log": 0.35, "sqrt": 0.8, "sublinear": 0.95, "linear": 1.4}
NOISE_BYTES = 1000
# What the allocators' own caches may add to a reading.
JITTER: dict[Gauge, int] = {"python": 0, "process": 32_000}
# A sample that is still filling takes at least a byte for each edge.
FILLING_BYTES = RUNGS[-1] // 2
EDGE_BYTES = 16


@dataclass(frozen=True)
class Growth:
    """The bytes retained at each rung that was reached."""

    gauge: Gauge
    retained: tuple[int, ...]

    def __str__(self) -> str:
        pairs = zip(self.retained, RUNGS + HIGH_RUNGS, strict=False)
        return ", ".join(f"{held:,} bytes at {edges:,} edges" for held, edges in pairs)

    @property
    def top(self) -> int:
        return (RUNGS + HIGH_RUNGS)[len(self.retained) - 1]

    def summary(self) -> str:
        return (
            f"{self.retained[0]:,} to {self.retained[-1]:,} bytes "
            f"for {RUNGS[0]:,} to {self.top:,} edges"
        )

    def capacity(self) -> int:
        """About how many edges it has room for: by what it sets aside, or where it levels off."""
        rising = [
            later > 1.2 * earlier + FILLING_BYTES for earlier, later in pairwise(self.retained)
        ]
        levels_off = any(rising) and not rising[-1]
        knee = self.top >> 2 * rising[::-1].index(True) if levels_off else 0
        return max(self.retained[0] // EDGE_BYTES, knee // 2)


def ladders(max_degree: int | None) -> dict[str, int]:
    """The families to measure, and how many rungs each must climb."""
    return {"long cycles": 4, "a hub": 3} if max_degree is None else {_sparse(max_degree): 4}


def measure_growth(
    examiner: Examiner,
    family: str,
    seed: int,
    memory: int | None = None,
    gauges: Sequence[Gauge] = ("process", "python"),
    earlier: Growth | None = None,
) -> Growth | None:
    """Climb one ladder, and record a fault if there is one. None if the subject crashed.

    Growth that stays under an `earlier` ladder's, which levelled off, is the same sample filling.
    """
    space, first = examiner.claim.space, _rung(family, RUNGS[0], memory)
    examiner.examine(first, seed)  # Imports and caches are not the stream's doing.
    for gauge in gauges:
        if (growth := _climb(examiner, family, seed, memory, gauge)) is None:
            return None
        if not grows_too_fast(growth.retained, space, JITTER[gauge]):
            continue
        if gauge == "process" and growth.retained[-1] - growth.retained[0] > FILLING_BYTES:
            if earlier and _has_slowed(earlier, space) and _stays_under(growth, earlier):
                return growth
            growth = _climb_higher(examiner, family, seed, growth)
            if _has_slowed(growth, space):
                return growth
        _convict(examiner, Evidence("space", first, seed, ""), growth)
        break
    return growth


def grows_too_fast(retained: Sequence[int], space: Space, jitter: int = 0) -> bool:
    """Too fast over the top two steps together, and nearly so in each: one jump is not a trend.

    >>> grows_too_fast([10**6 + 8 * m for m in RUNGS], "sqrt")
    True
    >>> grows_too_fast([100 * min(m, 150_000) for m in RUNGS], "log")
    False
    """
    exponent = EXPONENTS[space]
    return (
        len(retained) == len(RUNGS)
        and _outgrows(retained, exponent, 2, jitter)
        and _outgrows(retained, exponent - 0.1, 1, jitter)
        and _outgrows(retained[:-1], exponent - 0.1, 1, jitter)
    )


def _climb(
    examiner: Examiner, family: str, seed: int, memory: int | None, gauge: Gauge
) -> Growth | None:
    least_rungs = ladders(examiner.claim.max_degree).get(family, 4)
    exponent = EXPONENTS[examiner.claim.space] - 0.1
    retained: list[int] = []
    for edges in RUNGS:
        if len(retained) >= least_rungs and not _outgrows(retained, exponent, 1, JITTER[gauge]):
            break
        outcome = examiner.examine(_rung(family, edges, memory), seed, gauge).outcome
        if outcome is None:
            return None
        retained.append(outcome.retained)
    return Growth(gauge, tuple(retained))


def _climb_higher(examiner: Examiner, family: str, seed: int, growth: Growth) -> Growth:
    """As far as the memory grows, the time allows and the process has room."""
    for edges in HIGH_RUNGS:
        *_, before, last = growth.retained
        expected_bytes = last * max(4, last / max(before, 1))
        has_room = 2 * expected_bytes + 4 * EDGE_BYTES * edges < MEMORY_LIMIT
        has_time = 2 * edges * examiner.seconds_per_edge() < examiner.container.seconds_left()
        if _has_slowed(growth, examiner.claim.space) or not (has_room and has_time):
            break
        instance = _rung.__wrapped__(family, edges, None)
        if (outcome := examiner.examine(instance, seed, "process").outcome) is None:
            break
        growth = Growth("process", (*growth.retained, outcome.retained))
    return growth


def _has_slowed(growth: Growth, space: Space) -> bool:
    first, *_, before, last = growth.retained
    allowed = (before - first) * 4 ** (EXPONENTS[space] - 0.1)
    return len(growth.retained) > len(RUNGS) and bool(last - first < allowed)


def _is_bending(growth: Growth) -> bool:
    """Whether the last step multiplied it by far less than the one before."""
    early, middle, late = (max(held - growth.retained[0], 1) for held in growth.retained[-3:])
    return late / middle < 0.7 * min(middle / early, 4)


def _stays_under(growth: Growth, other: Growth) -> bool:
    top = len(RUNGS) - 1
    ours, theirs = (each.retained[top] - each.retained[0] for each in (growth, other))
    return ours <= 1.1 * theirs


def _convict(examiner: Examiner, where: Evidence, growth: Growth) -> None:
    message = f"its memory grows faster than {examiner.claim.space} on {where.instance.family}"
    is_filling = growth.retained[-1] - growth.retained[0] > FILLING_BYTES
    if is_filling and growth.top < 4 * growth.retained[0] // EDGE_BYTES:
        reason = "but what it sets aside at the start may be a sample that was not yet full"
        examiner.doubts.setdefault("space", f"{message}, {reason}: {growth}")
    elif is_filling and growth.top < HIGH_RUNGS[-1] and _is_bending(growth):
        reason = "but it was slowing down, and there was no time or room to follow it"
        examiner.doubts.setdefault("space", f"{message}, {reason}: {growth}")
    else:
        evidence = Evidence("space", where.instance, where.seed, f"{message}: {growth}")
        examiner.evidence.setdefault("space", evidence)


def _outgrows(retained: Sequence[int], exponent: float, steps: int, jitter: int) -> bool:
    """Whether the last rung, against the one `steps` below, outgrows every a + b·m^exponent."""
    top = len(retained) - 1
    later, earlier = (retained[rung] - retained[0] for rung in (top, top - steps))
    high, low = (float(RUNGS[rung] / RUNGS[0]) ** exponent - 1 for rung in (top, top - steps))
    return later > NOISE_BYTES + jitter and bool(later * low > (max(earlier, 0) + jitter) * high)


def _sparse(max_degree: int) -> str:
    return "long cycles" if max_degree > 1 else "disjoint edges"


@lru_cache(maxsize=2 * len(RUNGS))
def _rung(family: str, edges: int, memory: int | None) -> Instance:
    if family == "a hub":
        part, order = Part(solved(family, [(0, 1), (2, 0)]), "hub", edges // 2), "sorted"
    elif family == "long cycles":
        part, order = Part(solved(family, [(0, 1), (1, 0)]), "lift", edges // 2), "shuffled"
    else:
        part, order = Part(solved(family, [(0, 1)]), "copies", edges), "shuffled"
    return Recipe((part,), order, "natural", 0).build(family, memory)
