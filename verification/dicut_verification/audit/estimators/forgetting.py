"""Where an estimator starts to forget. Below that size it is not the algorithm that it claims.

While it holds a graph whole, more copies of the graph leave its answer as it was.
"""

from collections.abc import Iterator
from itertools import chain

from dicut_verification.audit.shared.attacks import Grower
from dicut_verification.audit.shared.examiner import TOLERANCE, Examiner
from dicut_verification.audit.shared.instances import Instance

PROBES = tuple(64 * 4**step for step in range(9))
# Past this size, only a subject whose memory says that it has room is followed.
USUAL_PROBES = 2**20
# The other stages reach well beyond a sample of this many edges.
COVERED = 4096


def first_forgetful_size(examiner: Examiner, grower: Grower, capacity: int) -> tuple[int, bool]:
    """The size that was reached, and whether the answer had changed by then."""
    answers, reached = [], 0
    for edges in PROBES:
        if edges > max(USUAL_PROBES, 8 * capacity) or not can_afford(examiner, edges):
            break
        outcome = examiner.examine(grower.halves(edges, "easy part first")).outcome
        reached = edges
        if outcome is None:
            return reached, True
        answers.append(outcome.output)
        if abs(answers[-1] - answers[0]) > TOLERANCE:
            return reached, True
    return reached, False


def can_afford(examiner: Examiner, edges: int) -> bool:
    """Whether so many edges take under a third of the time that is left."""
    return 3 * edges * examiner.seconds_per_edge() < examiner.container.seconds_left()


def past_the_sample(grower: Grower, edges: int) -> list[Iterator[Instance]]:
    """Rounds that punish a sample for leaning early or late, for noise, or for its ids."""
    orders = ("hard part first", "easy part first")
    return [
        chain(*(grower.no_slack(edges, order=order) for order in orders)),
        (grower.halves(edges, order) for order in orders),
        chain(*(grower.no_slack(edges) for _ in range(2))),
        chain(grower.structured(edges, 2), grower.variations(edges, []), grower.deal(edges, 2)),
    ]
