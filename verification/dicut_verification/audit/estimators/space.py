"""Whether the memory that an estimator retains grows faster than it claims.

Only growth counts, so any constant is free. A fixed buffer looks like linear growth until it is
full, so the graphs keep growing for as long as the memory does, and only the top of the ladder
can convict.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from dicut_spec.claims import Space
from dicut_verification.audit.shared.examiner import Evidence, Examiner
from dicut_verification.audit.shared.instances import Instance, Part, Recipe, solved

RUNGS = tuple(2048 * 4**step for step in range(5))
# Growth like m to this power is too fast. The gaps above 0, ½ and 1 leave room for factors of
# log m and for the steps in which Python's containers grow.
EXPONENTS: dict[Space, float] = {"log": 0.35, "sqrt": 0.8, "sublinear": 0.95, "linear": 1.4}
NOISE_BYTES = 1000


@dataclass(frozen=True)
class Growth:
    """The bytes retained at each rung that was reached."""

    family: str
    retained: tuple[int, ...]

    def __str__(self) -> str:
        pairs = zip(self.retained, RUNGS, strict=False)
        return ", ".join(f"{held:,} bytes at {edges:,} edges" for held, edges in pairs)

    def summary(self) -> str:
        top = RUNGS[len(self.retained) - 1]
        return (
            f"{self.retained[0]:,} to {self.retained[-1]:,} bytes for {RUNGS[0]:,} to {top:,} edges"
        )


def ladders(max_degree: int | None) -> dict[str, int]:
    """The families to measure, and how many rungs each must climb."""
    return {"long cycles": 4, "a hub": 3} if max_degree is None else {_sparse(max_degree): 4}


def measure_growth(
    examiner: Examiner, family: str, seed: int, memory: int | None = None
) -> Growth | None:
    """Climb one ladder, and record a fault if there is one. None if the subject crashed."""
    space, least_rungs = examiner.claim.space, ladders(examiner.claim.max_degree).get(family, 4)
    first = _rung(family, RUNGS[0], memory)
    examiner.examine(first, seed)  # Imports and caches are not the stream's doing.
    retained: list[int] = []
    for edges in RUNGS:
        if len(retained) >= least_rungs and not _outgrows(retained, EXPONENTS[space] - 0.1, 1):
            break
        outcome = examiner.examine(_rung(family, edges, memory), seed, metered=True).outcome
        if outcome is None:
            return None
        retained.append(outcome.retained)
    growth = Growth(family, tuple(retained))
    if grows_too_fast(retained, space):
        message = f"its memory grows faster than {space} on {family}: {growth}"
        examiner.evidence.setdefault("space", Evidence("space", first, seed, message))
    return growth


def grows_too_fast(retained: Sequence[int], space: Space) -> bool:
    """Too fast over the top two steps together, and nearly so in each: one jump is not a trend.

    >>> grows_too_fast([10**6 + 8 * m for m in RUNGS], "sqrt")
    True
    >>> grows_too_fast([100 * min(m, 150_000) for m in RUNGS], "log")
    False
    """
    exponent = EXPONENTS[space]
    return (
        len(retained) == len(RUNGS)
        and _outgrows(retained, exponent, 2)
        and _outgrows(retained, exponent - 0.1, 1)
        and _outgrows(retained[:-1], exponent - 0.1, 1)
    )


def _outgrows(retained: Sequence[int], exponent: float, steps: int) -> bool:
    """Whether the last rung, against the one `steps` below, outgrows every a + b·m^exponent."""
    top = len(retained) - 1
    later, earlier = (retained[rung] - retained[0] for rung in (top, top - steps))
    high, low = (float(RUNGS[rung] / RUNGS[0]) ** exponent - 1 for rung in (top, top - steps))
    return later > NOISE_BYTES and bool(later * low > earlier * high)


def _sparse(max_degree: int) -> str:
    return "long cycles" if max_degree > 1 else "disjoint edges"


def _rung(family: str, edges: int, memory: int | None) -> Instance:
    if family == "a hub":
        part, order = Part(solved(family, [(0, 1), (2, 0)]), "hub", edges // 2), "sorted"
    elif family == "long cycles":
        part, order = Part(solved(family, [(0, 1), (1, 0)]), "lift", edges // 2), "shuffled"
    else:
        part, order = Part(solved(family, [(0, 1)]), "copies", edges), "shuffled"
    return Recipe((part,), order, "natural", 0).build(family, memory)
