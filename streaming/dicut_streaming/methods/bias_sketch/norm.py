"""A finite-sample interval for ‖x‖₁ from its sketch.

Fix the hash into buckets. Bucket j has a norm L, which its sums confine to [floor, degree]. Its
projections are L times independent Cauchy variables, so their scaled geometric mean is L·G, where
G has mean 1 and a known variance (Li, 2008), independently of the other buckets.

The total of the L·G obeys Bernstein's inequality, with each degree standing in for its L. A bucket
of large degree would ruin that bound, so the heaviest ones count at their floor, or their degree.
How many is decided from the sums alone, which leaves the G independent of the choice.
"""

import math
from dataclasses import dataclass

import numpy as np

from dicut_streaming.edges import Reals
from dicut_streaming.methods.bias_sketch.sketch import CELLS, PROJECTIONS, SCALE, L1Sketch

# A guess is cut off at this multiple of its bucket's degree, since G has no upper limit.
_CAP = 2


@dataclass(frozen=True)
class Norm:
    estimate: float
    lower: float
    upper: float


def moment(power: float) -> float:
    """E[G^power], from E|C|^s = 1/cos(πs/2) for a Cauchy variable C and |s| < 1.

    >>> round(moment(1), 12), round(math.sqrt(moment(2) - 1), 3)
    (1.0, 0.284)
    """
    angle = math.pi / (2 * PROJECTIONS)
    return float((math.cos(angle) ** power / math.cos(power * angle)) ** PROJECTIONS)


_VARIANCE = moment(2) - 1


def measure(sketch: L1Sketch, failure: float) -> Norm:
    """Each end of the interval is wrong with probability at most `failure`/2."""
    used = np.flatnonzero(sketch.sums[:, CELLS])
    degrees = sketch.sums[used, CELLS].astype(np.float64)
    floors = np.abs(sketch.sums[used, :CELLS]).sum(axis=1).astype(np.float64)
    settled = float(floors[floors == degrees].sum())
    # The weight that shares a bucket with a hub, and may cancel against it.
    crowding = float(np.median(sketch.sums[:, CELLS]))
    heaviest_first = np.argsort(-degrees, kind="stable")
    unsettled = heaviest_first[(floors < degrees)[heaviest_first]]
    floors, degrees = floors[unsettled], degrees[unsettled]
    guesses = geometric_means(sketch.projections[used[unsettled]] / SCALE)

    estimate, lower = _from_below(guesses, floors, degrees, crowding, failure / 2)
    upper = min(
        _from_above(guesses, floors, degrees, failure / 4),
        float(guesses.sum()) / least_factor(failure / 4),
    )
    upper = max(upper, lower)
    return Norm(settled + min(max(estimate, lower), upper), settled + lower, settled + upper)


def geometric_means(projections: Reals) -> Reals:
    """An unbiased guess at the norm behind each row."""
    # A projection that was rounded to 0 would take the whole product with it.
    logarithms = np.log(np.maximum(np.abs(projections), 0.5 / SCALE))
    scale = math.cos(math.pi / (2 * PROJECTIONS)) ** PROJECTIONS
    return np.asarray(scale * np.exp(logarithms.mean(axis=1)))


def least_factor(failure: float) -> float:
    """Any weighted mean of the G exceeds this, except with probability `failure`.

    By Jensen's inequality the mean's negative moments are at most those of one G.
    """
    return float(max((failure / moment(-s)) ** (1 / s) for s in range(1, PROJECTIONS)))


def _from_below(
    guesses: Reals, floors: Reals, degrees: Reals, crowding: float, failure: float
) -> tuple[float, float]:
    """An estimate of the total norm of these buckets, and a lower bound on it."""
    losses = np.minimum(degrees - floors, crowding)
    heavy, margin = _set_aside(losses, degrees, _CAP, failure)
    capped = np.minimum(guesses, _CAP * degrees)
    estimate = float(floors[:heavy].sum() + capped[heavy:].sum())
    return estimate, max(estimate - margin, float(floors.sum()))


def _from_above(guesses: Reals, floors: Reals, degrees: Reals, failure: float) -> float:
    heavy, margin = _set_aside(degrees - floors, degrees, 1, failure)
    return float(min(degrees[:heavy].sum() + guesses[heavy:].sum() + margin, degrees.sum()))


def _set_aside(losses: Reals, degrees: Reals, reach: float, failure: float) -> tuple[int, float]:
    """How many of the heaviest buckets to leave to the sums, and Bernstein's margin for the rest.

    Leaving a bucket out costs about its loss. A guess errs by at most `reach` times its degree.
    """
    rest = np.append(degrees, 0.0)
    variances = _VARIANCE * np.cumsum(rest[::-1] ** 2)[::-1]
    evidence = math.log(1 / failure)
    jumps = reach * rest * evidence / 3
    margins = jumps + np.sqrt(jumps**2 + 2 * variances * evidence)
    heavy = int(np.argmin(np.append(0.0, np.cumsum(losses)) + margins))
    return heavy, float(margins[heavy])
